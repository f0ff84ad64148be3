"""How deep a point lies in a true bevel gear, round or not, by rolling its cutter on the sphere.

The cones, the teeth and the volume are worked out from the spec. The data sheet gives what the spec
leaves to the design: the cutter's teeth and tip radius, the two seats, and a feature's size. Where
a check reports that tips were shortened, their heights are measured on the mesh and held to it.
"""

import re
from functools import cache, lru_cache

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from scipy.spatial import KDTree

from tests.oracles.bodies import Body
from tests.oracles.cutters import haversine, least_over_roll, wrapped
from tests.oracles.cylindrical import ISO_53, read_body
from tests.oracles.quadrature import height_rule, side_of_tooth
from tests.oracles.regions import circle
from tests.oracles.specs import index_in_pair, module_of, own_spec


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

    def involute(arc):
        return arc / np.sin(base) - np.arctan2(np.sin(arc), np.sin(base) * np.cos(arc))

    sharp_half = half_angle + involute(unwound(cone)) - rounding / np.sin(base)
    sharp_tip, arc = tip - rounding, unwound(polar)
    flank = np.sin(base) * (np.abs(azimuth) - sharp_half + involute(arc))
    past_corner = np.abs(azimuth) - sharp_half + involute(unwound(sharp_tip))
    at_corner = (past_corner > 0) & (arc - flank > unwound(sharp_tip))
    found, own = np.maximum(flank, polar - sharp_tip), polar[at_corner]
    across = np.sin(own) * np.sin(sharp_tip) * haversine(past_corner[at_corner])
    found[at_corner] = 2 * np.arcsin(np.sqrt(haversine(own - sharp_tip) + across))
    return found - rounding


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    g, size = _read(design), np.linalg.norm(points, axis=1)
    flat, z = points[:, 0] + 1j * points[:, 1], points[:, 2]
    # A whole gear has a tooth on +X, and so a sector with an even number of them is turned.
    is_turned = g.sector_teeth and g.sector_teeth % 2 == 0
    turned = flat * np.exp(1j * np.pi / g.teeth * is_turned)
    ways = np.column_stack([turned.real, turned.imag, z]) / size[:, None]
    arcs, heights = _locate(g, ways)
    teeth = np.minimum(_to_cutter(g, ways, arcs), g.tips[_tooth_at(g, arcs)] - heights)
    if g.chamfer:
        at = np.exp(1j * heights)
        for point, outwards in _chamfers(g):
            to_chamfer = ((point / size - at) / outwards).real
            teeth = np.minimum(teeth, np.maximum(to_chamfer, -g.below - heights))
    if g.sector_teeth:
        teeth = np.where(g.body.within_sector(flat, z) < 0, -g.below - heights, teeth)
    # Deep in the body the cutter is far away, whichever way the point is nearest to the curve.
    return in_blank(g, points, size * np.where(heights < -g.below - g.m / g.radius, 1, teeth))


def figures(design):
    """What the data sheet should say, by its own names."""
    g = _read(design)
    found = {"module": g.m, "cone_distance": g.radius}
    if g.cone is not None:
        found["tip_diameter"] = 2 * _on_back_cone(g, g.tips[0])[0]
        found["root_diameter"] = 2 * _on_back_cone(g, -g.below)[0]
    return found


def genus(design):
    return _read(design).body.genus(is_ring=False)


def volume(design):
    """In mm³. The teeth are a cone through the apex, so theirs follows from their solid angle."""
    g = _read(design)
    front, seat, inner = g.sheet.apex_to_front, g.sheet.apex_to_seat, g.radius - g.width
    shell = (g.radius**3 - inner**3) / 3
    if g.cone is None:
        caps = [
            np.pi * (r - z) ** 2 * (2 * r + z) / 3 for r, z in [(inner, front), (g.radius, seat)]
        ]
        core = shell * _solid_angle_within_roots(g) + caps[0] - caps[1]
    else:
        # The blank's outline from the front flat to the seat, turned about the axis.
        heel = _on_back_cone(g, -g.below)
        flats = [
            ((face - z * np.cos(g.cone)) / np.sin(g.cone), z)
            for face, z in [(inner, front), (g.radius, seat)]
        ]
        r, z = np.transpose([flats[0], heel * inner / g.radius, heel, flats[1]])
        core = np.pi / 3 * np.diff(z) @ (r[:-1] ** 2 + r[:-1] * r[1:] + r[1:] ** 2)
    voids = g.body.voids_volume(lambda z: circle(g.body.reach))
    return core + _volume_of_teeth(g) + g.body.hubs_volume() - voids


