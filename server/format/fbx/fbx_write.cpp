// A camera, or a track on a node, as an FBX. It has only what every importer reads alike: XYZ Euler angles,
// no pivots and no post-rotation.

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"
#include "format/common/frames.hpp"
#include "format/fbx/documents.hpp"
#include "format/fbx/euler_keys.hpp"
#include "format/fbx/fbx.hpp"
#include "format/fbx/lens_modes.hpp"
#include "format/fbx/scene_writer.hpp"

namespace keyrail {
namespace fbx {
namespace {

/// Cameras are in centimetres, as Maya and Unreal are, so that no importer needs to scale them.
constexpr double kCentimetresPerMetre = 100;
/// The rest of the tolerance is for rounding to floats.
constexpr double kFittingShare = 0.7;
/// A camera's most: a time, a position, a rotation and six lens values.
constexpr std::size_t kNumbersPerFrame = 13;

enum class NodeProperty : std::uint8_t { translation, rotation, scale };
constexpr auto kNodeProperties = choices<NodeProperty>({{"translation", NodeProperty::translation},
                                                        {"rotation", NodeProperty::rotation},
                                                        {"scale", NodeProperty::scale}});

using ValueAt = std::function<Vector(double time, Side side)>;

/// How far 32-bit values and slopes are from a track, at most.
double rounding_error(const TrackSpec& spec) {
  const auto loss = [](std::span<const double> row) {
    Vector lost(row);
    for (double& x : lost) {
      if (!(std::abs(x) <= std::numeric_limits<float>::max()))
        throw Problem(422, "overflow",
                      "A value is too large for an FBX's 32-bit numbers. Scale it down, or export a CSV.");
      x -= static_cast<float>(x);
    }
    return norm(lost);
  };
  // The peak of Hermite's blending function for a tangent.
  constexpr double kTangentReach = 4.0 / 27;
  double worst = loss(spec.value(0));
  for (std::size_t key = 1; key < spec.keys(); ++key) {
    const double reach = kTangentReach * (spec.times[key] - spec.times[key - 1]);
    worst = std::max(worst, std::max(loss(spec.value(key - 1)), loss(spec.value(key))) +
                                reach * (loss(spec.out[key - 1]) + loss(spec.in[key])));
  }
  return worst;
}

class Exporter {
 public:
  explicit Exporter(const ExportJob& job)
      : job_(job),
        span_(job.excerpt.span),
        tolerance_(job.parameters.positive("tolerance")),
        scene_{.name = job.name, .rate = job.parameters.frame_rate("fps").value_or(own_rate(job))} {
    if (tolerance_ && job.parameters.has("count"))
      throw Problem::in_query("conflicting_parameters", "count", "Give either tolerance or count, not both.");
    if (!tolerance_) scene_.rate = frames_.emplace(job, own_rate(job), kNumbersPerFrame).rate();
    jumps_ = jump_times(job.model, span_);
  }

  ExportedFile run() && {
    job_.model.visit([&](const ValueTrack& value) { add_track(*value.track); },
                     [&](const RotationTrackPtr& track) { add_rotation_track(*track); },
                     [&](const CameraPtr& camera) { add_camera(*camera); }, [](const SurfacePtr&) {});
    if (max_error_ > tolerance_.value_or(kFrameTolerance)) {
      warnings_.push_back({"imprecise", "FBX's 32-bit numbers raise the error to " + roughly(max_error_) +
                                            ". Give an origin near the motion, or export a CSV."});
    }
    if (tolerance_) {
      warnings_.push_back(
          {"tangents",
           "Blender's importer ignores an FBX's tangents. For Blender, leave the tolerance out."});
    }
    return {section_pieces({{write_scene(scene_)}}), tolerance_ ? std::optional(max_error_) : std::nullopt,
            std::move(warnings_)};
  }

 private:
  /// On frames, rounding by more than this is worth a warning.
  static constexpr double kFrameTolerance = 1e-3;

  /// The frame before a jump holds its value, so that no player blends across.
  [[nodiscard]] TrackSpec on_frames(const ValueAt& at) const {
    TrackSpec spec{{.interpolation = Interpolation::linear}};
    auto jump = jumps_.begin();
    for (std::size_t i = 0; i < frames_->size(); ++i) {
      WorkWatch::step();
      const double time = frames_->time(i);
      spec.add_key(frames_->rate().time_of(frames_->number(i)), at(time, Side::leaving));
      const auto later = std::upper_bound(jump, jumps_.end(), time);
      if (later != jump && i > 0) spec.interpolation.set(i - 1, Interpolation::step);
      jump = later;
    }
    return spec;
  }

