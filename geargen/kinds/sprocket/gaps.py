"""The gap that a form cutter leaves in a sprocket, as a chain of tangent arcs and lines.

Lengths are in mm, and angles in radians. The tooth is centred on +X, and its side starts at the
bottom of the gap that is half a pitch clockwise from there.
"""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from geargen.errors import Fault
from geargen.geometry.curves import Arc, Curve, Line
from geargen.geometry.roots import find_root
from geargen.kinds.sprocket.chains import Chain
from geargen.teeth.outline import NARROWEST_LAND, Outline
from geargen.teeth.tracks import RoundTrack

_SAMPLES = np.linspace(0, 1, 257)


class Stretch(NamedTuple):
    """An arc that turns left, round the tooth, by `angle`; or with no angle, a line."""

    size: float  # The arc's radius, or the line's length.
    angle: float = 0.0


@dataclass(frozen=True)
class GapForm:
    root: float  # The radius at the bottom of the gap.
    tip: float  # The radius of the blank. A tooth may come to a point below it.
    seat: Stretch  # One half of it.
    between: tuple[Stretch, ...]
    flank_radius: float


def pitch_diameter(chain: Chain, teeth: int) -> float:
    """The pitch is a chord of this circle, since the links are straight."""
    return chain.pitch / math.sin(math.pi / teeth)


def iso_gap(chain: Chain, teeth: int, form: str) -> GapForm:
    """ISO 606's least gap, its greatest, or the mean of the two."""
    (p, roller), d = chain[:2], pitch_diameter(chain, teeth)
    least = 0.505 * roller, 140 - 90 / teeth, 0.12 * roller * (teeth + 2)
    most = least[0] + 0.069 * roller ** (1 / 3), least[1] - 20, 0.008 * roller * (teeth**2 + 180)
    share = {"min": 0, "mean": 0.5, "max": 1}[form]
    seat, span, flank = (a + share * (b - a) for a, b in zip(least, most, strict=True))
    tip = d - roller + p * (1 - 1.6 / teeth + 1.25) / 2
    return GapForm((d - roller) / 2, tip / 2, Stretch(seat, -math.radians(span / 2)), (), flank)


def ansi_gap(chain: Chain, teeth: int) -> GapForm:
    """ANSI B29.1's seat is centred on the pitch circle, so a roller sinks a little under that."""
    (p, roller), d = chain[:2], pitch_diameter(chain, teeth)
    seat = 0.5025 * roller + 0.0381
    b, g = math.radians(18 - 56 / teeth), math.radians(17 - 64 / teeth)
    return GapForm(
        root=d / 2 - seat,
        tip=p * (0.6 + 1 / math.tan(math.pi / teeth)) / 2,
        seat=Stretch(seat, -math.radians(55 - 60 / teeth)),
        between=(
            Stretch(seat + 0.8 * roller, -b),
            Stretch(roller * (1.4 * math.sin(g) - 0.8 * math.sin(b))),
        ),
        flank_radius=roller * (0.8 * math.cos(b) + 1.4 * math.cos(g) - 1.3025) - 0.0381,
    )


def outline_of(gap: GapForm, teeth: int, module: float) -> Outline:
    """The side runs on until it reaches the blank's circle, or the middle of the tooth."""
    point = cmath.rect(gap.root, -math.pi / teeth)
    heading, side = 1j * point / gap.root, list[Curve]()
    # No flank is longer than the tooth is deep, twice over.
    reach = min(2 * (gap.tip - gap.root) / gap.flank_radius, math.pi / 2)
    for size, angle in (gap.seat, *gap.between, Stretch(gap.flank_radius, reach)):
        curve: Curve = Line(point, point + size * heading)
        if angle:
            inwards = 1j * heading * math.copysign(size, angle)
            curve = Arc(point + inwards, size, cmath.phase(-inwards), angle)
        end = _end_of(curve, gap.tip, module)
        side.append(curve if end is None else curve.between(0, end))
        if end is not None:
            break
        point, heading = curve.at(1), heading * cmath.rect(1, angle)
    if end is None or len(side) < 2 or abs(side[-1].at(1) - point) < 0.01 * module:
        raise Fault("these rollers leave no flank above the seat", "roller_diameter", "chain_pitch")
    if abs(side[-1].at(1 - 1e-6)) > abs(side[-1].at(1)):
        reason = "with rollers this small, the flanks pass the top of the tooth before they meet"
        raise Fault(reason, "roller_diameter", "chain_pitch")
    return Outline(RoundTrack(teeth), tuple(side), module, len(side) - 1)


def _end_of(curve: Curve, tip: float, module: float) -> float | None:
    """The t at which the curve leaves the blank or meets its mirror image, if it does either."""
    points = curve(_SAMPLES)
    beyond = np.flatnonzero((np.abs(points) > tip) | (points.imag > 0))
    if not len(beyond):
        return None
    low, high = _SAMPLES[beyond[0] - 1], _SAMPLES[beyond[0]]
    end = find_root(lambda t: max(abs(curve.at(t)) - tip, curve.at(t).imag), low, high, 1e-15)
    if -NARROWEST_LAND * module / 4 < curve.at(end).imag < 0 < curve.at(high + 0.01).imag:
        # A land this narrow would be a sliver, so the tooth goes on to its point.
        return find_root(lambda t: curve.at(t).imag, low, high + 0.01, 1e-15)
    return end


def entry_clearance(outline: Outline, chain: Chain) -> float:
    """The least room for a roller as it swings in, on a link, about its seated neighbour.

    It is negative if the roller would cut the tooth between the two.
    """
    teeth = outline.track.teeth
    seated = cmath.rect(pitch_diameter(chain, teeth) / 2, math.pi / teeth)
    # The roller's centre keeps a pitch from its neighbour's, so only that distance matters.
    side = np.concatenate([curve(_SAMPLES) for curve in outline.side])
    passed = side[np.angle((side - seated) / (seated.conjugate() - seated)) >= 0]
    return float(chain.pitch - np.abs(passed - seated).max() - chain.roller_diameter / 2)
