"""Racks."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from geargen.bodies.figures import HoleFigures
from geargen.checks import gear_checks, inspection
from geargen.checks.dimensions import figure
from geargen.errors import Fault
from geargen.formats.files import Content
from geargen.kinds.built import Built, volume_of
from geargen.kinds.one_part import OnePart
from geargen.kinds.shared.bodied import Bodied
from geargen.kinds.shared.body_features import EDGE_CHAMFER, Drilled
from geargen.kinds.shared.cylindrical import tooth_figures
from geargen.kinds.shared.cylindrical_blank import CylindricalBlank
from geargen.kinds.shared.cylindrical_dimensions import ToothDimensions
from geargen.kinds.shared.helix import HERRINGBONE, Helical, signed_helix
from geargen.kinds.shared.mates import Mating, RunsWithOthers, Stocked
from geargen.kinds.shared.modified import Modified, relief_lengths
from geargen.kinds.shared.parameters import CHAMFER, PIN_DIAMETER, TEETH, WIDTH
from geargen.kinds.shared.thickness import Thinned
from geargen.solid.model import Model, Part
from geargen.spec import declare
from geargen.spec.groups import SIZE
from geargen.spec.parameter import Words
from geargen.teeth.involute import Involute
from geargen.teeth.modifications import Modifications
from geargen.teeth.processes import Tooth, rack_cut

if TYPE_CHECKING:
    from geargen.studies.flank_charts import Charted

# The material behind the roots, in modules.
DEFAULT_BACK = 2.75
_FEWEST_TEETH, _MOST_TEETH = 3, 10_000


@dataclass(frozen=True, kw_only=True)
class RackDimensions(HoleFigures, ToothDimensions):
    pitch: float = figure("mm", "The distance from tooth to tooth along the rack.")
    length: float = figure(
        "mm", "The length of the rack, as given or as teeth × pitch.", is_main=True
    )
    height: float = figure("mm", "The height from the rack's back to its tips.", is_main=True)
    pitch_height: float = figure("mm", "The height from the rack's back to its pitch line.")
    over_pins: float | None = figure(
        "mm", "The height from the rack's back to the top of a pin that lies in a gap."
    )
    pin_diameter: float | None = figure("mm", "The diameter of the measuring pin.")
    hole_spacing: float | None = figure("mm", "The distance from each hole to the next.")
    first_hole: float | None = figure("mm", "The x of the first hole.")
    hole_height: float | None = figure("mm", "The height of the holes above the rack's back.")
    volume: float = figure("mm³", "The volume of the solid.")


class Rack(Thinned, Modified, Helical, Bodied, RunsWithOthers, OnePart):
    """A bar of teeth. Given by its teeth, it ends at mid-gap, so racks can be joined.

    >>> rack = Rack(module=2, teeth=12, width=12, height=12)
    >>> round(rack.dimensions.length, 3), rack.dimensions.pitch_height
    (75.398, 10.0)
    """

    kind = "rack"
    _also_called = "gear rack, Zahnstange, 齿条, ラック"
    _example = {"module": 2, "teeth": 12, "width": 12, "height": 12}

    teeth: int | None = declare.like(
        TEETH,
        high=_MOST_TEETH,
        default=None,
        unset="from length",
        is_common=True,
        instead_of=("length",),
    )
    length: float | None = declare.length(
        SIZE,
        "The length of the rack, whose last tooth may then be cut short. Give it instead of teeth.",
        default=None,
        example=100,
        instead_of=("teeth",),
        words=Words(
            "rack length, total length, overall length, Länge, 长度, 全長", abbreviation="l"
        ),
    )
    width: float = declare.like(WIDTH)
    height: float | None = declare.length(
        SIZE,
        "The height of the rack from its back to its tips.",
        default=None,
        example=10,
        unset="2.75 modules behind the roots",
        words=Words("Höhe, 高度", loose_headings="rack height, 高さ"),
    )
    herringbone: bool = declare.like(HERRINGBONE, default=False)
    chamfer: float = declare.like(CHAMFER, default=0)
    edge_chamfer: float | None = declare.optional(EDGE_CHAMFER)
    holes: int | None = declare.optional(
        Drilled.holes, help="The number of equal holes along Z, spread along the rack.", high=2000
    )
    hole_diameter: float | None = declare.optional(Drilled.hole_diameter)
    pin_diameter: float | None = declare.like(PIN_DIAMETER, default=None)

    def _whole_teeth(self, pitch: float) -> tuple[int, float]:
        """The number of whole pitches, and the mm by which the rack runs on past them."""
        if self.length is None:
            if self.teeth is None:
                raise Fault("a rack needs teeth or a length", "teeth")
            return self.teeth, 0.0
        if self.teeth is not None:
            raise Fault(
                f"teeth already makes it {self.teeth * pitch:.6g} mm long", "length", "teeth"
            )
        count = math.floor(self.length / pitch + 1e-9)
        if not _FEWEST_TEETH <= count <= _MOST_TEETH:
            limits = f"{_FEWEST_TEETH} to {_MOST_TEETH:,}"
            raise Fault(f"it must hold {limits} pitches of {pitch:.6g} mm", "length")
        return count, max(self.length - count * pitch, 0.0)

    @cached_property
    def _flanks(self) -> tuple[Involute, float]:
        """The flanks of the whole teeth, and the mm by which the rack runs on past them."""
        m, alpha = self._module, math.radians(self._pressure_angle)
        helix = signed_helix(self.helix_angle, self.hand, self.herringbone)
        count, overhang = self._whole_teeth(math.pi * m / math.cos(helix))
        return Involute(m, count, alpha, helix, backlash=self._thinning_at(0)), overhang

    @property
    def _depth(self) -> float:
        return (self._proportions.addendum + self._proportions.dedendum) * self._module

    @cached_property
    def _height(self) -> float:
        m, depth = self._module, self._depth
        height = self.height or depth + DEFAULT_BACK * m
        if height <= depth:
            raise Fault(f"the gaps, {depth:.4g} mm deep, cut through the rack's back", "height")
        return height

    @cached_property
    def _tooth(self) -> tuple[Tooth, float]:
        """The tooth, and the height of its pitch line above the back."""
        basic, (rack, _) = self._proportions, self._flanks
        pitch_height = self._height - basic.addendum * self._module
        tooth = rack_cut(rack, pitch_height, basic.addendum, basic.dedendum, basic.root_radius)
        return tooth, pitch_height

    @cached_property
    def _amounts(self) -> Modifications:
        face = self.width / (1 + self.herringbone)
        return self._modifications(self._flanks[0], self._tooth[0].outline, face)

    @property
    def _charted(self) -> "Charted":
        from geargen.studies.flank_charts import Charted

        return Charted(self._amounts, self._tooth[0].form)

    def _build(self) -> Built:
        m, basic = self._module, self._proportions
        (rack, overhang), (tooth, pitch_height) = self._flanks, self._tooth
        blank = CylindricalBlank(
            tooth.outline,
            self.width,
            math.tan(rack.helix_angle),
            self.herringbone,
            chamfer=self.chamfer,
            spec=self._body_spec,
            overhang=overhang,
        )
        amounts = self._amounts
        blank = blank.modified(amounts).checked()
        pin = inspection.over_rack_pin(amounts, tooth, pitch_height, self.pin_diameter)
        thickness, pitch = math.pi * m / 2 - rack.backlash, tooth.outline.track.pitch
        figures = tooth_figures(rack, tooth, self.width, self._pressure_angle)
        figures["teeth"] += overhang >= pitch / 2
        tip = thickness - 2 * basic.addendum * m * math.tan(rack.pressure_angle)
        at_middle, at_ends = (
            amounts.narrowing_at(tooth.tip, y) for y in (amounts.lead.face / 2, 0)
        )
        dimensions = RackDimensions(
            **figures,
            tooth_depth=self._depth,
            tooth_thickness=thickness,
            tip_thickness=tip - at_middle,
            **relief_lengths(amounts),
            pitch=pitch,
            length=self.length or rack.teeth * pitch,
            height=self._height,
            pitch_height=pitch_height,
            over_pins=pin.size if pin else None,
            pin_diameter=pin.setting if pin else None,
            volume=volume_of(blank.finished.body),
            **blank.finished.figures,
        )
        checks = [
            *gear_checks.tooth_checks(tooth, blank.rim, tip - at_ends, basic.root_radius is None),
            *gear_checks.clearance(rack, tooth, pitch_height),
            *blank.finished.checks,
            *gear_checks.measurable(None, pin),
        ]
        part = Part(self.kind, blank.finished.body)
        return Built(dimensions, checks, Model(self.kind, m, (part,), (68, 34)))

    @staticmethod
    def _run_with(gear: Stocked, other: Stocked) -> Mating | None:
        from geargen.kinds.shared.parallel_mates import run_together

        return run_together(gear, other)

    def _plots(self) -> dict[str, Content]:
        from geargen.formats.close_up import write_close_up

        sheet, model = self.dimensions, self._built.model
        pitch_line = 1j * sheet.pitch_height + np.array([0, sheet.length])
        marks = {f"pitch line, {sheet.pitch_height:.3f} from the back": pitch_line}
        focus = pitch_line[0] + 1.5 * sheet.pitch
        teeth = partial(write_close_up, model, "At z = 0", focus, marks, up=1j)
        return {"Teeth": teeth, **super()._plots()}
