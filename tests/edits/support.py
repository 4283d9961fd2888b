"""A test case that edits, the gallery of motions, and baked clips."""

import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parents[1]))
from files.gallery import CAMERAS, TRACKS  # noqa: E402
from files.support import BINARY, ServerCase, degrees_apart, distance_apart, gap  # noqa: E402

__all__ = [
    "BINARY",
    "CAMERAS",
    "FPS",
    "TRACKS",
    "EditCase",
    "baked",
    "degrees_apart",
    "distance_apart",
    "gallery",
    "gap",
]

FPS = 24


def gallery() -> Iterator[tuple[str, str, Any]]:
    """The kind, name and document of each track and camera."""
    for kind, documents in (("track", TRACKS), ("camera", CAMERAS)):
        for name, document in documents.items():
            yield kind, name, document


def baked(seconds: float, jitter: float = 0, **fields: Callable[[float], Any]) -> dict[str, Any]:
    """Frames of each field's function of time, with every number moved by up to `jitter`. Always the same."""
    noise = random.Random(1)

    def shaken(value: Any) -> Any:
        return (
            [shaken(x) for x in value] if isinstance(value, list) else value + noise.uniform(-jitter, jitter)
        )

    times = [frame / FPS for frame in range(round(seconds * FPS) + 1)]
    keys = [{"time": time} | {name: shaken(at(time)) for name, at in fields.items()} for time in times]
    return {"interpolation": "linear", "keys": keys}


class EditCase(ServerCase):
    """`kind` is "track" or "camera". These functions store nothing."""

    def edit(self, kind: str, document: Any, *steps: Any) -> Any:
        """The reply, with `document`, `steps` and `warnings`. A step that makes a move takes None."""
        return self.ok("POST", f"edit/{kind}", {"document": document, "steps": steps}).json

    def edited(self, kind: str, document: Any, *steps: Any) -> Any:
        return self.edit(kind, document, *steps)["document"]

    def sampled(self, kind: str, document: Any, **query: Any) -> Any:
        return self.ok("POST", f"sample/{kind}", document, **query).json

    def report(self, kind: str, document: Any) -> Any:
        return self.ok("POST", f"report/{kind}", document).json

    def refuses(self, kind: str, document: Any, step: Any, field: str, *words: str) -> None:
        """Expects a 422 with those words that points at `field`, or at the step if that is empty."""
        reply = self.send("POST", f"edit/{kind}", {"document": document, "steps": [step]})
        self.assertEqual(
            (reply.status, reply.json.get("pointer")),
            (422, f"/steps/0/{field}".rstrip("/")),
            reply.body[:500],
        )
        for word in words:
            self.assertIn(word, reply.json["detail"])
