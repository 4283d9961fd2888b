// A part of a patch, bounded by its distance from the two triangles between its corners.

#include <algorithm>
#include <utility>

#include "surface/region/region.hpp"

namespace keyrail {
namespace {

/// In the order (0, 0), (0, 1), (1, 0), (1, 1).
using Corners = std::array<Vec3, 4>;

Corners corners_of(const Net& net) {
  return {projected(net.at(0, 0)), projected(net.at(0, net.columns() - 1)),
          projected(net.at(net.rows() - 1, 0)), projected(net.points().back())};
}

/// The difference between the patch and the bilinear patch between its corners is a rational patch of one
/// degree more. This is the length of its control point (i, j). The longest of those bounds the distance
/// between the two.
double departure(const Net& net, const Corners& corners, std::size_t i, std::size_t j) {
  Weighted sum(0);
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    const std::size_t a = corner / 2;
    const std::size_t b = corner % 2;
    const std::size_t share = (a == 0 ? net.rows() - i : i) * (b == 0 ? net.columns() - j : j);
    if (share == 0) continue;
    const Weighted& point = net.at(i - a, j - b);
    sum += static_cast<double>(share) * (point - Weighted(point.w * corners[corner], 0));
  }
  return glm::length(projected(sum));
}

class NetRegion final : public Region {
 public:
  explicit NetRegion(Net net) : Region(net.box()), net_(std::move(net)), corners_(corners_of(net_)) {
    for (std::size_t i = 0; i <= net_.rows(); ++i) {
      for (std::size_t j = 0; j <= net_.columns(); ++j)
        slack_ = std::max(slack_, departure(net_, corners_, i, j));
    }
    slack_ += twist();
  }

  [[nodiscard]] double least_along(const Vec3& direction) const override {
    double least = kFar;
    for (const Weighted& point : net_.points())
      least = std::min(least, glm::dot(direction, Vec3(point)) / point.w);
    return least;
  }

  [[nodiscard]] Approach approach(const Segment& segment) const override {
    const Nearest nearest = nearest_to(segment).first;
    return {nearest.gap - slack_, nearest.point, slack_};
  }

  [[nodiscard]] std::optional<Vec3> witness(const Segment& segment) const override {
    return net_.position(nearest_to(segment).second);
  }

  [[nodiscard]] std::size_t cost() const override { return 1 + net_.points().size() / 8; }

 private:
  /// How far the bilinear patch is from the triangles.
  [[nodiscard]] double twist() const {
    return glm::length(corners_[0] - corners_[1] - corners_[2] + corners_[3]) / 4;
  }

  [[nodiscard]] std::pair<Nearest, Uv> nearest_to(const Segment& segment) const {
    const Nearest low = nearest_on({corners_[0], corners_[2], corners_[1]}, segment);
    const Nearest high = nearest_on({corners_[3], corners_[1], corners_[2]}, segment);
    if (low.gap <= high.gap) return {low, {low.weights[1], low.weights[2]}};
    return {high, {1 - high.weights[1], 1 - high.weights[2]}};
  }

  /// How far the lines of control points in one direction are from being straight and evenly spaced.
  [[nodiscard]] double bend(UvAxis along) const {
    const bool is_u = along == UvAxis::u;
    const std::size_t last = net_.degree(along);
    double most = 0;
    for (std::size_t line = 0; line < (is_u ? net_.columns() : net_.rows()); ++line) {
      const auto at = [&](std::size_t k) { return is_u ? net_.at(k, line) : net_.at(line, k); };
      const Segment chord{projected(at(0)), projected(at(last))};
      for (std::size_t k = 1; k <= last; ++k) {
        const double uneven = std::abs(at(k).w - at(k - 1).w) / (at(k).w + at(k - 1).w);
        most = std::max(
            {most, uneven * glm::distance(projected(at(k)), projected(at(k - 1))),
             glm::distance(projected(at(k)), chord.at(static_cast<double>(k) / static_cast<double>(last)))});
      }
    }
    return most;
  }

  /// Halves only the direction that bends, so that a cylinder stays in long strips.
  [[nodiscard]] UvAxis split_direction() const {
    const double u = bend(UvAxis::u);
    const double v = bend(UvAxis::v);
    if (std::max(u, v) > slack_ / 4) return u > v ? UvAxis::u : UvAxis::v;
    const auto side = [&](int a, int b) { return glm::distance(corners_[a], corners_[b]); };
    return side(0, 2) + side(1, 3) + u > side(0, 1) + side(2, 3) + v ? UvAxis::u : UvAxis::v;
  }

  [[nodiscard]] std::vector<RegionPtr> split() const override {
    auto [low, high] = net_.halves(split_direction());
    std::vector<RegionPtr> children;
    children.push_back(region_of(std::move(low)));
    children.push_back(region_of(std::move(high)));
    return children;
  }

  Net net_;
  Corners corners_;
  double slack_ = 0;
};

}  // namespace

RegionPtr region_of(Net net) { return std::make_unique<NetRegion>(std::move(net)); }

}  // namespace keyrail
