"""A test case with a server that imports scenes."""

import math
import sys
import uuid
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "files"))
from support import ServerCase, degrees_apart, distance_apart  # noqa: E402

__all__ = ["FbxCase", "degrees_apart", "distance_apart", "frames"]


def frames(seconds, fps=24):
    return [i / fps for i in range(math.floor(seconds * fps) + 1)]


class FbxCase(ServerCase):
    def load(self, file, **query):
        """Imports a file, or a scene as a binary one. Keeps its prefix, reply and warnings."""
        self.prefix = uuid.uuid4().hex[:8]
        body = file if isinstance(file, bytes) else file.binary()
        self.reply = self.ok("POST", "import", body, prefix=self.prefix, **query).json
        self.warnings = " ".join(warning["detail"] for warning in self.reply["warnings"])

    def track(self, name="node.translation"):
        return f"tracks/{self.prefix}.take.{name}"

    def camera(self):
        (only,) = self.reply["cameras"]
        return f"cameras/{only}"

    def at(self, path, times, field="value", **query):
        return self.samples(path, at=",".join(map(repr, times)), fields=field, **query)[field]

    def assert_near(self, found, expected, tolerance=1e-5):
        self.assertLess(distance_apart(found, expected), tolerance, (found, expected))
