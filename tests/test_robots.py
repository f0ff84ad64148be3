"""A robot's files, its commands, and the tables that it reads."""

import csv
from itertools import combinations

import cadquery
import numpy as np
import pytest
import trimesh
from PIL import Image

from geargen import DeltaRobot, DesignError
from geargen.robots.collisions import collision
from geargen.robots.kinematics import Pose
from geargen.robots.limits import is_allowed
from tests.oracles.step.solids import check_step
from tests.seeds import seeds

LAYOUTS = ["delta", "delta-cu", "delta-3upu"]


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_exported_parts_are_valid_and_meet_at_their_joints(layout, cli, tmp_path):
    files = "-o r.step -o r.stl -o r.csv -o r.glb -o r.3mf"
    run = cli(f"delta --layout {layout} --position 90 -70 -400 {files} --json")
    assert run.status == 0
    parts = {row["part"]: row for row in rows(tmp_path / "r.csv")}
    assembly = cadquery.Assembly.importStep("r.step")
    solids = {child.name: child.toCompound() for child in assembly.children}
    assert len(check_step("r.step")) == len(parts)
    assert len(solids) == sum(int(row["count"]) for row in parts.values())
    for name, row in parts.items():
        solid, mesh = solids.get(name) or solids[f"{name}_1"], trimesh.load(f"r.{name}.stl")
        assert solid.isValid() and mesh.is_volume and mesh.body_count == 1
        assert mesh.volume == pytest.approx(solid.Volume(), rel=1e-3)
        mass = solid.Volume() * float(row["density"]) / 1e9
        assert float(row["mass"]) == pytest.approx(mass, rel=2e-3)
    assert 1e3 * trimesh.load("r.glb").extents[1] == pytest.approx(
        assembly.toCompound().BoundingBox().zlen, abs=0.1
    )

    # The ends of limb 3 meet their seats at the joint's clearance, and no nearer.
    chain = {
        "delta": ["base", "shaft_3", "crank_3", "rod_5", "platform"],
        "delta-cu": ["fork_crank", "cross_1", "single_rod", "cross_2", "platform"],
        "delta-3upu": ["base", "cross_5", "barrel_3", "piston_3", "cross_6", "platform"],
    }[layout]
    clearance = 30 / 160 if layout == "delta-3upu" else 0.1
    for one, other in combinations(range(len(chain)), 2):
        if other == one + 1:
            gap = solids[chain[one]].distance(solids[chain[other]])
            assert gap == pytest.approx(clearance, abs=1e-5), chain[one]
    if layout == "delta-cu":
        assert float(parts["single_rod"]["mass"]) == pytest.approx(
            2 * float(parts["rod"]["mass"]), rel=1e-3
        )


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_links_overlap_at_random_edges_of_the_workspace(layout, seed):
    robot, random = DeltaRobot(layout=layout), np.random.default_rng(seed)
    points = random.uniform((-550, -550, -600), (550, 550, 0), (20_000, 3))
    inside, beside = (is_allowed(Pose.at(robot._robot, points + step)) for step in (0, (3, -2, 3)))
    edge = points[inside & ~beside][:15]
    assert len(edge) == 15
    assert [collision(robot._machine, Pose.at(robot._robot, p)) for p in edge] == [None] * 15


def test_links_that_overlap_fail_a_check(cli, tmp_path):
    run = cli("delta --platform-radius 36 -o r.glb")
    assert run.status == 1 and "overlap by" in run.out and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("--position 0 0 -700", "limb 1's reach"),
        ("--position 0 0", "x, y and z"),
        ("--stroke 100", "no effect on layout delta"),
        ("--layout delta-3upu --stroke 400", "leave its barrel"),
        ("--rod-length 100", "rod_length = "),
    ],
)
def test_bad_parameters_are_refused(cli, flags, advice):
    run = cli(f"delta {flags}")
    assert run.status == 2 and advice in run.err and "work" in run.err


