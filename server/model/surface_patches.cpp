// The three types of surface that compile to patches.

#include <algorithm>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "model/surface_members.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kMostRows = kHighestBezierDegree + 1;

Net read_net(std::string_view json, const std::string& pointer) {
  const PointGrid grid = read_points(json, pointer, 2);
  if (std::ranges::min(grid.sizes) < 2 || std::ranges::max(grid.sizes) > kMostRows) {
    throw Problem::in_body("out_of_range", pointer,
                           "A patch needs from 2 to " + std::to_string(kMostRows) + " points each way, not " +
                               std::to_string(grid.sizes[0]) + " by " + std::to_string(grid.sizes[1]) + ".");
  }
  std::vector<Weighted> points;
  points.reserve(grid.points.size());
  for (const Vec3& point : grid.points) points.push_back(weighted(point));
  return {grid.sizes[1], std::move(points)};
}

std::vector<Weighted> read_weighted(const Fields& fields, const PointGrid& grid) {
  constexpr double kHeaviest = 1e12;
  const std::string pointer = fields.pointer("weights");
  NumberGrid weights{std::vector(grid.points.size(), 1.0), grid.sizes};
  if (const Member* given = fields.header().find("weights")) {
    weights = read_number_grid(given->json, pointer, 2, 2, "a grid with a number for each point");
  }
  if (weights.sizes != grid.sizes) {
    fields.refuse("shape_mismatch", "weights",
                  "The weights must be a grid of " + std::to_string(grid.sizes[0]) + " by " +
                      std::to_string(grid.sizes[1]) + ", like the points.");
  }
  std::vector<Weighted> points;
  for (std::size_t i = 0; i < grid.points.size(); ++i) {
    if (weights.numbers[i] < 1 / kHeaviest || weights.numbers[i] > kHeaviest) {
      throw Problem::in_body(
          "out_of_range", element_pointer(pointer, grid.sizes, i),
          "A weight must be positive, from 1e-12 to 1e12, not " + number_text(weights.numbers[i]) + ".");
    }
    points.push_back(weighted(grid.points[i], weights.numbers[i]));
  }
  return points;
}

/// `direction` is 0 for u and 1 for v.
KnotVector read_knots(const Fields& fields, std::size_t direction, std::size_t points) {
  constexpr std::size_t kDefaultDegree = 3;
  const auto pointer_to = [&](std::string_view name) {
    return fields.is_array(name) && name != "points" ? below(fields.pointer(name), direction)
                                                     : fields.pointer(name);
  };
  std::size_t degree = std::clamp<std::size_t>(points - 1, 1, kDefaultDegree);
  if (const auto given = fields.numbers("degree", fields.is_array("degree") ? 2 : 1)) {
    const double number = direction == 0 ? given->front() : given->back();
    degree = is_whole_up_to(number, kHighestBezierDegree) ? static_cast<std::size_t>(number) : 0;
  }
  std::vector<double> knots;
  if (const Member* given = fields.header().find("knots")) {
    const std::vector<std::string_view> both = array_elements(given->json, fields.pointer("knots"));
    if (both.size() != 2) fields.refuse_type("knots", "two arrays, one for u and one for v");
    knots = read_number_grid(both[direction], pointer_to("knots"), 1, 1, "an array of knots").numbers;
  }
  try {
    return {degree, points, std::move(knots)};
  } catch (const SpecError& error) {
    throw Problem::in_body(error.code(), pointer_to(error.place().field),
                           (direction == 0 ? "Along u: " : "Along v: ") + std::string(error.what()));
  }
}

/// A knot repeated more often than the degree would tear the surface, and its mesh would bridge the tear.
void check_whole(const Fields& fields, const KnotVector& knots, std::size_t direction) {
  for (std::size_t span = 1; span < knots.spans(); ++span) {
    if (knots.first_point(span) - knots.first_point(span - 1) <= knots.degree()) continue;
    throw Problem::in_body("out_of_range",
                           below(below(fields.pointer("knots"), direction), knots.first_point(span)),
                           "An inner knot is repeated more often than the degree, which tears the surface. "
                           "Remove a repeat, or store the parts as two surfaces.");
  }
}

Coefficients read_coefficients(const Fields& fields, std::string_view name) {
  const Member* member = fields.header().find(name);
  if (member == nullptr) return {};
  const auto check_degree = [&](std::size_t size, const std::string& pointer) {
    if (size <= kMostRows) return;
    throw Problem::in_body(
        "out_of_range", pointer,
        "No power may be above " + std::to_string(kHighestBezierDegree) + ". Drop the higher terms.");
  };
  const std::vector<std::string_view> rows = array_elements(member->json, fields.pointer(name));
  check_degree(rows.size(), fields.pointer(name));
  Coefficients grid(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i] == "[]") continue;
    const std::string pointer = below(fields.pointer(name), i);
    grid[i] =
        read_number_grid(rows[i], pointer, 1, 1, "a row of coefficients, for 1, v, v^2 and so on").numbers;
    check_degree(grid[i].size(), pointer);
    for (std::size_t j = 0; j < grid[i].size(); ++j) {
      if (std::abs(grid[i][j]) <= kLargestCoordinate) continue;
      throw Problem::in_body(
          "overflow", below(pointer, j),
          "A coefficient must be within " + number_text(kLargestCoordinate) + " of 0. Scale it down.");
    }
  }
  return grid;
}

}  // namespace

std::vector<Patch> read_bezier_patches(const Fields& fields, const Limits& limits) {
  const std::string pointer = fields.pointer("patches");
  const std::string_view json =
      required_member(fields, "patches", "an array of patches, each a grid of points");
  std::vector<Patch> patches;
  std::size_t points = 0;
  for (const std::string_view patch : array_elements(json, pointer)) {
    patches.emplace_back(read_net(patch, below(pointer, patches.size())));
    points += patches.back().nets().front().points().size();
    check_count(points, "control points", pointer, limits);
  }
  return patches;
}

Patch read_nurbs_patch(const Fields& fields, const Limits& limits) {
  constexpr std::size_t kBezierPointsPerKey = 4;
  const std::string pointer = fields.pointer("points");
  const PointGrid grid =
      read_points(required_member(fields, "points", "a grid of control points"), pointer, 2);
  check_count(grid.points.size(), "control points", pointer, limits);
  const KnotVector u = read_knots(fields, 0, grid.sizes[0]);
  const KnotVector v = read_knots(fields, 1, grid.sizes[1]);
  check_whole(fields, u, 0);
  check_whole(fields, v, 1);
  check_count(u.spans() * (u.degree() + 1) * v.spans() * (v.degree() + 1),
              "points once it is cut into Bezier patches", pointer, limits, kBezierPointsPerKey);
  return {u, v, grid.sizes[1], read_weighted(fields, grid)};
}

Patch read_polynomial_patch(const Fields& fields) {
  if (!fields.has("x") && !fields.has("y") && !fields.has("z")) {
    fields.refuse("missing_field", "x",
                  R"(Give x, y and z as grids of coefficients. "x": [[0], [1]] means x = u.)");
  }
  return Patch(std::array{read_coefficients(fields, "x"), read_coefficients(fields, "y"),
                          read_coefficients(fields, "z")});
}

}  // namespace keyrail
