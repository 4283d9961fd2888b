"""Pushes the objects that are marked live whenever an edit changes their motion."""

import functools
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field

import bpy

from . import network, push, settings, status
from .keyrail import Unreachable

_TICK_SECONDS = 0.05
_RETRY_SECONDS = 2
# After a reading it rests this many times as long, so that a slow bake leaves Blender usable.
_REST_RATIO = 2


@dataclass
class _State:
    is_edited: bool = False
    resume_at: float = 0
    sent: dict[str, push.Reading] = field(default_factory=dict)
    in_flight: list[tuple[push.Reading, "Future[str]"]] = field(default_factory=list)


_state = _State()


def start() -> None:
    for listeners in _edit_listeners():
        listeners.append(_on_edit)
    bpy.app.handlers.load_post.append(_on_load)
    bpy.app.timers.register(tick, persistent=True)


def stop() -> None:
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)
    bpy.app.handlers.load_post.remove(_on_load)
    for listeners in _edit_listeners():
        listeners.remove(_on_edit)


def is_busy() -> bool:
    return _state.is_edited or bool(_state.in_flight)


def _edit_listeners() -> list[list[Callable[[], None]]]:
    handlers = bpy.app.handlers
    return [handlers.depsgraph_update_post, handlers.undo_post, handlers.redo_post, settings.listeners]


@bpy.app.handlers.persistent
def _on_edit(*_: object) -> None:
    """Any edit may move a live object. Reading it again tells whether it did."""
    _state.is_edited = True


@bpy.app.handlers.persistent
def _on_load(*_: object) -> None:
    """Opening a file, which may be old or somebody else's, must not overwrite the server's cameras."""
    for obj in bpy.data.objects:
        if obj.keyrail.live:
            obj.keyrail.live = False
    status.latest.clear()


def tick() -> float:
    """Blender's timer calls this. At most one round of pushes is under way, and edits pile into the next."""
    if all(future.done() for _, future in _state.in_flight):
        _collect()
        if _state.is_edited and time.monotonic() >= _state.resume_at and not bpy.app.is_job_running("RENDER"):
            _push_changes(bpy.context.scene)
    return _TICK_SECONDS


def _collect() -> None:
    finished, _state.in_flight = _state.in_flight, []
    for reading, future in finished:
        try:
            status.pushed(reading, future.result())
        except network.FAILURES as error:
            status.failed(reading.name, error)
            _state.sent.pop(reading.name, None)
            if isinstance(error, Unreachable):
                _state.is_edited, _state.resume_at = True, time.monotonic() + _RETRY_SECONDS


def _push_changes(scene: bpy.types.Scene) -> None:
    began = time.monotonic()
    earlier, _state.sent = _state.sent, {}
    objects = [obj for obj in scene.objects if obj.keyrail.live]
    for obj in objects:
        try:
            reading = push.read(scene, obj)
            if reading != earlier.get(obj.name):
                _state.in_flight.append((reading, network.submit(functools.partial(push.send, reading))))
            _state.sent[obj.name] = reading
        except network.FAILURES as error:
            status.failed(obj.name, error)
    if objects:
        # Baking causes updates of its own, which are flushed here lest they pass for an edit.
        bpy.context.view_layer.update()
    _state.is_edited = False
    _state.resume_at = time.monotonic() + _REST_RATIO * (time.monotonic() - began)
