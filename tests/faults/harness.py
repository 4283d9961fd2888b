"""What the fault tests share: a watched server, a client, documents, and ways to wait."""

import atexit
import base64
import contextlib
import functools
import http.client
import json
import os
import socket
import struct
import subprocess
import tempfile
import threading
import time
import unittest
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from postgres import Postgres
from server import BINARY, Reply, Server

IS_LONG = os.environ.get("KEYRAIL_FAULTS") == "long"
# A sanitizer reserves terabytes of address space, and holds on to freed memory.
measures_memory = unittest.skipIf("KEYRAIL_SANITIZED" in os.environ, "memory means little under a sanitizer")
LOST_CONNECTION = (OSError, http.client.HTTPException)
MIB = 1 << 20


def rounds(short: int, long: int) -> int:
    return long if IS_LONG else short


def report(figures: str) -> None:
    print(f"\n    {figures}", flush=True)


class Client:
    """Makes a connection for each request, so it can be shared between threads and outlive a server."""

    def __init__(self, connect: Callable[[], http.client.HTTPConnection], **headers: str) -> None:
        self.connect, self.headers = connect, headers

    def call(self, method: str, path: str, body: Any = None, **headers: str) -> Reply:
        """A body that is not bytes is sent as JSON. An underscore in a header's name is a dash."""
        with contextlib.closing(self.connect()) as connection:
            response = self.begin(connection, method, path, body, headers)
            return Reply(response.status, response.headers, response.read())

    def begin(self, connection: http.client.HTTPConnection, method: str, path: str, body: Any,
              headers: dict[str, str]) -> http.client.HTTPResponse:
        sent = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        named = {name.replace("_", "-"): value for name, value in {**self.headers, **headers}.items()}
        connection.request(method, path, sent, named)
        return connection.getresponse()

    def ok(self, method: str, path: str, body: Any = None, **headers: str) -> Reply:
        reply = self.call(method, path, body, **headers)
        assert reply.status < 300, f"{method} {path}: {reply.status} {reply.body[:300]!r}"
        return reply

    def value(self, track: str, **headers: str) -> Any:
        return self.ok("GET", f"/v1/tracks/{track}/samples?at=0", **headers).json["value"][0]

    @contextlib.contextmanager
    def events(self, **headers: str) -> Iterator[Iterator[dict[str, Any]]]:
        """Each event's data, with its id as "sequence"."""
        def parse(lines: http.client.HTTPResponse) -> Iterator[dict[str, Any]]:
            sequence = 0
            for line in lines:
                if line.startswith(b"id:"):
                    sequence = int(line[3:])
                elif line.startswith(b"data:"):
                    yield {**json.loads(line[5:]), "sequence": sequence}

        with contextlib.closing(self.connect()) as connection:
            with self.begin(connection, "GET", "/v1/events", None, headers) as response:
                yield parse(response)


