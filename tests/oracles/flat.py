"""How deep a point lies in a cycloidal gear, a clock's gear, a sprocket or a non-circular gear.

Each is a section, drawn out along Z, with the body's features. Generated teeth are a blank less
their cutter in every position. Formed teeth are drawn from the centres that their standard gives.
"""

from functools import cache

import numpy as np
import shapely
from scipy.optimize import brentq
from scipy.spatial import cKDTree

from tests.oracles import noncircular
from tests.oracles.bodies import Body
from tests.oracles.cutters import least_over_roll, wrapped
from tests.oracles.cylindrical import read_body
from tests.oracles.regions import left_of, off_segments, polygon
from tests.oracles.specs import index_in_pair, module_of, own_spec

# The pitch, the roller's diameter and the inner width.
CHAINS = {"05B": (8, 5, 3), "06B": (9.525, 6.35, 5.72), "08B": (12.7, 8.51, 7.75)}
CHAINS |= {"10B": (15.875, 10.16, 9.65), "12B": (19.05, 12.07, 11.68), "16B": (25.4, 15.88, 17.02)}
CHAINS |= {"25": (6.35, 3.3, 3.18), "35": (9.525, 5.08, 4.76), "40": (12.7, 7.92, 7.94)}
CHAINS |= {"41": (12.7, 7.77, 6.35), "50": (15.875, 10.16, 9.53)}
_ALONG = np.linspace(0, 1, 400)


def depth(design, points):
    """Zero on the true surface, positive in the material."""
    g, p, z = _read(design), points[:, 0] + 1j * points[:, 1], points[:, 2]
    body, r, to_ends = _body(g), np.abs(p), np.minimum(z, g.width - z)
    is_turned = bool(g.sector_teeth) and g.sector_teeth % 2 == 0
    section = g.inside(p * np.exp(1j * np.pi / g.teeth * is_turned))
    if g.sector_teeth:
        section = np.where(body.within_sector(p, z) < 0, g.root - r, section)
    solid = np.minimum(section, to_ends)
    for size, inside in ((g.chamfer, g.tip - r), (g.edge_chamfer, section)):
        solid = np.minimum(solid, (inside + to_ends - size) / np.sqrt(2)) if size else solid
    if getattr(g, "relief", 0):
        radius = (g.relief_height**2 + g.relief**2) / (2 * g.relief)
        beyond = r - g.tip + g.relief_height
        solid = np.where(
            beyond > 0, np.minimum(solid, radius - np.hypot(beyond, radius - to_ends)), solid
        )
    return np.minimum(body.with_hubs(solid, p, z, g.width / 2), body.off_voids(p, z))


def figures(design):
    g = _read(design)
    return {"tip_diameter": 2 * g.tip, "root_diameter": 2 * g.root}


def genus(design):
    return _body(_read(design)).genus(is_ring=False)


def _body(g):
    return Body(g, 0, g.width, 2 * g.tip)


@cache
def _read(design):
    g = read_body(own_spec(design), design.dimensions)
    if design.kind == "sprocket":
        _sprocket(g)
    elif design.kind == "noncircular-pair":
        noncircular.add_teeth(design, g)
    else:
        (_cycloids if g.system == "cycloid" else _clock)(g, design.spec, index_in_pair(design))
    g.m = design.dimensions.module if "pair" in design.kind else min(g.pitch / np.pi, 10)
    if getattr(g, "rim_thickness", 0):
        g.rim_diameter = 2 * (g.root - g.rim_thickness)
    return g


