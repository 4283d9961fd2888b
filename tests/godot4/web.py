"""Runs a script in Godot 4.6's web build, in a new project that has the packaged add-on."""

import contextlib
import hashlib
import json
import struct
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from conversation import Program
from server import ROOT

# What Godot's editor would write.
PROJECT = {
    "project.godot": """config_version=5
[application]
run/main_scene="res://main.tscn"
run/max_fps=30
[physics]
common/physics_interpolation=true
""",
    "main.tscn": """[gd_scene format=3]
[ext_resource type="Script" path="res://game.gd" id="1"]
[node name="Game" type="Node"]
script = ExtResource("1")
""",
    ".godot/global_script_class_cache.cfg": """list=[{
"base": &"Camera3D", "class": &"KeyrailCamera", "icon": "", "is_abstract": false, "is_tool": false,
"language": &"GDScript", "path": "res://addons/keyrail/keyrail_camera.gd"
}]
""",
}


def pack(files: dict[str, bytes]) -> bytes:
    """A .pck file of format 2, for Godot 4.6.0."""
    directory, data = b"", b""
    for name, content in files.items():
        path = f"res://{name}".encode()
        path += bytes(-len(path) % 4)
        directory += struct.pack("<I", len(path)) + path + struct.pack("<QQ", len(data), len(content))
        directory += hashlib.md5(content).digest() + bytes(4)
        data += content
    header = struct.Struct("<4s5IQ64xI")
    return header.pack(b"GDPC", 2, 4, 6, 0, 0, header.size + len(directory), len(files)) + directory + data


@contextlib.contextmanager
def godot4(script: Path, job: object, files: dict[str, str]) -> Iterator[Program]:
    """The script is the main scene. It finds the job in res://job.json, and the files beside it."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([ROOT / "clients/godot/package", folder], check=True, capture_output=True)
        with zipfile.ZipFile(Path(folder, "keyrail-godot4.zip")) as archive:
            contents = {name: archive.read(name) for name in archive.namelist()}
        texts = {**PROJECT, "game.gd": script.read_text(), "job.json": json.dumps(job), **files}
        game = Path(folder, "game.pck")
        game.write_bytes(pack({**contents, **{name: text.encode() for name, text in texts.items()}}))
        with Program(["node", Path(__file__).with_name("browser.mjs"), game], TMPDIR=folder) as program:
            yield program