@lru_cache(maxsize=4)
def _read(design):
    """Heights and lengths along the pitch curve are angles, as on the unit sphere."""
    spec, sheet = own_spec(design), design.dimensions
    g = read_body(spec, sheet)
    g.index = index_in_pair(design)
    if design.kind == "bevel":
        g.cone, g.count, g.repeats, backlash = _cone(spec), 1, g.teeth, g.backlash
        g.curve = pitch_curve(cone=g.cone)
    else:
        g.cone, g.count, g.repeats, backlash = None, g.teeth, g.order**g.index, g.backlash / 2
        g.curve = pitch_curve(g.eccentricity, g.order, bool(g.index))
    g.pitch = g.curve.x[-1] / (g.count * g.repeats)
    g.radius = spec.get("cone_distance") or np.pi * module_of(spec) / g.pitch
    g.m = g.radius * g.pitch / np.pi
    addendum, alpha = spec.get("addendum", 1), np.radians(g.pressure_angle)
    dedendum = ISO_53.get(spec.get("profile"), [spec.get("dedendum", addendum + 0.25)])[0]
    g.below = np.arctan((dedendum - g.shift) * g.m / g.radius)
    gap = (np.pi / 2 - 2 * g.shift * np.tan(alpha)) * g.m + backlash
    if "tooth_thickness" in spec:
        gap = np.pi * g.m - g.tooth_thickness
    cone = np.arcsin(sheet.cutter_teeth * g.m / (2 * g.radius)) if sheet.cutter_teeth else np.pi / 2
    g.cutter = {
        "cone": cone,
        "alpha": alpha,
        "half_angle": gap / (2 * g.radius * np.sin(cone)),
        "tip": cone + g.below,
        "rounding": sheet.root_radius * g.m / g.radius,
    }
    g.body = Body(g, sheet.apex_to_front, sheet.apex_to_seat, 2 * g.radius)
    g.tips = _tips(design, g, np.arctan((addendum + g.shift) * g.m / g.radius))
    return g


def _cone(spec):
    if "cone_angle" in spec:
        return np.radians(spec["cone_angle"])
    shafts = np.radians(spec.get("shaft_angle", 90))
    return np.arctan2(np.sin(shafts), spec["mate_teeth"] / spec["teeth"] + np.cos(shafts))


def _tips(design, g, nominal):
    """The height of each tooth in a lobe."""
    reports = [c.message for c in design.checks if c.name in ("tips_cut_back", "tips_shortened")]
    if not reports:
        return np.full(g.count, nominal)
    vertices = (design.replace(chamfer=None) if g.chamfer else design).mesh().vertices
    vertices = vertices[np.linalg.norm(vertices, axis=1) > g.radius - g.width / 100]  # outer end
    arcs, heights = _locate(g, vertices / np.linalg.norm(vertices, axis=1, keepdims=True))
    tips = np.full(g.count, -np.inf)
    np.maximum.at(tips, _tooth_at(g, arcs), heights)
    lost = (nominal - tips) * g.radius
    assert lost.min() > -1e-6 * g.m
    reported = float(re.search(r"by up to (\S+) mm", reports[0])[1])
    assert abs(lost.max() - reported) <= 5e-3 * reported + 1e-6 * g.m
    return tips


def _frame(g, arcs):
    """The point of the pitch curve, its tangent, and the way that the teeth stand out from it."""
    at, tangent = g.curve(arcs), g.curve(arcs, 1)
    return at, tangent, np.cross(tangent, at)


def _locate(g, ways):
    """For unit vectors, the nearest place along the pitch curve and the height above it."""
    grid = np.linspace(0, g.curve.x[-1], 24 * g.count * g.repeats)
    arcs = grid[KDTree(g.curve(grid)).query(ways)[1]]
    for _ in range(4):
        slope, bend = (np.sum(ways * g.curve(arcs, order), axis=1) for order in (1, 2))
        arcs = arcs + np.clip(slope / np.maximum(-bend, 1e-9), -grid[1], grid[1])
    towards, _, out = (np.sum(ways * axis, axis=1) for axis in _frame(g, arcs))
    return arcs, np.arctan2(out, towards)


def _tooth_at(g, arcs):
    """The driven gear of an elliptical pair starts with a gap, and any other with a tooth."""
    return np.round(arcs / g.pitch - g.index / 2).astype(int) % g.count


def _to_cutter(g, ways, arcs):
    """The least angle from each unit vector to the cutter, as it rolls past `arcs`."""
    cone, start = g.cutter["cone"], arcs[:, None]
    on_curve = start
    if g.cone is not None:
        # A circle is alike all round, so every point is turned to its start, to share its frames.
        flat = (ways[:, 0] + 1j * ways[:, 1]) * np.exp(-1j * arcs / np.sin(g.cone))
        ways, on_curve = np.column_stack([flat.real, flat.imag, ways[:, 2]]), 0

    def distance(roll):
        towards, along, out = ((a @ ways[..., None])[..., 0] for a in _frame(g, on_curve + roll))
        up = np.cos(cone) * towards + np.sin(cone) * out
        spoke = np.sin(cone) * towards - np.cos(cone) * out
        turned = (start + roll - (1 - g.index) * g.pitch / 2) / np.sin(cone)
        azimuth = wrapped(np.arctan2(along, spoke) + turned, g.pitch / np.sin(cone))
        return cone_pinion_distance(np.arccos(up.clip(-1, 1)), azimuth, **g.cutter)

    return least_over_roll(distance, min(4.5 * g.pitch, 0.4 * g.curve.x[-1]), len(ways))


