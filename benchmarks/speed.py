"""Parameters to file, beside the faster peer on each gear. Give it the peers' Python."""

import json
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

from benchmarks.timing import CASES, SUFFIXES, TOLERANCE, Case, seconds
from geargen.kinds.table import from_spec


def export(case: Case, path: Path) -> None:
    from_spec(asdict(case)).export(path, tolerance=TOLERANCE)


def main(peers_python: str) -> None:
    print("| Gear | File | geargen, ms | Faster peer, ms | Ratio |")
    print("| --- | --- | ---: | ---: | ---: |")
    for index, case in enumerate(CASES):
        command = [peers_python, "-m", "benchmarks.peers", str(index)]
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        peers = json.loads(output.splitlines()[-1])
        for suffix in SUFFIXES:
            own = seconds(export, case, suffix)
            name, best = min(peers[suffix].items(), key=lambda peer: peer[1])
            cells = str(case), suffix.upper(), f"{1e3 * own:.0f}", f"{name} {1e3 * best:.0f}"
            print("|", " | ".join(cells), f"| {best / own:.1f}× |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
