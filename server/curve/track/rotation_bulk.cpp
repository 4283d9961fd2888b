// A rotation at many times, with the bits that RotationTrack::at() gives.

#include <array>
#include <cmath>

#include "curve/base/arguments.hpp"
#include "curve/math/euler_product.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/small_turn.hpp"
#include "curve/track/rotation_track.hpp"
#include "curve/track/sphere_bezier.hpp"

namespace keyrail {
namespace {

/// Does what normalised() does to each row of an ordinary length.
void normalise_rows(double* rows, std::size_t count) {
  simd_for(count, [=](std::size_t i) {
    const Quat q = quat_row(rows, i);
    const double length = plain_norm(q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w);
    set_row(rows, i, q / (std::abs(length - 1) < kUnitRounding ? 1 : length));
  });
}

}  // namespace

void RotationTrack::write_rotations(std::size_t segment, std::span<const double> s, double* out) const {
  if (is_euler()) {
    RowBlock<3> angles;
    curve_.sample_shape(segment, s, 0, angles);
    EulerProduct(axes_).sample(std::span(angles).first(3 * s.size()), out);
  } else if (sphere_.empty() || sphere_[segment].kind == SphereSegment::Kind::components) {
    curve_.sample_shape(segment, s, 0, {out, 4 * s.size()});
    normalise_rows(out, s.size());
  } else if (const SphereSegment& part = sphere_[segment]; part.kind == SphereSegment::Kind::slerp) {
    sample_slerp(part.start, part.turns[0], 0, 1, s, out);
  } else {
    simd_for(s.size(), [=, bezier = SphereBezier(part.start, part.turns)](std::size_t i) {
      set_row(out, i, bezier(s[i]));
    });
  }
}

void RotationTrack::sample(std::span<const double> times, std::span<double> out) const {
  if (is_euler() && journey_.pacing().kind == Pacing::Kind::keyed) {
    check_output(times.size(), 4, out.size());
    const EulerProduct product(axes_);
    for_blocks(times, 4, out, [&](std::span<const double> block, std::span<double> rows) {
      RowBlock<3> angles;
      curve_.sample(block, 0, angles);
      product.sample(std::span(angles).first(3 * block.size()), rows.data());
    });
    return;
  }
  // A constant rotation holds at nearly every time, so the held value is computed once.
  std::optional<Quat> held;
  const auto at_one = [&](double time) {
    if (time <= span().end || span().after != Extrapolation::hold) return at(time);
    return held ? *held : held.emplace(at(time));
  };
  journey_.sample_runs(times, 4, out, [this](std::size_t segment, std::span<const double> s, double* rows) {
    write_rotations(segment, s, rows);
  });
  fill_gaps(times, 4, out, at_one);
}

}  // namespace keyrail
