"""What the engines, the export and the synthesis know of a design, be it mesh or stream array."""

from collections.abc import Collection, Hashable
from typing import Protocol

from .beats import Beat


class Design(Hashable, Protocol):
    @property
    def name(self) -> str:
        """The algorithm that was asked for."""
        ...

    @property
    def method(self) -> str:
        """The algorithm in the core."""
        ...

    @property
    def title(self) -> str:
        """For messages, as in "8×8 mesh"."""
        ...

    @property
    def parameters(self) -> dict[str, int]: ...

    @property
    def shape(self) -> tuple[int, ...]:
        """The places for edges, or for vertices, along each axis."""
        ...

    @property
    def workers(self) -> int:
        """The PEs or cells that work in each cycle, which set the cost of simulating one."""
        ...

    @property
    def parts(self) -> tuple[str, ...]:
        """The modules that an area report lists, the PE or cell first."""
        ...

    @property
    def source_files(self) -> Collection[str]:
        """The user's own files that describe it."""
        ...

    @property
    def inputs(self) -> Beat: ...

    @property
    def outputs(self) -> Beat: ...

    @property
    def max_beats(self) -> int:
        """The length of the longest packet."""
        ...

    @property
    def max_answer_beats(self) -> int:
        """The length of the longest answer."""
        ...

    @property
    def phase_names(self) -> tuple[str, ...]:
        """The core's `phase` port numbers them from 1."""
        ...

    @property
    def phases(self) -> dict[str, int]:
        """The worst-case cycles of each phase between load and unload."""
        ...

    @property
    def timeout(self) -> int:
        """More cycles than an unstalled packet can take; a core that passes it has hung."""
        ...

    @property
    def watchdog(self) -> int:
        """A core counts as hung if no beat of an unstalled packet moves for more cycles."""
        ...

    def share_done(self, cycles: int, beats_moved: int, packet_beats: int) -> float:
        """About how far a packet is, after so many cycles and so many beats in and out."""
        ...


def capacity(design: Design) -> int:
    """The edges in the longest packet."""
    return design.max_beats * design.inputs.records
