#include "curve/math/grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {
namespace {

/// A double holds every whole number up to this, and some way beyond.
constexpr double kLargestWhole = 1e15;
/// A rate within this fraction of an NTSC rate means that rate: 29.97 is 30000/1001 to a millionth.
constexpr double kNtscTolerance = 2e-6;
/// A range that is short of a whole number of steps by this fraction of a step still gets its last sample.
constexpr double kStepTolerance = 1e-9;

/// Whether `number` is exactly a whole number over `divisor`.
bool is_fraction(double number, double divisor) {
  const double whole = std::round(number * divisor);
  return std::abs(whole) < kLargestWhole && whole / divisor == number;
}

}  // namespace

std::optional<FrameRate> FrameRate::from_number(double fps) {
  if (!(fps > 0) || !std::isfinite(fps) || !std::isfinite(1 / fps)) return std::nullopt;
  for (const double nominal : {24.0, 30.0, 48.0, 60.0, 120.0}) {
    const FrameRate ntsc{nominal * 1000, 1001};
    if (std::abs(fps - ntsc.fps()) < kNtscTolerance * nominal) return ntsc;
  }
  return FrameRate{fps, 1};
}

std::optional<FrameRate> FrameRate::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const std::optional<double> frames = parse_number(text.substr(0, slash));
  if (!frames) return std::nullopt;
  if (slash == std::string_view::npos) return from_number(*frames);
  const std::optional<double> seconds = parse_number(text.substr(slash + 1));
  if (!seconds || *seconds <= 0 || !from_number(*frames / *seconds)) return std::nullopt;
  return FrameRate{*frames, *seconds};
}

Grid Grid::counted(double from, double to, std::size_t count) {
  Grid grid;
  grid.size_ = count;
  grid.origin_ = from;
  grid.last_ = count > 1 ? to : from;
  grid.divisor_ = static_cast<double>(std::max<std::size_t>(count, 2) - 1);
  grid.stride_ = to - from;
  if (!std::isfinite(grid.stride_ * grid.divisor_)) {
    grid.stride_ = to / grid.divisor_ - from / grid.divisor_;
    grid.divisor_ = 1;
  }
  return grid;
}

Grid Grid::stepped(double from, double to, double step, std::size_t most) {
  constexpr int kMostDecimals = 9;
  double divisor = 1;
  for (int decimals = 0; decimals <= kMostDecimals; ++decimals, divisor *= 10) {
    if (is_fraction(step, divisor) && is_fraction(from, divisor)) {
      return framed(from, to, {divisor, std::round(step * divisor)}, most);
    }
  }
  return framed(from, to, {1, step}, most);
}

Grid Grid::framed(double from, double to, FrameRate rate, std::size_t most) {
  const double steps = (to - from) * rate.frames / rate.seconds;
  if (!(steps < static_cast<double>(most))) throw TooMuch("The grid has too many samples.");
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * std::max(std::abs(from), std::abs(to));
  const double slack = std::min(0.25, kStepTolerance + rounding * rate.fps());

  Grid grid;
  grid.stride_ = rate.seconds;
  grid.divisor_ = rate.frames;
  if (is_fraction(from, rate.frames)) {
    grid.offset_ = std::round(from * rate.frames);
  } else {
    grid.origin_ = from;
  }
  const double whole_steps = std::floor(steps + slack);
  grid.size_ = static_cast<std::size_t>(whole_steps) + 1;
  grid.last_ = whole_steps > 0 && steps - whole_steps <= slack ? to : grid.unclamped(whole_steps);
  return grid;
}

void Grid::fill(std::size_t first, std::span<double> out) const {
  simd_for(out.size(), [*this, out, base = static_cast<double>(first)](std::size_t i) {
    out[i] = unclamped(base + static_cast<int>(i));
  });
  if (!out.empty() && first + out.size() == size_) out.back() = last_;
}

}  // namespace keyrail
