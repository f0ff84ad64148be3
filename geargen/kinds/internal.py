"""Internal gears."""

from functools import cached_property

from geargen.analysis import gear_checks
from geargen.body.body import Body
from geargen.kinds.cylindrical import Cut, CylindricalGear
from geargen.kinds.design import Built
from geargen.kinds.fields import signed_helix
from geargen.teeth.processes import wire_cut

# In modules. ISO 6336-3 rates a ring with this much rim as solid.
DEFAULT_RIM = 3.5


class InternalGear(CylindricalGear):
    """A ring with teeth on the inside, cut by wire or by a shaper."""

    kind = "internal"
    _example = {"module": 2, "teeth": 48, "width": 12, "outer_diameter": 116}
    _levers = {"shaper_trimming": ("cutter_teeth", "shift", "addendum")}
    _sense = -1

    outer_diameter: float | None = None
    helix_angle: float = 0
    hand: str | None = None
    herringbone: bool = False

    @property
    def _helix(self) -> float:
        return signed_helix(self.helix_angle, self.hand, self.herringbone)

    @cached_property
    def _cut(self) -> Cut:
        if self._setup is not None:
            cut = self._shaped(self._setup)
            return Cut(
                cut.tooth, [gear_checks.shaper_trimming(self._setup, cut.tooth), *cut.checks]
            )
        ring, rack, tip = self._involute, self._proportions, self._nominal_tip
        root, mate_reach = (
            ring.radius + (height + self.shift) * ring.module
            for height in (rack.dedendum, rack.addendum)
        )
        tooth = wire_cut(ring, root, max(tip, ring.base_radius), mate_reach, rack.root_radius)
        return Cut(tooth, [*gear_checks.shortened_tips(tooth, tip, "the involute starts")])

    def _build(self) -> Built:
        tooth = self._cut.tooth
        outer = self.outer_diameter or 2 * (tooth.root + DEFAULT_RIM * self._module)
        body = Body(
            tooth.outline,
            self.width,
            -self._involute.twist_rate,
            self.herringbone,
            chamfer=self.chamfer,
            outer_diameter=outer,
        )
        return self._finish(body.checked(), outer_diameter=outer)
