"""What flank modifications take off a cylindrical gear or a rack, from the manual's formulas.

`g` is a gear as cylindrical.py reads it. A height is a radius, or y on a rack. A move is an angle,
or a length on a rack.
"""

import numpy as np

AMOUNTS = (
    *("tip_relief", "root_relief", "profile_crowning"),
    *("lead_crowning", "end_relief", "helix_slope"),
)


def is_modified(g):
    return any(getattr(g, name) for name in AMOUNTS)


def inward_move(g, heights, y):
    """How far both sides of a tooth are moved in, at y from the outer end of the face."""
    return (_profile(g, heights) + _lead(g, y)) * _move_per_mm(g, heights)


def lean(g, heights, y):
    """How far the whole tooth is moved anticlockwise, or on a rack towards +X."""
    return (-1 if g.is_rack else 1) * g.helix_slope * (y / g.face - 0.5) * _move_per_mm(g, heights)


def losses(g, heights):
    """The mm² that they take from a tooth, on the cylinder or the plane of each height."""
    if not is_modified(g):
        return 0
    cut = np.maximum(g.chamfer - np.abs(g.tip - heights), 0)
    shares = (np.arange(400)[:, None] + 0.5) / 400
    length = g.face - cut * (1 if g.herringbone else 2)
    moves = inward_move(g, heights, cut + shares * length).mean(axis=0)
    return 2 * (1 + g.herringbone) * length * moves * (1 if g.is_rack else heights)


def form_height(g):
    if g.is_rack:
        return g.root + g.rounding * (1 - np.sin(g.alpha))
    return g.sheet.root_form_diameter / 2


def _roll(g, heights):
    if g.is_rack:
        return heights / np.sin(g.alpha_t)
    return np.sqrt(np.maximum(heights**2 - (g.r * np.cos(g.alpha_t)) ** 2, 0))


def relief_ends(g):
    """The heights at which the tip relief and the root relief run out, and the profile ends."""
    if not (g.tip_relief or g.root_relief or g.profile_crowning):
        return []
    whole = _active_roll(g)
    usual = min(g.m / 2, whole)
    from_tip = [g.tip_relief_length or usual, whole - (g.root_relief_length or usual)]
    from_tip = np.array(from_tip + [whole] * bool(g.active_depth))
    rolls = _roll(g, g.tip) - g.sense * from_tip
    return rolls * np.sin(g.alpha_t) if g.is_rack else np.hypot(rolls, g.r * np.cos(g.alpha_t))


def _active_roll(g):
    start = g.tip - g.sense * g.active_depth if g.active_depth else form_height(g)
    return abs(_roll(g, g.tip) - _roll(g, start))


def _profile(g, heights):
    whole = _active_roll(g)
    from_tip = np.minimum(g.sense * (_roll(g, g.tip) - _roll(g, heights)), whole)
    power, usual = 2 if g.relief_shape == "parabolic" else 1, min(g.m / 2, whole)
    tip = np.maximum(1 - from_tip / (g.tip_relief_length or usual), 0) ** power
    root = np.maximum(1 - (whole - from_tip) / (g.root_relief_length or usual), 0) ** power
    bow = (2 * from_tip / whole - 1) ** 2
    return g.tip_relief * tip + g.root_relief * root + g.profile_crowning * bow


def _lead(g, y):
    from_end = np.minimum(y, g.face - y)
    end = np.maximum(1 - from_end / (g.end_relief_length or g.face / 10), 0)
    return g.lead_crowning * (2 * y / g.face - 1) ** 2 + g.end_relief * end


def _move_per_mm(g, heights):
    """An amount fades out down the fillet, along a cubic that is level at both ends."""
    fillet = form_height(g) - g.root
    rise = np.clip((heights - g.root) / fillet, 0, 1) if abs(fillet) > 5e-4 * min(g.m, 1) else 1
    return rise**2 * (3 - 2 * rise) / (np.cos(g.alpha_t) * (1 if g.is_rack else g.r))
