"""The three collections. Each `**query` is the route's query parameters, by their own names."""

from __future__ import annotations

import builtins
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from .arrays import dtype_of, read_arrays
from .transport import Json, Query, Reply, Transport

if TYPE_CHECKING:
    from .arrays import Arrays

_PAGE = 1000


class Document(dict[str, Any]):
    """A reply about one revision. Pass its `etag` as `if_match` to write only if nobody else has."""

    etag: str

    @classmethod
    def of(cls, reply: Reply) -> Document:
        document = cls(reply.json())
        document.etag = reply.headers.get("ETag", "")
        return document


class Download(bytes):
    """A file's content. Its `warnings` say what the format could not hold, or holds only approximately."""

    warnings: list[Json]

    @classmethod
    def of(cls, reply: Reply) -> Download:
        download = cls(reply.body)
        download.warnings = json.loads(reply.headers.get("Keyrail-Warnings", "[]"))
        return download


class Collection:
    """What tracks, cameras and surfaces share."""

    def __init__(self, transport: Transport, singular: str) -> None:
        self._transport = transport
        self._singular = singular
        self._path = f"/v1/{singular}s"

    def create(self, document: Mapping[str, Any]) -> Document:
        """Stores a new document. The server makes an id if it has none, and refuses one that is taken."""
        return Document.of(self._transport.request("POST", self._path, {}, document))

    def put(
        self,
        id: str,
        document: Mapping[str, Any],
        *,
        if_match: str | None = None,
        if_none_match: str | None = None,
    ) -> Document:
        """With `if_none_match="*"` it stores nothing if the id exists."""
        path = self._path_of(id)
        return Document.of(self._transport.request("PUT", path, {}, document, if_match, if_none_match))

    def get(self, id: str, *, revision: int | None = None) -> Document:
        return Document.of(self._get(id, "", {"revision": revision}))

    def delete(self, id: str, *, if_match: str | None = None, purge: bool = False) -> None:
        """The document can be restored for a time, unless `purge` is true."""
        self._transport.request("DELETE", self._path_of(id), {"purge": purge or None}, if_match=if_match)

    def restore(
        self,
        id: str,
        *,
        revision: int | None = None,
        deletion: int | None = None,
        if_match: str | None = None,
    ) -> Document:
        """Brings back the latest deleted document of that id, or that `deletion`, with its history.

        With `revision`, stores that revision of a live document as its newest.
        """
        path, query = self._path_of(id) + "/restore", {"revision": revision, "deletion": deletion}
        return Document.of(self._transport.request("POST", path, query, None, if_match))

    def deletions(self, id: str) -> Iterator[Json]:
        """Each deleted document that had this id, newest first."""
        return self._pages(self._path_of(id) + "/deletions", {})

    def revisions(self, id: str) -> builtins.list[Json]:
        """Newest first."""
        return list(self._get(id, "/revisions", {}).json()["items"])

    def list(self, prefix: str = "", *, deleted: bool = False) -> Iterator[Json]:
        """A summary of each document, by id. With `deleted`, of those that can be restored instead."""
        return self._pages(self._path, {"prefix": prefix, "deleted": deleted or None})

    def samples(self, id: str, **query: object) -> Json:
        return self._get(id, "/samples", query).json()

    def report(self, id: str, **query: object) -> Json:
        return self._get(id, "/report", query).json()

    def export(self, id: str, format: str, **query: object) -> Download:
        return Download.of(self._get(id, "/export", {"format": format, **query}))

    def _pages(self, path: str, query: Query) -> Iterator[Json]:
        after = None
        while True:
            page = self._transport.request("GET", path, {**query, "limit": _PAGE, "after": after}).json()
            yield from page["items"]
            after = page["next"]
            if after is None:
                return

    def _path_of(self, id: str) -> str:
        if not id:
            raise ValueError(f"The {self._singular}'s id is empty.")
        return f"{self._path}/{quote(id, safe='')}"

    def _get(self, id: str, below: str, query: Query) -> Reply:
        return self._transport.request("GET", self._path_of(id) + below, query)


