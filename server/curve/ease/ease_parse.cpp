// Reads ease names, and the functions of CSS Easing Functions Level 2.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"
#include "curve/ease/ease.hpp"

namespace keyrail {
namespace {

using Arguments = std::vector<std::string_view>;

constexpr std::size_t kMostStops = 10'000;
constexpr double kLargestNumber = 1e6;
constexpr std::string_view kSpace = " \t\r\n";

Arguments split(std::string_view text, std::string_view separators) {
  Arguments parts;
  while (parts.size() <= kMostStops) {
    const std::size_t end = text.find_first_of(separators);
    parts.push_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text = trimmed(text.substr(end + 1));
  }
  throw std::invalid_argument("An ease takes at most 10000 arguments. Use keys for more detail.");
}

double number(std::string_view text) {
  const std::optional<double> value = parse_number(text);
  if (!value || std::abs(*value) > kLargestNumber) {
    throw std::invalid_argument(in_quotes(text) +
                                " in the ease is not a number between -1000000 and 1000000.");
  }
  return *value;
}

EasePtr read_bezier(const Arguments& arguments) {
  if (arguments.size() != 4) throw std::invalid_argument("cubic-bezier takes four numbers: x1, y1, x2, y2.");
  const double x1 = number(arguments[0]);
  const double x2 = number(arguments[2]);
  if (std::min(x1, x2) < 0 || std::max(x1, x2) > 1) {
    throw std::invalid_argument(
        "This cubic-bezier would run backwards in time. Keep its first and third numbers between 0 and 1.");
  }
  return bezier_ease(x1, number(arguments[1]), x2, number(arguments[3]));
}

EasePtr read_steps(const Arguments& arguments) {
  enum class Jump : std::uint8_t { start, end, none, both };
  constexpr auto kJumps = choices<Jump>({{"jump-start", Jump::start},
                                         {"jump-end", Jump::end},
                                         {"jump-none", Jump::none},
                                         {"jump-both", Jump::both},
                                         {"start", Jump::start},
                                         {"end", Jump::end}});
  if (arguments.size() > 2) throw std::invalid_argument("steps takes a count and perhaps a position.");
  const std::optional<Jump> jump = arguments.size() == 2 ? kJumps.find(arguments[1]) : Jump::end;
  if (!jump) {
    throw std::invalid_argument(in_quotes(arguments[1]) + " is not a step position. " +
                                kJumps.suggest(arguments[1]));
  }
  const double count = number(arguments[0]);
  const double rises = count + (jump == Jump::both ? 1 : 0) - (jump == Jump::none ? 1 : 0);
  if (count != std::floor(count) || std::min(count, rises) < 1 || count > kMostStops) {
    throw std::invalid_argument("steps takes a whole count from 1 (2 with jump-none) to 10000.");
  }
  return steps_ease(count, jump == Jump::start || jump == Jump::both ? 1 : 0, rises);
}

/// Makes the stops' positions ascend, and spreads those that have none evenly between their neighbours, as
/// CSS says.
void place_stops(std::vector<EaseStop>& stops) {
  if (std::isnan(stops.front().u)) stops.front().u = 0;
  if (std::isnan(stops.back().u)) stops.back().u = 1;
  std::size_t placed = 0;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (std::isnan(stops[i].u)) continue;
    const double from = stops[placed].u;
    stops[i].u = std::max(stops[i].u, from);
    for (std::size_t j = placed + 1; j < i; ++j) {
      stops[j].u =
          from + (stops[i].u - from) * static_cast<double>(j - placed) / static_cast<double>(i - placed);
    }
    placed = i;
  }
}

EasePtr read_linear(const Arguments& arguments) {
  constexpr const char* kUsage = "linear takes two or more stops, each a number and up to two percentages.";
  std::vector<EaseStop> stops;
  for (const std::string_view argument : arguments) {
    std::vector<double> outputs;
    std::vector<double> places;
    for (const std::string_view word : split(argument, kSpace)) {
      if (word.ends_with('%')) {
        places.push_back(number(word.substr(0, word.size() - 1)) / 100);
      } else {
        outputs.push_back(number(word));
      }
    }
    if (outputs.size() != 1 || places.size() > 2) throw std::invalid_argument(kUsage);
    if (places.empty()) places.push_back(std::numeric_limits<double>::quiet_NaN());
    for (const double u : places) stops.push_back({u, outputs.front()});
  }
  if (stops.size() < 2) throw std::invalid_argument(kUsage);
  place_stops(stops);
  return polyline_ease(std::move(stops));
}

NamedEase read_function(std::string_view text, std::size_t bracket) {
  using Reader = EasePtr (*)(const Arguments&);
  constexpr auto kFunctions =
      choices<Reader>({{"cubic-bezier", read_bezier}, {"steps", read_steps}, {"linear", read_linear}});
  const std::string_view name = text.substr(0, bracket);
  const std::optional<Reader> reader = kFunctions.find(name);
  if (!reader)
    throw std::invalid_argument(in_quotes(name) + " is not an ease function. " + kFunctions.suggest(name));
  if (!text.ends_with(')'))
    throw std::invalid_argument("The ease " + in_quotes(text) + " must end with ')'.");
  return {std::string(kFunctions.name_of(*reader)).append(text.substr(bracket)),
          (*reader)(split(text.substr(bracket + 1, text.size() - bracket - 2), ","))};
}

}  // namespace

NamedEase parse_ease(std::string_view text) {
  text = trimmed(text);
  if (const std::size_t bracket = text.find('('); bracket != std::string_view::npos) {
    return read_function(text, bracket);
  }
  const std::string folded = fold_name(text);
  const std::string_view bare = std::string_view(folded).substr(folded.starts_with("ease") ? 4 : 0);
  std::vector<std::string_view> names;
  for (const NamedEase& known : named_eases()) {
    if (same_name(known.name, folded) || same_name(known.name, bare)) return known;
    names.emplace_back(known.name);
  }
  throw std::invalid_argument(in_quotes(text) + " is not an ease. " +
                              suggestion(similar_name(bare, names) ? bare : text, names));
}

}  // namespace keyrail
