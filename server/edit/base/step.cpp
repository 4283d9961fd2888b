#include "edit/base/step.hpp"

#include "curve/base/number_text.hpp"

namespace keyrail {

std::optional<double> Step::positive(std::string_view name) const {
  const std::optional<double> number = fields.number(name);
  if (number && *number <= 0)
    fields.refuse("out_of_range", name,
                  std::string(name) + " must be more than 0, not " + number_text(*number) + ".");
  return number;
}

std::optional<Vec3> Step::point(std::string_view name) const {
  const std::optional<std::vector<double>> numbers = fields.numbers(name, 3);
  return numbers ? std::optional(to_vec3(*numbers)) : std::nullopt;
}

void Step::require(std::string_view name, std::string_view meaning) const {
  if (!fields.has(name))
    fields.refuse("missing_field", name, "Give " + std::string(name) + ": " + std::string(meaning) + ".");
}

void Step::allow_one_of(std::string_view first, std::string_view second) const {
  if (!fields.has(first) || !fields.has(second)) return;
  fields.refuse("conflicting_fields", second,
                "The step has both " + std::string(first) + " and " + std::string(second) + ". Remove one.");
}

}  // namespace keyrail
