"""The volume inside a boundary, by Gauss's theorem.

The field (x, y, 0)/2 has a divergence of 1, so the volume is its flux out through the faces. It
runs along level faces, so most of a blank's faces add nothing. Green's theorem turns each other
face's flux into an integral round its edges.
"""

import math
from functools import cache

import numpy as np

from geargen.geometry.arrays import Floats, cross
from geargen.geometry.space_curves import Conic
from geargen.geometry.surfaces import Plane
from geargen.solid.boundary import WHOLE_TURN, Boundary, Edge, Face, Panel, Wall
from geargen.solid.strips import Land, PatchStrip, Rails, Strip
from geargen.solid.turning import Turned

# Along an edge, the tanh-sinh rule of Takahasi and Mori. Its nodes crowd towards the ends, where
# a fillet's parametric speed can grow sharply. Each node is a pair, for a central difference.
_SPACING, _STEP = 1 / 12, 1e-5
_PAIR = np.array([-_STEP, _STEP])
_ALONG = (1 + np.tanh(np.pi / 2 * np.sinh(np.arange(-34, 35)[:, None] * _SPACING + _PAIR))) / 2
# Across a strip, Gauss's rule with this many nodes. A uniform strip's flux is the same at every v,
# and generated teeth can change sharply near an end.
_UNIFORM, _USUAL, _GENERATED = 1, 5, 12

# The points of edges at `_ALONG`, shape (nodes, 2, 3).
_Samples = dict[Edge, Floats]


def enclosed_volume(boundary: Boundary, turning: Turned) -> float:
    """In mm³, before any features are added or removed."""
    whole = [face for face in boundary.blank_faces if face.role == WHOLE_TURN]
    slanted = [face for face in boundary.blank_faces if not (face in whole or _is_level(face))]
    wanted = {use.edge for face in slanted for use in face.uses}
    samples: _Samples = {}
    walls = sum(
        _prism_flux(wall)
        if wall.toothing.is_apart
        else sum(_strip_flux(panel, wanted, samples) for row in wall.panels for panel in row)
        for wall in boundary.walls
    )
    samples |= {edge: edge.curve(_ALONG) for edge in wanted - samples.keys()}
    walls += sum(map(_whole_turn_flux, whole))
    return walls + sum(_blank_flux(face, turning, samples) for face in slanted)


def _is_level(face: Face) -> bool:
    return isinstance(face.surface, Plane) and not face.surface.axes[2, :2].any()


def _prism_flux(wall: Wall) -> float:
    """The area inside a hole's or a pin's lines and arcs, times its height, for all copies."""
    area = 0.0
    for panel in wall.panels[0]:
        edge = panel.bottom[0].edge
        (x, y, bottom), (p, q, _) = edge.start.point.tolist(), edge.end.point.tolist()
        area += (x * q - y * p) / 2
        if isinstance(arc := edge.curve, Conic):
            spokes = arc.major[0] * arc.minor[1] - arc.major[1] * arc.minor[0]
            area += spokes * (arc.angle - math.sin(arc.angle)) / 2
    height = panel.top[0].edge.start.point[2] - bottom
    return float(area * height * wall.toothing.repeat.count)


def _strip_flux(panel: Panel, wanted: set[Edge], samples: _Samples) -> float:
    """The flux from v = 0 to the top rim, less that from v = 0 to the bottom one, for all copies.

    A strip is slow to evaluate, so the rims that are `wanted` are sampled on the way.
    """
    shares, weights = _rule(_nodes_across(panel.strip))
    known: dict[tuple[float, float], Rails] = {}
    total = 0.0
    for sign, use in [*((-1, use) for use in panel.bottom), *((1, use) for use in panel.top)]:
        pcurve = use.on_strip
        is_at_zero = not (pcurve.v_at or pcurve.v[0])
        if is_at_zero and use.edge not in wanted:
            continue
        # The axes are the node along the edge, its pair, the node across, its pair, and xyz.
        u, v = pcurve(_ALONG[..., None, None])
        rails = known[pcurve.u] = known.get(pcurve.u) or panel.strip.rails(u)
        if use.edge in wanted:
            samples[use.edge] = rails(v)[:, :, 0, 0]
        if not is_at_zero:
            points = rails((v[:, :1] + v[:, 1:]) / 2 * shares)
            along, centres = points[:, 1] - points[:, 0], (points[:, 1] + points[:, 0]) / 2
            areas = cross(along, centres[:, :, 1:] - centres[:, :, :1])
            # The mean of a rack's copies is the one half way along it.
            x = centres[..., 0] + panel.repeat.slide * (panel.repeat.count - 1) / 2
            flux = x * areas[..., 0] + centres[..., 1] * areas[..., 1]
            total += sign * float((flux.sum(axis=(0, 2)) / 4) @ weights)
    return total * panel.repeat.count * _SPACING / (2 * _STEP) ** 2


def _nodes_across(strip: Strip) -> int:
    if strip.is_uniform:
        return _UNIFORM
    return _GENERATED if isinstance(strip, PatchStrip | Land) else _USUAL


@cache
def _rule(count: int) -> tuple[Floats, Floats]:
    """The pair of shares at each node, and its weight."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes[:, None] + 1) / 2 + _PAIR, weights / 2


def _whole_turn_flux(face: Face) -> float:
    """A face that goes right round needs only its seam: the integral of π r² dz along that."""
    points = face.loops[0][-1].uses[0].edge.curve(_ALONG)
    areas, z = (points[..., :2] ** 2).sum(axis=(1, 2)) * math.pi / 2, points[..., 2]
    return float(areas @ (z[:, 1] - z[:, 0])) * _SPACING / (2 * _STEP)


def _blank_flux(face: Face, turning: Turned, samples: _Samples) -> float:
    """On a turned face it is the integral of θ r² dz / 2 round the edges, for all copies."""
    total = 0.0
    for loop in face.loops:
        start = 0.0
        for uses, copies in loop:
            chains = (
                use.moved(samples[use.edge]).reshape(-1, 3)[:: 1 if use.is_forward else -1]
                for use in uses
            )
            points = np.concatenate(list(chains))
            travel, lever = turning.swept(points)
            areas, z = ((start + travel) * lever).reshape(-1, 2), points[:, 2].reshape(-1, 2)
            total += len(copies) * float(areas.sum(axis=1) @ (z[:, 1] - z[:, 0])) / 2
            start += len(copies) * travel[-1]
    return total * face.repeat.count * _SPACING / (2 * _STEP)
