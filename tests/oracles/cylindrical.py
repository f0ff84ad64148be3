"""How deep a point lies in the true gear: a turned blank, less everything the cutter sweeps.

Every diameter, height and volume is worked out from the spec, by the manual's rules. From the data
sheet it takes only a root radius or a feature's size that the spec leaves out, and the form circle
below which a modification fades out.
"""

from functools import cache, partial

import numpy as np
from scipy.optimize import brentq

from tests.oracles import modifications as mods
from tests.oracles.bodies import Body, read_features
from tests.oracles.cutters import inv, least_over_roll, pinion_distance, rack_distance, wrapped
from tests.oracles.quadrature import height_rule, side_of_tooth
from tests.oracles.regions import circle, left_of
from tests.oracles.specs import in_normal_system, module_of

ISO_53 = {"A": (1.25, 0.38), "B": (1.25, 0.30), "C": (1.25, 0.25), "D": (1.40, 0.39)}


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    if design.spec.get("taper_angle"):
        return _tapered(design, points)
    return _depth(design, _read(design), points)


def figures(design):
    """What the data sheet should say, by its own names."""
    g = _read(design)
    if design.kind == "rack":
        return {"height": g.tip, "tooth_depth": g.tip - g.root}
    found = {"tip_diameter": 2 * g.tip, "root_diameter": 2 * g.root}
    return found | ({"outer_diameter": 2 * g.rim} if g.sense < 0 else {})


def tip_radius(design, addendum):
    """The radius that the gear's tips would have with another addendum."""
    g = _read(design)
    g.addendum = addendum * module_of(design.spec) / g.m
    return _tip(g)


def genus(design):
    g = _read(design)
    return g.holes if design.kind == "rack" else _body(design).genus(is_ring=g.sense < 0)


def volume(design):
    """In mm³. A twist turns each section and leaves its area alone, so only a taper needs many."""
    g = _read(design)
    nodes, weights = np.polynomial.legendre.leggauss(4 if g.taper_angle else 1)
    sections = (_read(design, node * g.width / 2) for node in nodes)
    whole = weights @ [_prism_volume(section) for section in sections] / 2
    whole -= _edge_chamfers_volume(g) if g.edge_chamfer else 0
    if design.kind == "rack":
        return whole - g.holes * np.pi * g.hole_diameter**2 / 4 * g.width

    def core(z):
        root = _read(design, z - g.width / 2).root if g.taper_angle else g.root
        if g.sense < 0:
            return circle(g.rim) - circle(root)
        return circle(g.groove_floor if abs(z - g.width / 2) < g.groove / 2 else root)

    body = _body(design)
    return whole + body.hubs_volume() - body.voids_volume(core)


def _prism_volume(g):
    """Of a gear that has this section all across its face, less its tip chamfers and its groove."""
    heights, weights = height_rule(g.root, g.tip, 96)
    if mods.is_modified(g) and not g.is_rack:
        # A modification has a kink at the form circle.
        form = g.sheet.root_form_diameter / 2
        rules = height_rule(np.array([g.root, form]), np.array([form, g.tip]), 64)
        heights, weights = (own.ravel() for own in rules)
    halves = _half_widths(g, heights)
    if g.is_rack:
        core = g.root * g.pitch * g.teeth * g.width
    else:
        area = np.pi * g.root**2 if g.sense > 0 else np.pi * (g.rim**2 - g.root**2)
        core = area * g.width - np.pi * (g.root**2 - g.groove_floor**2) * g.groove
    lengths = g.width - g.groove - 2 * np.maximum(g.chamfer - np.abs(g.tip - heights), 0)
    # A rack's last tooth may be cut short, and then has one flank, or both, or neither.
    whole, part = divmod(g.teeth, 1)
    flanks = np.add(*(1.0 * ((part - 0.5) * g.pitch > way * halves) for way in (-1, 1))) * g.is_rack
    eased = ((g.sector_teeth or whole) + flanks / 2) * mods.losses(g, heights)
    return core + weights @ (_widths_of_all_teeth(g, heights, halves) * lengths - eased)


