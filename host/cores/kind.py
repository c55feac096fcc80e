"""What the host needs to know of a kind of core."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.design import Design
from ...hdl.progress import Progress
from ..limits import Room
from .options import Option, Request

Record = tuple[int, ...]
Notify = Callable[[str], None]


class Reach(NamedTuple):
    """What an engine can do with a kind of core. The speed is rough, and only for estimates."""

    workers: int
    worker_cycles_a_second: float


class Kind(ABC):
    name: ClassVar[str]  # for messages, as in "a mesh"
    algorithms: ClassVar[tuple[str, ...]]  # those that find a forest
    options: ClassVar[tuple[Option, ...]]
    size: ClassVar[str]  # the option that is required where there is no graph to go by
    engines: ClassVar[Mapping[str, Reach]]
    # In MHz. A board's has room to spare, since the serial line sets its pace anyway.
    board_clock: ClassVar[int]
    export_clock: ClassVar[int]  # below every clock that the data sheet gives for this kind
    speed: ClassVar[tuple[str, str]]  # the column that a sweep plots against area, and its label

    # Sizing

    @abstractmethod
    def design(self, request: Request, progress: Progress) -> Design:
        """The design that the options alone describe."""

    @abstractmethod
    def size_of(self, request: Request) -> tuple[int, str]:
        """That design's workers and title, without the wait for the design itself."""

    def for_board(self, request: Request) -> Request:
        """With the defaults that a board has of its own."""
        return request

    @abstractmethod
    def room(self, request: Request) -> Room:
        """What a reader may refuse at once, since no design that the request allows holds it."""

    @abstractmethod
    def design_for(
        self, request: Request, vertices: int, edges: int, key_bits: int, progress: Progress
    ) -> Design:
        """The smallest design that the request allows for a graph of this size."""

    # Running

    @abstractmethod
    def choose_engine(self, engine: str, design: Design) -> tuple[str, str | None]:
        """The engine to run, and a notice if `auto` has to take a lesser one."""

    def estimate(self, design: Design, engine: str, edges: int, batches: int) -> str | None:
        """A notice, if the run may take minutes."""
        cycles = batches * sum(design.phases.values()) + edges
        return self._long_wait("at most about", cycles, design, engine)

    def _long_wait(self, bound: str, cycles: float, design: Design, engine: str) -> str | None:
        minutes = cycles * design.workers / self.engines[engine].worker_cycles_a_second / 60
        if minutes < 1.5:
            return None
        return f"estimate: {bound} {minutes:,.0f} minutes in the {engine} engine"

    @abstractmethod
    def vertex_limit(self, design: Design) -> int:
        """A packet's vertices are numbered below this."""

    @abstractmethod
    def decode(self, answers: Sequence[Record], edges: Sequence[Record]) -> tuple[Mask, Numbers]:
        """For each edge of a packet: whether it is in the forest, and its label."""

    @abstractmethod
    def check_microcode(self, wanted_by: str) -> None:
        """Refuse what shows microcode or its state, if there is none."""

    # Wording

    @abstractmethod
    def foreign(self, option: Option) -> str:
        """Why an option of another kind does not apply."""

    @abstractmethod
    def size_row(self, design: Design) -> tuple[str, str]:
        """The heading and the size, for the summary of a run."""

    @abstractmethod
    def overfull(self, design: Design, edges: int, is_board: bool) -> str:
        """What to do when the forest so far fills a packet. It may grow to `edges`."""

    @abstractmethod
    def wider_weights(self, design: Design, key_bits: int) -> str:
        """The option that would give the design weights of this width."""

    @abstractmethod
    def counts(self, design: Design, notify: Notify) -> dict[str, Any]:
        """The keys of `cycles --json` from `load` on."""

    @abstractmethod
    def swept_figures(self, design: Design) -> dict[str, float]:
        """The columns of a sweep between the worst case and the areas."""

    @abstractmethod
    def describe_cycles(self, design: Design, report: Mapping[str, Any]) -> list[str]:
        """The lines of `cycles`."""
