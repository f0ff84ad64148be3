"""How deep a point lies in a true bevel gear, round or not, by rolling its cutter on the sphere."""

from functools import cache

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from tests.oracles.cutters import least_over_roll, wrapped
from tests.oracles.cylindrical import off_bore, read_body


def paper_ratio(k, n, angle):
    s = np.sqrt(n**2 * (1 - k**2) + k**2)
    return (k**2 + s - (1 + s) * k * np.cos(angle)) / (1 - k**2)


def unit(polar, azimuth):
    return np.stack(
        np.broadcast_arrays(
            np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)
        ),
        axis=-1,
    )


@cache
def pitch_curve(k=None, n=1, is_driven=False, cone=None):
    """A periodic spline through the curve on the unit sphere, by arc length."""
    angles = np.linspace(0, 2 * np.pi * (n if is_driven else 1), 6001)
    if cone is not None:
        points = unit(cone, angles)
    elif is_driven:
        turned = solve_ivp(
            lambda a, _: 1 / paper_ratio(k, n, a),
            angles[[0, -1]],
            [0],
            "DOP853",
            angles,
            rtol=1e-12,
            atol=1e-13,
        ).y[0]
        points = unit(np.arctan(paper_ratio(k, n, angles)), turned)
    else:
        points = unit(np.arctan(1 / paper_ratio(k, n, angles)), angles)
    assert np.abs(points[-1] - points[0]).max() < 1e-8
    points[-1] = points[0]
    speed = np.linalg.norm(CubicSpline(angles, points, bc_type="periodic")(angles, 1), axis=1)
    arcs = CubicSpline(angles, speed).antiderivative()(angles)
    return CubicSpline(arcs, points, bc_type="periodic")


