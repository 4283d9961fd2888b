#include "format/export_parts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "document/json/number_writer.hpp"

namespace keyrail {

Frames::Frames(const Span& span, FrameRate rate, std::size_t width, const Limits& limits)
    : span_(span), rate_(rate) {
  constexpr double kLargestFrame = 1e15;
  // Times that have been through a glTF are floats, and miss their frames by that much.
  const auto slack = [](double frame) {
    return std::min(0.01, 1e-9 + std::numeric_limits<float>::epsilon() * std::abs(frame));
  };
  const double start = span.start * rate.fps();
  const double end = span.end * rate.fps();
  first_ = std::floor(start + slack(start));
  const double count = std::max(span.duration() > 0 ? 2.0 : 1.0, std::ceil(end - slack(end)) - first_ + 1);
  const bool fits = count * static_cast<double>(width) <= static_cast<double>(limits.reply_numbers);
  if (!fits || std::abs(first_) >= kLargestFrame || !std::isfinite(start + end)) {
    throw Problem::in_query(
        "reply_too_large", "fps",
        "The file would have more than " + std::to_string(limits.reply_numbers) +
            " numbers, or frames too late to count. Lower the frame rate, or export a glTF.");
  }
  size_ = static_cast<std::size_t>(count);
}

double Frames::time(std::size_t i) const {
  return i + 1 == size_ ? span_.end : std::clamp(rate_.time_of(number(i)), span_.start, span_.end);
}

void append_numbers(std::string& out, std::span<const double> numbers, std::string_view between) {
  std::array<char, kNumberRoom> text{};
  for (const double& number : numbers) {
    if (!std::isfinite(number)) refuse_overflow();
    if (&number != numbers.data()) out += between;
    out.append(text.data(), write_number(text.data(), number + 0.0));
  }
}

void warn_of_lost_focus(const Camera& camera, std::vector<Warning>& warnings) {
  if (camera.spec().focus_distance)
    warnings.push_back({"dropped", "The format has no focus distance. A usda or a csv keeps it."});
}

void warn_of_lost_ends(const Span& span, std::vector<Warning>& warnings) {
  if (span.before != Extrapolation::hold || span.after != Extrapolation::hold)
    warnings.push_back({"dropped", "The file has the span once. Looping is for its player to set."});
}

}  // namespace keyrail
