"""How each object's latest push went, for the panel."""

from typing import NamedTuple

import bpy

from .push import Reading


class Line(NamedTuple):
    text: str
    icon: str


# By the object's name.
latest: dict[str, list[Line]] = {}


def pushed(reading: Reading, summary: str) -> None:
    notes = [Line(note, "INFO") for note in reading.notes]
    _show(reading.name, [Line(summary, "CHECKMARK"), *notes, *(Line(w, "ERROR") for w in reading.warnings)])


def failed(name: str, error: Exception) -> None:
    _show(name, [Line(str(error), "CANCEL")])


def _show(name: str, lines: list[Line]) -> None:
    latest[name] = lines
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()
