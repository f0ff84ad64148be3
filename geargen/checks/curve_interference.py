"""Finds where a gear's tips run into its mate or its cutter, and shortens them to clear.

The two pitch curves roll on each other without slipping, so one roll names the pitch point on both.
Each tip corner is followed through the other gear's frame and compared with the side that it
passes. Lengths are in mm, and teeth/cutters.py defines roll and contact distance.

Two gears that roll on each other go round opposite ways, so the mate is taken in its mirror image.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from geargen.geometry.arrays import Floats, Indices, norms
from geargen.geometry.pitch_curves import Pitch
from geargen.teeth.curve_teeth import CurveTeeth, Profile
from geargen.teeth.cutters import flank_contacts, form_distance
from geargen.teeth.outline import FAR, NEAR

# In modules. The profiles are sampled, so a smaller depth than this can't be told from none.
NEGLIGIBLE_PENETRATION = 2e-4
_WHOLE_PASS, _CLOSE_UP = np.linspace(-1, 1, 241), np.linspace(-1, 1, 49)
# This many corners are followed at once, so that memory doesn't grow with the teeth.
_BATCH = 24


# This and `_past_mate` are cached because the checks ask again for what `clear_of_mate` has just
# worked out, unless it lowered a tip.
@lru_cache(maxsize=4)
def without_backlash(teeth: CurveTeeth, backlash: float) -> CurveTeeth:
    """The teeth with this much thickness put back.

    Under load the flanks touch, so the play is no help in clearing the tips.
    """
    return replace(teeth, thickness=teeth.thickness + backlash) if backlash else teeth


def penetration_into_mate(teeth: CurveTeeth, mate: CurveTeeth) -> float:
    """How deep the worst tip corner runs into the mate. Neither gear may have backlash."""
    return max(
        float(_past_mate(own, seen).at_tips.max())
        for own, seen in zip(teeth.both_ways, (mate.mirror, mate), strict=False)
    )


def clear_of_mate(teeth: CurveTeeth, mate: CurveTeeth, backlash: float) -> CurveTeeth:
    """Lower each tooth, if need be, until both of its corners clear the mate."""
    own, mate = without_backlash(teeth, backlash / 2), without_backlash(mate, backlash / 2)

    def lower(own: CurveTeeth, side: int) -> CurveTeeth:
        return _past_mate(own, mate.mirror if side == NEAR else mate).cleared()

    addenda = own.lowered_by(lower).addenda
    return teeth if addenda == teeth.addenda else replace(teeth, addenda=addenda)


def clear_of_cutter(teeth: CurveTeeth) -> CurveTeeth:
    """Lower each tooth, if need be, so that the cutter doesn't trim the tips as it rolls away."""
    cutter, t = teeth.cutter, np.linspace(0, 1, 129)
    pitch, form = cutter.pitch, form_distance(cutter)
    top = min(cutter.max_contact_distance, teeth.farthest_contact + teeth.module)
    parts = (
        cutter.tip_contacts(t[:-1]),
        flank_contacts(form + t * (top - form), cutter.pressure_angle),
    )
    roll = np.concatenate([rolls for rolls, _ in parts])[::-1]
    offset = np.concatenate([offsets for _, offsets in parts])[::-1]
    # Seen from the cutter, the same contacts have their normal reversed. They trace its profile.
    rolls, heights = pitch.locate(pitch.place(roll, -np.conj(offset)), 0.0)
    sides = np.zeros(teeth.count), [Profile(-rolls, heights)] * teeth.count
    return teeth.lowered_by(lambda own, _: _Passing(own, pitch, *sides).cleared())


@lru_cache(maxsize=4)
def _past_mate(teeth: CurveTeeth, mate: CurveTeeth) -> "_Passing":
    others = [tooth - 1 + teeth.starts_with_gap for tooth in range(teeth.count)]
    crossings = np.array([mate.crossing(other, FAR) for other in others])
    return _Passing(teeth, mate.pitch, crossings, [mate.profile(other, FAR) for other in others])


