"""Compares rows with the index to find what needs building, and enters what has been built."""

import json
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import geargen
from geargen.catalog import names, task
from geargen.catalog.folder import LISTS, Folder, in_the_way
from geargen.catalog.rows import Row
from geargen.catalog.task import THUMBNAIL, Outcome

# A commit waits for the disk, so gears are entered in groups.
_GROUP_SECONDS = 1.0
_MESHED = ("stl", "3mf", "glb", "dxf", "svg")
_UNPOSED = (THUMBNAIL, "toml", "json")


@dataclass(frozen=True)
class Plan:
    row: Row
    stem: str
    formats: tuple[str, ...]  # those to be built
    checks: list[dict[str, Any]] | None = None  # where the index has this very design


@dataclass(frozen=True)
class _Arrival:
    plan: Plan
    document: dict[str, Any]
    staged: list[tuple[Path, str, str]]
    records: list[tuple[str, str, str, str, int, str]]


@dataclass
class Ledger:
    folder: Folder
    formats: tuple[str, ...]
    tolerance: float | None
    lay_flat: bool
    _claimed: set[str] = field(default_factory=set)  # stems that aren't indexed yet
    _arrivals: list[_Arrival] = field(default_factory=list)
    _moved: list[tuple[int, str, str]] = field(default_factory=list)
    _entered: float = 0.0

    def plan(self, row: Row) -> Plan:
        database, wanted = self.folder.database, (*self.formats, THUMBNAIL)
        gear = database.execute("SELECT * FROM gears WHERE name = ?", (row.name,)).fetchone()
        if gear is None:
            return Plan(row, self._free_stem(row.name), wanted)
        design = geargen.__version__, row.kind, json.loads(json.dumps(row.spec))
        if (gear["version"], gear["kind"], json.loads(gear["spec"])) != design:
            return Plan(row, gear["stem"], wanted)
        if (gear["position"], gear["notes"]) != (row.number, json.dumps(row.notes)):
            self._moved.append((row.number, json.dumps(row.notes), row.name))
        files = database.execute("SELECT * FROM files WHERE gear = ?", (row.name,)).fetchall()
        stale = set(wanted) - {file["format"] for file in files}
        for file in files:
            is_other = file["format"] in wanted and file["options"] != self._options(file["format"])
            if is_other or not self.folder.is_intact(file["path"], file["sha256"]):
                stale.add(file["format"])
        return Plan(row, gear["stem"], tuple(sorted(stale)), json.loads(gear["checks"]))

    def foresee(self, plan: Plan, outcome: Outcome) -> str | None:
        """For a dry run: why its files couldn't be taken."""
        stems = [plan.stem, *(f"{plan.stem}.{p}" for p in (outcome.document or {})["parts"])]
        paths = (task.path_of(stem, format) for stem in stems for format in plan.formats)
        return next((str(in_the_way(path)) for path in filter(self.folder.is_foreign, paths)), None)

    def receive(self, plan: Plan, outcome: Outcome) -> str | None:
        """Stages its files, or says why they can't be taken."""
        assert outcome.document is not None
        for file in outcome.files:
            if self.folder.is_foreign(file.path):
                return str(in_the_way(file.path))
        arrival = _Arrival(plan, outcome.document, [], [])
        for file in outcome.files:
            staged = self.folder.stage(lambda stream, data=file.data: stream.write(data))  # type: ignore[misc]
            arrival.staged.append((staged, file.path, file.sha256))
            owner = plan.row.name, file.format, self._options(file.format)
            arrival.records.append((file.path, *owner, len(file.data), file.sha256))
        self._arrivals.append(arrival)
        return None

    def enter(self, is_last: bool = False) -> None:
        """Indexes what has been received, unless that was done a moment ago."""
        if not is_last and time.monotonic() < self._entered + _GROUP_SECONDS:
            return
        arrivals, moved, database = self._arrivals, self._moved, self.folder.database
        self._arrivals, self._moved = [], []
        if not (arrivals or moved):
            return
        for arrival in arrivals:
            plan = arrival.plan
            self._withdraw(plan.row.name, None if plan.checks is None else plan.formats)
        with self.folder.admitting([file for arrival in arrivals for file in arrival.staged]):
            database.executemany("UPDATE gears SET position = ?, notes = ? WHERE name = ?", moved)
            for arrival in arrivals:
                self._insert(arrival)
        self._entered = time.monotonic()

    def has(self, name: str | None) -> bool:
        query = "SELECT 1 FROM gears WHERE name = ?"
        return self.folder.database.execute(query, (name,)).fetchone() is not None

    def others(self, kept: set[str]) -> list[str]:
        rows = self.folder.database.execute("SELECT name FROM gears")
        return [name for (name,) in rows if name not in kept]

    def remove(self, gears: Iterable[str]) -> None:
        for name in gears:
            self._withdraw(name, None)
        self.folder.sweep()

    def _withdraw(self, name: str, formats: tuple[str, ...] | None) -> None:
        """These of a gear's files, or the whole gear."""
        database = self.folder.database
        files = database.execute("SELECT * FROM files WHERE gear = ?", (name,)).fetchall()
        if formats is None and files:
            # Until they are written again, they would describe a file that is now another gear.
            self.folder.release(LISTS)
        self.folder.release(f["path"] for f in files if formats is None or f["format"] in formats)
        if formats is None:
            database.execute("DELETE FROM gears WHERE name = ?", (name,))

    def _insert(self, arrival: _Arrival) -> None:
        row, stem, database = arrival.plan.row, arrival.plan.stem, self.folder.database
        figures = [arrival.document[key] for key in ("dimensions", "checks", "parts")]
        database.execute(
            "INSERT INTO gears VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT (name) DO NOTHING",
            (
                *(row.name, row.number, stem, names.folded(stem), geargen.__version__, row.kind),
                *map(json.dumps, (row.spec, *figures, row.notes)),
            ),
        )
        database.executemany("INSERT INTO files VALUES (?, ?, ?, ?, ?, ?)", arrival.records)
        self._claimed.discard(names.folded(stem))

    def _free_stem(self, name: str) -> str:
        stem, query = names.file_stem(name), "SELECT 1 FROM gears WHERE folded = ?"
        while (key := names.folded(stem)) in self._claimed or self.folder.database.execute(
            query, (key,)
        ).fetchone():
            stem = names.file_stem(name, rival=stem)
        self._claimed.add(key)
        return stem

    def _options(self, format: str) -> str:
        tolerance = self.tolerance if format in _MESHED else None
        options = {"tolerance": tolerance, "lay_flat": self.lay_flat and format not in _UNPOSED}
        return json.dumps({name: value for name, value in options.items() if value})
