"""Runs a script in Godot 3, in a new project that has the packaged add-on."""

import contextlib
import json
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from conversation import Program
from server import ROOT

# The editor would write this on finding the script.
PROJECT = """config_version=4
_global_script_classes=[{
"base": "Camera", "class": "KeyrailCamera", "language": "GDScript",
"path": "res://addons/keyrail/keyrail_camera.gd"
}]
[debug]
settings/fps/force_fps=100
"""


@contextlib.contextmanager
def godot(
    script: Path, job: object, files: dict[str, str], root: Path = ROOT, **environment: str
) -> Iterator[Program]:
    """The script finds the job in res://job.json, and the files beside it. The add-on is that of `root`."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([root / "clients/godot/package", folder], check=True, capture_output=True)
        with zipfile.ZipFile(Path(folder, "keyrail-godot3.zip")) as archive:
            archive.extractall(folder)
        shutil.copy(script, folder)
        for name, text in {"project.godot": PROJECT, "job.json": json.dumps(job), **files}.items():
            Path(folder, name).write_text(text)
        command = ["stdbuf", "-oL", "godot3-server", "--path", folder, "--script", script.name]
        with Program(command, HOME=folder, XDG_DATA_HOME=folder, **environment) as program:
            yield program
