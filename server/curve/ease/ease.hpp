#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "curve/math/jet.hpp"

namespace keyrail {

/// Progress through a segment, as a function of the fraction u of its time that has passed. Immutable.
class Ease {
 public:
  virtual ~Ease() = default;

  /// Progress may leave [0, 1]. A derivative that is unbounded at u is not finite.
  [[nodiscard]] virtual Jet at(double u, Side side) const = 0;

  /// The places strictly inside (0, 1), in order, between which progress is smooth and monotone.
  [[nodiscard]] virtual std::vector<double> breaks() const = 0;

  /// The u between two neighbouring breaks at which progress is `progress`.
  [[nodiscard]] double invert(double progress, double from, double to) const;

  /// Replaces each u, which must be from 0 to 1, with at(u, Side::leaving).value.
  virtual void to_progress(std::span<double> shares) const;
};

using EasePtr = std::shared_ptr<const Ease>;

/// CSS's cubic-bezier(). x1 and x2 must be in [0, 1].
EasePtr bezier_ease(double x1, double y1, double x2, double y2);

/// CSS's steps(). Time is split into `count` equal parts, and in part i (from 0) progress is (first + i) /
/// rises.
EasePtr steps_ease(double count, double first, double rises);

/// A corner of a polyline ease. Two stops at one u make a jump.
struct EaseStop {
  double u = 0;
  double progress = 0;
};

/// Straight lines through two or more stops, which are in order of u. The first and the last line are
/// extended beyond their stops.
EasePtr polyline_ease(std::vector<EaseStop> stops);

struct NamedEase {
  std::string name;  ///< As replies spell it.
  EasePtr ease;
};

/// Every ease that is just a name: smoothstep, Penner's and CSS's keywords.
const std::vector<NamedEase>& named_eases();

/// Reads a name or a CSS easing function. Throws std::invalid_argument with the cause and the cure.
NamedEase parse_ease(std::string_view text);

}  // namespace keyrail
