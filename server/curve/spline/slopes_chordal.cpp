#include <cmath>

#include "curve/math/vector.hpp"
#include "curve/spline/slopes.hpp"

namespace keyrail {
namespace {

template <class Spacing>
void slopes_on_knots(const Chain& chain, const Spacing& spacing) {
  for (std::size_t j = 0; j <= chain.count; ++j) {
    const std::span<const double> d0 = chain.difference(chain.before(j));
    const std::span<const double> d1 = chain.difference(chain.after(j));
    const double k0 = spacing(norm(d0));
    const double k1 = spacing(norm(d1));
    if (k0 == 0 || k1 == 0) continue;  // Next to a repeated point the curve comes to rest.
    const double h0 = chain.duration(chain.before(j));
    const double h1 = chain.duration(chain.after(j));
    for (std::size_t c = 0; c < chain.dimension; ++c) {
      const double by_knot = d0[c] / k0 * (k1 / (k0 + k1)) + d1[c] / k1 * (k0 / (k0 + k1));
      chain.set(j, c, by_knot * k0 / h0, by_knot * k1 / h1);
    }
  }
}

}  // namespace

void centripetal_slopes(const Chain& chain) {
  slopes_on_knots(chain, [](double chord) { return std::sqrt(chord); });
}

void chordal_slopes(const Chain& chain) {
  slopes_on_knots(chain, [](double chord) { return chord; });
}

}  // namespace keyrail
