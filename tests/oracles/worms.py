"""How deep a point lies in a true worm, or in the wheel that its hob leaves.

A ZN thread is found by carrying points through the lathe tool, and a ZK thread by carrying them
through the disc. The data sheet gives only a root radius or a feature's size that the spec leaves
to the design.
"""

from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, newton

from tests.oracles.bodies import Body
from tests.oracles.cutters import inv, least_over_roll, wrapped
from tests.oracles.envelopes import is_kept, least_to_cutter, read_gear


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    g, flat, z = read(design), points[:, 0] + 1j * points[:, 1], points[:, 2]
    r, within = np.abs(flat), np.minimum(z, g.body.top - z)
    if design.kind == "worm":
        corner, above_root = g.r1 + g.addendum * g.m, r - g.gap.tip
        across = z - g.h * g.thread.p * np.angle(flat) + g.thread.pitch / 2
        teeth = np.minimum(g.gap.distance(r, across), corner - r)
    else:
        corner, above_root = g.corner, g.hob.tip - np.hypot(g.hob_distance - r, z - g.width / 2)
        throat = np.hypot(g.a - r, z - g.width / 2) - g.tube
        teeth = np.minimum.reduce([to_hob(g, points), throat, g.outer - r])
    if g.chamfer:
        foot, top = corner - g.chamfer, corner + 1j * g.chamfer
        if design.kind != "worm" and corner < g.outer:
            # The throat runs right to the face, and the chamfer takes its size along that.
            angle = np.arcsin(g.width / 2 / g.tube) - g.chamfer / g.tube
            top = g.a + 0.5j * g.width - g.tube * np.exp(1j * angle)
        to_chamfer = ((r + 1j * within - foot) / (top - foot)).imag * abs(top - foot)
        teeth = np.minimum(teeth, np.maximum(to_chamfer, -above_root))
    solid = g.body.with_hubs(np.minimum(teeth, within), flat, z, g.body.top / 2)
    return np.minimum(solid, g.body.off_voids(flat, z))


def figures(design):
    """What the data sheet should say, by its own names."""
    g = read(design)
    if design.kind == "worm":
        tip, root = g.r1 + g.addendum * g.m, g.gap.tip
        found = {"tip_diameter": 2 * tip, "root_diameter": 2 * root, "length": g.body.top}
        return found | {"lead": 2 * np.pi * g.thread.p, "lead_angle": np.degrees(g.thread.gamma)}
    found = {"throat_diameter": 2 * min(g.a - g.tube, g.outer), "outer_diameter": 2 * g.corner}
    return found | {"root_diameter": 2 * (g.hob_distance - g.hob.tip), "width": g.width}


def genus(design):
    return read(design).body.genus(is_ring=False)


def to_hob(g, points):
    """The least distance to the hob, which lies along Z with the wheel's centre on +X."""
    thread, sin, cos = g.hob.thread, np.sin(g.hob_angle), np.cos(g.hob_angle)

    def distance(r, z, bearing, turn):
        side, up = -r * np.sin(bearing), z - g.width / 2
        x, y, along = g.hob_distance - r * np.cos(bearing), side * cos + up * sin, up * cos
        along = along - side * sin
        # This is measured from the middle of the gap that holds the wheel's tooth 0.
        across = along - g.h * thread.p * (np.arctan2(y, x) + turn * g.teeth / g.starts)
        radius, tooth = np.hypot(x, y), g.h * np.rint(across / thread.pitch)
        to_thread = g.hob.distance(radius, across + thread.pitch / 2)
        return np.where(is_kept(g, tooth), to_thread, radius - g.hob.tip)

    r = np.hypot(points[:, 0], points[:, 1]).clip(1e-9)
    reach = np.arccos(np.clip((g.hob_distance - g.hob.tip - g.m / 10) / r, -1, 1))
    return least_to_cutter(g, points, reach, distance)


