"""How deep a point lies in a true spiral bevel gear, by rolling it on its crown gear.

Each gear has the crown gear's frame on its own side: X along the pitch line, and Z into the gear.
The data sheet gives what the spec leaves to the design: the root radius, the two seats and a
feature's size.
"""

from functools import lru_cache

import numpy as np

from tests.oracles.bodies import Body
from tests.oracles.conical import in_blank
from tests.oracles.envelopes import is_kept, least_to_cutter, read_gear
from tests.oracles.specs import index_in_pair


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    g = read(design)
    at = on_pitch_cone(g, points)
    tips = np.exp(1j * g.tip_angle)
    below_tips = -((at - g.mean - 1j * g.above) / tips).imag
    teeth = np.minimum(to_crown(g, points), below_tips)
    for end, outwards in ((g.radius, 1), (g.radius - g.width, -1)) if g.chamfer else ():
        corner = end + 1j * (g.above + (end - g.mean) * np.tan(g.tip_angle))
        on_tips, on_end = corner - outwards * g.chamfer * tips, corner - 1j * g.chamfer
        normal = 1j * outwards * (on_end - on_tips) / abs(on_end - on_tips)
        below_roots = -at.imag - _root_depth(g, at.real)
        teeth = np.minimum(teeth, np.maximum(((on_end - at) / normal).real, below_roots))
    return in_blank(g, points, teeth)


def figures(design):
    """What the data sheet should say, by its own names."""
    g = read(design)
    heel = g.above + g.width / 2 * np.tan(g.tip_angle), -_root_depth(g, g.radius)
    tip, root = (g.m * g.teeth + 2 * height * np.cos(g.cone) for height in heel)
    return {
        "tip_diameter": tip,
        "root_diameter": root,
        "cone_distance": g.radius,
        "face_angle": np.degrees(g.cone + g.tip_angle),
        "root_angle": np.degrees(g.cone - g.root_angle),
    }


def genus(design):
    return read(design).body.genus(is_ring=False)


def on_pitch_cone(g, points):
    """The real part runs along the pitch cone from the apex, and the other stands up from it."""
    return (points[:, 2] + 1j * np.hypot(points[:, 0], points[:, 1])) * np.exp(-1j * g.cone)


def to_crown(g, points):
    """The least distance to the crown gear's teeth."""
    sin, cos = np.sin(g.cone), np.cos(g.cone)

    def middle(size):
        """Half way between a tooth's flanks, which crowning can move off the nominal trace."""
        return sum(_crossing(g, centre, radius, size) for _, radius, centre in g.flanks) / 2

    def distance(r, z, bearing, turn):
        x = r * np.cos(bearing)
        flat, up = x * sin + z * cos + 1j * r * np.sin(bearing), z * sin - x * cos
        azimuth, size = np.angle(flat) - turn * sin, np.abs(flat)
        # The nearest tooth of the crown gear lies between this tooth of the gear and the next.
        tooth = np.floor((azimuth - middle(size)) / g.pitch)
        sides = []
        for flank, own in zip(g.flanks, (tooth, tooth + 1), strict=True):
            seen = size * np.exp(1j * (azimuth - own * g.pitch))
            sides.append(_to_side(g, flank, seen, up, is_kept(g, own)))
        return np.maximum(*sides)

    at, r = on_pitch_cone(g, points), np.hypot(points[:, 0], points[:, 1]).clip(1e-9)
    cut = at.imag + np.maximum(_root_depth(g, at.real), _root_depth(g, np.abs(at))) + g.m / 10
    is_on_face = np.abs(at.real - g.mean) < g.width / 2 + g.m / 10
    reach = 1.2 * np.arccos(np.clip(1 - cut / (r * max(cos, 1e-9)), -0.5, 1))
    return least_to_cutter(g, points, reach * is_on_face, distance)


def _crossing(g, centre, radius, size):
    """The crown gear's azimuth at which a face mill's arc crosses a circle."""
    cos = (size**2 + abs(centre) ** 2 - radius**2) / (2 * size * abs(centre))
    return np.angle(centre) - g.h * np.sign(radius) * np.arccos(np.clip(cos, -1, 1))


def _centre(g, radius):
    return g.mean - radius * np.sin(g.beta) + 1j * g.h * radius * np.cos(g.beta)


def _root_depth(g, size):
    return g.below + (size - g.mean) * np.tan(g.root_angle)


def _off_tips(g, flat, up):
    """The distance from the cone in which the crown gear's teeth end, and its gradient."""
    size, cos = np.abs(flat), np.cos(g.root_angle)
    return (up - _root_depth(g, size)) * cos, -np.sin(g.root_angle) * flat / size, cos


def _off_flank(g, flank, flat, up):
    """The distance from the face mill's cone into the gear's tooth, and its gradient."""
    sense, radius, centre = flank
    # This is how far the point is from the arc, in the pitch plane and into the gear's tooth.
    way = (flat - centre) / np.abs(flat - centre) * np.sign(radius)
    aside, level = sense * (np.abs(flat - centre) * np.sign(radius) - radius), up
    for _ in range(3 if g.bow else 1):
        edge = g.bow * level**2 - level * np.tan(g.alpha)
        slope = 2 * g.bow * level - np.tan(g.alpha)
        cos = 1 / np.sqrt(1 + slope**2)
        off = (aside - edge - slope * (up - level)) * cos
        level = up + off * slope * cos
    return off, sense * way * cos, -slope * cos


