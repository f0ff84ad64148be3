"""Flank modifications, measured on exported files."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from geargen import (
    CrossedPair,
    DesignError,
    GearPair,
    HelicalGear,
    HerringboneGear,
    InternalGear,
    InternalPair,
    Planetary,
    Rack,
    RackPair,
    SpurGear,
)
from tests.oracles import cylindrical
from tests.oracles.cutters import inv
from tests.oracles.files import face_points, read_mesh, read_solid
from tests.oracles.modifications import AMOUNTS
from tests.soundness import (
    assert_clear_refusal,
    assert_sound,
    assert_true_solid,
    exported,
    failures,
    passes,
)
from tests.test_measuring import distance_to

SIZE = {"module": 2, "teeth": 15, "width": 16, "lead_crowning": 0.05}
PROFILE = {"tip_relief": 0.04, "root_relief": 0.03, "profile_crowning": 0.01}
LEAD = {"end_relief": 0.03, "helix_slope": 0.04}
DESIGNS = [
    SpurGear(**SIZE | {"teeth": 24}, **PROFILE, **LEAD, edge_chamfer=0.1),
    InternalGear(
        **SIZE | {"teeth": 36},
        **PROFILE,
        **LEAD,
        helix_angle=-15,
        active_depth=3,
        relief_shape="parabolic",
    ),
    Rack(**SIZE | {"teeth": 3}, **PROFILE, **LEAD, helix_angle=20, herringbone=True, chamfer=0.3),
    Rack(module=2, length=23, width=5, tip_relief=0.05, root_relief=0.03, active_depth=3.5),
    SpurGear(**SIZE, **PROFILE, bore=10, bore_shape="keyway", chamfer=0.6),
    SpurGear(**SIZE, shift=-0.4, cutter_teeth=20),
    # The hob's sharp tip runs on the pitch circle, so it leaves no fillet.
    SpurGear(**SIZE | {"teeth": 60}, shift=1.25, root_radius=0, addendum=0.7),
    HelicalGear(**SIZE, helix_angle=-25, chamfer=3.8, hub_diameter=18, hub_length=4),
    HerringboneGear(**SIZE, helix_angle=30),
    HerringboneGear(**SIZE, **LEAD, helix_angle=30, groove=3, chamfer=0.5, bore=8),
]


@pytest.mark.parametrize("design", DESIGNS, ids=repr)
def test_a_modified_gear_is_sound(design, tmp_path):
    assert_sound(design, tmp_path)
    assert design.solid().isValid()


@pytest.mark.parametrize("name", ["lead_crowning", "tip_relief"])
def test_the_oracle_sees_two_microns_too_much(name, tmp_path):
    meant = SpurGear(**SIZE, tip_relief=0.05)
    with pytest.raises(AssertionError, match="<="):
        made = meant.replace(**{name: 0.052})
        assert_true_solid(made, tmp_path, lambda _, points: cylindrical.depth(meant, points))


@pytest.mark.parametrize(
    ("kind", "helix"), [(SpurGear, 0), (HelicalGear, 20), (HerringboneGear, 30)]
)
def test_flanks_are_involutes_that_have_lost_a_parabola(kind, helix, tmp_path):
    """This uses only the handbook's involute, and ISO 21771's meaning of an amount."""
    gear = kind(**SIZE, helix_angle=helix)
    x, y, z = face_points(read_solid(exported(gear, tmp_path / "gear.step")), each=60).T
    beta, radii, face = np.radians(helix), np.hypot(x, y), 8 if kind is HerringboneGear else 16
    r, alpha = 15 / np.cos(beta), np.arctan(np.tan(np.radians(20)) / np.cos(beta))
    on_flank = (radii > r - 0.5) & (radii < r + 1.99)
    along, base, pitch = np.minimum(z, 2 * face - z)[on_flank], r * np.cos(alpha), 2 * np.pi / 15
    bearings = np.arctan2(y, x)[on_flank] - along * np.tan(beta) / r
    found = np.abs((bearings + pitch / 2) % pitch - pitch / 2)
    plain = pitch / 4 + inv(alpha) - inv(np.arccos(base / radii[on_flank]))
    assert on_flank.sum() > 300
    assert (plain - found) * base == approx(0.05 * (2 * along / face - 1) ** 2, abs=5e-4)


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    """A crown so high that leaving it out of a size would be far past the mesh's tolerance."""
    gear = HelicalGear(module=2, teeth=20, width=14, helix_angle=30, lead_crowning=0.15)
    path = tmp_path_factory.mktemp("crowned") / "gear.stl"
    twist = np.tan(np.radians(30)) / (gear.dimensions.pitch_diameter / 2)
    return gear, read_mesh(exported(gear, path, tolerance=4e-4)), twist


