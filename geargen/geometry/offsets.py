"""Moves a chain of plane curves sideways, and trims or extends them so that they still meet.

A distance is in mm, towards the curves' left. A corner that opens up is mitred. Shapely's buffer
works on polygons alone, and these offsets must stay exact at every t and at every distance.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from geargen.geometry.arrays import Floats, Points
from geargen.geometry.curves import Arc, Curve, FreeCurve, Line

_STEP = 1e-4
_STENCIL = np.array([-_STEP, 0, _STEP])
# A curve is carried on forwards, even where its offset has passed a cusp and runs backwards.
_LEAST_SPEED = 0.1
# A joint is found at these shares of the whole distance, and interpolated between them.
_NODES, _MORE_NODES = ((1 - np.cos(np.linspace(0, math.pi, count))) / 2 for count in (6, 12))
# It takes more nodes if the two curves then miss each other by this share of the distance.
_MOST_MISS = 5e-5
_ON_THE_WAY = np.linspace(0, 1, 21)
# A crossing is looked for at these values of t from the joint, which crowd towards it.
_FROM_JOINT = np.linspace(0, 1, 65) ** 2
_TOWARDS_ENDS = (1 - np.cos(np.linspace(0, math.pi, 129))) / 2


class OffsetError(ArithmeticError):
    """The distance is so great that one of the curves would vanish."""


@dataclass(frozen=True)
class Moving:
    """A curve, and the distance by which it is to be moved in the end."""

    curve: Curve
    distance: float
    # If the curve changes on the way: from its points, their t and a share, to where they go.
    changing: Callable[[Points, Floats, Floats], Points] | None = None

    def __call__(self, t: Floats, share: Floats | float = 1.0) -> Points:
        """The points at t, once it has been moved by this share of its distance."""
        points, normals = self.frames(t, np.asarray(share))
        return np.asarray(points + normals * (self.distance * share))

    def frames(self, t: Floats, share: Floats) -> tuple[Points, Points]:
        """The points before they are moved, and their unit normals to the left.

        Past its ends a free curve carries straight on, at the speed that its offset has there.
        """
        is_free = not isinstance(self.curve, Line | Arc)
        inside = np.clip(t, 0, 1) if is_free else t
        centre = np.clip(t, _STEP, 1 - _STEP) if is_free else t
        samples = self._points(np.asarray(centre)[..., None] + _STENCIL, share[..., None])
        before, here, after = samples[..., 0], samples[..., 1], samples[..., 2]
        bend = (after - 2 * here + before) / _STEP**2
        slope = (after - before) / (2 * _STEP) + (inside - centre) * bend
        curvature = (bend / slope).imag / np.abs(slope)
        beyond = (t - inside) * np.maximum(1 - curvature * self.distance * share, _LEAST_SPEED)
        return self._points(inside, share) + slope * beyond, 1j * slope / np.abs(slope)

    def _points(self, t: Floats, share: Floats) -> Points:
        return self.changing(self.curve(t), t, share) if self.changing else self.curve(t)


@dataclass(frozen=True)
class Joint:
    """Where one moving curve gives way to the next."""

    first: Moving
    second: Moving

    def cuts(self, share: Floats) -> Floats:
        """The t at which the first ends and that at which the second starts, shape (2, ...)."""
        return np.asarray(chebyshev.chebval(2 * share - 1, self._coefficients))

    def point(self, share: Floats) -> Points:
        """It is taken from a line or an arc if it can be, so that those stay true."""
        if isinstance(self.second.curve, Line | Arc):
            return self.second(self.cuts(share)[1], share)
        return self.first(self.cuts(share)[0], share)

    @cached_property
    def _coefficients(self) -> Floats:
        whole, last = (1.0, 0.0), self._meeting(1.0)
        if last == whole:
            return np.array([whole])
        cuts = [whole, *(self._meeting(share) for share in _NODES[1:-1]), last]
        is_mitred = last[0] > 1 and last[1] < 0
        if not is_mitred and math.dist(cuts[1], whole) < _NODES[1] * math.dist(last, whole) / 4:
            # A loop that appears only part of the way is a few microns long. Spreading its cut
            # over the whole way keeps the surfaces smooth.
            return np.array([np.add(last, whole) / 2, np.subtract(last, whole) / 2])
        fitted = chebyshev.chebfit(2 * _NODES - 1, np.array(cuts), len(_NODES) - 1)
        middle = np.asarray(chebyshev.chebval(0.0, fitted))
        miss = np.abs(self.first(middle[:1], 0.5) - self.second(middle[1:], 0.5))[0]
        if miss > _MOST_MISS * max(abs(self.first.distance), abs(self.second.distance)):
            cuts = [whole, *(self._meeting(share) for share in _MORE_NODES[1:-1]), last]
            fitted = chebyshev.chebfit(2 * _MORE_NODES - 1, np.array(cuts), len(_MORE_NODES) - 1)
        return np.asarray(fitted)

    def _meeting(self, share: float) -> tuple[float, float]:
        ends = self.first(1 - _FROM_JOINT, share), self.second(_FROM_JOINT, share)
        noise = 1e-6 * share * max(abs(self.first.distance), abs(self.second.distance))
        # Even a smooth joint has a loop to cut off, where a curve bends tighter than the distance.
        crossing = _farthest_crossing(*ends)
        if crossing is None and abs(ends[0][0] - ends[1][0]) <= noise:
            return 1.0, 0.0
        s, t = np.interp(crossing or (0, 0), np.arange(len(_FROM_JOINT)), _FROM_JOINT)
        return self._polished(1 - s, t, share)

    def _polished(self, s: float, t: float, share: float) -> tuple[float, float]:
        """Newton's method, which stops as soon as a step is of no help."""
        best, least = (s, t), math.inf
        for _ in range(8):
            a, b = self.first(s + _STENCIL, share), self.second(t + _STENCIL, share)
            miss, along_a, along_b = b[1] - a[1], a[2] - a[0], b[2] - b[0]
            sine = (np.conj(along_a) * along_b).imag
            if not abs(miss) < least:
                break
            best, least = (float(s), float(t)), abs(miss)
            if abs(sine) < 1e-4 * abs(along_a * along_b) or least < 1e-13 * abs(a[1]):
                break
            s += 2 * _STEP * (np.conj(miss) * along_b).imag / sine
            t += 2 * _STEP * (np.conj(miss) * along_a).imag / sine
        return best


