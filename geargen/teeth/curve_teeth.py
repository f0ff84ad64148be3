"""The teeth that a cutter leaves as it rolls round any pitch curve, in the plane or on the sphere.

A straight bevel gear is a cone through its apex, and a flat gear is a prism, so these curves give
the whole surface. geometry/pitch_curves.py defines their points, and cutters.py defines roll,
offset and contact distance. Lengths are in mm.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from geargen.errors import Fault
from geargen.geometry.arrays import Floats, Points, from_above
from geargen.geometry.curves import Curve, FreeCurve
from geargen.geometry.pitch_curves import Pitch
from geargen.geometry.roots import find_root
from geargen.geometry.tolerances import Budget, accuracy
from geargen.teeth.curve_trim import Trim, UntrimmedSide
from geargen.teeth.cutters import CurveCutter, flank_contacts
from geargen.teeth.envelope import flank_spacing
from geargen.teeth.outline import (
    FAR,
    FILLET,
    FLANK,
    NEAR,
    ROOT,
    SHORTEST_FLANK,
    THINNEST_NECK,
    THINNEST_TIP,
    TIP,
    no_flank,
)
from geargen.teeth.processes import DEFAULT_ROOT_RADIUS, NARROWEST_CUTTER_TIP

# Maps t in [0, 1], of shape (...), to points of shape (..., 3).
ToothCurve = Callable[[Floats], Floats]

# The roles of the curves that `CurveTeeth.perimeter` gives.
ROLES = FILLET, FLANK, TIP, FLANK, FILLET, ROOT
# Where each fillet and each flank is sampled for its `Profile`.
_FINE = np.linspace(0, 1, 129)


def flat_curve(curve: ToothCurve) -> Curve:
    """A curve of a flat gear's teeth, as x + iy."""
    return FreeCurve(lambda t: from_above(curve(t)))


def rounded_cutter(
    blunt: CurveCutter, gap: float, module: float, wanted: float | None
) -> CurveCutter:
    """Round the sharp tips of a cutter whose teeth are `gap` thick at the pitch curve.

    `wanted` is the rounding in modules, and it is a Fault if that doesn't fit. With None, the
    rounding is the default, or the largest that fits if that is smaller.
    """

    def spare_land(rounding: float) -> float:
        """How much wider than the narrowest allowed the flat between a tip's two roundings is."""
        cutter = replace(blunt, tip_radius=rounding)
        if not cutter.has_involute_tips:
            return -module
        return gap + 2 * float(cutter.tip_contacts(np.zeros(()))[0]) - NARROWEST_CUTTER_TIP * module

    if spare_land(0) < 0:
        raise Fault(
            "the cutter's tooth comes to a point, or has no involute",
            *("cutter_teeth", "dedendum", "pressure_angle", "teeth"),
        )
    rounding = (DEFAULT_ROOT_RADIUS if wanted is None else wanted) * module
    if spare_land(rounding) < 0:
        # The function may jump where the involute runs out, so stay just on the side that fits.
        rounding = find_root(spare_land, 0, rounding, 1e-9) * (1 - 1e-6)
        if wanted is not None:
            reason = (
                f"the rounding doesn't fit the cutter's tip, which takes {rounding / module:.4f}"
            )
            raise Fault(reason, "root_radius", "profile")
    return replace(blunt, tip_radius=rounding)


@dataclass(frozen=True)
class Profile:
    """One side of a tooth, finely sampled from root to tip: the fillet, and then the flank."""

    rolls: Floats  # shape (n,): the roll under each point, from where the side crosses the curve
    heights: Floats  # shape (n,): above the pitch curve


