"""Pulling, in two steps: fetch() in any thread, and then build() in Blender's."""

import math
from dataclasses import dataclass, field

import bpy

from .actions import write_curves
from .authored import authored_curves, authored_track
from .channels import arranged
from .curves import Curve
from .framing import Framing
from .keyrail import Client
from .keyrail.transport import Json
from .lens import aspect_of
from .segments import curve_of, lens_pieces, pieces_of

# Blender raises a smaller focal length or sensor to this, in millimetres.
_SHORTEST_LENGTH = 1
# Two aspect ratios that differ by less than this fraction are the same to within a pixel.
_SAME_ASPECT = 5e-4


@dataclass
class Shot:
    """A camera as F-curves, by the data paths of the object and of its camera."""

    id: str
    name: str
    segments: Json
    rotation_mode: str = "QUATERNION"
    of_object: dict[str, list[Curve]] = field(default_factory=dict)
    of_camera: dict[str, list[Curve]] = field(default_factory=dict)

    @property
    def outside(self) -> tuple[str, str]:
        return self.segments["before"], self.segments["after"]

    @property
    def framing(self) -> Framing:
        return Framing(self.segments["sensor_fit"].upper(), self.segments["aspect"])

    @property
    def sensor(self) -> tuple[float, float]:
        """Its width and height in millimetres. The side that the fit ignores matches the picture's shape."""
        height = self.framing.film_height(self.segments["sensor_width"], self.segments["sensor_height"])
        is_vertical = self.framing.sensor_fit == "VERTICAL"
        return height * self.framing.aspect if is_vertical else self.segments["sensor_width"], height

    def warnings(self, scene: bpy.types.Scene) -> list[str]:
        found = []
        turns = len(max(self.of_object.get("rotation_quaternion", [[]]), key=len)) > 1
        if self.segments["warnings"] or (turns and {"linear", "loop-offset"} & set(self.outside)):
            found.append("Before its first key and after its last, the camera differs from the server's.")
        aspect = self.framing.aspect
        is_reshaped = not math.isclose(aspect, aspect_of(scene), rel_tol=_SAME_ASPECT)
        if is_reshaped and self.framing.sensor_fit != "VERTICAL":
            found.append(f"Its picture is {aspect:.4g} times as wide as high. Set the resolution to match.")
        lengths = [key.at.value for curve in self.of_camera.get("lens", []) for key in curve]
        if lengths and min(*lengths, self.sensor[1] * self.framing.heights_per_side) < _SHORTEST_LENGTH:
            found.append("Blender allows no focal length or sensor under 1 mm, so the view differs.")
        return found


def fetch(id: str, fps: float, tolerance: float, client: Client) -> Shot:
    camera = client.cameras.get(id)
    query = {"space": "blender", "revision": camera["revision"]}
    lengths = client.cameras.segments(id, tolerance=tolerance, **query)
    # Half of the tolerance is for fitting the field of view, and half for turning that into a focal length.
    angles = client.cameras.segments(id, tolerance=math.degrees(tolerance) / 2, **query)
    if "sensor_fit" not in lengths:
        raise ValueError("The server is older than this add-on. Update the server.")
    shot = Shot(id, camera.get("name") or id, lengths)

    def own(channel: str) -> "Json | None":
        return authored_track(camera, channel) if camera.get("space") == "blender" else None

    def curves(channel: str) -> list[Curve]:
        return authored_curves(own(channel), "value", fps) or _fitted(lengths[channel], fps)

    shot.of_object["location"] = curves("position")
    turning = None if _has(camera, "roll") else own("rotation")
    if turning and (euler := authored_curves(turning, "euler", fps, math.radians(1))):
        shot.rotation_mode = _rotation_mode(turning.get("euler_order", camera.get("euler_order", "xyz")))
        shot.of_object["rotation_euler"] = euler
    else:
        x, y, z, w = _fitted(angles["rotation"], fps)
        shot.of_object["rotation_quaternion"] = [w, x, y, z]

    framing = shot.framing
    if "ortho_height" in lengths:
        shot.of_camera["ortho_scale"] = arranged(curves("ortho_height"), ((0, framing.heights_per_side),))
    else:
        (fovs,) = pieces_of(angles["fov"], fps)
        shot.of_camera["lens"] = authored_curves(own("focal_length"), "value", fps) or [
            curve_of([lens for fov in fovs for lens in lens_pieces(fov, shot.sensor[1], tolerance / 2)])
        ]
    if "shift" in lengths:
        for axis, path in enumerate(("shift_x", "shift_y")):
            shot.of_camera[path] = arranged(curves("shift"), ((axis, 1 / framing.shift_factors[axis]),))
    if "f_stop" in lengths:
        shot.of_camera["dof.aperture_fstop"] = curves("f_stop")
    # A target alone gives the segments a focus distance too, but is no reason to turn on depth of field.
    if "focus_distance" in lengths and ("f_stop" in lengths or _has(camera, "focus_distance")):
        shot.of_camera["dof.focus_distance"] = curves("focus_distance")
    return shot


def _fitted(path: Json, fps: float) -> list[Curve]:
    return [curve_of(pieces) for pieces in pieces_of(path, fps)]


def _has(camera: Json, channel: str) -> bool:
    return channel in camera or any(channel in key for key in camera.get("keys", []))


def _rotation_mode(euler_order: str) -> str:
    """Blender turns about fixed axes. An order about moving axes is the same one, read backwards."""
    axes = euler_order.removeprefix("intrinsic-")
    return (axes if axes == euler_order else axes[::-1]).upper()


def build(context: bpy.types.Context, shot: Shot) -> bpy.types.Object:
    """Adds a new camera and selects it, so that a pull never overwrites anyone's work."""
    camera = bpy.data.cameras.new(shot.name)
    camera.type = "ORTHO" if "ortho_scale" in shot.of_camera else "PERSP"
    camera.sensor_fit = shot.framing.sensor_fit
    camera.sensor_width, camera.sensor_height = shot.sensor
    camera.clip_start, camera.clip_end = shot.segments["near"], shot.segments["far"]
    camera.dof.use_dof = any(path.startswith("dof.") for path in shot.of_camera)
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
