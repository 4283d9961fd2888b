"""In Blender: lets Live push a scene, and then an edit that is made when a cue file appears."""

import json
import time
from pathlib import Path

import bpy
from keyrail_blender import live

PATIENCE_SECONDS = 300


def push_and_report(name, measure):
    """Headless Blender has no loop of its own to update the scene and call the add-on's timer."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    bpy.context.view_layer.update()
    while live.is_busy() and time.monotonic() < deadline:
        time.sleep(live.tick())
    print("REPORT", json.dumps([name, measure()]), flush=True)


def report_around_edit(name, measure, cue, edit):
    """Reports measure() under that name, before and after edit()."""
    push_and_report(name, measure)
    for _ in range(PATIENCE_SECONDS * 20):
        if Path(cue).exists():
            edit()
            push_and_report(name, measure)
            break
        time.sleep(0.05)
