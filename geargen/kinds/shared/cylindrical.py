"""What all round gears with straight or helical teeth share."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar

from geargen.bodies.edge_chamfer import spaced_by_roll
from geargen.bodies.wheel import Finished
from geargen.checks import gear_checks, inspection
from geargen.checks.verdicts import worst_of
from geargen.errors import Check, Fault
from geargen.formats.files import Content
from geargen.geometry.poses import pose
from geargen.geometry.roots import root_or_nearer_end
from geargen.kinds.built import Built, volume_of
from geargen.kinds.one_part import OnePart, refusal, require_all_teeth
from geargen.kinds.shared.body_features import EDGE_CHAMFER, Drilled, Sectored
from geargen.kinds.shared.cylindrical_blank import CylindricalBlank
from geargen.kinds.shared.cylindrical_dimensions import GearDimensions
from geargen.kinds.shared.gauged import Gauged
from geargen.kinds.shared.helix import hand_of
from geargen.kinds.shared.mates import Mating, RunsWithOthers, Stocked
from geargen.kinds.shared.modified import AMOUNTS, Modified, relief_diameters, relief_lengths
from geargen.kinds.shared.parameters import CHAMFER, PIN_DIAMETER, SHIFT, TEETH, WIDTH
from geargen.kinds.shared.tapered_teeth import tapered_rounding, tapered_toothing
from geargen.kinds.shared.teeth import Shapeable
from geargen.kinds.shared.toleranced import Toleranced, thinning_limits
from geargen.solid.model import Model, Part
from geargen.spec import declare, effort
from geargen.spec.groups import INSPECTION
from geargen.teeth.involute import Involute
from geargen.teeth.modifications import Modifications
from geargen.teeth.outline import Outline
from geargen.teeth.processes import Gap, ShaperSetup, Tooth, set_up_shaper

if TYPE_CHECKING:
    from geargen.studies.cutting.outcome import Rolling
    from geargen.studies.flank_charts import Charted

_MEASURES = ("span_teeth", "pin_diameter")
# What a taper's extra sections count for in a search for a remedy.
_TAPER_ATTEMPTS = 2


class CylindricalGear(Toleranced, Modified, Shapeable, Drilled, Sectored, RunsWithOthers, OnePart):
    """The base of spur, helical, herringbone and internal gears."""

    teeth: int = declare.like(TEETH)
    width: float = declare.like(WIDTH)
    shift: float = declare.like(SHIFT, default=0)
    chamfer: float = declare.like(CHAMFER, default=0)
    edge_chamfer: float | None = declare.optional(EDGE_CHAMFER)
    span_teeth: int | None = declare.count(
        INSPECTION,
        "The number of teeth, or of a ring's gaps, over which the span is measured.",
        default=None,
        example=3,
        low=1,
        high=1000,
        unset="those that touch at mid-flank",
    )
    pin_diameter: float | None = declare.like(PIN_DIAMETER, default=None)

    # This is 1 for external teeth and -1 for internal ones.
    _sense: ClassVar[int] = 1

    @property
    def _helix(self) -> float:
        """The helix angle in radians, positive for a right hand."""
        return 0.0

    @property
    def _taper(self) -> float:
        """How much the shift, in mm, grows for each mm of z."""
        return 0.0

    def _gap_of(self, gear: Involute, root_radius: float | None) -> Gap:
        """The tooth gap that this gear's cutting process leaves for the given flanks."""
        raise NotImplementedError

    def _blank(self, outline: Outline) -> CylindricalBlank:
        raise NotImplementedError

    def _cutter_checks(self, gap: Gap, tooth: Tooth) -> Iterable[Check]:
        """The checks that depend on how the teeth are cut, such as undercut."""
        raise NotImplementedError

    def _features(self, blank: CylindricalBlank) -> dict[str, Any]:
        """The figures of the groove or of a ring's outside."""
        raise NotImplementedError

    @cached_property
    def _involute(self) -> Involute:
        angles, shift = (
            (math.radians(self._pressure_angle), self._helix),
            self.shift * self._stretch,
        )
        tight = Involute(self._module, self.teeth, *angles, shift, 0.0, self._sense)
        thinning = self._thinning_of(tight)
        return replace(tight, backlash=thinning) if thinning else tight

    def _setup(self, gear: Involute) -> ShaperSetup | None:
        """The shaper in engagement with the gear, or None if no shaper cuts it."""
        shaper = self._shaper(self._proportions.dedendum, self._stretch)
        if self.dedendum and self.cutter_addendum not in (None, self.dedendum):
            raise Fault("cutter_addendum already sets the depth", "dedendum", "cutter_addendum")
        return set_up_shaper(gear, *shaper) if shaper else None

    def _involute_at(self, z: float) -> Involute:
        """The flanks at height z, which vary with z only on a tapered gear."""
        growth = (z - self.width / 2) * self._taper / self._module
        middle = self._involute
        return replace(middle, shift=middle.shift + growth) if growth else middle

    @cached_property
    def _root_radius(self) -> float | None:
        if self._proportions.root_radius is None and self._taper:
            ends = (self._gap_of(self._involute_at(z), None) for z in (0, self.width))
            return tapered_rounding(gap.root_radius for gap in ends)
        return self._proportions.root_radius

    def _section(self, z: float) -> tuple[Gap, Tooth]:
        """The gap and the tooth at height z."""
        gap = self._gap_of(self._involute_at(z), self._root_radius)
        tip = self._nominal_tip(gap.gear)
        if self._taper and abs(gap.possible_tip(tip) - tip) > 1e-9 * self._module:
            raise Fault("the tapered tips have no involute", "shift", "addendum", "taper_angle")
        return gap, gap.tooth(tip)

    def _blank_of(self, tooth: Tooth) -> CylindricalBlank:
        outline = tooth.outline
        if self.edge_chamfer:
            outline = spaced_by_roll(outline, self._involute.base_radius)
        blank = self._blank(outline)
        return blank.modified(self._modifications(self._involute, outline, blank.teeth.face))

    @cached_property
    def _amounts(self) -> Modifications:
        outline = self._section(self.width / 2)[1].outline
        return self._modifications(self._involute, outline, self._blank(outline).teeth.face)

    @property
    def _charted(self) -> "Charted":
        from geargen.studies.flank_charts import Charted

        sheet = self.dimensions
        form = self._sense * sheet.root_form_diameter / 2
        return Charted(self._amounts, form, sheet.profile_tolerance, sheet.helix_tolerance)

    def _build(self) -> Built:
        gap, tooth = self._section(self.width / 2)
        blank = self._blank_of(tooth).checked()
        checks = self._checks(gap, tooth, blank)
        span = pins = None
        gear, amounts, limits = gap.gear, blank.modifications, {}
        if self._taper:
            finished, checks = self._tapered()
        else:
            finished, chamfer = blank.finished, self.chamfer + (self.edge_chamfer or 0)
            face = inspection.Face(blank.teeth.face, chamfer, amounts)
            gauged = Gauged(gear, tooth, face, self.sector_teeth or self.teeth)
            span, pins = gauged.span(self.span_teeth), gauged.over_pins(self.pin_diameter)
            if self.thickness_tolerance is not None:
                limits = gauged.limits(thinning_limits(self.thickness_tolerance, gear), span, pins)
        chord, chord_height = inspection.chordal(gear, tooth, amounts)
        tip_thickness = gear.thickness_at(tooth.tip)
        if amounts:
            tip_thickness -= amounts.narrowing_at(gear.sense * tooth.tip, amounts.lead.face / 2)
            limits |= relief_lengths(amounts) | relief_diameters(amounts)
        dimensions = GearDimensions(
            **tooth_figures(gear, tooth, self.width, self._pressure_angle),
            tooth_depth=abs(tooth.tip - gap.root),
            tooth_thickness=gear.thickness_at(gear.radius),
            tip_thickness=tip_thickness,
            shift=self.shift,
            normal_shift=None if self._stretch == 1 else gear.shift,
            pitch_diameter=2 * gear.radius,
            base_diameter=2 * gear.base_radius,
            tip_diameter=2 * tooth.tip,
            root_diameter=2 * gap.root,
            root_form_diameter=2 * tooth.form,
            span=span.size if span else None,
            span_teeth=int(span.setting) if span else None,
            over_pins=pins.size if pins else None,
            pin_diameter=pins.setting if pins else None,
            chordal_thickness=chord,
            chordal_height=chord_height,
            lead=math.tau / abs(gear.twist_rate) if gear.helix_angle else None,
            twist=math.degrees(abs(gear.twist_rate)) * self.width / (1 + blank.herringbone),
            volume=volume_of(finished.body),
            **limits,
            **self._thickness_limits(gear),
            **self._flank_tolerances(gear, blank.teeth.face),
            **finished.figures,
            **self._features(blank),
        )
        part = Part(self.kind, finished.body, flat=pose(z=self._body_spec.lower_hub_length))
        model = Model(self.kind, gear.module, (part,))
        checks += [*finished.checks, *gear_checks.measurable(span, pins)]
        checks += self._quality_checks(gear, blank.teeth.face)
        return Built(dimensions, checks, model)

    @property
    def _is_out_of_step(self) -> bool:
        """Whether its teeth stand where a whole gear has gaps, since a sector is centred on +X."""
        return bool(self.sector_teeth) and (self.sector_teeth or 0) % 2 == (self._sense < 0)

    def _checks(self, gap: Gap, tooth: Tooth, blank: CylindricalBlank) -> list[Check]:
        """The checks of one section."""
        rack, tip = self._proportions, gap.gear.thickness_at(tooth.tip)
        if blank.modifications:
            tip -= blank.modifications.narrowing_at(self._sense * tooth.tip, 0.0)
        return [
            *self._cutter_checks(gap, tooth),
            *gear_checks.shortened_tips(tooth, self._nominal_tip(gap.gear)),
            *gear_checks.tooth_checks(tooth, blank.rim, tip, rack.root_radius is None),
            *gear_checks.clearance(
                gap.gear, tooth, gap.gear.radius + gap.gear.shift * self._module
            ),
        ]

    @staticmethod
    def _run_with(gear: Stocked, other: Stocked) -> Mating | None:
        from geargen.kinds.shared.parallel_mates import run_together

        return run_together(gear, other)

    def _plots(self) -> dict[str, Content]:
        from geargen.formats.close_up import circle_of, write_close_up

        gap, tooth = self._section(0)
        radii = {"pitch": gap.gear.radius, "base": gap.gear.base_radius, "root form": tooth.form}
        marks = {f"{name} Ø{2 * r:.3f}": circle_of(2 * r) for name, r in radii.items()}
        middle = (tooth.tip + tooth.root) / 2
        teeth = partial(write_close_up, self._built.model, "At z = 0", middle, marks)
        return {"Teeth": teeth, **super()._plots()}

    def _tooling(self) -> tuple["Rolling", tuple[Check, ...]]:
        from geargen.studies.cutting.swept_tooling import cylindrical_tooling
        from geargen.studies.cutting.tooling import Tooling, flat_tooling

        require_all_teeth(self.sector_teeth)
        if self.edge_chamfer:
            reason = "no rolling cutter makes it, but a chamfering tool does afterwards"
            raise refusal("edge_chamfer", self.edge_chamfer, reason)
        for name in AMOUNTS:
            if amount := getattr(self, name):
                reason = "it is taken off the flanks alone after cutting, as a grinder would"
                raise refusal(name, amount, reason)
        gap, tooth = self._section(0)
        if gap.cutter is None:
            shaper = max(self.teeth // 2, 5)
            note = (
                "A wire rolls no cutter, so this is the ring that "
                f"cutter_teeth = {shaper} would give."
            )
            shaped = self.replace(cutter_teeth=shaper, root_radius=None, profile=None)
            return shaped._tooling()[0], (Check("cutter", "warning", note),)

        def section(z: float) -> Tooling:
            gap, tooth = self._section(z)
            return flat_tooling(self._built.model.parts[0].body, tooth.outline, gap)

        if not (self._helix or self._taper or self.chamfer):
            return section(0), ()
        is_herringbone = self._blank(tooth.outline).herringbone
        return cylindrical_tooling(
            section, gap.gear.twist_rate, is_herringbone, bool(self._taper)
        ), ()

    def _tapered(self) -> tuple[Finished, list[Check]]:
        """The body of a tapered gear, and the worse of the checks at its two ends."""
        for name in ("helix_angle", "chamfer", "edge_chamfer", *AMOUNTS, *_MEASURES):
            if getattr(self, name, None):
                raise Fault("it can't be combined with a taper", name, "taper_angle")
        effort.charge(_TAPER_ATTEMPTS)
        try:
            ends = [self._section(z) for z in (0, self.width)]
            small, large = (self._blank(tooth.outline).checked() for _, tooth in ends)
        except Fault as fault:
            raise Fault(f"at one end {fault.reason}", "taper_angle", *fault.parameters) from None

        def outline_at(z: float) -> tuple[Involute, Outline]:
            gap, tooth = self._section(z)
            return gap.gear, tooth.outline

        def root_height(z: float) -> float:
            gap = self._gap_of(self._involute_at(z), self._root_radius)
            return gap.root - gap.flank.pitch.radius

        checks = {"z = 0": self._checks(*ends[0], small), "the top": self._checks(*ends[1], large)}
        # A sharp cutter leaves no fillet where its tip runs on the rolling circle.
        # If that is beyond the face, the fillet is shortest at the nearer end.
        pinch = root_or_nearer_end(root_height, 0, self.width, 1e-6)
        # The features must fit at the end whose roots come nearer to them.
        tighter = min(small, large, key=lambda blank: blank.outline.heights[0])
        assert tighter.sector is not None
        toothing = tapered_toothing(outline_at, self.width, pinch, tighter.sector)
        neck = min(small.outline.neck, large.outline.neck)
        return tighter.finished_with([toothing], neck), worst_of(checks)


def tooth_figures(gear: Involute, tooth: Tooth, width: float, angle: float) -> dict[str, Any]:
    """The figures that gears and racks have in common. `angle` is the normal pressure angle."""
    return {
        "module": gear.module,
        "teeth": gear.teeth,
        "width": width,
        "pressure_angle": angle,
        "helix_angle": round(abs(math.degrees(gear.helix_angle)), 12),
        "hand": hand_of(gear.helix_angle),
        "transverse_module": gear.module / math.cos(gear.helix_angle),
        "transverse_pressure_angle": round(math.degrees(gear.transverse_pressure_angle), 12),
        "root_radius": tooth.root_radius,
    }
