"""index.html, opened from disk in a browser with no network."""

import json
import sqlite3

import pytest

from geargen import batch
from tests.catalogues import spurs

MARKUP = "</script><img src=x onerror=alert(1)>$DATA #?%"


def names(page):
    return page.locator("#gears summary").all_text_contents()


def test_filtering_sorting_and_downloading(page, tmp_path):
    rows = [*spurs(12), {"name": MARKUP, "m": 2, "z": 30, "b": 5, "helix": 20, MARKUP: MARKUP}]
    batch(rows, tmp_path, formats="stl")
    page.goto((tmp_path / "index.html").as_uri())
    assert names(page) == [row["name"] for row in rows]
    page.wait_for_load_state("networkidle")
    assert page.locator("img").first.evaluate("image => image.naturalWidth") == 128
    assert page.locator("img").count() == 13

    page.get_by_label("Filter by teeth").fill("20..22 30")
    assert names(page) == ["g3", "g4", "g5", MARKUP]
    for _ in range(2):
        page.get_by_role("button", name="teeth").click()
    assert names(page) == [MARKUP, "g5", "g4", "g3"]
    page.get_by_label("Add a column").select_option(label="root diameter")
    page.get_by_label("Filter by root diameter").fill("18,5..")
    page.get_by_label("Filter by kind").select_option("spur")
    assert names(page) == ["g5", "g4"]
    page.get_by_label("Search").fill("G4")
    page.locator("summary").click()
    assert "19.733" in page.locator("dl").inner_text()
    with page.expect_download() as download:
        page.get_by_role("link", name="stl").click()
    assert download.value.path().read_bytes() == (tmp_path / "stl/g4.stl").read_bytes()


@pytest.fixture
def large(tmp_path):
    """One gear, entered 10,000 times."""
    batch(spurs(1), tmp_path, formats="stl")
    with sqlite3.connect(tmp_path / "catalog.sqlite") as database:
        database.executemany(
            "INSERT INTO gears SELECT ?1, ?2, ?1, ?1, version, kind, spec, dimensions, checks, "
            "parts, ?3 FROM gears WHERE name = 'g0'",
            [(f"g{k}", k + 1, json.dumps({"lot": str(k % 50)})) for k in range(1, 10_000)],
        )
    batch(spurs(1), tmp_path, formats="stl")
    return tmp_path


def test_only_one_page_of_a_large_catalogue_is_drawn(page, large):
    page.goto((large / "index.html").as_uri())
    assert page.get_by_role("status").inner_text() == "1 to 100 of 10,000 gears"
    page.get_by_role("button", name="Next").click()
    assert names(page) == [f"g{k}" for k in range(100, 200)]
    page.get_by_label("Search").fill("g9999")
    assert names(page) == ["g9999"]
