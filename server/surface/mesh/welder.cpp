#include "surface/mesh/welder.hpp"

#include <bit>
#include <utility>

namespace keyrail {
namespace {

/// A cell's width, in welding distances. Wide cells mean that few points need a second cell searched.
constexpr double kCellWidth = 16;

}  // namespace

Welder::Welder(const Box3& box, double distance, std::size_t most)
    : distance_(distance),
      origin_(box.min - kCellWidth / 2 * distance),
      buckets_(std::bit_ceil(most), kNoIndex) {
  points_.reserve(most);
  earlier_.reserve(most);
}

Welder::Cell Welder::cell_of(const Vec3& point) const {
  return {(point - origin_) / (kCellWidth * distance_)};
}

std::size_t Welder::bucket_of(const Cell& cell) const {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  std::uint64_t hash = 0;
  for (int axis = 0; axis < 3; ++axis) {
    hash = (hash ^ static_cast<std::uint64_t>(cell[axis])) * kGoldenRatio;
    hash ^= hash >> 32U;
  }
  return hash & (buckets_.size() - 1);
}

Index Welder::find_in(const Cell& cell, const Vec3& point) const {
  Index known = buckets_[bucket_of(cell)];
  while (known != kNoIndex && glm::distance(points_[known], point) > distance_) known = earlier_[known];
  return known;
}

Index Welder::add(const Vec3& point) {
  const Cell low = cell_of(point - distance_);
  const Cell high = cell_of(point + distance_);
  for (std::int64_t x = low.x; x <= high.x; ++x) {
    for (std::int64_t y = low.y; y <= high.y; ++y) {
      for (std::int64_t z = low.z; z <= high.z; ++z) {
        if (const Index known = find_in({x, y, z}, point); known != kNoIndex) return known;
      }
    }
  }
  const auto index = static_cast<Index>(points_.size());
  points_.push_back(point);
  earlier_.push_back(std::exchange(buckets_[bucket_of(cell_of(point))], index));
  return index;
}

}  // namespace keyrail
