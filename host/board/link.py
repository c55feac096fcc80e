"""Requests and replies over a serial line that may lose or damage bytes."""

import errno
import os
import re
import time
import zlib
from contextlib import suppress
from enum import Enum

import serial

from ...hdl.board.protocol import (
    BAUD,
    CHECKSUM_BYTES,
    ESCAPE,
    FLAG,
    FLIP,
    TO_FAST,
    TO_SLOW,
    VERSION,
    Command,
    Status,
)
from ...hdl.errors import SimulationError
from ..errors import InputError

ATTEMPTS = 4
SLACK = 1.5  # seconds that the system and the USB may add to a reply
_PATIENCE = 20  # further seconds for a reply that keeps coming, or for the end of an earlier one
_SETTLING = 0.005  # seconds for the last bits at one rate to pass
_QUIET = 0.3  # seconds of silence after which a broken reply is over
_FLAG, _ESCAPE = bytes([FLAG]), bytes([ESCAPE])


def checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(CHECKSUM_BYTES, "little")


def frame(content: bytes) -> bytes:
    plain = content + checksum(content)
    for special in (ESCAPE, FLAG):
        plain = plain.replace(bytes([special]), bytes([ESCAPE, special ^ FLIP]))
    return _FLAG + plain + 2 * _FLAG


def content_of(escaped: bytes) -> bytes | None:
    """Of what stood between two flags, if it is intact."""
    pair = re.escape(_ESCAPE) + b"(.)"
    plain = re.sub(pair, lambda found: bytes([found[1][0] ^ FLIP]), escaped, flags=re.DOTALL)
    content, sent = plain[:-CHECKSUM_BYTES], plain[-CHECKSUM_BYTES:]
    return content if content and checksum(content) == sent else None


class _Trouble(Enum):
    """Why no reply came. Of several, the last in this list tells the most."""

    SILENCE = "nothing came; check the port, the cable, and that the bitstream is loaded"
    STOPPED = "it answered before, but is now too slow or was reset; try again"
    DAMAGE = "only damaged or foreign data came; check the port and the cable"
    BUSY = "it is still busy with an earlier request, or too slow; try again, or load it anew"


class Link:
    """An open port. A reply repeats its request's checksum, so it is never taken for another's."""

    def __init__(self, port: str) -> None:
        self.name, self._unread = port, b""
        self._troubles, self._silence = set[_Trouble](), _Trouble.SILENCE
        try:
            self._port = serial.Serial(port, BAUD, timeout=0.05, exclusive=True)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot open the serial port {port}: {_cause(error)}") from None
        # FTDI's chips otherwise hold a short reply for 16 ms. Only Linux has this setting.
        with suppress(AttributeError, NotImplementedError, OSError, ValueError):
            self._port.set_low_latency_mode(True)

    @property
    def baud(self) -> int:
        return self._port.baudrate

    def speed_up(self, baud: int) -> None:
        """Take the board's fast rate, if the port can. `ask` gives it up if the line cannot."""
        if baud != self.baud:
            try:
                self._change_rate(baud, TO_FAST)
            except (OSError, ValueError):
                self._slow_down()

    def close(self) -> None:
        self._slow_down()
        self._port.close()

    def ask(self, command: Command, payload: bytes, seconds: float) -> bytes:
        """The reply's payload. `seconds` is how long a working board may take over it."""
        request, self._troubles = bytes([VERSION, command]) + payload, {self._silence}
        try:
            if self.baud != BAUD:
                if (reply := self._try(request, seconds, ATTEMPTS // 2)) is not None:
                    return reply
                seconds *= self.baud / BAUD
                self._slow_down()
            if (reply := self._try(request, seconds, ATTEMPTS)) is not None:
                return reply
        except serial.SerialTimeoutException:
            self._troubles.add(_Trouble.BUSY)
        except OSError as error:
            raise SimulationError(
                f"the connection to {self.name} broke; is the cable plugged in? ({error})"
            ) from None
        cause = max(self._troubles, key=list(_Trouble).index)
        raise SimulationError(f"no meshforest board answers on {self.name}: {cause.value}")

    def _try(self, request: bytes, seconds: float, attempts: int) -> bytes | None:
        last_chance = time.monotonic() + seconds + _PATIENCE
        self._port.write_timeout = seconds + SLACK
        for _ in range(attempts):
            deadline = time.monotonic() + seconds + SLACK
            self._port.write(frame(request))
            if (reply := self._reply_to(request, deadline, last_chance)) is not None:
                self._silence = _Trouble.STOPPED
                return reply
        return None

    def _slow_down(self) -> None:
        """So that the next host finds the board as it was loaded."""
        if self.baud != BAUD:
            with suppress(OSError):
                self._change_rate(BAUD, TO_SLOW)

    def _change_rate(self, baud: int, signal: bytes) -> None:
        time.sleep(_SETTLING)
        self._port.baudrate = baud
        self._port.write(signal)

    def _reply_to(self, request: bytes, deadline: float, last_chance: float) -> bytes | None:
        """None if the request should be sent again. A frame that is still coming is waited for."""
        tag, give_up, is_broken = checksum(request), deadline, False
        while (now := time.monotonic()) < give_up:
            if not (fresh := self._port.read(max(1, self._port.in_waiting))):
                continue
            *frames, self._unread = (self._unread + fresh).split(_FLAG)
            for content in map(content_of, filter(None, frames)):
                if content and content[2:].startswith(tag):
                    return self._payload(content)
                is_earlier = content and len(content) > 2 + CHECKSUM_BYTES  # a whole answer
                self._troubles.add(_Trouble.BUSY if is_earlier else _Trouble.DAMAGE)
                # A short request goes unheard while the board replies to stray bytes. A long one
                # may still be on its way, and must not be followed by another yet.
                is_broken |= content is None or request[1] == Command.IDENTIFY
            if is_broken:
                give_up = min(deadline, time.monotonic() + _QUIET)
            elif self._unread:
                # The tail of an earlier reply is known only by coming without a pause.
                pause = SLACK if self._unread[0] == VERSION else _QUIET
                give_up = max(give_up, min(last_chance, now + pause))
                if now + pause > last_chance:
                    self._troubles.add(_Trouble.BUSY)
        if self._unread and _Trouble.BUSY not in self._troubles:
            self._troubles.add(_Trouble.DAMAGE)
        return None

    def _payload(self, reply: bytes) -> bytes | None:
        version, status = reply[:2]
        if version != VERSION:
            raise SimulationError(
                f"the board on {self.name} speaks protocol {version}, and this meshforest speaks "
                f"{VERSION}; build its bitstream anew"
            )
        if status not in (Status.DONE, Status.DAMAGED):
            raise SimulationError(f"the board on {self.name} refused a request; was it reloaded?")
        if status == Status.DAMAGED:
            self._troubles.add(_Trouble.DAMAGE)
            return None
        return reply[2 + CHECKSUM_BYTES :]


def _cause(error: Exception) -> str:
    # On Windows, pyserial gives no number, but quotes the system's error with its own.
    quoted = re.search(r"\w+Error\((\d+),", str(error))
    number = getattr(error, "errno", None) or (quoted and int(quoted[1]))
    if number in (errno.EAGAIN, errno.EBUSY) or (quoted and number == errno.EACCES):
        return "another program is using it"
    return os.strerror(number) if number else "it is not a serial device"
