#pragma once

// Tangent rules. They see only durations and differences, so they serve rotations as well as vectors.

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "curve/spline/links.hpp"

namespace keyrail {

/// A row for each link of a window on a track.
struct Slopes {
  std::size_t first = 0;
  std::size_t end = 0;
  std::vector<double> differences;
  std::vector<double> leaving;   ///< The slope that leaves its first key, in units a second.
  std::vector<double> reaching;  ///< The one that reaches its second.
};

/// Links that follow one another with no cut. Its keys count from 0 to size().
struct Chain {
  const Links& links;
  Slopes& window;
  std::size_t dimension;
  std::size_t first;
  std::size_t count;
  bool periodic;  ///< The last key is the first.

  /// The track's index of the chain's link j.
  [[nodiscard]] std::size_t link(std::size_t j) const {
    return first + j < links.size() ? first + j : first + j - links.size();
  }
  /// Where its numbers start in the window.
  [[nodiscard]] std::size_t row(std::size_t j) const { return (link(j) - window.first) * dimension; }
  /// The links before and after key j. At an open end both are the one that exists, which mirrors it.
  [[nodiscard]] std::size_t before(std::size_t j) const {
    if (j > 0) return j - 1;
    return periodic ? count - 1 : 0;
  }
  [[nodiscard]] std::size_t after(std::size_t j) const {
    if (j < count) return j;
    return periodic ? 0 : count - 1;
  }

  [[nodiscard]] double duration(std::size_t j) const { return links.duration(link(j)); }
  [[nodiscard]] std::span<const double> difference(std::size_t j) const {
    return std::span(window.differences).subspan(row(j), dimension);
  }
  [[nodiscard]] double secant(std::size_t j, std::size_t c) const { return difference(j)[c] / duration(j); }

  /// Records component c of key j's slopes.
  void set(std::size_t j, std::size_t c, double in, double out) const {
    if (j > 0) window.reaching[row(j - 1) + c] = in;
    if (j < count) window.leaving[row(j) + c] = out;
  }
};

/// Kochanek and Bartels 1984. Dividing by the span of both neighbours keeps velocity continuous on uneven
/// keys.
void tcb_slopes(const Chain& chain);
/// Barry and Goldman 1988, on knots spaced by the square root of each chord, or by the chord.
void centripetal_slopes(const Chain& chain);
void chordal_slopes(const Chain& chain);
/// Fritsch and Butland 1984, with three-point ends.
void monotone_slopes(const Chain& chain);
/// The C2 cubic spline, with no acceleration at open ends.
void natural_slopes(const Chain& chain);

/// Runs a rule when a link first needs it. Most rules see only neighbouring keys, and on an open track they
/// run on a window that moves along, so that a long track needs no more room than a short one.
class ComputedSlopes {
 public:
  /// Writes the `dimension` numbers by which a link changes the value.
  using Difference = void (*)(const Links& links, std::size_t link, double* out);

  ComputedSlopes(const Links& links, Difference difference, std::size_t dimension)
      : links_(&links), difference_(difference), dimension_(dimension) {}

  /// The link's scheme must be cubic. The row lasts until another link is asked for.
  std::span<const double> leaving(std::size_t link) { return row(&Slopes::leaving, link); }
  std::span<const double> reaching(std::size_t link) { return row(&Slopes::reaching, link); }

 private:
  const Slopes& of(std::size_t link);
  [[nodiscard]] std::vector<Chain> chains(Slopes& window) const;
  std::span<const double> row(std::vector<double> Slopes::* rows, std::size_t link) {
    const Slopes& window = of(link);
    return std::span(window.*rows).subspan((link - window.first) * dimension_, dimension_);
  }

  const Links* links_;
  Difference difference_;
  std::size_t dimension_;
  std::array<Slopes, 5> by_rule_;
};

}  // namespace keyrail
