"""Herringbone gears."""

from geargen.kinds.cylindrical import ExternalGear
from geargen.kinds.design import Built
from geargen.kinds.fields import signed_helix


class HerringboneGear(ExternalGear):
    """A gear whose helix reverses at mid-width, so that it makes no thrust."""

    kind = "herringbone"
    _example = {"module": 2, "teeth": 24, "width": 24, "helix_angle": 30, "bore": 12}

    helix_angle: float
    hand: str | None = None
    groove: float = 0

    @property
    def _helix(self) -> float:
        return signed_helix(self.helix_angle, self.hand, herringbone=True)

    def _build(self) -> Built:
        return self._with_body(herringbone=True, groove=self.groove)
