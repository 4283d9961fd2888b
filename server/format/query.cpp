#include "format/query.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <memory>

#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kMostParameters = 32;

/// A form encodes a space as '+', and no number ends with one or needs one in front.
constexpr std::string_view kBlanks = " +";

}  // namespace

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t mark = text.find('%'); mark != std::string_view::npos; mark = text.find('%')) {
    const std::string_view digits = text.substr(mark + 1, 2);
    unsigned byte = 0;
    if (digits.size() < 2 || std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr !=
                                 std::to_address(digits.end())) {
      throw Problem(
          400, "bad_url",
          in_quotes(text.substr(mark, 3)) + " in the URL is not a percent-escape. Write a '%' as %25.");
    }
    decoded.append(text.substr(0, mark)) += static_cast<char>(byte);
    text.remove_prefix(mark + 3);
  }
  decoded.append(text);
  return decoded;
}

Query::Query(std::string_view encoded) {
  if (!encoded.empty()) parameters_.reserve(4);
  while (!encoded.empty()) {
    const std::string_view pair = encoded.substr(0, encoded.find('&'));
    encoded.remove_prefix(std::min(encoded.size(), pair.size() + 1));
    if (pair.empty()) continue;
    const std::string_view name = pair.substr(0, pair.find('='));
    try {
      add(percent_decoded(name), percent_decoded(pair.substr(std::min(pair.size(), name.size() + 1))));
    } catch (const Problem& problem) {
      throw Problem::in_query(problem.code(), problem.parameter().value_or(std::string(name)),
                              problem.what());
    }
  }
}

void Query::add(std::string name, std::string value) {
  if (has(name))
    throw Problem::in_query(
        "bad_parameter", name,
        in_quotes(name) + " is given twice. For several values, separate them with commas.");
  if (parameters_.size() == kMostParameters)
    throw Problem::in_query("unknown_parameter", name, "No request takes so many parameters.");
  parameters_.emplace_back(std::move(name), std::move(value));
}

void Query::allow_only(std::span<const std::string_view> names) const {
  for (const auto& [name, value] : parameters_) {
    if (std::ranges::find(names, name) != names.end()) continue;
    throw Problem::in_query(
        "unknown_parameter", name,
        in_quotes(name) + " is not a parameter of this request. " + suggestion(name, names));
  }
}

std::optional<std::string_view> Query::text(std::string_view name) const {
  for (const auto& [given, value] : parameters_) {
    if (given == name) return value;
  }
  return std::nullopt;
}

void Query::refuse(std::string_view name, std::string_view wanted) const {
  throw Problem::in_query(
      "bad_parameter", name,
      std::string(name).append(" must be ").append(wanted) + ", not " + in_quotes(*text(name)) + ".");
}

std::optional<double> Query::number(std::string_view name) const {
  const std::optional<std::string_view> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<double> value = parse_number(trimmed(*given, kBlanks));
  if (!value) refuse(name, "a finite number");
  return value;
}

std::optional<double> Query::positive(std::string_view name) const {
  const std::optional<double> value = number(name);
  if (value && *value <= 0) refuse(name, "more than 0");
  return value;
}

std::optional<std::int64_t> Query::integer(std::string_view name, std::int64_t least,
                                           std::int64_t most) const {
  const std::optional<std::string_view> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<double> value = parse_number(trimmed(*given, kBlanks));
  if (!value || *value != std::floor(*value) || *value < static_cast<double>(least) ||
      *value > static_cast<double>(most)) {
    refuse(name, "a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<std::int64_t>(*value);
}

std::optional<bool> Query::flag(std::string_view name) const {
  return choice(name, choices<bool>({{"true", true}, {"false", false}}));
}

std::optional<FrameRate> Query::frame_rate(std::string_view name) const {
  const std::optional<std::string_view> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<FrameRate> rate = FrameRate::parse(trimmed(*given, kBlanks));
  if (!rate) refuse(name, "a positive number, or a fraction such as 30000/1001");
  return rate;
}

std::vector<std::string_view> Query::items(std::string_view name) const {
  std::vector<std::string_view> found;
  std::optional<std::string_view> rest = text(name);
  while (rest) {
    const std::size_t comma = rest->find(',');
    found.push_back(trimmed(rest->substr(0, comma), kBlanks));
    if (found.back().empty()) refuse(name, "a list separated by commas, with no empty item");
    rest = comma == std::string_view::npos ? std::nullopt : std::optional(rest->substr(comma + 1));
  }
  return found;
}

std::vector<double> Query::numbers(std::string_view name) const {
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

std::string Query::spaced(std::string_view text) {
  std::string result(text);
  std::ranges::replace(result, '+', ' ');
  return result;
}

}  // namespace keyrail