def test_the_span_is_the_least_that_a_rocked_micrometer_reads(measured):
    gear, mesh, twist = measured
    sheet, pitch, (x, y, z) = gear.dimensions, np.pi / 10, mesh.vertices.T
    tooth = np.round(np.angle((x + 1j * y) * np.exp(-1j * twist * z)) / pitch)
    across = ((x + 1j * y) * np.exp(-1j * (7 * twist + pitch * (sheet.span_teeth - 1) / 2))).imag
    is_high = np.hypot(x, y) > sheet.root_form_diameter / 2

    def reading(tilt):
        reach = across * np.cos(tilt) - z * np.sin(tilt)
        first, last = (reach[is_high & (tooth == k)] for k in (0, sheet.span_teeth - 1))
        return last.max() - first.min()

    least = minimize_scalar(reading, bounds=(0.4, 0.6), method="bounded").fun
    plain = gear.replace(lead_crowning=None, span_teeth=sheet.span_teeth).dimensions.span
    assert least == approx(sheet.span, abs=0.002)
    assert plain - sheet.span > 0.1


def test_balls_sink_deeper_between_crowned_flanks(measured):
    gear, mesh, twist = measured
    sheet, gap = gear.dimensions, 7 * twist + np.pi / 20

    def centre(radius):
        return np.array([radius * np.cos(gap), radius * np.sin(gap), 7])

    distance = distance_to(mesh, centre(sheet.pitch_diameter / 2), 3)
    seated = brentq(lambda radius: distance(centre(radius)) - sheet.pin_diameter / 2, 22, 26)
    assert 2 * seated + sheet.pin_diameter == approx(sheet.over_pins, abs=0.003)
    assert gear.replace(lead_crowning=None).dimensions.over_pins - sheet.over_pins > 0.006


def test_a_chamfer_on_a_very_steep_helix_is_valid(tmp_path):
    size = {"module": 0.08, "teeth": 7, "width": 0.5, "helix_angle": 75, "shift": 1.75636}
    gear = HerringboneGear(**size, backlash=0.04, root_radius=0.47, chamfer=0.010115)
    assert_true_solid(gear, tmp_path)


def test_thin_tips_are_judged_at_the_ends_of_the_face():
    gear = SpurGear(module=1, teeth=12, width=10, shift=0.5)
    assert "tip_thickness" not in [c.name for c in gear.checks if c.status == "warning"]
    crowned = gear.replace(lead_crowning=0.05)
    assert "tip_thickness" in [c.name for c in crowned.checks if c.status == "warning"]
    assert crowned.dimensions.tip_thickness == gear.dimensions.tip_thickness


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"shift": 0.6, "lead_crowning": 0.45}, "come to a point"),
        ({"lead_crowning": 4}, "in mm, and not in µm"),
        ({"teeth": 6, "shift": -0.6, "root_radius": 0.1, "lead_crowning": 0.35}, "at the root"),
        ({"taper_angle": 3}, "taper"),
    ],
)
def test_crowning_that_ruins_the_teeth_is_refused(changes, reason):
    with pytest.raises(DesignError, match=reason) as refusal:
        SpurGear(**SIZE | changes)
    assert_clear_refusal(SpurGear, SIZE | changes, refusal.value)


