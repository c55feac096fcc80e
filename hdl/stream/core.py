"""The stream core, in either of its forms."""

from amaranth import Module

from ..arguments import wrong_kind
from ..parts import Parts
from ..ports import PacketCore
from .banked.core import place_banked
from .banked.sizes import BankedSizes
from .config import StreamConfig
from .wired.core import place_wired


class StreamCore(PacketCore):
    """Takes about an edge a cycle, and answers with a beat for each vertex in use.

    Wired, a graph of m edges whose highest vertex is V − 1 keeps the input busy for m + V + 2
    cycles, and the highest vertex is answered first. With banks, the cycles depend on the graph,
    and the beats of an answer come in any order, with vertex 0 last.
    """

    def __init__(self, config: StreamConfig, parts: Parts | None = None) -> None:
        if not isinstance(config, StreamConfig):
            self._MustUse__silence = True  # or Amaranth would add that this core is never used
            raise wrong_kind("a StreamCore's config", "a StreamConfig", config)
        self.config = config
        self._parts = parts or Parts()
        super().__init__(config.inputs, config.outputs, len(config.phase_names))

    def __repr__(self) -> str:
        return f"<StreamCore: {self.config.title}>"

    def elaborate(self, platform: object) -> Module:
        m = Module()
        if isinstance(sizes := self.config.sizes, BankedSizes):
            place_banked(m, self, self.config, sizes, self._parts)
        else:
            place_wired(m, self, self.config, self._parts)
        return m
