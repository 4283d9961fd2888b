// How finely to cut patches. Triangles on cells of du by dv stay within
// (Muu du^2 + 2 Muv du dv + Mvv dv^2) / 8 of a patch whose second derivatives are at most M
// (Filip, Magedson and Markot 1986).

#include <algorithm>
#include <numeric>

#include "surface/mesh/disjoint_sets.hpp"
#include "surface/shape/seams.hpp"
#include "surface/shape/tessellate.hpp"

namespace keyrail {
namespace {

constexpr std::array kUvAxes{UvAxis::u, UvAxis::v};

/// Bounds on the lengths of a net's second derivatives.
struct SecondDerivatives {
  double uu = 0;
  double uv = 0;
  double vv = 0;
};

/// The longest weighted point of a net, and its largest weight.
struct Largest {
  double point = 0;
  double weight = 0;

  explicit Largest(const Net& net) {
    for (const Weighted& control : net.points()) {
      point = std::max(point, glm::length(Vec3(control)));
      weight = std::max(weight, std::abs(control.w));
    }
  }
};

/// Bounds a net's second derivatives by the quotient rule, with each factor bounded by its control points.
SecondDerivatives bounds_of(const Net& net) {
  const Box3 box = net.box();
  const Net centred = net.about(box.centre());
  const double least_weight =
      std::ranges::min(net.points(), {}, [](const Weighted& point) { return point.w; }).w;
  const auto quotient = [&](const Largest& top, double known) {
    return (top.point + top.weight * box.diagonal() / 2 + known) / least_weight;
  };
  const Net by_u = centred.derivative(UvAxis::u);
  const Net by_v = centred.derivative(UvAxis::v);
  const Largest top_u(by_u);
  const Largest top_v(by_v);
  const double du = quotient(top_u, 0);
  const double dv = quotient(top_v, 0);
  return {quotient(Largest(by_u.derivative(UvAxis::u)), 2 * top_u.weight * du),
          quotient(Largest(by_u.derivative(UvAxis::v)), top_u.weight * dv + top_v.weight * du),
          quotient(Largest(by_v.derivative(UvAxis::v)), 2 * top_v.weight * dv)};
}

/// Splits the net into quarters `depth` times first, since control points bound a smaller patch more tightly.
SecondDerivatives tighter_bounds(const Net& net, int depth) {
  if (depth == 0) return bounds_of(net);
  SecondDerivatives most;
  const auto [low, high] = net.halves(UvAxis::u);
  for (const auto& [first, second] : {low.halves(UvAxis::v), high.halves(UvAxis::v)}) {
    for (const SecondDerivatives& bounds :
         {tighter_bounds(first, depth - 1), tighter_bounds(second, depth - 1)}) {
      most = {std::max(most.uu, 4 * bounds.uu), std::max(most.uv, 4 * bounds.uv),
              std::max(most.vv, 4 * bounds.vv)};
    }
  }
  return most;
}

/// How many intervals each span of each patch is cut into, in each direction.
class Intervals {
 public:
  Intervals(std::span<const Patch> patches, double each) : patches_(patches) {
    for (const Patch& patch : patches) {
      for (const UvAxis along : kUvAxes) firsts_.push_back(firsts_.back() + patch.spans(along));
    }
    counts_.assign(firsts_.back(), each);
  }

  std::span<double> of(std::size_t patch, UvAxis along) {
    return std::span(counts_).subspan(first(patch, along), patches_[patch].spans(along));
  }

  /// Spans that are joined by seams form a strip. This gives them all the strip's largest count, so that the
  /// mesh has no cracks.
  void match_across_seams() {
    DisjointSets strips(counts_.size());
    for (const PatchSeam& seam : find_seams(patches_)) {
      const std::size_t spans = of(seam.first.patch, seam.first.along).size();
      if (spans != of(seam.second.patch, seam.second.along).size()) continue;
      for (std::size_t span = 0; span < spans; ++span) {
        strips.unite(
            first(seam.first.patch, seam.first.along) + span,
            first(seam.second.patch, seam.second.along) + (seam.is_reversed ? spans - 1 - span : span));
      }
    }
    for (std::size_t i = 0; i < counts_.size(); ++i)
      counts_[strips.find(i)] = std::max(counts_[strips.find(i)], counts_[i]);
    for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i] = counts_[strips.find(i)];
  }

  double total(std::size_t patch, UvAxis along) {
    const std::span<const double> counts = of(patch, along);
    return std::accumulate(counts.begin(), counts.end(), 0.0);
  }

