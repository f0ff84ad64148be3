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
class Plate:
    """A plate with holes through it and pins on top."""

    edge: Wall
    holes: tuple[Wall, ...]
    pins: tuple[Wall, ...]
    thinnest_wall: float

    @property
    def blank(self) -> Blank:
        flats = [
            Flat(self.edge.bottom, False, self.edge, self.holes),
            Flat(self.edge.top, True, self.edge, (*self.holes, *self.pins)),
            *(Flat(pin.top, True, pin) for pin in self.pins),
        ]
        return [self.edge, *self.holes, *self.pins], flats

    @property
    def reach(self) -> float:
        return self.edge.loop.reach

    @property
    def length(self) -> float:
        return max(wall.top for wall in self.blank[0]) - self.edge.bottom

    @property
    def volume(self) -> float:
        return sum(wall.volume for wall in self.blank[0])
