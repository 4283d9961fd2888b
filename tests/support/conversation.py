"""Runs a program that stands in for a game, and hears what it says."""

import collections
import json
import os
import subprocess
import threading
from collections.abc import Callable, Sequence
from typing import Any

MARKER = "REPORT "
TIMEOUT_SECONDS = 60


class Program:
    """A running program that prints lines of `REPORT [name, value]`. It is ended on exit."""

    def __init__(self, command: Sequence[object], **environment: str) -> None:
        self.process = subprocess.Popen(
            [str(word) for word in command],
            env={**os.environ, **environment},
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self.log: list[str] = []
        self._reports: dict[str, collections.deque[Any]] = collections.defaultdict(collections.deque)
        self._has_ended = False
        self._news = threading.Condition()
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def __enter__(self) -> "Program":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self._reader.join()

    def expect(self, name: str) -> Any:
        """The value of the next report of that name."""
        self._wait(lambda: bool(self._reports[name]), f"report of {name}")
        return self._reports[name].popleft()

    def wait_for_line(self, text: str) -> None:
        self._wait(lambda: text + "\n" in self.log, f"line of {text}")

    def _wait(self, has_come: Callable[[], bool], what: str) -> None:
        with self._news:
            self._news.wait_for(lambda: has_come() or self._has_ended, TIMEOUT_SECONDS)
            if not has_come():
                said = "".join(line[:300] for line in self.log[-40:])
                raise AssertionError(f"No {what} came. The program said:\n{said}")

    def _read(self) -> None:
        with self.process.stdout as lines:
            for line in lines:
                with self._news:
                    self.log.append(line)
                    if line.startswith(MARKER):
                        name, value = json.loads(line.removeprefix(MARKER))
                        self._reports[name].append(value)
                    # Godot runs on after an error in a script.
                    self._has_ended |= "SCRIPT ERROR" in line
                    self._news.notify_all()
        with self._news:
            self._has_ended = True
            self._news.notify_all()
