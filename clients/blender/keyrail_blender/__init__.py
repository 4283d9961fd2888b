"""Pushes Blender's cameras and objects to a Keyrail server, and pulls cameras back as keys."""

import bpy

from . import live, network, operators, panel, settings

bl_info = {
    "name": "Keyrail",
    "description": "Push and pull camera animation, live",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Keyrail",
    "category": "Animation",
}

_CLASSES = (
    settings.Preferences,
    settings.ObjectSettings,
    settings.PullSettings,
    operators.KEYRAIL_OT_push,
    operators.KEYRAIL_OT_pull,
    panel.KEYRAIL_PT_sidebar,
)


def register() -> None:
    for cls in _CLASSES:
        bpy.utils.register_class(cls)
    bpy.types.Object.keyrail = bpy.props.PointerProperty(type=settings.ObjectSettings)
    bpy.types.WindowManager.keyrail = bpy.props.PointerProperty(type=settings.PullSettings)
    live.start()


def unregister() -> None:
    live.stop()
    network.stop()
    del bpy.types.Object.keyrail, bpy.types.WindowManager.keyrail
    for cls in reversed(_CLASSES):
        bpy.utils.unregister_class(cls)
