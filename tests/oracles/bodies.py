"""What a gear's body features take out of it, worked out from the spec by the manual's rules.

The data sheet gives only sizes that the spec leaves out. A splined bore's outline is geargen's
own, since other tests hold that outline to its standard.
"""

from functools import cache, reduce
from operator import and_
from types import SimpleNamespace

import numpy as np
import shapely

from geargen.bodies.splines.designations import spline_bore
from tests.oracles.cutters import wrapped
from tests.oracles.regions import (
    Region,
    behind,
    circle,
    disc,
    left_of,
    off_segments,
    polygon,
    wedge,
)

TAP_DRILLS = {"M2": 1.6, "M2.5": 2.05, "M3": 2.5, "M4": 3.3, "M5": 4.2, "M6": 5, "M8": 6.8}
TAP_DRILLS |= {"M10": 8.5, "M12": 10.2, "#6-32": 0.1065 * 25.4, "#10-32": 0.159 * 25.4}
TAP_DRILLS |= {"1/4-20": 0.201 * 25.4}
_ABSENT = ("bore", "bore_clearance", "bore_angle", "bore_chamfer", "spline", "set_screw")
_ABSENT += ("counterbore_diameter", "counterbore_depth", "hub_length", "lower_hub_length")
_ABSENT += ("web_thickness", "spokes", "holes", "sector_teeth", "sector_shape", "groove")
_CHOSEN = ("hub_diameter", "rim_diameter", "spoke_width", "window_radius", "hole_diameter")
_CHOSEN += ("hole_circle", "first_hole", "hole_spacing", "hole_height")
_CHOSEN += ("keyway_width", "keyway_depth")


def read_features(spec, sheet):
    """The spec, with 0 for each feature that it lacks, and the sizes that the design chose."""
    chosen = {name: spec.get(name) or getattr(sheet, name, None) or 0 for name in _CHOSEN}
    if not (spec.get("bore") or spec.get("spline")):
        # In a pair, a detail that is given for both gears goes only to one with its feature.
        chosen |= {"bore_chamfer": 0, "set_screw": 0}
    if not spec.get("sector_teeth"):
        chosen["sector_shape"] = 0
    return SimpleNamespace(**dict.fromkeys(_ABSENT, 0) | spec | chosen, sheet=sheet)


