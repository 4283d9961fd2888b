"""Pulling, in two steps: fetch() in any thread, and then build() in Blender's."""

import math
from dataclasses import dataclass, field

import bpy

from .actions import write_curves
from .authored import authored_curves, authored_track
from .curves import Curve, Key, Point, snapped
from .keyrail import Client
from .keyrail.transport import Json
from .segments import curve_of, lens_pieces, pieces_of

_DEFAULT_SENSOR_HEIGHT = 24


@dataclass
class Shot:
    """A camera as F-curves, by the data paths of the object and of its camera."""

    id: str
    name: str
    segments: Json
    sensor_height: float
    rotation_mode: str = "QUATERNION"
    of_object: dict[str, list[Curve]] = field(default_factory=dict)
    of_camera: dict[str, list[Curve]] = field(default_factory=dict)

    @property
    def outside(self) -> tuple[str, str]:
        return self.segments["before"], self.segments["after"]

    @property
    def warnings(self) -> list[str]:
        turns = len(max(self.of_object.get("rotation_quaternion", [[]]), key=len)) > 1
        if self.segments["warnings"] or (turns and {"linear", "loop-offset"} & set(self.outside)):
            return ["Before its first key and after its last, the camera differs from the server's."]
        return []


def fetch(id: str, fps: float, tolerance: float, client: Client) -> Shot:
    camera = client.cameras.get(id)
    query = {"space": "blender", "revision": camera["revision"]}
    lengths = client.cameras.segments(id, tolerance=tolerance, **query)
    # Half is for the fit of the field of view, and half for making it a focal length.
    angles = client.cameras.segments(id, tolerance=math.degrees(tolerance) / 2, **query)
    shot = Shot(id, camera.get("name") or id, lengths, camera.get("sensor_height", _DEFAULT_SENSOR_HEIGHT))

    def own(channel: str) -> "Json | None":
        return authored_track(camera, channel) if camera.get("space") == "blender" else None

    def fitted(path: Json) -> list[Curve]:
        return [curve_of(pieces) for pieces in pieces_of(path, fps)]

    shot.of_object["location"] = authored_curves(own("position"), "value", fps) or fitted(lengths["position"])

    turning = None if _has(camera, "roll") else own("rotation")
    if turning and (euler := authored_curves(turning, "euler", fps, math.radians(1))):
        shot.rotation_mode = turning.get("euler_order", camera.get("euler_order", "xyz")).upper()
        shot.of_object["rotation_euler"] = euler
    else:
        x, y, z, w = fitted(angles["rotation"])
        shot.of_object["rotation_quaternion"] = [w, x, y, z]

    (fovs,) = pieces_of(angles["fov"], fps)
    shot.of_camera["lens"] = authored_curves(own("focal_length"), "value", fps) or [
        curve_of([lens for fov in fovs for lens in lens_pieces(fov, shot.sensor_height, tolerance / 2)])
    ]
    if _has(camera, "focus_distance"):
        shot.of_camera["dof.focus_distance"] = authored_curves(own("focus_distance"), "value", fps) or [
            _focus_curve(client.cameras.samples(id, fps=fps, fields="focus_distance", **query), fps)
        ]
    return shot


def _has(camera: Json, channel: str) -> bool:
    return channel in camera or any(channel in key for key in camera.get("keys", []))


def _focus_curve(samples: Json, fps: float) -> Curve:
    """Segments do not hold the focus, so it has a key on each frame on which it changes."""
    times, values = samples["time"], samples["focus_distance"]
    return [
        Key.bare(Point(snapped(time * fps), value), "LINEAR")
        for n, (time, value) in enumerate(zip(times, values))
        if n == 0 or len(set(values[n - 1:n + 2])) > 1
    ]


def build(context: bpy.types.Context, shot: Shot) -> bpy.types.Object:
    """Adds a new camera and selects it, so that a pull never overwrites anyone's work."""
    camera = bpy.data.cameras.new(shot.name)
    camera.sensor_fit = "VERTICAL"
    camera.sensor_height = shot.sensor_height
    camera.sensor_width = shot.sensor_height * shot.segments["aspect"]
    camera.clip_start, camera.clip_end = shot.segments["near"], shot.segments["far"]
    camera.dof.use_dof = "dof.focus_distance" in shot.of_camera
    obj = bpy.data.objects.new(shot.name, camera)
    obj.rotation_mode = shot.rotation_mode
    obj.keyrail.id = shot.id
    context.collection.objects.link(obj)
    for owner, properties in ((obj, shot.of_object), (camera, shot.of_camera)):
        for path, curves in properties.items():
            write_curves(owner, path, curves, shot.outside)

    for other in context.selected_objects:
        other.select_set(False)
    obj.select_set(True)
    context.view_layer.objects.active = obj
    if context.scene.camera is None:
        context.scene.camera = obj
    return obj