 private:
  [[nodiscard]] std::size_t first(std::size_t patch, UvAxis along) const {
    return firsts_[2 * patch + static_cast<std::size_t>(along)];
  }

  std::span<const Patch> patches_;
  std::vector<std::size_t> firsts_{0};
  std::vector<double> counts_;
};

/// `total(patch, along)` is a patch's intervals in one direction.
template <class Total>
void check_size(std::span<const Patch> patches, const Total& total, MeshBudget budget) {
  double vertices = 0;
  double corners = 0;
  double work = 0;
  for (std::size_t patch = 0; patch < patches.size(); ++patch) {
    const double rows = total(patch, UvAxis::u);
    const double columns = total(patch, UvAxis::v);
    vertices += (rows + 1) * (columns + 1);
    corners += 6 * rows * columns;
    work += (rows + 1) * (columns + 1) * static_cast<double>(patches[patch].nets().front().points().size());
  }
  budget.check(vertices, corners);
  budget.check_work(work);
}

std::vector<double> cuts_of(std::span<const double> breaks, std::span<const double> counts) {
  std::vector<double> cuts;
  for (std::size_t span = 0; span < counts.size(); ++span) {
    for (std::size_t k = 0; static_cast<double>(k) < counts[span]; ++k) {
      cuts.push_back(std::lerp(breaks[span], breaks[span + 1], static_cast<double>(k) / counts[span]));
    }
  }
  cuts.push_back(1);
  return cuts;
}

/// Raises the counts until they meet the tolerance, and returns the error that remains.
double fit_to(double tolerance, std::span<const Patch> patches, int depth, Intervals& intervals) {
  const auto for_each_net = [&](const auto& visit) {
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
      auto net = patches[patch].nets().begin();
      for (double& rows : intervals.of(patch, UvAxis::u)) {
        for (double& columns : intervals.of(patch, UvAxis::v)) visit(*net++, rows, columns);
      }
    }
  };
  std::vector<SecondDerivatives> all;
  for_each_net([&](const Net& net, double& rows, double& columns) {
    const SecondDerivatives& bounds = all.emplace_back(tighter_bounds(net, depth));
    rows = std::max(rows, std::ceil(std::sqrt((bounds.uu + bounds.uv) / (4 * tolerance))));
    columns = std::max(columns, std::ceil(std::sqrt((bounds.vv + bounds.uv) / (4 * tolerance))));
  });
  intervals.match_across_seams();
  double error = 0;
  auto bounds = all.begin();
  for_each_net([&](const Net& /*net*/, double rows, double columns) {
    error = std::max(error, (bounds->uu / (rows * rows) + 2 * bounds->uv / (rows * columns) +
                             bounds->vv / (columns * columns)) /
                                8);
    ++bounds;
  });
  return std::min(error, tolerance);
}

}  // namespace

CutPlan plan_cuts(std::span<const Patch> patches, const Fineness& fineness, MeshBudget budget) {
  if (fineness.resolution) {
    const auto count = static_cast<double>(*fineness.resolution);
    check_size(patches, [&](std::size_t /*patch*/, UvAxis /*along*/) { return count; }, budget);
    const std::vector<double> cuts = cuts_of(std::array{0.0, 1.0}, {&count, 1});
    return {std::vector(patches.size(), Cuts{cuts, cuts})};
  }

  constexpr double kDefaultIntervals = 16;
  constexpr double kDefaultCells = 65'536;
  constexpr double kFewPoints = 100'000;
  double nets = 0;
  double points = 0;
  for (const Patch& patch : patches) {
    nets += static_cast<double>(patch.nets().size());
    points += static_cast<double>(patch.nets().size() * patch.nets().front().points().size());
  }
  const double default_intervals =
      std::clamp(std::floor(std::sqrt(kDefaultCells / nets)), 1.0, kDefaultIntervals);
  Intervals intervals(patches, fineness.tolerance ? 1 : default_intervals);
  CutPlan plan;
  if (fineness.tolerance)
    plan.max_error = fit_to(*fineness.tolerance, patches, points < kFewPoints ? 2 : 0, intervals);
  check_size(patches, [&](std::size_t patch, UvAxis along) { return intervals.total(patch, along); }, budget);
  for (std::size_t patch = 0; patch < patches.size(); ++patch) {
    const auto cuts = [&](UvAxis along) {
      return cuts_of(patches[patch].breaks(along), intervals.of(patch, along));
    };
    plan.patches.push_back({cuts(UvAxis::u), cuts(UvAxis::v)});
  }
  return plan;
}

}  // namespace keyrail
