"""Plots, tables of numbers and animations, for simulations to fill."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from geargen.body.model import Colour, Model
from geargen.body.motion import Motion
from geargen.export.files import Content
from geargen.export.picture import picture_mesh, render, view
from geargen.mesh.mesh import Mesh
from geargen.numerics import Floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Scene = Sequence[tuple[Mesh, Colour]]

_FRAMES = 24
_FRAME_SIZE = (560, 420)


def plot_writers(
    draw: Callable[["Figure"], None], inches: tuple[float, float] = (9.6, 6.4)
) -> dict[str, Content]:
    def writer(suffix: str) -> Content:
        def write(file: BinaryIO) -> None:
            # A bare Figure needs no display, and leaves the user's pyplot alone.
            from matplotlib.figure import Figure

            figure = Figure(figsize=inches, layout="constrained")
            draw(figure)
            for axes in figure.axes:
                axes.grid(alpha=0.3)
            figure.savefig(file, format=suffix, dpi=100)

        return write

    return {f".{suffix}": writer(suffix) for suffix in ("png", "svg")}


@dataclass(frozen=True)
class CsvTable:
    columns: Callable[[], Mapping[str, Floats]]

    def __call__(self, file: BinaryIO) -> None:
        table, text = self.columns(), io.TextIOWrapper(file, "utf-8", newline="")
        writer = csv.writer(text)
        writer.writerow(table)
        writer.writerows(
            [f"{v + 0.0:.10g}" if math.isfinite(v) else "" for v in row]
            for row in zip(*table.values(), strict=True)
        )
        text.detach()


def write_gif(scenes: Iterable[Scene], camera: Floats, frame: Floats, file: BinaryIO) -> None:
    """`frame` is the points that every picture must hold."""
    from PIL import Image

    first, *rest = (render(scene, camera, _FRAME_SIZE, frame) for scene in scenes)
    # One palette for all, or the colours would flicker.
    first = first.quantize(255, dither=Image.Dither.NONE)
    rest = [image.quantize(palette=first, dither=Image.Dither.NONE) for image in rest]
    first.save(file, "GIF", save_all=True, append_images=rest, duration=70, loop=0)


def write_motion(model: Model, motion: Motion, file: BinaryIO) -> None:
    meshes = [(part, picture_mesh(part.body, _FRAME_SIZE[0])) for part in model.parts]

    def scene(angle: float) -> Scene:
        poses = motion.poses(model, angle)
        return [
            (mesh.moved(poses[name]), part.colour)
            for part, mesh in meshes
            for name, _ in part.copies
        ]

    period = motion.period or motion.cycle
    count = _FRAMES * (3 if period > np.pi else 1)
    angles = (np.arange(count) * period / count).tolist()
    frame = np.concatenate([mesh.vertices for a in angles[:: count // 12] for mesh, _ in scene(a)])
    write_gif(map(scene, angles), view(*model.viewpoint), frame, file)
