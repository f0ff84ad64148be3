"""Cycloidal pairs and clock gears: the worked figures, the exported files, and rolling."""

import numpy as np
import pytest
from pytest import approx

from geargen import CycloidalPair
from tests.oracles import flat
from tests.oracles.files import facet_points
from tests.soundness import assert_rolls_freely, assert_sound_flat, passes
from tests.spatial import assert_fails_with_remedy, assert_refused, check_of, printed

CYCLOIDS = {"module": 2, "teeth": (12, 30), "width": 6}
CLOCK = {"module": 0.6, "teeth": (8, 64), "width": (4, 1.5), "system": "clock"}


def of_each(pair, name):
    return [getattr(gear.dimensions, name) for gear in pair.parts.values()]


def test_the_worked_cycloids():
    pair = CycloidalPair(**CYCLOIDS, rolling_diameter=12)
    assert pair.dimensions.contact_ratio == printed("1.4187")
    assert of_each(pair, "tip_thickness") == printed("1.6589 1.8432")
    assert of_each(pair, "max_pressure_angle") == printed("20.301 22.262")


def test_the_worked_clock_and_what_rolling_its_meshes_finds():
    pair = CycloidalPair(**CLOCK)
    wheel = pair.parts["wheel"].dimensions
    assert [wheel.addendum, wheel.arc_radius] == printed("1.4746 2.1731")
    assert of_each(pair, "tip_diameter") == printed("5.604 40.1695")
    assert of_each(pair, "root_diameter") == printed("2.5505 36.5150")
    report = pair.roll(steps=96)
    assert passes(report)
    for found in (pair.dimensions, report.results):
        assert [found.ripple, found.contact_start] == printed("0.40 -10")
        assert [found.least_free_turn, found.greatest_free_turn] == approx([7.1, 7.45], abs=0.006)
    larger = pair.replace(teeth=(12, 96)).dimensions
    assert [larger.ripple, larger.contact_start] == printed("0.43 2")


PAIRS = {
    "radial flanks": CYCLOIDS
    | {"backlash": 0.1, "bore": (6, 10), "spokes": (0, 5), "chamfer": (0.5, 0)},
    "a waist and a sharp rack": CYCLOIDS | {"rolling_diameter": (15, 20), "root_radius": 0},
    "a chamfered sector": CYCLOIDS | {"sector_teeth": (0, 6), "edge_chamfer": (0.3, 0.2)},
    "a clock": CLOCK
    | {"bore": (1, 3), "spokes": (0, 4), "backlash": 0.02, "edge_chamfer": (0, 0.05)},
    "ogival leaves": CLOCK | {"teeth": (12, 40), "leaf_form": "C", "chamfer": (0.3, 0)},
    "stock cutters": CLOCK | {"teeth": (10, 40), "system": "clock-stock"},
}


@pytest.mark.parametrize("values", PAIRS.values(), ids=PAIRS)
def test_the_files_are_what_the_cutter_leaves(values, tmp_path):
    for gear in CycloidalPair(**values).parts.values():
        assert_sound_flat(gear, tmp_path)


@pytest.mark.parametrize("values", [CYCLOIDS, CLOCK])
def test_the_oracle_sees_two_microns(values):
    gear = CycloidalPair(**values).parts["pinion"]
    points = facet_points(gear.mesh(2e-4), 300)
    assert np.abs(flat.depth(gear, points)).max() < 2.1e-4
    assert np.abs(flat.depth(gear.replace(backlash=0.009), points)).max() > 2e-3


@pytest.mark.parametrize("more", [{}, {"rolling_diameter": (15, 20), "backlash": 0.1}])
def test_cycloids_roll_with_their_backlash(more):
    assert_rolls_freely(CycloidalPair(**CYCLOIDS | more), steps=24)


def test_cycloids_run_unevenly_at_the_wrong_distance():
    report = CycloidalPair(**CYCLOIDS, backlash=0.1).roll(steps=12, offset_error=0.3)
    assert check_of(report, "roll_transmission_error").status == "warning"


def test_warnings_and_failures():
    assert (
        check_of(CycloidalPair(**PAIRS["a waist and a sharp rack"]), "pinion_waist").status
        == "warning"
    )
    assert check_of(CycloidalPair(**CLOCK | {"teeth": (8, 16)}), "clock_ratio").status == "warning"
    assert_fails_with_remedy(CycloidalPair(**CYCLOIDS, addendum=0.4), "contact_ratio")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (CYCLOIDS | {"rolling_diameter": (24, 12)}, "its circle must be"),
        # Half of this moves each flank right round both gears, back to where it was.
        ({"module": 1, "teeth": (12, 12), "width": 3, "backlash": 150.8}, "no thickness"),
        (CYCLOIDS | {"leaf_form": "A"}, "unless system is clock"),
        (CLOCK | {"teeth": (12, 40), "edge_chamfer": (0.23, 0)}, "cuts the teeth off"),
        (CLOCK | {"addendum": 1}, "unless system is cycloid"),
        (CLOCK | {"teeth": (20, 64)}, "6 to 16 leaves"),
        (CLOCK | {"teeth": (9, 64), "system": "clock-stock"}, "6, 7, 8, 10, 12 or 16"),
    ],
)
def test_refusals(values, words):
    assert_refused(CycloidalPair, values, words)


@pytest.mark.parametrize("flag", ["--shift 0.2 0", "--center-distance 43", "--pressure-angle 25"])
def test_what_only_an_involute_has_is_refused(cli, flag):
    run = cli(f"cycloidal-pair --module 2 --teeth 12 30 --width 6 {flag}")
    assert run.status == 2 and "has no effect on kind cycloidal-pair" in run.err
