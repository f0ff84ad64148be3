"""Worms and their wheels: the handbook's figures, the exported files, and the assembly."""

import copy

import numpy as np
import pytest
from pytest import approx

from geargen import SpurGear, Worm, WormPair
from geargen.geometry import newton
from tests.oracles import cylindrical, worms
from tests.oracles.cutters import inv
from tests.oracles.files import facet_points, read_mesh
from tests.soundness import assert_rolls_freely, assert_sound_in_space, exported, passes
from tests.spatial import (
    FINE,
    assembled,
    assert_fails_with_remedy,
    assert_refused,
    check_of,
    printed,
    step_points,
)

KHK = {"module": 3, "starts": 2, "worm_diameter": 44}
SMALL = {"module": 2, "starts": 2, "teeth": 20, "sector_teeth": (0, 2)}


def test_khk_s_pair_with_an_axial_module():
    pair = WormPair(**KHK, teeth=30)
    sheet, worm, wheel = pair.dimensions, *(part.dimensions for part in pair.parts.values())
    assert [sheet.lead_angle, worm.axial_pressure_angle] == printed("7.76517 20.1702")
    assert [worm.length, wheel.width] == printed("48.066 23.749")
    assert [sheet.efficiency, sheet.reverse_efficiency] == printed("0.7141 0.6054")
    assert (sheet.ratio, sheet.center_distance, sheet.self_locking) == (15, 67, False)
    assert (worm.tip_diameter, worm.root_diameter, wheel.throat_radius) == (50, 36.5, 19)
    diameters = wheel.pitch_diameter, wheel.throat_diameter, wheel.root_diameter
    assert (*diameters, wheel.outer_diameter) == approx((90, 96, 82.5, 99))
    assert passes(pair)


def test_khk_s_pair_with_a_normal_module():
    pair = WormPair(**KHK, teeth=30, module_section="normal", shift=-0.1414)
    sheet, wheel = pair.dimensions, pair.parts["wheel"].dimensions
    assert [sheet.lead_angle, wheel.pitch_diameter] == printed("7.83748 90.8486")
    sizes = [sheet.center_distance, wheel.throat_diameter, wheel.root_diameter]
    assert sizes == printed("67.000 96.000 82.500")
    assert pair.replace(shift=None, center_distance=67).dimensions.shift == printed("-0.1414")


def test_a_slow_lead_locks_itself_where_it_equals_the_friction():
    """tan γ is 0.1, and the friction that counts is μ / cos α."""
    limit = 0.1 * np.cos(np.radians(20))
    free, locked = (WormPair(**SMALL | {"starts": 1}, friction=limit * k) for k in (0.99, 1.01))
    assert (free.dimensions.self_locking, locked.dimensions.self_locking) == (False, True)
    assert free.dimensions.reverse_efficiency > locked.dimensions.reverse_efficiency == 0
    assert "Vibration" in check_of(locked, "self_locking").message


@pytest.mark.parametrize(
    ("form", "microns"), [("ZI", "-12.08 -9.06"), ("ZN", "-4.17 8.32"), ("ZK", "-9.97 -2.95")]
)
def test_each_form_differs_from_za_by_the_worked_amount(form, microns, tmp_path):
    """The oracle gives the figures, and the file lies on that form and on no other."""
    worm, straight = (Worm(**KHK, length=8, form=own) for own in (form, "ZA"))
    own, za = (worms.read(design).thread.half(np.array([19, 25])) for design in (worm, straight))
    assert list(1000 * (own - za)) == printed(microns)
    points = step_points(worm, tmp_path)
    for other in ("ZA", "ZN", "ZI", "ZK"):
        worst = np.abs(worms.depth(worm.replace(form=other), points)).max()
        assert (worst < 1e-3) == (other == form)


def test_the_size_over_wires_of_an_involute_worm_is_the_closed_form():
    worm = Worm(**KHK, form="ZI", pin_diameter=5)
    alpha, gamma = np.radians(20), np.arctan(6 / 44)
    transverse = np.arctan(np.tan(alpha) / np.sin(gamma))
    at_wire = np.arccos(worm.dimensions.base_diameter / (worm.dimensions.over_pins - 5))
    spare = 5 / (np.cos(gamma) * np.cos(alpha)) - 1.5 * np.pi
    assert inv(at_wire) == approx(inv(transverse) + spare / 6, abs=1e-8)


