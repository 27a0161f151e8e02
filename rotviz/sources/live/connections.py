"""The three kinds of source, behind one small interface."""

import errno
import os
import re
import select
import socket
import sys
from contextlib import suppress
from typing import Any, NamedTuple, Protocol

from rotviz.extras import import_extra

_WAIT = 0.1  # seconds that a read may block, and so that stopping may take
_MOST_BYTES = 1 << 16
_USUAL_BAUD = 115_200
_UDP = re.compile(r"udp://(?:(?:\[(?P<six>[^\]]+)\]|(?P<host>[^:/]*)):)?(?P<port>\d{1,5})/?", re.IGNORECASE)
_SERIAL = re.compile(r"serial:(?P<port>[^@]+)(?:@(?P<baud>[1-9]\d{0,7}))?", re.IGNORECASE)


class Connection(Protocol):
    title: str

    def open(self) -> None:
        """Raise `OSError`."""

    def read(self) -> bytes:
        """Empty if nothing came for a moment. Raises `OSError` when unplugged and `EOFError` at the end."""

    def close(self) -> None: ...


class Port(NamedTuple):
    device: str
    description: str


def serial_ports() -> list[Port]:
    """USB devices first, as a board is likelier than a built-in port."""
    ports = import_extra("serial.tools.list_ports", "Listing serial ports", "pyserial").comports()
    return [Port(p.device, p.description) for p in sorted(ports, key=lambda p: (p.vid is None, p.device))]


def connection_to(source: str) -> Connection:
    """Open nothing yet. Raises `ValueError` for what names no source."""
    if source == "-":
        return _StandardInput()
    if (udp := _UDP.fullmatch(source)) and int(udp["port"]) < 1 << 16:
        return _Udp(udp["six"] or udp["host"] or "127.0.0.1", int(udp["port"]))
    if serial := _SERIAL.fullmatch(source):
        return _Serial(serial["port"], int(serial["baud"] or _USUAL_BAUD))
    raise ValueError(f"{source!r} is no source. Write -, udp://HOST:PORT or serial:PORT[@BAUD].")


class _StandardInput:
    title = "standard input"

    def open(self) -> None:
        if not sys.stdin:
            raise OSError("it is closed")
        self._descriptor = sys.stdin.fileno()

    def read(self) -> bytes:
        # Windows can wait on sockets only.
        if os.name == "posix" and not select.select([self._descriptor], [], [], _WAIT)[0]:
            return b""
        if data := os.read(self._descriptor, _MOST_BYTES):
            return data
        raise EOFError

    def close(self) -> None:
        """Leave it open, as it belongs to the process."""


class _Udp:
    def __init__(self, host: str, port: int) -> None:
        self._address = host, port
        self.title = f"udp://{host}:{port}"

    def open(self) -> None:
        listener = socket.socket(
            socket.AF_INET6 if ":" in self._address[0] else socket.AF_INET, socket.SOCK_DGRAM
        )
        try:
            with suppress(OSError):
                listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
            listener.bind(self._address)
        except (OSError, TypeError) as error:
            listener.close()
            raise OSError(getattr(error, "strerror", None) or str(error)) from None
        listener.setblocking(False)
        self._socket, self.title = listener, f"udp://{self._address[0]}:{listener.getsockname()[1]}"
        # Each datagram waits for the interpreter's lock. At the usual 5 ms, a busy window loses most.
        self._switch_interval = sys.getswitchinterval()
        sys.setswitchinterval(min(self._switch_interval, 2e-4))

    def read(self) -> bytes:
        datagrams: list[bytes] = []
        if select.select([self._socket], [], [], _WAIT)[0]:
            with suppress(BlockingIOError):
                while len(datagrams) < 64:
                    datagrams.append(self._socket.recv(_MOST_BYTES))
        # A datagram ends its line, with or without a line end.
        return b"".join(datagram + b"\n" for datagram in datagrams)

    def close(self) -> None:
        self._socket.close()
        sys.setswitchinterval(self._switch_interval)


class _Serial:
    def __init__(self, device: str, baud: int) -> None:
        self._device, self._baud = device, baud
        self.title = f"{device} at {baud} baud"

    def open(self) -> None:
        serial = import_extra("serial", "Reading a serial port", "pyserial")
        try:
            self._port: Any = serial.Serial(self._device, self._baud, timeout=_WAIT, exclusive=True)
        except Exception as error:  # termios and pyserial have errors of their own
            code = getattr(error, "errno", None)
            if code in (errno.EAGAIN, errno.EBUSY):
                raise OSError("another program is using it") from None
            ports = ", ".join(port.device for port in serial_ports()) or "none"
            raise OSError(f"{os.strerror(code) if code else error}. Serial ports found: {ports}") from None

    def read(self) -> bytes:
        return bytes(self._port.read(max(self._port.in_waiting, 1)))

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()