class Thread:
    """The flanks of a worm, as half of the thread's axial thickness at each radius."""

    def __init__(self, g, radius, normal_thickness):
        self.radius, self.alpha = radius, g.alpha
        self.gamma = np.arcsin(g.normal_module * g.starts / (2 * radius))
        self.p, self.pitch = (
            radius * np.tan(self.gamma),
            np.pi * g.normal_module / np.cos(self.gamma),
        )
        half, spread = normal_thickness / (2 * np.cos(self.gamma)), (g.dedendum + 0.3) * g.m
        radii = np.linspace(max(radius - spread, radius / 20), radius + spread, 161)
        if g.form == "ZA":
            halves = half - (radii - radius) * np.tan(g.alpha) / np.cos(self.gamma)
        elif g.form == "ZI":
            transverse = np.arctan(np.tan(g.alpha) / np.sin(self.gamma))
            base = radius * np.cos(transverse)
            # These crowd at the base circle, where the involute bends without limit.
            angles = np.linspace(*np.arccos(np.minimum(base / radii[[0, -1]], 1)), len(radii))
            radii, halves = base / np.cos(angles), half - self.p * (inv(angles) - inv(transverse))
        else:
            self.disc = g.spec.get("cutter_radius", 50)
            # The disc ends a little under the roots, where its cone would otherwise carry on.
            self.rim = self.disc + spread + 0.3 * g.m
            gap = self._turned_gap if g.form == "ZN" else self._ground_gap
            wanted = self.pitch / 2 - half
            tool = newton(lambda e: gap(e, np.array([radius]))[0] - wanted, wanted, tol=1e-9 * g.m)
            halves = self.pitch / 2 - gap(tool, radii)
        self._halves = CubicSpline(radii, halves)

    def half(self, r, order=0):
        return self._halves(np.clip(r, *self._halves.x[[0, -1]]), order)

    def _turned_gap(self, tool, r):
        """Half the axial gap. A flat tool, 2 × `tool` wide at the pitch line, stands on +X."""
        low, high = -np.pi / 2, np.pi / 2
        for _ in range(52):
            # At this bearing, a point in the tool's plane is this far to the side of its middle.
            bearing = (low + high) / 2
            aside = -r * np.sin(bearing) / np.sin(self.gamma)
            is_cut = aside < tool + (r * np.cos(bearing) - self.radius) * np.tan(self.alpha)
            low, high = np.where(is_cut, low, bearing), np.where(is_cut, bearing, high)
        return aside * np.cos(self.gamma) - self.p * bearing

    def _ground_gap(self, tool, r):
        """Half the axial gap that a conical disc leaves: the widest over all its positions."""
        sin, cos, slope = np.sin(self.gamma), np.cos(self.gamma), np.tan(self.alpha)

        def less_gap(bearing):
            x, y = r[:, None] * np.cos(bearing), r[:, None] * np.sin(bearing)
            z = (tool + y * sin) / cos
            for _ in range(6):
                along = y * cos + z * sin
                out = np.hypot(self.radius + self.disc - x, along)
                off_cone = z * cos - y * sin - tool - (self.disc - out) * slope
                z = z - off_cone / (cos + slope * sin * along / out)
            return self.p * bearing - z + np.maximum(out - self.rim, 0)

        return -least_over_roll(less_gap, 1.3, len(r), samples=60)


class Lobe:
    """A hob's thread or a worm's gap, which ends at the radius `tip` with rounded corners."""

    def __init__(self, thread, tip, rounding, is_gap):
        self.thread, self.tip, self.rounding = thread, tip, rounding
        self.sense = -1 if is_gap else 1

        def centre_depth(r):
            return self.sense * (tip - r) + rounding * np.sin(self._flank(r)[1]) - rounding

        touch = brentq(centre_depth, tip + self.sense * 1e-9, tip - self.sense * (rounding + 1e-9))
        half, self.lean = self._flank(touch)
        self.centre = half - rounding * np.cos(self.lean)

    def _flank(self, r):
        """Half the lobe's width, and the angle at which its flank leans."""
        half, lean = self.thread.half(r), np.arctan(-self.thread.half(r, 1))
        return (half if self.sense > 0 else self.thread.pitch / 2 - half), lean

    def distance(self, r, across):
        """Negative inside. `across` runs along the axis from the middle of any lobe."""
        across, (half, lean) = np.abs(wrapped(across, self.thread.pitch)), self._flank(r)
        flank, beyond = (across - half) * np.cos(lean), self.sense * (r - self.tip)
        x, y = across - self.centre, beyond + self.rounding
        at_corner, out = (x > 0) & (y > x * np.tan(self.lean)), np.hypot(x, y) + 1e-300
        in_section = np.where(at_corner, out - self.rounding, np.maximum(flank, beyond))
        # The section cuts the helical surface aslant, by more where its normal is more axial.
        axial = np.where(at_corner, x / out, np.cos(lean) * (flank > beyond))
        return in_section / np.hypot(1, axial * self.thread.p / np.maximum(r, 1e-9))


@lru_cache(maxsize=8)
def read(design):
    g = read_gear(design)
    g.r1 = g.spec.get("worm_diameter", 10 * g.m) / 2
    steepness = g.m * g.starts / (2 * g.r1)
    is_normal = g.spec.get("module_section") == "normal"
    cos = np.sqrt(1 - steepness**2) if is_normal else 1 / np.hypot(1, steepness)
    g.normal_module, axial = (g.m, g.m / cos) if is_normal else (g.m * cos, g.m)
    half_pitch, rounding = np.pi * g.normal_module / 2, g.root_radius * g.m
    if design.kind == "worm":
        g.thread = Thread(g, g.r1, g.spec.get("tooth_thickness", half_pitch - g.backlash))
        g.gap = Lobe(g.thread, g.r1 - g.dedendum * g.m, rounding, is_gap=True)
        g.body = Body(g, 0, g.spec.get("length", 4.5 * np.pi * axial), 2 * g.r1)
        return g
    g.a = g.spec.get("center_distance", g.r1 + axial * g.teeth / 2 + g.shift * g.m)
    larger = g.spec.get("hob_oversize", 0) / 2
    thread = Thread(g, g.r1 + larger, half_pitch + g.backlash / 2)
    g.hob = Lobe(thread, thread.radius + g.dedendum * g.m, rounding, is_gap=False)
    g.hob_distance, g.hob_angle = g.a + larger, g.h * (np.pi / 2 - thread.gamma + np.arccos(cos))
    g.width = g.spec.get("width", 2 * axial * np.sqrt(2 * g.r1 / axial + 1))
    g.tube = g.r1 - g.addendum * g.m
    g.outer = g.spec.get("outer_diameter", 2 * (g.a - g.tube) + g.m) / 2
    g.corner = min(g.outer, g.a - np.sqrt(max(g.tube**2 - g.width**2 / 4, 0)))
    g.body = Body(g, 0, g.width, 2 * g.outer)
    return g
