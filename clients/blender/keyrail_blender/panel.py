"""The tab in the 3D viewport's sidebar."""

import textwrap

import bpy

from . import status
from .settings import id_of, preferences

_CHARACTER_PIXELS = 6.5
_MARGIN_PIXELS = 75
_FEWEST_CHARACTERS = 12


class KEYRAIL_PT_sidebar(bpy.types.Panel):
    bl_label = "Keyrail"
    bl_category = "Keyrail"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"

    def draw(self, context: bpy.types.Context) -> None:
        server = self.layout.column(align=True)
        server.prop(preferences(), "url")
        server.prop(preferences(), "token")
        if context.active_object is None:
            self.layout.label(text="Select a camera to push.")
        else:
            _draw_object(self.layout.box(), context)
        _draw_pull(self.layout.box(), context.window_manager.keyrail)


def _draw_pull(layout: bpy.types.UILayout, wanted: bpy.types.PropertyGroup) -> None:
    layout.prop(wanted, "id")
    layout.prop(wanted, "tolerance")
    button = layout.operator("keyrail.pull", icon="IMPORT")
    button.id, button.tolerance = wanted.id, wanted.tolerance


def _draw_object(layout: bpy.types.UILayout, context: bpy.types.Context) -> None:
    obj = context.active_object
    is_camera = obj.type == "CAMERA"
    layout.label(text=id_of(obj), icon="CAMERA_DATA" if is_camera else "OBJECT_DATA", translate=False)
    layout.prop(obj.keyrail, "id")
    layout.prop(obj.keyrail, "tolerance")
    if not is_camera:
        layout.row().prop(obj.keyrail, "up", expand=True)
    buttons = layout.row(align=True)
    buttons.operator("keyrail.push", icon="EXPORT")
    buttons.prop(obj.keyrail, "live", toggle=True, icon="REC")

    # Blender shortens a label that is too wide, so wrap the text over several labels.
    pixels = context.region.width / context.preferences.system.ui_scale - _MARGIN_PIXELS
    width = max(int(pixels / _CHARACTER_PIXELS), _FEWEST_CHARACTERS)
    column = layout.column(align=True)
    for line in status.latest.get(obj.name, []):
        for n, text in enumerate(textwrap.wrap(line.text, width)):
            column.label(text=text, icon="BLANK1" if n else line.icon, translate=False)
