#pragma once

// Surfaces from and to the files that modelling tools exchange.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "document/compile/model.hpp"

namespace keyrail {

enum class SurfaceFormat : std::uint8_t { obj, bpt };

/// Tells Wavefront OBJ and both layouts of Bezier patch files from the first lines of a file, in UTF-8,
/// UTF-16 or any extension of ASCII. Empty for anything else. Never throws a Problem.
std::optional<SurfaceFormat> detect_surface_format(std::string_view bytes);

/// Reads a file into a surface document, with a warning for each kind of thing that it drops.
/// Throws a Problem, whose detail gives the line.
Checked read_surface_file(SurfaceFormat format, std::string bytes, const Limits& limits);

/// A surface as an OBJ file: a mesh as it was given, and any other type at its usual resolution.
Pieces surface_obj(const Surface& surface, const Limits& limits);

}  // namespace keyrail