class Body:
    """The features of a round gear whose flat faces are at z = `bottom` and z = `top`.

    `reach` is a radius that holds the whole gear, and `twist` gives the angle by which its teeth
    are turned at a height.
    """

    def __init__(self, g, bottom, top, reach, twist=np.zeros_like):
        self.g, self.bottom, self.top, self.reach, self.twist = g, bottom, top, reach, twist
        self.low, self.high = bottom - g.lower_hub_length, top + g.hub_length
        self.floor, self.hub = self.low + g.counterbore_depth, g.hub_diameter / 2
        self.half_sector = np.pi * (g.sector_teeth / g.teeth if g.sector_teeth else 1)
        self.is_fan = g.sector_shape == "fan"
        self.bore, self.mouth = _bore(g, self.high - self.floor)
        self.windows = _windows(g) if g.spokes else None
        self.holes = self._kept_holes()
        self.screw_level, self.drill = top + g.hub_length / 2, _drill(g.set_screw) / 2
        count = getattr(g, "set_screws", 1) if g.set_screw else 0
        self.screws = np.radians(g.bore_angle + 90 * np.arange(count))

    def genus(self, is_ring):
        is_open = not self.is_fan if is_ring else self.bore is not None
        return is_open + self.g.spokes + len(self.holes) + len(self.screws)

    def within_sector(self, p, z):
        """The angle by which a point is inside the nearer side of the sector."""
        return self.half_sector - np.abs(np.angle(p * np.exp(-1j * self.twist(z))))

    def with_hubs(self, solid, p, z, inset):
        """Adds the hubs to a depth. Each starts `inset` within the gear, so no seam is left."""
        around = self.hub - np.abs(p)
        if self.g.hub_length:
            solid = np.maximum(solid, _least(around, self.high - z, z - self.top + inset))
        if self.g.lower_hub_length:
            solid = np.maximum(solid, _least(around, z - self.low, self.bottom + inset - z))
        return solid

    def off_voids(self, p, z):
        """How far each point is outside everything that the features take away."""
        g, r, voids = self.g, np.abs(p), [np.full(len(p), -np.inf)]
        voids += [region.inside(p) for region in (self.bore, self.windows) if region]
        if len(self.holes):
            voids.append(g.hole_diameter / 2 - np.abs(p[:, None] - self.holes).min(axis=1))
        if g.counterbore_depth:
            voids.append(_least(g.counterbore_diameter / 2 - r, self.floor - z))
        if g.bore_chamfer:
            cones = (self.mouth - r - _least(z - self.floor, self.high - z)) / np.sqrt(2)
            voids.append(_least(cones, self.mouth - r))
        if g.web_thickness:
            beside = np.abs(z - self.top / 2) - g.web_thickness / 2
            voids.append(_least(r - self.hub, g.rim_diameter / 2 - r, beside))
        for bearing in self.screws:
            own = p * np.exp(-1j * bearing)
            in_hole = self.drill - np.hypot(own.imag, z - self.screw_level)
            # The hole goes through the hub, and not through a face gear's teeth beyond it.
            voids.append(_least(in_hole, own.real, self.hub + self.drill - own.real))
        if self.is_fan:
            rate = np.abs(self.twist(np.array(1e-6))) / 1e-6
            voids.append(
                _least(r - self.hub, -r * self.within_sector(p, z) / np.hypot(1, r * rate))
            )
        return -np.max(voids, axis=0)

    def hubs_volume(self):
        return np.pi * self.hub**2 * (self.g.hub_length + self.g.lower_hub_length)

    def voids_volume(self, core, steps=()):
        """Adds up slices. core(z) is the gear's section between its flats, without its teeth.

        `steps` has the z of any step in it, other than a groove's.
        """
        g, middle = self.g, (self.bottom + self.top) / 2
        levels = [self.low, self.bottom, self.floor, self.top, self.high, *steps]
        for side in (-1, 1):
            levels += [middle + side * size / 2 for size in (g.web_thickness, g.groove) if size]
            levels += [self.screw_level + side * self.drill] * bool(g.set_screw)
        if g.bore_chamfer:
            sunk = self.mouth - self.bore.polygon.boundary.distance(shapely.Point(0, 0))
            for depth in (g.bore_chamfer, sunk):
                levels += [self.floor + depth, self.high - depth]
        levels = np.unique(np.clip(levels, self.low, self.high))
        is_varied = g.set_screw or g.bore_chamfer or self.is_fan
        nodes, weights = np.polynomial.legendre.leggauss(10 if is_varied else 1)
        if is_varied:
            # These crowd at both ends, where a slice of a set screw widens as a square root.
            weights = weights * np.pi / 2 * np.cos(np.pi / 2 * nodes)
            nodes = np.sin(np.pi / 2 * nodes)
        fixed = [region.polygon for region in (self.bore, self.windows) if region]
        fixed = shapely.union_all(fixed + [circle(g.hole_diameter / 2, at) for at in self.holes])
        total = 0
        for centre, half in zip((levels[1:] + levels[:-1]) / 2, np.diff(levels) / 2, strict=True):
            for z, weight in zip(centre + half * nodes, half * weights, strict=True):
                stock = core(z) if self.bottom < z < self.top else circle(self.hub)
                total += weight * (stock & shapely.union_all([fixed, *self._voids_at(z)])).area
        return total

    def _voids_at(self, z):
        g, far = self.g, 2 * self.reach
        if z < self.floor:
            yield circle(g.counterbore_diameter / 2)
        elif g.bore_chamfer:
            yield circle(self.mouth - min(z - self.floor, self.high - z))
        if g.web_thickness and abs(z - self.top / 2) > g.web_thickness / 2:
            yield circle(g.rim_diameter / 2) - circle(self.hub)
        if abs(z - self.screw_level) < self.drill:
            half = np.sqrt(self.drill**2 - (z - self.screw_level) ** 2)
            slot = Region(None, shapely.box(0, -half, far, half))
            yield from (slot.turned(bearing).polygon for bearing in self.screws)
        if self.is_fan and self.half_sector < np.pi:
            start = self.twist(z) + self.half_sector
            yield wedge(start, start + 2 * (np.pi - self.half_sector), far) - circle(self.hub)

    def _kept_holes(self):
        """The centres of the holes. A fan keeps those that are in its hub or between its sides."""
        g, radius = self.g, self.g.hole_diameter / 2
        centres = g.hole_circle / 2 * np.exp(2j * np.pi * np.arange(g.holes) / max(g.holes, 1))
        if not (self.is_fan and g.holes) or g.hole_circle / 2 + radius < self.hub:
            return centres
        heights = np.linspace(self.bottom, self.top, 33)[:, None]
        room = self.within_sector(centres, heights).min(axis=0)
        return centres[room > np.arcsin(2 * radius / g.hole_circle)]


