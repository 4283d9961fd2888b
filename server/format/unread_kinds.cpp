#include "format/unread_kinds.hpp"

#include <algorithm>
#include <array>
#include <string>

namespace keyrail {
namespace {

struct UnreadKind {
  std::string_view mark;
  std::string_view advice;  ///< Follows "The file is ".
};

constexpr std::string_view kMaya = "a Maya scene. In Maya, export the camera as an FBX";
constexpr std::string_view kGodot =
    "a Godot scene or resource. In Godot, choose Scene > Export As > glTF 2.0 Scene";

/// Told by how they start.
constexpr auto kByStart = std::to_array<UnreadKind>({
    {"PK\x03\x04",
     "a zip archive that is cut off, or has no COLMAP images.txt or images.bin. For a workbook, save the "
     "sheet as CSV. "
     "For a USDZ, convert it with 'usdcat -o scene.usda'"},
    {"# Camera list with", "COLMAP's cameras.txt, which has no poses. Zip it with images.txt"},
    {"# 3D point list with",
     "COLMAP's points3D.txt, which has no poses. Send a zip of images.txt and cameras.txt"},
    {"\xD0\xCF\x11\xE0",
     "an Excel workbook or a 3ds Max scene. Save the sheet as CSV, or export the scene as an FBX"},
    {"\x1F\x8B", "compressed with gzip. Unpack it first"},
    {"\x28\xB5\x2F\xFD",
     "compressed with Zstandard, as a .blend may be. Unpack it, or export a GLB from Blender"},
    {"BLENDER", "a .blend. Export a GLB from Blender"},
    {"Ogawa",
     "an Alembic archive. Convert it with 'usdcat -o scene.usda', or open it in Blender and export a GLB"},
    {"\x89HDF", "HDF5, as old Alembic archives are. Open it in its own program, and export an FBX or a CSV"},
    {"PXR-USDC", "binary USD. Convert it to text with 'usdcat -o scene.usda'"},
    {"//Maya ASCII", kMaya},
    {"FOR4", kMaya},
    {"FOR8", kMaya},
    {"animVersion", "a Maya .anim. In Maya, export the animation as an FBX"},
    {"[gd_scene", kGodot},
    {"[gd_resource", kGodot},
    {"RSRC", kGodot},
    {"RSCC", kGodot},
    {"HIERARCHY", "BVH motion capture. Import it in Blender, and export a GLB"},
    {"Adobe After Effects",
     "After Effects keyframe data. Put one property's rows below the heading 'frame,x,y,z', and import that "
     "CSV "
     "with fps"},
    {"RIFX", "an After Effects project. Copy a property's keyframes into a sheet, and save that as CSV"},
    {"\xC1\x83\x2A\x9E", "an Unreal asset. In Sequencer, export the camera as an FBX"},
    {"#ROSBAG", "a ROS bag. Write its poses as a TUM file, as 'evo_traj bag --save_as_tum' does"},
    {"\x89MCAP", "an MCAP recording. Write its poses as a TUM file or a CSV"},
    {"ply\n", "a PLY. For a set, convert its mesh to an OBJ or a GLB"},
    {"ply\r", "a PLY. For a set, convert its mesh to an OBJ or a GLB"},
    {"<", "XML or HTML, such as COLLADA, GPX or KML. Export a GLB or a CSV instead"},
});

/// Told by members of their JSON object, or of their array's first element. Spaces separate the names.
constexpr auto kByMembers = std::to_array<UnreadKind>({
    {"layers fr", "a Lottie animation. Write a property's keyframes as a track, or as a CSV"},
    {"sheetsById", "a Theatre.js project. Sample its sequence in the browser, and save the rows as a CSV"},
    {"id version", "CZML. Save a packet's position samples as a CSV headed 'time,x,y,z'"},
    {"type features", "GeoJSON. Convert its coordinates to metres, and save them as a CSV"},
    {"cameraFrames", "from Google Earth Studio. Save its cameraFrames as a CSV"},
});

[[noreturn]] void refuse(const UnreadKind& kind) {
  throw Problem(422, "unknown_format", "The file is " + std::string(kind.advice) + ".");
}

bool has_members(Upload& file, std::string_view names) {
  while (!names.empty()) {
    const std::string_view name = names.substr(0, names.find(' '));
    if (!file.has_json_member(name)) return false;
    names.remove_prefix(std::min(names.size(), name.size() + 1));
  }
  return true;
}

}  // namespace

void refuse_unread_kind(Upload& file) {
  const std::string_view start = file.binary().empty() ? trimmed(file.text()) : file.binary();
  for (const UnreadKind& kind : kByStart) {
    if (start.starts_with(kind.mark)) refuse(kind);
  }
  if (file.has_json_member("keys")) return;
  for (const UnreadKind& kind : kByMembers) {
    if (has_members(file, kind.mark)) refuse(kind);
  }
}

}  // namespace keyrail
