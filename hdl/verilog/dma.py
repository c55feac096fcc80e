"""A shell that suits either core's streams to a DMA engine."""

from dataclasses import replace
from typing import Any

from amaranth import Cat, Module, Mux, Signal

from ..beats import Beat, BeatField, split_records
from ..design import Design
from ..errors import ConfigError
from ..ports import Error, PacketCore

ERROR = BeatField("error", 2)


def dma_beats(design: Design) -> tuple[Beat, Beat]:
    """Records grow to a power of two, and each answer gains the error code."""
    inputs, outputs = design.inputs, design.outputs
    if any(field.name == ERROR.name for field in outputs.fields):
        raise ConfigError("with --dma, `error` holds the error code; rename the program's output")
    fields = (*outputs.fields, ERROR)
    return replace(inputs, is_padded=True), replace(outputs, fields=fields, is_padded=True)


class DmaShell(PacketCore):
    """The core, with padded records and a bit for each byte that is there. It adds no cycle.

    Only a packet's last beat may be short, and it must begin with one whole record or more.
    Any other `input_keep` is out of range. The answer's last beat is as short as the packet's.
    """

    def __init__(self, core: PacketCore, design: Design) -> None:
        self._core, self._design = core, design
        self._inputs, self._outputs = dma_beats(design)
        super().__init__(self._inputs, self._outputs, len(design.phase_names))
        self.input_keep = Signal(self._inputs.bits // 8)
        self.output_keep = Signal(self._outputs.bits // 8)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        core: Any = self._core
        m.submodules.core = core
        inner, question, answer = self._design.inputs, self.input.payload, core.output.payload
        stride, needed = self._inputs.record.size // 8, inner.record.size // 8
        keeps = [self.input_keep[n * stride :][:needed] for n in range(inner.records)]
        present = Cat(keep.all() for keep in keeps)
        is_torn = Signal()
        has_gap = ~present[0] | (present[1:] & ~present[:-1]).any()
        has_part = Cat(keep.any() & ~keep.all() for keep in keeps).any()
        m.d.comb += is_torn.eq(has_gap | has_part | ~question.last & ~present.all())
        core.objections.append(is_torn)

        given = split_records(self._inputs, question.data.as_value())
        for place, record in enumerate(split_records(inner, core.input.payload.data.as_value())):
            m.d.comb += record.eq(Mux(present[place], given[place], inner.filler))
        results = split_records(self._design.outputs, answer.data.as_value())
        padded = split_records(self._outputs, self.output.payload.data.as_value())
        for record, result in zip(padded, results, strict=True):
            m.d.comb += record.eq(Cat(result, answer.error))

        # Only a mesh has several records in a beat, and it takes one packet at a time.
        later_present = Signal(inner.records - 1)
        with m.If(self.input.valid & self.input.ready):
            m.d.sync += later_present.eq(present[1:])
        later = Mux(answer.error == Error.NONE, Mux(answer.last, later_present, -1), 0)
        kept, size = Cat(1, later), self._outputs.record.size // 8
        m.d.comb += [
            self.output_keep.eq(Cat(kept[n].replicate(size) for n in range(inner.records))),
            core.input.payload.last.eq(question.last),
            core.input.valid.eq(self.input.valid),
            self.input.ready.eq(core.input.ready),
            self.output.payload.last.eq(answer.last),
            self.output.payload.error.eq(answer.error),
            self.output.valid.eq(core.output.valid),
            core.output.ready.eq(self.output.ready),
            self.error.eq(core.error),
            self.phase.eq(core.phase),
        ]
        return m
