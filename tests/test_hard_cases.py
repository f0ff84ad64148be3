"""Inputs that break other gear generators."""

import math
import re

import manifold3d
import numpy as np
import pytest
from pytest import approx

from geargen import (
    BevelGear,
    DesignError,
    EllipticalBevelPair,
    HelicalGear,
    HerringboneGear,
    InternalGear,
    Rack,
    SpurGear,
)
from tests.oracles.files import exact_volume, read_mesh, read_with_occt
from tests.oracles.sections import as_manifold, section_points
from tests.oracles.step.solids import check_step
from tests.soundness import assert_clear_refusal, assert_sound, assert_sound_bevel


def warnings_of(design):
    return {check.name: check.message for check in design.checks if check.status == "warning"}


def tip_bearing(mesh, z, near):
    """Where the middle of the tip nearest to `near` is, in the section at z."""
    points = section_points(mesh, z)
    tips = np.angle(points[np.abs(points) > np.abs(points).max() - 1e-4] * np.exp(-1j * near))
    tips = tips[np.abs(tips) < 0.1]
    return near + (tips.min() + tips.max()) / 2


@pytest.mark.parametrize("angle", [23, 34, 45])
def test_strong_herringbone_keeps_its_bore(angle, tmp_path):
    gear = HerringboneGear(module=1, teeth=15, width=5, helix_angle=angle, bore=4)
    _, mesh = assert_sound(gear, tmp_path)
    assert mesh.euler_number == 0
    assert mesh.bounds[:, 2] == approx([0, 5])
    assert gear.dimensions.twist == approx(math.degrees(5 * math.sin(math.radians(angle)) / 15))


def test_a_twist_of_more_than_two_turns(tmp_path):
    """`make sweep` has one of eleven."""
    assert_sound(HelicalGear(module=1, teeth=8, width=80, helix_angle=45), tmp_path)


def test_fillet_is_tangent_to_flank(tmp_path):
    gear = SpurGear(module=2, teeth=150, width=10)
    solid, _ = assert_sound(gear, tmp_path)
    form, tangents = gear.dimensions.root_form_diameter / 2, {}
    for edge in solid.faces("<Z").Edges():
        for end in (0, 1):
            point = edge.positionAt(end)
            if abs(point.Length - form) < 1e-4:
                key = round(point.x, 3), round(point.y, 3)
                tangents.setdefault(key, []).append(edge.tangentAt(end))
    assert len(tangents) == 300
    assert max(a.cross(b).Length for a, b in tangents.values()) < 1e-5


def test_tiny_gear_is_undercut(tmp_path):
    gear = SpurGear(module=0.5, teeth=6, width=2)
    assert_sound(gear, tmp_path)
    message = warnings_of(gear)["undercut"]
    least = float(re.search(r"avoids it is ([\d.]+\d)", message)[1])
    assert least == approx(1 - 3 * math.sin(math.radians(20)) ** 2, abs=1e-3)
    tips = dict(re.findall(r"(\w+) = ([\d.]+)", message))
    assert not warnings_of(gear.replace(shift=least, **tips)).keys() & {"undercut", "tip_thickness"}
    assert "undercut" in warnings_of(gear.replace(shift=least - 0.002, **tips))


def test_pointed_cutter_is_refused():
    values = {"module": 1, "teeth": 15, "width": 5, "pressure_angle": 45}
    with pytest.raises(
        DesignError, match=r"comes to a point.*pressure_angle = \d+ works"
    ) as caught:
        SpurGear(**values)
    assert_clear_refusal(SpurGear, values, caught.value)


def test_root_radius_drops_to_what_fits(tmp_path):
    gear = SpurGear(module=1, teeth=20, width=5, pressure_angle=25)
    assert gear.dimensions.root_radius == approx(0.318, abs=5e-4)
    assert_sound(gear, tmp_path)


@pytest.mark.parametrize(("teeth", "root"), [(8, 16.5), (20, 52.5), (88, 256.5)])
def test_root_diameters_at_14_5_degrees(teeth, root):
    gear = SpurGear(module=3, teeth=teeth, width=5, pressure_angle=14.5)
    assert gear.dimensions.root_diameter == approx(root)
    assert 2 * np.hypot(*gear.mesh().vertices[:, :2].T).min() == approx(root)


