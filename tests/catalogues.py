"""Reads a catalogue's folder with SQLite and hashlib alone."""

import hashlib
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress

COMMAND = [sys.executable, "-m", "geargen", "batch"]


def query(folder, sql):
    with closing(sqlite3.connect(f"file:{folder}/catalog.sqlite?mode=rw", uri=True)) as database:
        return database.execute(sql).fetchall()


def assert_whole(folder, others=None):
    """Every indexed file is as the index says. With `others`, they are all that it lacks."""
    indexed = dict(query(folder, "SELECT path, sha256 FROM files"))
    for path, digest in indexed.items():
        assert hashlib.sha256((folder / path).read_bytes()).hexdigest() == digest
    assert not query(folder, "SELECT name FROM gears EXCEPT SELECT gear FROM files")
    if others is not None:
        present = {p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file()}
        assert present - {".geargen/lock"} == {*indexed, "catalog.sqlite", *others}


def spurs(count, **more):
    return [
        {"name": f"g{k}", "m": 1, "z": 17 + k % 20, "b": 3 + k // 20} | more for k in range(count)
    ]


def start(*words, **options):
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [*COMMAND, *map(str, words)], stdout=pipe, stderr=pipe, text=True, **options
    )


def wait_for_gears(folder, count):
    for _ in range(2400):
        with suppress(sqlite3.OperationalError):
            if query(folder, "SELECT count(*) FROM gears")[0][0] >= count:
                return
        time.sleep(0.025)
    raise AssertionError("nothing was built")
