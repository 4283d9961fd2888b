"""Runs a script in headless Blender, with the add-on installed from its zip into a new profile."""

import contextlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from server import ROOT

TIMEOUT_SECONDS = 600

INSTALL = """
import sys, bpy
sys.path += {paths!r}
bpy.ops.preferences.addon_install(filepath={archive!r})
bpy.ops.preferences.addon_enable(module="keyrail_blender")
"""


@contextlib.contextmanager
def blender_command(script: Path, *arguments: object) -> Iterator[list[str]]:
    """The script finds its arguments after "--", and can import from its own folder and from this one."""
    with tempfile.TemporaryDirectory() as profile:
        package = [ROOT / "clients/blender/package", profile]
        archive = subprocess.run(package, check=True, capture_output=True, text=True).stdout.strip()
        paths = [str(file.resolve().parent) for file in (script, Path(__file__))]
        # Debian's Blender takes the first Python on the path for its own.
        command = ["env", f"PATH={os.defpath}", f"HOME={profile}", f"XDG_CONFIG_HOME={profile}"]
        command += ["blender", "--background", "--factory-startup", "-noaudio", "--python-exit-code", "1"]
        command += ["--python-expr", INSTALL.format(paths=paths, archive=archive)]
        yield [*command, "--python", str(script), "--", *map(str, arguments)]


if __name__ == "__main__":
    with blender_command(Path(sys.argv[1]), *sys.argv[2:]) as words:
        sys.exit(subprocess.run(words, timeout=TIMEOUT_SECONDS).returncode)
