#include "format/base/parameters.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kMostParameters = 32;

}  // namespace

void Parameters::add(std::string name, std::string value) {
  if (has(name))
    throw Problem::in_query(
        "bad_parameter", name,
        in_quotes(name) + " is given twice. For several values, separate them with commas.");
  if (parameters_.size() == kMostParameters)
    throw Problem::in_query("unknown_parameter", name, "No request takes so many parameters.");
  if (parameters_.empty()) parameters_.reserve(4);
  parameters_.emplace_back(std::move(name), std::move(value));
}

void Parameters::allow_only(std::span<const std::string_view> names) const {
  for (const auto& [name, value] : parameters_) {
    if (std::ranges::find(names, name) != names.end()) continue;
    throw Problem::in_query("unknown_parameter", name,
                            in_quotes(name) + " is not a parameter of this request. " + hint(name, names));
  }
}

std::optional<std::string_view> Parameters::text(std::string_view name) const {
  for (const auto& [given, value] : parameters_) {
    if (given == name) return value;
  }
  return std::nullopt;
}

void Parameters::refuse(std::string_view name, std::string_view wanted) const {
  throw Problem::in_query(
      "bad_parameter", name,
      std::string(name).append(" must be ").append(wanted) + ", not " + in_quotes(*text(name)) + ".");
}

std::optional<double> Parameters::number(std::string_view name) const {
  const std::optional<std::string_view> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<double> value = parse_number(trimmed(*given));
  if (!value) refuse(name, "a finite number");
  return value;
}

std::optional<double> Parameters::positive(std::string_view name) const {
  const std::optional<double> value = number(name);
  if (value && *value <= 0) refuse(name, "more than 0");
  return value;
}

std::optional<std::int64_t> Parameters::integer(std::string_view name, std::int64_t least,
                                                std::int64_t most) const {
  const std::optional<std::string_view> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<double> value = parse_number(trimmed(*given));
  if (!value || *value != std::floor(*value) || *value < static_cast<double>(least) ||
      *value > static_cast<double>(most)) {
    refuse(name, "a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<std::int64_t>(*value);
}

std::optional<bool> Parameters::flag(std::string_view name) const {
  return choice(name, choices<bool>({{"true", true}, {"false", false}}));
}

std::optional<FrameRate> Parameters::frame_rate(std::string_view name) const {
  const std::optional<std::string_view> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<FrameRate> rate = FrameRate::parse(trimmed(*given));
  if (!rate) refuse(name, "a positive number, or a fraction such as 30000/1001");
  return rate;
}

std::vector<std::string_view> Parameters::items(std::string_view name) const {
  std::vector<std::string_view> found;
  std::optional<std::string_view> rest = text(name);
  while (rest) {
    const std::size_t comma = rest->find(',');
    found.push_back(trimmed(rest->substr(0, comma)));
    if (found.back().empty()) refuse(name, "a list separated by commas, with no empty item");
    rest = comma == std::string_view::npos ? std::nullopt : std::optional(rest->substr(comma + 1));
  }
  return found;
}

std::vector<double> Parameters::numbers(std::string_view name) const {
  std::vector<double> values;
  for (const std::string_view item : items(name)) {
    const std::optional<double> value = parse_number(item);
    if (!value) {
      throw Problem::in_query("bad_parameter", name,
                              "Item " + std::to_string(values.size() + 1) + " of " + std::string(name) +
                                  " must be a finite number, not " + in_quotes(item) + ".");
    }
    values.push_back(*value);
  }
  return values;
}

}  // namespace keyrail