@dataclass(frozen=True, eq=False)
class CurveTeeth:
    """A run of teeth that is repeated round Z: one tooth of a round gear, or one lobe's teeth.

    `tooth` is an index into the run. `side` is NEAR for the side at the lesser roll, or FAR for the
    other. Round a pitch curve that is not a circle, every side has its own shape. Only near sides
    are worked out, since each far side is a near side of the `mirror` image.
    """

    pitch: Pitch
    cutter: CurveCutter
    module: float
    thickness: float  # of a tooth, along the pitch curve
    addenda: tuple[float, ...]  # the height of each tooth's tip above the pitch curve
    repeats: int  # how many runs make the whole gear
    starts_with_gap: bool = False  # a gap is centred on roll 0, instead of a tooth

    @property
    def count(self) -> int:
        """The number of teeth in the run."""
        return len(self.addenda)

    def centre(self, tooth: int) -> float:
        """The roll at the middle of a tooth."""
        return (tooth + self.starts_with_gap / 2) * math.pi * self.module

    def crossing(self, tooth: int, side: int = NEAR) -> float:
        """The roll at which a side crosses the pitch curve."""
        return self.centre(tooth) - side * self.thickness / 2

    @cached_property
    def crossings(self) -> Floats:
        """The `crossing` of each tooth's near side."""
        return np.array([self.crossing(tooth) for tooth in range(self.count)])

    def twin(self, tooth: int, side: int) -> int:
        """This tooth's index in the first run: of these teeth for NEAR, or of `mirror` for FAR."""
        return (tooth if side == NEAR else -tooth - self.starts_with_gap) % self.count

    @cached_property
    def mirror(self) -> "CurveTeeth":
        """The mirror image about roll 0. Round a symmetric curve, it is these very teeth."""
        if self.pitch.mirrored is self.pitch:
            return self
        addenda = tuple(self.addenda[self.twin(tooth, FAR)] for tooth in range(self.count))
        image = replace(self, pitch=self.pitch.mirrored, addenda=addenda)
        vars(image)["mirror"] = self
        return image

    @property
    def both_ways(self) -> list["CurveTeeth"]:
        """These teeth, and their mirror image if it differs. Their near sides are all sides."""
        return list(dict.fromkeys([self, self.mirror]))

    def trim(self, tooth: int, side: int) -> Trim:
        return (self if side == NEAR else self.mirror).trims[self.twin(tooth, side)]

    def profile(self, tooth: int, side: int) -> Profile:
        return (self if side == NEAR else self.mirror).profiles[self.twin(tooth, side)]

    def touch(self, tooth: int, side: int, contacts: tuple[Floats, Points]) -> Floats:
        """The points, shape (..., 3), at which a cutter's rolls and offsets touch this side."""
        roll, offset = contacts
        mirrored = offset if side == NEAR else np.conj(offset)
        return self.pitch.place(self.crossing(tooth, side) + side * roll, mirrored)

    def side(self, tooth: int, side: int) -> tuple[ToothCurve, ToothCurve]:
        """The fillet and the flank of a side, each running from the root towards the tip."""
        trim = self.trim(tooth, side)
        distances, alpha = flank_spacing(trim.form, trim.tip, trim.cusp), self.cutter.pressure_angle
        return (
            lambda t: self.touch(tooth, side, self.cutter.tip_contacts(t * trim.fillet_end)),
            lambda t: self.touch(tooth, side, flank_contacts(distances(t), alpha)),
        )

    def ends(self, tooth: int, side: int) -> tuple[float, float]:
        """The rolls under a side's lowest point and under its tip."""
        rolls, crossing = self.profile(tooth, side).rolls, self.crossing(tooth, side)
        return crossing + side * rolls[0], crossing + side * rolls[-1]

    def level(self, start: float, end: float, height: float) -> ToothCurve:
        """The curve at a constant height above the pitch curve, between two rolls."""
        return lambda t: self.pitch.place(start + t * (end - start), height)

    def perimeter(self, tooth: int) -> list[ToothCurve]:
        """Six curves: up the near side, over the tip, down the far side and along the root."""
        (_, near_tip), (far_foot, far_tip) = self.ends(tooth, NEAR), self.ends(tooth, FAR)
        fillet, flank = self.side(tooth, FAR)
        return [
            *self.side(tooth, NEAR),
            self.level(near_tip, far_tip, self.addenda[tooth]),
            lambda t: flank(1 - t),
            lambda t: fillet(1 - t),
            self.level(far_foot, self.ends(tooth + 1, NEAR)[0], -self.cutter.depth),
        ]

    def uncut(self, tooth: int) -> list[ToothCurve]:
        """The blank's outline before cutting: over this tooth's tip, and on to the next tip."""
        start, end = self.ends(tooth, FAR)[1], self.ends(tooth + 1, NEAR)[1]
        own, rise = (
            self.addenda[tooth],
            self.addenda[(tooth + 1) % self.count] - self.addenda[tooth],
        )
        return [
            self.perimeter(tooth)[2],
            lambda t: self.pitch.place(start + t * (end - start), own + t * rise),
        ]

    @cached_property
    def trims(self) -> list[Trim]:
        """Where the curves of each tooth's near side begin and end."""
        return [
            UntrimmedSide(self.pitch, self.cutter, self.module, self.crossing(tooth)).trim(addendum)
            for tooth, addendum in enumerate(self.addenda)
        ]

    @cached_property
    def profiles(self) -> list[Profile]:
        """The sampled near side of each tooth."""
        profiles = []
        for tooth in range(self.count):
            fillet, flank = self.side(tooth, NEAR)
            points = np.concatenate([fillet(_FINE[:-1]), flank(_FINE)])
            rolls, heights = self.pitch.locate(points, self.crossing(tooth))
            profiles.append(Profile(rolls - self.crossing(tooth), heights))
        return profiles

    @property
    def farthest_contact(self) -> float:
        """The greatest contact distance of any tip."""
        return max(trim.tip for teeth in self.both_ways for trim in teeth.trims)

    @cached_property
    def root_radius(self) -> float:
        """The least distance from the axis to the curve that the roots lie on."""
        rolls = np.linspace(0, self.count * math.pi * self.module, 1025)
        return float(self.pitch.from_axis(self.pitch.place(rolls, -self.cutter.depth)).min())

    @cached_property
    def widths(self) -> tuple[Floats, Floats]:
        """Each tooth's thickness at its tip, and its least thickness below its flanks.

        Both are in mm, with shape (count,).
        """
        tips, necks = [], []
        for tooth in range(self.count):
            near, far = (self.profile(tooth, side) for side in (NEAR, FAR))
            across = self.thickness - near.rolls - np.interp(near.heights, far.heights, far.rolls)
            # Rolls are on the pitch curve. A curve parallel to it is longer by this factor.
            cos, sin = self.pitch.cos_and_sin(near.heights)
            across = across * (cos + self.pitch.curvature(np.array(self.centre(tooth))) * sin)
            tips.append(across[-1])
            necks.append(across[: len(_FINE)].min())
        return np.array(tips), np.array(necks)

    def with_tips_at(self, distances: Sequence[float]) -> "CurveTeeth":
        """Lower the teeth, where need be, so that no flank passes its given contact distance.

        `distances` has one for each tooth's near side, and on symmetric teeth it holds for the far
        side that mirrors that one too.
        """
        rolls = self.crossings
        roll, offset = flank_contacts(np.array(distances), self.cutter.pressure_angle)
        limits = self.pitch.locate(self.pitch.place(rolls + roll, offset), rolls)[1].tolist()
        twins = [self.twin(k, FAR if self.mirror is self else NEAR) for k in range(self.count)]
        lowest = (min(limits[k], limits[twin]) for k, twin in enumerate(twins))
        addenda = tuple(
            limit if limit < own - 1e-6 * self.module else own
            for own, limit in zip(self.addenda, lowest, strict=True)
        )
        return self if addenda == self.addenda else replace(self, addenda=addenda)

    def lowered_by(self, lower: Callable[["CurveTeeth", int], "CurveTeeth"]) -> "CurveTeeth":
        """`lower` heeds only near sides, so for the FAR ones it is given the mirror image."""
        teeth = lower(self, NEAR)
        return teeth if teeth.mirror is teeth else lower(teeth.mirror, FAR).mirror

    def require_fillets_at(self, scale: float) -> None:
        """Raise a Fault if a fillet is too narrow for an edge where the teeth have this scale."""
        # An edge must be twice as long as the gap that is allowed at its ends, with some to spare.
        shortest = 2.1 * Budget.of(self.module).gap
        for teeth, tooth in product(self.both_ways, range(self.count)):
            start, end = teeth.side(tooth, NEAR)[0](np.array([0.0, 1.0]))
            if math.dist(start, end) * self.pitch.scale * scale < shortest:
                raise Fault(
                    "the fillet shrinks to a sliver at the teeth's inner end",
                    *("width", "root_radius", "pressure_angle"),
                )

    def checked(self) -> "CurveTeeth":
        """Return these teeth, or raise a Fault if any of them is not usable."""
        m = self.module
        for teeth, tooth in product(self.both_ways, range(self.count)):
            fillet, flank = teeth.side(tooth, NEAR)
            gap = np.linalg.norm(fillet(np.ones(())) - flank(np.zeros(()))) * self.pitch.scale
            if gap > accuracy(m) / 10:
                raise no_flank()
        for profile in (own for teeth in self.both_ways for own in teeth.profiles):
            if profile.heights[-1] - profile.heights[len(_FINE) - 1] < SHORTEST_FLANK * m:
                raise no_flank()
            joints = (profile.rolls + 1j * profile.heights)[[0, len(_FINE) - 1]]
            if abs(joints[1] - joints[0]) < accuracy(m) / 2:
                raise Fault("the fillet is a sliver, too narrow for a face", "root_radius", "shift")
            if np.diff(profile.heights[::4]).min() < 0:
                raise Fault("the cutter's tip leaves a fold in the fillet", "root_radius", "shift")
        tips, necks = self.widths
        if necks.min() < THINNEST_NECK * m:
            raise Fault("the undercut cuts teeth off at the root", "backlash", "shift", "teeth")
        if tips.min() < THINNEST_TIP * m:
            raise Fault(
                "the teeth come to a point below their tips",
                *("shift", "addendum", "backlash", "pressure_angle", "teeth"),
            )
        return self
