"""Compound gears: the exported files gear by gear, their features by hand, and the run-out."""

import math
from functools import cache
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from pytest import approx

from geargen import CompoundGear, DesignError, SpurGear, batch, find
from tests.oracles import compound
from tests.oracles.files import facet_points, read_mesh
from tests.oracles.sections import as_manifold
from tests.oracles.step.solids import check_step
from tests.soundness import assert_clear_refusal, assert_sound_compound

# The tips are at Ø32 and Ø14, and the roots at Ø27.5 and Ø9.5.
SIZE = {"module": 1, "teeth": (30, 12), "width": (4, 6), "bore": 4}
PLAIN = CompoundGear(**SIZE)


def check_named(design, name):
    return next(check for check in design.checks if check.name == name)


@pytest.mark.parametrize(
    "changes",
    [
        {"teeth": (17, 9), "shift": (0, 0.4), "chamfer": 0.4, "backlash": (0.1, 0)},
        {"teeth": (9, 12), "module": (1, 2), "helix_angle": (20, 0), "hand": "left", "bore": 0},
        {"teeth": (10, 9), "gap": 2, "chamfer": (0.3, 0), "cutter_teeth": (0, 14)},
    ],
    ids=["smaller on top", "larger on top", "overlapping"],
)
def test_each_gear_in_the_files_is_the_true_one(changes, tmp_path):
    assert_sound_compound(CompoundGear(**SIZE | changes), tmp_path)


@cache
def plain_volume():
    return compound.volume(PLAIN)


def cylinder(diameter, length):
    return math.pi * diameter**2 / 4 * length


@pytest.mark.parametrize(
    ("changes", "more", "genus"),
    [
        ({"gap": 3}, cylinder(9, 3) - cylinder(4, 3), 1),
        ({"gap": 3, "neck_diameter": 7}, cylinder(7, 3) - cylinder(4, 3), 1),
        ({"holes": 5, "hole_diameter": 3}, -5 * cylinder(3, 4), 6),
        ({"holes": 3, "hole_diameter": 1, "hole_circle": 7}, -3 * cylinder(1, 10), 4),
        ({"teeth": (12, 30), "width": (6, 4), "holes": 2, "hole_diameter": 3}, -cylinder(3, 8), 3),
        ({"hub_diameter": 8, "hub_length": 5}, cylinder(8, 5) - cylinder(4, 5), 1),
        ({"hub_diameter": 20, "lower_hub_length": 2}, cylinder(20, 2) - cylinder(4, 2), 1),
        ({"counterbore_diameter": 19, "counterbore_depth": 3}, cylinder(4, 3) - cylinder(19, 3), 1),
        ({"counterbore_diameter": 7, "counterbore_depth": 6}, cylinder(4, 6) - cylinder(7, 6), 1),
        ({"bore_clearance": 0.2}, cylinder(4, 10) - cylinder(4.2, 10), 1),
        ({"bore_chamfer": 0.6}, -2 * math.tau * 2.2 * 0.18, 1),
    ],
    ids=lambda own: " ".join(own) if isinstance(own, dict) else "",
)
def test_a_feature_changes_the_volume_and_the_genus_as_worked_out(changes, more, genus, tmp_path):
    gear, expected = PLAIN.replace(**changes), plain_volume() + more
    mesh = read_mesh(*gear.export(tmp_path / "a.stl", tolerance=0.001))
    assert mesh.volume == approx(expected, abs=0.001 * mesh.area)
    assert gear.dimensions.volume == approx(expected, abs=0.05)
    assert gear.dimensions.length == approx(np.ptp(mesh.bounds[:, 2]))
    (solid,) = check_step(*gear.export(tmp_path / "a.step"))
    assert solid.genus == genus == 1 - mesh.euler_number / 2


def test_set_screws_go_through_the_hub_on_the_second_gear(tmp_path):
    gear = PLAIN.replace(gap=1, hub_diameter=8, hub_length=4, set_screw="M2", set_screws=2)
    mesh = read_mesh(*gear.export(tmp_path / "a.stl"))
    assert mesh.euler_number == 2 - 2 * 3
    assert [len(as_manifold(mesh).slice(z).decompose()) for z in (12.1, 13, 13.9)] == [1, 2, 1]


@pytest.mark.parametrize(
    ("changes", "cut_back"),
    [
        ({}, [True, True, False, True]),
        ({"teeth": (12, 30), "helix_angle": (20, 0), "herringbone": True}, [1, 0, 1, 1]),
        ({"gap": 2}, [True] * 4),
    ],
)
def test_every_free_face_has_its_edge_chamfer(changes, cut_back, tmp_path):
    gear = PLAIN.replace(edge_chamfer=0.15, **changes)
    mesh = read_mesh(*gear.export(tmp_path / "a.stl"))
    for depths in compound.depths_by_gear(gear, facet_points(mesh, 400)):
        assert depths.any()
        assert np.abs(depths).max() <= 0.005
    faces = [(0, 0.01), (0, 3.99), (1, 4.01 + gear.gap), (1, 9.99 + gear.gap)]
    for (index, z), is_cut_back in zip(faces, cut_back, strict=True):
        points = np.concatenate(as_manifold(mesh).slice(z).to_polygons())
        reach = gear.dimensions.tip_diameter[index] / 2 - 0.14 * is_cut_back
        assert np.hypot(*points.T).max() == approx(reach, abs=0.006)
    (solid,) = check_step(*gear.export(tmp_path / "a.step"))
    assert solid.volume == approx(mesh.volume, abs=0.005 * mesh.area)


