"""Builds a pair with true cycloids, or a clock's wheel and pinion."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from geargen.bodies.bores import make_bore
from geargen.checks import gear_checks
from geargen.checks.clock_action import Action
from geargen.checks.pair_checks import LOW_CONTACT_RATIO, clearance_check, contact_check
from geargen.checks.verdicts import verdict
from geargen.errors import Check, Fault
from geargen.formats.files import Content
from geargen.geometry.poses import pose
from geargen.geometry.roots import root_or_nearer_end
from geargen.kinds.built import Built, volume_of
from geargen.kinds.cycloidal_pair.dimensions import CycloidalGearDimensions, CycloidalPairDimensions
from geargen.kinds.cycloidal_pair.parameters import CycloidalFields
from geargen.kinds.sets import GearSet, Piece, blamed_on, part_checks, placed
from geargen.kinds.shared.body_features import DrilledPair, SectoredPair, WebbedPair
from geargen.kinds.shared.bores import BoredPair
from geargen.kinds.shared.cylindrical_blank import CylindricalBlank
from geargen.kinds.shared.teeth import USUAL_CLEARANCE
from geargen.solid.model import BRASS, STEEL, Model, Part
from geargen.solid.motion import Motion, Pairing
from geargen.spec import effort
from geargen.spec.wording import listed
from geargen.teeth import clock_teeth
from geargen.teeth.clock_teeth import ClockTooth
from geargen.teeth.cycloids import CycloidTooth
from geargen.teeth.processes import DEFAULT_ROOT_RADIUS, NARROWEST_CUTTER_TIP

if TYPE_CHECKING:
    from geargen.studies.report import Report
    from geargen.studies.roll_settings import RollSettings

_NAMES = ("pinion", "wheel")
# What solving for a clock's action counts for in a search for a remedy.
_ACTION_ATTEMPTS = 15


class CycloidalPair(CycloidalFields, BoredPair, WebbedPair, DrilledPair, SectoredPair, GearSet):
    """Two gears with cycloidal teeth, or a clock's wheel and pinion to BS 978.

    >>> pair = CycloidalPair(module=2, teeth=(12, 30), width=8)
    >>> round(pair.dimensions.contact_ratio, 4), pair.dimensions.center_distance
    (1.4187, 42.0)
    """

    kind = "cycloidal-pair"
    _also_called = (
        "cycloid, cycloid gears, cycloidal gears, clock gears, Zykloidenverzahnung, 摆线齿轮"
    )
    _example = {"module": 2, "teeth": (12, 30), "width": 8, "backlash": 0.1, "bore": (8, 12)}
    _gear_headings = ("pinion", "wheel")
    _fixes_by_check = {
        "contact_ratio": ("rolling_diameter", "addendum", "teeth"),
        "tip_clearance": ("dedendum", "addendum", "system", "teeth"),
        "fillet_interference": ("root_radius", "dedendum", "addendum"),
        "play": ("backlash", "teeth", "system"),
    }

    @cached_property
    def _module(self) -> float:
        return self._given_module()

    @property
    def _distance(self) -> float:
        return self._module * sum(self.teeth) / 2

    @cached_property
    def _teeth(self) -> list[CycloidTooth] | list[ClockTooth]:
        for name, parameter in self._schema.parameters.items():
            systems = parameter.only_with.get("system", (self.system,))
            if getattr(self, name) is not None and self.system not in systems:
                raise Fault(
                    f"it has no effect unless system is {listed(systems, 'or')}", name, "system"
                )
        return self._cycloids() if self.system == "cycloid" else self._clock_teeth()

    def _cycloids(self) -> list[CycloidTooth]:
        m, addendum = self._module, 1.0 if self.addendum is None else self.addendum
        dedendum = m * (self.dedendum or addendum + USUAL_CLEARANCE)
        sizes = self.rolling_diameter or (m * min(self.teeth) / 2,) * 2
        if self.backlash >= math.pi * m:
            raise Fault("it leaves the teeth no thickness", "backlash")
        sharp = []
        for k, teeth in enumerate(self.teeth):
            with blamed_on(_NAMES[k], k):
                if not max(dedendum, addendum * m) * 1.001 <= sizes[k] <= 0.95 * m * teeth:
                    reason = "its circle must be from the teeth's height to 0.95 pitch diameters"
                    raise Fault(reason, "rolling_diameter", "teeth", rolling_diameter=m * teeth / 2)
                if dedendum > m * (teeth / 2 - 0.05):
                    raise Fault("the gaps reach the gear's axis", "teeth", "dedendum")
            shape = (math.pi * m - self.backlash) / 2, addendum * m, dedendum
            sharp.append(CycloidTooth(m, teeth, *shape, sizes[1 - k] / 2, sizes[k] / 2))
        return [self._rounded(own, mate.tip_turn) for own, mate in (sharp, sharp[::-1])]

    def _rounded(self, sharp: CycloidTooth, mate_turn: float) -> CycloidTooth:
        """By default, the rounding is the largest that fits and that the mate's tips clear."""
        m = self._module

        def spare_land(size: float) -> float:
            return replace(sharp, rounding=size).cutter_land - NARROWEST_CUTTER_TIP * m

        def spare_flank(size: float) -> float:
            return replace(sharp, rounding=size).form_turn - mate_turn

        if spare_land(0) < 0:
            raise Fault("the cutter's tooth comes to a point", "rolling_diameter", "dedendum")
        most = min(
            DEFAULT_ROOT_RADIUS * m if self.root_radius is None else self.root_radius * m,
            0.9 * sharp.dedendum,
        )
        for spare in (spare_land, spare_flank)[: 2 if self.root_radius is None else 1]:
            most = most if spare(most) >= 0 else root_or_nearer_end(spare, 0, most) * (spare(0) > 0)
        if most < (self.root_radius or 0) * m:
            reason = f"the rounding doesn't fit the cutter's tip, which takes {most / m:.4f}"
            raise Fault(reason, "root_radius")
        return replace(sharp, rounding=most)

    def _clock_teeth(self) -> list[ClockTooth]:
        (leaves, teeth), m = self.teeth, self._module
        counts = clock_teeth.STOCK_DEDENDA if self.system == "clock-stock" else range(6, 17)
        with blamed_on("pinion", 0):
            if leaves not in counts or leaves > teeth:
                wanted = "6 to 16" if len(counts) > 6 else listed(map(str, counts), "or")
                raise Fault(
                    f"there must be {wanted} leaves, and no more than the wheel's",
                    "teeth",
                    "system",
                )
        if self.system == "clock":
            forms = clock_teeth.standard_forms(leaves, teeth, self._leaf_form or "")
        else:
            forms = clock_teeth.stock_forms(leaves, m)
        return [
            ClockTooth(m, *own, self.backlash / 2) for own in zip(self.teeth, forms, strict=True)
        ]

    @property
    def _leaf_form(self) -> str | None:
        usual = clock_teeth.usual_leaf_form(self.teeth[0])
        return self.leaf_form or usual if self.system == "clock" else None

    def _piece(self, index: int) -> Piece:
        name, tooth, m, width = _NAMES[index], self._teeth[index], self._module, self.width[index]
        with blamed_on(name, index):
            outline, spec = tooth.outline, self._checked_body(self._body_of(index))
            bore, chamfer = make_bore(spec, m, width), (self.chamfer or (0, 0))[index]
            blank = CylindricalBlank(
                outline, width, chamfer=chamfer, spec=spec, bore=bore
            ).checked()
            finished = blank.finished
        root, *_, tip = outline.heights
        tips = 0.0 if outline.is_pointed else float(outline.thickness(outline.joints)[-1])
        checks = [] if blank.rim is None else [gear_checks.rim_check(blank.rim, outline.depth)]
        if isinstance(tooth, CycloidTooth):
            own: dict[str, Any] = {
                "root_radius": tooth.rounding / m,
                "face_circle": 2 * tooth.face_circle,
                "flank_circle": 2 * tooth.flank_circle,
                "max_pressure_angle": math.degrees(tooth.tip_turn / 2),
            }
            checks += [gear_checks.tip_check(tips, m), _waist_check(tooth)]
        else:
            own = {"arc_radius": tooth.form.arc_radius}
        sheet = CycloidalGearDimensions(
            module=m,
            teeth=tooth.teeth,
            width=width,
            pitch_diameter=2 * tooth.radius,
            tip_diameter=2 * tip,
            root_diameter=2 * root,
            tooth_depth=outline.depth,
            tooth_thickness=tooth.thickness,
            tip_thickness=tips,
            addendum=round((tip - tooth.radius) / m, 10),
            dedendum=round((tooth.radius - root) / m, 10),
            volume=volume_of(finished.body),
            **own,
            **finished.figures,
        )
        model = Model(name, m, (Part(name, finished.body, flat=pose(z=spec.lower_hub_length)),))
        return Piece.of(self, name, Built(sheet, [*checks, *finished.checks], model))

    @cached_property
    def _action(self) -> Action:
        effort.charge(_ACTION_ATTEMPTS, cached_as=tuple(self._teeth))
        return Action.of(self._teeth[0].outline, self._teeth[1].outline, self._distance)

    def _build(self) -> Built:
        gears = {name: self._piece(k) for k, name in enumerate(_NAMES)}
        heights = [tooth.outline.heights for tooth in self._teeth]
        room = self._distance - max(heights[k][0] + heights[1 - k][-1] for k in (0, 1))
        sheet = CycloidalPairDimensions(
            module=self._module,
            teeth=self.teeth,
            ratio=self.teeth[1] / self.teeth[0],
            center_distance=self._distance,
            tip_clearance=room,
            **self._running_figures(),
        )
        # A sector is centred on +X, so one with an even count has a gap there.
        sectors = self.sector_teeth or (0, 0)
        is_in_step = sum(count > 0 and count % 2 == 0 for count in sectors) != 1
        turn, lift = (
            math.pi + is_in_step * math.pi / self.teeth[1],
            (self.width[0] - self.width[1]) / 2,
        )
        parts = (
            placed("pinion", gears["pinion"], STEEL, pose()),
            placed("wheel", gears["wheel"], BRASS, pose(turn, self._distance, lift)),
        )
        checks = [
            *self._running_checks(sheet),
            clearance_check(room, self._module),
            *part_checks(gears),
        ]
        return Built(sheet, checks, Model(self.kind, self._module, parts, (-80, 50)), parts=gears)

    def _running_figures(self) -> dict[str, Any]:
        cycloids = [tooth for tooth in self._teeth if isinstance(tooth, CycloidTooth)]
        if cycloids:
            arcs = sum(tooth.face_circle * tooth.tip_turn for tooth in cycloids)
            return {
                "backlash": self.backlash,
                "contact_ratio": arcs / (math.pi * self._module),
                "rolling_diameter": tuple(2 * tooth.flank_circle for tooth in cycloids),
            }
        action = self._action
        return {
            "backlash": action.least_play * self._teeth[0].radius,
            "leaf_form": self._leaf_form,
            "ripple": math.degrees(action.ripple),
            "least_free_turn": math.degrees(action.least_play),
            "greatest_free_turn": math.degrees(action.greatest_play),
            "contact_start": math.degrees(action.contact_start),
        }

    def _running_checks(self, sheet: CycloidalPairDimensions) -> Iterator[Check]:
        if sheet.contact_ratio is None:
            finding = f"The pinion has at least {sheet.least_free_turn:.3g}° of play"
            yield verdict("play", sheet.backlash > 0, finding, "The teeth jam.", fails=True)
            finding = f"The wheel drives at a ratio of {sheet.ratio:.4g}"
            yield verdict("clock_ratio", 3 <= sheet.ratio <= 12, finding, "BS 978 is for 3 to 12.")
            return
        yield contact_check(sheet.contact_ratio, 0.0, LOW_CONTACT_RATIO, "The cycloids")
        first, second = (tooth for tooth in self._teeth if isinstance(tooth, CycloidTooth))
        is_clear = min(first.form_turn - second.tip_turn, second.form_turn - first.tip_turn) > -1e-9
        finding = "Both tips meet cycloids" if is_clear else "The tips reach into the fillets"
        yield verdict("fillet_interference", is_clear, finding, "They collide.", fails=True)

    def _plots(self) -> dict[str, Content]:
        from geargen.formats.close_up import circle_of, write_close_up

        (first, second), model = (2 * tooth.radius for tooth in self._teeth), self._built.model
        marks = {f"pitch Ø{first:.3f}": circle_of(first)}
        marks[f"pitch Ø{second:.3f} of the wheel"] = circle_of(second, self._distance)
        return {
            "Mesh": partial(write_close_up, model, "In mesh", first / 2, marks),
            **super()._plots(),
        }

    def _motion(self) -> Motion:
        """The test turns the pinion, but for a clock it measures the pinion's play and lag."""
        (leaves, teeth), is_clock = self.teeth, self.system != "cycloid"
        arm = self._teeth[0 if is_clock else 1].radius
        names, count = (_NAMES[::-1], leaves) if is_clock else (_NAMES, teeth)
        pairing = Pairing(*names, (self.width[0] / 2,), count, lambda _: (arm, arm))
        return Motion(
            math.tau / leaves,
            {"pinion": float, "wheel": (-leaves / teeth).__mul__},
            (pairing,),
            self.dimensions.backlash,
            math.radians(30),
            crowning_effect=self._action.ripple * arm if is_clock else 0.0,
            is_steady=not is_clock,
        )

    def _rolled(self, settings: "RollSettings") -> "Report":
        from geargen.studies.clock_roll import with_clock_figures

        report = super()._rolled(settings)
        if self.system == "cycloid":
            return report
        return with_clock_figures(report, self._teeth[0].radius, self.dimensions.contact_start)


def _waist_check(tooth: CycloidTooth) -> Check:
    """A flank circle of half the pitch diameter draws radial flanks, and a larger one undercuts."""
    is_upright = 2 * tooth.flank_circle <= tooth.radius * (1 + 1e-9)
    finding = f"The flanks {'are radial, or spread' if is_upright else 'close in'} towards the root"
    return verdict(
        "waist", is_upright, finding, "A smaller rolling_diameter makes a stronger tooth."
    )