def _least(*distances):
    return reduce(np.minimum, distances)


def _drill(screw):
    return TAP_DRILLS[screw] if screw in TAP_DRILLS else float(screw)


def _bore(g, length):
    """The bore's section, and the radius of its chamfer's mouth."""
    if not (g.bore or g.spline):
        return None, 0
    play = g.bore_clearance / 2
    if g.spline:
        region, radius = _splined(_plain_spline(g.spline, length), play)
    else:
        region, radius = _shaped(g, play), g.bore / 2
    return region.turned(np.radians(g.bore_angle)), radius + play + g.bore_chamfer


def _shaped(g, play):
    radius, shape = g.bore / 2 + play, g.bore_shape
    reach = 4 * (radius + g.keyway_depth)

    def flats(distance, bearings):
        return reduce(and_, (behind(distance, degrees, reach) for degrees in bearings))

    if shape == "square":
        return flats(radius, range(0, 360, 90))
    if shape == "hex":
        return flats(radius, range(30, 360, 60))
    if shape == "rounded-hex":
        clip = {12.7: 13.75, 9.525: 10.25}.get(round(g.bore, 6), 1.08 * g.bore)
        return flats(radius, range(30, 360, 60)) & disc(clip / 2 + play)
    if shape == "d":
        return disc(radius) & flats(getattr(g, "bore_flat", 0.9 * g.bore) - g.bore / 2 + play, [0])
    if shape == "double-d":
        return disc(radius) & flats(getattr(g, "bore_flat", 0.8 * g.bore) / 2 + play, [0, 180])
    if shape == "keyway":
        walls = flats(g.keyway_width / 2 + play, [90, 270]) & flats(0, [180])
        return disc(radius) | walls & flats(radius + g.keyway_depth, [0])
    return disc(radius)


@cache
def _plain_spline(designation, length):
    """The outline of the bore, clockwise. ISO 4156's sizes depend on the length."""
    loop = spline_bore(designation, length).loop
    lobe = np.concatenate([curve(np.linspace(0, 1, 200, False)) for curve in loop.curves])
    return (
        polygon(np.outer(loop.step ** np.arange(loop.count), lobe).ravel())
        .simplify(2e-5)
        .normalize()
    )


def _splined(plain, play):
    """The bore's section, and the radius of its tips before any clearance."""
    ring = shapely.get_coordinates(plain) @ [1, 1j]
    # The chain is opened in the middle of its longest side, so that no corner is at an end.
    corners = np.roll(ring[1:], -np.abs(np.diff(ring)).argmax())
    middle, outermost = (corners[0] + corners[-1]) / 2, np.abs(ring).max() + 2 * play
    chain = np.array([middle, *corners, middle])

    def inside(p):
        found = outermost - np.abs(p)
        near = found > -1
        found[near] = play - left_of(chain, p[near])
        return found

    grown = plain.segmentize(play / 4).buffer(play, join_style="mitre") if play else plain
    return Region(inside, grown), np.abs(ring).min()


def _windows(g):
    """A window is all that a disc of its corners' radius can reach, between hub, rim and spokes."""
    corner, half = g.window_radius, np.pi / g.spokes
    has_step = g.web_thickness or g.hub_length or g.lower_hub_length
    # The disc's centre keeps within these two circles, and this far from a spoke's middle.
    inner = g.hub_diameter / 2 + g.m / 4 * bool(has_step) + corner
    outer = g.rim_diameter / 2 - g.m / 4 * bool(g.web_thickness) - corner
    side = g.spoke_width / 2 + corner
    first = max(inner, side / np.sin(half))
    start, end = (np.sqrt(max(r**2 - side**2, 0)) + 1j * side for r in (first, outer))

    def inside(p):
        r, bearing = np.abs(p), np.abs(wrapped(np.angle(p), 2 * half))
        p = r * np.exp(1j * bearing)
        away = [off_segments(p, start, end)[0]]
        for arc in (start, end):
            away.append(np.abs(p - abs(arc) * np.exp(1j * np.maximum(bearing, np.angle(arc)))))
        is_within = (r > first) & (r < outer) & (p.imag > side)
        return corner + np.where(is_within, 1, -1) * _least(*away)

    # The bars overlap at the axis, so that no sliver is left between two that are in line.
    bar = Region(None, shapely.box(-side / 1000, -side, 2 * outer, side))
    spokes = shapely.union_all([bar.turned(2 * half * k).polygon for k in range(g.spokes)])
    return Region(inside, (circle(outer) - circle(inner) - spokes).buffer(corner, 64))
