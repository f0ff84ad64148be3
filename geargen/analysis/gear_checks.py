"""The checks on a single gear."""

from collections.abc import Iterator

from geargen.analysis.inspection import Reading
from geargen.body.body import Body
from geargen.errors import Check
from geargen.numerics import round_up
from geargen.teeth.involute import Involute, overlap_margin, radial_margin
from geargen.teeth.processes import DEFAULT_ROOT_RADIUS, ShaperSetup, Tooth, least_shift

# In modules. A thinner tip hardens through and chips.
THIN_TIP = 0.2
# In tooth depths. Below this ISO 6336-3 no longer rates the rim.
THIN_RIM = 0.5


def verdict(name: str, is_good: bool, finding: str, advice: str, fails: bool = False) -> Check:
    """The finding always shows; the advice only where it is needed."""
    if is_good:
        return Check(name, "ok", f"{finding}.")
    return Check(name, "fail" if fails else "warning", f"{finding}. {advice}")


def hob_undercut(gear: Involute, tooth: Tooth, dedendum: float) -> Check:
    least = round_up(least_shift(gear, dedendum, tooth.root_radius))
    if tooth.undercut:
        return Check(
            "undercut",
            "warning",
            f"The cutter undercuts the teeth. The least shift that avoids it is {least:.3f}.",
        )
    return Check("undercut", "ok", "No undercut.")


def shaper_undercut(tooth: Tooth) -> Check:
    finding = "The shaper undercuts the teeth" if tooth.undercut else "No undercut"
    return verdict("undercut", not tooth.undercut, finding, "More shift avoids it.")


def tooth_checks(
    tooth: Tooth, body: Body, tip: float, is_default_rounding: bool
) -> Iterator[Check]:
    module = tooth.outline.module
    yield verdict(
        "tip_thickness",
        tip >= THIN_TIP * module,
        f"The tips are {tip:.4g} mm thick, or {tip / module:.2f} modules",
        f"Under {THIN_TIP} they chip; lower the addendum or the shift.",
    )
    if body.rim is not None:
        yield verdict(
            "rim",
            body.rim >= THIN_RIM * tooth.outline.depth,
            f"There is {body.rim:.4g} mm of material behind the roots",
            "Under half a tooth's depth, the rim breaks before the teeth do.",
        )
    if is_default_rounding and tooth.root_radius < DEFAULT_ROOT_RADIUS:
        yield Check(
            "root_radius", "ok", f"The largest that fits is used: {tooth.root_radius:.3f} modules."
        )


def clearance(addendum: float, dedendum: float) -> Iterator[Check]:
    if dedendum <= addendum:
        yield Check(
            "clearance",
            "warning",
            "A mate with the same addendum would hit the roots. "
            f"dedendum = {addendum + 0.25:g} leaves the usual clearance.",
        )


def shortened_tips(tooth: Tooth, nominal: float, cause: str) -> Iterator[Check]:
    if abs(tooth.tip - nominal) > 1e-9 * tooth.outline.module:
        yield Check(
            "tips_cut_back",
            "warning",
            f"The tips are cut back from Ø{2 * nominal:.6g} to Ø{2 * tooth.tip:.6g}, "
            f"where {cause}.",
        )


def shaper_trimming(setup: ShaperSetup, tooth: Tooth) -> Check:
    """Whether the shaper's tips hit a ring's as they swing out of the cut."""
    tips, mesh = (setup.outer_radius, tooth.tip), (setup.pressure_angle, setup.distance)
    advice = "Use a shaper with fewer teeth, or give the ring more shift."
    if overlap_margin(setup.cutter, setup.work, tips, mesh) < 0:
        finding = "The shaper would cut the corners off the ring's tips, which this solid keeps."
        return Check("shaper_trimming", "fail", finding)
    if radial_margin(setup.cutter, setup.work, tips, setup.pressure_angle) < 0:
        finding = "The shaper would trim the ring's tips if it were fed straight in."
        return Check("shaper_trimming", "warning", f"{finding} {advice}")
    return Check("shaper_trimming", "ok", "The shaper clears the ring's tips.")


def measurable(span: Reading | None, pins: Reading | None) -> Iterator[Check]:
    if span is not None and not span.is_reachable:
        yield Check(
            "span",
            "warning",
            "The face is too narrow for both anvils to touch, so the span can't be measured. "
            "Measure over balls instead.",
        )
    if pins is not None and not pins.is_reachable:
        yield Check(
            "over_pins",
            "warning",
            "The pins lie below the tips, where a micrometer's flat anvils can't reach them.",
        )
