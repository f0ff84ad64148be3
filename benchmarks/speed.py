"""Parameters to file, beside the faster peer on each gear. Give it the peers' Python."""

import json
import os
import statistics
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import asdict
from functools import partial
from pathlib import Path

from benchmarks.peers import BUILDERS, TIMING_MARK, peers_for
from benchmarks.timing import CASES, SUFFIXES, Case, Timing, heading, in_turns, measured, row
from geargen.kinds.design import Design
from geargen.kinds.registry import from_spec

_ROUNDS, _RUNS_A_TURN = 4, 2


def design_of(case: Case) -> Design:
    return from_spec({name: value for name, value in asdict(case).items() if value})


def export(case: Case, path: Path) -> None:
    design_of(case).export(path)


def in_process(peers_python: str) -> None:
    with ExitStack() as stack:
        workers = {peer: stack.enter_context(_worker(peers_python, peer)) for peer in BUILDERS}
        for suffix, size in zip(SUFFIXES, ("kB", "Triangles"), strict=True):
            heading(suffix.upper(), "ms", "Faster peer, ms", "Ratio", size, "Peer's")
            ratios = [_compare(case, suffix, workers) for case in CASES]
            row("Geometric mean", "", "", f"{statistics.geometric_mean(ratios):.1f}×", "", "")


def from_cold(peers_python: str) -> None:
    case = CASES[0]
    own = [sys.executable, "-m", "geargen", case.kind]
    own += [f"--{name}={getattr(case, name)}" for name in ("module", "teeth", "width")] + ["-o"]
    commands = [own, *([peers_python, "-m", "benchmarks.peers", p, "0"] for p in peers_for(case))]
    heading("From cold", "s", "Faster peer, s", "Ratio")
    for suffix in SUFFIXES:
        timings = [partial(measured, partial(_run, command), suffix, 1) for command in commands]
        mine, name, best = _beside_faster_peer(case, timings)
        cells = f"{mine['seconds']:.2f}", f"{name} {best['seconds']:.2f}"
        row(suffix.upper(), *cells, f"{best['seconds'] / mine['seconds']:.1f}×")


def _compare(case: Case, suffix: str, workers: Mapping[str, subprocess.Popen[str]]) -> float:
    """Prints one gear's row, and returns its ratio."""
    timings = [partial(measured, partial(export, case), suffix, _RUNS_A_TURN)]
    timings += [partial(_ask, workers[peer], case, suffix) for peer in peers_for(case)]
    own, name, best = _beside_faster_peer(case, timings)
    ratio = best["seconds"] / own["seconds"]
    times = f"{1e3 * own['seconds']:.1f}", f"{name} {1e3 * best['seconds']:.0f}"
    row(case, *times, f"{ratio:.1f}×", _size(own, suffix), _size(best, suffix))
    return ratio


def _beside_faster_peer(
    case: Case, timings: Sequence[Callable[[], Timing]]
) -> tuple[Timing, str, Timing]:
    """geargen's timing, which comes first, and then the faster peer's name and timing."""
    own, *others = in_turns(timings, _ROUNDS)
    name, best = min(zip(peers_for(case), others, strict=True), key=lambda p: p[1]["seconds"])
    return own, name, best


def _worker(peers_python: str, peer: str) -> subprocess.Popen[str]:
    command = [peers_python, "-m", "benchmarks.peers", peer]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def _ask(worker: subprocess.Popen[str], case: Case, suffix: str) -> Timing:
    assert worker.stdin
    assert worker.stdout
    print(CASES.index(case), suffix, _RUNS_A_TURN, file=worker.stdin, flush=True)
    line = next(line for line in worker.stdout if TIMING_MARK in line)
    return dict(json.loads(line.partition(TIMING_MARK)[2]))


def _run(command: list[str], path: Path) -> None:
    subprocess.run([*command, os.fspath(path)], check=True, stdout=subprocess.DEVNULL)


def _size(result: Timing, suffix: str) -> str:
    return f"{result['bytes'] / 1000 if suffix == 'step' else (result['bytes'] - 84) / 50:,.0f}"


if __name__ == "__main__":
    in_process(sys.argv[1])
    from_cold(sys.argv[1])
