#include "camera/rig/shake.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/error.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/spline/sampler.hpp"
#include "curve/track/legs.hpp"

namespace keyrail {
namespace {

/// With this many cells to a swing, the sum of the octaves crosses zero upwards `frequency` times a second.
constexpr double kCellsPerSwing = 3;
constexpr std::array<double, Shake::kOctaves> kOctaveWeights{1, 0.4, 0.16};
constexpr unsigned kBitsPerAxis = 10;
constexpr std::uint64_t kLevels = std::uint64_t{1} << kBitsPerAxis;

/// Row p has the weights of six coefficients in the term u^p of a uniform quintic B-spline, times 120.
constexpr std::array<std::array<int, 6>, 6> kQuinticBasis{{{1, 26, 66, 26, 1, 0},
                                                           {-5, -50, 0, 50, 5, 0},
                                                           {10, 20, -60, 20, 10, 0},
                                                           {-10, 20, 0, -20, 10, 0},
                                                           {5, -20, 30, -20, 5, 0},
                                                           {-1, 5, -10, 10, -5, 1}}};

/// What makes the sum of the octaves' mean squares 1.
double unit_scale() {
  // A quintic B-spline's overlap with itself, less that with its neighbour.
  constexpr double kOverlap = (15'724'248.0 - 9'738'114.0) / 39'916'800.0;
  constexpr double kLevelVariance = (kLevels * kLevels - 1) / 12.0;
  double weights = 0;
  for (const double weight : kOctaveWeights) weights += weight * weight;
  return 1 / (120 * std::sqrt(2 * kOverlap * kLevelVariance * weights));
}

/// The output step of SplitMix64 (Steele, Lea and Flood 2014).
constexpr std::uint64_t scrambled(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EB;
  return x ^ (x >> 31U);
}

void require_of_shake(bool holds, const char* code, const char* field, const char* detail) {
  if (!holds) throw SpecError(code, {{}, std::string("shake/") + field}, detail);
}

double least_of(const Vec3& v) { return std::min({v.x, v.y, v.z}); }

/// The angles are used as twice a Gibbs vector. That needs no sine, whose last bit differs between libraries,
/// and at ten degrees it is within 0.3% of a rotation vector.
inline Quat turn_by(const Vec3& angles) {
  const Vec3 half = angles * 0.5;
  return Quat(1, half.x, half.y, half.z) * (1 / std::sqrt(1 + glm::dot(half, half)));
}

}  // namespace

Shake::Shake(const ShakeSpec& spec, const std::optional<Span>& lap)
    : amount_(spec.amount),
      seed_(scrambled(static_cast<std::uint64_t>(spec.seed) + 1)),
      rate_(kCellsPerSwing * spec.frequency),
      turns_(spec.rotation != Vec3(0)),
      moves_(spec.position != Vec3(0)) {
  require_of_shake(least_of(spec.rotation) >= 0 && least_of(-spec.rotation) >= -45, "out_of_range",
                   "rotation", "The shake's rotation is a root mean square in degrees, from 0 to 45.");
  require_of_shake(least_of(spec.position) >= 0 && least_of(-spec.position) >= -1e9, "out_of_range",
                   "position", "The shake's position is a root mean square distance, from 0 to 1e9.");
  require_of_shake(spec.frequency > 0 && spec.frequency <= kHighestFrequency, "out_of_range", "frequency",
                   "The shake's frequency is in swings per second: above 0, and at most 1000.");
  require_of_shake(!amount_ || amount_->dimension() == 1, "shape_mismatch", "amount",
                   "The shake's amount takes one number.");
  require_of_shake(!amount_ || amount_->curve().magnitude() < 1e100, "overflow", "amount",
                   "The shake's amount is so large that it overflows. Use smaller numbers.");
  const Vec3 angles = spec.rotation * kRadiansPerDegree;
  sizes_ = {angles.y, angles.x, angles.z, spec.position.x, spec.position.y, spec.position.z};
  for (double& size : sizes_) size *= unit_scale();
  if (!lap || lap->duration() == 0) return;
  constexpr double kFewestCells = 3;
  origin_ = lap->start;
  lap_cells_ = std::max(kFewestCells, std::round(rate_ * lap->duration()));
  rate_ = lap_cells_ / lap->duration();
}

std::vector<double> Shake::knots(std::size_t octave, double from, double to) const {
  const double rate = std::ldexp(rate_, static_cast<int>(octave));
  const double first = std::ceil((from - origin_) * rate);
  const double count = (to - origin_) * rate - first;
  if (!(count < kMostPieces))
    throw TooMuch("The shake swings too many times in this range. Shorten it, or lower the frequency.");
  std::vector<double> times{from, to};
  if (amount_) times = unroll_knots(amount_->span(), amount_->journey().knots(), from, to, kMostPieces);
  for (int i = 0; i <= count; ++i) times.push_back(std::clamp(origin_ + (first + i) / rate, from, to));
  sort_unique(times);
  return times;
}

void Shake::Reader::enter(std::size_t octave, double index) {
  constexpr std::uint64_t kGoldenGamma = 0x9E3779B97F4A7C15;
  constexpr double kMostCells = 0x1p60;
  const double cells = std::min(shake_.lap_cells_ * (1U << octave), kMostCells);
  const auto lap = static_cast<std::int64_t>(cells);
  const double wrapped = std::abs(index) < kMostCells ? index : std::fmod(index, kMostCells);
  const auto first = static_cast<std::int64_t>(std::isnan(wrapped) ? 0 : wrapped);
  std::array<std::array<int, 8>, 7> levels{};
  for (std::size_t i = 0; i < levels.size(); ++i) {
    std::int64_t point = first + static_cast<std::int64_t>(i);
    if (lap > 0) point = (point % lap + lap) % lap;
    const std::uint64_t bits =
        scrambled(shake_.seed_ + (static_cast<std::uint64_t>(point) * kOctaves + octave) * kGoldenGamma);
    for (std::size_t axis = 0; axis < 6; ++axis)
      levels[i][axis] = static_cast<int>((bits >> (kBitsPerAxis * axis)) % kLevels);
  }
  cells_[octave].index = index;
  simd_for(Axes().size(), [level = levels.data(), terms = cells_[octave].terms.data(),
                           size = shake_.sizes_.data(), weight = kOctaveWeights[octave]](std::size_t axis) {
#pragma GCC unroll 6
    for (std::size_t power = 0; power < 6; ++power) {
      int sum = 0;
#pragma GCC unroll 6
      for (std::size_t i = 0; i < 6; ++i)
        sum += kQuinticBasis[power][i] * (level[i + 1][axis] - level[i][axis]);
      terms[power][axis] = sum * (size[axis] * weight);
    }
  });
}

void Shake::Reader::seek(double time, std::size_t order, Side side) {
  std::array<Axes, 4> sums{};
  double rate = shake_.rate_;
  for (std::size_t octave = 0; octave < kOctaves; ++octave, rate *= 2) {
    const double place = (time - shake_.origin_) * rate;
    const double index = std::floor(place);
    if (index != cells_[octave].index) enter(octave, index);
    const double* terms = cells_[octave].terms.front().data();
    const double u = std::isfinite(place) ? place - index : 0;
    double per_second = 1;
    for (std::size_t k = 0; k <= order; ++k, per_second *= rate) {
      for (std::size_t axis = 0; axis < 6; ++axis)
        sums[k][axis] += horner(terms + axis, Axes().size(), 5, k, u) * per_second;
    }
  }
  for (std::size_t k = 0; k < sums.size(); ++k) {
    angles_[k] = to_vec3(sums[k]);
    offset_[k] = to_vec3(std::span(sums[k]).subspan(3));
  }
  if (const Track* amount = shake_.amount_.get()) {
    const auto at = [&](std::size_t k) { return k <= order ? amount->at(time, k, side)[0] : 0; };
    const Jet factor{at(0), at(1), at(2), at(3)};
    angles_ = scaled(angles_, factor);
    offset_ = scaled(offset_, factor);
  }
}

Quat Shake::Reader::turn() const { return turn_by(angles_[0]); }

Vec3 Shake::Reader::angular_velocity() const {
  const Vec3 half = angles_[0] * 0.5;
  return (angles_[1] + glm::cross(half, angles_[1])) / (1 + glm::dot(half, half));
}

PointColumns Shake::Reader::sample_octave(std::size_t octave, std::span<const double> times,
                                          std::size_t first_axis) {
  std::array<double, kBlockRows + kWidestVector> room;
  const std::span<double> places = std::span(room).first(times.size());
  simd_for(times.size(), [=, origin = shake_.origin_, rate = shake_.rate_ * (1U << octave)](std::size_t i) {
    places[i] = (times[i] - origin) * rate;
  });
  std::fill_n(&room[times.size()], kWidestVector, 0);
  PointColumns values;
  for (std::size_t first = 0, count = 0; first < times.size(); first += count) {
    double index = std::floor(places[first]);
    if (index != cells_[octave].index) enter(octave, index);
    count = count_within(places.subspan(first), index, index + 1);
    if (count == 0) {
      // The place is too large to have a fraction.
      places[first] = index = 0;
      count = 1;
    }
    std::array<Vec3, 6> c;
    for (std::size_t power = 0; power < c.size(); ++power)
      c[power] = to_vec3(std::span(cells_[octave].terms[power]).subspan(first_axis));
    // What this writes past the run is overwritten by the next.
    simd_for(in_whole_vectors(count), [=, place = &room[first], value = &values](std::size_t i) {
      const double u = place[i] - index;
      value->set(first + i, ((((c[5] * u + c[4]) * u + c[3]) * u + c[2]) * u + c[1]) * u + c[0]);
    });
  }
  return values;
}

PointColumns Shake::Reader::sample(std::span<const double> times, std::size_t first_axis) {
  PointColumns sums = sample_octave(0, times, first_axis);
  for (std::size_t octave = 1; octave < kOctaves; ++octave) {
    const PointColumns values = sample_octave(octave, times, first_axis);
    // seek() starts its sums from zero, which turns -0 into 0.
    simd_for(times.size(),
             [sum = &sums, value = &values](std::size_t i) { sum->set(i, (*sum)[i] + (*value)[i] + 0.0); });
  }
  if (shake_.amount_) {
    RowBlock<1> amounts;
    shake_.amount_->sample(times, 0, amounts);
    simd_for(times.size(),
             [sum = &sums, amount = amounts.data()](std::size_t i) { sum->set(i, (*sum)[i] * amount[i]); });
  }
  return sums;
}

void Shake::Reader::turn_all(std::span<const double> times, std::span<double> rotations) {
  const PointColumns angles = sample(times, 0);
  simd_for(times.size(), [rows = rotations.data(), angle = &angles](std::size_t i) {
    set_row(rows, i, quat_row(rows, i) * turn_by((*angle)[i]));
  });
}

void Shake::Reader::sample_offsets(std::span<const double> times, std::span<const double> rotations,
                                   std::span<double> out) {
  const PointColumns offsets = sample(times, 3);
  simd_for(times.size(), [=, offset = &offsets](std::size_t i) {
    set_row(out.data(), i, quat_row(rotations.data(), i) * (*offset)[i]);
  });
}

}  // namespace keyrail