@pytest.mark.parametrize(("hand", "sign"), [("right", 1), ("left", -1)])
def test_the_top_face_is_turned_by_the_twist_in_the_right_sense(hand, sign):
    gear = HelicalGear(module=2, teeth=20, width=10, helix_angle=25, hand=hand)
    assert gear.dimensions.twist == approx(12.107, abs=5e-4)
    assert tip_bearing(gear.mesh(), 1e-9, 0) == approx(0, abs=1e-6)
    top = tip_bearing(gear.mesh(), 10 - 1e-9, sign * 0.2)
    assert math.degrees(top) == approx(sign * 12.107, abs=5e-4)


def test_shift_goes_by_the_normal_module():
    gear = HelicalGear(module=3, teeth=12, width=10, helix_angle=30, shift=0.5)
    assert 2 * np.hypot(*gear.mesh().vertices[:, :2].T).max() == approx(50.569, abs=5e-4)


def test_herringbone_meshes_with_its_rack():
    tooth = {"module": 1, "width": 8, "helix_angle": 30, "backlash": 0.01}
    gear = HerringboneGear(teeth=30, **tooth)
    rack = Rack(teeth=10, herringbone=True, hand="left", **tooth)
    radius, sheet = gear.dimensions.pitch_diameter / 2, rack.dimensions
    wheel, bar = as_manifold(gear.mesh(0.002)), as_manifold(rack.mesh(0.002))

    def overlap(travel, slip=0.0):
        turned = wheel.rotate((0, 0, -90 - math.degrees(travel / radius)))
        placed = turned.translate((5 * sheet.pitch + travel + slip, sheet.pitch_height + radius, 0))
        return manifold3d.Manifold.volume(placed ^ bar)

    assert [overlap(travel) for travel in np.linspace(0, sheet.pitch, 4)] == [0] * 4
    assert min(overlap(1, 0.03), overlap(1, -0.03)) > 0


def test_small_ring_is_cut_back_to_its_base_circle(tmp_path):
    ring = InternalGear(module=1, teeth=20, width=5)
    assert ring.dimensions.tip_diameter == approx(20 * math.cos(math.radians(20)))
    assert "tips_cut_back" in warnings_of(ring)
    assert_sound(ring, tmp_path)


def test_helical_rack_whose_fillets_meet(tmp_path):
    assert_sound(Rack(module=1, teeth=4, width=3, helix_angle=30, root_radius=0.4719), tmp_path)


def test_undercut_that_takes_more_than_half_a_turn(tmp_path):
    assert_sound(SpurGear(module=1, teeth=3, width=2, pressure_angle=8), tmp_path)


def test_undercut_advice_with_a_small_bevel_cutter():
    gear = BevelGear(module=1, teeth=12, width=2, cone_angle=45, pressure_angle=14, cutter_teeth=8)
    least = float(re.search(r"avoids it is ([\d.]+\d)", warnings_of(gear)["undercut"])[1])
    assert "undercut" not in warnings_of(gear.replace(shift=least))
    assert "undercut" in warnings_of(gear.replace(shift=least - 0.002))


def test_internal_bevel_s_corners_clear_the_cutter_s(tmp_path):
    gear = BevelGear(
        module=50, teeth=9, width=63, cone_angle=149.34, shift=-0.078, backlash=0.22, root_radius=0
    )
    assert_sound_bevel(gear, tmp_path)


def test_internal_bevel_s_tips_lean_over_its_bore(tmp_path):
    gear = BevelGear(module=1, teeth=10, width=2.4, cone_angle=94.5, bore=5.2)
    _, mesh = assert_sound_bevel(gear, tmp_path)
    opening = 2 * np.hypot(*mesh.vertices[:, :2].T).min()
    assert f"Ø{opening:.4g}" in warnings_of(gear)["bore_overhang"]
    assert "bore_overhang" not in warnings_of(gear.replace(bore=opening - 0.01))


def test_sheared_web_keeps_the_tolerance(tmp_path):
    pair = EllipticalBevelPair(module=1, width=1.84, teeth=23, eccentricity=0.799, order=2)
    mesh, radius = pair.parts["driven"].mesh(0.005), pair.dimensions.cone_distance - 1.84
    corners = mesh.triangles[
        (np.abs(np.linalg.norm(mesh.triangles, axis=2) - radius) < 1e-6).all(1)
    ]
    corners = corners[np.ptp(corners[..., 2], axis=1) > 0]
    middles = (corners + np.roll(corners, 1, axis=1)) / 2
    assert radius - np.linalg.norm(middles, axis=2).min() <= 0.005


