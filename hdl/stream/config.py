"""The parameters of a stream core, validated once, and all that follows from them."""

from dataclasses import asdict, dataclass

from ..beats import DEFAULT_WORD_BITS, Beat, BeatField
from ..errors import ConfigError
from ..ports import LOAD, UNLOAD

STREAM = "stream"
COMPUTE = "compute"
LABEL_BITS = DEFAULT_WORD_BITS - 1  # as on a mesh, so that both cores take the same beats
DEFAULT_MAX_EDGES = 2**16
_LIMITS = {"vertices": (2, 2**LABEL_BITS), "weight_bits": (1, 512), "max_edges": (2, 2**32)}

CELL_CYCLES = 2
# Between a graph's last edge and its first query, to find the highest vertex.
CYCLES_TO_ASK = 2
# The registers before the array, and those of the queue behind it.
_SHELL_CYCLES = 5


@dataclass(frozen=True, kw_only=True)
class StreamConfig:
    """The size of a stream core.

    vertices:    cells in the array; a graph's vertices are numbered below this.
    weight_bits: width of an edge's weight.
    max_edges:   the most edges in a graph, which sets the width of an edge's position.
    """

    vertices: int
    weight_bits: int = DEFAULT_WORD_BITS
    max_edges: int = DEFAULT_MAX_EDGES

    name = method = STREAM
    parts = ("cell",)
    phase_names = (LOAD, COMPUTE, UNLOAD)

    def __post_init__(self) -> None:
        for name, (least, most) in _LIMITS.items():
            value = getattr(self, name)
            if type(value) is not int or not least <= value <= most:
                raise ConfigError(
                    f"{name} must be a whole number from {least} to {most:,}, not {value!r}"
                )

    @property
    def vertex_bits(self) -> int:
        return (self.vertices - 1).bit_length()

    @property
    def position_bits(self) -> int:
        return (self.max_edges - 1).bit_length()

    @property
    def title(self) -> str:
        return f"stream array of {self.vertices:,} cells"

    @property
    def parameters(self) -> dict[str, int]:
        return asdict(self)

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.vertices,)

    @property
    def workers(self) -> int:
        return self.vertices

    @property
    def inputs(self) -> Beat:
        return _beat(u=LABEL_BITS, v=LABEL_BITS, weight=self.weight_bits)

    @property
    def outputs(self) -> Beat:
        return _beat(
            label=LABEL_BITS,
            in_forest=1,
            vertex=LABEL_BITS,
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
        """Every graph takes these cycles between its last edge in and its first answer out."""
        return {COMPUTE: CYCLES_TO_ASK + CELL_CYCLES * self.vertices + _SHELL_CYCLES}

    @property
    def timeout(self) -> int:
        return self.max_edges + self.phases[COMPUTE] + self.vertices + 16


def _beat(**bits: int) -> Beat:
    return Beat(tuple(BeatField(*field) for field in bits.items()), DEFAULT_WORD_BITS, 1)