@pytest.mark.parametrize(
    ("kind", "changes", "reason"),
    [
        (SpurGear, {"tip_relief_length": 1}, "no effect without tip_relief"),
        (SpurGear, {"relief_shape": "parabolic"}, "no effect without"),
        (SpurGear, {"tip_relief": 0.02, "tip_relief_length": 40}, "must be from"),
        (SpurGear, {"shift": 0.8, "tip_relief": 0.45}, "come to a point"),
        (SpurGear, {"root_relief": 0.02, "active_depth": 9}, "on the flank"),
        (SpurGear, {"end_relief": 0.02, "chamfer": 2}, "past the chamfer"),
        (Rack, {"teeth": None, "length": 22, "end_relief": 0.02}, "ends within a tooth"),
        (GearPair, {"teeth": (20, 30), "end_relief_length": 1}, "no effect without end_relief"),
    ],
)
def test_a_modification_is_never_ignored(kind, changes, reason):
    given = {"module": 2, "teeth": 20, "width": 16} | changes
    with pytest.raises(DesignError, match=reason) as refusal:
        kind(**given)
    assert_clear_refusal(kind, given, refusal.value)


@pytest.mark.parametrize("name", AMOUNTS)
def test_the_cut_does_not_pass_over_a_modification(name):
    with pytest.raises(DesignError, match=f"{name} = 0 works"):
        SpurGear(module=2, teeth=20, width=8, **{name: 0.02}).cut()


def test_the_worked_tip_relief():
    plain = SpurGear(module=2, teeth=20, width=10)
    sheet = plain.replace(tip_relief=0.02, tip_relief_length=2).dimensions
    assert (plain.dimensions.tip_thickness, sheet.tip_thickness) == approx(
        (1.38976, 1.34294), abs=5e-6
    )
    assert sheet.tip_relief_diameter == approx(42.0597, abs=5e-5)


@pytest.mark.parametrize("kind", [SpurGear, InternalGear])
def test_pins_and_anvils_settle_on_a_relieved_profile(kind, tmp_path):
    """The relief is so long that the gauges touch within it, and so steep that they slide on it."""
    gear = kind(module=2, teeth=40, width=5, tip_relief=0.08, tip_relief_length=9.5)
    sheet, plain = gear.dimensions, gear.replace(tip_relief=None, tip_relief_length=None).dimensions
    mesh = read_mesh(exported(gear, tmp_path / "gear.stl", tolerance=5e-5))
    gap, sense = np.exp(1j * np.pi / 40 * (kind is SpurGear)), 1 if kind is SpurGear else -1

    def centre(radius):
        return np.array([radius * gap.real, radius * gap.imag, 2.5])

    distance = distance_to(mesh, centre(40), 4)
    seated = brentq(
        lambda radius: distance(centre(radius)) - sheet.pin_diameter / 2,
        40 - sense / 2,
        40 + sense * 2,
    )
    assert 2 * seated + sense * sheet.pin_diameter == approx(sheet.over_pins, abs=5e-4)
    assert sense * (plain.over_pins - sheet.over_pins) > 0.03
    if kind is SpurGear:
        points, last = mesh.vertices[:, :2] @ [1, 1j], np.pi / 20 * (sheet.span_teeth - 1)
        tooth = points[(np.abs(np.angle(points) - last) < np.pi / 40) & (np.abs(points) > 39)]
        assert 2 * (tooth * np.exp(-0.5j * last)).imag.max() == approx(sheet.span, abs=5e-4)


