"""The outline of the teeth, moved into the material as an edge chamfer moves it."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from geargen.errors import Fault
from geargen.geometry.arrays import Floats, Points
from geargen.geometry.curves import Curve, FreeCurve
from geargen.geometry.offsets import Joint, Moving, Offset, OffsetError, periodic_offsets
from geargen.geometry.tolerances import Budget, accuracy
from geargen.spec import effort
from geargen.teeth.outline import FILLET, FLANK, ROOT, THINNEST_TIP, TIP, Outline

# How many builds of a plain gear take as long as this.
_ATTEMPTS = 15
# A flank must keep some speed at its slower end, or its surface would have no normal there.
_LEAST_SPEED = 0.01
# The rest is left for fitting the surfaces.
_SHARE_OF_ACCURACY = 0.7


def spaced_by_roll(outline: Outline, base_radius: float) -> Outline:
    """The same outline, with a flank whose direction turns evenly with t.

    A flank that ends near the base circle goes by arc length. Its direction then changes as a
    square root, and so would its offset, which a spline could follow only with very many poles.
    """
    flank = outline.side[-1]
    first, middle, last = (abs(flank.at(t)) ** 2 - base_radius**2 for t in (0, 0.5, 1))
    if not math.isclose(middle, (first + last) / 2, rel_tol=1e-6):
        return outline
    least = _LEAST_SPEED * math.sqrt(max(first, last))
    start, end = (math.sqrt(max(square, least**2)) for square in (first, last))

    def spaced(u: Floats) -> Points:
        return flank(u * (2 * start + u * (end - start)) / (start + end))

    return replace(outline, side=(*outline.side[:-1], FreeCurve(spaced)))


def chamfered_outline(
    outline: Outline,
    closing: Sequence[tuple[str, Curve]],
    count: int,
    size: float,
    modified: Callable[[str, Curve, Points, Floats, Floats], Points] | None = None,
) -> list[Offset]:
    """An offset for each curve of the perimeter, and then for each of a rack's or sector's closing.

    There are `count` teeth. If the flanks are modified along the face, `modified` moves a face's
    points. It takes the role, the curve, the points, their t and their share of the way down.
    """
    effort.charge(_ATTEMPTS)
    perimeter, track = outline.perimeter(), outline.track
    tooth, way_back = (
        [Moving(curve, size * (role in (ROOT, FILLET, FLANK, TIP))) for role, curve in curves]
        for curves in (perimeter, closing)
    )
    if modified:
        tooth = [
            replace(moving, changing=partial(modified, *face))
            for moving, face in zip(tooth, perimeter, strict=True)
        ]
    offsets = periodic_offsets(tooth, *track.step(1))
    if way_back:
        # The last tooth ends where its own root land, or else one more tooth, would start.
        index, periods = (-1, count - 1) if outline.root_land else (0, count)
        foot, (turn, shift) = offsets[index].start, track.step(periods)

        def last_foot(share: Floats) -> Points:
            return foot.point(share) * turn + shift

        last = replace(foot.first, curve=foot.first.curve.moved(turn, shift))
        joints = [*map(Joint, [last, *way_back], [*way_back, tooth[0]])]
        offsets += map(Offset, joints, joints[1:])
        offsets[len(tooth)] = replace(offsets[len(tooth)], start_point=last_foot)
        offsets[-1] = replace(offsets[-1], end_point=offsets[0].start.point)
    return _checked(offsets, outline.module, ", or a short relief" * (outline.flank_count > 1))


def chamfered_chain(
    curves: Sequence[Curve], size: float, turn: float, module: float
) -> list[Offset]:
    """An offset for each curve of a run of teeth, which repeats after `turn` radians."""
    effort.charge(_ATTEMPTS * len(curves) // 6)
    chain = [Moving(curve, size) for curve in curves]
    return _checked(periodic_offsets(chain, cmath.rect(1, turn)), module)


def _checked(offsets: list[Offset], module: float, also: str = "") -> list[Offset]:
    try:
        for offset in offsets:
            offset.require_length(THINNEST_TIP * module)
    except OffsetError:
        reason = f"the edge_chamfer wipes out the tips or the roots{also}"
        raise Fault(reason, "edge_chamfer") from None
    most_error, most_fold = _SHARE_OF_ACCURACY * accuracy(module), Budget.of(module).gap
    if any(offset.error > most_error or offset.fold > most_fold for offset in offsets):
        raise Fault("the edge_chamfer can't follow a corner of the teeth", "edge_chamfer")
    return offsets
