"""A rack and its pinion."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Self

import numpy as np

from geargen.bodies.spec import BODY_NAMES
from geargen.checks.dimensions import Dimensions, figure, figure_like
from geargen.checks.pair_geometry import NEGLIGIBLE_PENETRATION
from geargen.checks.rack_engagement import RackEngagement
from geargen.errors import Check, Fault
from geargen.formats.close_up import circle_of, write_close_up
from geargen.formats.files import Content
from geargen.geometry.arrays import Floats
from geargen.geometry.poses import pose
from geargen.kinds.built import Built
from geargen.kinds.one_part import OnePart
from geargen.kinds.rack import Rack
from geargen.kinds.sets import blamed_on, part_checks, placed
from geargen.kinds.shared.body_features import EDGE_CHAMFER, Drilled, Sectored, Webbed
from geargen.kinds.shared.bores import Bored
from geargen.kinds.shared.cylindrical import CylindricalGear
from geargen.kinds.shared.cylindrical_set import Active
from geargen.kinds.shared.helix import GROOVE
from geargen.kinds.shared.pair_dimensions import PairDimensions
from geargen.kinds.shared.parallel import ParallelSet
from geargen.kinds.shared.parameters import SHIFT, TEETH, TIP_RULE, WIDTH
from geargen.kinds.shared.toleranced import Toleranced
from geargen.solid.model import BRASS, STEEL, Model
from geargen.solid.motion import Motion
from geargen.spec import declare
from geargen.spec.values import items_of
from geargen.teeth.involute import Involute
from geargen.teeth.processes import Gap, hobbed

if TYPE_CHECKING:
    from geargen.studies.strength.forces import Contact
    from geargen.studies.strength.meshes import Mesh

# In pitches. An animation runs the rack this far each way, if it is long enough.
_LONGEST_SWING = 3


@dataclass(frozen=True, kw_only=True)
class RackPairDimensions(Dimensions):
    module: float = figure_like(PairDimensions, "module")
    teeth: tuple[int, int] = figure("", "The number of teeth on the pinion and on the rack.")
    travel_per_turn: float = figure(
        "mm", "The distance that the rack moves for one turn of the pinion.", is_main=True
    )
    center_distance: float = figure(
        "mm", "The distance from the pinion's axis to the rack's pitch line.", is_main=True
    )
    mounting_distance: float = figure(
        "mm", "The distance from the pinion's axis to the rack's back.", is_main=True
    )
    contact_ratio: float = figure(
        "", "The transverse contact ratio between the two parts' tips.", is_main=True
    )
    usable_contact_ratio: float = figure_like(PairDimensions, "usable_contact_ratio")
    overlap_ratio: float = figure_like(PairDimensions, "overlap_ratio")
    tip_clearance: float = figure_like(PairDimensions, "tip_clearance")
    sliding: tuple[float, float] = figure_like(PairDimensions, "sliding")
    backlash: float = figure_like(PairDimensions, "backlash")
    backlash_min: float | None = figure_like(PairDimensions, "backlash_min")
    backlash_max: float | None = figure_like(PairDimensions, "backlash_max")


class RackPair(ParallelSet, Bored, Webbed, Sectored):
    """A rack and its pinion in mesh, with spur, helical or herringbone teeth.

    >>> drive = RackPair(module=2, teeth=(20, 16), width=12, bore=10)
    >>> round(drive.dimensions.travel_per_turn, 3), drive.dimensions.center_distance
    (125.664, 20.0)
    >>> round(drive.parts["rack"].dimensions.length, 3)
    100.531
    """

    kind = "rack-pair"
    _also_called = "rack and pinion, rack drive, Zahnstangengetriebe, Zahnstangentrieb, 齿轮齿条"
    _example = {
        "module": 2,
        "teeth": (20, 16),
        "width": 12,
        "backlash": 0.1,
        "bore": 12,
        "bore_shape": "keyway",
        "holes": (0, 3),
    }
    _gear_names = ("pinion", "rack")

    teeth: tuple[int, int] = declare.like(
        TEETH,
        help="The numbers of teeth on the pinion and on the rack. With length, the rack's is left "
        "out, or is 0.",
        high=10_000,
        may_be_zero=True,
    )
    length: float | None = declare.optional(
        Rack.length,
        help="The length of the rack, whose last tooth may then be cut short. Give it instead of "
        "the rack's teeth.",
        instead_of=(),
    )
    width: tuple[float, float] = declare.like(WIDTH)
    height: float | None = declare.optional(Rack.height)
    tip_rule: str = declare.like(TIP_RULE, choices=("auto", "nominal"), default="auto")
    groove: float = declare.like(
        GROOVE, help="The width of a groove between the halves of a herringbone pinion.", default=0
    )
    shift: float = declare.like(
        SHIFT, help="The pinion's profile shift, which moves the rack away from it.", default=0
    )
    thickness_tolerance: str | None = declare.optional(  # type: ignore[assignment]
        Toleranced.thickness_tolerance,
        help="The limits of the pinion's tooth thickness, to DIN 3967, which covers no racks. Give "
        "it instead of backlash.",
    )
    quality: int | None = declare.optional(  # type: ignore[assignment]
        Toleranced.quality, help="The pinion's class of accuracy to ISO 1328-1:2013."
    )
    edge_chamfer: tuple[float, float] | None = declare.optional(EDGE_CHAMFER)
    holes: tuple[int, int] | None = declare.optional(
        Drilled.holes,
        help="The number of equal holes along Z: on a circle in the pinion, and spread along the "
        "rack.",
        high=2000,
    )
    hole_diameter: tuple[float, float] | None = declare.optional(Drilled.hole_diameter)
    hole_circle: float | None = declare.optional(Drilled.hole_circle)

    def _fill(self, given: Mapping[str, object]) -> Self:
        super()._fill({name: self._in_full(name, value, given) for name, value in given.items()})
        vars(self)["_given"] = given
        return self

    def _in_full(self, name: str, value: object, given: Mapping[str, object]) -> object:
        """A value as the schema takes it, where the rack's share is left out or changes nothing."""
        parameter = self._schema.parameters[name]
        values = items_of(value)
        with suppress(ValueError):
            if name == "teeth" and len(values) == 1 and "length" in given:
                return parameter.read_one(values[0]), 0
            is_pinion_s = name in ("shift", *BODY_NAMES) and parameter.arity == 1
            has_two = is_pinion_s and parameter.type != "text" and len(values) == 2
            if has_two and parameter.read_one(values[1]) == parameter.neutral:
                return values[0]
        return value

    @cached_property
    def _flanks(self) -> tuple[Involute, Involute]:
        if not self.teeth[0]:
            raise Fault("the pinion needs teeth", "teeth")
        pinion = self._involute(self.teeth[0], self.shift)
        return self._thinned(pinion, self._involute(self.teeth[1], 0, hand=-1))

    @cached_property
    def _gap(self) -> Gap:
        basic, flanks = self._proportions, self._flanks[0]
        with blamed_on("pinion", 0):
            return hobbed(flanks, basic.dedendum, basic.root_radius)

    def _rack_with(self, addendum: float) -> Rack:
        """The rack, with an addendum in normal modules."""
        flanks = self._flanks[1]
        thickness = round(math.pi * flanks.module / 2 - flanks.backlash, 11)
        spec = self._tooth_spec(flanks, addendum, thickness) | self._body_of(1)
        spec |= {"teeth": flanks.teeth or None, "length": self.length, "height": self.height}
        with blamed_on("rack", 1):
            return Rack._build_raw(spec | {"width": self.width[1]})

    def _engaged(self, tip: float, rack: Rack) -> RackEngagement:
        tooth, pitch_height = rack._tooth
        thinning, face = self._flanks[1].backlash, self._face(min(self.width))
        return RackEngagement(self._gap, tip, tooth, thinning, pitch_height, face)

    @cached_property
    def _gears(self) -> tuple[CylindricalGear, Rack]:
        gap, basic, least = self._gap, self._proportions, NEGLIGIBLE_PENETRATION * self._module
        tip, rack = self._nominal_tip(gap.gear), self._rack_with(basic.addendum)
        nominal = self._engaged(tip, rack)
        if self.tip_rule == "auto" and nominal.pinion_depth > least:
            tip = nominal.longest_tip
        if self.tip_rule == "auto" and nominal.rack_depth > least:
            # A rack that is no taller than the hob's straight flanks goes only where the hob went.
            rounded = gap.root_radius * (1 - math.sin(gap.gear.pressure_angle))
            rack = self._rack_with(min(basic.addendum, basic.dedendum - rounded))
        with blamed_on("pinion", 0):
            pinion = self._gear(gap.gear, tip, width=self.width[0], **self._body_of(0))
        engagement = self._engaged(tip, rack)
        return (
            self._finished("pinion", pinion, 0, lambda: Active(*engagement.active(0))),
            self._finished("rack", rack, 1, lambda: Active(*engagement.active(1))),
        )

    def _build(self) -> Built:
        pinion, rack = self._gears
        gears: dict[str, OnePart] = {"pinion": pinion, "rack": rack}
        engagement = self._engaged(pinion.dimensions.tip_diameter / 2, rack)
        dimensions = RackPairDimensions(
            module=self._module,
            teeth=(pinion.teeth, rack.dimensions.teeth),
            backlash=sum(flanks.backlash for flanks in self._flanks),
            **engagement.figures(),
            **self._backlash_limits(self._flanks, 1 / math.cos(self._flanks[0].helix_angle)),
        )
        # The faces are centred on each other.
        rack_pose = self._rack_pose(dimensions, (self.width[0] - self.width[1]) / 2)
        parts = placed("pinion", pinion, BRASS, pose()), placed("rack", rack, STEEL, rack_pose)
        checks = [*engagement.checks(), *self._slope_checks(pinion, rack, dimensions.backlash)]
        checks += [*self._shortenings(), *part_checks(gears)]
        model = Model(self.kind, self._module, parts, (-155, 42))
        return Built(dimensions, checks, model, parts=gears)

    def _rack_pose(self, dimensions: RackPairDimensions, lift: float) -> Floats:
        """The rack's teeth face -X, and the gap that is nearest to its middle is on the X axis."""
        pinion, rack = self._gears
        sheet, slope = rack.dimensions, math.tan(self._flanks[1].helix_angle)
        # In the rack's frame, a tooth moves along -X by `slope` for each mm of z.
        middle = (sheet.length - slope * rack.width / (1 + self.herringbone)) / 2
        first = slope * lift + pinion._is_out_of_step * sheet.pitch / 2
        mesh = first + sheet.pitch * math.floor((middle - first) / sheet.pitch + 0.5 + 1e-9)
        return pose(math.pi / 2, complex(dimensions.mounting_distance, -mesh), lift)

    def _shortenings(self) -> Iterator[Check]:
        pinion, rack = self._gears
        lowered = (self._proportions.addendum - rack._proportions.addendum) * self._module
        is_lowered = lowered > 1e-9 * self._module
        others = [f"the rack's by {lowered:.3g} mm"] if is_lowered else []
        return self._shortened_tips({"pinion": pinion}, "ok", others)

    def _plots(self) -> dict[str, Content]:
        gear, sheet, model = self._flanks[0], self.dimensions, self._built.model
        reach = 7j * self._module * np.array([-1, 1])
        angle = gear.transverse_pressure_angle
        marks = {
            f"pitch Ø{2 * gear.radius:.3f}": circle_of(2 * gear.radius),
            f"rack's pitch line, at {sheet.center_distance:.3f}": sheet.center_distance + reach,
            f"line of action, {math.degrees(angle):.2f}°": gear.radius + reach / np.exp(1j * angle),
        }
        # Each outline is that of the part's own bottom face, so the rack is drawn level.
        pinion, rack = model.parts
        level = replace(model, parts=(pinion, replace(rack, poses=(self._rack_pose(sheet, 0),))))
        close_up = partial(write_close_up, level, "In mesh, at z = 0", gear.radius, marks)
        return {"Mesh": close_up, **super()._plots()}

    def _contacts(self) -> list["Contact"]:
        from geargen.studies.strength.forces import Contact, PitchPoint

        gear, z = self._flanks[0], self.width[0] / 2
        point = PitchPoint.of(gear, gear.radius, z, is_herringbone=self.herringbone)
        return [Contact("pinion", "rack", point)]

    def _rated_meshes(self) -> list["Mesh"]:
        from geargen.kinds.shared.rated import rated_mesh

        return [rated_mesh(dict(zip(self._gear_names, self._gears, strict=True)))]

    def _motion(self) -> Motion:
        gear, bottom = self._flanks[0], max(self.width[0] - self.width[1], 0) / 2
        pitch = math.tau / gear.teeth
        # The test measures how far a gear can turn, so the rack is taken to drive the pinion.
        pairing = self._pairing(("rack", "pinion"), gear, min(self.width), bottom)
        teeth = min(self.dimensions.teeth[1], self.sector_teeth or math.inf)
        swing = pitch * min(max(teeth / 2 - 2, 0.5), _LONGEST_SWING)
        return self._steady_motion(
            pitch,
            {"pinion": 1.0},
            pairing,
            slides={"rack": gear.radius},
            swing=swing,
            period=math.tau * swing,
        )