def _cycloids(g, spec, index):
    m, addendum = module_of(spec), spec.get("addendum", 1)
    radius, pitch, dedendum = m * g.teeth / 2, np.pi * m, m * spec.get("dedendum", addendum + 0.25)
    circles = np.array(spec.get("rolling_diameter", (m * min(spec["teeth"]) / 2,) * 2)) / 2
    g.tip, g.root = radius + m * addendum, radius - dedendum

    def cycloid(rolling, height):
        turn = _ALONG * np.arccos(max(1 - height / rolling, -1))
        return rolling * (turn - np.sin(turn) + 1j * (1 - np.cos(turn)))

    # One side of the rack's tooth, as its half width plus i times its depth in the gear.
    half = (pitch + g.backlash) / 4
    under, over = (
        cycloid(circles[index], dedendum),
        cycloid(circles[1 - index], 1.01 * m * addendum),
    )
    side = np.concatenate([half + np.conj(over[::-1]), half - np.conj(under[1:])])
    side = np.append(side[0] - 9j * m, side)
    rounding = m * spec.get("root_radius", g.sheet.root_radius)
    tooth = polygon(np.concatenate([side, -np.conj(side[::-1])]))
    # A rounded tip is a smaller, sharp one, grown by the rounding.
    grown = tooth.buffer(-rounding, join_style="mitre").buffer(rounding, 128)
    tooth = grown | (tooth & shapely.box(-9 * m, -99 * m, 9 * m, 0.05 * (dedendum - rounding)))
    to_tooth = _signed_distance(tooth, m / 200)

    def inside(p):
        r, bearing = np.abs(p)[:, None], np.angle(p)[:, None]
        found = g.tip - r[:, 0]
        near = np.flatnonzero(r[:, 0] > g.root - g.edge_chamfer - m / 10)

        def to_rack(turn):
            along = r[near] * np.sin(turn) - radius * (turn - bearing[near]) + pitch / 2
            return to_tooth(wrapped(along, pitch) + 1j * (radius - r[near] * np.cos(turn)))

        reach = 1.05 * np.arccos(g.root / g.tip)
        found[near] = np.minimum(found[near], least_over_roll(to_rack, reach, len(near), 60))
        return found

    g.inside = inside


def _signed_distance(shape, step):
    """A function for the distance from any points to a polygon, which is negative inside it."""
    ring = shapely.get_coordinates(shape.exterior.segmentize(step)) @ [1, 1j]
    ring = ring[np.append(np.abs(np.diff(ring)) > 1e-9 * step, False)]
    tree = cKDTree(np.column_stack([ring.real, ring.imag]), compact_nodes=False)
    shapely.prepare(shape)

    def distance(p):
        k = tree.query(np.stack([p.real, p.imag], axis=-1))[1]
        away = np.minimum(
            *(off_segments(p, ring[k], ring[(k + s) % len(ring)])[0] for s in (-1, 1))
        )
        return np.where(shapely.contains_xy(shape, p.real, p.imag), -away, away)

    return distance


def clock_wheel_height(leaves, teeth):
    """In modules: where the epicycloid of a circle half the pinion's size reaches mid-tooth."""
    radius, rolling = teeth / 2, leaves / 4

    def face(t):
        return (radius + rolling) * np.exp(1j * t) - rolling * np.exp(
            1j * (radius / rolling + 1) * t
        )

    meeting = brentq(lambda t: np.angle(face(t)) - np.pi / (2 * teeth), 0, np.pi * rolling / radius)
    return abs(face(meeting)) - radius


def _clock(g, spec, index):
    m, (leaves, teeth) = module_of(spec), spec["teeth"]
    if g.system == "clock":
        height, is_many = clock_wheel_height(leaves, teeth), leaves > 10
        form = spec.get("leaf_form", "C" if leaves <= 7 else "B" if leaves <= 9 else "A")
        few = {"A": (0.525, 0.525), "B": (0.67, 0.7), "C": (0.855, 1.05)}
        many = {"A": (0.625, 0.625), "B": (0.805, 0.84), "C": (1.05, 1.25)}
        pinion = 1.25 if is_many else 1.05, *(many if is_many else few)[form], 0.95 * height + 0.4
        wheel = np.pi / 2, 0.95 * height, 1.4 * height, np.pi / 2
    else:
        top = (1.05, 0.855, 1.05) if leaves <= 8 else (1.25, 0.805, 0.82)
        pinion = *top, {6: 1.58, 7: 1.85, 8: 1.9, 10: 2.05}.get(leaves, 2.1)
        wheel = np.pi / 2, 1.38, 1.93, 2 if 0.5 <= m <= 1 else 1.57
    thickness, addendum, bend, dedendum = m * np.array((pinion, wheel)[index])
    radius = m * g.teeth / 2
    g.tip, g.root = radius + addendum, radius - dedendum
    half = (thickness - g.backlash / 2) / (2 * radius)
    start = radius * np.exp(-1j * half)
    chord = g.tip - start
    centre = start + chord * (0.5 + 1j * np.sqrt((bend / abs(chord)) ** 2 - 0.25))
    land = g.root * np.exp(-1j * np.linspace(np.pi / g.teeth, half, 100))
    _formed(g, np.concatenate([land, _arc(centre, start, g.tip)]))


