#pragma once

// What a tangent rule works with. The rules themselves are listed in schemes.hpp. They see only the durations
// of links and the differences between keys, so they serve rotations as well as vectors.

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "curve/spline/links.hpp"

namespace keyrail {

/// The differences and tangents of the links from `first` up to but not including `end`, with one row per
/// link.
struct Slopes {
  std::size_t first = 0;
  std::size_t end = 0;
  std::vector<double> differences;
  std::vector<double> leaving;   ///< The tangent at the link's first key, in units per second.
  std::vector<double> reaching;  ///< The tangent at its second key.
};

/// A run of `count` links with no cut in it, which is what a tangent rule is given. Its keys are numbered
/// from 0 to `count`, and its link j goes from key j to key j + 1.
struct Chain {
  const Links& links;
  Slopes& window;
  std::size_t dimension;
  std::size_t first;
  std::size_t count;
  bool periodic;  ///< Whether the chain is a loop, whose last key is its first.

  /// The track's index of the chain's link j.
  [[nodiscard]] std::size_t link(std::size_t j) const {
    return first + j < links.size() ? first + j : first + j - links.size();
  }
  /// Where link j's row starts in the window's arrays.
  [[nodiscard]] std::size_t row(std::size_t j) const { return (link(j) - window.first) * dimension; }
  /// The links before and after key j. At an open end, both give the one link that exists, which has the
  /// effect of mirroring the neighbour through the end key.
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

/// Runs a scheme's tangent rule when a link first needs it. On an open track, a local rule runs on a window
/// of links that moves along, so that a long track needs no more memory than a short one.
class ComputedSlopes {
 public:
  /// Writes the `dimension` numbers by which a link changes the value.
  using Difference = void (*)(const Links& links, std::size_t link, double* out);

  ComputedSlopes(const Links& links, Difference difference, std::size_t dimension)
      : links_(&links), difference_(difference), dimension_(dimension) {}

  /// The link's scheme must be cubic. The result is valid until another link is asked for.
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
  std::array<Slopes, kSchemeTable.size()> by_scheme_;
};

}  // namespace keyrail
