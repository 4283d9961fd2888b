#include "camera/rig/pieces.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/track/legs.hpp"

namespace keyrail {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kShareOfSize = 1e-9;
/// A piece takes about 250 bytes in a curve.
constexpr std::size_t kMostFittedPieces = 4'000'000;
/// Two pieces that are further apart than this many tolerances meet in a jump.
constexpr double kJumpTolerances = 16;

double length_of(const Vec3& v) { return norm(to_vector(v)); }

bool is_finite(const Piece& piece) {
  return std::ranges::all_of(piece.terms, [](const Vec3& term) { return to_vector(term).is_finite(); });
}

/// A billionth of the box round the motion, but no less than its rounding.
double tolerance_for(const Moving& motion, std::span<const double> knots) {
  Vec3 low = motion(knots.front(), 0, Side::leaving)[0];
  Vec3 high = low;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    WorkWatch::step();
    for (const double share : {0.382, 1.0}) {
      const Vec3 point = motion(std::lerp(knots[i - 1], knots[i], share), 0, Side::arriving)[0];
      low = glm::min(low, point);
      high = glm::max(high, point);
    }
  }
  return kShareOfSize * length_of(high - low) + 256 * kEpsilon * (length_of(low) + length_of(high));
}

class PieceFitter {
 public:
  PieceFitter(const Moving& motion, PiecewisePath& path) : motion_(motion), path_(path) {}

  void fit(double from, double to) {
    // A knot that was computed may lie a rounding error to either side of the key that it stands for.
    rounding_ = 32 * kEpsilon * std::max(std::abs(from), std::abs(to));
    const double inset = std::min(rounding_, (to - from) / 4);
    cover(from, to, seen_from(from, from + inset, Side::leaving), seen_from(to, to - inset, Side::arriving),
          0);
  }

 private:
  [[nodiscard]] Derivatives seen_from(double time, double nearby, Side side) const {
    Derivatives point = motion_(nearby, 3, side);
    for (std::size_t k = 0; k < 3; ++k) point[k] += point[k + 1] * (time - nearby);
    return point;
  }

  [[nodiscard]] bool fits(const Piece& piece, const Derivatives& start, const Derivatives& end) const {
    const double width = piece.to - piece.from;
    const double speed =
        std::min(length_of(start[1]), length_of(end[1])) + length_of(end[0] - start[0]) / width;
    return std::ranges::all_of(std::array{0.5, 0.19, 0.77}, [&](double share) {
      const double time = piece.from + share * width;
      const Vec3 error = piece.at((time - piece.from) / width) - motion_(time, 0, Side::leaving)[0];
      return length_of(error) <= path_.tolerance + speed * rounding_;
    });
  }

  void cover(double from, double to, const Derivatives& start, const Derivatives& end, int depth) {
    constexpr int kMostHalvings = 44;
    WorkWatch::step();
    const bool is_an_instant = depth == kMostHalvings || to - from <= 4 * rounding_;
    const Piece piece =
        is_an_instant ? Piece{from, to, {start[0], end[0] - start[0]}} : hermite_piece(from, to, start, end);
    if (is_an_instant || fits(piece, start, end)) {
      path_.add(piece);
      return;
    }
    const double middle = from + (to - from) / 2;
    const Derivatives halfway = motion_(middle, 3, Side::leaving);
    cover(from, middle, start, halfway, depth + 1);
    cover(middle, to, halfway, end, depth + 1);
  }

  const Moving& motion_;
  PiecewisePath& path_;
  double rounding_ = 0;  ///< Of the times in the stretch that is being fitted.
};

std::size_t degree_of(std::span<const Piece> pieces) {
  const auto is_cubic = [](const Piece& piece) {
    return std::all_of(piece.terms.begin() + 4, piece.terms.end(),
                       [](const Vec3& v) { return v == Vec3(0); });
  };
  return std::ranges::all_of(pieces, is_cubic) ? 3 : Piece::kDegree;
}

}  // namespace

Vec3 Piece::at(double s) const {
  Vec3 sum(0);
  for (std::size_t k = terms.size(); k-- > 0;) sum = sum * s + terms[k];
  return sum;
}

Derivatives Piece::derivatives(double s) const {
  Derivatives sums{};
  for (std::size_t k = terms.size(); k-- > 0;) {
    for (std::size_t order = 3; order > 0; --order) sums[order] = sums[order] * s + sums[order - 1];
    sums[0] = sums[0] * s + terms[k];
  }
  const double rate = 1 / (to - from);
  return {sums[0], sums[1] * rate, sums[2] * (2 * rate * rate), sums[3] * (6 * rate * rate * rate)};
}

bool Piece::is_still() const {
  return std::all_of(terms.begin() + 1, terms.end(), [](const Vec3& term) { return term == Vec3(0); });
}

