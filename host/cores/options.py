"""How an option of a core is declared, and what a user has asked for."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from ...hdl.arguments import truth
from ...hdl.parameters import whole_number

BOARD = "board"  # the engine that is no simulator


class Option(NamedTuple):
    """The API, the command line and the sweep all read an option from here.

    unset:       the value that leaves it out.
    default:     what then holds, in words, if that is not `unset` itself.
    with_graph:  the same for `run` and `solve`, if the graph decides.
    is_for_runs: whether those two take it at all.
    on_board:    the default of `board`, in words, if it has its own.
    swept_as:    the flag of `sweep` that takes many values for it.
    """

    name: str
    meaning: str
    unset: Any = 0
    default: str = ""
    with_graph: str = ""
    is_for_runs: bool = True
    on_board: str = ""
    swept_as: str = ""
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return flag_for(self.name, self.unset)

    def given(self, value: Any) -> Any:
        """The value as a core takes it, or None if it leaves the option out."""
        if self.unset is True:
            return None if truth(self.name, value) else False
        if (value is not None or self.unset) and not self.choices:
            value = whole_number(self.name, value)
        return None if value == self.unset else value


class Request(NamedTuple):
    """Which core the user wants, and where it is to run. `given` has the options that are set."""

    algorithm: str = "auto"
    engine: str = "auto"
    port: str | None = None
    given: Mapping[str, Any] = MappingProxyType({})

    def among(self, names: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in self.given.items() if name in names}


def flag_for(name: str, unset: object = None) -> str:
    """What is on unless it is switched off has a flag that starts with --no."""
    return "--" + "no-" * (unset is True) + name.replace("_", "-")
