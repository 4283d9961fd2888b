"""The entry point."""

from __future__ import annotations

import os
from pathlib import Path

from .documents import Motions, Surfaces
from .events import Watch
from .transport import Json, Transport

DEFAULT_URL = "http://127.0.0.1:7420"


class Client:
    """One Keyrail server. Threads may share it.

    `url` and `token` default to KEYRAIL_URL and KEYRAIL_TOKEN. `timeout` is the seconds that the server may
    take to accept a connection, or stay silent in a reply.
    """

    def __init__(self, url: str | None = None, token: str | None = None, timeout: float | None = 30) -> None:
        self._transport = Transport(
            url or os.environ.get("KEYRAIL_URL") or DEFAULT_URL,
            os.environ.get("KEYRAIL_TOKEN") if token is None else token,
            timeout,
        )
        self.tracks = Motions(self._transport, "track")
        self.cameras = Motions(self._transport, "camera")
        self.surfaces = Surfaces(self._transport, "surface")

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def url(self) -> str:
        return self._transport.url

    def close(self) -> None:
        """Closes the idle connections. A watch has its own connection, so close it separately."""
        self._transport.close()

    def health(self) -> Json:
        return self._transport.request("GET", "/healthz", {}).json()

    def samples(self, **query: object) -> Json:
        """Samples many documents from one state: give `tracks` and `cameras`, or `prefix`."""
        return self._transport.request("GET", "/v1/samples", query).json()

    def basis(self, name: str, **query: object) -> Json:
        return self._transport.request("GET", f"/v1/basis/{name}", query).json()

    def import_file(
        self,
        file: bytes | str | os.PathLike[str],
        prefix: str,
        *,
        if_match: str | None = None,
        if_none_match: str | None = None,
        **query: object,
    ) -> Json:
        """Stores everything in a file, given its path or its bytes. Returns the ids, and those `replaced`.

        With `if_none_match="*"` it stores nothing if any of the ids exists.
        """
        content = file if isinstance(file, bytes) else Path(file).read_bytes()
        query = {"prefix": prefix, **query}
        return self._transport.request("POST", "/v1/import", query, content, if_match, if_none_match).json()

    def watch(self, prefix: str = "", *, after: str | None = None) -> Watch:
        """Every change from now on to ids with that prefix, or from an earlier watch's `last_event_id`."""
        return Watch(self._transport, prefix, after)
