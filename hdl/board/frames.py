"""Frames on a stream of bytes: content and then its CRC-32, escaped, between flags."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.crc.catalog import CRC32_ETHERNET
from amaranth.lib.wiring import In, Out

from .protocol import CHECKSUM_BYTES, ESCAPE, FLAG, FLIP


class Deframer(wiring.Component):
    """Gives a frame's content, four bytes late, so that the checksum is never among it.

    Bytes must come at least two cycles apart.

    ended:    for one cycle after a frame that is not empty; `intact` and `checksum` then hold.
    checksum: the frame's last four bytes.
    """

    raw: Signal
    raw_valid: Signal
    byte: Signal
    valid: Signal
    ended: Signal
    intact: Signal
    checksum: Signal

    def __init__(self) -> None:
        pulses = {name: Out(1) for name in ("valid", "ended", "intact")}
        checksum = Out(8 * CHECKSUM_BYTES)
        super().__init__(
            {"raw": In(8), "raw_valid": In(1), "byte": Out(8), **pulses, "checksum": checksum}
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.crc = crc = _checksum()
        escaped = Signal()
        filled = Signal(CHECKSUM_BYTES)  # a bit for each byte in `checksum`
        plain = self.raw ^ Mux(escaped, FLIP, 0)

        m.d.comb += crc.data.eq(self.checksum[-8:])
        m.d.sync += [self.valid.eq(0), self.ended.eq(0), crc.valid.eq(0), crc.start.eq(0)]
        with m.If(self.raw_valid):
            m.d.sync += escaped.eq(self.raw == ESCAPE)
            with m.If(self.raw == FLAG):
                m.d.sync += [self.ended.eq(filled[0]), filled.eq(0)]
                m.d.sync += self.intact.eq(crc.match_detected & filled[-1])
            with m.Elif(self.raw != ESCAPE):
                m.d.sync += [
                    Cat(self.byte, self.checksum).eq(Cat(self.checksum, plain)),
                    Cat(filled, self.valid).eq(Cat(1, filled)),
                    crc.valid.eq(1),
                    crc.start.eq(~filled[0]),
                ]
        return m


class Framer(wiring.Component):
    """Sends content up to its `last` byte as a frame. Two flags end it, in case one is lost."""

    content: stream.Interface
    raw: stream.Interface

    def __init__(self) -> None:
        content = stream.Signature(data.StructLayout({"byte": 8, "last": 1}))
        super().__init__({"content": In(content), "raw": Out(stream.Signature(8))})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.crc = crc = _checksum()
        byte = Signal(8)
        in_trailer = Signal()
        trailer_sent = Signal(range(CHECKSUM_BYTES + 1))
        m.d.comb += crc.data.eq(self.content.payload.byte)

        def send(raw: Signal | int, then: str) -> None:
            m.d.comb += [self.raw.payload.eq(raw), self.raw.valid.eq(1)]
            with m.If(self.raw.ready):
                m.next = then

        with m.FSM():
            with m.State("IDLE"):
                m.d.comb += crc.start.eq(1)
                m.d.sync += [in_trailer.eq(0), trailer_sent.eq(0)]
                with m.If(self.content.valid):
                    send(FLAG, "FETCH")

            with m.State("FETCH"):
                with m.If(~in_trailer):
                    m.d.comb += [self.content.ready.eq(1), crc.valid.eq(self.content.valid)]
                    with m.If(self.content.valid):
                        m.d.sync += Cat(byte, in_trailer).eq(self.content.payload)
                        m.next = "ESCAPE"
                with m.Elif(trailer_sent == CHECKSUM_BYTES):
                    send(FLAG, "CLOSE")
                with m.Else():
                    m.d.sync += byte.eq(crc.crc.word_select(trailer_sent[:-1], 8))
                    m.d.sync += trailer_sent.eq(trailer_sent + 1)
                    m.next = "ESCAPE"

            with m.State("ESCAPE"):
                with m.If(byte.matches(FLAG, ESCAPE)):
                    send(ESCAPE, "SEND")
                    with m.If(self.raw.ready):
                        m.d.sync += byte.eq(byte ^ FLIP)
                with m.Else():
                    m.next = "SEND"

            with m.State("SEND"):
                send(byte, "FETCH")

            with m.State("CLOSE"):
                send(FLAG, "IDLE")
        return m


def _checksum() -> Any:
    return CRC32_ETHERNET(data_width=8).create()
