// The interpolating polynomial in the first barycentric form, l(x) sum w_j y_j / (x - x_j), which is backward
// stable on any nodes (Higham 2004). The division is folded into running products, so it works on series too.

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "curve/freeform/free_form.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kMostPoints = 64;

struct Node {
  long double place;  ///< From 0 to 1.
  long double weight;
  Vector value;
};

std::vector<Node> nodes_of(const Points& points, std::span<const double> parameters) {
  std::vector<Node> nodes;
  nodes.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    nodes.push_back({parameters.empty() ? static_cast<double>(i) : parameters[i], 1, Vector(points[i])});
  }
  std::ranges::stable_sort(nodes, {}, &Node::place);
  if (const auto twin = std::ranges::adjacent_find(nodes, {}, &Node::place); twin != nodes.end()) {
    throw SpecError("out_of_range", {{}, "parameters"},
                    "Two points have the parameter " + number_text(static_cast<double>(twin->place)) +
                        ". Give each its own.");
  }
  const long double first = nodes.front().place;
  const long double range = nodes.back().place - first;
  for (Node& node : nodes) node.place = (node.place - first) / range;
  for (Node& node : nodes) {
    for (const Node& other : nodes) node.weight /= &other == &node ? 1 : node.place - other.place;
  }
  return nodes;
}

/// Multiplies series with rows of `width` by (constant + slope x).
void multiply(std::span<long double> terms, std::size_t width, long double constant, long double slope) {
  for (std::size_t i = terms.size(); i-- > 0;)
    terms[i] = terms[i] * constant + (i < width ? 0 : terms[i - width] * slope);
}

/// Writes the polynomial's Taylor series. Values are taken relative to `origin`, so that a curve far from
/// zero loses no more digits than one near it.
void write_series(std::span<const Node> nodes, const Vector& origin, long double centre, long double radius,
                  std::span<long double> terms) {
  const std::size_t width = origin.size();
  std::ranges::fill(terms, 0);
  std::array<long double, FreeForm::kSeriesTerms> product{1};
  for (const Node& node : nodes) {
    multiply(terms, width, centre - node.place, radius);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      terms[i] += node.weight * (static_cast<long double>(node.value[i % width]) - origin[i % width]) *
                  product[i / width];
    }
    multiply(product, 1, centre - node.place, radius);
  }
  for (std::size_t c = 0; c < width; ++c) terms[c] += origin[c];
}

}  // namespace

FreeForm polynomial_curve(const Points& points, std::span<const double> parameters) {
  if (points.size() < 1 || points.size() > kMostPoints) {
    throw SpecError("out_of_range", {{}, "points"},
                    "A polynomial takes from 1 to 64 points, not " + std::to_string(points.size()) +
                        ". For more, use keys with the interpolation 'natural'.");
  }
  if (!parameters.empty() && parameters.size() != points.size()) {
    throw SpecError("shape_mismatch", {{}, "parameters"},
                    "There are " + std::to_string(points.size()) + " points but " +
                        std::to_string(parameters.size()) + " parameters. Give one for each.");
  }
  if (points.size() == 1) return bezier_curve(points);

  const std::vector<Node> nodes = nodes_of(points, parameters);
  FreeForm form(points.dimension);
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    const Node& from = nodes[i - 1];
    const long double width = nodes[i].place - from.place;
    const FreeForm::Series series = [&](double centre, double radius, std::span<long double> terms) {
      write_series(nodes, from.value, from.place + width * centre, width * radius, terms);
    };
    form.add_analytic(static_cast<double>(nodes[i].place), series, from.value, nodes[i].value,
                      extent(points.numbers, points.dimension));
  }
  return form;
}

}  // namespace keyrail