def _half_widths(g, heights, within=1e-6):
    """Half of a tooth's width at each height: an angle, or on a rack a length."""

    def across(half, height):
        p = _on_tooth(g, half, height)
        if g.is_rack:
            return _rack(g, p + g.pitch / 2, 0)[0]
        if g.sense < 0:
            return _ring(g, p * np.exp(0.5j * g.pitch), 0 * height)
        return _external(g, p, 0 * height)

    return side_of_tooth(across, 0, g.pitch / 2, heights, within=within)


def _on_tooth(g, half, height):
    """A point beside the middle of a tooth that stands on +X, or on a rack at x = 0."""
    return half + 1j * height if g.is_rack else height * np.exp(1j * half)


def _widths_of_all_teeth(g, heights, halves):
    if not g.is_rack:
        return (g.sector_teeth or g.teeth) * 2 * heights * halves
    # The last tooth may be cut short.
    whole, part = divmod(g.teeth, 1)
    return whole * 2 * halves + np.clip((part - 0.5) * g.pitch + halves, 0, 2 * halves)


def _flank_heights(g):
    """The heights at which a flank is sampled, from its root to its tip."""
    heights = g.root + (g.tip - g.root) * np.linspace(0.004, 1, 500) ** 2
    # An undercut has a corner at the form circle, and so has a relief. A chord would cut them off.
    corners = [mods.form_height(g), *mods.relief_ends(g)]
    # A mitre follows the chords beside its corner, so those are short enough to be tangents.
    corners = np.add.outer(corners, 1e-4 * g.m * np.array([-1, 0, 1])).ravel()
    inside = [own for own in corners if (heights[0] - own) * (heights[-1] - own) < 0]
    if mods.is_modified(g) and abs(corners[1] - g.root) > 1e-3 * g.m:
        # A modification that fades out in a short fillet bends it sharply, most of all at its top.
        shares = np.sin(np.linspace(0.02, np.pi / 2, 200, endpoint=False)) ** 2
        inside += list(g.root + (corners[1] - g.root) * shares)
    heights = np.sort([*heights, *inside])
    # Two that differ only by rounding would give a chord with no direction.
    return heights[np.append(np.diff(heights) > 1e-7 * g.m, True)][:: g.sense]


def _half_tooth(g):
    """Half widths and heights, from the middle of a gap to the middle of a tooth's tip."""
    heights = _flank_heights(g)
    halves = _half_widths(g, heights, within=1e-10)
    # A sharp root's corner is where the flank, carried on, meets the land.
    foot = halves[0] + (halves[1] - halves[0]) * (g.root - heights[0]) / (heights[1] - heights[0])
    # A helix lengthens the lands' arcs and few teeth bend them, and their chords must stay close.
    count = round(max(40, 0 if g.is_rack else 350 / np.sqrt(g.teeth)) / np.cos(g.beta))
    # With no fillet, a modification moves the land too, which must still reach the gap's middle.
    start = g.pitch / 2
    if mods.is_modified(g):
        start += mods.inward_move(g, g.root, 0) + abs(mods.lean(g, g.root, 0))
    land = np.linspace(start, foot, count if foot < start * (1 - 1e-6) else 1)
    crest = np.linspace(halves[-1], -halves[-1], count if halves[-1] > 1e-6 * g.pitch else 0)[1:]
    levels = [np.full(len(land), g.root), heights, np.full(len(crest), g.tip)]
    return np.concatenate([land, halves, crest]), np.concatenate(levels)


def _within_outline(g, half, height, z, side=0):
    """How far a point is inside the outline at z. `side` is 1 or -1, or 0 for their mean."""
    halves, heights = g.half_tooth()
    if mods.is_modified(g):
        z, side = (np.reshape(own, (-1, 1)) for own in (z, side))
        halves = halves - mods.inward_move(g, heights, z) + side * mods.lean(g, heights, z)
    fillet = g.rounding if g.is_rack else abs(g.sheet.root_form_diameter / 2 - g.root)
    # A sharp root is a corner that opens up, and so is the foot of a relieved flank.
    is_mitred = fillet < 1e-6 * g.m or mods.is_modified(g)
    left = left_of(_on_tooth(g, halves, heights), _on_tooth(g, half, height), is_mitred)
    return left if g.is_rack or g.sense < 0 else -left


