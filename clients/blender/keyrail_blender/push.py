"""Pushing, in two steps: read() in Blender's thread, and then send() in any."""

from dataclasses import dataclass, field
from typing import Optional

import bpy

from . import channels, lens
from .bake import bake
from .keyrail import Client
from .keyrail.transport import Json
from .settings import frame_rate, id_of
from .tracks import NeedsBaking


@dataclass
class Reading:
    """An object's motion as plain data. Two are equal if sending them would store the same."""

    id: str
    name: str
    fps: float
    camera: Optional[Json] = None  # The camera's constants, if it is one.
    tracks: dict[str, Json] = field(default_factory=dict)
    tolerances: dict[str, float] = field(default_factory=dict)  # Of the tracks that are baked.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read(scene: bpy.types.Scene, obj: bpy.types.Object) -> Reading:
    reading = Reading(id_of(obj), obj.name, frame_rate(scene))
    if not reading.id:
        raise ValueError(f"No id can be made of the name {obj.name}. Type one in the Keyrail panel.")
    tolerance = obj.keyrail.tolerance
    axes = channels.AXES["Z" if obj.type == "CAMERA" else obj.keyrail.up]
    wanted = {
        "position": channels.position(obj, axes, tolerance),
        "rotation": channels.rotation(obj, axes, tolerance),
    }
    if obj.type == "CAMERA":
        aspect = lens.aspect_of(scene)
        reading.camera = lens.constants(obj.data, aspect)
        reading.warnings = lens.warnings(obj.data)
        if obj.matrix_world.is_negative:
            reading.warnings.append("A negative scale mirrors the camera, which no rotation can show.")
        wanted.update(lens.channels(obj.data, aspect, tolerance))
    else:
        wanted["scale"] = channels.scale(obj, axes, tolerance)
    _read_channels(scene, obj, wanted, reading)
    return reading


def _read_channels(
    scene: bpy.types.Scene, obj: bpy.types.Object, wanted: dict[str, channels.Channel], reading: Reading
) -> None:
    for name, channel in wanted.items():
        try:
            if scene.render.frame_map_old != scene.render.frame_map_new:
                raise NeedsBaking("time stretching")
            reading.tracks[name] = {"interpolation": "bezier", **channel.keyed()}
        except NeedsBaking as cause:
            reading.tolerances[name] = channel.tolerance
            reading.notes.append(f"Baked {name.replace('_', ' ')}, because of {cause}.")
    if reading.tolerances:
        for name, keys in bake(
            scene, obj, {name: wanted[name].measure for name in reading.tolerances}
        ).items():
            reading.tracks[name] = {"keys": keys, **({"kind": "rotation"} if name == "rotation" else {})}


def send(reading: Reading, client: Client) -> str:
    """Stores the camera, or the object's three tracks, and says what was stored."""
    tracks: dict[str, Json] = {name: {"fps": reading.fps, **track} for name, track in reading.tracks.items()}
    for name, tolerance in reading.tolerances.items():
        if len(tracks[name]["keys"]) > 1:
            tracks[name] = client.tracks.reduce_document(tracks[name], tolerance)["document"]
    count = sum(len(track["keys"]) for track in tracks.values())
    if reading.camera is not None:
        document = {"name": reading.name, "fps": reading.fps, **reading.camera, **_camera_channels(tracks)}
        revision = client.cameras.put(reading.id, document)["revision"]
        return f"Pushed {reading.id}: revision {revision}, {count} keys."
    for name, track in tracks.items():
        client.tracks.put(f"{reading.id}.{name}", {**track, "name": f"{reading.name} {name}"})
    return f"Pushed {reading.id}.position, .rotation and .scale: {count} keys."


def _camera_channels(tracks: dict[str, Json]) -> Json:
    """The position's keys become the camera's own. Each other channel is a constant or a whole track."""
    members: Json = {}
    for name, track in tracks.items():
        first, *others = track["keys"]
        if not others and "euler" in first:
            members.update(euler=first["euler"], euler_order=track["euler_order"])
        elif not others:
            members[name] = first["value"]
        elif name == "position":
            members["interpolation"] = track.get("interpolation", "catmull-rom")
            members["keys"] = [{name if f == "value" else f: key[f] for f in key} for key in track["keys"]]
        else:
            members[name] = track
    return members
