"""The numbered records of a STEP file (ISO 10303-21), each written once for all its copies.

Records gather in a template, with a slot for every number that differs from copy to copy. NumPy
then fills the slots of all copies at once, four digits at a time from a table. Python's own
formatting would take most of an export's time.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from geargen.geometry.arrays import Floats, Indices
from geargen.geometry.repeats import ONCE, Repeat

# Text is held in words of four bytes. It is padded with zero bytes, which are dropped at the end.
Words = NDArray[np.uint32]
_NUMBER_WORD, _REAL_WORD = b"\1\1\1\1", b"\2\2\2\2"
_NUMBER, _REAL = _NUMBER_WORD * 2, _REAL_WORD * 3 + b".\0\0\0" + _REAL_WORD * 3
_BYTES_AT_ONCE = 8_000_000
# Slots are filled in small blocks. With large ones, the time goes on asking the system for memory.
_WORDS_IN_BLOCK = 150_000


def _digit_tables() -> tuple[Words, Words]:
    """The words for 0 to 9999 without leading zeros, and without trailing ones.

    Each table then has the same numbers in full, from index 10,000 on.
    """
    digits = np.arange(10_000)[:, None] // np.array([1000, 100, 10, 1]) % 10
    leading, trailing = digits.cumsum(axis=1) > 0, digits[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    text = (digits + ord("0")).astype(np.uint8)
    return (
        np.concatenate([text * leading, text]).view(np.uint32).ravel(),
        np.concatenate([text * trailing, text]).view(np.uint32).ravel(),
    )


_LEADING, _TRAILING = _digit_tables()
_ZERO, _MINUS = np.frombuffer(b"0".rjust(4, b"\0") + b"-".rjust(4, b"\0"), np.uint32)


class Ref(NamedTuple):
    """A record's copies, numbered from `first`. Copy k of another refers to copy k + shift."""

    first: int
    copies: int = 1
    shift: int = 0

    def __str__(self) -> str:
        return f"#{self.first + self.shift % self.copies}"


