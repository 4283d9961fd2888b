#include "curve/retime/timing/timed_points.hpp"

#include <algorithm>

namespace keyrail {

bool TimedPoints::is_pinned(std::size_t row) const {
  return !chords_->cyclic && (row <= kMargin + 1 || row + kMargin + 1 >= durations_.size());
}

void TimedPoints::copy_steps() {
  const std::vector<double>& steps = chords_->steps;
  const std::size_t width = chords_->dimension;
  const std::size_t margin = kMargin * width;
  steps_.assign(steps.size() + 2 * margin, 0);
  std::ranges::copy(steps, &steps_[margin]);
  for (std::vector<double>* rows : {&offsets_, &velocities_, &accelerations_, &jerks_})
    rows->assign(steps_.size(), 0);
  if (chords_->cyclic) {
    std::ranges::copy(std::span(steps).last(margin), steps_.begin());
    std::ranges::copy(std::span(steps).first(margin), &steps_[margin + steps.size()]);
    return;
  }
  // The control points beside an open end lie on that end.
  for (std::size_t c = 0; c < width; ++c) {
    offsets_[cell(1, c)] = -steps[c];
    offsets_[cell(chords_->intervals() - 1, c)] = steps[steps.size() - width + c];
  }
}

void TimedPoints::set_durations(std::span<const double> durations) {
  const std::size_t width = chords_->dimension;
  const std::size_t rows = durations.size() + 2 * kMargin;
  if (durations_.size() != rows) {
    durations_.resize(rows);
    copy_steps();
  }
  std::ranges::copy(durations.last(kMargin), durations_.begin());
  std::ranges::copy(durations, &durations_[kMargin]);
  std::ranges::copy(durations.first(kMargin), &durations_[kMargin + durations.size()]);

  const std::vector<double>& h = durations_;
  for (std::size_t r = 1; r < rows; ++r) {
    if (is_pinned(r)) continue;
    const double common = 1 / (3 * (h[r - 1] + h[r]) * h[r - 1] * h[r]);
    const double before = h[r] * h[r] * h[r] * common;
    const double after = h[r - 1] * h[r - 1] * h[r - 1] * common;
    for (std::size_t i = r * width; i < (r + 1) * width; ++i)
      offsets_[i] = before * steps_[i - width] - after * steps_[i];
  }
  for (std::size_t r = 1; r + 1 < rows; ++r) {
    const double rate = 3 / (h[r - 1] + h[r] + h[r + 1]);
    for (std::size_t i = r * width; i < (r + 1) * width; ++i)
      velocities_[i] = (steps_[i] + offsets_[i + width] - offsets_[i]) * rate;
  }
  for (std::size_t r = 2; r + 1 < rows; ++r) {
    const double rate = 2 / (h[r - 1] + h[r]);
    const double jerk_rate = 1 / h[r - 1];
    for (std::size_t i = r * width; i < (r + 1) * width; ++i) {
      accelerations_[i] = (velocities_[i] - velocities_[i - width]) * rate;
      jerks_[i - width] = (accelerations_[i] - accelerations_[i - width]) * jerk_rate;
    }
  }
}

void TimedPoints::differentiate() {
  const std::size_t width = chords_->dimension;
  const std::size_t rows = durations_.size();
  offset_slopes_.resize(steps_.size());
  velocity_slopes_.resize(steps_.size());
  acceleration_slopes_.resize(steps_.size());

  const std::vector<double>& h = durations_;
  for (std::size_t r = 1; r < rows; ++r) {
    if (is_pinned(r)) continue;
    const double ratio = h[r] / h[r - 1];
    const double inverse = h[r - 1] / h[r];
    const double rate = 1 / (3 * (h[r - 1] + h[r]));
    for (std::size_t i = r * width; i < (r + 1) * width; ++i) {
      const double before = ratio * steps_[i - width];
      const double after = inverse * steps_[i];
      offset_slopes_[i] = {(-ratio * before - 2 * after - 3 * offsets_[i]) * rate,
                           (2 * before + inverse * after - 3 * offsets_[i]) * rate};
    }
  }
  for (std::size_t r = 1; r + 1 < rows; ++r) {
    const double rate = 1 / (h[r - 1] + h[r] + h[r + 1]);
    for (std::size_t i = r * width; i < (r + 1) * width; ++i) {
      const Slopes<2>& from = offset_slopes_[i];
      const Slopes<2>& to = offset_slopes_[i + width];
      const double own = velocities_[i];
      velocity_slopes_[i] = {(-3 * from[0] - own) * rate, (3 * (to[0] - from[1]) - own) * rate,
                             (3 * to[1] - own) * rate};
    }
  }
  for (std::size_t r = 2; r + 1 < rows; ++r) {
    const double rate = 1 / (h[r - 1] + h[r]);
    for (std::size_t i = r * width; i < (r + 1) * width; ++i) {
      const Slopes<3>& from = velocity_slopes_[i - width];
      const Slopes<3>& to = velocity_slopes_[i];
      const double own = accelerations_[i];
      acceleration_slopes_[i] = {-2 * from[0] * rate, (2 * (to[0] - from[1]) - own) * rate,
                                 (2 * (to[1] - from[2]) - own) * rate, 2 * to[2] * rate};
    }
  }
}

double TimedPoints::knot_velocity(std::size_t k, std::size_t c) const {
  const double before = durations_[k + kMargin - 1];
  const double after = durations_[k + kMargin];
  const std::size_t i = cell(k, c);
  return (after * velocities_[i - chords_->dimension] + before * velocities_[i]) / (before + after);
}

double TimedPoints::miss(std::size_t k, std::size_t c) const {
  const std::size_t i = cell(k, c);
  return offsets_[i] +
         (velocities_[i] * durations_[k + kMargin - 1] - knot_velocity(k, c) * durations_[k + kMargin]) / 3;
}

}  // namespace keyrail
