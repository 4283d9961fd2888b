#include "format/gltf/float_keys.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "document/json/problem.hpp"

namespace keyrail::gltf {
namespace {

/// If a segment spans fewer float steps of time than this, rounding its ends changes its shape.
constexpr double kFewFloats = 8;

double rounded(double number) {
  if (!(std::abs(number) <= std::numeric_limits<float>::max())) {
    throw Problem(422, "overflow",
                  "glTF holds 32-bit numbers, and the motion has one too large for that. Scale it down, or "
                  "export a CSV.");
  }
  return static_cast<float>(number);
}

double float_before(double time) { return std::nextafter(static_cast<float>(time), -INFINITY); }

/// A key of the file. It stands for the exact keys from `first` to `last`, whose times are too close for
/// floats.
struct Slot {
  double time = 0;
  std::size_t first = 0;
  std::size_t last = 0;
};

std::vector<Slot> slots_of(const TrackSpec& spec, double origin) {
  std::vector<Slot> slots;
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    const double exact = spec.times[key] - origin;
    double time = rounded(exact);
    // A jump comes early rather than late, so that its own time shows the new value.
    const bool jumps =
        spec.cut[key] || spec.cut[key + 1] || (key > 0 && spec.settings.interpolation == Interpolation::step);
    if (jumps && time > exact) time = float_before(time);
    if (!slots.empty() && time <= slots.back().time) {
      time = slots.back().time;
      if (float_before(time) < 0 ||
          (slots.size() > 1 && float_before(time) <= slots[slots.size() - 2].time)) {
        slots.back().last = key;
        continue;
      }
      slots.back().time = float_before(time);
    }
    slots.push_back({time, key, key});
  }
  return slots;
}

class Rounder {
 public:
  Rounder(const PlainKeys& exact, double origin, double tolerance)
      : exact_(exact),
        spec_(exact.spec),
        origin_(origin),
        tolerance_(tolerance),
        slots_(slots_of(spec_, origin)) {}

  PlainKeys run() && {
    TrackSpec floats{spec_.settings};
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      floats.add_key(slots_[i].time, value(i));
      if (spec_.settings.interpolation != Interpolation::hermite) continue;
      floats.in.set(i, Vector(spec_.in[slots_[i].first]) * (i > 0 ? stretch(i - 1) : 0));
      floats.out.set(i, Vector(spec_.out[slots_[i].last]) * (i + 1 < slots_.size() ? stretch(i) : 0));
    }
    map_rows(floats, [](Vector row) {
      std::ranges::transform(row, row.begin(), rounded);
      return row;
    });
    double worst = 0;
    for (std::size_t i = 0; i + 1 < slots_.size(); ++i) worst = std::max(worst, error_after(floats, i));
    worst = std::max(worst, gap_between(Vector(floats.value(floats.keys() - 1)),
                                        Vector(spec_.value(spec_.keys() - 1)), exact_.metric));
    return {std::move(floats), exact_.metric, exact_.max_error + worst};
  }

 private:
  [[nodiscard]] bool is_long(std::size_t segment) const {
    const double end = slots_[segment + 1].time;
    return end - slots_[segment].time > kFewFloats * (end - float_before(end));
  }

  /// For the tangents of a segment: a short one keeps its control points, and a long one its velocity.
  [[nodiscard]] double stretch(std::size_t segment) const {
    const Slot& from = slots_[segment];
    const Slot& to = slots_[segment + 1];
    return is_long(segment) ? 1 : (spec_.times[to.first] - spec_.times[from.last]) / (to.time - from.time);
  }

  /// The value on the segment that leaves a key. A time outside the segment extrapolates it.
  [[nodiscard]] Vector between(const TrackSpec& keys, std::size_t key, double time) const {
    const double duration = keys.times[key + 1] - keys.times[key];
    const double u = (time - keys.times[key]) / duration;
    Vector from(keys.value(key));
    const Vector to(keys.value(key + 1));
    if (keys.settings.interpolation == Interpolation::step) return from;
    if (keys.settings.interpolation == Interpolation::hermite) {
      const std::span<const double> out = keys.out[key];
      const std::span<const double> in = keys.in[key + 1];
      const double v = 1 - u;
      for (std::size_t c = 0; c < from.size(); ++c) {
        from[c] += (to[c] - from[c]) * (u * u * (3 - 2 * u)) + (out[c] * v - in[c] * u) * (u * v * duration);
      }
      return from;
    }
    if (exact_.metric == Metric::distance) return from + (to - from) * u;
    return to_vector(to_quat(from) *
                     from_rotation_vector(rotation_vector(conjugated(to_quat(from)) * to_quat(to)) * u));
  }

  /// Late in a long, fast move, a key's time is rounded by enough to matter. It then takes the value of its
  /// new time.
  [[nodiscard]] Vector value(std::size_t i) const {
    constexpr double kWorthMoving = 0.05;  // A share of the tolerance.
    const std::size_t key = slots_[i].last;
    Vector own(spec_.value(key));
    const bool is_inner =
        i > 0 && i + 1 < slots_.size() && is_long(i - 1) && is_long(i) && slots_[i].first == key;
    if (!is_inner || spec_.settings.interpolation == Interpolation::step) return own;
    const double time = slots_[i].time + origin_;
    Vector moved = between(spec_, time < spec_.times[key] ? key - 1 : key, time);
    return gap_between(own, moved, exact_.metric) > kWorthMoving * tolerance_ ? moved : own;
  }

  /// The search starts at the key `next`, which should be near.
  [[nodiscard]] Vector exact_at(double time, std::size_t next) const {
    while (next > 0 && spec_.times[next - 1] > time) --next;
    while (next < spec_.keys() && spec_.times[next] <= time) ++next;
    if (next == 0 || next == spec_.keys()) return Vector(spec_.value(next == 0 ? 0 : next - 1));
    return between(spec_, next - 1, time);
  }

  /// Within a float of a jump, either side's value is right, so those times are left out.
  [[nodiscard]] double error_after(const TrackSpec& floats, std::size_t i) const {
    const Slot& from = slots_[i];
    const Slot& to = slots_[i + 1];
    double start = from.time;
    double end = to.time;
    for (std::size_t key = from.first; key <= to.last + 1 && key < spec_.keys(); ++key) {
      if (!spec_.cut[key] && spec_.settings.interpolation != Interpolation::step) continue;
      const double jump = spec_.times[key] - origin_;
      const double beside = 2 * (rounded(jump) - float_before(rounded(jump)));
      if (key <= from.last) start = std::max(start, jump + beside);
      if (key > from.last) end = std::min(end, jump - beside);
    }
    double worst = 0;
    const double third = (end - start) / 3;
    for (const double time : {start, start + third, end - third, end, spec_.times[from.last] - origin_,
                              spec_.times[to.first] - origin_}) {
      if (time < start || time > end) continue;
      worst = std::max(
          worst, gap_between(between(floats, i, time), exact_at(time + origin_, to.first), exact_.metric));
    }
    return worst;
  }

  const PlainKeys& exact_;
  const TrackSpec& spec_;
  double origin_;
  double tolerance_;
  std::vector<Slot> slots_;
};

}  // namespace

PlainKeys float_keys(const PlainKeys& exact, double origin, double tolerance) {
  return Rounder(exact, origin, tolerance).run();
}

}  // namespace keyrail::gltf
