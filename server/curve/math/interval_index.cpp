#include "curve/math/interval_index.hpp"

#include <cmath>
#include <utility>

namespace keyrail {

IntervalIndex::IntervalIndex(std::vector<double> ends) : ends_(std::move(ends)), origin_(ends_.front()) {
  constexpr std::size_t kBucketsPerInterval = 4;
  const double width = ends_.back() - origin_;
  scale_ = static_cast<double>(kBucketsPerInterval * intervals()) / width;
  if (!std::isfinite(scale_) || !std::isfinite(width)) origin_ = scale_ = 0;

  first_.resize(std::isfinite(width) ? bucket(ends_.back()) + 2 : 2);
  if (scale_ == 0) {
    first_.back() = static_cast<std::uint32_t>(intervals() - 1);
    return;
  }
  for (std::size_t i = 1; i < intervals(); ++i) first_[bucket(ends_[i]) + 1] = static_cast<std::uint32_t>(i);
  std::uint32_t latest = 0;
  for (std::uint32_t& first : first_) first = latest = std::max(latest, first);
}

std::size_t IntervalIndex::find_ending(double x) const {
  return static_cast<std::size_t>(std::lower_bound(ends_.begin() + 1, ends_.end() - 1, x) - ends_.begin()) -
         1;
}

}  // namespace keyrail
