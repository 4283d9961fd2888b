#include "model/surface_members.hpp"

#include <algorithm>

#include "curve/base/number_text.hpp"

namespace keyrail {

std::string_view required_member(const Fields& fields, std::string_view name, std::string_view wanted) {
  const Member* member = fields.header().find(name);
  if (member == nullptr || member->json == "[]") {
    fields.refuse("missing_field", name, std::string("Give ").append(name).append(": ").append(wanted) + ".");
  }
  return member->json;
}

std::string element_pointer(std::string pointer, std::span<const std::size_t> sizes, std::size_t index) {
  std::size_t stride = 1;
  for (const std::size_t size : sizes) stride *= size;
  for (const std::size_t size : sizes) {
    stride /= size;
    pointer = below(pointer, index / stride % size);
  }
  return pointer;
}

PointGrid read_points(std::string_view json, const std::string& pointer, std::size_t depth) {
  constexpr std::array<std::string_view, 3> kWanted{
      "a point [x, y, z]", "an array of points [x, y, z]",
      "a grid: an array of rows, each an array of points [x, y, z]"};
  // The first point sets the shape for the others, so it is the one to blame if it is wrong.
  if (json.find_first_not_of('[') == depth + 1) {
    const auto count = std::ranges::count(json.substr(0, json.find(']')), ',') + 1;
    if (count != 3) {
      throw Problem::in_body("shape_mismatch",
                             element_pointer(pointer, std::vector<std::size_t>(depth, 1), 0),
                             "A point of a surface must have three numbers, [x, y, z].");
    }
  }
  const NumberGrid grid = read_number_grid(json, pointer, depth + 1, depth + 1, kWanted.at(depth));
  const auto huge =
      std::ranges::find_if(grid.numbers, [](double x) { return std::abs(x) > kLargestCoordinate; });
  if (huge != grid.numbers.end()) {
    throw Problem::in_body("overflow", element_pointer(pointer, grid.sizes, huge - grid.numbers.begin()),
                           "A coordinate of a surface must be within " + number_text(kLargestCoordinate) +
                               " of 0. Scale it down.");
  }
  PointGrid result{{}, {grid.sizes.begin(), grid.sizes.end() - 1}};
  result.points.reserve(grid.numbers.size() / 3);
  for (std::size_t i = 0; i < grid.numbers.size(); i += 3)
    result.points.push_back(to_vec3(std::span(grid.numbers).subspan(i)));
  return result;
}

void check_count(std::size_t count, std::string_view things, const std::string& pointer, const Limits& limits,
                 std::size_t share) {
  if ((count + share - 1) / share <= limits.keys) return;
  throw Problem::in_body("too_many_points", pointer,
                         "The surface has more than " + std::to_string(share * limits.keys) + " " +
                             std::string(things) + ". Simplify it, split it, or raise --max-keys.");
}

}  // namespace keyrail
