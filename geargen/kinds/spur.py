"""Spur gears."""

import math

from geargen.kinds.external import ExternalGear


class SpurGear(ExternalGear):
    """A gear with straight teeth."""

    kind = "spur"
    _example = {"module": 2, "teeth": 24, "width": 12, "bore": 12, "bore_shape": "keyway"}

    taper_angle: float = 0

    @property
    def _taper(self) -> float:
        return math.tan(math.radians(self.taper_angle))
