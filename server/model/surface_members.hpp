#pragma once

// What the members of each type of surface mean. Everything here throws a Problem that points at the fault.

#include "document/compile/track_document.hpp"
#include "document/json/number_grid.hpp"
#include "surface/surface.hpp"

namespace keyrail {

std::vector<Patch> read_bezier_patches(const Fields& fields, const Limits& limits);
Patch read_nurbs_patch(const Fields& fields, const Limits& limits);
Patch read_polynomial_patch(const Fields& fields);
Implicit read_implicit(const Fields& fields);
Mesh read_polygons(const Fields& fields, Scheme scheme, const Limits& limits);

/// The text of a member that must be there. `wanted` describes it, as in "an array of points".
std::string_view required_member(const Fields& fields, std::string_view name, std::string_view wanted);

/// Points in arrays nested `depth` deep: 0 for a single point.
struct PointGrid {
  std::vector<Vec3> points;
  std::vector<std::size_t> sizes;
};
PointGrid read_points(std::string_view json, const std::string& pointer, std::size_t depth);

/// The pointer to the number at a flat index of a grid.
std::string element_pointer(std::string pointer, std::span<const std::size_t> sizes, std::size_t index);

/// Whether a number is one of 0, 1, ... `most`.
inline bool is_whole_up_to(double number, std::size_t most) {
  return number >= 0 && number <= static_cast<double>(most) && number == std::floor(number);
}

/// Throws if `count` is more than `share` times the limit on keys. `things` names what is counted.
void check_count(std::size_t count, std::string_view things, const std::string& pointer, const Limits& limits,
                 std::size_t share = 1);

}  // namespace keyrail
