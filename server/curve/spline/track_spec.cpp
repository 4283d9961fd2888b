#include "curve/spline/track_spec.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "curve/math/vector.hpp"

namespace keyrail {
namespace {

void check_unit_range(std::optional<double> value, std::optional<std::size_t> key, const char* field) {
  if (!value || std::abs(*value) <= 1) return;
  throw SpecError("out_of_range", {key, field},
                  std::string(field) + " is " + number_text(*value) + ". Keep it between -1 and 1.");
}

void check_weight(std::optional<double> weight, std::size_t key, const char* field) {
  if (!weight || *weight >= 0) return;
  throw SpecError(
      "out_of_range", {key, field},
      std::string(field) + " is " + number_text(*weight) + ". Give a share of the segment, from 0 to 1.");
}

void check_scheme(std::optional<Interpolation> scheme, std::optional<std::size_t> key) {
  if (!scheme || is_known(*scheme)) return;
  throw SpecError("out_of_range", {key, "interpolation"},
                  "There is no interpolation number " + std::to_string(static_cast<int>(*scheme)) +
                      ". Use one of the enumerators of Interpolation.");
}

void check_row(std::span<const double> row, std::size_t dimension, std::size_t key, const char* field) {
  if (row.empty() || row.size() == dimension) return;
  throw SpecError("shape_mismatch", {key, field},
                  std::string(field) + " has " + std::to_string(row.size()) +
                      " components. Give it the value's " + std::to_string(dimension) + ".");
}

void check_time(const TrackSpec& spec, std::size_t key) {
  const double time = spec.times[key];
  if (!std::isfinite(time) || (key > 0 && time < spec.times[key - 1])) {
    throw SpecError("out_of_range", {key, "time"}, "Key times must be finite and in ascending order.");
  }
  if (key == 0 || time > spec.times[key - 1]) return;
  if (key > 1 && time == spec.times[key - 2]) {
    throw SpecError(
        "duplicate_time", {key, "time"},
        "Three keys are at time " + number_text(time) + ". A cut takes two; move or remove the third.");
  }
  if (!spec.cut[key].value_or(false)) {
    throw SpecError("duplicate_time", {key, "time"},
                    "Two keys are at time " + number_text(time) +
                        ". Move one, or give the later \"cut\": true to jump there.");
  }
}

}  // namespace

void SparseRows::set(std::size_t key, std::span<const double> row) {
  if (present_.empty()) width_ = row.size();
  check_row(row, width_, key, "");
  if (key >= present_.size()) {
    present_.resize(key + 1);
    numbers_.resize((key + 1) * width_);
  }
  present_[key] = true;
  std::ranges::copy(row, numbers_.data() + key * width_);
}

std::size_t TrackSpec::add_key(double time, std::span<const double> value) {
  if (times.empty()) dimension = value.size();
  check_row(value, dimension, keys(), "value");
  times.push_back(time);
  for (const double x : value) values.push_back(x);
  return keys() - 1;
}

Interpolation TrackSpec::scheme(std::size_t key) const {
  if (const std::optional<Interpolation> own = interpolation[key]) return *own;
  return ease[key] ? Interpolation::ease : settings.interpolation;
}

bool TrackSpec::ends_as_it_starts() const {
  constexpr double kSameValue = 1e-9;
  const Vector first(value(0));
  const Vector last(value(keys() - 1));
  const Vector gap = last - (settings.values_are_angles ? nearest_turn(first, last) : first);
  return norm(gap) <= kSameValue * extent(values, dimension);
}

void TrackSpec::check() const {
  if (times.empty()) throw SpecError("no_keys", {{}, "keys"}, "A track needs at least one key.");
  if (dimension == 0 || values.size() != keys() * dimension) {
    throw SpecError("shape_mismatch", {{}, "keys"},
                    "Every key needs a value with the same number of components.");
  }
  check_scheme(settings.interpolation, {});
  check_unit_range(settings.tcb.tension, {}, "tension");
  check_unit_range(settings.tcb.continuity, {}, "continuity");
  check_unit_range(settings.tcb.bias, {}, "bias");
  if (settings.period && !(*settings.period > 0)) {
    throw SpecError("out_of_range", {{}, "period"}, "period must be a positive number of seconds.");
  }
  for (std::size_t key = 0; key < keys(); ++key) {
    check_time(*this, key);
    check_scheme(interpolation[key], key);
    check_unit_range(tension[key], key, "tension");
    check_unit_range(continuity[key], key, "continuity");
    check_unit_range(bias[key], key, "bias");
    check_weight(in_weight[key], key, "in_weight");
    check_weight(out_weight[key], key, "out_weight");
    check_row(in[key], dimension, key, "in");
    check_row(out[key], dimension, key, "out");
    check_row(in_handle[key], dimension, key, "in_handle");
    check_row(out_handle[key], dimension, key, "out_handle");
  }
}

}  // namespace keyrail