@pytest.mark.parametrize(
    ("kind", "values", "reason"),
    [
        (BevelGear, {"teeth": 5, "cone_angle": 150}, "doesn't fit the hollows"),
        (BevelGear, {"cone_angle": 45, "shift": 0.5, "dedendum": 0.5, "addendum": 0.3}, "sliver"),
        (SpurGear, {"taper_angle": 10, "dedendum": 0.1}, "fillet runs out"),
    ],
)
def test_faces_that_would_shrink_to_nothing(kind, values, reason):
    values = {"module": 1, "teeth": 16, "width": 3, "root_radius": 0} | values
    with pytest.raises(DesignError, match=reason) as caught:
        kind(**values)
    assert_clear_refusal(kind, values, caught.value)


def test_a_tiny_fillet_is_built_or_refused_as_it_shrinks_towards_the_apex(tmp_path):
    """At this pressure angle, the cutter's tip has room for a rounding of only 0.00005 modules."""
    values = {"module": 17.7, "teeth": 21, "cone_angle": 90, "pressure_angle": 32.0872436836}
    gear = BevelGear(**values, width=170)
    assert gear.dimensions.root_radius < 1e-4
    (checked,) = check_step(*gear.export(tmp_path / "a.step"))
    edges = read_with_occt(tmp_path / "a.step")[0].Edges()
    assert min(edge.Length() for edge in edges) > 2 * checked.uncertainty
    with pytest.raises(DesignError, match="shrinks to a sliver") as caught:
        BevelGear(**values, width=175)
    assert_clear_refusal(BevelGear, values | {"width": 175}, caught.value)


@pytest.mark.parametrize("more", [{"teeth": 33}, {"teeth": 70, "helix_angle": 20, "chamfer": 0.3}])
def test_the_panels_of_a_long_rack_cover_its_sides_once(more, tmp_path):
    rack = Rack(module=1, width=4, **more)
    mesh = read_mesh(rack.export(tmp_path / "rack.stl")[0])
    assert mesh.volume == pytest.approx(rack.dimensions.volume, rel=1e-3)
    for z, facing in ((0, -1), (4, 1)):
        on_side = (mesh.triangles[:, :, 2] == z).all(axis=1)
        assert set(mesh.face_normals[on_side, 2].round(6)) == {facing}


def test_a_solid_of_too_many_turns_is_refused(tmp_path):
    screw = HelicalGear(module=0.1, teeth=20, helix_angle=45, width=930)
    with pytest.raises(DesignError, match=r"width = 930: .* 50,000 faces"):
        screw.export(tmp_path / "screw.step")
    assert not list(tmp_path.iterdir())


def test_a_ring_whose_fillet_ends_at_a_fold(tmp_path):
    cutter = {"pressure_angle": 7.88, "cutter_teeth": 15, "cutter_shift": -0.2767}
    ring = InternalGear(module=10, teeth=25, width=10, shift=-0.1728, addendum=0.158, **cutter)
    solid, _ = assert_sound(ring, tmp_path)
    assert ring.dimensions.volume == approx(exact_volume(solid), rel=1e-5)


def test_a_tooth_that_takes_more_than_half_a_turn_round_the_axis(tmp_path):
    tooth = {"module": 1, "width": 2, "pressure_angle": 25, "backlash": 0.19}
    pair = EllipticalBevelPair(teeth=14, eccentricity=0.76, order=2, **tooth)
    assert_sound_bevel(pair.parts["driver"], tmp_path)


@pytest.mark.parametrize("teeth", [5, 8, 20])
def test_backlash_of_a_whole_turn_does_not_wrap_round_into_a_gear(teeth):
    with pytest.raises(DesignError, match="come to a point"):
        SpurGear(module=2, teeth=teeth, width=5, backlash=4 * np.pi * teeth)


def test_a_chamfer_s_triangles_leave_no_fin_beside_a_flank():
    eased = {"tip_relief": 2.928, "profile_crowning": 0.4925, "chamfer": 67.796, "sector_teeth": 1}
    ring = InternalGear(module=100, teeth=39, width=687.97, pressure_angle=14.5, **eased)
    assert np.degrees(ring.mesh().face_adjacency_angles.max()) == approx(90, abs=1)


def test_a_sliver_of_a_bore_s_chamfer_behind_the_keyway_faces_outwards(tmp_path):
    bore = {"bore": 12.8036, "bore_shape": "keyway", "keyway_standard": "ansi"}
    gear = SpurGear(module=2, teeth=20, width=9, **bore, bore_angle=45, bore_chamfer=1.5282)
    assert_sound(gear, tmp_path)
