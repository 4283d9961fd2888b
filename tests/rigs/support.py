"""A test case whose server holds a subject and some cameras around it."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from files.support import BINARY, ServerCase, degrees_apart, distance_apart, gap  # noqa: E402
from events.subscriber import Subscriber  # noqa: E402

__all__ = [
    "BINARY",
    "CAMERAS",
    "HERO",
    "TRACKS",
    "RigCase",
    "Subscriber",
    "degrees_apart",
    "distance_apart",
    "gap",
    "keys",
]


def keys(*pairs, field="value", **settings):
    """A key at the time of the one before is a cut."""
    return settings | {
        "keys": [
            {"time": time, field: value} | ({"cut": True} if n and time == pairs[n - 1][0] else {})
            for n, (time, value) in enumerate(pairs)
        ]
    }


HERO = keys((1, [0, 0, 0]), (2, [3, 1, -2]), (4, [5, 0, 4]), (5, [-1, 2, 6]))
TRACKS = {
    "hero": HERO,
    "heading": keys((1, [0, 0, 0]), (3, [10, 100, 0]), (5, [0, 30, 5]), field="euler", kind="rotation"),
}
CAMERAS = {
    "wide": keys((0, [9, 3, 9]), (4, [-9, 4, 11]), field="position", target=[1, 1, 1], fov=60),
    "close": keys((0, [2, 1, -6]), (3, [6, 2, -3]), field="position", target=[1, 1, 1], fov=25),
    "turned": keys((0, [0, 5, 0]), (3, [0, 5, 3]), field="position", euler=[-20, 40, 5]),
    "chase": {
        "position": {"follow": "hero", "offset": [0, 2, 6], "turn_with": "heading", "damping": 1.5},
        "target": {"follow": "hero", "ahead": 0.3},
        "screen": [-0.33, 0.1],
        "shake": "walking",
    },
    "film": {
        "shots": [
            {"camera": "wide", "to": 1.5},
            {"camera": "chase", "from": 2, "to": 4},
            {"camera": "close", "blend": 1},
            {"camera": "turned", "from": 1, "to": 2},
        ]
    },
}


class RigCase(ServerCase):
    """In "film", the cuts are at 1.5 and 5.5, the blend is from 2.5 to 3.5, and the end is at 6.5."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        case = cls()
        for collection, documents in (("tracks", TRACKS), ("cameras", CAMERAS)):
            for name, document in documents.items():
                case.ok("PUT", f"{collection}/{name}", document)

    def track(self, document):
        """Stores it, and returns its new id."""
        return self.put("tracks", document).split("/")[1]

    def camera(self, document):
        return self.put("cameras", document).split("/")[1]

    def at(self, source, times, fields="position,rotation,fov", **query):
        """Samples of a draft camera, or of the document at a path."""
        query |= {"at": ",".join(map(repr, times)), "fields": fields}
        if isinstance(source, str):
            return self.samples(source, **query)
        return self.ok("POST", "sample/camera", source, **query).json

    def refuses(self, camera, code, pointer, *words):
        reply = self.send("PUT", "cameras/refused", camera)
        self.assertEqual(
            (reply.status, reply.json.get("code"), reply.json.get("pointer")), (422, code, pointer)
        )
        for word in words:
            self.assertIn(word, reply.json["detail"])
        self.assertEqual(self.send("GET", "cameras/refused").status, 404)
