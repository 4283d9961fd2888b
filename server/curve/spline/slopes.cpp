#include "curve/spline/slopes.hpp"

#include <algorithm>

namespace keyrail {

const Slopes& ComputedSlopes::of(std::size_t link) {
  const SchemeInfo& scheme = scheme_info(links_->scheme(link));
  Slopes& window = by_scheme_[static_cast<std::size_t>(scheme.scheme)];
  // The first and last link of a window were computed without a neighbour, so they are right only at the ends
  // of the track.
  const std::size_t size = links_->size();
  if ((link > window.first || window.first == 0) && (link + 1 < window.end || window.end == size))
    return window;

  constexpr std::size_t kWindowLinks = 1024;
  const bool is_whole = links_->closed() || !scheme.is_local;
  window.first = is_whole || link == 0 ? 0 : link - 1;
  window.end = is_whole ? size : std::min(size, link + kWindowLinks);
  for (std::vector<double>* rows : {&window.differences, &window.leaving, &window.reaching})
    rows->assign((window.end - window.first) * dimension_, 0);
  for (std::size_t each = window.first; each < window.end; ++each)
    difference_(*links_, each, &window.differences[(each - window.first) * dimension_]);
  for (const Chain& chain : chains(window)) scheme.tangents(chain);
  return window;
}

std::vector<Chain> ComputedSlopes::chains(Slopes& window) const {
  const std::size_t size = links_->size();
  // A closed track starts after its last cut, so that one chain runs on through the seam.
  std::size_t origin = window.first;
  bool periodic = links_->closed();
  for (std::size_t link = 0; links_->closed() && link < size; ++link) {
    if (!links_->is_cut(link)) continue;
    origin = link + 1;
    periodic = false;
  }
  std::vector<Chain> found;
  const std::size_t count = window.end - window.first;
  std::size_t first = 0;
  for (std::size_t j = 0; j <= count; ++j) {
    if (j < count && !links_->is_cut(origin + j < size ? origin + j : origin + j - size)) continue;
    if (j > first)
      found.push_back({*links_, window, dimension_, (origin + first) % size, j - first, periodic});
    first = j + 1;
  }
  return found;
}

}  // namespace keyrail
