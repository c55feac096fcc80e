"""Requests and replies over a serial line that may lose or damage bytes."""

import errno
import os
import re
import time
import zlib

import serial

from ...hdl.board.protocol import BAUD, CHECKSUM_BYTES, ESCAPE, FLAG, FLIP, VERSION, Command, Status
from ...hdl.errors import SimulationError
from ..errors import InputError

ATTEMPTS = 4
SLACK = 1.5  # seconds that the system and the USB may add to a reply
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


class Link:
    """An open port. A reply repeats its request's checksum, so it is never taken for another's."""

    def __init__(self, port: str) -> None:
        self.name, self._unread, self._heard = port, b"", False
        try:
            self._port = serial.Serial(port, BAUD, timeout=0.05, exclusive=True)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot open the serial port {port}: {_cause(error)}") from None

    def close(self) -> None:
        self._port.close()

    def ask(self, command: Command, payload: bytes, seconds: float) -> bytes:
        """The reply's payload. `seconds` is how long a working board may take over it."""
        request, self._heard = bytes([VERSION, command]) + payload, False
        try:
            self._port.write_timeout = seconds + SLACK
            for _ in range(ATTEMPTS):
                deadline = time.monotonic() + seconds + SLACK
                self._port.write(frame(request))
                if (reply := self._reply_to(request, deadline)) is not None:
                    return reply
        except OSError as error:
            raise SimulationError(
                f"the connection to {self.name} broke; is the cable plugged in? ({error})"
            ) from None
        if self._heard:
            cause = "only damaged or foreign data came; check the port and the cable"
        else:
            cause = "nothing came; check the port, the cable, and that the bitstream is loaded"
        raise SimulationError(f"no meshforest board answers on {self.name}: {cause}")

    def _reply_to(self, request: bytes, deadline: float) -> bytes | None:
        """None if the request should be sent again."""
        tag, give_up, is_broken = checksum(request), deadline, False
        while time.monotonic() < give_up:
            if not (fresh := self._port.read(max(1, self._port.in_waiting))):
                continue
            self._heard = True
            *frames, self._unread = (self._unread + fresh).split(_FLAG)
            for content in map(content_of, filter(None, frames)):
                if content and content[2:].startswith(tag):
                    return self._payload(content)
                # A short request goes unheard while the board replies to stray bytes. A long one
                # may still be on its way, and must not be followed by another yet.
                is_broken |= content is None or request[1] == Command.IDENTIFY
            if is_broken:
                give_up = min(deadline, time.monotonic() + _QUIET)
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
        return reply[2 + CHECKSUM_BYTES :] if status == Status.DONE else None


def _cause(error: Exception) -> str:
    number = getattr(error, "errno", None)
    if number in (errno.EAGAIN, errno.EBUSY):
        return "another program is using it"
    return os.strerror(number) if number else "it is not a serial device"
