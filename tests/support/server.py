"""Runs the real server for tests and benchmarks written in Python."""

import contextlib
import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("KEYRAIL_BINARY", str(ROOT / "build" / "keyrail"))


class Server:
    """`keyrail serve` on a free loopback port, as a context manager. Without `data` it gets a folder of its own."""

    def __init__(self, *flags, data=None, launcher=()):
        self.flags, self.data, self.launcher = flags, data, launcher
        self.stack = contextlib.ExitStack()

    def __enter__(self):
        self.data = self.data or self.stack.enter_context(tempfile.TemporaryDirectory())
        port = () if "--port" in self.flags else ("--port", "0")
        command = [*self.launcher, BINARY, "serve", *port, "--data", str(self.data), *self.flags]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("KEYRAIL_")}
        environment["KEYRAIL_LOG_LEVEL"] = "warn"
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment)
        found = re.search(r"http://\S+:(\d+)", self.process.stdout.readline())
        if not found:
            self.__exit__()
            raise RuntimeError("keyrail did not start")
        self.url, self.port = found[0], int(found[1])
        return self

    def __exit__(self, *_):
        self.process.terminate()
        try:
            self.process.wait(15)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.process.stdout.close()
        self.stack.close()
