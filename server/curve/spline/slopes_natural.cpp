// Equal acceleration on both sides of key j gives  w m[j-1] + 2 m[j] + (1-w) m[j+1] = 3 (w s0 + (1-w) s1),
// where s0 and s1 are the secants around it and w is the later link's share of their time.

#include "curve/spline/slopes.hpp"

namespace keyrail {
namespace {

/// Solves the rows from `first` to `last` in place (Thomas 1949). The system is diagonally dominant.
void solve(std::span<const double> w, std::size_t first, std::size_t last, std::vector<double>& x) {
  std::vector<double> upper(last + 1);
  for (std::size_t j = first; j <= last; ++j) {
    const double pivot = j == first ? 2 : 2 - w[j] * upper[j - 1];
    upper[j] = (1 - w[j]) / pivot;
    x[j] = (j == first ? x[j] : x[j] - w[j] * x[j - 1]) / pivot;
  }
  for (std::size_t j = last; j-- > first;) x[j] -= upper[j] * x[j + 1];
}

/// Solves a periodic system. The inner slopes are linear in the slope at the seam, so they are solved for its
/// being 0 and for their response to it. The seam's own equation then gives its value.
void solve_periodic(std::span<const double> w, std::vector<double>& m) {
  const std::size_t n = m.size() - 1;
  if (n == 1) {
    m[0] = m[1] = m[0] / 3;
    return;
  }
  std::vector<double> response(n + 1);
  response[1] -= w[1];
  response[n - 1] -= 1 - w[n - 1];
  solve(w, 1, n - 1, response);
  solve(w, 1, n - 1, m);
  const double seam =
      (m[0] - w[0] * m[n - 1] - (1 - w[0]) * m[1]) / (2 + w[0] * response[n - 1] + (1 - w[0]) * response[1]);
  for (std::size_t j = 1; j < n; ++j) m[j] += seam * response[j];
  m[0] = m[n] = seam;
}

}  // namespace

void natural_slopes(const Chain& chain) {
  const std::size_t n = chain.count;
  std::vector<double> w(n + 1);
  for (std::size_t j = 0; j <= n; ++j) {
    const double later = chain.duration(chain.after(j));
    w[j] = later / (chain.duration(chain.before(j)) + later);
  }
  if (!chain.periodic) {
    w.front() = 0;
    w.back() = 1;
  }
  std::vector<double> m(n + 1);
  for (std::size_t c = 0; c < chain.dimension; ++c) {
    for (std::size_t j = 0; j <= n; ++j) {
      m[j] = 3 * (w[j] * chain.secant(chain.before(j), c) + (1 - w[j]) * chain.secant(chain.after(j), c));
    }
    if (chain.periodic) {
      solve_periodic(w, m);
    } else {
      solve(w, 0, n, m);
    }
    for (std::size_t j = 0; j <= n; ++j) chain.set(j, c, m[j], m[j]);
  }
}

}  // namespace keyrail
