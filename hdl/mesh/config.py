"""The parameters of a mesh, validated once, and the sizes that follow from them."""

from dataclasses import dataclass

from ..beats import DEFAULT_WORD_BITS
from ..errors import ConfigError
from ..parameters import make_whole

MAX_REGISTERS = 32
LINK_WORDS = (1, 2, 4)
# The width and the height of the patch that one physical PE serves, by the PEs in it.
PATCHES = {1: (1, 1), 16: (4, 4), 32: (8, 4)}
FOLDS = " or ".join(", ".join(map(str, PATCHES)).rsplit(", ", 1))  # for messages
MAX_INDEX_BITS = 160  # far beyond any machine, but its cycles can still be counted


@dataclass(frozen=True, kw_only=True)
class Config:
    """The shape of a mesh. A parameter left at 0 is derived.

    side:         PEs along each axis; a power of two.
    dims:         number of axes.
    word_bits:    width of registers and links; by default 16, or what the side needs.
    registers:    words in each register file; by default as many as the program needs.
    weight_words: words that hold one edge weight.
    tile:         side of the block of PEs that shares a sequencer; by default the whole mesh.
    link_words:   words that cross a link together: 1, 2 or 4.
    beat_edges:   edges, and answers, in a stream beat: a power of two, up to a whole face.
    fold:         PEs that share one physical PE: 1, 16 or 32.
    """

    side: int
    dims: int = 2
    word_bits: int = 0
    registers: int = 0
    weight_words: int = 1
    tile: int = 0
    link_words: int = 1
    beat_edges: int = 1
    fold: int = 1

    def __post_init__(self) -> None:
        make_whole(self)
        if self.side < 2 or not is_power_of_two(self.side):
            raise ConfigError(f"side must be a power of two, 2 or more, not {self.side}")
        if self.dims < 2:
            raise ConfigError(f"dims must be 2 or more, not {self.dims}")
        if self.index_bits > MAX_INDEX_BITS or self.word_bits > 2 * MAX_INDEX_BITS:
            raise ConfigError(
                f"a mesh has at most 2^{MAX_INDEX_BITS} PEs, and a word {2 * MAX_INDEX_BITS} bits"
            )
        if self.weight_words > MAX_REGISTERS:
            raise ConfigError(f"a weight of {self.weight_words} words fits no PE")
        if self.weight_words < 1:
            raise ConfigError("weight_words must be 1 or more, not 0")
        if self.link_words not in LINK_WORDS:
            raise ConfigError(f"link_words must be 1, 2 or 4, not {self.link_words}")
        if not is_power_of_two(self.beat_edges):
            raise ConfigError(f"beat_edges must be a power of two, not {self.beat_edges}")
        if self.beat_edges > self.lanes:
            raise ConfigError(
                f"beat_edges must be at most a face of the {self.shape} mesh ({self.lanes}), "
                f"not {self.beat_edges}"
            )
        if self.registers > MAX_REGISTERS:
            raise ConfigError(f"registers must be at most {MAX_REGISTERS}, not {self.registers}")

        # n edges have up to 2n endpoints to name, and the top bit is the microcode's mark.
        needed_bits = self.index_bits + 2
        object.__setattr__(self, "word_bits", self.word_bits or max(DEFAULT_WORD_BITS, needed_bits))
        if self.word_bits < needed_bits:
            raise ConfigError(
                f"a {self.shape} mesh needs words of at least {needed_bits} bits, "
                f"not {self.word_bits}"
            )
        object.__setattr__(self, "tile", self.tile or self.side)
        if self.tile > self.side or not is_power_of_two(self.tile):
            raise ConfigError(
                f"tile must be a power of two from 1 to the side ({self.side}), not {self.tile}"
            )
        if self.fold != 1:
            self._check_fold()

    def _check_fold(self) -> None:
        check_fold(self.fold)
        for name, only in {"dims": 2, "link_words": 1, "tile": self.side}.items():
            if (given := getattr(self, name)) != only:
                raise ConfigError(f"a folded mesh has {name} {only}, not {given}")
        if self.side < (least := max(self.patch)):
            raise ConfigError(f"fold {self.fold} needs a side of {least} or more, not {self.side}")

    @property
    def patch(self) -> tuple[int, int]:
        return PATCHES[self.fold]

    @property
    def physical_pes(self) -> int:
        return self.pes // self.fold

    @property
    def side_bits(self) -> int:
        return self.side.bit_length() - 1

    @property
    def index_bits(self) -> int:
        return self.side_bits * self.dims

    @property
    def pes(self) -> int:
        return self.side**self.dims

    @property
    def lanes(self) -> int:
        """PEs on one face of the mesh, where records enter or leave."""
        return self.pes // self.side

    @property
    def face_beats(self) -> int:
        """Beats that fill one face."""
        return self.lanes // self.beat_edges

    @property
    def max_beats(self) -> int:
        """Beats that fill the mesh."""
        return self.pes // self.beat_edges

    @property
    def label_bits(self) -> int:
        return self.word_bits - 1

    @property
    def weight_bits(self) -> int:
        return self.word_bits * self.weight_words

    @property
    def shape(self) -> str:
        return "×".join([str(self.side)] * self.dims)

    @property
    def title(self) -> str:
        return f"{self.shape} mesh{folding(self.fold)}"


def check_fold(fold: int) -> None:
    if fold not in PATCHES:
        raise ConfigError(f"fold must be {FOLDS}, not {fold}")


def folding(fold: int) -> str:
    """The words that follow a mesh's name."""
    return f" folded by {fold}" if fold > 1 else ""


def is_power_of_two(number: int) -> bool:
    return number > 0 and number.bit_count() == 1