def _off_edge_chamfer(g, p, z):
    """The distance in the section, corrected for the chamfer's slope."""
    to_face = np.minimum(z, g.width - z)
    start, inwards = (to_face, 1) if g.herringbone else (z, np.sign(g.width / 2 - z))

    def inside(step):
        level = start + step * inwards
        if g.is_rack:
            along, height = p.real + level * np.tan(g.beta) - g.pitch / 2, p.imag
        else:
            along, height = np.angle(p) - _twist(g, level) - g.pitch / 2 * (g.sense < 0), np.abs(p)
        along = wrapped(along, g.pitch)
        side = np.sign(along - mods.lean(g, height, level))
        return _within_outline(g, side * along, height, level, side)

    here, step = inside(0), 1e-5 * g.m
    return (here + to_face - g.edge_chamfer) / np.hypot(1, 1 + (inside(step) - here) / step)


def _edge_chamfers_volume(g):
    """What both chamfers take from the teeth, and from the core's side."""

    def area(inset, z):
        """Of the teeth's section and the core's, counted from the root circle."""
        root = g.root - g.sense * inset
        heights, weights = height_rule(root, g.tip - g.sense * max(inset, g.chamfer - z), 64)
        halves = side_of_tooth(
            lambda half, height: _within_outline(g, half, height, z) - inset,
            0,
            g.pitch / 2,
            heights,
        )
        if g.is_rack:
            band = inset * g.pitch * g.teeth
        else:
            band = np.pi * abs(g.root**2 - root**2)
            band *= g.sector_teeth / g.teeth if g.sector_shape == "fan" else 1
        return weights @ _widths_of_all_teeth(g, heights, halves) - band

    nodes, weights = np.polynomial.legendre.leggauss(3)
    depths = g.edge_chamfer * (nodes + 1) / 2
    return g.edge_chamfer * weights @ [area(0, z) - area(g.edge_chamfer - z, z) for z in depths]


def _modified(g, p, z):
    """Moves each point back to where it was before, and corrects for the slope."""
    step, y = 1e-4 * g.m, np.clip(z / g.face, -0.1, 1.1) * g.face
    if g.is_rack:
        along = p.real + z * np.tan(g.beta) - g.pitch / 2
    else:
        along = np.angle(p) - np.tan(g.beta) / g.r * z - g.pitch / 2 * (g.sense < 0)
    along = wrapped(along - mods.lean(g, p.imag if g.is_rack else np.abs(p), y), g.pitch)

    def plain(p, dz):
        height = p.imag if g.is_rack else np.abs(p)
        # A land stretches, so its points go no further back than the middle of the gap.
        back = np.minimum(mods.inward_move(g, height, y + dz), g.pitch / 2 - np.abs(along))
        move = np.sign(along) * back - mods.lean(g, height, y + dz)
        return _unmodified(g, p + move if g.is_rack else p * np.exp(1j * move), z + dz)

    here = plain(p, 0)
    slopes = [(plain(p + a, b) - here) / step for a, b in ((step, 0), (1j * step, 0), (0, step))]
    return here / np.maximum(np.linalg.norm(slopes, axis=0), 1)


def _unmodified(g, p, z):
    return _rack(g, p, z)[0] if g.is_rack else (_ring if g.sense < 0 else _external)(g, p, z)


def _tapered(design, points):
    """Measures each point in the spur gear of its own section, and corrects for the slope."""
    g, step = _read(design), 1e-4
    z, middle, tip = points[:, 2], g.shift, g.tip
    depths = []
    for height in (z, z + step):
        growth = (np.clip(height, -1, g.width + 1) - g.width / 2) * np.tan(
            np.radians(g.taper_angle)
        )
        g.shift, g.tip = (middle + growth / g.m)[:, None], tip + growth
        g.root = _root(g, g.shift[:, 0]) if g.sector_teeth else g.root
        depths.append(_depth(design, g, points))
    return depths[0] / np.hypot(1, (depths[1] - depths[0]) / step)


