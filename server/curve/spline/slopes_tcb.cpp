#include "curve/spline/slopes.hpp"

namespace keyrail {

void tcb_slopes(const Chain& chain) {
  for (std::size_t j = 0; j <= chain.count; ++j) {
    const std::size_t key = j < chain.count ? chain.link(j) : chain.links.target(chain.link(j - 1));
    const auto [tension, continuity, bias] = chain.links.tcb(key);
    const std::span<const double> d0 = chain.difference(chain.before(j));
    const std::span<const double> d1 = chain.difference(chain.after(j));
    const double span = chain.duration(chain.before(j)) + chain.duration(chain.after(j));
    const double past = (1 - tension) * (1 + bias);
    const double future = (1 - tension) * (1 - bias);
    for (std::size_t c = 0; c < chain.dimension; ++c) {
      chain.set(j, c, (past * (1 - continuity) * d0[c] + future * (1 + continuity) * d1[c]) / span,
                (past * (1 + continuity) * d0[c] + future * (1 - continuity) * d1[c]) / span);
    }
  }
}

}  // namespace keyrail
