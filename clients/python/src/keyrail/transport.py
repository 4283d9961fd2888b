"""HTTP requests over connections that are kept open."""

from __future__ import annotations

import http.client
import json
import selectors
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from .errors import KeyrailError, Unreachable, problem_from

Json = dict[str, Any]
Query = Mapping[str, object]

NETWORK_ERRORS = (OSError, http.client.HTTPException)
_SEQUENCE = "Keyrail-Sequence"
_CONNECTIONS: dict[str, type[http.client.HTTPConnection]] = {
    "http": http.client.HTTPConnection,
    "https": http.client.HTTPSConnection,
}


@dataclass(frozen=True)
class Reply:
    """A successful reply."""

    headers: http.client.HTTPMessage
    body: bytes

    def json(self) -> Json:
        try:
            parsed: Json = json.loads(self.body)
        except ValueError:
            kind = self.headers.get_content_type()
            raise KeyrailError(f"The reply is {kind}, not JSON. Check the URL and any format.") from None
        return parsed


def encode_body(body: object) -> bytes:
    """Bytes as they are, and anything else as JSON. NumPy's arrays and numbers count as lists and numbers."""

    def as_plain(value: Any) -> Any:
        if not hasattr(value, "tolist"):
            raise TypeError(f"A {type(value).__name__} cannot be sent as JSON.")
        return value.tolist()

    if isinstance(body, bytes):
        return body
    return json.dumps(body, default=as_plain, allow_nan=False, separators=(",", ":")).encode()


def _query_text(value: object) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(_query_text(item) for item in value)
    return str(value)


def _was_closed(connection: http.client.HTTPConnection) -> bool:
    """If an idle connection is readable, the server has closed it: nothing else would be sent."""
    if connection.sock is None:
        return True
    with selectors.DefaultSelector() as selector:
        selector.register(connection.sock, selectors.EVENT_READ)
        return bool(selector.select(0))


class Transport:
    """Safe to share between threads: each request in flight has a connection of its own."""

    def __init__(self, url: str, token: str | None, timeout: float | None) -> None:
        parts = urlsplit(url.strip())
        if parts.scheme not in _CONNECTIONS or not parts.hostname or parts.username or parts.query:
            raise ValueError("The server's URL must look like http://127.0.0.1:7420, with no token in it.")
        token = (token or "").strip()
        if not (token.isascii() and token.isprintable()):
            raise ValueError("The token has a character that a header cannot carry. Copy it again.")
        self.url = parts.geturl().rstrip("/")
        self.timeout = timeout
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._kind = _CONNECTIONS[parts.scheme]
        self._address = parts.hostname, parts.port or self._kind.default_port
        self._base = parts.path.rstrip("/")
        self._idle: list[http.client.HTTPConnection] = []
        self._sequence = 0
        self._lock = threading.Lock()

    def close(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def new_connection(self) -> http.client.HTTPConnection:
        return self._kind(*self._address, timeout=self.timeout)

    def target(self, path: str, query: Query) -> str:
        """A parameter that is None is left out, and `from_` stands for `from`, which is a keyword."""
        given = {name.rstrip("_"): _query_text(value) for name, value in query.items() if value is not None}
        return self._base + path + ("?" + urlencode(given, safe=",", quote_via=quote) if given else "")

    def reached(self, place: str | None) -> None:
        """Records a write's sequence number or an event's id. A replica waits for it before it answers."""
        if place and place.isdecimal():
            with self._lock:
                self._sequence = max(self._sequence, int(place))

    def forget_sequence(self) -> None:
        """For when the server may have another store, whose sequence numbers are lower."""
        with self._lock:
            self._sequence = 0

    def unreachable(self, error: Exception) -> Unreachable:
        return Unreachable(f"No reply from {self.url} ({error}). Check the URL and that the server runs.")

    def request(
        self,
        method: str,
        path: str,
        query: Query,
        body: object = None,
        if_match: str | None = None,
        if_none_match: str | None = None,
    ) -> Reply:
        headers = dict(self.headers)
        if self._sequence:
            headers[_SEQUENCE] = str(self._sequence)
        if if_match is not None:
            headers["If-Match"] = if_match
        if if_none_match is not None:
            headers["If-None-Match"] = if_none_match
        if body is not None:
            headers["Content-Type"] = "application/" + ("octet-stream" if isinstance(body, bytes) else "json")
        payload = None if body is None else encode_body(body)
        target = self.target(path, query)
        while True:
            reused = self._take_idle()
            connection = reused or self.new_connection()
            try:
                response = _exchange(connection, method, target, payload, headers)
                content = response.read()
                break
            except NETWORK_ERRORS as error:
                connection.close()
                # The server may close an idle connection just as it is used. Only a read is safe to repeat.
                if not (reused and method == "GET" and isinstance(error, ConnectionError)):
                    raise self.unreachable(error) from error
        with self._lock:
            self._idle.append(connection)
        if response.status >= http.HTTPStatus.MULTIPLE_CHOICES:
            problem = problem_from(response.status, response.reason, content)
            if problem.code == "sequence_ahead":
                self.forget_sequence()
            raise problem
        self.reached(response.headers.get(_SEQUENCE))
        return Reply(response.headers, content)

    def _take_idle(self) -> http.client.HTTPConnection | None:
        with self._lock:
            while self._idle:
                connection = self._idle.pop()
                if not _was_closed(connection):
                    return connection
                connection.close()
        return None


def _exchange(
    connection: http.client.HTTPConnection,
    method: str,
    target: str,
    payload: bytes | None,
    headers: Mapping[str, str],
) -> http.client.HTTPResponse:
    try:
        connection.request(method, target, payload, headers)
    except (BrokenPipeError, ConnectionResetError):
        # A server that refuses a body stops reading it, and its reason may still be there to read.
        if connection.sock is None:
            raise
    return connection.getresponse()