  [[nodiscard]] Accuracy accuracy(double unit) const {
    return {kFittingShare * *tolerance_ * unit, job_.limits.keys};
  }

  /// `unit` is how much of the value makes one unit of the tolerance.
  TrackSpec keys_of(const ValueAt& at, double unit) {
    if (frames_) return checked({on_frames(at)}, unit);
    const ReduceOptions options{accuracy(unit)};
    return checked(
        in_file_time(reduce({fit_beziers({at, knots_}, options.source_accuracy()), Metric::distance, jumps_},
                            options)),
        unit);
  }

  [[nodiscard]] Reduction in_file_time(Reduction keys) const {
    for (double& time : keys.spec.times) time = job_.excerpt.file_time(time);
    return keys;
  }

  /// Checks that the file can hold the keys, and counts their error.
  TrackSpec checked(Reduction keys, double unit, double rounding_factor = 1) {
    if (std::max(-keys.spec.times.front(), keys.spec.times.back()) > kMostSeconds) {
      throw Problem::in_query("out_of_range", "start",
                              "An FBX holds only times within six years of 0. Give an earlier start, or a "
                              "shorter part with from and to.");
    }
    max_error_ = std::max(max_error_, (keys.max_error + rounding_factor * rounding_error(keys.spec)) / unit);
    return std::move(keys.spec);
  }

  void add_rotation(const ValueAt& rotation) {
    const ValueAt angles = [&rotation, last = std::optional<Vec3>()](double time, Side side) mutable {
      const Quat turn = to_quat(rotation(time, side));
      last = last ? EulerAxes{}.angles_near(turn, *last) : EulerAxes{}.angles(turn);
      return to_vector(*last);
    };
    Reduction keys =
        frames_ ? Reduction{on_frames(angles)}
                : in_file_time(euler_keys({rotation, knots_, Metric::rotation}, jumps_, accuracy(1)));
    // At worst, the rounding errors of the three angles add up.
    scene_.node.push_back({kRotation, checked(std::move(keys), 1, std::numbers::sqrt3)});
  }

  void add_rotation_track(const RotationTrack& track) {
    if (job_.parameters.choice("property", kNodeProperties).value_or(NodeProperty::rotation) !=
        NodeProperty::rotation)
      job_.parameters.refuse("property", "rotation, for a rotation track");
    const Signal signal = signal_of(track, span_.start, span_.end);
    knots_ = signal.knots;
    scene_.centimetres_per_unit = kCentimetresPerMetre;
    add_rotation(signal.at);
  }

  /// A track's numbers go into the file as they are, and are metres.
  void add_track(const Track& track) {
    const NodeProperty property =
        job_.parameters.choice("property", kNodeProperties).value_or(NodeProperty::translation);
    if (property == NodeProperty::rotation)
      job_.parameters.refuse("property", "translation or scale, for this track in an FBX");
    if (track.dimension() > 3) {
      throw Problem::in_query("bad_parameter", "format",
                              "An FBX's node takes three numbers, and this track has " +
                                  std::to_string(track.dimension()) + ". Export a glTF or a CSV.");
    }
    if (track.dimension() < 3)
      warnings_.push_back(
          {"assumed", "The track has fewer than three numbers, so the node's last axes stand still."});
    const Signal signal = signal_of(track, span_.start, span_.end);
    knots_ = signal.knots;
    scene_.centimetres_per_unit = kCentimetresPerMetre;
    const bool is_scale = property == NodeProperty::scale;
    const auto padded = [&](double time, Side side) {
      Vector value = to_vector(Vec3(is_scale ? 1 : 0));
      const Vector own = signal.at(time, side);
      std::ranges::copy(job_.excerpt.origin.size() > 0 ? own - job_.excerpt.origin : own, value.begin());
      return value;
    };
    scene_.node.push_back({is_scale ? kScale : kTranslation, keys_of(padded, 1)});
  }

  void add_camera(const Camera& camera) {
    if (tolerance_) knots_ = camera.knots();
    const auto pose = [&](double time, Side side) {
      return job_.excerpt.pose(camera, time, Space::gltf, side);
    };
    const auto position = [&](double time, Side side) {
      return to_vector(pose(time, side).position * kCentimetresPerMetre);
    };
    scene_.node.push_back({kTranslation, keys_of(position, kCentimetresPerMetre)});
    const Quat turn = conjugated(camera_turn());
    add_rotation([&](double time, Side side) { return to_vector(pose(time, side).rotation * turn); });
    add_film(camera);
    add_lens(camera);
  }

