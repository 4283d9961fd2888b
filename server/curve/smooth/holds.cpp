// Every slow motion stays within the tolerance of one point for a while. That is a hold only if the stay is
// long beside the time that the motion then takes to get away, or if the motion has no trend during it.

#include "curve/smooth/holds.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/smooth/steady.hpp"

namespace keyrail {
namespace {

/// Seconds. A shorter stay is more likely a repeated frame.
constexpr double kShortestStay = 0.25;
/// The motion has got away when it is this many radii from where it stayed.
constexpr double kAway = 4;
/// A stay is a hold if it lasts this many times as long as arriving and getting away do together.
constexpr double kLongStay = 4;
/// A hold ends this many times the time to get away before its stay does. That is about what the least jerk
/// needs to round off a sudden start. It costs at most the given share of the stay.
constexpr double kRunUp = 3;
constexpr double kLongestRunUp = 0.25;
/// In radii: a stay has no trend if the means of its thirds agree this well, and its jitter is below this.
constexpr double kNoTrend = 0.1;
constexpr double kSlightJitter = 0.5;
/// A hold keeps within this share of the tolerance, so that the moves beside it have room to start.
constexpr double kHoldTolerance = 0.95;

class HoldFinder {
 public:
  explicit HoldFinder(const Corridor& corridor)
      : corridor_(corridor), times_(corridor.path.times), radius_(corridor.radius()) {}

  std::vector<Hold> run() && {
    std::vector<Hold> holds;
    double earliest = corridor_.start();
    for (std::size_t first = 0; first < corridor_.pieces();) {
      std::size_t next = end_of_run(first);
      const double from = times_[first];
      const double duration = times_[next - 1] - from;
      if (duration >= kShortestStay / 2) {
        const Vector centre = mean(from + duration / 4, from + 3 * duration / 4);
        const double middle = from + duration / 2;
        // Looking back no further than this keeps the time linear.
        const double arrives = crossing(centre, 1, middle, std::max(earliest, from - 4 * duration));
        const double leaves = crossing(centre, 1, middle, corridor_.end());
        if (std::optional<Hold> hold = hold_within(arrives, leaves, centre)) {
          holds.push_back(std::move(*hold));
          earliest = leaves;
          next = corridor_.sample_at(leaves);
        } else {
          next = std::max(next, corridor_.sample_at(leaves));
        }
      }
      first = std::max(first + 1, next);
    }
    return holds;
  }

 private:
  /// The first sample that is more than a radius from the mean of those from `first` up to it.
  [[nodiscard]] std::size_t end_of_run(std::size_t first) const {
    Vector mean = corridor_.centre(first);
    std::size_t next = first + 1;
    for (; next < times_.size(); ++next) {
      WorkWatch::step();
      const Vector offset = corridor_.centre(next) - mean;
      if (norm(offset) > radius_) break;
      mean = mean + offset / static_cast<double>(next - first + 1);
    }
    return next;
  }

  /// Calls visit(value) at even times, about one for each sample.
  template <class Visit>
  void for_values(double from, double to, const Visit& visit) const {
    constexpr std::size_t kFewest = 8;
    const std::size_t count = std::max(kFewest, corridor_.sample_at(to) - corridor_.sample_at(from));
    for (std::size_t k = 0; k < count; ++k)
      visit(corridor_.centre_at(
          std::lerp(from, to, (static_cast<double>(k) + 0.5) / static_cast<double>(count))));
  }

  [[nodiscard]] Vector mean(double from, double to) const {
    Vector mean(corridor_.path.dimension);
    double count = 0;
    for_values(from, to, [&](const Vector& value) { mean = mean + (value - mean) / ++count; });
    return mean;
  }

  /// Goes from one time towards another, forwards or back, until the motion is so many radii from `centre`.
  [[nodiscard]] double crossing(const Vector& centre, double radii, double from, double to) const {
    const auto is_outside = [&](double time) {
      return norm(corridor_.centre_at(time) - centre) > radii * radius_;
    };
    double inside = from;
    double outside = from;
    for (std::size_t sample = corridor_.sample_at(from); !is_outside(outside);) {
      WorkWatch::step();
      if (outside == to) return to;
      inside = outside;
      outside = to > from ? std::min(to, times_[sample++]) : std::max(to, times_[--sample]);
    }
    constexpr int kHalvings = 24;
    for (int halving = 0; halving < kHalvings; ++halving) {
      const double middle = std::midpoint(inside, outside);
      (is_outside(middle) ? outside : inside) = middle;
    }
    return inside;
  }

  [[nodiscard]] bool has_no_trend(double from, double to, const Vector& centre) const {
    // The edges of a stay belong to the moves beside it.
    constexpr double kEdge = 0.15;
    const auto time = [&](double thirds) {
      return std::lerp(from, to, kEdge + (1 - 2 * kEdge) * thirds / 3);
    };
    const std::array means{mean(time(0), time(1)), mean(time(1), time(2)), mean(time(2), time(3))};
    const double trend =
        std::max({norm(means[0] - means[1]), norm(means[1] - means[2]), norm(means[0] - means[2])});
    double jitter = 0;
    for_values(time(0), time(3),
               [&](const Vector& value) { jitter = std::max(jitter, norm(value - centre)); });
    return trend <= kNoTrend * radius_ && jitter <= kSlightJitter * radius_;
  }

  [[nodiscard]] std::optional<Hold> hold_within(double arrives, double leaves, const Vector& centre) const {
    const double stay = leaves - arrives;
    if (stay < kShortestStay) return std::nullopt;
    // A motion that ends before it has got away counts as slow.
    const auto time_to_get_away = [&](double from, double limit, double end) {
      if (from == end) return 0.0;
      const double away = crossing(centre, kAway, from, limit);
      return away == limit ? stay : std::abs(away - from);
    };
    const double arriving =
        time_to_get_away(arrives, std::max(corridor_.start(), arrives - stay), corridor_.start());
    const double leaving =
        time_to_get_away(leaves, std::min(corridor_.end(), leaves + stay), corridor_.end());
    if (stay < kLongStay * (arriving + leaving) && !has_no_trend(arrives, leaves, centre))
      return std::nullopt;

    const double from = arrives + std::min(kRunUp * arriving, kLongestRunUp * stay);
    const double to = leaves - std::min(kRunUp * leaving, kLongestRunUp * stay);
    Corridor narrower = corridor_.part(from, to);
    narrower.tolerance *= kHoldTolerance;
    const std::optional<Smoothed> rest = fit_rest(narrower);
    if (!rest) return std::nullopt;
    return Hold{from, to, rest->keys[0].value, rest->max_error};
  }

  const Corridor& corridor_;
  const std::vector<double>& times_;
  double radius_;
};

}  // namespace

std::vector<Hold> find_holds(const Corridor& corridor) {
  const Corridor sampled = with_curves_sampled(corridor);
  return HoldFinder(sampled).run();
}

}  // namespace keyrail
