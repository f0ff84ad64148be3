"""Helical gears."""

from geargen.kinds.external import ExternalGear
from geargen.kinds.fields import signed_helix


class HelicalGear(ExternalGear):
    """A gear whose teeth follow a helix."""

    kind = "helical"
    _example = {"module": 2, "teeth": 24, "width": 16, "helix_angle": 20, "bore": 12}

    helix_angle: float
    hand: str | None = None

    @property
    def _helix(self) -> float:
        return signed_helix(self.helix_angle, self.hand, herringbone=False)
