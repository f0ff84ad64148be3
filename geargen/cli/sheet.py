"""The data sheet, as plain text."""

import dataclasses
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from geargen.errors import Check
from geargen.kinds.design import Design


def data_sheet(design: Design) -> str:
    parts = design._built.parts
    lines = [f"{design.kind}", *_figures({"": design.dimensions})]
    if parts:
        lines += ["", *_figures({name: part.dimensions for name, part in parts.items()})]
    return "\n".join([*lines, "", "checks", *check_lines(design.checks)])


def check_lines(checks: Iterable[Check]) -> Iterator[str]:
    for check in checks:
        text = f"{check.status:<9}{check.name}: {check.message}"
        # Not broken at the spaces of "shift = 0.3", so that a remedy can be copied whole.
        joined = text.replace(" = ", "\0=\0")
        for line in textwrap.wrap(joined, 100, initial_indent="  ", subsequent_indent=" " * 11):
            yield line.replace("\0", " ")


def table(rows: Sequence[Sequence[str]], left: Iterable[int] = (0,)) -> Iterator[str]:
    """Columns are set to the right, but for those in `left`."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    left = {index % len(widths) for index in left}
    for row in rows:
        cells = (
            cell.ljust(width) if index in left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield f"  {'  '.join(cells)}".rstrip()


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{round(value, 4) + 0.0:.4f}"
    if isinstance(value, tuple | list):
        return ", ".join(map(cell, value))
    return "-" if value is None else str(value).lower()


def _figures(columns: Mapping[str, Any]) -> Iterator[str]:
    units = {
        field.name: field.metadata["unit"]
        for figures in columns.values()
        for field in dataclasses.fields(figures)
        if getattr(figures, field.name) is not None
    }
    rows = [["", *columns, ""]] if len(columns) > 1 else []
    for name, unit in units.items():
        values = [cell(getattr(figures, name, None)) for figures in columns.values()]
        rows.append([name.replace("_", " "), *values, unit])
    return table(rows, left=(0, -1))
