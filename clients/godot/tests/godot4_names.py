"""Finds the commonest Godot 3 spellings in the add-on for Godot 4, which the default tests do not run."""

import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

GODOT3_ONLY = re.compile(
    r"^(export|onready|tool)\b|\b(Pool\w+Array|Quat|Transform|Spatial|Camera|Reference|File|setget|yield)\b"
    r"|\.(empty|to_utf8|percent_encode|instance|find_last|invert|remove|right)\("
    r"|\b(JSON\.(parse|print)|OS\.get_ticks\w+|parse_json|funcref|deg2rad|rad2deg|stepify)\(|, self, \""
)

with tempfile.TemporaryDirectory() as folder:
    subprocess.run([Path(__file__).resolve().parents[1] / "package", folder], check=True, capture_output=True)
    with zipfile.ZipFile(Path(folder, "keyrail-godot4.zip")) as archive:
        faults = [
            f"{name}:{number}: Godot 4 has no {found[0]}"
            for name in archive.namelist()
            for number, line in enumerate(archive.read(name).decode().splitlines(), 1)
            if (found := GODOT3_ONLY.search(line.partition("# ")[0]))
        ]
sys.exit("\n".join(faults) or 0)
