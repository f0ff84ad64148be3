"""How deep a point lies in the true gear: a turned blank, less everything the cutter sweeps.

It reads the spec. From the data sheet it takes only what the design was left to choose.
"""

from types import SimpleNamespace

import numpy as np
from scipy.optimize import brentq

from tests.oracles.cutters import inv, least_over_roll, pinion_distance, rack_distance

ISO_53 = {"A": (1.25, 0.38), "B": (1.25, 0.30), "C": (1.25, 0.25), "D": (1.40, 0.39)}


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    if design.spec.get("taper_angle"):
        return _tapered(design, points)
    return _depth(design, _read(design), points)


def _tapered(design, points):
    """Each point against the spur gear of its own section, then across the surface's slope."""
    g, step = _read(design), 1e-4
    z, middle, tip = points[:, 2], g.shift, g.tip
    depths = []
    for height in (z, z + step):
        growth = (np.clip(height, -1, g.width + 1) - g.width / 2) * np.tan(
            np.radians(g.taper_angle)
        )
        g.shift, g.tip = (middle + growth / g.m)[:, None], tip + growth
        depths.append(_depth(design, g, points))
    return depths[0] / np.hypot(1, (depths[1] - depths[0]) / step)


def _depth(design, g, points):
    p, z = points[:, 0] + 1j * points[:, 1], points[:, 2]
    folded = np.minimum(z, g.width - z) if g.herringbone else z
    to_ends = np.minimum(z, g.width - z)
    if design.kind == "rack":
        cut, to_tips, back = _rack(g, p, folded)
    else:
        cut = _ring(g, p, folded) if g.sense < 0 else _external(g, p, folded)
        to_tips = g.sense * (g.tip - np.abs(p))
        back = g.sheet.outer_diameter / 2 - np.abs(p) if g.sense < 0 else off_bore(g, p)
    chamfer = (to_tips + to_ends - g.chamfer) / np.sqrt(2) if g.chamfer else np.inf
    solid = np.minimum(np.minimum.reduce([cut, to_tips, to_ends]), chamfer)
    if g.groove:
        floor = g.sheet.groove_diameter / 2 - np.abs(p)
        solid = np.minimum(solid, np.maximum(floor, np.abs(z - g.width / 2) - g.groove / 2))
    if g.hub_length:
        # It reaches into the gear, but stops short of the groove.
        foot = (g.width + g.groove) / 2
        hub = np.minimum(g.hub_diameter / 2 - np.abs(p), g.width + g.hub_length - z)
        hub = np.minimum(hub, z - foot)
        solid = np.maximum(solid, hub)
    return np.minimum(solid, back)


def read_body(spec, sheet):
    absent = ("shift", "groove", "bore", "hub_length", "helix_angle", "cutter_teeth", "taper_angle")
    return SimpleNamespace(**{**dict.fromkeys(absent, 0), **spec}, sheet=sheet)


def _read(design):
    spec, g = design.spec, read_body(design.spec, design.dimensions)
    g.m = spec.get("module") or 25.4 / spec["diametral_pitch"]
    g.alpha = np.radians(g.pressure_angle)
    g.beta = np.radians(-abs(g.helix_angle) if spec.get("hand") == "left" else g.helix_angle)
    g.herringbone = design.kind == "herringbone" or spec.get("herringbone", False)
    g.sense = -1 if design.kind == "internal" else 1
    g.addendum = spec.get("addendum", 1)
    unset = spec.get("dedendum", g.addendum + 0.25), spec.get("root_radius", g.sheet.root_radius)
    g.dedendum, rounding = ISO_53.get(spec.get("profile"), unset)
    g.rounding = rounding * g.m
    g.r = g.m * g.teeth / np.cos(g.beta) / 2
    g.alpha_t = np.arctan(np.tan(g.alpha) / np.cos(g.beta))
    g.tip = getattr(g.sheet, "tip_diameter", 0) / 2
    g.cutter_shift = spec.get("cutter_shift", 0)
    g.cutter_addendum = spec.get("cutter_addendum", g.dedendum)
    return g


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
    cut = _to_hob(g, across - np.pi * g.m / 2, g.sheet.height - g.addendum * g.m - p.imag)
    back = np.minimum.reduce([p.imag, across, g.teeth * np.pi * g.m - across])
    return cut, g.sheet.height - p.imag, back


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
    return _normal_to_helicoid(g, lambda flat: pinion_distance(flat[:, None], **gap)[:, 0], p, z)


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
    r0, teeth = g.r * z0 / g.teeth, g.teeth + s * z0
    wanted = inv(g.alpha_t) + 2 * np.tan(g.alpha) * (g.shift + s * x0) / teeth
    working = np.vectorize(lambda v: brentq(lambda a: inv(a) - v, 1e-9, 1.57, xtol=1e-15))(wanted)
    centres = (g.r + s * r0) * np.cos(g.alpha_t) / np.cos(working)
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
        orbit = np.angle(p) + roll
        spin = orbit * (1 + s * g.teeth / z0) + (np.pi if s > 0 else 0)
        return pinion_distance((p - centres * np.exp(1j * orbit)) * np.exp(-1j * spin), **shaper)

    tip = np.reshape(g.tip, (-1, 1))
    crossing = np.min((centres**2 + tip**2 - shaper["tip"] ** 2) / (2 * centres * tip))
    return least_over_roll(distance, 1.05 * np.arccos(np.clip(crossing, -1, 1)), len(p), 600)


def off_bore(g, p):
    if not g.bore:
        return np.inf
    if g.bore_shape == "hex":
        flats = np.exp(1j * np.pi / 3 * (np.arange(6) + 0.5))
        return (p[:, None] / flats).real.max(axis=1) - g.bore / 2
    off = np.abs(p) - g.bore / 2
    if g.bore_shape == "d":
        return np.maximum(off, p.real - (g.sheet.bore_flat - g.bore / 2))
    if g.bore_shape == "keyway":
        floor, walls = p.real - g.bore / 2 - g.sheet.keyway_depth, g.sheet.keyway_width / 2
        return np.minimum(off, np.maximum.reduce([floor, np.abs(p.imag) - walls, -p.real]))
    return off
