"""Runs `keyrail stream` towards a receiver on loopback, and decodes its packets by each protocol's rules."""

import json
import os
import socket
import struct
import subprocess
from itertools import accumulate
from typing import Any, Self

from server import BINARY

Json = dict[str, Any]
PATIENCE_SECONDS = 20
SO_TIMESTAMPNS = 35


class Stream:
    """The command and its receiver, as a context manager."""

    def __init__(self, url: str, camera: str, *flags: str, **variables: str) -> None:
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.settimeout(PATIENCE_SECONDS)
        environment = {name: value for name, value in os.environ.items() if not name.startswith("KEYRAIL_")}
        to = f"127.0.0.1:{self.socket.getsockname()[1]}"
        self.process = subprocess.Popen([BINARY, "stream", camera, "--url", url, "--to", to, *flags],
                                        text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                        env=environment | variables)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()
        self.socket.close()

    def timed_packet(self) -> tuple[int, bytes]:
        """The next packet, and when the kernel got it in nanoseconds."""
        packet, ((_, _, stamp),), _, _ = self.socket.recvmsg(2048, 64)
        seconds, nanoseconds = struct.unpack("qq", stamp)
        return seconds * 10**9 + nanoseconds, packet

    def packet(self) -> bytes:
        return self.timed_packet()[1]

    def waiting_packets(self) -> list[bytes]:
        packets = []
        self.socket.setblocking(False)
        try:
            while True:
                packets.append(self.packet())
        except BlockingIOError:
            return packets
        finally:
            self.socket.settimeout(PATIENCE_SECONDS)

    def finish(self) -> tuple[int, str, str]:
        """Waits for the command to end. Returns its status, its output and its errors."""
        output, errors = self.process.communicate(timeout=PATIENCE_SECONDS)
        return self.process.returncode, output, errors


def opentrackio(packet: bytes) -> Json:
    """The sample, with the header's sequence number as `header_sequence`."""
    magic, reserved, encoding, sequence, offset, length, checksum = struct.unpack(">4sBBHIHH", packet[:16])
    assert (magic, reserved, encoding, offset) == (b"OTrk", 0, 1, 0)
    assert length == 0x8000 + len(packet) - 16 and len(packet) <= 1472
    sums = list(accumulate(packet[:14] + packet[16:]))
    assert divmod(checksum, 256) == (sum(sums) % 256, sums[-1] % 256)
    return {**json.loads(packet[16:]), "header_sequence": sequence}


def frame_number(sample: Json) -> int:
    code = sample["timing"]["timecode"]
    nominal = round(code["frameRate"]["num"] / code["frameRate"]["denom"])
    return int((code["hours"] * 3600 + code["minutes"] * 60 + code["seconds"]) * nominal + code["frames"])


def freed(packet: bytes) -> Json:
    """Degrees, metres, and the counts of zoom and focus."""
    assert len(packet) == 29 and packet[0] == 0xD1 and sum(packet) % 256 == 0x40
    counts = [int.from_bytes(packet[at:at + 3], "big", signed=at < 20) for at in range(2, 26, 3)]
    return {"camera": packet[1], "angles": [count / 32768 for count in counts[:3]],
            "position": [count / 64000 for count in counts[3:6]], "zoom": counts[6], "focus": counts[7]}
