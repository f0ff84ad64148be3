"""Cutters, each described by where its rounded tip touches the work as it rolls.

A contact is a roll and an offset. The roll is arc length along the pitch curve, counted from where
the flank crosses it. The offset leads from the pitch point to the touching point: its real part is
along the curve's outward normal, its imaginary part along the tangent. Neither depends on the
pitch curve's shape.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from geargen.numerics import Floats, Points


class Cutter(Protocol):
    @property
    def pressure_angle(self) -> float:
        """The transverse pressure angle where the cutter rolls on the pitch curve."""

    def tip_contacts(self, t: Floats) -> tuple[Floats, Points]:
        """From the bottom of the gap (t = 0) to where the rounding meets the flank (t = 1)."""


def _tip_normals(t: Floats, pressure_angle: float) -> tuple[Floats, Floats]:
    """Sine and cosine of the angle between the tip's normal and the tangent, from 90° down.

    Hyperbolic spacing moves the contact evenly, which keeps the fillet's spline small.
    """
    w = t * math.asinh(1 / math.tan(pressure_angle))
    return 1 / np.cosh(w), np.tanh(w)


@dataclass(frozen=True)
class Hob:
    """A rack with rounded tips, defined in the normal section; lengths in mm."""

    normal_pressure_angle: float
    helix_angle: float
    depth: float  # of its tip line below the pitch curve
    tip_radius: float

    @property
    def pressure_angle(self) -> float:
        return math.atan(math.tan(self.normal_pressure_angle) / math.cos(self.helix_angle))

    def tip_contacts(self, t: Floats) -> tuple[Floats, Points]:
        alpha, rho, cos_beta = (
            self.normal_pressure_angle,
            self.tip_radius,
            math.cos(self.helix_angle),
        )
        sin, cos = _tip_normals(t, alpha)
        centre = rho - self.depth
        height = centre - rho * sin
        # The transverse section stretches the rounding into an ellipse.
        along = (centre * math.tan(alpha) - rho / math.cos(alpha) + rho * cos) / cos_beta
        ahead = -height * cos_beta * cos / sin
        return along - ahead, np.asarray(height + 1j * ahead)


@dataclass(frozen=True)
class Shaper:
    """An involute pinion whose tips are rounded in the transverse section; lengths in mm."""

    pressure_angle: float
    rolling_radius: float
    outer_radius: float
    tip_radius: float
    sense: int  # 1 outside the work, -1 inside a ring

    def tip_contacts(self, t: Floats) -> tuple[Floats, Points]:
        sin, cos = _tip_normals(t, self.pressure_angle)
        reach, bearing = self._rounding(sin, cos)
        last_reach, last_bearing = self._rounding(*_tip_normals(np.ones(()), self.pressure_angle))
        roll = self.rolling_radius * (last_bearing - bearing) - last_reach / math.cos(
            self.pressure_angle
        )
        return self.sense * roll, np.asarray(self.sense * reach * (1j * cos - sin))

    def _rounding(self, sin: Floats, cos: Floats) -> tuple[Floats, Floats]:
        """The contact's distance from the pitch point, and the bearing of the rounding's centre."""
        centre = self.outer_radius - self.tip_radius
        lean = np.arcsin(self.rolling_radius * cos / centre)
        reach = centre * np.cos(lean) + self.tip_radius - self.rolling_radius * sin
        return reach, np.arcsin(cos) - lean
