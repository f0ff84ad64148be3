"""The figures on a data sheet. A figure that a design doesn't have is None."""

from dataclasses import dataclass, field
from typing import Any


def figure(unit: str, meaning: str) -> Any:
    return field(default=None, metadata={"unit": unit, "meaning": meaning})


@dataclass(frozen=True, kw_only=True)
class Dimensions:
    """Each kind's figures are the fields of a subclass."""


@dataclass(frozen=True, kw_only=True)
class ToothDimensions(Dimensions):
    module: float = figure("mm", "Normal module.")
    teeth: int = figure("", "Number of teeth.")
    width: float = figure("mm", "Face width.")
    pressure_angle: float = figure("°", "In the normal section.")
    helix_angle: float = figure("°", "At the pitch circle; never negative.")
    hand: str | None = figure("", "Right or left.")
    transverse_module: float = figure("mm", "Module in the plane of rotation.")
    transverse_pressure_angle: float = figure("°", "Pressure angle in the plane of rotation.")
    tooth_depth: float = figure("mm", "From root to tip.")
    root_radius: float = figure("modules", "The rounding of the cutter's tip that was used.")
    tooth_thickness: float = figure("mm", "Normal, along the pitch circle, less the backlash.")
    tip_thickness: float = figure("mm", "Normal, along the tip circle.")


@dataclass(frozen=True, kw_only=True)
class GearDimensions(ToothDimensions):
    shift: float = figure("modules", "Profile shift.")
    pitch_diameter: float = figure("mm", "Teeth × transverse module.")
    base_diameter: float = figure("mm", "Of the circle that the involute unwinds from.")
    tip_diameter: float = figure("mm", "As built, after any shortening.")
    root_diameter: float = figure("mm", "As the cutter leaves it.")
    root_form_diameter: float = figure("mm", "Where the fillet or the undercut meets the involute.")
    outer_diameter: float | None = figure("mm", "Of a ring.")
    span: float | None = figure("mm", "Base tangent length, in the normal section.")
    span_teeth: int | None = figure("", "The teeth, or a ring's gaps, in the span.")
    over_pins: float | None = figure(
        "mm", "Over two pins, or between them in a ring; balls in one plane for helical teeth."
    )
    pin_diameter: float | None = figure("mm", "Of those pins or balls.")
    chordal_thickness: float = figure(
        "mm", "Normal chord at the pitch circle, or at mid-flank if that is off the involute."
    )
    chordal_height: float = figure("mm", "From the tips to that chord.")
    lead: float | None = figure("mm", "The helix's advance in one turn.")
    twist: float = figure("°", "The helix's turn over the face, or over half a herringbone.")
    keyway_width: float | None = figure("mm", "As built.")
    keyway_depth: float | None = figure("mm", "Beyond the bore, on the keyway's centre line.")
    bore_flat: float | None = figure("mm", "From a D bore's flat to the far side.")
    groove_diameter: float | None = figure("mm", "A quarter of a module below the roots.")
    volume: float = figure("mm³", "Of the solid.")


@dataclass(frozen=True, kw_only=True)
class RackDimensions(ToothDimensions):
    pitch: float = figure("mm", "From tooth to tooth along the rack.")
    length: float = figure("mm", "Teeth × pitch.")
    height: float = figure("mm", "From the back to the tips.")
    pitch_height: float = figure("mm", "From the back to the pitch line.")
    over_pins: float | None = figure("mm", "From the back to the top of a pin in a gap.")
    pin_diameter: float | None = figure("mm", "Of that pin.")
    volume: float = figure("mm³", "Of the solid.")
