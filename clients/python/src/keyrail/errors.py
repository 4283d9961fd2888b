"""What can go wrong with a request."""

from __future__ import annotations

import json
from typing import Any


class KeyrailError(Exception):
    """Any failure of a request."""


class Unreachable(KeyrailError, ConnectionError):
    """No complete reply arrived. A write that fails this way may or may not have been stored."""


class Problem(KeyrailError):
    """The server refused. `code` is stable; `pointer` or `parameter` says where the fault is."""

    def __init__(self, status: int, details: dict[str, Any]) -> None:
        super().__init__(status, details)
        self.status = status
        self.details = details
        self.code: str = details.get("code", "http_error")
        self.detail: str = details.get("detail", "")
        self.pointer: str | None = details.get("pointer")
        self.parameter: str | None = details.get("parameter")

    def __str__(self) -> str:
        place = self.pointer or self.parameter
        return f"{self.status} {self.code}{f' at {place}' if place else ''}: {self.detail}"


def problem_from(status: int, reason: str, body: bytes) -> Problem:
    """Reads a refusal, which may be a proxy's page rather than problem details."""
    try:
        details = json.loads(body)
    except ValueError:
        details = None
    if not isinstance(details, dict) or "detail" not in details:
        details = {"detail": f"{reason}. This reply is not Keyrail's, so check the URL and any proxy."}
    return Problem(status, details)
