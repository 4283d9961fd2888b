"""Makes small glTF files."""

import base64
import json
import struct
from typing import Any

COMPONENTS = {"b": 5120, "B": 5121, "h": 5122, "H": 5123, "f": 5126}


class Gltf:
    def __init__(self, *nodes: dict[str, Any]) -> None:
        self.bytes = b""
        self.animation: dict[str, Any] = {"name": "Take 1", "samplers": [], "channels": []}
        self.json: dict[str, Any] = {
            "asset": {"version": "2.0"},
            "nodes": list(nodes) or [{}],
            "cameras": [{"type": "perspective", "perspective": {"yfov": 0.5, "znear": 0.2}}],
            "accessors": [],
            "bufferViews": [],
            "animations": [self.animation],
        }

    def view(self, code: str, numbers: list[Any], **members: Any) -> int:
        data = struct.pack(f"<{len(numbers)}{code}", *numbers)
        self.json["bufferViews"].append(
            {"buffer": 0, "byteOffset": len(self.bytes), "byteLength": len(data), **members}
        )
        self.bytes += data + bytes(-len(data) % 4)
        return len(self.json["bufferViews"]) - 1

    def accessor(self, rows: list[Any], code: str = "f") -> int:
        rows = [row if isinstance(row, list) else [row] for row in rows]
        kind = "SCALAR" if len(rows[0]) == 1 else f"VEC{len(rows[0])}"
        view = self.view(code, [number for row in rows for number in row])
        self.json["accessors"].append(
            {
                "bufferView": view,
                "componentType": COMPONENTS[code],
                "normalized": code != "f",
                "count": len(rows),
                "type": kind,
            }
        )
        return len(self.json["accessors"]) - 1

    def animate(
        self, node: int, path: str, times: list[float], rows: list[Any], code: str = "f", **more: str
    ) -> "Gltf":
        """A path that starts with '/' is a pointer."""
        target: dict[str, Any] = {"node": node, "path": path}
        if path.startswith("/"):
            target = {"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": path}}}
        self.animation["channels"].append({"sampler": len(self.animation["samplers"]), "target": target})
        self.animation["samplers"].append(
            {"input": self.accessor(times), "output": self.accessor(rows, code), **more}
        )
        return self

    def text(self, uri: str | None = None) -> str:
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.bytes).decode()
        return json.dumps(self.json | {"buffers": [{"byteLength": len(self.bytes), "uri": uri}]})

    def glb(self) -> bytes:
        text = json.dumps(self.json | {"buffers": [{"byteLength": len(self.bytes)}]}).encode()
        text += b" " * (-len(text) % 4)
        chunks = (
            struct.pack("<I4s", len(text), b"JSON")
            + text
            + struct.pack("<I4s", len(self.bytes), b"BIN")
            + self.bytes
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def slide(*nodes: dict[str, Any]) -> Gltf:
    """The first node moves from the origin to (2, 4, 6) in two seconds."""
    return Gltf(*nodes).animate(0, "translation", [0, 2], [[0, 0, 0], [2, 4, 6]])