def _way(g, arcs, heights):
    at, _, out = _frame(g, arcs)
    return np.cos(heights)[..., None] * at + np.sin(heights)[..., None] * out


def _on_back_cone(g, height):
    """The radius and the z of the outer end, at this height above a round gear's pitch cone."""
    return g.radius / np.cos(height) * np.array([np.sin(g.cone + height), np.cos(g.cone + height)])


def _solid_angle_within_roots(g):
    roots = _way(g, np.linspace(0, g.curve.x[-1], 20_001), np.array(-g.below))
    azimuths = np.unwrap(np.arctan2(roots[:, 1], roots[:, 0]))
    return np.trapezoid(1 - roots[:, 2], azimuths)


def _chamfers(g):
    """A point on the outer chamfer and its outward normal, and then the same for the inner one.

    Real parts run along the pitch cone from the apex, and imaginary parts stand up from it.
    """
    tips = np.exp(1j * g.tips[0])
    for end, outwards in ((g.radius, 1), (g.radius - g.width, -1)):
        corner = end * tips / tips.real
        on_tips, on_end = corner - outwards * g.chamfer * tips, corner - 1j * g.chamfer
        yield on_end, 1j * outwards * (on_end - on_tips) / abs(on_end - on_tips)


def _volume_of_teeth(g):
    """Their solid angle is weighted by where their ends lie, which on a round gear are cones.

    A lobe is its own mirror image, so one side of each of its teeth stands for both.
    """
    heights, weights = height_rule(-g.below, g.tips, 96 if g.count == 1 else 48)
    middles = np.broadcast_to((np.arange(g.count)[:, None] + g.index / 2) * g.pitch, heights.shape)

    def to_cutter(arcs, heights):
        return _to_cutter(g, _way(g, arcs.ravel(), heights.ravel()), arcs.ravel()).reshape(
            arcs.shape
        )

    widths = side_of_tooth(to_cutter, middles, middles + g.pitch / 2, heights) - middles
    # A curve that runs beside the pitch curve is longer than it, by more where that bends more.
    nodes, shares = np.polynomial.legendre.leggauss(3)
    arcs = middles[..., None] + widths[..., None] * (nodes + 1) / 2
    bends = -np.sum(g.curve(arcs, 2) * _frame(g, arcs)[2], axis=-1) @ shares / 2
    lengths = widths * (np.cos(heights) + bends * np.sin(heights))
    beyond = 1 if g.cone is None else 1 / np.cos(heights)
    outer, inner = g.radius * beyond, (g.radius - g.width) * beyond
    if g.chamfer:
        ends = [(at / out).real / (np.exp(1j * heights) / out).real for at, out in _chamfers(g)]
        outer, inner = np.minimum(outer, ends[0]), np.maximum(inner, ends[1])
    return 2 * (g.sector_teeth or g.repeats) * np.sum(weights * lengths * (outer**3 - inner**3)) / 3


def in_blank(g, points, teeth):
    sheet, z = g.sheet, points[:, 2]
    flat = points[:, 0] + 1j * points[:, 1]
    r, inner = np.abs(flat), g.radius - g.width
    if g.cone is None:
        face, front = np.hypot(r, z), np.sqrt(inner**2 - sheet.apex_to_front**2)
    else:
        face = r * np.sin(g.cone) + z * np.cos(g.cone)
        front = (inner - sheet.apex_to_front * np.cos(g.cone)) / np.sin(g.cone)
    # The flat of an internal gear passes in front of the apex, where the teeth's cone is no guide.
    teeth = np.where((r < front) & (z > sheet.apex_to_front - 1e-4), np.inf, teeth)
    behind = np.maximum(z - sheet.apex_to_front, face - inner)
    solid = np.minimum.reduce([teeth, behind, g.radius - face, sheet.apex_to_seat - z])
    # The hub starts inside the body, but not so far in that it comes out between the teeth.
    solid = g.body.with_hubs(solid, flat, z, min(0.02, g.m / 400))
    # The bore ends at the front flat, and an internal gear's teeth may lean over it.
    return np.minimum(solid, np.maximum(g.body.off_voids(flat, z), sheet.apex_to_front - 1e-3 - z))
