"""Sprockets: the standards' figures, the exported files, and a chain laid on them."""

import ezdxf
import numpy as np
import pytest
import shapely
from pytest import approx

from geargen import Sprocket
from tests.oracles.sections import as_manifold
from tests.soundness import assert_sound_flat, exported
from tests.spatial import assert_fails_with_remedy, assert_refused, check_of, printed

ISO = {"chain": "08B", "teeth": 19}


def test_the_worked_figures():
    iso, ansi = Sprocket(**ISO).dimensions, Sprocket(chain="40", teeth=17).dimensions
    found = [iso.pitch_diameter, iso.root_diameter, iso.tip_diameter, iso.over_pins]
    assert found == printed("77.1593 68.6493 82.402 85.406")
    assert [iso.seat_radius, iso.seat_angle, iso.flank_radius] == printed("4.368 125.263 29.138")
    found = [ansi.pitch_diameter, ansi.tip_diameter, ansi.seat_radius, ansi.flank_radius]
    assert found == printed("69.1158 75.559 4.0179 6.568")


SPROCKETS = {
    "a keyed hub": ISO | {"bore": 20, "bore_shape": "keyway", "hub_diameter": 45, "hub_length": 15},
    "pointed": {"chain": "06B", "teeth": 9, "gap_form": "max"},
    "spoked": {"chain": "10B", "teeth": 38, "gap_form": "min", "bore": 25, "spokes": 5, "holes": 5},
    "ANSI": {"chain": "40", "teeth": 17, "side_relief": 0.8},
    "a chamfered plate": {"chain": "25", "teeth": 12, "edge_chamfer": 0.3, "width": 2.5},
    "a bicycle's": {"chain_pitch": 12.7, "roller_diameter": 7.75, "inner_width": 2.38, "teeth": 16}
    | {"side_relief": 0.5, "sector_teeth": 6},
}


@pytest.mark.parametrize("values", SPROCKETS.values(), ids=SPROCKETS)
def test_the_files_have_the_standard_s_arcs(values, tmp_path):
    assert_sound_flat(Sprocket(**values), tmp_path)


@pytest.mark.parametrize("name", ["a keyed hub", "pointed", "ANSI"])
def test_a_chain_seats_and_swings_in_clear_of_the_mesh(name):
    sprocket = Sprocket(**SPROCKETS[name])
    sheet, mesh = sprocket.dimensions, sprocket.mesh(2e-4)
    loops = as_manifold(mesh).slice(sheet.width / 2).to_polygons()
    section = max(map(shapely.Polygon, loops), key=shapely.area)
    seated, next_seat = sheet.pitch_diameter / 2 * np.exp(np.array([1j, -1j]) * np.pi / sheet.teeth)
    assert abs(next_seat - seated) == approx(sheet.chain_pitch)
    path = seated + (next_seat - seated) * np.exp(1j * np.linspace(0, 1.2, 200))
    gaps = section.distance(shapely.points(path.real, path.imag)) - sheet.roller_diameter / 2
    assert -3e-4 < gaps.min() <= gaps[0] < 0.06
    assert check_of(sprocket, "roller_entry").status == "ok"


def test_the_outline_for_a_laser_is_one_closed_loop_of_true_arcs(tmp_path):
    path = exported(Sprocket(**ISO, side_relief=0), tmp_path / "a.dxf")
    (loop,) = ezdxf.readfile(path).modelspace()
    assert loop.closed and len(loop) <= 5 * 19


@pytest.mark.parametrize("text", ["08b", "ISO 08B-1", "8B", "DIN 8187 08 B"])
def test_a_chain_s_other_names(text):
    assert Sprocket(chain=text, teeth=19).chain == "08B"


def test_warnings_and_failures():
    assert_fails_with_remedy(Sprocket(**ISO, width=8), "chain_width")
    assert (
        check_of(Sprocket(**ISO, hub_diameter=66, hub_length=5), "hub_clearance").status
        == "warning"
    )


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"teeth": 19}, "needs a chain"),
        (ISO | {"chain": "08B-2"}, "single strand"),
        (ISO | {"chain": "420"}, "give its three sizes"),
        (ISO | {"roller_diameter": 8}, "chain already gives"),
        (ISO | {"teeth": 8}, "9 to 150"),
        (
            {"teeth": 14, "chain_pitch": 10, "roller_diameter": 3.4, "inner_width": 5}
            | {"gap_form": "ansi"},
            "pass the top of the tooth",
        ),
        (ISO | {"width": 2}, "leaves the tips no width"),
    ],
)
def test_refusals(values, words):
    assert_refused(Sprocket, values, words)