def test_a_rack_s_pin_sinks_by_the_relief(tmp_path):
    rack = Rack(module=2, teeth=4, width=5, tip_relief=0.15, tip_relief_length=7)
    sheet, mesh = rack.dimensions, read_mesh(exported(rack, tmp_path / "r.stl", tolerance=1e-4))
    distance = distance_to(mesh, np.array([sheet.pitch, sheet.pitch_height, 2.5]), 12)
    low, high = sheet.pitch_height - 1, sheet.pitch_height + 2
    seated = brentq(
        lambda y: distance(np.array([sheet.pitch, y, 2.5])) - sheet.pin_diameter / 2, low, high
    )
    assert seated + sheet.pin_diameter / 2 == approx(sheet.over_pins, abs=5e-4)


def test_a_helix_slope_measures_as_the_helix_that_it_makes():
    """A slope C adds C / b to the tangent of the base helix angle, and leaves the section alone."""
    size = {"module": 2, "module_section": "transverse", "teeth": 30, "width": 30}
    for hand in (1, -1):
        sloped = HelicalGear(**size, helix_angle=25 * hand, helix_slope=0.1).dimensions
        tangent = hand * np.tan(np.radians(25)) + 0.1 / 30 / np.cos(np.radians(20))
        gauges = {"span_teeth": sloped.span_teeth, "pin_diameter": sloped.pin_diameter}
        turned = HelicalGear(
            **size, helix_angle=np.degrees(np.arctan(tangent)), **gauges
        ).dimensions
        assert (sloped.span, sloped.over_pins) == approx((turned.span, turned.over_pins), abs=2e-5)


PAIR = {"module": 2, "teeth": (24, 40), "width": 10, "backlash": 0.1}


def test_a_pair_s_reliefs_suit_its_path_of_contact():
    pair = GearPair(**PAIR, tip_relief=(0.02, 0), root_relief=0.01)
    pinion, wheel = pair.parts.values()
    short = (pair.dimensions.contact_ratio - 1) * np.pi * 2 * np.cos(np.radians(20)) / 2
    assert (pinion.tip_relief_length, wheel.root_relief_length) == approx((short, short))
    assert wheel.tip_relief is None and SpurGear(**pinion.spec) == pinion
    # The wheel's tip touches the pinion where the line of action leaves its tip circle.
    roll = 64 * np.sin(np.radians(20)) - np.sqrt(42**2 - (40 * np.cos(np.radians(20))) ** 2)
    start = np.hypot(24 * np.cos(np.radians(20)), roll)
    assert pinion.dimensions.active_root_diameter == approx(2 * start)


def test_rolling_shows_the_lag_of_a_long_relief_and_none_of_a_short_one():
    """With no load, two long linear reliefs leave a gap of half their amount at mid-handover."""
    short = GearPair(**PAIR, tip_relief=0.03)
    long = short.replace(tip_relief_length=2 * short.parts["pinion"].tip_relief_length)
    for pair, lag in ((short, 0), (long, 0.015 / np.cos(np.radians(20)))):
        outcome = pair.roll(steps=90)
        assert outcome.results.transmission_error == approx(lag, abs=0.001)
        assert {check.status for check in outcome.checks} == {"ok"}


def test_the_contact_pattern_keeps_off_relieved_tips_and_crowned_ends():
    plain = GearPair(**PAIR)
    eased = plain.replace(tip_relief=0.03, lead_crowning=(0.024, 0))
    before, after = (pair.roll(steps=2).results.contact["drive"] for pair in (plain, eased))
    assert "tip" in before.edges and after.edges == ()
    # The crown has taken off the film's 6 µm half way to each end.
    assert after.face_share == approx(0.5, abs=0.03)
    assert 0.5 < after.height_share < before.height_share - 0.1


def test_helix_slopes_that_do_not_match_take_up_the_play():
    pair = GearPair(**PAIR, helix_slope=(0.03, 0.02))
    assert pair.roll(steps=4).results.least_play == approx(
        0.1 - 0.05 / np.cos(np.radians(20)), abs=0.005
    )
    assert passes(pair) and passes(pair.replace(backlash=0, helix_slope=(0.03, -0.03)))
    assert failures(pair.replace(backlash=0.04)) == ["helix_slope"]


