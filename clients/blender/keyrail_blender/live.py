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
# After reading the objects, wait this many times as long as that took, so a slow bake leaves Blender usable.
_REST_RATIO = 2


@dataclass
class _State:
    is_edited: bool = False
    resume_at: float = 0
    sent: dict[str, push.Reading] = field(default_factory=dict)
    owners: dict[str, str] = field(default_factory=dict)  # For each id, the name of the object pushed to it.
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
    """Blender's timer calls this. One round of pushes runs at a time, and later edits wait for the next."""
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
    for obj in _one_per_id(objects):
        try:
            reading = push.read(scene, obj)
            if reading != earlier.get(obj.name):
                _state.in_flight.append((reading, network.submit(functools.partial(push.send, reading))))
            _state.sent[obj.name] = reading
        except network.FAILURES as error:
            status.failed(obj.name, error)
    if objects:
        # Baking causes updates of its own, which are flushed here so that they do not count as edits.
        bpy.context.view_layer.update()
    _state.is_edited = False
    _state.resume_at = time.monotonic() + _REST_RATIO * (time.monotonic() - began)


def _one_per_id(objects: list[bpy.types.Object]) -> list[bpy.types.Object]:
    """Duplicating an object copies its id and its Live setting. The object that already had the id keeps it.

    Live is turned off for the others, and for all of them if none had it.
    """
    by_id: dict[str, list[bpy.types.Object]] = {}
    for obj in objects:
        by_id.setdefault(settings.id_of(obj), []).append(obj)
    kept = []
    for id, rivals in by_id.items():
        for obj in rivals:
            if len(rivals) == 1 or not id or obj.name == _state.owners.get(id):
                kept.append(obj)
                continue
            other = next(rival.name for rival in rivals if rival != obj)
            obj.keyrail.live = False
            status.failed(obj.name, ValueError(f"Live is off, because {other} is also {id}. Change an id."))
    _state.owners = {settings.id_of(obj): obj.name for obj in kept}
    return kept