def _depth(design, g, points):
    p, z = points[:, 0] + 1j * points[:, 1], points[:, 2]
    if g.is_rack:
        centres = g.first_hole + g.hole_spacing * np.arange(g.holes) + 1j * g.hole_height
        off_holes = np.abs(p[:, None] - centres).min(axis=1, initial=np.inf) - g.hole_diameter / 2
        return np.minimum(_in_teeth(g, p, z), off_holes)
    body, r = _body(design), np.abs(p)
    # A whole gear has a tooth on +X, and a whole ring a gap.
    is_turned = g.sector_teeth and g.sector_teeth % 2 == (g.sense < 0)
    solid = _in_teeth(g, p * np.exp(0.5j * g.pitch * is_turned), z)
    if g.sector_teeth:
        to_side, to_ends = g.sense * (g.root - r), np.minimum(z, g.width - z)
        chamfer = (to_side + to_ends - g.edge_chamfer) / np.sqrt(2) if g.edge_chamfer else to_side
        bare = np.minimum.reduce([to_side, to_ends, chamfer])
        solid = np.where(body.within_sector(p, z) < 0, bare, solid)
    if g.groove:
        beside = np.abs(z - g.width / 2) - g.groove / 2
        solid = np.minimum(solid, np.maximum(g.groove_floor - r, beside))
    if g.sense < 0:
        solid = np.minimum(solid, g.rim - r)
    # A hub extends into the gear, but stops short of the groove.
    solid = body.with_hubs(solid, p, z, (g.width - g.groove) / 2)
    return np.minimum(solid, body.off_voids(p, z))


def _in_teeth(g, p, z):
    """The depth in a gear that has all its teeth and their chamfers, and no other feature."""
    to_ends = np.minimum(z, g.width - z)
    folded = to_ends if g.herringbone else z
    cut = (_modified if mods.is_modified(g) else _unmodified)(g, p, folded)
    if g.is_rack:
        _, to_tips, back = _rack(g, p, folded)
    else:
        to_tips, back = g.sense * (g.tip - np.abs(p)), to_ends
    solid = np.minimum.reduce([cut, to_tips, to_ends, back])
    if g.chamfer:
        solid = np.minimum(solid, (to_tips + to_ends - g.chamfer) / np.sqrt(2))
    if g.edge_chamfer:
        near = to_ends < g.edge_chamfer
        solid[near] = np.minimum(solid[near], _off_edge_chamfer(g, p[near], z[near]))
    return solid


def _twist(g, z):
    return np.tan(g.beta) / g.r * (np.minimum(z, g.width - z) if g.herringbone else z)


def _body(design):
    g = _read(design)
    if g.sense > 0 and design.spec.get("rim_thickness"):
        g.rim_diameter = 2 * (g.narrowest_root - g.rim_thickness)
    return Body(g, 0, g.width, 2 * max(g.tip, g.rim), partial(_twist, g))


def read_body(spec, sheet):
    absent = ("shift", "helix_angle", "cutter_teeth", "taper_angle", "chamfer", *mods.AMOUNTS)
    absent += ("tip_relief_length", "root_relief_length", "end_relief_length")
    absent += ("active_depth", "relief_shape")
    return read_features(dict.fromkeys((*absent, "edge_chamfer"), 0) | spec, sheet)


