"""What the user can set. The server and its token are preferences, so they never enter a .blend file."""

# Blender declares properties as annotations, and flake8 would read the strings in them as type names.
# flake8: noqa: F722, F821

import re
import unicodedata
from collections.abc import Callable

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty

from .keyrail.client import DEFAULT_URL

DEFAULT_TOLERANCE = 1e-4
_LONGEST_ID = 128 - len(".position")

# Called after each change to a setting, because Blender's own update handlers are not.
listeners: list[Callable[[], None]] = []


def _tell_listeners(settings: bpy.types.PropertyGroup, context: bpy.types.Context) -> None:
    for listener in listeners:
        listener()


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    url: StringProperty(name="Server", default=DEFAULT_URL, update=_tell_listeners)
    token: StringProperty(
        name="Token",
        subtype="PASSWORD",
        description="If empty, the environment's KEYRAIL_TOKEN",
        update=_tell_listeners,
    )

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.prop(self, "url")
        self.layout.prop(self, "token")


def tolerance_property() -> object:
    return FloatProperty(
        name="Tolerance",
        description="How far keys that cannot be exact may stray: in units of length, and in radians",
        default=DEFAULT_TOLERANCE,
        min=1e-6,
        soft_max=0.1,
        precision=5,
        step=0.01,
        update=_tell_listeners,
    )


class ObjectSettings(bpy.types.PropertyGroup):
    id: StringProperty(
        name="Id",
        description="What it is called on the server. If empty, the object's name",
        update=_tell_listeners,
    )
    tolerance: tolerance_property()
    up: EnumProperty(
        name="Up",
        description="The axes of an object's tracks. The server converts a camera for each client",
        items=(("Y", "Y Up", "As in glTF, three.js and Godot"), ("Z", "Z Up", "As in Blender")),
        update=_tell_listeners,
    )
    live: BoolProperty(
        name="Live", description="Push after every edit, until the file is closed", update=_tell_listeners
    )


class PullSettings(bpy.types.PropertyGroup):
    id: StringProperty(name="Id", description="The camera's id on the server")
    tolerance: tolerance_property()


def preferences() -> bpy.types.AddonPreferences:
    return bpy.context.preferences.addons[__package__].preferences


def id_of(obj: bpy.types.Object) -> str:
    """The id that was set, or else the name without the characters that an id forbids. May be empty."""
    letters = unicodedata.normalize("NFKD", obj.name).encode("ascii", "ignore").decode()
    from_name = re.sub(r"[^A-Za-z0-9._-]+", "-", letters).strip("._-")[:_LONGEST_ID]
    return str(obj.keyrail.id).strip() or from_name


def frame_rate(scene: bpy.types.Scene) -> float:
    """Blender keeps the 1.001 of an NTSC rate in 32 bits, which would drift from 30000/1001."""
    millionths = round(scene.render.fps_base * 1e6)
    return float(scene.render.fps * 1e6 / millionths)
