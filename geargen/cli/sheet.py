"""The data sheet, as plain text."""

import dataclasses
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from geargen.errors import Check
from geargen.kinds.design import Design


def design_lines(design: Design) -> list[str]:
    lines = [design.kind, *_figures({"": design.dimensions})]
    # Parts with the same figures share a table.
    groups: dict[type, dict[str, Any]] = {}
    for name, part in design._built.parts.items():
        groups.setdefault(type(part.dimensions), {})[name] = part.dimensions
    for columns in groups.values():
        lines += ["", *(_figures(columns) if len(columns) < 4 else _parts_list(columns))]
    return lines


def result_lines(results: Any) -> list[str]:
    cases = getattr(results, "cases", ())
    columns = {f"case {k}": case for k, case in enumerate(cases, 1)} if cases[1:] else {"": results}
    return list(_figures(columns, is_listed=True))


def comparison_lines(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    header = "process", "tip rule", "x1", "x2", "αw", "ε", "Gs", "da1", "da2", "df1", "df2", ""
    lines = [header]
    for row in rows:
        figures = [
            row[name] for name in ("working_pressure_angle", "contact_ratio", "overlap_margin")
        ]
        shifts, tips, roots = (
            row[name] or (None, None) for name in ("shift", "tip_diameter", "root_diameter")
        )
        cells = map(cell, (*shifts, *figures, *tips, *roots))
        notes = f"fails: {', '.join(row['notes'])}" if row["notes"] else "ok"
        lines.append((row["process"], row["tip_rule"], *cells, notes))  # type: ignore[arg-type]
    return [*table(lines, left=(0, 1, -1)), f"  The shaper has {rows[-1]['cutter_teeth']} teeth."]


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
        # Anything smaller still is rounding.
        return f"{value:.3e}" if 1e-10 < abs(value) < 0.002 else f"{round(value, 4) + 0.0:.4f}"
    if isinstance(value, tuple | list):
        return ", ".join(map(cell, value))
    return "-" if value is None else str(value).lower()


def _figures(columns: Mapping[str, Any], is_listed: bool = False) -> Iterator[str]:
    """With `is_listed`, a figure that has several values gets a line for each."""
    units = {
        field.name: field.metadata["unit"]
        for figures in columns.values()
        for field in dataclasses.fields(figures)
        if getattr(figures, field.name) is not None and field.metadata
    }
    rows = [["", *columns, ""]] if any(columns) else []
    for name, unit in units.items():
        values = [getattr(figures, name, None) for figures in columns.values()]
        spread = [v if is_listed and isinstance(v, tuple) else (v,) for v in values]
        for k, line in enumerate(zip_longest(*spread)):
            rows.append(["" if k else name.replace("_", " "), *map(cell, line), unit])
    return table(rows, left=(0, -1))


def _parts_list(parts: Mapping[str, Any]) -> Iterator[str]:
    fields = dataclasses.fields(next(iter(parts.values())))
    head = ["part", *(", ".join(filter(None, (f.name, f.metadata["unit"]))) for f in fields)]
    return table([head, *([name, *map(cell, vars(own).values())] for name, own in parts.items())])
