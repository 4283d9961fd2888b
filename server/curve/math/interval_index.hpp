#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace keyrail {

/// Finds which interval of an ascending list contains a number. A table of equal buckets makes that take
/// constant time, or logarithmic time where many intervals share a bucket.
class IntervalIndex {
 public:
  IntervalIndex() = default;
  /// Takes at least two ends. Neighbours may be equal.
  explicit IntervalIndex(std::vector<double> ends);

  [[nodiscard]] const std::vector<double>& ends() const { return ends_; }
  [[nodiscard]] std::size_t intervals() const { return ends_.size() - 1; }

  /// The i with ends[i] <= x < ends[i + 1]. There must be one.
  [[nodiscard]] std::size_t find(double x) const {
    const double* ends = ends_.data();
    const std::size_t at = bucket(x);
    std::size_t i = first_[at];
    i += x >= ends[i + 1] ? 1 : 0;
    if (x < ends[i + 1]) [[likely]] {
      return i;
    }
    return static_cast<std::size_t>(std::upper_bound(ends + i + 1, ends + first_[at + 1] + 1, x) - ends) - 1;
  }

  /// The i with ends[i] < x <= ends[i + 1], or the nearest interval if there is none.
  [[nodiscard]] std::size_t find_ending(double x) const;

 private:
  [[nodiscard]] std::size_t bucket(double x) const {
    return static_cast<std::size_t>(static_cast<std::int64_t>((x - origin_) * scale_));
  }

  std::vector<double> ends_;
  std::vector<std::uint32_t> first_;  ///< For each bucket, the last interval that starts in an earlier one.
  double origin_ = 0;
  double scale_ = 0;
};

}  // namespace keyrail