def _read(design, off_middle=0):
    """The gear's section at this many mm above the middle of its face."""
    spec = in_normal_system(design.spec)
    g = read_body(spec, design.dimensions)
    g.m = module_of(spec)
    g.alpha = np.radians(g.pressure_angle)
    g.beta = np.radians(-abs(g.helix_angle) if spec.get("hand") == "left" else g.helix_angle)
    g.herringbone = design.kind == "herringbone" or spec.get("herringbone", False)
    g.face = (g.width - g.groove) / (1 + g.herringbone)
    g.sense = -1 if design.kind == "internal" else 1
    g.addendum = spec.get("addendum", 1)
    unset = spec.get("dedendum", g.addendum + 0.25), spec.get("root_radius", g.sheet.root_radius)
    g.dedendum, rounding = ISO_53.get(spec.get("profile"), unset)
    g.rounding = rounding * g.m
    if "tooth_thickness" in spec:
        g.backlash = g.m * (np.pi / 2 + 2 * g.sense * g.shift * np.tan(g.alpha)) - g.tooth_thickness
    if "thickness_tolerance" in spec:
        middle = (g.sheet.tooth_thickness_min + g.sheet.tooth_thickness_max) / 2
        g.backlash = g.m * (np.pi / 2 + 2 * g.sense * g.shift * np.tan(g.alpha)) - middle
    if "length" in spec:
        g.teeth = g.length * np.cos(g.beta) / (np.pi * g.m)
    g.r = g.m * g.teeth / np.cos(g.beta) / 2
    g.alpha_t = np.arctan(np.tan(g.alpha) / np.cos(g.beta))
    g.cutter_shift = spec.get("cutter_shift", 0)
    g.cutter_addendum = spec.get("cutter_addendum", g.dedendum)
    g.half_tooth = cache(partial(_half_tooth, g))
    g.is_rack = design.kind == "rack"
    g.pitch = np.pi * g.m / np.cos(g.beta) if g.is_rack else 2 * np.pi / g.teeth
    if g.is_rack:
        whole_depth = (g.addendum + g.dedendum) * g.m
        g.tip = spec.get("height", whole_depth + 2.75 * g.m)
        g.root = g.tip - whole_depth
        return g
    growth = np.tan(np.radians(g.taper_angle)) / g.m
    widest_root = _root(g, g.shift + abs(growth) * g.width / 2)
    g.narrowest_root = _root(g, g.shift - abs(growth) * g.width / 2)
    rim = widest_root + (spec.get("rim_thickness") or 3.5 * g.m)
    g.rim = spec.get("outer_diameter", 2 * rim) / 2
    g.shift += growth * off_middle
    g.root, g.tip = _root(g, g.shift), _tip(g)
    g.groove_floor = g.root - g.m / 4
    return g


def _root(g, shift):
    if not g.cutter_teeth:
        return g.r + (shift - g.sense * g.dedendum) * g.m
    cutter_tip = g.r * g.cutter_teeth / g.teeth + (g.cutter_addendum + g.cutter_shift) * g.m
    return _shaper_setting(g, shift)[1] - g.sense * cutter_tip


def _tip(g):
    """The addendum beyond the shifted pitch circle, unless the involute ends before that."""
    nominal, base = g.r + (g.shift + g.sense * g.addendum) * g.m, g.r * np.cos(g.alpha_t)
    if g.cutter_teeth:
        # The line of action ends where it touches the shaper's base circle.
        working, centres = _shaper_setting(g, g.shift)
        last = float(np.hypot(base, centres * np.sin(working)))
    else:
        last = np.inf if g.sense > 0 else base
    return min(nominal, last) if g.sense > 0 else max(nominal, last)


def _shaper_setting(g, shift):
    """The working pressure angle and the centre distance at which the shaper has no play."""
    s, teeth = g.sense, g.teeth + g.sense * g.cutter_teeth
    wanted = inv(g.alpha_t) + 2 * np.tan(g.alpha) * (shift + s * g.cutter_shift) / teeth
    working = np.vectorize(lambda v: brentq(lambda a: inv(a) - v, 1e-9, 1.57, xtol=1e-15))(wanted)
    return working, g.r * teeth / g.teeth * np.cos(g.alpha_t) / np.cos(working)


