#pragma once

// glTF 2.0, as far as animation goes.

#include <cstdint>
#include <optional>
#include <string_view>

#include "format/common/reading.hpp"

namespace keyrail {

FileFormat gltf_format();
FileFormat glb_format();

/// `members` are those of the file's JSON, and `binary` is a GLB's second chunk. Both throw a Problem.
Imported read_gltf(const Header& members, std::optional<std::string_view> binary,
                   const ImportOptions& options);
Imported read_glb(std::string_view bytes, const ImportOptions& options);

enum class GltfContainer : std::uint8_t { json, binary };

ExportedFile write_gltf(const ExportJob& job, GltfContainer container);
Pieces mesh_glb(const std::shared_ptr<const Mesh>& mesh, std::string_view name);

namespace gltf {

inline constexpr std::size_t kFloat = 5126;
inline constexpr std::string_view kPointerExtension = "KHR_animation_pointer";

inline constexpr auto kSchemes = choices<Interpolation>({{"STEP", Interpolation::step},
                                                         {"LINEAR", Interpolation::linear},
                                                         {"CUBICSPLINE", Interpolation::hermite}});

}  // namespace gltf
}  // namespace keyrail