SET_AMOUNTS = {"tip_relief": 0.02, "root_relief": 0.01, "lead_crowning": (0.01, 0), "backlash": 0.1}


@pytest.mark.parametrize(
    "design",
    [
        RackPair(module=2, teeth=(20, 5), width=8, **SET_AMOUNTS),
        InternalPair(module=2, teeth=(20, 45), width=8, helix_slope=0.03, **SET_AMOUNTS),
        Planetary(module=1, sun_teeth=18, planet_teeth=18, planets=1, width=6, **SET_AMOUNTS),
        CrossedPair(module=2, teeth=(13, 20), width=12, **SET_AMOUNTS),
    ],
    ids=lambda design: design.kind,
)
def test_every_set_takes_them_and_still_rolls(design):
    gears = [part for name, part in design.parts.items() if name != "carrier"]
    assert all(gear.tip_relief == 0.02 and gear.active_depth for gear in gears)
    outcome = design.roll(steps=3, tolerance=0.004)
    assert passes(design) and {check.status for check in outcome.checks} == {"ok"}


def test_the_charts_show_what_comes_off(tmp_path):
    pair = GearPair(
        **PAIR, tip_relief=(0.02, 0), lead_crowning=(0, 0.008), helix_slope=(0.01, 0), quality=6
    )
    (path,) = pair.export(tmp_path / "pair.flanks.csv")
    table = np.genfromtxt(path, delimiter=",", names=True, encoding="utf-8-sig")
    assert table["pinion_profile"][[0, 100, -1]] == approx([0, 0, -20])
    assert table["pinion_roll"][-1] == approx(np.sqrt(26**2 - (24 * np.cos(np.radians(20))) ** 2))
    assert table["pinion_lead_clockwise"][[0, -1]] == approx([5, -5])
    assert table["wheel_lead_anticlockwise"][[0, 100, -1]] == approx([-8, 0, -8])
    assert b"tolerance" in pair.export(tmp_path / "pair.flanks.svg")[0].read_bytes()


def test_the_dynamics_take_the_relief_into_the_stiffness():
    """A long relief of about F / c′ keeps the deflection steady, and so is quiet."""
    plain = Planetary(module=1, sun_teeth=21, planet_teeth=21, width=5, backlash=0.1)
    run = partial(Planetary.simulate, load_torque=60, speed=300, duration=0.08)
    before = run(plain).results
    suited = before.mean_mesh_force / (5 * before.single_stiffness[0]) / 1000
    long = (plain.dimensions.contact_ratio - 1) * np.pi * np.cos(np.radians(20))
    after = run(plain.replace(tip_relief=1.3 * suited, tip_relief_length=long)).results
    assert after.mean_mesh_force == approx(before.mean_mesh_force, rel=0.01)
    assert after.dte_peak_to_peak < before.dte_peak_to_peak / 2
    assert after.mesh_stiffness[0] < before.mesh_stiffness[0]


def test_an_edge_chamfer_follows_the_corner_that_crowning_leaves_at_the_form_circle(tmp_path):
    values = {"module": 10, "teeth": 20, "width": 30, "profile_crowning": 0.1, "edge_chamfer": 1}
    assert_sound(SpurGear(**values, sector_teeth=2), tmp_path)


def test_an_edge_chamfer_that_would_miss_that_corner_is_refused():
    values = {"module": 2, "teeth": 21, "width": 8, "shift": -0.2, "profile_crowning": 0.02}
    with pytest.raises(DesignError, match="can't follow a corner"):
        SpurGear(**values, edge_chamfer=0.3)


def test_an_edge_chamfer_that_would_fold_back_at_that_corner_is_refused():
    values = {"module": 39.156, "teeth": 13, "width": 68.75, "helix_angle": 17.988}
    with pytest.raises(DesignError, match="can't follow a corner"):
        HelicalGear(**values, profile_crowning=0.13, edge_chamfer=5.925)
