"""The plain faces of a part: walls parallel to Z, and the flats between their ends."""

from dataclasses import dataclass

from geargen.body.loops import Loop

# In place of a wall, the rim of the toothed faces.
TEETH = "teeth"


@dataclass(frozen=True)
class Wall:
    """The prism of a loop. `is_hole` if the material is outside it."""

    loop: Loop
    bottom: float
    top: float
    is_hole: bool = False
    centre: complex = 0

    @property
    def volume(self) -> float:
        return (-1 if self.is_hole else 1) * self.loop.area * (self.top - self.bottom)


@dataclass(frozen=True)
class Flat:
    z: float
    faces_up: bool
    outer: Wall | str
    inner: tuple[Wall | str, ...] = ()


Blank = tuple[list[Wall], list[Flat]]


@dataclass(frozen=True, eq=False)
class Prisms:
    """A part that is all walls and flats."""

    blank: Blank
    thinnest_wall: float

    @property
    def reach(self) -> float:
        return max(abs(wall.centre) + wall.loop.reach for wall in self.blank[0])

    @property
    def length(self) -> float:
        return max(flat.z for flat in self.blank[1])

    @property
    def volume(self) -> float:
        return sum(wall.volume for wall in self.blank[0])
