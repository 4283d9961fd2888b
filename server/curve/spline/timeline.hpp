#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "curve/base/lazy.hpp"
#include "curve/base/shared_rows.hpp"
#include "curve/ease/ease.hpp"
#include "curve/math/interval_index.hpp"
#include "curve/spline/span.hpp"

namespace keyrail {

/// Where a derivative is infinite at an instant, it is averaged over this fraction of the segment.
inline constexpr double kInstant = 1e-6;

/// A place in time within one segment.
struct Cursor {
  std::size_t segment = 0;
  double u = 0;  ///< The fraction of the segment's time that has passed.
  Side side = Side::leaving;
};

/// Times that follow one another in a list, and lie in one segment.
struct SegmentRun {
  std::size_t segment = 0;
  std::size_t count = 0;
};

/// A time at which the author joined two pieces: a key, or a curve's knot.
struct Joint {
  double time = 0;
  bool cut = false;
};

/// Maps a time to a segment, and to the parameter s of that segment's polynomial.
/// Only the first and the last segment may have zero duration. Such a segment holds the outer value of a cut
/// at the very start or end.
class Timeline {
 public:
  struct Parts {
    std::vector<double> breaks;  ///< The segments' ends: one more than there are segments.
    std::vector<EasePtr> eases;  ///< Empty, or one for each segment; null where s is just u.
    std::vector<Joint> joints;   ///< Strictly inside the span.
    Extrapolation before = Extrapolation::hold;
    Extrapolation after = Extrapolation::hold;
    bool closed = false;
    bool has_keys = true;  ///< False for a free-form curve, which is smooth from one joint to the next.
  };

  Timeline();
  explicit Timeline(Parts parts);
  /// An open timeline of keys that shares the breaks and joints of `times`. It has the `before` and `after`
  /// of `modes`.
  Timeline(const Timeline& times, SharedRows<EasePtr> eases, const Span& modes);

  [[nodiscard]] const Span& span() const { return span_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] bool has_keys() const { return has_keys_; }
  [[nodiscard]] std::size_t segments() const { return index().intervals(); }
  [[nodiscard]] const IntervalIndex& index() const { return times_->index; }
  [[nodiscard]] std::span<const double> breaks() const { return index().ends(); }
  [[nodiscard]] std::span<const Joint> joints() const { return times_->joints; }
  /// For each segment, 1 / its duration; 0 if it has none.
  [[nodiscard]] std::span<const double> rates() const { return times_->rates; }
  [[nodiscard]] bool has_eases() const { return !eases_.empty(); }
  [[nodiscard]] const Ease* ease(std::size_t segment) const {
    return has_eases() ? eases_[segment].get() : nullptr;
  }
  /// Empty, or one for each segment.
  [[nodiscard]] const SharedRows<EasePtr>& ease_rows() const { return eases_; }
  /// The same as one array. After a splice, the first call has to make that array.
  [[nodiscard]] std::span<const EasePtr> eases() const;

  /// `time` must be within the span. At its very start or end, `side` is ignored if it points outside.
  [[nodiscard]] Cursor locate(double time, Side side) const;
  /// The parameter s at a cursor, with its derivatives with respect to u.
  [[nodiscard]] Jet progress(const Cursor& at) const;
  [[nodiscard]] double time_of(std::size_t segment, double u) const {
    const double from = breaks()[segment];
    const double to = breaks()[segment + 1];
    return u >= 1 ? to : std::clamp(from + u * (to - from), from, to);
  }
  /// The run that `times` starts with, of at most s.size() times. It writes the parameter of each to `s`. The
  /// run is empty if the first time needs more care: outside the span, at its end, or where an ease starts.
  [[nodiscard]] SegmentRun first_run(std::span<const double> times, std::span<double> s) const;

 private:
  struct Times {
    IntervalIndex index;
    std::vector<double> rates;
    std::vector<Joint> joints;
  };

  std::shared_ptr<const Times> times_;
  SharedRows<EasePtr> eases_;
  std::shared_ptr<const Lazy<std::vector<EasePtr>>> ease_array_;  ///< Null if eases_ is contiguous.
  Span span_;
  bool closed_ = false;
  bool has_keys_ = true;
};

/// The two ends of the millionth of a segment that is nearest to a cursor.
struct Instant {
  Cursor from;
  Cursor to;
};

Instant instant_around(const Cursor& at);

}  // namespace keyrail
