import json
from dataclasses import dataclass

import pytest

from geargen.cli.main import main

pytest.register_assert_rewrite("tests.soundness", "tests.oracles")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capfd):
    """Runs a command line in an empty folder. The kernel's own output is captured too."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return Run(status, *capfd.readouterr())

    return run
