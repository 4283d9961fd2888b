"""Measures an object on every frame, as Blender evaluates it."""

import contextlib
import math
from collections.abc import Callable, Iterator

import bpy

from .keyrail.transport import Json
from .tracks import plain

# Gives a channel's components from the evaluated object.
Measure = Callable[[bpy.types.Object], list[float]]
Evaluate = Callable[[int, float], bpy.types.Object]

# A change between frames may be a jump if it is this many times the change before or after it.
_SUSPECT_RATIO = 4
# It is a jump if, at this fraction of the frame, more than _JUMP_FRACTION of the change is still to come.
_JUST_BEFORE = 0.99
_JUMP_FRACTION = 0.5

_POSE = ("location", "rotation_euler", "rotation_quaternion", "scale")
_LENS = ("lens", "ortho_scale", "shift_x", "shift_y")
_FOCUS = ("focus_distance", "aperture_fstop")


def bake(
    scene: bpy.types.Scene, obj: bpy.types.Object, measures: dict[str, Measure]
) -> dict[str, list[Json]]:
    """Each channel's keys, one for each of the scene's frames, and a second at a jump."""
    frames = range(scene.frame_start, scene.frame_end + 1)
    rows: dict[str, list[list[float]]] = {name: [] for name in measures}
    with _stage(scene, obj) as evaluate:
        for frame in frames:
            evaluated = evaluate(frame, 0)
            for name, measure in measures.items():
                rows[name].append(_aligned(name, measure(evaluated), rows[name][-1:]))
        return {name: _keys(name, frames, rows[name], measures[name], evaluate) for name in measures}


def _aligned(name: str, value: list[float], previous: list[list[float]]) -> list[float]:
    """Gives a quaternion the sign of the one before, if there is one."""
    if name == "rotation" and previous and sum(a * b for a, b in zip(value, previous[0])) < 0:
        return [-x for x in value]
    return value


def _keys(
    name: str, frames: range, rows: list[list[float]], measure: Measure, evaluate: Evaluate
) -> list[Json]:
    if all(row == rows[0] for row in rows):
        rows = rows[:1]
    steps = [math.dist(a, b) for a, b in zip(rows, rows[1:])]
    keys: list[Json] = [{"frame": frames[0], "value": plain(rows[0])}]
    for n, step in enumerate(steps):
        key: Json = {"frame": frames[n + 1], "value": plain(rows[n + 1])}
        if step > _SUSPECT_RATIO * min(steps[max(n - 1, 0):n + 2]):
            # Without a cut, a game that runs faster than the scene would swing through the jump.
            late = _aligned(name, measure(evaluate(frames[n], _JUST_BEFORE)), rows[n:n + 1])
            if math.dist(late, rows[n + 1]) > _JUMP_FRACTION * step:
                keys.append({"frame": frames[n + 1], "value": plain(late)})
                key["cut"] = True
        keys.append(key)
    return keys


@contextlib.contextmanager
def _stage(scene: bpy.types.Scene, obj: bpy.types.Object) -> Iterator[Evaluate]:
    """Gives a function that evaluates the object at a frame.

    If possible it uses a temporary scene, which evaluates only what the object depends on. Otherwise it
    changes the frame of the user's scene, and afterwards restores the frame and any pose that is not keyed.
    """
    with contextlib.ExitStack() as undo:
        if _depends_on_its_scene(scene):
            stage, layer = scene, bpy.context.view_layer
            for owner, name, value in _selected_poses():
                undo.callback(_put_back, owner, name, value)
            undo.callback(scene.frame_set, scene.frame_current, subframe=scene.frame_subframe)
        else:
            stage = bpy.data.scenes.new("Keyrail")
            undo.callback(bpy.data.scenes.remove, stage)
            stage.render.fps, stage.render.fps_base = scene.render.fps, scene.render.fps_base
            stage.collection.objects.link(obj)
            if obj.type == "CAMERA" and obj.data.dof.focus_object is not None:
                stage.collection.objects.link(undo.enter_context(_focus_follower(obj.data.dof)))
            layer = stage.view_layers[0]

        def evaluate(frame: int, subframe: float) -> bpy.types.Object:
            stage.frame_set(frame, subframe=subframe)
            evaluated = obj.evaluated_get(layer.depsgraph)
            if not evaluated.is_evaluated:
                raise ValueError(f"{obj.name} is disabled in viewports, so it does not move. Enable it.")
            return evaluated

        yield evaluate


@contextlib.contextmanager
def _focus_follower(dof: bpy.types.CameraDOFSettings) -> Iterator[bpy.types.Object]:
    """An empty that depends on the object or bone in focus, which Blender would otherwise not animate."""
    follower = bpy.data.objects.new("Keyrail", None)
    try:
        constraint = follower.constraints.new("COPY_LOCATION")
        constraint.target, constraint.subtarget = dof.focus_object, dof.focus_subtarget
        yield follower
    finally:
        bpy.data.objects.remove(follower)


def _selected_poses() -> Iterator[tuple[bpy.types.ID, str, object]]:
    for obj in bpy.context.view_layer.objects.selected:
        for name in _POSE:
            yield obj, name, getattr(obj, name).copy()
        if obj.type == "CAMERA":
            for name in _LENS:
                yield obj.data, name, getattr(obj.data, name)
            for name in _FOCUS:
                yield obj.data.dof, name, getattr(obj.data.dof, name)


def _put_back(owner: bpy.types.ID, name: str, value: object) -> None:
    if getattr(owner, name) != value:
        setattr(owner, name, value)


def _depends_on_its_scene(scene: bpy.types.Scene) -> bool:
    owners = [*bpy.data.objects, *bpy.data.cameras, *bpy.data.curves]
    drivers = [
        fcurve.driver for owner in owners if owner.animation_data for fcurve in owner.animation_data.drivers
    ]
    variables = [variable for driver in drivers for variable in driver.variables]
    return bool(
        scene.rigidbody_world is not None
        or scene.render.frame_map_old != scene.render.frame_map_new
        or any(variable.type == "CONTEXT_PROP" for variable in variables)
        or any(target.id == scene for variable in variables for target in variable.targets)
    )