@pytest.mark.parametrize(
    ("changes", "parameter"),
    [
        ({"teeth": (30, 26)}, "gap"),
        ({"teeth": (20, 20)}, "gap"),
        ({"teeth": (26, 30), "gap": 0}, "gap"),
        ({"neck_diameter": 7}, "neck_diameter"),
        ({"gap": 2, "neck_diameter": 10}, "neck_diameter"),
        ({"gap": 2, "bore": 9.2}, "bore"),
        ({"bore": 10}, "bore"),
        ({"hub_diameter": 12, "hub_length": 3}, "hub_diameter"),
        ({"counterbore_diameter": 19, "counterbore_depth": 4}, "counterbore_diameter"),
        ({"holes": 3, "hole_circle": 13}, "hole_circle"),
        ({"gap": 2, "neck_diameter": 5, "holes": 3, "hole_circle": 7}, "hole_circle"),
        ({"herringbone": True}, "herringbone"),
    ],
)
def test_features_that_collide_are_refused_with_a_value_that_works(changes, parameter):
    with pytest.raises(DesignError) as caught:
        CompoundGear(**SIZE | changes)
    assert caught.value.parameter == parameter
    assert_clear_refusal(CompoundGear, SIZE | changes, caught.value)


def test_a_length_in_modules_is_refused_where_the_modules_differ():
    assert PLAIN.replace(width="5 modules").width == (5, 5)
    with pytest.raises(DesignError, match="modules differ"):
        PLAIN.replace(module=(1, 1.25), width="5 modules")


def test_the_run_out_follows_the_manual_s_rule():
    """The larger tips are 11.25 mm above the smaller roots, and the hob's diameter is 50 mm."""
    by_hob = math.sqrt(25**2 - (25 - 11.25) ** 2)
    for gear in (PLAIN, PLAIN.replace(teeth=(12, 30))):
        assert (gear.dimensions.hob_gap, gear.dimensions.shaper_gap) == approx((by_hob, 3))
    assert PLAIN.replace(teeth=(100, 12)).dimensions.hob_gap == approx(25)
    checks = [check_named(PLAIN.replace(gap=gap), "run_out") for gap in (0, 2.9, 3, 21)]
    assert [check.status for check in checks] == ["warning", "warning", "ok", "ok"]
    assert checks[0].message.endswith("gap = 3 or more.")
    assert checks[2].message.startswith("A shaper can")
    assert checks[3].message.startswith("A hob or a shaper can")


def test_a_swivelled_hob_just_clears_the_larger_gear():
    """The edge of the larger gear's face is one hob's radius from the hob's axis."""
    sheet, beta = PLAIN.replace(helix_angle=(0, 30)).dimensions, math.radians(30)
    overrun = 2.25 / math.tan(math.radians(20)) * math.sin(beta)
    edge = 16 * np.exp(1j * np.linspace(-1.5, 1.5, 2001))
    beside = edge.real - (sheet.root_diameter[1] / 2 + 25)
    ahead = (sheet.hob_gap - overrun) * math.cos(beta) - edge.imag * math.sin(beta)
    assert np.hypot(beside, ahead).min() == approx(25, abs=1e-3)
    assert sheet.shaper_gap == approx(3 + math.pi / 2)


def test_each_gear_has_its_own_checks_and_figures():
    gear = PLAIN.replace(bore=8)
    names = ("first_undercut", "second_undercut", "first_rim", "second_rim")
    assert [check_named(gear, name).status for name in names] == ["ok", "warning"] * 2
    assert gear.dimensions.span[1] == SpurGear(module=1, teeth=12, width=6).dimensions.span


def test_a_drawing_has_both_gears_and_a_kerf_moves_both_outwards(tmp_path):
    (path,) = PLAIN.replace(teeth=(12, 30)).export(tmp_path / "a.dxf", kerf=0.1)
    loops = [np.array(own.get_points("xy")) for own in ezdxf.readfile(path).modelspace()]
    assert [np.hypot(*loop.T).max() for loop in loops] == approx([16.05, 7.05, 1.95], abs=1e-3)


@pytest.mark.parametrize("teeth", [(30, 12), (12, 30)])
def test_it_is_printed_on_its_larger_gear(teeth, tmp_path):
    mesh = read_mesh(*PLAIN.replace(teeth=teeth).export(tmp_path / "a.stl", lay_flat=True))
    x, y, z = mesh.vertices.T
    assert (z.min(), np.hypot(x, y)[z < 1e-6].max()) == approx((0, 16), abs=1e-4)


def test_a_catalogue_finds_it_by_either_gear(cli):
    Path("t.csv").write_text(
        "Name,Kind,Module 1,Module 2,Teeth,Width,Gap,Tip diameter 2,Stage\n"
        "A,Cluster gear,1,1.27,30 12,5,3,17.78,\nB,compound,2,2,30 12,5,,28,\n"
    )
    assert batch("t.csv", "out", formats="toml").problems == []
    for wanted in ({"module": 1.27}, {"diametral_pitch": 20}, {"gap": 3}, {"tip_diameter": 32}):
        assert [gear["name"] for gear in find("out", kind="compound", **wanted)] == ["A"]
    assert cli("find out --teeth 12").status == 0


def test_the_word_compound_in_a_note_is_no_kind(check_table):
    (gear,) = check_table("Module,Teeth,Width,Train\n1,20,5,compound\n").rows
    assert gear.kind == "spur"