Piece hermite_piece(double from, double to, const Derivatives& start, const Derivatives& end) {
  const double h = to - from;
  const Vec3 c1 = start[1] * h;
  const Vec3 c2 = start[2] * (h * h / 2);
  const Vec3 c3 = start[3] * (h * h * h / 6);
  // What the cubic of the start misses at the end. A miss that is only rounding would show as jerk.
  const double reach = length_of(c1) + length_of(c2) + length_of(c3);
  const double time_error = kEpsilon * std::max(std::abs(from), std::abs(to)) / h;
  const double noise = std::min(64 * kEpsilon + 16 * time_error, kShareOfSize) * reach;
  const auto beyond = [](const Vec3& miss, double least) {
    return length_of(miss) <= least ? Vec3(0) : miss;
  };
  const Vec3 r0 = beyond(end[0] - start[0] - (c1 + c2 + c3), noise + 8 * kEpsilon * length_of(start[0]));
  const Vec3 r1 = beyond(end[1] * h - (c1 + 2.0 * c2 + 3.0 * c3), 3 * noise);
  const Vec3 r2 = beyond(end[2] * (h * h) - (2.0 * c2 + 6.0 * c3), 6 * noise);
  const Vec3 r3 = beyond(end[3] * (h * h * h) - 6.0 * c3, 6 * noise);
  return {from,
          to,
          {start[0], c1, c2, c3, 35.0 * r0 - 15.0 * r1 + 2.5 * r2 - r3 / 6.0,
           -84.0 * r0 + 39.0 * r1 - 7.0 * r2 + r3 / 2.0, 70.0 * r0 - 34.0 * r1 + 6.5 * r2 - r3 / 2.0,
           -20.0 * r0 + 10.0 * r1 - 2.0 * r2 + r3 / 6.0}};
}

void PiecewisePath::add(const Piece& piece) {
  if (pieces.size() == kMostFittedPieces) {
    throw TooMuch("The camera's path needs more than " + std::to_string(kMostFittedPieces) +
                  " pieces. Make the move shorter or smoother.");
  }
  if (!is_finite(piece)) throw TooMuch("The camera's path overflows. Use smaller numbers.");
  pieces.push_back(piece);
}

PiecewisePath fit_pieces(const Moving& motion, std::span<const double> knots) {
  PiecewisePath path{{}, tolerance_for(motion, knots)};
  if (!std::isfinite(path.tolerance)) throw TooMuch("The camera's path overflows. Use smaller numbers.");
  PieceFitter fitter(motion, path);
  for (std::size_t i = 1; i < knots.size(); ++i) fitter.fit(knots[i - 1], knots[i]);
  return path;
}

Curve curve_through(const PiecewisePath& fit, const CurveOutline& outline) {
  const Span& span = outline.span;
  const double least_jump = kJumpTolerances * fit.tolerance;
  Timeline::Parts timeline{.breaks = {span.start},
                           .before = span.before,
                           .after = span.after,
                           .closed = outline.closed,
                           .has_keys = false};
  Curve::Parts curve{.dimension = 3, .degree = degree_of(fit.pieces)};
  Vec3 reached = outline.last_value;
  const auto append = [&](const Piece& piece, double end) {
    if (timeline.breaks.size() > 1 && length_of(piece.terms[0] - reached) > least_jump)
      timeline.joints.push_back({timeline.breaks.back(), true});
    for (const Vec3& term : std::span(piece.terms).first(curve.degree + 1))
      curve.coefficients.insert(curve.coefficients.end(), {term.x, term.y, term.z});
    timeline.breaks.push_back(end);
    reached = piece.at(1);
  };
  for (const Piece& piece : fit.pieces) {
    const double end = &piece == &fit.pieces.back() ? span.end : std::min(piece.to + outline.delay, span.end);
    if (end > timeline.breaks.back()) append(piece, end);
  }
  // A piece of no duration holds a motion of one instant, or the outer value of a jump at the very end.
  if (timeline.breaks.size() == 1 || length_of(outline.last_value - reached) > least_jump)
    append({.terms = {outline.last_value}}, span.end);

  for (const Joint& joint : outline.joints)
    timeline.joints.push_back({joint.time + outline.delay, joint.cut});
  std::erase_if(timeline.joints, [&](const Joint& joint) {
    return joint.time <= span.start || joint.time >= span.end ||
           !std::ranges::binary_search(timeline.breaks, joint.time);
  });
  sort_joints(timeline.joints);
  curve.timeline = Timeline(std::move(timeline));
  curve.last_value = to_vector(outline.last_value);
  return Curve(std::move(curve));
}

void sort_joints(std::vector<Joint>& joints) {
  std::ranges::sort(joints, [](const Joint& a, const Joint& b) {
    return a.time < b.time || (a.time == b.time && a.cut && !b.cut);
  });
  joints.erase(std::ranges::unique(joints, {}, &Joint::time).begin(), joints.end());
}

std::vector<Joint> unroll_joints(const Span& span, std::span<const Joint> joints, double from, double to) {
  std::vector<Joint> unrolled;
  for (const bool cut : {false, true}) {
    std::vector<double> times;
    if (!cut && span.duration() > 0) times = {span.start, span.end};
    for (const Joint& joint : joints) {
      if (joint.cut == cut) times.push_back(joint.time);
    }
    for (const double time : unroll_knots(span, times, from, to, kMostPieces)) {
      if (time > from && time < to) unrolled.push_back({time, cut});
    }
  }
  sort_joints(unrolled);
  return unrolled;
}

}  // namespace keyrail
