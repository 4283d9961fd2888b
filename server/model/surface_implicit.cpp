#include "curve/base/number_text.hpp"
#include "document/source/json_reader.hpp"
#include "model/surface_members.hpp"

namespace keyrail {
namespace {

Term read_term(std::string_view json, const std::string& pointer) {
  constexpr std::string_view kWanted = "a term [coefficient, i, j, k]";
  const std::vector<double> numbers = read_number_grid(json, pointer, 1, 1, kWanted).numbers;
  if (numbers.size() != 4) {
    throw Problem::in_body("shape_mismatch", pointer,
                           "A term must be four numbers: a coefficient, and the powers of x, y and z.");
  }
  Term term{numbers[0]};
  for (std::size_t k = 1; k < numbers.size(); ++k) {
    if (!is_whole_up_to(numbers[k], kHighestPower)) {
      throw Problem::in_body("out_of_range", below(pointer, k),
                             "A power must be a whole number from 0 to " + std::to_string(kHighestPower) +
                                 ", not " + number_text(numbers[k]) + ".");
    }
    term.powers[k - 1] = static_cast<std::size_t>(numbers[k]);
  }
  return term;
}

Box3 read_bounds(const Fields& fields) {
  constexpr std::string_view kWanted =
      R"(the box that holds the surface, as {"min": [x, y, z], "max": [x, y, z]})";
  const std::string_view json = required_member(fields, "bounds", kWanted);
  if (!fields.is_object("bounds")) fields.refuse_type("bounds", kWanted);
  Header header = read_json({json, {}, fields.pointer("bounds")}).header;
  const Fields corners(header, fields.pointer("bounds"));
  corners.allow_only(std::array<std::string_view, 2>{"min", "max"}, "bounds");
  const auto corner = [&](std::string_view name) {
    return read_points(required_member(corners, name, "a corner [x, y, z]"), corners.pointer(name), 0)
        .points.front();
  };
  const Box3 box{corner("min"), corner("max")};
  // Thinner than this, a grid's lines could not be told apart.
  constexpr double kThinnest = 1e4;
  for (int axis = 0; axis < 3; ++axis) {
    if (box.size()[axis] > std::max(kThinnest * box.rounding(), 1 / kLargestCoordinate)) continue;
    throw Problem::in_body("out_of_range", below(corners.pointer("max"), axis),
                           "The bounds have no room along this axis. Make max clearly more than min.");
  }
  return box;
}

}  // namespace

Implicit read_implicit(const Fields& fields) {
  const std::string pointer = fields.pointer("terms");
  const std::string_view json =
      required_member(fields, "terms", "an array of [coefficient, i, j, k] for x^i y^j z^k");
  constexpr std::size_t kMostTerms = 10'000;
  std::vector<Term> terms;
  for (const std::string_view term : array_elements(json, pointer)) {
    if (terms.size() == kMostTerms) {
      fields.refuse("out_of_range", "terms",
                    "There are more than " + std::to_string(kMostTerms) + " terms. Add up like ones.");
    }
    terms.push_back(read_term(term, below(pointer, terms.size())));
  }
  Implicit surface(terms, read_bounds(fields));
  if (surface.terms().empty() || surface.terms().back().powers == Term{}.powers) {
    fields.refuse("out_of_range", "terms",
                  "The terms add up to a constant, which is no surface. Add a term in x, y or z.");
  }
  constexpr double kLargestValue = 1e100;
  const Box3& box = surface.bounds();
  if (!(surface.magnitude(glm::max(glm::abs(box.min), glm::abs(box.max))) < kLargestValue)) {
    fields.refuse("overflow", "bounds", "The polynomial overflows within these bounds. Shrink them.");
  }
  return surface;
}

}  // namespace keyrail
