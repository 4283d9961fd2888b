#pragma once

#include <memory>
#include <string>

#include "document/source/document.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {

/// Adds `vertices`, `normals` and `faces` to the JSON object that `opening` starts, and closes it.
Pieces mesh_json(std::string opening, const std::shared_ptr<const Mesh>& mesh);

Pieces mesh_obj(const std::shared_ptr<const Mesh>& mesh);

/// Binary glTF, with the faces cut into triangles and the numbers in single precision.
Pieces mesh_glb(const std::shared_ptr<const Mesh>& mesh, std::string_view name);

}  // namespace keyrail
