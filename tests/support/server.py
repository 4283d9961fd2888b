"""Runs the real server for tests and benchmarks written in Python."""

import contextlib
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from email.message import Message
from pathlib import Path
from typing import IO, Any, Self

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("KEYRAIL_BINARY", str(ROOT / "build" / "keyrail"))


@dataclass
class Reply:
    status: int
    headers: Message
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


class Server:
    """`keyrail serve` on a free loopback port, as a context manager. `data` defaults to a new folder."""

    def __init__(self, *flags: str, data: str | Path | None = None, launcher: Sequence[str] = (),
                 binary: str | Path = BINARY, log: IO[Any] | None = None) -> None:
        self.flags, self.data, self.launcher, self.binary, self.log = flags, data, launcher, binary, log
        self.stack = contextlib.ExitStack()

    def __enter__(self) -> Self:
        self.data = self.data or self.stack.enter_context(tempfile.TemporaryDirectory())
        port = () if "--port" in self.flags else ("--port", "0")
        command = [*self.launcher, str(self.binary), "serve", *port, "--data", str(self.data), *self.flags]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("KEYRAIL_")}
        environment["KEYRAIL_LOG_LEVEL"] = "warn"
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=self.log, text=True,
                                        env=environment)
        assert self.process.stdout
        self.output = self.process.stdout
        found = re.search(r"http://\S+:(\d+)", self.output.readline())
        if not found:
            self.__exit__()
            raise RuntimeError("keyrail did not start")
        self.url, self.port = found[0], int(found[1])
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        try:
            self.process.wait(15)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.output.close()
        self.stack.close()