def _to_hob(g, along, below):
    half = np.pi * g.m / 4 + g.backlash / 2
    return rack_distance(
        along + np.pi * g.m / 2,
        below,
        module=g.m,
        alpha=g.alpha,
        half_width=half,
        tip=g.dedendum * g.m,
        rounding=g.rounding,
    )


def _rack(g, p, z):
    across = p.real * np.cos(g.beta) + z * np.sin(g.beta)
    cut = _to_hob(g, across - np.pi * g.m / 2, g.tip - g.addendum * g.m - p.imag)
    back = np.minimum.reduce([p.imag, across, g.teeth * np.pi * g.m - across])
    return cut, g.tip - p.imag, back


def _external(g, p, z):
    if g.cutter_teeth:
        return _normal_to_helicoid(g, lambda flat: _shaped(g, flat), p, z)
    p, z = p[:, None], z[:, None]
    # Rolls are counted from where the point faces the hob.
    start, radius = np.angle(p), np.abs(p)

    def distance(roll):
        along = g.r * (start + roll) - radius * np.sin(roll)
        across = along * np.cos(g.beta) - z * np.sin(g.beta)
        return _to_hob(g, across, g.r + g.shift * g.m - radius * np.cos(roll))

    root = g.r + (g.shift - g.dedendum) * g.m
    return least_over_roll(distance, 1.1 * np.arccos(np.min(root) / np.max(g.tip)), len(p))


def _ring(g, p, z):
    if g.cutter_teeth:
        return _normal_to_helicoid(g, lambda flat: _shaped(g, flat), p, z)
    width = np.pi / 2 + 2 * g.shift * np.tan(g.alpha) + g.backlash / g.m
    gap = {
        "teeth": g.teeth,
        "base": g.r * np.cos(g.alpha_t),
        "half_angle": width / g.teeth + inv(g.alpha_t),
        "tip": g.r + (g.shift + g.dedendum) * g.m,
        "rounding": g.rounding,
    }

    def to_gap(flat):
        """On a tapered ring, the gap's sizes have a row for each point."""
        return pinion_distance(np.abs(flat)[:, None], np.angle(flat)[:, None], **gap)[:, 0]

    return _normal_to_helicoid(g, to_gap, p, z)


def _normal_to_helicoid(g, transverse, p, z):
    """A distance in the transverse section, as a distance in space."""
    rate, turn = np.tan(g.beta) / g.r, 1e-6
    flat = p * np.exp(-1j * rate * z)
    distance = transverse(flat)
    if not rate:
        return distance
    return distance / np.hypot(1, rate * (transverse(flat * np.exp(1j * turn)) - distance) / turn)


def _shaped(g, p):
    """The shaper is fed to full depth; backlash is cut by turning it both ways."""
    s, z0, x0 = g.sense, g.cutter_teeth, g.cutter_shift
    r0, (_, centres) = g.r * z0 / g.teeth, _shaper_setting(g, g.shift)
    shaper = {
        "teeth": z0,
        "base": r0 * np.cos(g.alpha_t),
        "half_angle": (np.pi / 2 + 2 * x0 * np.tan(g.alpha) + g.backlash / g.m) / z0
        + inv(g.alpha_t),
        "tip": r0 + (g.cutter_addendum + x0) * g.m,
        "rounding": g.rounding,
    }
    first_gap = np.pi / g.teeth if s > 0 else 0
    p = p[:, None] * np.exp(-1j * first_gap)

    def distance(roll):
        # The point is seen from the shaper's centre, with x along the line of centres.
        x, y = np.abs(p) * np.cos(roll) - centres, -np.abs(p) * np.sin(roll)
        spin = (np.angle(p) + roll) * s * g.teeth / z0 + (np.pi if s > 0 else 0)
        return pinion_distance(np.sqrt(x**2 + y**2), np.arctan2(y, x) - spin, **shaper)

    tip = np.reshape(g.tip, (-1, 1))
    crossing = np.min((centres**2 + tip**2 - shaper["tip"] ** 2) / (2 * centres * tip))
    return least_over_roll(distance, 1.05 * np.arccos(np.clip(crossing, -1, 1)), len(p), 600)
