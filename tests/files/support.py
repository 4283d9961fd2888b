"""A test case with a server, and measures of how far two motions are apart."""

import json
import math
import sys
import unittest
import urllib.error
import urllib.parse
import urllib.request
import uuid
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from server import BINARY, Reply, Server  # noqa: E402

__all__ = ["BINARY", "Reply", "ServerCase", "degrees_apart", "distance_apart", "gap"]


def distance_apart(first: list[Any], second: list[Any]) -> float:
    rows = ([row if isinstance(row, list) else [row] for row in rows] for rows in (first, second))
    return max(math.dist(a, b) for a, b in zip(*rows, strict=True))


def degrees_apart(first: list[list[float]], second: list[list[float]]) -> float:
    def angle(a: list[float], b: list[float]) -> float:
        a, b = ([x / math.hypot(*q) for x in q] for q in (a, b))
        return math.degrees(4 * math.asin(min(math.dist(a, b), math.dist(a, [-x for x in b])) / 2))

    return max(angle(a, b) for a, b in zip(first, second, strict=True))


def gap(document: Any, first: Any, second: Any) -> float:
    """The largest difference between two sets of samples of a track or a camera."""
    if "value" not in first:
        lengths = (distance_apart(first[field], second[field]) for field in ("position", "fov"))
        return max(*lengths, degrees_apart(first["rotation"], second["rotation"]))
    apart = degrees_apart if document.get("kind") == "rotation" else distance_apart
    return apart(first["value"], second["value"])


class ServerCase(unittest.TestCase):
    flags: tuple[str, ...] = ()
    url: str

    @classmethod
    def setUpClass(cls) -> None:
        cls.url = cls.enterClassContext(Server(*cls.flags)).url

    def send(self, method: str, path: str, body: Any = None, **query: Any) -> Reply:
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
        data = body.encode() if isinstance(body, str) else body
        url = f"{self.url}/v1/{path}?{urllib.parse.urlencode(query)}"
        try:
            reply = urllib.request.urlopen(urllib.request.Request(url, data, method=method), timeout=60)
        except urllib.error.HTTPError as error:
            reply = error
        with reply:
            return Reply(reply.status, reply.headers, reply.read())

    def ok(self, method: str, path: str, body: Any = None, **query: Any) -> Reply:
        reply = self.send(method, path, body, **query)
        self.assertLess(reply.status, 300, reply.body[:500])
        return reply

    def put(self, collection: str, document: Any) -> str:
        """Returns the new document's path."""
        return f"{collection}/{self.ok('POST', collection, document).json['id']}"

    def samples(self, path: str, **query: Any) -> Any:
        return self.ok("GET", path + "/samples", **query).json

    def imported(self, file: Any, **query: Any) -> str:
        """The path of the file's camera, or else of its first track. Keeps the reply's warnings."""
        reply = self.ok("POST", "import", file, prefix=uuid.uuid4().hex[:8], **query).json
        self.warnings = " ".join(warning["detail"] for warning in reply["warnings"])
        return next(f"{kind}/{name}" for kind in ("cameras", "tracks", "surfaces") for name in reply[kind])

    def refused(self, file: Any, code: str, *words: str, **query: Any) -> Any:
        """Checks that an import is refused with that code and those words, and stores nothing."""
        reply = self.send("POST", "import", file, prefix="refused", **query)
        self.assertIn(reply.status, (400, 422), reply.body[:500])
        self.assertEqual(reply.json["code"], code, reply.json)
        for word in words:
            self.assertIn(word, reply.json["detail"])
        for collection in ("tracks", "cameras"):
            self.assertEqual(self.ok("GET", collection, prefix="refused").json["items"], [])
        return reply.json
