#include "curve/retime/course/time_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace keyrail {

TimeMap::TimeMap(std::shared_ptr<const Course> course, std::vector<Piece> pieces, double end)
    : course_(std::move(course)) {
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    // A piece may be too short for its two times to differ.
    if (pieces[k].time >= (k + 1 < pieces.size() ? pieces[k + 1].time : end)) continue;
    pieces_.push_back(pieces[k]);
    clocks_.push_back(course_->reading(Gauge::clock, pieces[k].from));
    breaks_.push_back(pieces[k].time);
  }
  breaks_.push_back(end);

  // Rates that differ by less than this share are one.
  constexpr double kSameRate = 1e-6;
  knots_ = breaks_;
  for (std::size_t piece = 1; piece < course_->pieces(); ++piece) {
    const auto place = static_cast<double>(piece);
    const double rate = course_->rate(Gauge::clock, place, Side::leaving);
    if (course_->boundary(piece) != Course::Boundary::smooth &&
        !(std::abs(course_->rate(Gauge::clock, place, Side::arriving) - rate) < kSameRate * rate))
      knots_.push_back(new_time(course_->time(place, Side::leaving)));
  }
  sort_unique(knots_);
}

Jet TimeMap::original_time(double time) const {
  const auto after = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, time);
  const auto k = static_cast<std::size_t>(after - breaks_.begin()) - 1;
  const Piece& piece = pieces_[k];
  const double duration = *after - piece.time;
  const double share = std::clamp((time - piece.time) / duration, 0.0, 1.0);
  const double place =
      course_->place_of(Gauge::clock, clocks_[k] + piece.gain.at(share), piece.from, piece.to);
  const Side side = place == piece.to ? Side::arriving : Side::leaving;
  const double clock_rate = course_->is_singular(place, side) ? 0 : course_->rate(Gauge::clock, place, side);
  return {course_->time(place, side), piece.gain.slope(share) / duration / clock_rate};
}

double TimeMap::new_time(double original) const {
  const double place = course_->place_at_time(original);
  const auto piece = std::ranges::upper_bound(pieces_, place, {}, &Piece::to);
  if (piece == pieces_.end()) return end();
  const auto k = static_cast<std::size_t>(piece - pieces_.begin());
  const double share = piece->gain.invert(course_->reading(Gauge::clock, place) - clocks_[k]);
  return share == 1 ? breaks_[k + 1]
                    : std::min(piece->time + share * (breaks_[k + 1] - piece->time), breaks_[k + 1]);
}

}  // namespace keyrail
