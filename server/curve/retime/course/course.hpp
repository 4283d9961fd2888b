#pragma once

// A move measured from end to end, by distance and by a clock.

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "curve/retime/course/limits.hpp"
#include "curve/retime/course/rising_cubic.hpp"

namespace keyrail {

/// The two measures of progress along a move.
enum class Gauge : std::uint8_t {
  distance,  ///< Along the position's path.
  /// The least time in which the move can get there if only speed and angular speed are limited. Unless the
  /// goal is `fastest`, this clock runs at least as fast as the original's time. So a retiming keeps to all
  /// three rules if the clock never gains more than a second per second.
  clock,
};

/// A table of pieces, in each of which both gauges are cubics in the original's time.
///
/// A *place* is the index of a piece plus the share of its time that has passed. Places past the last piece
/// go on into a second lap, so that a part of a closed move can run across the seam.
class Course {
 public:
  /// What the position does at the start of a piece.
  enum class Boundary : std::uint8_t {
    smooth,
    knot,    ///< The original has a knot, and keeps its velocity through it.
    corner,  ///< Its velocity jumps or turns back.
    rest,    ///< It must stand still: at an open end, at either end of a hold, or where the original did.
    jump,    ///< It must stand still, and then go on from elsewhere.
  };

  /// The move must outlive this. Throws TooMuch.
  Course(const Move& move, const LimitOptions& options);

  [[nodiscard]] const Move& move() const { return *move_; }
  [[nodiscard]] std::size_t pieces() const { return pieces_.size(); }
  [[nodiscard]] double length() const { return totals_[0]; }
  [[nodiscard]] Boundary boundary(std::size_t piece) const { return pieces_[piece % pieces()].boundary; }
  [[nodiscard]] bool stops_at(std::size_t piece) const { return boundary(piece) >= Boundary::rest; }

  [[nodiscard]] double reading(Gauge gauge, double place) const;
  /// How fast a gauge grows, per second of the original.
  [[nodiscard]] double rate(Gauge gauge, double place, Side side) const;
  /// Whether a place is so near to an unbounded speed, as at a vertical tangent, that its rates mean little.
  [[nodiscard]] bool is_singular(double place, Side side) const;
  /// Where a gauge shows `value`, between two places. Where it stands still, `arriving` is the first such
  /// place and `leaving` the last.
  [[nodiscard]] double place_of(Gauge gauge, double value, double from, double to,
                                Side side = Side::leaving) const;

  /// The original's time.
  [[nodiscard]] double time(double place, Side side) const;
  [[nodiscard]] double place_at_time(double time) const;
  [[nodiscard]] Vector position(double place, Side side = Side::leaving) const;

  /// A piece's stretch of the original's time, and the gauges over it.
  struct Piece {
    double from = 0;
    double to = 0;
    std::array<RisingCubic, 2> gauges;
    std::array<double, 2> starts{};  ///< The gauges' readings at `from`.
    Boundary boundary = Boundary::smooth;
  };

 private:
  struct Spot {
    const Piece& piece;
    double share;
    bool is_second_lap;
  };

  [[nodiscard]] Spot locate(double place, Side side) const;
  [[nodiscard]] double start(Gauge gauge, std::size_t piece) const;

  const Move* move_;
  std::vector<Piece> pieces_;
  std::array<double, 2> totals_{};
};

/// The pieces of a move whose span takes time, without their `starts`. Throws TooMuch.
std::vector<Course::Piece> survey(const Move& move, const LimitOptions& options);

/// Whether two values of a track differ by more than rounding could explain, given the size of the track.
bool is_jump(const Vector& before, const Vector& after, double size);

}  // namespace keyrail