class Keyrail(Client):
    """A server that must stop cleanly unless it was killed, so that a crash or a sanitizer fails the test."""

    def __init__(self, *flags: str, **options: Any) -> None:
        self.log_file = tempfile.NamedTemporaryFile()
        self.server = Server(*flags, log=self.log_file, **options)
        self.was_killed = False
        super().__init__(lambda: http.client.HTTPConnection("127.0.0.1", self.server.port, timeout=60))

    def __enter__(self) -> "Keyrail":
        try:
            self.server.__enter__()
        except RuntimeError as error:
            raise RuntimeError(self.log) from error
        self.port, self.pid = self.server.port, self.server.process.pid
        return self

    def __exit__(self, *_: object) -> None:
        self.server.__exit__()
        with self.log_file:
            status = self.server.process.returncode
            assert status == (-9 if self.was_killed else 0), f"keyrail ended with {status}:\n{self.log}"

    @property
    def log(self) -> str:
        return Path(self.log_file.name).read_text()

    def kill(self) -> None:
        self.was_killed = True
        self.server.process.kill()
        self.server.process.wait()

    def memory(self, field: str = "VmRSS") -> float:
        """In MiB. VmHWM is the peak."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split(field + ":")[1].split()[0]) / 1024

    def metric(self, name: str) -> float:
        lines = self.ok("GET", "/metrics").body.decode().splitlines()
        return next(float(line.split()[1]) for line in lines if line.startswith(name + " "))

    def cpu_seconds(self) -> float:
        return self.metric("process_cpu_seconds_total")


class FaultTest(unittest.TestCase):
    def folder(self) -> Path:
        return Path(self.enterContext(tempfile.TemporaryDirectory()))

    def serve(self, *flags: str, **options: Any) -> Keyrail:
        return self.enterContext(Keyrail(*flags, **options))

    def connect(self, server: Keyrail, sent: bytes) -> socket.socket:
        """A client that sends these bytes, and has little room for a reply that it does not read."""
        client = self.enterContext(socket.socket())
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        client.settimeout(60)
        client.connect(("127.0.0.1", server.port))
        client.sendall(sent)
        return client

    def assert_problem(self, reply: Reply, status: int, code: str) -> None:
        self.assertEqual((reply.status, reply.json.get("code")), (status, code), reply.body[:300])
        if status == 503:
            self.assertGreater(int(reply.headers["Retry-After"]), 0)


@functools.cache
def postgres() -> Postgres:
    """One cluster for all the tests."""
    cluster = Postgres().__enter__()
    atexit.register(cluster.__exit__)
    return cluster


def run_keyrail(*arguments: str | Path, launcher: tuple[str, ...] = ()) -> subprocess.CompletedProcess[str]:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("KEYRAIL_")}
    return subprocess.run([*launcher, BINARY, *arguments], capture_output=True, text=True, timeout=120,
                          env=environment)


def wait_until(condition: Callable[[], object]) -> float:
    """Returns the seconds that it took."""
    start = time.monotonic()
    while not condition():
        assert time.monotonic() - start < 60, "waited a minute in vain"
        time.sleep(0.005)
    return time.monotonic() - start


@contextlib.contextmanager
def repeating(*steps: Callable[[], object]) -> Iterator[None]:
    """Runs each step over and over on a thread of its own, until the block ends."""
    done = threading.Event()

    def repeat(step: Callable[[], object]) -> None:
        while not done.is_set():
            step()

    with ThreadPoolExecutor(len(steps)) as pool:
        running = [pool.submit(repeat, step) for step in steps]
        try:
            yield
        finally:
            done.set()
            for one in running:
                one.result()


def flat(value: float, keys: int = 2) -> dict[str, Any]:
    return {"interpolation": "linear", "keys": [{"time": time, "value": value} for time in range(keys)]}


def slow_to_report(keys: int) -> dict[str, Any]:
    """A track whose report compares each of 10,000 steps with each key: seconds of work per 10,000 keys."""
    return {"pacing": "steps(10000)", "keys": [{"value": [i, i % 3]} for i in range(keys)]}


def gltf(value: float, channels: int) -> bytes:
    """With ids=index it imports as the tracks PREFIX.0.0, PREFIX.0.1, ..., each [value, 0, 0]."""
    numbers = struct.pack("<8f", 0, 1, value, 0, 0, value, 0, 0)
    return json.dumps({
        "asset": {"version": "2.0"},
        "nodes": [{} for _ in range(channels)],
        "buffers": [{"byteLength": len(numbers),
                     "uri": "data:application/octet-stream;base64," + base64.b64encode(numbers).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": len(numbers)}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 2, "type": "SCALAR", "min": [0], "max": [1]},
            {"bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC3"}],
        "animations": [{
            "samplers": [{"input": 0, "output": 1}],
            "channels": [{"sampler": 0, "target": {"node": node, "path": "translation"}}
                         for node in range(channels)]}],
    }).encode()
