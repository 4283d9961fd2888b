"""The server's changes, as they happen."""

from __future__ import annotations

import contextlib
import http.client
import json
import socket
import threading
from dataclasses import dataclass
from typing import Literal

from .errors import KeyrailError, Problem, Unreachable, problem_from
from .transport import NETWORK_ERRORS, Transport

# The server sends a heartbeat every 15 seconds, so a connection that is silent this long is dead.
_SILENCE_SECONDS = 45
_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 2.0


@dataclass(frozen=True)
class Change:
    """`reload` means that changes were missed, so fetch everything again. Its other fields are empty."""

    change: Literal["created", "updated", "deleted", "reload"]
    collection: str = ""
    id: str = ""
    revision: int = 0


class Watch:
    """An iterator of changes. It reconnects after a lost connection or a restart, and misses nothing.

    It subscribes in its constructor, so it reports every change to a document that is read after that.
    """

    def __init__(self, transport: Transport, prefix: str, after: str | None) -> None:
        self.last_event_id = after
        self._transport = transport
        self._target = transport.target("/v1/events", {"prefix": prefix})
        self._closed = threading.Event()
        self._reading = threading.RLock()
        self._socket: socket.socket | None = None
        self._stream: http.client.HTTPResponse | None = None
        self._connect()

    def __enter__(self) -> Watch:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Watch:
        return self

    def __next__(self) -> Change:
        pause = _FIRST_PAUSE_SECONDS
        with self._reading:
            while not self._closed.is_set():
                try:
                    if self._stream is None:
                        self._connect()
                        pause = _FIRST_PAUSE_SECONDS
                    elif change := self._read_event(self._stream):
                        return change
                except (OSError, http.client.HTTPException, Problem) as error:
                    self._disconnect()
                    if isinstance(error, Problem) and error.status < http.HTTPStatus.INTERNAL_SERVER_ERROR:
                        raise
                    self._closed.wait(pause)
                    pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
        raise StopIteration

    def close(self) -> None:
        """Ends the iteration, also from another thread."""
        self._closed.set()
        if waiting := self._socket:
            with contextlib.suppress(OSError):
                waiting.shutdown(socket.SHUT_RDWR)
        with self._reading:
            self._disconnect()

    def _connect(self) -> None:
        headers = {**self._transport.headers, "Accept": "text/event-stream"}
        if self.last_event_id is not None:
            headers["Last-Event-ID"] = self.last_event_id
        connection = self._transport.new_connection()
        try:
            connection.connect()
            link = self._socket = connection.sock
            connection.request("GET", self._target, headers=headers)
            stream = self._stream = connection.getresponse()
            if stream.status != http.HTTPStatus.OK:
                raise problem_from(stream.status, stream.reason, stream.read())
            if stream.headers.get_content_type() != "text/event-stream":
                raise KeyrailError(f"{self._transport.url} sends no events. Check the URL and any proxy.")
            # The first block holds only the event id to resume from.
            self._read_event(stream)
            link.settimeout(_SILENCE_SECONDS)
        except KeyrailError:
            self._disconnect()
            raise
        except NETWORK_ERRORS as error:
            self._disconnect()
            raise self._transport.unreachable(error) from error

    def _disconnect(self) -> None:
        for resource in (self._stream, self._socket):
            if resource is not None:
                resource.close()
        self._stream = self._socket = None

    def _read_event(self, stream: http.client.HTTPResponse) -> Change | None:
        """Reads one block. Returns None for a heartbeat, or for a block that holds only an event id."""
        fields: dict[str, str] = {}
        while (line := stream.readline()) not in (b"\n", b"\r\n"):
            if not line.endswith(b"\n"):
                raise Unreachable(f"{self._transport.url} ended the stream of events.")
            name, _, value = line.decode().partition(":")
            fields[name] = value.strip()
        self.last_event_id = fields.get("id", self.last_event_id)
        if fields.get("event") == "reload":
            self._transport.forget_sequence()
        self._transport.reached(self.last_event_id)
        if "data" not in fields:
            return None
        data = json.loads(fields["data"])
        return Change(data["change"], data.get("collection", ""), data.get("id", ""), data.get("revision", 0))
