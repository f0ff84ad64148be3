"""What all round gears with straight or helical teeth share, and the external ones' body."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from geargen.analysis import gear_checks, inspection
from geargen.analysis.dimensions import GearDimensions
from geargen.body.body import Body
from geargen.body.bores import make_bore
from geargen.body.model import Model, Part
from geargen.errors import Check
from geargen.kinds.design import Built, OnePart
from geargen.kinds.fields import Shapeable, Toothed, hand_of
from geargen.teeth.involute import Involute
from geargen.teeth.processes import ShaperSetup, Tooth, hobbed, set_up_shaper, shaped


@dataclass(frozen=True)
class Cut:
    """A gear's teeth, and what was noticed while cutting them."""

    tooth: Tooth
    checks: list[Check]


class CylindricalGear(Toothed, Shapeable, OnePart):
    teeth: int
    width: float
    shift: float = 0
    chamfer: float = 0
    span_teeth: int | None = None
    pin_diameter: float | None = None

    _sense: ClassVar[int] = 1

    @property
    def _helix(self) -> float:
        return 0.0

    @cached_property
    def _cut(self) -> Cut:
        raise NotImplementedError

    @cached_property
    def _involute(self) -> Involute:
        angles = math.radians(self.pressure_angle), self._helix
        return Involute(self._module, self.teeth, *angles, self.shift, self.backlash, self._sense)

    @property
    def _nominal_tip(self) -> float:
        height = self.shift + self._sense * self._proportions.addendum
        return self._involute.radius + height * self._module

    @cached_property
    def _setup(self) -> ShaperSetup | None:
        shaper = self._shaper(self._proportions.dedendum)
        return set_up_shaper(self._involute, *shaper) if shaper else None

    def _shaped(self, setup: ShaperSetup) -> Cut:
        tooth = shaped(setup, self._nominal_tip, self._proportions.root_radius)
        cause = "the shaper's involute ends"
        return Cut(tooth, [*gear_checks.shortened_tips(tooth, self._nominal_tip, cause)])

    def _finish(self, body: Body, more: Iterable[Check] = (), **features: Any) -> Built:
        gear, tooth, rack = self._involute, self._cut.tooth, self._proportions
        face = body.bands[0][1] - body.bands[0][0]
        span = inspection.span(gear, tooth, face, self.span_teeth)
        pins = inspection.over_pins(gear, tooth, self.pin_diameter)
        chord, chord_height = inspection.chordal(gear, tooth)
        dimensions = GearDimensions(
            **tooth_figures(gear, tooth, self.width, self.pressure_angle),
            tooth_thickness=gear.thickness_at(gear.radius),
            tip_thickness=gear.thickness_at(tooth.tip),
            shift=self.shift,
            pitch_diameter=2 * gear.radius,
            base_diameter=2 * gear.base_radius,
            tip_diameter=2 * tooth.tip,
            root_diameter=2 * tooth.root,
            root_form_diameter=2 * tooth.form,
            span=span.size if span else None,
            span_teeth=int(span.setting) if span else None,
            over_pins=pins.size if pins else None,
            pin_diameter=pins.setting if pins else None,
            chordal_thickness=chord,
            chordal_height=chord_height,
            lead=math.tau / abs(gear.twist_rate) if gear.helix_angle else None,
            twist=math.degrees(abs(gear.twist_rate)) * self.width / (1 + body.herringbone),
            volume=body.volume,
            **features,
        )
        checks = [
            *self._cut.checks,
            *gear_checks.tooth_checks(
                tooth, body, dimensions.tip_thickness, rack.root_radius is None
            ),
            *gear_checks.clearance(rack.addendum, rack.dedendum),
            *gear_checks.measurable(span, pins),
            *more,
        ]
        return Built(dimensions, checks, Model(self.kind, gear.module, (Part(self.kind, body),)))


class ExternalGear(CylindricalGear):
    bore: float = 0
    bore_shape: str = "round"
    keyway_width: float | None = None
    keyway_depth: float | None = None
    bore_flat: float | None = None
    hub_diameter: float = 0
    hub_length: float = 0

    @cached_property
    def _cut(self) -> Cut:
        gear, rack = self._involute, self._proportions
        if self._setup is not None:
            cut = self._shaped(self._setup)
            return Cut(cut.tooth, [gear_checks.shaper_undercut(cut.tooth), *cut.checks])
        tooth = hobbed(gear, rack.dedendum, self._nominal_tip, rack.root_radius)
        return Cut(tooth, [gear_checks.hob_undercut(gear, tooth, rack.dedendum)])

    def _build(self) -> Built:
        return self._with_body()

    def _with_body(self, herringbone: bool = False, groove: float = 0.0) -> Built:
        outline = self._cut.tooth.outline
        bore = make_bore(
            self.bore, self.bore_shape, self.keyway_width, self.keyway_depth, self.bore_flat
        )
        body = Body(
            outline,
            self.width,
            self._involute.twist_rate,
            herringbone,
            groove,
            self.chamfer,
            bore.loop if bore else None,
            self.hub_diameter,
            self.hub_length,
        ).checked()
        return self._finish(
            body,
            keyway_width=bore and bore.keyway_width,
            keyway_depth=bore and bore.keyway_depth,
            bore_flat=bore and bore.flat,
            groove_diameter=body.groove_diameter if groove else None,
        )


def tooth_figures(gear: Involute, tooth: Tooth, width: float, angle: float) -> dict[str, Any]:
    """The figures that gears and racks have in common. `angle` is the pressure angle as given."""
    return {
        "module": gear.module,
        "teeth": gear.teeth,
        "width": width,
        "pressure_angle": angle,
        "helix_angle": round(abs(math.degrees(gear.helix_angle)), 12),
        "hand": hand_of(gear.helix_angle),
        "transverse_module": gear.module / math.cos(gear.helix_angle),
        "transverse_pressure_angle": round(math.degrees(gear.transverse_pressure_angle), 12),
        "tooth_depth": tooth.outline.depth,
        "root_radius": tooth.root_radius,
    }
