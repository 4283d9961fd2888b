#include "format/common/writing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"
#include "document/json/number_writer.hpp"
#include "format/common/json_node.hpp"

namespace keyrail {
namespace {

/// Smaller differences between the two sides of a key are rounding.
constexpr double kLeastRelativeJump = 1e-9;
constexpr double kLeastTurnDegrees = 1e-4;

bool differ(const Vector& before, const Vector& after, Metric metric = Metric::distance) {
  const double least = metric == Metric::distance
                           ? kLeastRelativeJump * std::max({1.0, norm(before), norm(after)})
                           : kLeastTurnDegrees;
  return gap_between(before, after, metric) > least;
}

template <class Jumps>
std::vector<double> knots_where(std::vector<double> knots, const Span& span, const Jumps& jumps) {
  std::erase_if(knots, [&](double time) {
    WorkWatch::step();
    return time <= span.start || time > span.end || !jumps(time);
  });
  return knots;
}

std::vector<double> jumps_of(const Signal& signal, const Span& span) {
  return knots_where(signal.knots, span, [&](double time) {
    return differ(signal.at(time, Side::arriving), signal.at(time, Side::leaving), signal.metric);
  });
}

std::vector<double> jumps_of(const Camera& camera, const Span& span) {
  const std::vector<const CameraChannel*> lens = camera.lens_channels();
  return knots_where(camera.knots(), span, [&](double time) {
    const Pose before = camera.pose(time, camera.space(), Side::arriving);
    const Pose after = camera.pose(time, camera.space(), Side::leaving);
    const auto lens_jumps = [&](const CameraChannel* channel) {
      return differ(camera.lens_value(*channel, time, camera.space(), Side::arriving),
                    camera.lens_value(*channel, time, camera.space(), Side::leaving));
    };
    return std::ranges::any_of(lens, lens_jumps) ||
           differ(to_vector(before.position), to_vector(after.position)) ||
           differ(to_vector(before.rotation), to_vector(after.rotation), Metric::rotation) ||
           differ({camera.fov(time, Side::arriving)}, {camera.fov(time, Side::leaving)});
  });
}

}  // namespace

Vec3 Excerpt::origin_in(const Camera& camera, Space space) const {
  return origin.size() == 0 ? Vec3(0) : convert_point(to_vec3(origin), camera.space(), space);
}

Pose Excerpt::pose(const Camera& camera, double time, Space space, Side side) const {
  Pose pose = camera.pose(time, space, side);
  pose.position -= origin_in(camera, space);
  return pose;
}

void Excerpt::subtract(TrackSpec& keys, std::span<const double> point) {
  for (std::size_t i = 0; !point.empty() && i < keys.values.size(); ++i)
    keys.values[i] -= point[i % point.size()];
}

std::vector<double> jump_times(const Model& model, const Span& span) {
  return model.visit(
      [&](const ValueTrack& value) { return jumps_of(signal_of(*value.track, span.start, span.end), span); },
      [&](const RotationTrackPtr& track) { return jumps_of(signal_of(*track, span.start, span.end), span); },
      [&](const CameraPtr& camera) { return jumps_of(*camera, span); },
      [](const SurfacePtr&) { return std::vector<double>(); });
}

std::vector<const CameraChannel*> given_lens_channels(const Camera& camera) {
  std::vector<const CameraChannel*> channels = camera.lens_channels();
  std::erase_if(channels, [&](const CameraChannel* channel) { return !camera.gives(*channel); });
  return channels;
}

std::optional<std::string> kept_in_meta(const Document& document, std::string_view name) {
  const Member* meta = document.header.find("meta");
  if (meta == nullptr) return std::nullopt;
  return object_member(meta->json, name);
}

void append_numbers(std::string& out, std::span<const double> numbers, std::string_view between) {
  std::array<char, kNumberRoom> text{};
  for (const double& number : numbers) {
    if (!std::isfinite(number)) refuse_overflow();
    if (&number != numbers.data()) out += between;
    out.append(text.data(), write_number(text.data(), number + 0.0));
  }
}

}  // namespace keyrail
