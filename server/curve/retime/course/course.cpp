#include "curve/retime/course/course.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/error.hpp"

namespace keyrail {
namespace {

std::size_t index_of(Gauge gauge) { return static_cast<std::size_t>(gauge); }

}  // namespace

Course::Course(const Move& move, const LimitOptions& options) : move_(&move), pieces_(survey(move, options)) {
  for (Piece& piece : pieces_) {
    piece.starts = totals_;
    for (std::size_t g = 0; g < totals_.size(); ++g) totals_[g] += piece.gauges[g].rise();
  }
  if (!std::isfinite(totals_[0] + totals_[1]))
    throw TooMuch("The move would take longer than a number can hold. Raise the limits.");
}

Course::Spot Course::locate(double place, Side side) const {
  auto index = static_cast<std::size_t>(place);
  if (side == Side::arriving && index > 0 && static_cast<double>(index) == place) --index;
  index = std::min(index, 2 * pieces() - 1);
  const bool is_second_lap = index >= pieces();
  return {pieces_[is_second_lap ? index - pieces() : index], place - static_cast<double>(index),
          is_second_lap};
}

double Course::start(Gauge gauge, std::size_t piece) const {
  const std::size_t g = index_of(gauge);
  return piece < pieces() ? pieces_[piece].starts[g] : totals_[g] + pieces_[piece - pieces()].starts[g];
}

double Course::reading(Gauge gauge, double place) const {
  const auto& [piece, share, is_second_lap] = locate(place, Side::leaving);
  const std::size_t g = index_of(gauge);
  return (is_second_lap ? totals_[g] : 0) + piece.starts[g] + piece.gauges[g].at(share);
}

double Course::rate(Gauge gauge, double place, Side side) const {
  const Spot spot = locate(place, side);
  return spot.piece.gauges[index_of(gauge)].slope(spot.share) / (spot.piece.to - spot.piece.from);
}

bool Course::is_singular(double place, Side side) const {
  // Nothing else makes pieces as short as this share of the move.
  constexpr double kSliver = 1e-11;
  const Piece& piece = locate(place, side).piece;
  return piece.to - piece.from < kSliver * (move_->knots.back() - move_->knots.front());
}

double Course::place_of(Gauge gauge, double value, double from, double to, Side side) const {
  auto low = static_cast<std::size_t>(from);
  auto high = static_cast<std::size_t>(std::ceil(to));
  while (high > low + 1) {
    const std::size_t middle = (low + high) / 2;
    const double there = start(gauge, middle);
    (there < value || (there == value && side == Side::leaving) ? low : high) = middle;
  }
  const RisingCubic& cubic = pieces_[low < pieces() ? low : low - pieces()].gauges[index_of(gauge)];
  return std::clamp(static_cast<double>(low) + cubic.invert(value - start(gauge, low)), from, to);
}

double Course::time(double place, Side side) const {
  const Spot spot = locate(place, side);
  const double time = spot.piece.from + spot.share * (spot.piece.to - spot.piece.from);
  return spot.share == 1 ? spot.piece.to : std::min(time, spot.piece.to);
}

double Course::place_at_time(double time) const {
  const auto piece = std::ranges::upper_bound(pieces_, time, {}, &Piece::to);
  if (piece == pieces_.end()) return static_cast<double>(pieces());
  return static_cast<double>(piece - pieces_.begin()) +
         std::max(0.0, (time - piece->from) / (piece->to - piece->from));
}

Vector Course::position(double place, Side side) const {
  const Piece& piece = locate(place, side).piece;
  const double when = time(place, side);
  // A time that rounds to the end of its piece must not be taken from the far side of a jump.
  return move_->position->at(when, 0, when == piece.to ? Side::arriving : Side::leaving);
}

}  // namespace keyrail
