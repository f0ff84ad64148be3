"""The sizes by which a shop checks the thickness of a round gear's teeth, and their limits."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from geargen.checks import inspection
from geargen.checks.inspection import Face, Measurement
from geargen.errors import Fault
from geargen.teeth.involute import Involute
from geargen.teeth.processes import Tooth


@dataclass(frozen=True)
class Gauged:
    """A gear to be measured. It has `count` of its teeth, which is fewer than all on a sector."""

    gear: Involute
    tooth: Tooth
    face: Face
    count: int

    def span(self, teeth: int | None) -> Measurement | None:
        # A ring's span is across its gaps, of which a sector has one fewer than it has teeth.
        most = self.count - (self.gear.sense < 0 and self.count < self.gear.teeth)
        return inspection.span(self.gear, self.tooth, self.face, teeth, most)

    def over_pins(self, diameter: float | None) -> Measurement | None:
        if self.count >= min(self.gear.teeth // 2 + 2, self.gear.teeth):
            return inspection.over_pins(self.gear, self.tooth, self.face, diameter)
        if diameter:
            raise Fault("the sector has no opposite gaps to lay pins in", "pin_diameter")
        return None

    def limits(
        self, thinnings: Iterable[float], span: Measurement | None, pins: Measurement | None
    ) -> dict[str, Any]:
        """The figures of both measurements, for teeth that are thinned the least and the most."""
        gears = [(replace(self.gear, backlash=own), self.tooth, self.face) for own in thinnings]
        sizes = {}
        if span:
            sizes["span"] = [inspection.span_over(*own, int(span.setting)) for own in gears]
        if pins:
            sizes["over_pins"] = [inspection.over_pin_size(*own, pins.setting) for own in gears]
        return {
            f"{name}_{end.__name__}": end(own.size for own in both)
            for name, both in sizes.items()
            for end in (min, max)
            # With the thinnest teeth, a pin may sink past the flanks.
            if all(own.is_on_flank for own in both)
        }
