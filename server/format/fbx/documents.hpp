#pragma once

// The documents that a scene's objects become.

#include <optional>

#include "document/source/document.hpp"
#include "format/fbx/rig.hpp"

namespace keyrail::fbx {

inline constexpr double kMillimetresPerInch = 25.4;
/// An orthographic picture is this many units across when its OrthoZoom is 1.
inline constexpr double kUnitsPerOrthoZoom = 30;

/// The turn from a camera that looks along -Z, as ours do, to one that looks along +X, as FBX's do.
inline Quat camera_turn() { return EulerAxes{}.rotation({0, -90, 0}); }

/// A model's NodeAttribute, if it is a camera.
const Object* camera_of(const Object& model);

/// A camera in world space and metres.
Document read_camera(const Object& model, Take& take, const World& world);
void read_lens(const Object& model, Take& take, Document& camera);

/// A node's translation, rotation or scale against its parent, in the file's units. Empty if the take has no
/// curve for it.
std::optional<Document> read_track(const Object& model, std::string_view property, Take& take);

/// All meshes as they stand outside any take, as one surface. Empty if there are none.
std::optional<Document> read_set(Reading& reading, const World& world);

}  // namespace keyrail::fbx