@dataclass
class _Template:
    repeat: Repeat
    pieces: list[bytes] = field(default_factory=list)
    size: int = 0
    refs: list[int] = field(default_factory=list)  # Three numbers for each slot, as in Ref.
    vectors: list[float] = field(default_factory=list)  # x, y, z, and 1 for a point or else 0.

    def filled(self, pose: Floats) -> Words:
        """The words of every copy, shape (copies, words)."""
        template, copies = np.frombuffer(b"".join(self.pieces), np.uint32), self.repeat.count
        words = np.tile(template, (copies, 1))
        size = max(_WORDS_IN_BLOCK // len(template), 1)
        blocks = [slice(start, start + size) for start in range(0, copies, size)]
        first, count, shift = np.array(self.refs, np.int32).reshape(-1, 3).T
        rows = np.arange(copies, dtype=np.int32)[:, None]
        slots = np.flatnonzero(template == _word(_NUMBER_WORD))
        for block in blocks:
            numbers = first + (rows[block] + shift) % count
            words[block, slots[::2]], words[block, slots[1::2]] = _whole_number(numbers)
        if self.vectors:
            vectors = np.array(self.vectors).reshape(-1, 4)
            moves = (pose @ self.repeat.matrices())[:, :3].swapaxes(1, 2)
            # Points get nine decimals, and directions twelve.
            scale = np.repeat(np.where(vectors[:, 3], 10**9, 10**12), 3)
            slots = np.flatnonzero(template == _word(_REAL_WORD))
            for block in blocks:
                values = (vectors @ moves[block]).reshape(-1, len(scale))
                for k, digits in enumerate(_real_number(values, scale)):
                    words[block, slots[k::6]] = digits
        return words


class Records:
    """New records have the copies of `repeat`. Their points and directions are moved by a pose."""

    def __init__(self, file: BinaryIO) -> None:
        self.repeat = ONCE
        self._pose: Floats = np.eye(4)
        self._file, self._next, self._waiting = file, 1, 0
        self._templates: dict[Repeat, _Template] = {}
        self._order: list[tuple[Repeat, int, int]] = []
        self._template: _Template | None = None

    def add(self, form: str, *refs: Ref) -> Ref:
        """Adds a record. Each @ in `form` stands for one of the references."""
        return self._add(_padded(form) if len(form) < 99 else _padded.__wrapped__(form), refs)

    def add_text(self, text: str) -> Ref:
        """Adds a record whose references are already written out."""
        return self._add(_padded.__wrapped__(text), ())

    def point(self, point: Iterable[float]) -> Ref:
        return self._add(_padded("CARTESIAN_POINT('',(%,%,%))"), (), (*point, 1.0))

    def direction(self, direction: Iterable[float]) -> Ref:
        return self._add(_padded("DIRECTION('',(%,%,%))"), (), (*direction, 0.0))

    def placement(self, origin: Floats, z: Floats, x: Floats) -> Ref:
        parts = self.point(origin.tolist()), self.direction(z.tolist()), self.direction(x.tolist())
        return self.add("AXIS2_PLACEMENT_3D('',@,@,@)", *parts)

    def set_pose(self, pose: Floats) -> None:
        if (pose != self._pose).any():
            self.flush()
            self._pose = pose

    def flush(self) -> None:
        filled = {repeat: t.filled(self._pose) for repeat, t in self._templates.items()}
        self._file.writelines(
            filled[repeat][:, start:end].tobytes().translate(None, b"\0")
            for repeat, start, end in self._order
        )
        self._templates, self._order, self._template, self._waiting = {}, [], None, 0

    def _add(self, text: bytes, refs: Iterable[Ref], vector: tuple[float, ...] = ()) -> Ref:
        if self._waiting > _BYTES_AT_ONCE:
            self.flush()
        template, repeat = self._template, self.repeat
        if template is None or template.repeat is not repeat:
            template = self._template = self._templates.setdefault(repeat, _Template(repeat))
        own = Ref(self._next, repeat.count)
        template.refs += own
        for ref in refs:
            template.refs += ref
        template.vectors += vector
        template.pieces.append(text)
        self._order.append((repeat, template.size, template.size + len(text) // 4))
        template.size += len(text) // 4
        self._next += repeat.count
        self._waiting += repeat.count * len(text)
        return own


def real(value: float) -> str:
    """STEP's reals always have a decimal point."""
    mantissa, mark, exponent = f"{value + 0.0:.15G}".partition("E")
    return mantissa + "." * ("." not in mantissa) + mark + exponent


def quoted(name: str) -> str:
    """A name as a STEP string. Punctuation is coded too, since it trips some readers."""

    def coded(run: re.Match[str]) -> str:
        # Each character takes two bytes up to U+FFFF, and four beyond it.
        groups = groupby(map(ord, run[0]), lambda code: 2 if code <= 0xFFFF else 4)
        return "".join(
            f"\\X{size}\\{''.join(f'{code:0{2 * size}X}' for code in codes)}\\X0\\"
            for size, codes in groups
        )

    return "'" + re.sub(r"[^A-Za-z0-9 ._+-]+", coded, name) + "'"


@lru_cache(maxsize=256)
def _padded(form: str) -> bytes:
    """A record in words, with slots for its own number, for each @ and for each %."""
    pieces = re.split(
        rb"([\1\2])", f"@ = {form};\n".replace("@", "#\1").replace("%", "\2").encode()
    )
    slots = {b"\1": _NUMBER, b"\2": _REAL}
    return b"".join(slots.get(piece) or piece + b"\0" * (-len(piece) % 4) for piece in pieces)


def _word(text: bytes) -> int:
    return int.from_bytes(text)


def _split(values: Indices, divisor: int) -> tuple[Indices, Indices]:
    """As `np.divmod`, which lacks the fast path that NumPy has for dividing by one number."""
    quotients = values // divisor
    return quotients, values - quotients * divisor


def _whole_number(values: Indices) -> tuple[Words, Words]:
    """The two words of numbers below 10⁸."""
    high, low = _split(values, 10_000)
    return _LEADING.take(high), _LEADING.take(low + 10_000 * (high > 0)) | _ZERO


def _real_number(values: Floats, scale: Indices) -> tuple[Words, ...]:
    """The sign, the two whole words and the three decimal ones, rounded to 1 / `scale`."""
    steps = np.rint(np.abs(values) * scale).astype(np.int64)
    whole, part = np.divmod(steps, scale)
    high, rest = _split(part * (10**12 // scale), 10**8)
    middle, low = _split(rest, 10**4)
    return (
        _MINUS * ((values < 0) & (steps > 0)),
        *_whole_number(whole),
        _TRAILING.take(high + 10_000 * (rest > 0)),
        _TRAILING.take(middle + 10_000 * (low > 0)),
        _TRAILING.take(low),
    )