def _sprocket(g):
    z, spec = g.teeth, vars(g)
    sizes = (spec.get(name) for name in ("chain_pitch", "roller_diameter", "inner_width"))
    p, roller, inner = CHAINS.get(spec.get("chain")) or sizes
    form = spec.get("gap_form", "ansi" if spec.get("chain", "B").isdigit() else "mean")
    usual = 0.93 * inner - 0.15 if form == "ansi" else (0.93 if p <= 12.7 else 0.95) * inner
    g.width, g.pitch, half = spec.get("width", usual), p, np.pi / z
    pitch_radius = p / np.sin(half) / 2
    # The gap is on +X here, and the side is the one that leads anticlockwise from it.
    if form == "ansi":
        seat, a, b = 0.5025 * roller + 0.0381, *np.radians([35 + 60 / z, 18 - 56 / z])
        c = np.radians(17 - 64 / z)
        top = roller * (0.8 * np.cos(b) + 1.4 * np.cos(c) - 1.3025) - 0.0381
        working = pitch_radius + 0.8 * roller * (np.sin(a) - 1j * np.cos(a))
        topping = pitch_radius + 1.4 * roller * (-np.sin(half) + 1j * np.cos(half))
        first, second = (1j * np.exp(1j * angle) for angle in (a, a - b))
        g.root, blank = pitch_radius - seat, p * (0.6 + 1 / np.tan(half)) / 2
        side = [
            _arc(pitch_radius, g.root, pitch_radius + seat * first),
            _arc(working, pitch_radius + seat * first, working + (seat + 0.8 * roller) * second)[
                1:
            ],
            topping - top * second * np.exp(1.5j * _ALONG),
        ]
    else:
        least = np.array([0.505 * roller, 140 - 90 / z, 0.12 * roller * (z + 2)])
        most = np.array(
            [least[0] + 0.069 * np.cbrt(roller), 120 - 90 / z, 0.008 * roller * (z**2 + 180)]
        )
        seat, span, flank = {"min": least, "max": most, "mean": (least + most) / 2}[form]
        g.root, way = pitch_radius - roller / 2, -np.exp(-0.5j * np.radians(span))
        blank = pitch_radius - roller / 2 + p * (2.25 - 1.6 / z) / 4
        centre = g.root + seat
        side = [
            _arc(centre, g.root, centre + seat * way),
            centre
            + (seat + flank) * way
            - flank * way * np.exp(1j * min(p / flank, 1.5) * _ALONG[1:]),
        ]
    chain = np.concatenate(side) * np.exp(-1j * half)
    k, end = _first_past(chain, np.abs(chain) - blank)
    if not k or -2 * end.imag < min(p / np.pi, 10) / 2000:
        # By the manual, a tooth whose land would be this narrow goes on to its point.
        k, end = _first_past(chain, chain.imag)
    # The last chord falls a little inside the arc, so the sheet's own tip is used if it agrees.
    g.tip = g.sheet.tip_diameter / 2
    assert abs(g.tip - abs(end)) < 3e-4 * p
    land = np.abs(end) * np.exp(1j * np.angle(end) * (1 - _ALONG[1:]))
    _formed(g, np.concatenate([chain[:k], [end], land[: 400 * (end.imag < -1e-4 * p)]]))
    g.relief = spec.get("side_relief", 0 if g.chamfer or g.edge_chamfer else p / 10)
    g.relief_height = min(np.sqrt(g.relief * (2 * p - g.relief)), 0.97 * (g.tip - g.root))


def _first_past(chain, past):
    """The first point of a polyline at which `past` is positive, and where that reaches zero."""
    k = np.argmax(past > 0)
    return k, chain[k - 1] + (chain[k] - chain[k - 1]) * past[k - 1] / (past[k - 1] - past[k])


def _arc(centre, start, end):
    return centre + (start - centre) * np.exp(
        1j * _ALONG * np.angle((end - centre) / (start - centre))
    )


def _formed(g, side):
    """`side` leads from the middle of a gap to the middle of the tooth on +X."""
    chain = np.concatenate([side, np.conj(side[-2::-1])])

    def inside(p):
        folded = np.abs(p) * np.exp(-1j * np.abs(wrapped(np.angle(p), 2 * np.pi / g.teeth)))
        return left_of(chain, folded)

    g.inside = inside
