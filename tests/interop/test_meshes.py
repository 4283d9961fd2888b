"""Exported GLB has neither an error nor a warning in gltf-validator, and holds the mesh that JSON gives."""

import json
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Any, Optional
from urllib.request import ProxyHandler, Request, build_opener

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "support"))
from server import Server  # noqa: E402

VALIDATE = """require("gltf-validator").validateBytes(new Uint8Array(require("fs").readFileSync(0)))
  .then((report) => console.log(JSON.stringify(report)))"""

INFO = 2  # The severity after errors and warnings.

BOUNDS = {"min": [-1, -1, -1], "max": [1, 1, 1]}
DART = {"type": "mesh", "vertices": [[0.1, 0, 0], [2, 1, 0], [0, 3, 0], [1, 1, 0], [9, 9, 9]],
        "faces": [[0, 1, 2, 3]]}
CASES: dict[str, tuple[dict[str, Any], str]] = {
    "pole": ({"type": "bezier", "patches": [[[[0, 0, 1]] * 3, [[1, 0, 0], [1, 1, 0], [0, 1, 0]]]]}, ""),
    "nurbs": ({"type": "nurbs", "points": [[[i, j, i * j % 3] for j in range(5)] for i in range(6)]},
              "tolerance=0.01"),
    "streamed": ({"type": "polynomial", "x": [[0], [1]], "y": [[0, 1]], "z": [[0, 0, 1]]}, "resolution=150"),
    "cone": ({"type": "implicit", "terms": [[1, 2, 0, 0], [1, 0, 2, 0], [-1, 0, 0, 2]], "bounds": BOUNDS},
             "resolution=8"),
    "empty": ({"type": "implicit", "terms": [[1, 2, 0, 0], [1, 0, 0, 0]], "bounds": BOUNDS}, ""),
    "concave": (DART, ""),
    "subdivided": (DART, "scheme=catmull-clark&levels=2"),
}


def fetch(url: str, document: Optional[dict[str, Any]] = None) -> bytes:
    request = Request(url, json.dumps(document).encode(), method="PUT") if document else Request(url)
    with build_opener(ProxyHandler({})).open(request, timeout=60) as reply:
        return bytes(reply.read())


def validate(glb: bytes) -> Any:
    return json.loads(subprocess.check_output(["node", "-e", VALIDATE], input=glb, cwd=HERE))


class GlbTest(unittest.TestCase):
    def test_every_type_is_valid(self) -> None:
        with Server() as server:
            for name, (document, query) in CASES.items():
                with self.subTest(name):
                    url = f"{server.url}/v1/surfaces/{name}"
                    fetch(url, document)
                    glb = fetch(f"{url}/mesh?format=glb&{query}")
                    report = validate(glb)
                    self.assertEqual([m for m in report["issues"]["messages"] if m["severity"] < INFO], [])
                    faces = json.loads(fetch(f"{url}/mesh?{query}"))["faces"]
                    triangles = sum(len(face) - 2 for face in faces)
                    self.assertEqual(report["info"]["totalTriangleCount"], triangles)
