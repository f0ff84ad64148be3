"""What is declared about a parameter, and how a user's value is read against that."""

import difflib
import math
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from pydantic import TypeAdapter, ValidationError

from geargen.errors import DesignError
from geargen.spec.quantities import read_number

Scalar = float | int | str | bool
Value = Scalar | tuple[Scalar, ...]

_NUMBER, _SWITCH = TypeAdapter(float), TypeAdapter(bool)


@dataclass(frozen=True)
class Parameter:
    name: str
    help: str
    example: Value
    type: Literal["number", "count", "choice", "switch"] = "number"
    unit: str = ""
    low: float = 0.0
    high: float = math.inf
    may_be_zero: bool = False  # although `low` is more, since 0 means there is none
    choices: tuple[str, ...] = ()
    neutral: Scalar | None = None  # is accepted, and dropped, by kinds without this parameter
    unset: str = ""  # what leaving it out means, where that is not a fixed default
    instead_of: tuple[str, ...] = ()  # a change that sets it drops these from the spec
    is_costly: bool = False  # a design that sets it is slow to build, so fewer remedies are tried
    is_common: bool = False  # so the designer doesn't fold it away
    group: str = ""
    # A kind sets these on its own copy.
    default: Value | None = None
    is_required: bool = False
    arity: int = 1  # how many values it takes: one for each of two gears, or of three axes
    is_shared: bool = True  # one value may stand for them all

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def range(self) -> str:
        if self.type == "switch":
            return "true or false"
        if self.type == "choice":
            return listed(self.choices, "or")
        unit = self.unit if self.unit in ("", "°") else f" {self.unit}"
        return f"{'0, or ' * self.may_be_zero}{self.low:,.10g} to {self.high:,.10g}{unit}"

    @property
    def each(self) -> str:
        return {1: "", 2: "one for each gear", 3: "x, y and z"}[self.arity]

    @property
    def default_text(self) -> str:
        if self.is_required:
            return "required"
        return self.unset if self.default is None else shown(self.default)

    @property
    def description(self) -> str:
        default = (
            self.default_text and f"; {'default ' * (not self.is_required)}{self.default_text}"
        )
        return f"{self.help} ({self.range}{self.each and '; '}{self.each}{default})"

    @property
    def full_example(self) -> Value:
        """With as many values as it takes."""
        is_whole = isinstance(self.example, tuple) or self.arity == 1
        return self.read(self.example if is_whole else [self.example] * self.arity)

    def is_default(self, value: Value) -> bool:
        return self.default is not None and value == self.read(self.default)

    def read(self, value: object) -> Value:
        """The value in its plain form, or a ValueError that says what is wrong with it."""
        is_many = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim)
        items = list(value) if is_many and isinstance(value, Iterable) else [value]
        if self.arity == 1:
            if len(items) != 1:
                raise ValueError("it takes one value")
            return self.read_one(items[0])
        if len(items) == 1 and (self.is_shared or self.read_one(items[0]) == self.neutral):
            items *= self.arity
        if len(items) != self.arity:
            raise ValueError(f"it takes {self.arity} values, {self.each}")
        return tuple(map(self.read_one, items))

    def read_one(self, value: object) -> Scalar:
        if isinstance(value, np.generic):
            value = value.item()
        if self.type == "choice":
            word = unicodedata.normalize("NFKC", str(value)).strip().lower().replace("_", "-")
            for choice in self.choices:
                if choice.lower() == word:
                    return choice
            raise ValueError(f"it must be {self.range}")
        if self.type == "switch":
            try:
                return _SWITCH.validate_python(value.strip() if isinstance(value, str) else value)
            except ValidationError:
                raise ValueError("it must be true or false") from None
        number = self.number(value)
        if self.type == "count" and math.isfinite(number) and not number.is_integer():
            raise ValueError("it must be a whole number")
        if not (self.low <= number <= self.high or (self.may_be_zero and number == 0)):
            raise ValueError(f"it must be {self.range}")
        return int(number) if self.type == "count" else number + 0.0

    def option(self, value: object) -> float:
        """A number that steers a command and is no part of a design."""
        return float(self.checked(value))

    def checked(self, value: object) -> Any:
        """As `read`, but with an error that is ready for the user."""
        try:
            return self.read(value)
        except ValueError as error:
            remedy = f"{self.name} = {shown(self.full_example)} works"
            raise DesignError(
                f"{self.name} = {shown(value)}: {error}. {remedy}.", self.name
            ) from None

    def number(self, value: object) -> float:
        if isinstance(value, str):
            return read_number(value, self.unit)
        try:
            if not isinstance(value, bool):
                return _NUMBER.validate_python(value)
        except ValidationError:
            pass
        raise ValueError("it must be a number")


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def nearest(word: str, known: Iterable[str]) -> str:
    return difflib.get_close_matches(word[:100].lower(), list(known), 1, 0)[0]


def exact_text(value: Scalar) -> str:
    """Text that reads back as the same value."""
    return value if isinstance(value, str) else repr(value).lower().removesuffix(".0")


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(shown, value[:6]))}{', …' * (len(value) > 6)}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and abs(value) > 1e60:
        return "a huge number"
    text = f"{value:.12g}" if isinstance(value, float) else str(value).strip() or '""'
    return "".join(c if c.isprintable() else "?" for c in text[:60]) + "…" * (len(text) > 60)