def _to_side(g, flank, flat, up, has_flank):
    """The distance to a flank and the tips, with a ball rolled along the edge between them."""
    planes = _off_flank(g, flank, flat, up), _off_tips(g, flat, up)
    found = np.where(has_flank, np.maximum(planes[0][0], planes[1][0]), planes[1][0])
    step, rise, at_edge = _from_edge(g, *planes)
    at_edge &= has_flank
    flat, up, step, rise = flat[at_edge], up[at_edge], step[at_edge], rise[at_edge]
    for _ in range(2):
        # Both surfaces are curved, so they are taken as planes afresh at the ball's centre.
        planes = _off_flank(g, flank, flat - step, up - rise), _off_tips(g, flat - step, up - rise)
        moved = [(off + (step * n.conj()).real + rise * z, n, z) for off, n, z in planes]
        step, rise, _ = _from_edge(g, *moved)
    found[at_edge] = np.hypot(np.abs(step), rise) - g.rounding
    return found


def _from_edge(g, first, second):
    """The way to a point from the nearest centre of a ball that is inside two planes."""
    (a, a_flat, a_up), (b, b_flat, b_up) = first, second
    a, b, cos = a + g.rounding, b + g.rounding, (a_flat * b_flat.conj()).real + a_up * b_up
    a, b = (a - b * cos) / (1 - cos**2), (b - a * cos) / (1 - cos**2)
    return a * a_flat + b * b_flat, a * a_up + b * b_up, (a > 0) & (b > 0)


@lru_cache(maxsize=8)
def read(design):
    g, index, teeth = read_gear(design), index_in_pair(design), np.array(design.spec["teeth"])
    spec, shafts = g.spec, np.radians(g.shaft_angle)
    cones = np.arctan2(np.sin(shafts), teeth[::-1] / teeth + np.cos(shafts))
    g.cone, g.beta, g.h = cones[index], np.radians(g.spiral_angle), g.h * (1 - 2 * index)
    g.radius, g.pitch = g.m * g.teeth / (2 * np.sin(g.cone)), 2 * np.pi * np.sin(g.cone) / g.teeth
    g.width = spec.get("width", min(0.3 * g.radius, 10 * g.m))
    g.mean = g.radius - g.width / 2
    g.cutter, normal = spec.get("cutter_radius", g.mean), g.m * np.cos(g.beta) * g.mean / g.radius
    above, below, angles = _heights(g, design.spec, cones, normal)
    g.above, g.below = above[index], below[index]
    g.root_angle, g.tip_angle, g.rounding = angles[index], angles[1 - index], g.root_radius * normal
    thicker = (above[0] - above[1]) * np.tan(g.alpha) + 2 * normal * g.thickness_shift
    thickness = np.pi * normal / 2 + thicker * (1 - 2 * index) - g.backlash / 2
    half = thickness / (2 * g.mean * np.cos(g.beta))
    lead = 0 if index else design.spec.get("lead_crowning", g.m / 150)
    profile = 0 if index else design.spec.get("profile_crowning", g.m / 400)
    g.bow, g.flanks = profile / (normal**2 * np.cos(g.alpha)), []
    for side in (1, -1):
        crowned = 8 * side * g.h * lead * np.cos(g.beta) ** 2 / (g.width**2 * np.cos(g.alpha))
        radius = 1 / (1 / g.cutter - crowned)
        g.flanks.append((side * g.h, radius, _centre(g, radius) * np.exp(1j * side * half)))
    g.body = Body(g, g.sheet.apex_to_front, g.sheet.apex_to_seat, 2 * g.radius)
    return g


def _heights(g, spec, cones, normal):
    """For both gears, the addendum and the dedendum at mid-face, and the dedendum angle."""
    if g.system == "gleason":
        virtual = np.array(spec["teeth"]) / np.cos(cones)
        depth, share = (2, (0.54, 0.46)) if g.beta == 0 else (1.7, (0.46, 0.39))
        short = share[0] + share[1] * virtual.min() / virtual.max()
        above = g.m * np.where(virtual == virtual.max(), short, depth - short)
        slopes = ((depth + 0.188) * g.m - above) / g.radius
        # Another taper keeps the heights that the standard one has at mid-face.
        above, below = above - g.width / 2 * slopes[::-1], g.mean * slopes
    else:
        shifts = np.array(spec.get("shift", (0, 0)))
        above, below = normal * (g.addendum + shifts), normal * (g.dedendum - shifts)
    duplex = np.pi / 2 * g.m * (1 - g.mean * np.sin(g.beta) / g.cutter)
    duplex /= g.radius * np.tan(g.alpha) * np.cos(g.beta)
    angles = {
        "standard": np.arctan(below / g.mean),
        "uniform": np.zeros(2),
        "duplex": duplex * above[::-1] / above.sum(),
    }[g.taper]
    return above, below, angles