  /// The film has the picture's shape, so that every gate fit gives the same view.
  void add_film(const Camera& camera) {
    constexpr double kPictureHeight = 1080;
    const Frustum frustum = camera.frustum(span_.start, Space::gltf);
    const double inches = camera.sensor().picture_height(frustum.aspect) / kMillimetresPerInch;
    const auto choice = [](auto mode) { return static_cast<std::int32_t>(mode); };
    scene_.camera = {{"AspectRatioMode", choice(AspectMode::window_size)},
                     {"AspectWidth", kPictureHeight * frustum.aspect},
                     {"AspectHeight", kPictureHeight},
                     {"FilmWidth", inches * frustum.aspect},
                     {"FilmHeight", inches},
                     {"FilmAspectRatio", frustum.aspect},
                     {"ApertureMode", choice(ApertureMode::focal_length)},
                     {"GateFit", choice(GateFit::horizontal)},
                     {"FieldOfViewX", camera.horizontal_fov(span_.start)},
                     {"FieldOfViewY", frustum.fov},
                     {"NearPlane", frustum.near * kCentimetresPerMetre},
                     {"FarPlane", frustum.far * kCentimetresPerMetre},
                     {"CameraProjectionType", choice(camera.is_orthographic())}};
  }

  /// One component of a lens channel, times `unit`.
  void add_lens_curve(std::string_view name, const Camera& camera, const CameraChannel& channel,
                      std::size_t component, double unit) {
    const auto at = [&](double time, Side side) {
      return Vector{camera.lens_value(channel, time, Space::gltf, side)[component] * unit};
    };
    scene_.lens.push_back({name, keys_of(at, unit)});
  }

  /// The zoom is written both as a focal length and as a field of view, since importers differ in which they
  /// animate. It has curves even if it stands still: Blender sets the focal length to 0 if only the focus has
  /// one.
  void add_lens(const Camera& camera) {
    const CameraSpec& spec = camera.spec();
    const double height = camera.sensor().picture_height(spec.aspect);
    const auto focal_length = [&](double time, Side side) {
      return Vector{focal_length_from_fov(camera.fov(time, side), height)};
    };
    // The tolerance is in degrees of the field of view, which change fastest at the shortest focal length.
    double shortest = camera.focal_length(span_.start);
    if (tolerance_) {
      const double coarse = shortest / 100;
      shortest = std::max(
          0.0,
          std::ranges::min(fit_beziers({focal_length, knots_}, {coarse, job_.limits.keys}).points) - coarse);
    }
    const double per_degree = (shortest * shortest / height + height / 4) * kRadiansPerDegree;
    scene_.lens.push_back({"FocalLength", keys_of(focal_length, per_degree)});
    const auto across = [&](double time, Side side) {
      return Vector{horizontal_from_fov(camera.fov(time, side), spec.aspect)};
    };
    scene_.lens.push_back({"FieldOfView", keys_of(across, 1)});

    if (camera.gives(channel_named("focus_distance")) || camera.gives(channel_named("target"))) {
      scene_.camera.push_back({"FocusSource", 1});
      add_lens_curve("FocusDistance", camera, channel_named("focus_distance"), 0, kCentimetresPerMetre);
    }
    if (camera.gives(channel_named("shift"))) {
      add_lens_curve("FilmOffsetX", camera, channel_named("shift"), 0,
                     height * spec.aspect / kMillimetresPerInch);
      add_lens_curve("FilmOffsetY", camera, channel_named("shift"), 1, height / kMillimetresPerInch);
    }
    if (camera.is_orthographic()) {
      add_lens_curve("OrthoZoom", camera, channel_named("ortho_height"), 0,
                     spec.aspect * kCentimetresPerMetre / kUnitsPerOrthoZoom);
      warnings_.push_back({"assumed",
                           "The orthographic size is written as Maya reads it. In Blender, multiply "
                           "the camera's Orthographic Scale by 0.3."});
    }
  }

  const ExportJob& job_;
  const Span span_;
  const std::optional<double> tolerance_;
  OutputScene scene_;
  std::optional<ExportFrames> frames_;  ///< Set unless there is a tolerance.
  std::vector<double> jumps_;
  std::vector<double> knots_;
  double max_error_ = 0;
  std::vector<Warning> warnings_;
};

}  // namespace
}  // namespace fbx

ExportedFile write_fbx(const ExportJob& job) { return fbx::Exporter(job).run(); }

}  // namespace keyrail
