#include "edit/recast/reverse_ease.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

using Words = std::vector<std::string_view>;

Words split(std::string_view text, std::string_view separators) {
  Words words;
  while (!(text = trimmed(text)).empty()) {
    const std::size_t end = std::min(text.size(), text.find_first_of(separators));
    words.push_back(trimmed(text.substr(0, end)));
    text.remove_prefix(std::min(text.size(), end + 1));
  }
  return words;
}

/// A number or a percentage, measured from the other end.
std::string from_other_end(std::string_view word) {
  // Rounded, so that 0.7 gives 0.3 and not 0.30000000000000004.
  constexpr double kDigits = 1e14;
  const bool is_percentage = word.ends_with('%');
  const double value = (is_percentage ? 100 : 1) - parse_number(trimmed(word, "%")).value();
  return number_text(std::round(value * kDigits) / kDigits) + (is_percentage ? "%" : "");
}

std::string reverse_bezier(const Words& p) {
  return "cubic-bezier(" + from_other_end(p[2]) + ", " + from_other_end(p[3]) + ", " + from_other_end(p[0]) +
         ", " + from_other_end(p[1]) + ")";
}

std::string reverse_steps(const Words& arguments) {
  const std::string jump = arguments.size() > 1 ? fold_name(arguments[1]) : "end";
  std::string_view reversed = arguments.back();
  if (jump.ends_with("end")) reversed = "start";
  if (jump.ends_with("start")) reversed = "end";
  return "steps(" + std::string(arguments[0]) + ", " + std::string(reversed) + ")";
}

std::string reverse_linear(Words stops) {
  std::ranges::reverse(stops);
  std::string text;
  for (const std::string_view stop : stops) {
    Words words = split(stop, " \t\r\n");
    std::ranges::reverse(words);
    std::ranges::stable_partition(words, [](std::string_view word) { return !word.ends_with('%'); });
    text += ',';
    for (const std::string_view word : words) text.append(" ").append(from_other_end(word));
  }
  return "linear(" + text.substr(2) + ")";
}

}  // namespace

std::string reverse_ease(std::string_view ease) {
  if (const std::size_t bracket = ease.find('('); bracket != std::string_view::npos) {
    const Words arguments = split(ease.substr(bracket + 1, ease.size() - bracket - 2), ",");
    if (ease.starts_with("steps")) return reverse_steps(arguments);
    return ease.starts_with("linear") ? reverse_linear(arguments) : reverse_bezier(arguments);
  }
  constexpr auto kKeywords = choices<std::string_view>({{"ease", "cubic-bezier(0.75, 0, 0.75, 0.9)"},
                                                        {"ease-in", "ease-out"},
                                                        {"ease-out", "ease-in"},
                                                        {"step-start", "step-end"},
                                                        {"step-end", "step-start"}});
  if (const std::optional<std::string_view> keyword = kKeywords.find(ease)) return std::string(*keyword);
  if (ease.starts_with("out-")) return "in-" + std::string(ease.substr(4));
  if (ease.starts_with("in-") && !ease.starts_with("in-out-")) return "out-" + std::string(ease.substr(3));
  return std::string(ease);
}

}  // namespace keyrail