@pytest.mark.parametrize("form", ["ZA", "ZK"])
def test_a_wire_at_the_stated_size_just_touches_the_thread(form):
    worm = Worm(**KHK, form=form, pin_diameter=5)
    thread, centre = worms.read(worm).thread, (worm.dimensions.over_pins - 5) / 2
    r, turn = np.meshgrid(np.linspace(21, 23, 401), np.linspace(-0.04, 0.04, 401))
    z = thread.p * turn + thread.half(r) - thread.pitch / 2
    assert np.hypot(np.abs(r * np.exp(1j * turn) - centre), z).min() == approx(2.5, abs=1e-5)


@pytest.mark.parametrize(
    "changes",
    [
        {"form": "ZA", "starts": 1, "root_radius": 0, "bore": 6, "bore_shape": "keyway"},
        {"form": "ZN", "starts": 5, "hand": "left", "backlash": 0.2, "chamfer": 1.2},
        {
            "form": "ZI",
            "starts": 3,
            "module_section": "normal",
            "hub_diameter": 12,
            "hub_length": 4,
        },
        {"form": "ZK", "starts": 4, "cutter_radius": 9, "hand": "left", "pressure_angle": 25},
    ],
    ids=lambda changes: changes["form"],
)
def test_a_worm_is_what_its_tool_leaves(changes, tmp_path):
    assert_sound_in_space(Worm(module=2, length=7, **changes), tmp_path)


WHEELS = {
    "whole, undercut and webbed": {"teeth": 12, "sector_teeth": None, "bore": (0, 5), "shift": -0.2}
    | {"hub_diameter": (0, 8), "hub_length": (0, 3), "lower_hub_length": (0, 2)},
    "oversize ZN hob": {"form": "ZN", "starts": 3, "hand": "left", "hob_oversize": 2, "shift": 0.3}
    | {"backlash": 0.1, "chamfer": (0, 0.4), "sector_teeth": (0, 3)},
    "sharp ZK hob": {"form": "ZK", "root_radius": 0, "teeth": 30, "shift": 1, "outer_diameter": 67},
    "chamfered throat": {"width": 4, "chamfer": (0, 0.3)},
    "ZI with holes": {"form": "ZI", "starts": 4, "module_section": "normal"}
    | {"worm_diameter": 26, "teeth": 26, "bore": (0, 8), "holes": (0, 3)},
    "flank that runs out": {"starts": 8, "module_section": "normal", "teeth": 14, "shift": 0.7}
    | {"pressure_angle": 22.5},
}


@pytest.mark.parametrize("name", WHEELS)
def test_a_wheel_is_what_its_hob_leaves(name, tmp_path):
    pair = WormPair(**SMALL | WHEELS[name])
    assert_sound_in_space(pair.parts["wheel"], tmp_path)
    if "undercut" in name:
        assert check_of(pair, "wheel_undercut").status == "warning"


def test_the_oracle_catches_a_wrong_wheel(tmp_path):
    pair = WormPair(**SMALL)
    points = step_points(pair.parts["wheel"], tmp_path)[::5]
    assert np.abs(worms.depth(pair.parts["wheel"], points)).max() < 1e-3
    for changes in ({"form": "ZN"}, {"backlash": 0.006}, {"hand": "left"}, {"hob_oversize": 0.1}):
        assert np.abs(worms.depth(pair.replace(**changes).parts["wheel"], points)).max() > 1e-3


def test_the_middle_of_a_za_wheel_is_a_spur_gear(tmp_path):
    pair = WormPair(module=2, starts=3, teeth=12, shift=-0.1, width=6)
    angle = pair.parts["worm"].dimensions.axial_pressure_angle
    spur = SpurGear(module=2, teeth=12, width=6, shift=-0.1, pressure_angle=angle, root_radius=0.2)
    assert check_of(spur, "undercut").status == check_of(pair, "wheel_undercut").status == "warning"
    mesh = read_mesh(exported(pair.parts["wheel"], tmp_path / "a.stl", tolerance=0.002))
    points = mesh.section((0, 0, 1), (0, 0, 3)).vertices
    assert np.abs(cylindrical.depth(spur, points[::3])).max() < 0.002