@dataclass(frozen=True)
class Offset:
    """A moving curve between its two joints."""

    start: Joint
    end: Joint
    # Where the joints stand, if not where they themselves say: in another frame, for instance.
    start_point: Callable[[Floats], Points] | None = None
    end_point: Callable[[Floats], Points] | None = None

    def __call__(self, u: Floats, share: Floats) -> Points:
        """The points at u from 0 to 1, once moved by this share. The two are broadcast."""
        first, last, start, end = self._ends(share)
        # What little the interpolation leaves between two curves is spread along them. It turns
        # with the curve, so that a slip along the curve stays one.
        points, normals = self.end.first.frames(first + u * (last - first), share)
        return np.asarray(points + normals * ((1 - u) * start + u * end))

    @property
    def error(self) -> float:
        """How far in mm the interpolated joints take it off the true offset, on the whole way."""
        _, _, start, end = self._ends(_ON_THE_WAY)
        return float(np.abs(np.real([start, end]) - self.end.first.distance * _ON_THE_WAY).max())

    @property
    def fold(self) -> float:
        """How far in mm the fully moved curve runs backwards, where a loop was not all cut off."""
        moving, (first, last) = self.end.first, self.span
        points, normals = moving.frames(first + _TOWARDS_ENDS * (last - first), np.ones(()))
        ahead = (1j * np.diff(points + normals * moving.distance) / normals[1:]).real
        return float(-np.minimum(ahead, 0).sum())

    def _ends(self, share: Floats) -> tuple[Floats, Floats, Points, Points]:
        """The t of each joint, and then its place from the curve's point there, with x normal."""
        moving, first, last = self.end.first, self.start.cuts(share)[1], self.end.cuts(share)[0]

        def seen_from(t: Floats, joint: Callable[[Floats], Points]) -> Points:
            point, normal = moving.frames(t, share)
            return np.asarray((joint(share) - point) / normal)

        start = seen_from(first, self.start_point or self.start.point)
        return first, last, start, seen_from(last, self.end_point or self.end.point)

    @property
    def span(self) -> tuple[float, float]:
        """The values of t between which the fully moved curve is kept."""
        return float(self.start.cuts(np.ones(()))[1]), float(self.end.cuts(np.ones(()))[0])

    def require_length(self, shortest: float) -> None:
        """Raises an OffsetError if the moved curve runs backwards, or has shrunk too far.

        It must keep `shortest` mm, unless it never had that much.
        """
        moving, (first, last) = self.end.first, self.span
        t = np.linspace(first, last, 5)
        steps, plain = np.diff(moving(t)), np.diff(moving(t, 0.0))
        whole = abs(moving.curve.at(0.5) - moving.curve.at(0))
        is_forward = first < last and ((steps * np.conj(plain)).real > 0).all()
        if not (is_forward and np.abs(steps).sum() >= min(shortest, whole)):
            raise OffsetError


def periodic_offsets(chain: Sequence[Moving], turn: complex, shift: complex = 0) -> list[Offset]:
    """The offsets of a chain whose next period stands at point × turn + shift."""
    previous = replace(chain[-1], curve=chain[-1].curve.moved(1 / turn, -shift / turn))
    joints = [*map(Joint, [previous, *chain], chain)]
    following = replace(chain[0], curve=chain[0].curve.moved(turn, shift))
    offsets = [*map(Offset, joints, [*joints[1:], Joint(chain[-1], following)])]
    offsets[-1] = replace(offsets[-1], end_point=lambda at: joints[0].point(at) * turn + shift)
    return offsets


def as_curve(offset: Offset) -> Curve:
    """The fully moved curve. A line stays a line, and a circular arc an arc."""
    curve, distance = offset.end.first.curve, offset.end.first.distance
    if isinstance(curve, Line):
        return Line(*offset(np.array([0.0, 1.0]), np.ones(())).tolist())
    if isinstance(curve, Arc) and curve.stretch == 1:
        radius = curve.radius - math.copysign(1, curve.angle) * distance
        return replace(curve, radius=radius).between(*offset.span)
    return FreeCurve(lambda t: offset(t, np.ones(())))


def _farthest_crossing(first: Points, second: Points) -> tuple[float, float] | None:
    """Where two polylines that start at the joint cross, as a fractional index into each."""
    along_a, along_b = np.diff(first)[:, None], np.diff(second)
    apart = np.conj(second[:-1] - first[:-1, None])
    with np.errstate(divide="ignore", invalid="ignore"):
        sine = (np.conj(along_a) * along_b).imag
        s, t = (apart * along_b).imag / sine, (apart * along_a).imag / sine
    is_oblique = np.abs(sine) > 1e-3 * np.abs(along_a * along_b)
    i, j = np.nonzero((s >= 0) & (s < 1) & (t >= 0) & (t < 1) & is_oblique)
    found = [(a + s[a, b], b + t[a, b]) for a, b in zip(i, j, strict=True) if a + b]
    return max(found, key=sum, default=None)