def cone_pinion_distance(polar, azimuth, *, cone, alpha, half_angle, tip, rounding):
    """The angle to a spherical-involute tooth on azimuth 0, `half_angle` wide on its pitch cone."""
    base = np.arcsin(np.sin(cone) * np.cos(alpha))

    def unwound(at):
        return np.arccos(np.clip(np.cos(at) / np.cos(base), -1, 1))

    def involute(at):
        arc = unwound(at)
        return arc / np.sin(base) - np.arctan2(np.sin(arc), np.sin(base) * np.cos(arc))

    sharp_half, sharp_tip = half_angle + involute(cone) - rounding / np.sin(base), tip - rounding
    flank = np.sin(base) * (np.abs(azimuth) - sharp_half + involute(polar))
    corner = sharp_half - involute(sharp_tip)
    at_corner = (np.abs(azimuth) > corner) & (unwound(polar) - flank > unwound(sharp_tip))
    chord = np.linalg.norm(unit(polar, np.abs(azimuth)) - unit(sharp_tip, corner), axis=-1)
    return (
        np.where(at_corner, 2 * np.arcsin(chord / 2), np.maximum(flank, polar - sharp_tip))
        - rounding
    )


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    sheet, spec = design.dimensions, design.spec
    radius, m = sheet.cone_distance, sheet.module
    if design.kind == "bevel":
        index, cone, share = 0, np.radians(sheet.cone_angle), 1
        curve = pitch_curve(cone=cone)
    else:
        index, cone, share = int(design._name == "driven"), None, 0.5
        curve = pitch_curve(spec["eccentricity"], spec["order"], bool(index))
    own = {
        name: value[index] if isinstance(value, tuple) else value for name, value in spec.items()
    }
    shift, addendum, alpha = (
        own.get("shift", 0),
        own.get("addendum", 1),
        np.radians(own["pressure_angle"]),
    )
    below = np.arctan((own.get("dedendum", addendum + 0.25) - shift) * m / radius)
    gap = (np.pi / 2 - 2 * shift * np.tan(alpha)) * m + share * own["backlash"]
    own_cone = np.arcsin(sheet.cutter_teeth * m / (2 * radius)) if sheet.cutter_teeth else np.pi / 2
    cutter = {
        "cone": own_cone,
        "alpha": alpha,
        "half_angle": gap / (2 * radius * np.sin(own_cone)),
        "tip": own_cone + below,
        "rounding": sheet.root_radius * m / radius,
    }
    size = np.linalg.norm(points, axis=1)
    ways, pitch = points / size[:, None], np.pi * m / radius
    arcs = np.linspace(0, curve.x[-1], 12 * sheet.teeth)
    start = arcs[(ways @ curve(arcs).T).argmax(axis=1)][:, None]

    def seen(roll):
        at, tangent = curve(start + roll), curve(start + roll, 1)
        return [
            np.einsum("ijk,ik->ij", axis, ways) for axis in (at, tangent, np.cross(tangent, at))
        ]

    def distance(roll):
        towards, along, out = seen(roll)
        up = np.cos(own_cone) * towards + np.sin(own_cone) * out
        spoke = np.sin(own_cone) * towards - np.cos(own_cone) * out
        turned = (start + roll - (1 - index) * pitch / 2) / np.sin(own_cone)
        azimuth = wrapped(np.arctan2(along, spoke) + turned, pitch / np.sin(own_cone))
        return cone_pinion_distance(np.arccos(up.clip(-1, 1)), azimuth, **cutter)

    def off_curve(roll):
        return np.linalg.norm(curve(start + roll) - ways[:, None], axis=-1)

    cut = least_over_roll(distance, min(4.5 * pitch, 0.4 * curve.x[-1]), len(points))
    height = 2 * np.arcsin(least_over_roll(off_curve, pitch / 6, len(points), 7) / 2)
    height *= np.sign(seen(np.zeros((len(points), 1)))[2][:, 0])
    tips = np.arctan((addendum + shift) * m / radius)
    if cone is None or any(check.name == "tips_cut_back" for check in design.checks):
        # Which teeth to shorten is the design's choice.
        chosen = np.array(design._built.model.parts[0].body.teeth.addenda) / radius
        assert chosen.max() <= tips + 1e-12
        tips = chosen[np.round(start[:, 0] / pitch - index / 2).astype(int) % len(chosen)]
    # Deep in the body the cutter is far away, whichever way the point is nearest to the curve.
    teeth = size * np.where(height < -below - m / radius, 1, np.minimum(cut, tips - height))
    return _in_blank(read_body(own, sheet), cone, points, teeth)


def _in_blank(body, cone, points, teeth):
    sheet, z = body.sheet, points[:, 2]
    flat = points[:, 0] + 1j * points[:, 1]
    r, inner = np.abs(flat), sheet.cone_distance - sheet.width
    if cone is None:
        face, front = np.hypot(r, z), np.sqrt(inner**2 - sheet.apex_to_front**2)
    else:
        face = r * np.sin(cone) + z * np.cos(cone)
        front = (inner - sheet.apex_to_front * np.cos(cone)) / np.sin(cone)
    # The flat of an internal gear passes in front of the apex, where the teeth's cone is no guide.
    teeth = np.where((r < front) & (z > sheet.apex_to_front - 1e-4), np.inf, teeth)
    behind = np.maximum(z - sheet.apex_to_front, face - inner)
    solid = np.minimum.reduce([teeth, behind, sheet.cone_distance - face, sheet.apex_to_seat - z])
    if body.hub_length:
        # It starts inside the body, but not so far in that it comes out between the teeth.
        start = sheet.apex_to_seat - min(0.02, sheet.module / 400)
        hub = np.minimum.reduce([body.hub_diameter / 2 - r, sheet.mounting_distance - z, z - start])
        solid = np.maximum(solid, hub)
    # The bore ends at the front flat, and an internal gear's teeth may lean over it.
    return np.minimum(solid, np.maximum(off_bore(body, flat), sheet.apex_to_front - 1e-3 - z))
