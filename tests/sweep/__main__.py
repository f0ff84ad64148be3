"""Judges seeded designs, each in a worker so that a crash or a hang counts as a fault."""

import argparse
import json
import os
import queue
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from geargen.isolation import LostCall, Sandbox
from tests.sweep.verdicts import OUTCOMES, verdict

_SECONDS = 1200


def main():
    parser = argparse.ArgumentParser("python -m tests.sweep", description=__doc__)
    parser.add_argument("seeds", nargs="*", type=int, help="Only these.")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--log", type=Path, default=Path("output/sweep.jsonl"))
    options = parser.parse_args()
    workers, records = queue.SimpleQueue(), []
    for _ in range(options.jobs):
        workers.put(Sandbox())

    def judged(seed):
        worker = workers.get()
        try:
            record = worker.call(_SECONDS, verdict, seed)
        except LostCall as error:
            record = {"seed": seed, "kind": "?", "outcome": "fault", "why": str(error), "edges": []}
        workers.put(worker)
        log.write(json.dumps(record) + "\n")
        if record["outcome"] == "fault":
            print(f"seed {seed}, {record['kind']}: {record['why'][:200]}", flush=True)
        return record

    with options.log.open("w", buffering=1) as log, ThreadPoolExecutor(options.jobs) as threads:
        seeds = options.seeds or range(options.first, options.first + options.count)
        records = list(threads.map(judged, seeds))
    counts = Counter(
        (name, record["outcome"])
        for record in records
        for name in (record["kind"], *(f"({edge})" for edge in record["edges"]), "~ all")
    )
    print(f"{'':28}", *(f"{outcome:>8}" for outcome in OUTCOMES))
    for name in sorted({name for name, _ in counts}):
        print(f"{name:28}", *(f"{counts[name, outcome]:8}" for outcome in OUTCOMES))
    return bool(counts["~ all", "fault"])


sys.exit(main())
