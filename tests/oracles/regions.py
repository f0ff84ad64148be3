"""Plane regions, each as a signed distance for depths and as a polygon for areas.

Points are complex numbers, and a distance is positive inside.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

_ROUND = np.exp(np.linspace(0, 2j * np.pi, 2048, endpoint=False))
# A polygon that is this much larger than its circle has the circle's area.
_SAME_AREA = np.sinc(2 / len(_ROUND)) ** -0.5


@dataclass(frozen=True)
class Region:
    inside: Callable
    polygon: shapely.Geometry

    def __and__(self, other):
        return Region(
            lambda p: np.minimum(self.inside(p), other.inside(p)), self.polygon & other.polygon
        )

    def __or__(self, other):
        return Region(
            lambda p: np.maximum(self.inside(p), other.inside(p)), self.polygon | other.polygon
        )

    def turned(self, angle):
        turn = np.exp(1j * angle)
        matrix = np.array([[turn.real, turn.imag], [-turn.imag, turn.real]])
        return Region(
            lambda p: self.inside(p / turn), shapely.transform(self.polygon, lambda xy: xy @ matrix)
        )


def polygon(points):
    return shapely.Polygon(np.column_stack([np.real(points), np.imag(points)]))


def circle(radius, centre=0):
    return polygon(centre + radius * _SAME_AREA * _ROUND) if radius > 0 else shapely.Polygon()


def wedge(start, end, reach):
    """What lies between two bearings, out to `reach` at least."""
    return polygon([0, *(2 * reach * np.exp(1j * np.linspace(start, end, 9)))])


def disc(radius):
    return Region(lambda p: radius - np.abs(p), circle(radius))


def behind(distance, degrees, reach):
    """The axis's side of a line that faces that way, out to `reach`."""
    box = shapely.box(-reach, -reach, distance, reach)
    return Region(lambda p: distance - p.real, box).turned(np.radians(degrees))


def off_segments(p, starts, ends):
    """The distance from each point to each segment, and the share of it that is nearest."""
    share = np.clip(((p - starts) / (ends - starts)).real, 0, 1)
    return np.abs(p - starts - share * (ends - starts)), share


def left_of(chain, p, is_mitred=True):
    """How far each point is to the left of a polyline, whose corners may count as mitred.

    In a mitre, an arc about the origin carries on round it.
    `chain` is one polyline, or has a row for each point.
    """
    chain = np.broadcast_to(chain, (len(p), chain.shape[-1]))
    away, share = off_segments(p[:, None], chain[:, :-1], chain[:, 1:])
    rows, nearest = np.arange(len(p)), away.argmin(axis=1)
    share = share[rows, nearest]
    # Beyond a corner, the segment on its other side counts too.
    other = np.clip(nearest + (share == 1) - (share == 0), 0, chain.shape[1] - 2)

    def left(index):
        start, end = chain[rows, index], chain[rows, index + 1]
        straight = ((p - start) * np.abs(end - start) / (end - start)).imag
        round_origin = np.sign((end / start).imag) * (np.abs(start) - np.abs(p))
        is_arc = (other != nearest) & (np.abs(np.abs(end / start) - 1) < 1e-9)
        return np.where(is_arc, round_origin, straight)

    first, second = left(nearest), left(other)
    mitred = np.where(np.abs(first) > np.abs(second), first, second)
    return mitred if is_mitred else np.sign(mitred) * away[rows, nearest]