class Motions(Collection):
    """Tracks or cameras."""

    def keys(self, id: str, **query: object) -> Document:
        """The keys between `from_` and `to`. Here and below, `channel` picks one channel of a camera."""
        return Document.of(self._get(id, "/keys", query))

    def add_keys(
        self,
        id: str,
        keys: Iterable[Mapping[str, Any]],
        *,
        channel: str | None = None,
        if_match: str | None = None,
    ) -> Document:
        """A key at an existing time is merged into that one."""
        path, body = self._path_of(id) + "/keys", {"keys": list(keys)}
        return Document.of(self._transport.request("POST", path, {"channel": channel}, body, if_match))

    def remove_keys(
        self,
        id: str,
        from_: float | None = None,
        to: float | None = None,
        *,
        channel: str | None = None,
        if_match: str | None = None,
    ) -> Document:
        """Removes the keys in a range of seconds, including its ends."""
        path, query = self._path_of(id) + "/keys", {"from": from_, "to": to, "channel": channel}
        return Document.of(self._transport.request("DELETE", path, query, None, if_match))

    def edit(
        self,
        id: str,
        steps: Iterable[Mapping[str, Any]],
        *,
        preview: bool = False,
        if_match: str | None = None,
    ) -> Document:
        """Applies steps such as {"op": "shift", "by": 2} in order, and stores one revision or nothing.

        With `preview` it stores nothing, and the reply has the edited `document`.
        """
        path, body = self._path_of(id) + "/edit", {"steps": list(steps)}
        query = {"preview": preview or None}
        return Document.of(self._transport.request("POST", path, query, body, if_match))

    def edit_document(self, document: Mapping[str, Any] | None, steps: Iterable[Mapping[str, Any]]) -> Json:
        """Edits a document without storing it. It may be None if the first step makes a move."""
        body: Json = {"steps": list(steps)}
        if document is not None:
            body["document"] = document
        return self._transport.request("POST", f"/v1/edit/{self._singular}", {}, body).json()

    def arrays(self, id: str, *, format: str = "f64", **query: object) -> Arrays:
        """The same as samples(), but as NumPy arrays that come in binary."""
        dtype = dtype_of(format)
        return read_arrays(self._get(id, "/samples", {"format": format, **query}), dtype)

    def closest(self, id: str, point: Iterable[float], **query: object) -> Json:
        return self._get(id, "/closest", {"point": point, **query}).json()

    def segments(self, id: str, **query: object) -> Json:
        return self._get(id, "/segments", query).json()

    def reduced(self, id: str, tolerance: float, **query: object) -> Json:
        return self._get(id, "/reduced", {"tolerance": tolerance, **query}).json()

    def plot(self, id: str, **query: object) -> str:
        """An SVG picture."""
        return self._get(id, "/plot", query).body.decode()

    def sample_document(self, document: Mapping[str, Any], **query: object) -> Json:
        """Samples a document without storing it."""
        return self._transport.request("POST", f"/v1/sample/{self._singular}", query, document).json()

    def reduce_document(self, document: Mapping[str, Any], tolerance: float) -> Json:
        """Reduces a document without storing it."""
        path = f"/v1/reduce/{self._singular}"
        return self._transport.request("POST", path, {"tolerance": tolerance}, document).json()


class Surfaces(Collection):
    def mesh(self, id: str, **query: object) -> Json:
        return self._get(id, "/mesh", query).json()

    def mesh_file(self, id: str, format: str, **query: object) -> bytes:
        """The mesh as `obj` or `glb`."""
        return self._get(id, "/mesh", {"format": format, **query}).body

    def topology(self, id: str, **query: object) -> Json:
        return self._get(id, "/topology", query).json()
