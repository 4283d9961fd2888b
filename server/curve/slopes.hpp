#pragma once

// Tangent rules. They see only durations and differences, so they serve rotations as well as vectors.

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "curve/links.hpp"

namespace keyrail {

/// For each link, the slope that leaves its first key and the one that reaches its second, in units a second.
struct Slopes {
  std::vector<double> leaving;
  std::vector<double> reaching;
};

/// Links that follow one another with no cut. Its keys count from 0 to size().
struct Chain {
  const Links& links;
  std::span<const double> differences;  ///< `dimension` numbers for every link of the track.
  std::size_t dimension;
  std::size_t first;
  std::size_t count;
  bool periodic;  ///< The last key is the first.

  /// The track's index of the chain's link j.
  [[nodiscard]] std::size_t link(std::size_t j) const {
    return first + j < links.size() ? first + j : first + j - links.size();
  }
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
    return differences.subspan(link(j) * dimension, dimension);
  }
  [[nodiscard]] double secant(std::size_t j, std::size_t c) const { return difference(j)[c] / duration(j); }

  /// Records component c of key j's slopes.
  void set(Slopes& slopes, std::size_t j, std::size_t c, double in, double out) const {
    if (j > 0) slopes.reaching[link(j - 1) * dimension + c] = in;
    if (j < count) slopes.leaving[link(j) * dimension + c] = out;
  }
};

/// Kochanek and Bartels 1984. Dividing by the span of both neighbours keeps velocity continuous on uneven
/// keys.
void tcb_slopes(const Chain& chain, Slopes& slopes);
/// Barry and Goldman 1988, on knots spaced by the square root of each chord, or by the chord.
void centripetal_slopes(const Chain& chain, Slopes& slopes);
void chordal_slopes(const Chain& chain, Slopes& slopes);
/// Fritsch and Butland 1984, with three-point ends.
void monotone_slopes(const Chain& chain, Slopes& slopes);
/// The C2 cubic spline, with no acceleration at open ends.
void natural_slopes(const Chain& chain, Slopes& slopes);

/// Runs each rule over the whole track when a link first needs it.
class ComputedSlopes {
 public:
  ComputedSlopes(const Links& links, std::span<const double> differences, std::size_t dimension)
      : links_(&links), differences_(differences), dimension_(dimension) {}

  /// The link's scheme must be cubic.
  std::span<const double> leaving(std::size_t link) { return row(of(link).leaving, link); }
  std::span<const double> reaching(std::size_t link) { return row(of(link).reaching, link); }

 private:
  const Slopes& of(std::size_t link);
  [[nodiscard]] std::vector<Chain> chains() const;
  [[nodiscard]] std::span<const double> row(std::span<const double> all, std::size_t link) const {
    return all.subspan(link * dimension_, dimension_);
  }

  const Links* links_;
  std::span<const double> differences_;
  std::size_t dimension_;
  std::array<Slopes, 5> by_rule_;
};

}  // namespace keyrail
