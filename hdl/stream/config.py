"""The parameters of a stream core, validated once, and all that follows from them."""

from dataclasses import asdict, dataclass
from functools import cached_property

from ..beats import DEFAULT_WORD_BITS, Beat, BeatField
from ..errors import ConfigError
from ..parameters import make_whole
from ..ports import LOAD, UNLOAD
from .banked.sizes import BankedSizes
from .wired.sizes import WiredSizes

STREAM = "stream"
COMPUTE = "compute"
LABEL_BITS = DEFAULT_WORD_BITS - 1  # as on a mesh, so that both cores take the same beats
DEFAULT_MAX_EDGES = 2**16
MAX_WIRED_VERTICES, MAX_VERTICES = 2**LABEL_BITS, 2**20
_MAX_BANKS = 128


@dataclass(frozen=True, kw_only=True)
class StreamConfig:
    """The size of a stream core.

    vertices:    cells in the array; a graph's vertices are numbered below this.
    weight_bits: width of an edge's weight.
    max_edges:   the most edges in a graph, which sets the width of an edge's position.
    banks:       memories that hold all but the lowest cells; with 0, every cell is wired.
    """

    vertices: int
    weight_bits: int = DEFAULT_WORD_BITS
    max_edges: int = DEFAULT_MAX_EDGES
    banks: int = 0

    name = method = STREAM
    parts = ("cell",)
    source_files = ()
    phase_names = (LOAD, COMPUTE, UNLOAD)

    def __post_init__(self) -> None:
        make_whole(self)
        self._check("banks", 0, _MAX_BANKS)
        if self.banks:
            self._check("vertices", 2, MAX_VERTICES)
            self._check("banks", 0, self.sizes.cells // 2, f" for {self.vertices:,} vertices")
        else:
            self._check("vertices", 2, MAX_WIRED_VERTICES, f" ({MAX_VERTICES:,} with banks)")
        self._check("weight_bits", 1, 512)
        self._check("max_edges", 2, 2**32)

    def _check(self, name: str, least: int, most: int, remark: str = "") -> None:
        value = getattr(self, name)
        if not least <= value <= most:
            raise ConfigError(
                f"{name} must be a whole number from {least} to {most:,}{remark}, not {value!r}"
            )

    @cached_property
    def sizes(self) -> WiredSizes | BankedSizes:
        """All that depends on where the cells are stored."""
        if self.banks:
            return BankedSizes(self.vertices, self.banks, self.max_edges)
        return WiredSizes(self.vertices)

    @property
    def vertex_bits(self) -> int:
        return (self.sizes.cells - 1).bit_length()

    @property
    def label_bits(self) -> int:
        return max(LABEL_BITS, self.vertex_bits)

    @property
    def position_bits(self) -> int:
        return (self.max_edges - 1).bit_length()

    @property
    def title(self) -> str:
        return self.sizes.title

    @property
    def parameters(self) -> dict[str, int]:
        return {name: value for name, value in asdict(self).items() if value}

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.vertices,)

    @property
    def workers(self) -> int:
        return self.sizes.workers

    @property
    def inputs(self) -> Beat:
        return _beat(u=self.label_bits, v=self.label_bits, weight=self.weight_bits)

    @property
    def outputs(self) -> Beat:
        return _beat(
            label=self.label_bits,
            in_forest=1,
            vertex=self.label_bits,
            position=self.position_bits,
            weight=self.weight_bits,
        )

    @property
    def max_beats(self) -> int:
        return self.max_edges

    @property
    def max_answer_beats(self) -> int:
        return self.vertices

    @property
    def phases(self) -> dict[str, int]:
        return {COMPUTE: self.sizes.compute_cycles}

    @property
    def timeout(self) -> int:
        return self.max_edges + self.phases[COMPUTE] + self.vertices + 16

    @property
    def watchdog(self) -> int:
        return self.sizes.watchdog

    def share_done(self, cycles: int, beats_moved: int, packet_beats: int) -> float:
        """By beats, since a real packet stays far below the longest time."""
        return beats_moved / (packet_beats + self.vertices)


def _beat(**bits: int) -> Beat:
    return Beat(tuple(BeatField(*field) for field in bits.items()), DEFAULT_WORD_BITS, 1)
