#include "curve/slopes.hpp"

namespace keyrail {

const Slopes& ComputedSlopes::of(std::size_t link) {
  // In the order of Interpolation.
  constexpr std::array kRules{tcb_slopes, centripetal_slopes, chordal_slopes, monotone_slopes,
                              natural_slopes};
  const Interpolation scheme = links_->scheme(link);
  const std::size_t rule =
      follows_tcb(scheme)
          ? 0
          : static_cast<std::size_t>(scheme) - static_cast<std::size_t>(Interpolation::kochanek_bartels);
  Slopes& slopes = by_rule_[rule];
  if (slopes.leaving.empty()) {
    slopes.leaving.resize(differences_.size());
    slopes.reaching.resize(differences_.size());
    for (const Chain& chain : chains()) kRules[rule](chain, slopes);
  }
  return slopes;
}

std::vector<Chain> ComputedSlopes::chains() const {
  const std::size_t size = links_->size();
  // A closed track starts after its last cut, so that one chain runs on through the seam.
  std::size_t origin = 0;
  bool periodic = links_->closed();
  for (std::size_t link = 0; links_->closed() && link < size; ++link) {
    if (!links_->is_cut(link)) continue;
    origin = link + 1;
    periodic = false;
  }
  std::vector<Chain> found;
  std::size_t first = 0;
  for (std::size_t j = 0; j <= size; ++j) {
    if (j < size && !links_->is_cut(origin + j < size ? origin + j : origin + j - size)) continue;
    if (j > first)
      found.push_back({*links_, differences_, dimension_, (origin + first) % size, j - first, periodic});
    first = j + 1;
  }
  return found;
}

}  // namespace keyrail