@pytest.mark.parametrize(("hand", "h"), [("right", 1), ("left", -1)])
def test_the_assembly_has_the_frames_the_hands_and_the_play(hand, h, tmp_path):
    pair = WormPair(module=2, starts=2, teeth=21, hand=hand, length=17, shift=0.2, backlash=0.1)
    worm, wheel = assembled(pair, tmp_path)
    width = pair.parts["wheel"].dimensions.width
    # The tip of a right-hand thread rises as it goes round anticlockwise, from +X at z = 0.
    x, y, z = worm.vertices[np.hypot(*worm.vertices[:, :2].T) > 11.999].T
    assert np.cos(z - h * 2 * np.arctan2(y, x)).min() > 0.5

    def in_wheel_s_frame(points):
        x, y, z = (points - (31.4, 0, 8.5)).T
        tooth = np.pi + np.pi / 21 - (17 * h / 0.2 / 20) * 2 / 21
        flat = (x - 1j * h * z) * np.exp(-1j * tooth)
        return np.column_stack([flat.real, flat.imag, h * y + width / 2])

    def depths(points):
        return worms.depth(pair.parts["wheel"], in_wheel_s_frame(points))

    assert np.abs(depths(facet_points(wheel, 500))).max() < FINE
    # Each flank has half of the play, which is measured along the pitch surface.
    near = worm.vertices[worm.vertices[:, 0] > 7]
    assert depths(near).max() == approx(-0.05 * np.cos(np.radians(20)), abs=FINE)
    assert {part.dimensions.hand for part in pair.parts.values()} == {hand}


def test_an_oversize_hob_leaves_a_wheel_that_binds_by_what_the_check_says(tmp_path):
    values = SMALL | {"starts": 4, "teeth": 41, "worm_diameter": 22.4, "shift": 0.3}
    pair = WormPair(**values, hob_oversize=2)
    # The worm is the ordinary hob with shorter tips.
    g = copy.copy(worms.read(WormPair(**values).parts["wheel"]))
    g.hob = worms.Lobe(g.hob.thread, g.r1 + g.m, 0, is_gap=False)
    points = step_points(pair.parts["wheel"], tmp_path)
    assert -worms.to_hob(g, points).min() == approx(0.0114, abs=3e-4)
    assert "by 0.011 mm" in check_of(pair, "interference").message
    assert_fails_with_remedy(pair, "interference")


@pytest.mark.parametrize(
    ("changes", "name"),
    [({"length": 4}, "contact_ratio"), ({"dedendum": 1}, "tip_clearance")],
)
def test_a_failed_check_offers_a_value_that_passes(changes, name):
    assert_fails_with_remedy(WormPair(**SMALL | changes), name)


def test_thin_tips_thin_rims_and_sunken_wires_are_warned_of():
    pair = WormPair(**SMALL, pressure_angle=28, outer_diameter=44, backlash=0.7, bore=(12, 32))
    names = ("worm_rim", "wheel_tip_thickness", "wheel_rim")
    assert {check_of(pair, name).status for name in names} == {"warning"}
    worm = Worm(module=2, pressure_angle=28, backlash=0.7, pin_diameter=3.3)
    assert {check_of(worm, name).status for name in ("tip_thickness", "over_pins")} == {"warning"}


@pytest.mark.parametrize(
    ("kind", "values", "words"),
    [
        (Worm, {"module": 2, "starts": 9, "form": "ZI"}, "no involute inside its base"),
        (Worm, {"module": 2, "backlash": 2}, "come to a point"),
        (Worm, {"module": 2, "root_radius": 0.6}, "doesn't fit"),
        (Worm, {"module": 2, "cutter_radius": 30}, "unless form is ZK"),
        (WormPair, SMALL | {"width": 24}, "doesn't reach the wheel's faces"),
        (WormPair, SMALL | {"starts": 4, "outer_diameter": 52}, "come to a point"),
        (WormPair, SMALL | {"center_distance": 34}, "would need a shift"),
    ],
)
def test_refusals(kind, values, words):
    assert_refused(kind, values, words)


def test_a_search_that_does_not_converge_gives_an_error_and_no_file(cli, monkeypatch, tmp_path):
    def failing_once(*arguments, **more):
        solved = newton.solve(*arguments, **more)
        solved.flat[:1] = np.nan
        return solved

    monkeypatch.setattr("geargen.teeth.spatial.envelope.solve", failing_once)
    run = cli("worm-pair --module 2.01 --teeth 23 --starts 2 -o a.step")
    assert run.status == 2
    assert "doesn't converge" in run.err
    assert not list(tmp_path.iterdir())


def test_a_wheel_whose_flanks_run_out_at_both_faces_still_rolls():
    values = {"module": 1, "teeth": 18, "worm_diameter": 14.76, "form": "ZI", "width": 12.29}
    assert_rolls_freely(WormPair(**values, backlash=0.15), steps=3)