@dataclass(frozen=True, eq=False)
class _Passing:
    """Each tooth's near corner, and the far side of another gear's tooth that it goes past."""

    teeth: CurveTeeth
    pitch: Pitch  # The other gear's.
    crossings: Floats  # The roll at which each of those sides crosses it.
    sides: Sequence[Profile]

    @cached_property
    def at_tips(self) -> Floats:
        """How deep each tooth's tip runs into its side. It is negative if the tip stays clear."""
        tips = np.array([trim.tip for trim in self.teeth.trims])
        return self._penetrations(np.arange(len(tips)), tips)

    def cleared(self) -> CurveTeeth:
        """Bisect each flank, to a hundredth of a module, for the highest corner that clears.

        If no corner clears, the tooth is left with no flank, which `CurveTeeth.checked` refuses.
        """
        m = self.teeth.module
        forms = np.array([trim.form for trim in self.teeth.trims])
        bad = np.array([trim.tip for trim in self.teeth.trims])
        good = np.where(self.at_tips <= NEGLIGIBLE_PENETRATION * m / 2, bad, forms)
        while len(chosen := np.flatnonzero(bad - good > 0.01 * m)):
            middle = (good + bad)[chosen] / 2
            clears = self._penetrations(chosen, middle) <= NEGLIGIBLE_PENETRATION * m / 4
            good[chosen[clears]], bad[chosen[~clears]] = middle[clears], middle[~clears]
        return self.teeth.with_tips_at(good.tolist())

    def _penetrations(self, chosen: Indices, distances: Floats) -> Floats:
        """The greatest depth of each chosen tooth's corner, if that is at this contact distance."""
        roll, offset = flank_contacts(distances, self.teeth.cutter.pressure_angle)
        corners = self.teeth.pitch.place(self.teeth.crossings[chosen] + roll, offset)
        batches = (slice(start, start + _BATCH) for start in range(0, len(chosen), _BATCH))
        return np.concatenate([self._deepest(chosen[own], corners[own]) for own in batches])

    def _deepest(self, chosen: Indices, corners: Floats) -> Floats:
        teeth = self.teeth
        # How many pitches to roll each way. A small gear gets fewer, so as not to come round again.
        window = min(5, 0.4 * teeth.count * teeth.repeats, 0.8 * self.pitch.radius / teeth.module)
        rolls = _WHOLE_PASS * window * math.pi * teeth.module
        depths, step = self._depths(chosen, corners, rolls), rolls[1] - rolls[0]
        # Two corners can pass through each other between samples, so sample every near miss again,
        # twice, more closely each time.
        is_peak = (depths >= np.roll(depths, 1, 1)) & (depths >= np.roll(depths, -1, 1))
        rows, columns = np.nonzero(is_peak & (depths > -step))
        deepest, peaks = depths.max(axis=1), rolls[columns]
        for _ in range(2):
            rolls = peaks[:, None] + step * _CLOSE_UP
            depths = self._depths(chosen[rows], corners[rows], rolls)
            peaks = rolls[np.arange(len(peaks)), depths.argmax(axis=1)]
            step *= _CLOSE_UP[1] - _CLOSE_UP[0]
        np.maximum.at(deepest, rows, depths.max(axis=1))
        return np.asarray(deepest)

    def _depths(self, chosen: Indices, corners: Floats, rolls: Floats) -> Floats:
        """Each corner's depth at rolls from its crossing, with a row for each corner."""
        teeth, pitch, crossings = self.teeth, self.pitch, self.crossings[chosen, None]
        # The corner in the frame at the pitch point, which both gears share with their outward
        # normals opposed. From there it goes into the other gear's own frame.
        parts = teeth.pitch.components(corners[:, None], teeth.crossings[chosen, None] + rolls)
        local = np.stack(parts, axis=-1) * [1, 1, -1]
        path = (local[..., None, :] @ pitch.frame(crossings + rolls))[..., 0, :]
        ahead, reach = pitch.frame(crossings)[..., 0, :], min(5 * teeth.module, pitch.radius)
        is_near = norms(path - ahead) * pitch.scale < 2 * pitch.cos_and_sin(np.array(reach / 2))[1]
        under, heights, depths = np.full((3, *is_near.shape), -math.inf)
        if is_near.any():
            starts = np.broadcast_to(crossings, is_near.shape)[is_near]
            under[is_near], heights[is_near] = pitch.locate(path[is_near], starts)
        for row, side in enumerate(self.sides[tooth] for tooth in chosen):
            edge = crossings[row] - np.interp(heights[row], side.heights, side.rolls)
            inside = np.minimum(edge - under[row], side.heights[-1] - heights[row])
            depths[row] = np.where(heights[row] > side.heights[0], inside, -math.inf)
        return np.asarray(depths)
