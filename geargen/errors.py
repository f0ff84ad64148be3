"""What geargen raises, and what it reports about a design that can be built."""

from dataclasses import dataclass
from typing import Literal


class DesignError(ValueError):
    """Bad parameters, impossible geometry or a file that can't be read or written.

    `parameter` is the name of the parameter most at fault, if there is one.
    """

    def __init__(self, message: str, parameter: str | None = None) -> None:
        super().__init__(message)
        self.parameter = parameter


class Fault(Exception):
    """Why a design can't be built, and the parameters that could mend it, likeliest first.

    Users never see one: `kinds.remedies` finds values that work and makes it a `DesignError`.
    """

    def __init__(self, reason: str, *parameters: str) -> None:
        super().__init__(reason)
        self.reason = reason
        self.parameters = parameters
        # In a set, the gear whose own value of a per-gear parameter is at fault.
        self.gear: int | None = None


Status = Literal["ok", "warning", "fail"]


@dataclass(frozen=True)
class Check:
    """One finding about a design."""

    name: str
    status: Status
    message: str
