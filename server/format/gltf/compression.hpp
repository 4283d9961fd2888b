#pragma once

// The extensions that pack a glTF's numbers. Both functions throw a Problem.

#include <string>
#include <string_view>
#include <vector>

#include "format/gltf/accessors.hpp"

namespace keyrail::gltf {

/// The `length` bytes of a buffer view, given the object of its meshopt extension.
std::string unpack_meshopt(const JsonNode& extension, std::string_view packed, std::size_t length);

struct Triangles {
  Elements positions;
  std::vector<double> corners;  ///< Three indices per triangle.
};

/// The mesh of a primitive, given the object of its KHR_draco_mesh_compression.
Triangles unpack_draco(const JsonNode& extension, std::string_view packed, Budget& budget);

}  // namespace keyrail::gltf