@pytest.mark.usefixtures("no_collision_search")
def test_two_layouts_on_one_chart_and_every_picture(cli, tmp_path, small_animations):
    (tmp_path / "r.toml").write_text(cli("template delta-cu").out, "utf-8")
    files = "-o r.csv -o r.png -o r.modes.png -o r.workspace.png -o r.gif"
    run = cli(f"simulate r.toml --layout delta delta-cu --samples 50 --modes 4 {files} --json")
    assert run.status == 0
    delta, cu = run.json["results"]["cases"]
    table = rows(tmp_path / "r.csv")
    assert [row["case_layout"] for row in table] == ["delta"] * 50 + ["delta-cu"] * 50
    peak = max(abs(float(row[f"effort{k}"])) for row in table[50:] for k in "123")
    # The figure also takes in the moments between the rows.
    assert peak <= cu["peak_effort"] < 1.02 * peak
    assert len(cu["natural_frequencies"]) == 4
    assert cu["natural_frequencies"][0] < delta["natural_frequencies"][0] / 3
    assert Image.open("r.gif").n_frames > 40
    assert all(np.std(Image.open(f"r{n}.png")) > 10 for n in ("", ".modes", ".workspace"))


@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("t,q1,q2,q3", lambda t, q: f"{t!r},{q!r},{-q!r},{q!r}"),
        ("t,q1,q2,q3", lambda t, q: f"{t!r},{q:.3f},{-q:.3f},{q:.3f}"),
        (
            "Time [ms];Q1 (rad);Q2 (rad);Q3 (rad);note",
            lambda t, q: ";".join(map(repr, [1e3 * t, *np.radians([q, -q, q]).tolist()])).replace(
                ".", ","
            ),
        ),
    ],
    ids=["exact", "rounded", "german"],
)
@pytest.mark.usefixtures("no_collision_search")
def test_an_uneven_table_gives_the_built_in_sine(head, line, tmp_path):
    robot, path = DeltaRobot(), tmp_path / "move.csv"
    exact = robot.simulate("sine", amplitude=20, duration=1).table()
    times = np.sort(np.random.default_rng(0).choice(1001, 700, replace=False))
    lines = map(line, exact["t"][times].tolist(), exact["q1"][times].tolist())
    path.write_text("\n".join([head, *lines]), "utf-16")
    found = robot.simulate(path).table()
    for name in ("x", "vy", "az", "effort2"):
        assert abs(found[name] - exact[name][times]).max() < 0.01 * abs(exact[name]).max()


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("t,x,y,z\n0,0,0,-400\n1,0,0,-450\n2.5,0,0,-700\n3,0,0,-400", "t = 2.5 s.*limb 1's reach"),
        ("t,q1,q2,q3\n0,0,0,0\n1,0,95,0\n2,0,0,0\n3,0,0,0", "t = 1 s.*limb 2's crank"),
        ("t,x,y,z\n0,0,0,-400\n1,0,0,-400\n1,0,0,-400\n3,0,0,-400", "row 4: t = 1 must be later"),
        ("t,x,y,z\n0,0,0,-400\n1,0,,-400", "row 3: y"),
        ("t,x,y,z\n0,0,0,-400\n1,2-Jan,0,-400", "date"),
        ("t,x,y,z\n0,0,0,-400", "at least 4"),
        ("t,x,y\n0,0,0", "no column z"),
        ("t,x,y,z (deg)\n0,0,0,0", "must be in mm"),
        ("t,q1,q2,q3,x,y,z\n" + "".join(f"{t},0,0,0,0,0,-400\n" for t in range(4)), "Remove one"),
    ],
)
def test_a_bad_trajectory_is_refused(text, advice, tmp_path):
    (tmp_path / "move.csv").write_text(text)
    with pytest.raises(DesignError, match=advice):
        DeltaRobot().simulate(tmp_path / "move.csv")


def test_a_platform_whose_bars_cross_each_other_is_one_solid():
    sizes = {"base_radius": 519.621259778049, "platform_radius": 107.09169703488999}
    sizes |= {"crank_length": 993.1195316590183, "crank_diameter": 167.3043647789214}
    sizes |= {"rod_length": 1723.717892018928, "rod_diameter": 96.77669056846804}
    platform = DeltaRobot(**sizes).parts["platform"]
    assert platform.solid().Volume() == pytest.approx(platform.mesh(0.02).volume, rel=2e-3)
