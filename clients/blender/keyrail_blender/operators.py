"""Push and pull. From a button they wait for the server in the background; from a script they block."""

# Blender declares properties as annotations, and flake8 would read the strings in them as type names.
# flake8: noqa: F722, F821

import functools
from concurrent.futures import Future
from typing import Any

import bpy
from bpy.props import StringProperty

from . import network, pull, push, status
from .settings import frame_rate, id_of, tolerance_property

_POLL_SECONDS = 0.05


class _Requests(bpy.types.Operator):
    """Runs begin(), and finish() once the requests that it started are done."""

    def begin(self, context: bpy.types.Context) -> "list[Future[Any]]":
        raise NotImplementedError

    def finish(self, context: bpy.types.Context, futures: "list[Future[Any]]") -> None:
        raise NotImplementedError

    def execute(self, context: bpy.types.Context) -> set[str]:
        return self._start(context) or self._end(context)

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if failure := self._start(context):
            return failure
        self._timer = context.window_manager.event_timer_add(_POLL_SECONDS, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if event.type != "TIMER" or not all(future.done() for future in self._futures):
            return {"PASS_THROUGH"}
        self.cancel(context)
        return self._end(context)

    def cancel(self, context: bpy.types.Context) -> None:
        context.window_manager.event_timer_remove(self._timer)

    def _start(self, context: bpy.types.Context) -> set[str]:
        """Empty unless it failed."""
        try:
            self._futures = self.begin(context)
        except network.FAILURES as error:
            return self._fail(error)
        return set()

    def _end(self, context: bpy.types.Context) -> set[str]:
        try:
            self.finish(context, self._futures)
        except network.FAILURES as error:
            return self._fail(error)
        return {"FINISHED"}

    def _fail(self, error: Exception) -> set[str]:
        self.report({"ERROR"}, str(error))
        return {"CANCELLED"}


class KEYRAIL_OT_push(_Requests):
    """Store the motion of the selected cameras and objects on the server"""

    bl_idname = "keyrail.push"
    bl_label = "Push"

    def begin(self, context: bpy.types.Context) -> "list[Future[Any]]":
        objects = context.selected_objects or [obj for obj in [context.active_object] if obj is not None]
        if not objects:
            raise ValueError("Select a camera or an object to push.")
        self._readings = [push.read(context.scene, obj) for obj in objects]
        for obj, reading in zip(objects, self._readings):
            for other in context.scene.objects:
                if other == obj or id_of(other) != reading.id:
                    continue
                if other in objects or other.keyrail.live:
                    raise ValueError(f"{obj.name} and {other.name} are both {reading.id}. Change an id.")
                reading.warnings.append(f"{other.name} has the same id, so each push replaces the other's.")
        return [network.submit(functools.partial(push.send, reading)) for reading in self._readings]

    def finish(self, context: bpy.types.Context, futures: "list[Future[Any]]") -> None:
        failures = []
        for reading, future in zip(self._readings, futures):
            try:
                summary = future.result()
            except network.FAILURES as error:
                status.failed(reading.name, error)
                failures.append(f"{reading.name}: {error}")
                continue
            status.pushed(reading, summary)
            self.report({"INFO"}, summary)
            for warning in reading.warnings:
                self.report({"WARNING"}, warning)
        if failures:
            raise ValueError("\n".join(failures))


class KEYRAIL_OT_pull(_Requests):
    """Add a camera from the server, with keys that can be edited"""

    bl_idname = "keyrail.pull"
    bl_label = "Pull Camera"
    bl_options = {"UNDO"}

    id: StringProperty(name="Id", description="The camera's id on the server")
    tolerance: tolerance_property()

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return bool(context.mode == "OBJECT")

    def begin(self, context: bpy.types.Context) -> "list[Future[Any]]":
        if not self.id.strip():
            raise ValueError("Type the id of the camera to pull.")
        fps = frame_rate(context.scene)
        return [network.submit(functools.partial(pull.fetch, self.id.strip(), fps, self.tolerance))]

    def finish(self, context: bpy.types.Context, futures: "list[Future[Any]]") -> None:
        shot = futures[0].result()
        self.report({"INFO"}, f"Pulled {shot.id} as {pull.build(context, shot).name}.")
        for warning in shot.warnings(context.scene):
            self.report({"WARNING"}, warning)
