"""The parameters of a stream core, validated once, and all that follows from them."""

from dataclasses import asdict, dataclass
from functools import cached_property

from ..beats import DEFAULT_WORD_BITS, Beat, BeatField
from ..errors import ConfigError
from ..parameters import make_whole
from ..ports import LOAD, UNLOAD
from .ranges import bank_ranges, wired_cells

STREAM = "stream"
COMPUTE = "compute"
LABEL_BITS = DEFAULT_WORD_BITS - 1  # as on a mesh, so that both cores take the same beats
DEFAULT_MAX_EDGES = 2**16
MAX_WIRED_VERTICES, MAX_VERTICES = 2**LABEL_BITS, 2**20
_MAX_BANKS = 128

CELL_CYCLES = 2
# Between a graph's last edge and its first query, to find the highest vertex.
CYCLES_TO_ASK = 2
# The registers before the array, and those of the queue behind it.
_SHELL_CYCLES = 5

LAP_CYCLES = 7  # once round a bank
# While any record is in the banks, one of them acts on a cell or leaves a bank within this time.
_MOST_CYCLES_A_STEP = 4 * LAP_CYCLES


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
            self._check("banks", 0, self.cells // 2, f" for {self.vertices:,} vertices")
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

    @property
    def cells(self) -> int:
        """With banks, vertices are scrambled over a power of two."""
        return max(4, 1 << (self.vertices - 1).bit_length()) if self.banks else self.vertices

    @property
    def wired(self) -> int:
        """The cells below the banks."""
        return wired_cells(self.cells, self.banks) if self.banks else self.cells

    @cached_property
    def ranges(self) -> tuple[range, ...]:
        return bank_ranges(self.cells, self.banks)

    @property
    def wipe_cycles(self) -> int:
        """All banks are wiped at once, so the deepest sets the time."""
        return max((1 << address_bits(cells) for cells in self.ranges), default=0)

    @property
    def vertex_bits(self) -> int:
        return (self.cells - 1).bit_length()

    @property
    def label_bits(self) -> int:
        return max(LABEL_BITS, self.vertex_bits)

    @property
    def position_bits(self) -> int:
        return (self.max_edges - 1).bit_length()

    @property
    def storage(self) -> str:
        """Where the cells are, as the end of a sentence."""
        return {0: "", 1: " in one bank"}.get(self.banks, f" in {self.banks} banks")

    @property
    def title(self) -> str:
        if self.banks:
            return f"stream core of {self.vertices:,} vertices{self.storage}"
        return f"stream array of {self.vertices:,} cells"

    @property
    def parameters(self) -> dict[str, int]:
        return {name: value for name, value in asdict(self).items() if value}

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.vertices,)

    @property
    def workers(self) -> int:
        return self.wired + self.banks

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
        """Wired, every graph takes these cycles between its last edge in and its first answer out.

        With banks they bound all that an input can add to its beats, the load's stalls included.
        """
        wired = CYCLES_TO_ASK + CELL_CYCLES * self.wired + _SHELL_CYCLES
        if not self.banks:
            return {COMPUTE: wired}
        # A record acts on a vertex's cell at most once, and leaves each bank once.
        records = self.max_edges + self.vertices + self.wipe_cycles + 3
        return {COMPUTE: wired + _MOST_CYCLES_A_STEP * records * (self.vertices + self.banks)}

    @property
    def timeout(self) -> int:
        return self.max_edges + self.phases[COMPUTE] + self.vertices + 16

    def share_done(self, cycles: int, beats_moved: int, packet_beats: int) -> float:
        """By beats, since a real packet stays far below the longest time."""
        return beats_moved / (packet_beats + self.vertices)


def address_bits(cells: range) -> int:
    """The low bits of a vertex, which tell the cells of a range apart."""
    return max(1, (len(cells) - 1).bit_length())


def _beat(**bits: int) -> Beat:
    return Beat(tuple(BeatField(*field) for field in bits.items()), DEFAULT_WORD_BITS, 1)
