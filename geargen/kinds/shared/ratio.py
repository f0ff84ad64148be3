"""The tooth counts of a pair, which may be left to its ratio."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Self

from geargen.checks.pair_teeth import FAR, FEWEST_TEETH, MOST_TEETH, Teeth, ratio_check, ratio_error
from geargen.errors import Check, Fault
from geargen.kinds.design import Design
from geargen.kinds.shared.parameters import RATIO_WORDS, TEETH
from geargen.spec import declare
from geargen.spec.groups import SET
from geargen.spec.values import items_of

# Any of these may stand for the one count that the ratio is to choose.
_LEFT_OUT = ("", "auto", "none")


class PairByRatio(Design):
    """A pair whose tooth counts are given, or are chosen for a ratio."""

    teeth: tuple[int, int] | None = declare.like(
        TEETH,
        help="The numbers of teeth on the pinion and on the wheel. With ratio, the pinion's may "
        "stand alone, or either may be auto.",
        default=None,
        unset="from ratio",
        is_common=True,
    )
    ratio: float | None = declare.number(
        SET,
        "The turns of the pinion for one turn of the wheel. The tooth counts that are left out are "
        "chosen to give it.",
        default=None,
        example=2,
        low=0.01,
        high=100,
        unset="from teeth",
        instead_of=("teeth",),
        words=RATIO_WORDS,
    )

    def _teeth_for(self, ratio: float) -> list[Teeth]:
        """The counts to choose from if neither is given, with the best first."""
        raise NotImplementedError

    def _fill(self, given: Mapping[str, object]) -> Self:
        super()._fill({**given, **self._completed_teeth(given)})
        vars(self)["_given"] = given
        return self

    @classmethod
    def _completed_teeth(cls, given: Mapping[str, object]) -> dict[str, Teeth]:
        """Both counts, if just one is given beside a ratio, so that a spec always holds two."""
        counts = items_of(given.get("teeth"))
        known = [k for k, count in enumerate(counts) if str(count).strip().lower() not in _LEFT_OUT]
        if given.get("ratio") is None or len(known) != 1 or len(counts) > 2:
            return {}
        count, ratio = cls._number("teeth", counts[known[0]]), cls._number("ratio", given["ratio"])
        other = round(count / ratio if known[0] else count * ratio)
        if not FEWEST_TEETH <= other <= MOST_TEETH:
            raise Fault(f"the other gear would have {other:,} teeth", "ratio", "teeth")
        return {"teeth": (other, int(count)) if known[0] else (int(count), other)}

    @classmethod
    def _number(cls, name: str, value: object) -> float:
        try:
            return float(cls._schema.parameters[name].read_one(value))
        except ValueError as error:
            raise Fault(str(error), name) from None

    @cached_property
    def _choices(self) -> list[Teeth]:
        """The tooth counts that are used, followed by the next best for the ratio."""
        if self.ratio is None:
            if self.teeth is None:
                raise Fault("give the teeth of both gears, or a ratio", "teeth")
            return [self.teeth]
        if self.teeth is not None:
            pinion, wheel = self.teeth
            if min(abs(pinion * self.ratio - wheel), abs(wheel / self.ratio - pinion)) > 0.5 + 1e-9:
                raise Fault(f"the teeth already give {wheel / pinion:.5g}", "ratio", "teeth")
        choices = [self.teeth] if self.teeth else self._teeth_for(self.ratio)
        if not choices or ratio_error(choices[0], self.ratio) > FAR:
            raise Fault(
                f"no counts of {FEWEST_TEETH} to {MOST_TEETH:,} teeth that fit come near the ratio",
                *("center_distance", "module", "ratio"),
            )
        return choices

    @property
    def _counts(self) -> Teeth:
        return self._choices[0]

    def _ratio_checks(self) -> Iterator[Check]:
        if self.ratio is not None:
            yield ratio_check(self.ratio, [(f"{a}/{b}", b / a) for a, b in self._choices])
