"""What every bevel gear shares, round or not: its cutter, its teeth and its blank."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from geargen.analysis.bevel_meshing import clear_of_cutter
from geargen.analysis.gear_checks import THIN_RIM, hub_wall, verdict
from geargen.body.body import THINNEST_WALL
from geargen.body.bores import Bore, make_bore
from geargen.body.conical import INNER, OUTER, Conical, EndFaces
from geargen.body.model import Part, pose
from geargen.errors import Check, Fault
from geargen.kinds.fields import Proportions, bore_figures
from geargen.teeth.cutters import ConeCutter
from geargen.teeth.sphere import SpherePitch, azimuths, polar_angles
from geargen.teeth.spherical import SphereTeeth, rounded_cutter

# From the side of the apex, where the teeth show.
VIEWPOINT = (-62, -32)
SHAPE = ("eccentricity", "teeth", "order", "cone_angle", "shaft_angle")
# In modules: how far the end faces run on below the roots.
_INNER_RIM, _OUTER_RIM = 0.25, 2.0
# A cutter's radius of curvature, as a share of the tightest hollow's, in the order tried.
_FITS = (0.8, 0.65, 0.5)


@dataclass(frozen=True)
class Order:
    """One gear to be cut: `count` teeth, repeated round a pitch curve."""

    pitch: SpherePitch
    module: float
    pressure_angle: float
    rack: Proportions
    shift: float
    backlash: float
    count: int
    repeats: int
    starts_with_gap: bool = False

    @property
    def rolls(self) -> np.ndarray:
        return np.linspace(0, self.count * math.pi * self.module, 64 * min(self.count, 16) + 1)

    def arc(self, height: float) -> float:
        """A height in modules, laid off along the normal and seen from the apex."""
        return self.pitch.radius * math.atan(height * self.module / self.pitch.radius)

    @property
    def addendum(self) -> float:
        return self.arc(self.rack.addendum + self.shift)

    @property
    def depth(self) -> float:
        return self.arc(self.rack.dedendum - self.shift)

    @property
    def thickness(self) -> float:
        growth = 2 * self.shift * math.tan(self.pressure_angle)
        return (math.pi / 2 + growth) * self.module - self.backlash

    def cutter(self, teeth: int | None) -> ConeCutter:
        """With no teeth given, the crown gear."""
        radius, m = self.pitch.radius, self.module
        if teeth and teeth * m > 2 * radius:
            raise Fault(f"even a crown gear has only {2 * radius / m:.4g} teeth", "cutter_teeth")
        angle = math.asin(teeth * m / (2 * radius)) if teeth else math.pi / 2
        blunt = ConeCutter(self.pressure_angle, radius, angle, self.depth, 0.0)
        return rounded_cutter(blunt, math.pi * m - self.thickness, m, self.rack.root_radius)

    def cut(self, cutter_teeth: int | None) -> SphereTeeth:
        """With no cutter given: the crown gear, or the pinion that leaves the longest tips."""
        radius, rolls = self.pitch.radius, self.rolls
        bends, roots = self.pitch.curvature(rolls), self.pitch.place(rolls, -self.depth)
        is_folded = (
            np.diff(azimuths(roots)).min() <= 0
            or polar_angles(roots).min() < 0.2 * self.module / radius
        )
        if is_folded or bends.max() * self.depth > 0.8:
            raise Fault("the gaps reach the gear's axis", *SHAPE, "dedendum", "shift")
        hollow = max(-float(bends.min()), 0.0) * radius

        def fitting(share: float) -> int:
            return int(2 * radius * math.sin(math.atan2(share, hollow)) / self.module)

        if cutter_teeth or hollow < 1e-9:
            if cutter_teeth and cutter_teeth >= fitting(1) and hollow:
                raise Fault(
                    "the cutter doesn't fit the pitch curve's hollows", "cutter_teeth", *SHAPE
                )
            choices = [cutter_teeth]
        else:
            choices = [max(fitting(share), 5) for share in _FITS]
        found: list[SphereTeeth] = []
        faults: list[Fault] = []
        for choice in dict.fromkeys(choices):
            try:
                found.append(self._cut_with(choice, bool(hollow)))
            except Fault as fault:
                faults.append(fault)
            if found and min(found[-1].addenda) == self.addendum:
                break
        if not found:
            raise Fault(faults[0].reason, *(SHAPE if hollow else ()), *faults[0].parameters)
        return max(found, key=lambda teeth: sum(teeth.addenda))

    def _cut_with(self, cutter_teeth: int | None, is_hollow: bool) -> SphereTeeth:
        shape = self.module, self.thickness, (self.addendum,) * self.count, self.repeats
        teeth = SphereTeeth(self.pitch, self.cutter(cutter_teeth), *shape, self.starts_with_gap)
        teeth = teeth.with_tips_at([trim.tip for trim in teeth.trims])
        return (clear_of_cutter(teeth) if is_hollow else teeth).checked()


def cutter_teeth_of(teeth: SphereTeeth) -> int | None:
    """None for the crown gear, whose count need not be whole."""
    cutter = teeth.cutter
    return (
        None
        if cutter.cone_angle == math.pi / 2
        else round(2 * cutter.rolling_radius / teeth.module)
    )


def checked_faces(radius: float, width: float, back_cone: float | None) -> EndFaces:
    if width > 0.95 * radius:
        raise Fault(
            f"the teeth would vanish at the apex: the cone distance is {radius:.4g}", "width"
        )
    return EndFaces(radius, width, back_cone)


def bore_of(body: Mapping[str, Any]) -> Bore | None:
    names = ("bore", "bore_shape", "keyway_width", "keyway_depth", "bore_flat")
    return make_bore(*(body[name] for name in names))


def blank_for(
    teeth: SphereTeeth, faces: EndFaces, body: Mapping[str, Any], mounting_distance: float | None
) -> Conical:
    """`body` has the bore's and the hub's parameters."""
    m, bore, hub, hub_length = (
        teeth.module,
        bore_of(body),
        body["hub_diameter"] / 2,
        body["hub_length"],
    )
    reach, least = bore.loop.reach if bore else 0.0, 4 * THINNEST_WALL * m
    root = teeth.lowest_root
    toe, heel = faces.circle(root, INNER)[0], faces.circle(root, OUTER)[0]
    if reach > toe - least:
        raise Fault(
            f"the bore reaches Ø{2 * reach:.6g}, and the roots come within Ø{2 * toe:.6g} at the "
            "teeth's inner end",
            *("bore", "width", "keyway_depth", *SHAPE),
        )
    if bool(hub) != bool(hub_length):
        names = ("hub_diameter", "hub_length")[:: -1 if hub else 1]
        raise Fault("a hub needs both hub_diameter and hub_length", *names)
    if hub > heel - least:
        raise Fault(f"the hub must be inside the roots at Ø{2 * heel:.6g}", "hub_diameter")
    if 0 < hub < reach + least:
        raise Fault(
            f"the bore reaches Ø{2 * reach:.6g} and breaks through the hub", "hub_diameter", "bore"
        )

    # Each seat leaves at least half of the room that there is round the bore or the hub.
    slope = max(math.cos(faces.back_cone or root), 1e-9)
    room = (toe - reach) / faces.scales[INNER], heel - max(reach, hub)
    front, back = (
        root - math.atan(min(rim * m, space / (2 * slope)) / faces.radius)
        for rim, space in zip((_INNER_RIM, _OUTER_RIM), room, strict=True)
    )
    thinnest = faces.circle(front, INNER)[1] + min(2 * m, faces.width / 2)
    if faces.circle(back)[1] < thinnest:
        back = faces.polar_at(thinnest)
    if mounting_distance is not None:
        back = faces.polar_at(mounting_distance - hub_length)
    sectors = [teeth.perimeter(tooth) for tooth in range(teeth.count)]
    conical = Conical(
        sectors,
        teeth.repeats,
        m,
        faces,
        (front, back),
        bore.loop if bore else None,
        2 * hub,
        hub_length,
        teeth,
    )
    if back > root - least / faces.radius / 4 or back <= 0 or conical.thinnest_wall < least / 4:
        raise Fault(
            "the seat must cut the back face behind the roots, and outside the bore and the hub",
            *("mounting_distance", "hub_diameter", "bore", "width"),
        )
    return conical


def blank_checks(body: Conical) -> Iterator[Check]:
    assert body.teeth is not None
    share = body.faces.width / body.faces.radius
    yield verdict(
        "face_width",
        share <= 1 / 3 + 1e-9,
        f"The face is {share:.0%} of the cone distance",
        f"Past a third, {body.faces.radius / 3:.4g} mm, the inner end is too weak to help.",
    )
    if body.bore:
        scale, teeth = body.faces.scales[INNER], body.teeth
        wall = body.faces.circle(teeth.lowest_root, INNER)[0] - body.bore.reach
        yield verdict(
            "rim",
            wall >= THIN_RIM * scale * (max(teeth.addenda) + teeth.cutter.depth),
            f"There is {wall:.4g} mm between the bore and the nearest root",
            "Under half a tooth's depth, the rim breaks before the teeth do.",
        )
        yield from hub_wall(body.hub_diameter, body.bore.reach)


def blank_figures(body: Conical, bore: Bore | None) -> dict[str, Any]:
    return {
        "mounting_distance": body.top,
        "apex_to_seat": body.seat(OUTER)[1],
        "apex_to_front": body.seat(INNER)[1],
        "seat_diameter": 2 * body.seat(OUTER)[0],
        "overall_length": body.length,
        "volume": body.volume,
        **bore_figures(bore),
    }


def whole_turn(teeth: int) -> int:
    """Steps for a turn of a gear. They are no multiple of its teeth, so each meets a new phase."""
    return max(600 // teeth, 1) * teeth + 1 if teeth > 100 else 6 * teeth + 1


def conical_part(name: str, body: Conical) -> Part:
    """It is printed on its back, with its teeth up."""
    return Part(name, body, flat=pose(z=body.top) @ np.diag([1.0, -1.0, -1.0, 1.0]))


def tilted(shaft_angle: float, turn: float) -> np.ndarray:
    """The pose of a second gear, whose own -X then faces the first."""
    cos, sin = math.cos(shaft_angle), math.sin(shaft_angle)
    tilt = np.array([[cos, 0, sin, 0], [0, 1, 0, 0], [-sin, 0, cos, 0], [0, 0, 0, 1]])
    return np.asarray(tilt @ pose(turn))


def opposite_shifts(shift: tuple[float, float] | None) -> tuple[float, float]:
    if shift and abs(sum(shift)) > 1e-9:
        raise Fault("the shaft angle is fixed, so the shifts must be equal and opposite", "shift")
    return shift or (0.0, 0.0)


def mate_cone(teeth: int, mate: int, shaft_angle: float) -> float:
    return math.atan2(math.sin(shaft_angle), mate / teeth + math.cos(shaft_angle))
