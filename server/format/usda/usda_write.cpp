// Writes a camera below a transform with time samples, which is where importers look for them.
// USD joins samples by straight lines, and quaternions by slerp.

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <utility>

#include "camera/shot/shot.hpp"
#include "camera/shot/shot_keys.hpp"
#include "document/change/build.hpp"
#include "format/common/frames.hpp"
#include "format/usda/camera_read.hpp"
#include "format/usda/usda.hpp"
#include "format/usda/values.hpp"

namespace keyrail {
namespace usda {
namespace {

constexpr std::string_view kIndent = "    ";

/// A sample's time code, and the time at which the camera is read for it.
struct Moment {
  double code = 0;
  double time = 0;
  Side side = Side::leaving;
};

using Moments = std::shared_ptr<const std::vector<Moment>>;
using ValueAt = std::function<Vector(const Moment&)>;

/// The sample before a jump, and the one after it. A jump that misses its frame by a rounding error is put on
/// it.
std::array<Moment, 2> jump_moments(const ExportFrames& frames, double time) {
  double code = frames.number_at(time);
  const double gap = std::max(kJumpCodes, 2 * std::numeric_limits<double>::epsilon() * std::abs(code));
  if (std::abs(code - std::round(code)) < 2 * gap) code = std::round(code);
  return {{{code - gap, time, Side::arriving}, {code, time}}};
}

/// Every frame, and both sides of each step and cut.
Moments frame_moments(const ExportJob& job, const ExportFrames& frames) {
  std::vector<Moment> moments;
  for (const double time : jump_times(job.model, job.excerpt.span)) {
    for (const Moment& moment : jump_moments(frames, time)) moments.push_back(moment);
  }
  for (std::size_t i = 0; i < frames.size(); ++i) moments.push_back({frames.number(i), frames.time(i)});
  std::ranges::stable_sort(moments, {}, &Moment::code);
  const auto repeats = std::ranges::unique(moments, {}, &Moment::code);
  moments.erase(repeats.begin(), repeats.end());
  return std::make_shared<const std::vector<Moment>>(std::move(moments));
}

Moments key_moments(const TrackSpec& keys, const ExportFrames& frames) {
  std::vector<Moment> moments;
  const auto add = [&](const Moment& moment) {
    if (moments.empty() || moment.code > moments.back().code) moments.push_back(moment);
  };
  for (std::size_t key = 0; key < keys.keys(); ++key) {
    const double time = keys.times[key];
    if (keys.cut[key + 1] || (key > 0 && keys.settings.interpolation == Interpolation::step)) {
      std::ranges::for_each(jump_moments(frames, time), add);
    } else {
      add({frames.number_at(time), time});
    }
  }
  return std::make_shared<const std::vector<Moment>>(std::move(moments));
}

/// A prim's name has only letters, digits and '_', and does not start with a digit.
std::string prim_name(std::string_view name) {
  std::string legal;
  for (const char c : name.substr(0, kLongestId)) legal += is_legal_id(std::string_view(&c, 1)) ? c : '_';
  return legal.empty() || (legal.front() >= '0' && legal.front() <= '9') ? "camera_" + legal : legal;
}

/// Samples of the focal length that keep the field of view within the tolerance. The samples that suit the
/// field of view itself would not do, since a straight line in one is a curve in the other.
PlainKeys focal_length_keys(const Camera& camera, double height, const PlainOptions& options) {
  Signal lens = fov_signal(camera);
  lens.at = [&](double time, Side side) {
    return Vector{focal_length_from_fov(camera.fov(time, side), height)};
  };
  // The field of view changes fastest with the focal length where that is shortest.
  const double shortest =
      std::max(0.0, std::ranges::min(fit_beziers(lens, {height, options.accuracy.most}).points) - height);
  const double degrees_per_millimetre =
      height / (shortest * shortest + height * height / 4) / kRadiansPerDegree;
  PlainOptions millimetres = options;
  millimetres.accuracy.tolerance /= degrees_per_millimetre;
  PlainKeys keys =
      plain_keys(fit_beziers(lens, millimetres.source_accuracy()), Metric::distance, millimetres);
  keys.max_error *= degrees_per_millimetre;
  return keys;
}

Space read_space(const Parameters& parameters) {
  const Space space = parameters.choice("space", kSpaces).value_or(Space::gltf);
  if (space == Space::gltf || space == Space::blender) return space;
  throw Problem::in_query("bad_parameter", "space",
                          "A USD stage is in gltf's space, with Y up, or in blender's, with Z up.");
}

class Writer {
 public:
  explicit Writer(const ExportJob& job)
      : job_(job),
        camera_(job.model.camera()),
        space_(read_space(job.parameters)),
        frames_(job, own_rate(job), kNumbersPerFrame + 3 * camera_->lens_channels().size()),
        every_frame_(frame_moments(job, frames_)),
        millimetres_per_unit_(job.parameters.choice("lens_units", kLensUnits) == LensUnits::millimetres
                                  ? 1
                                  : kMillimetresPerMetre / kTenthsPerUnit),
        sensor_height_(camera_->sensor().picture_height(camera_->spec().aspect)) {
    if (const std::optional<double> tolerance = job.parameters.positive("tolerance"))
      within_ = PlainOptions{{*tolerance, job.limits.keys}, KeyStyle::linear};
  }

  ExportedFile run() && {
    add_stage_opening();
    add_pose();
    sections_.push_back({"\n    def Camera \"Camera\"\n    {\n"});
    indent_ += kIndent;
    add_lens();
    sections_.push_back({"    }\n}\n"});
    return {section_pieces(std::move(sections_)), max_error_, {}};
  }

 private:
  /// A position, a rotation, a focal length and a focus distance, each with its time code.
  static constexpr std::size_t kNumbersPerFrame = 13;

  void add_line(std::string_view name, const std::string& value) {
    sections_.push_back({indent_ + std::string(name) + " = " + value + '\n'});
  }

  static void append_value(std::string& out, const Vector& value) {
    out += value.size() > 1 ? "(" : "";
    append_numbers(out, value, ", ");
    out += value.size() > 1 ? ")" : "";
  }

  void add_constant(std::string_view declaration, const Vector& value) {
    std::string text;
    append_value(text, value);
    add_line(declaration, text);
  }

  /// An attribute with time samples, unless it never changes. `value_at` outlives the writer.
  void add_attribute(std::string_view declaration, const Moments& moments, ValueAt value_at) {
    const ValueAt probe = value_at;
    const Vector first = probe(moments->front());
    if (std::ranges::all_of(*moments, [&](const Moment& moment) { return probe(moment) == first; })) {
      add_constant(declaration, first);
      return;
    }
    sections_.push_back(
        {indent_ + std::string(declaration) + ".timeSamples = {\n", moments->size(),
         [indent = indent_, moments, value_at = std::move(value_at)](std::string& out, std::size_t i) {
           out.append(indent).append(kIndent).append(json_number((*moments)[i].code)) += ": ";
           append_value(out, value_at((*moments)[i]));
           out += ",\n";
         }});
    sections_.push_back({indent_ + "}\n"});
  }

  Moments moments_of(const PlainKeys& keys) {
    max_error_ = std::max(max_error_.value_or(0), keys.max_error);
    return key_moments(keys.spec, frames_);
  }

  void add_stage_opening() {
    const std::string prim = json_string(prim_name(job_.name));
    sections_.push_back({"#usda 1.0\n(\n"});
    add_line("defaultPrim", prim);
    add_line("metersPerUnit", "1");
    add_line("upAxis", json_string(space_ == Space::blender ? "Z" : "Y"));
    add_constant("framesPerSecond", {frames_.rate().fps()});
    add_constant("timeCodesPerSecond", {frames_.rate().fps()});
    add_constant("startTimeCode", {frames_.number(0)});
    add_constant("endTimeCode", {frames_.number(frames_.size() - 1)});
    sections_.push_back({")\n\ndef Xform " + prim + "\n{\n"});
  }

  void add_pose() {
    std::optional<PlainShot> shot;
    if (within_) shot = plain_keys(*camera_, space_, *within_);
    const auto pose = [camera = camera_, excerpt = job_.excerpt, space = space_](const Moment& at) {
      return excerpt.pose(*camera, at.time, space, at.side);
    };
    add_attribute("double3 xformOp:translate", shot ? moments_of(shot->position) : every_frame_,
                  [pose](const Moment& at) { return to_vector(pose(at).position); });
    add_attribute("quatd xformOp:orient", shot ? moments_of(shot->rotation) : every_frame_,
                  [pose, q = identity_rotation()](const Moment& at) mutable {
                    q = aligned(pose(at).rotation, q);
                    return Vector{q.w, q.x, q.y, q.z};
                  });
    add_line("uniform token[] xformOpOrder", R"(["xformOp:translate", "xformOp:orient"])");
  }

  /// A lens channel's value, which `scale` turns into the attribute's.
  [[nodiscard]] ValueAt lens_value(const CameraChannel& channel, double scale,
                                   std::size_t component = 0) const {
    return [camera = camera_, &channel, space = space_, scale, component](const Moment& at) {
      return Vector{camera->lens_value(channel, at.time, space, at.side)[component] * scale};
    };
  }

  Moments lens_moments(const CameraChannel& channel) {
    return within_ ? moments_of(plain_keys(*camera_, channel, space_, *within_)) : every_frame_;
  }

  void add_lens() {
    constexpr const CameraChannel& kFocus = channel_named("focus_distance");
    constexpr const CameraChannel& kStop = channel_named("f_stop");
    const Frustum frustum = camera_->frustum(camera_->span().start, space_);
    add_line("token projection", json_string(camera_->is_orthographic() ? "orthographic" : "perspective"));
    add_constant("float2 clippingRange", {frustum.near_plane(), frustum.far_plane()});
    const ValueAt height =
        camera_->is_orthographic() ? add_orthographic_picture() : add_perspective_picture();
    if (camera_->gives(channel_named("shift"))) add_offsets(height);
    add_attribute("float focusDistance", lens_moments(kFocus), lens_value(kFocus, 1));
    // USD's default of 0 turns depth of field off, which suits a camera that has no f_stop.
    if (camera_->gives(kStop)) add_attribute("float fStop", lens_moments(kStop), lens_value(kStop, 1));
  }

  /// Returns the vertical aperture, as the next one does.
  ValueAt add_orthographic_picture() {
    constexpr const CameraChannel& kHeight = channel_named("ortho_height");
    const Moments moments = lens_moments(kHeight);
    add_attribute("float horizontalAperture", moments,
                  lens_value(kHeight, kTenthsPerUnit * camera_->spec().aspect));
    add_attribute("float verticalAperture", moments, lens_value(kHeight, kTenthsPerUnit));
    return lens_value(kHeight, kTenthsPerUnit);
  }

  ValueAt add_perspective_picture() {
    const double aperture = sensor_height_ / millimetres_per_unit_;
    add_constant("float horizontalAperture",
                 {sensor_height_ * camera_->spec().aspect / millimetres_per_unit_});
    add_constant("float verticalAperture", {aperture});
    add_attribute(
        "float focalLength",
        within_ ? moments_of(focal_length_keys(*camera_, sensor_height_, *within_)) : every_frame_,
        [camera = camera_, height = sensor_height_, unit = millimetres_per_unit_](const Moment& at) {
          const double fov = camera->fov(at.time, at.side);
          const bool is_before_jump = at.side == Side::arriving && fov != camera->fov(at.time);
          return Vector{
              (is_before_jump ? focal_length_from_fov(fov, height) : camera->focal_length(at.time)) / unit};
        });
    return [aperture](const Moment&) { return Vector{aperture}; };
  }

  /// An offset is the shift times the aperture. Where both change, straight lines between few samples would
  /// not follow that product, so it gets every frame.
  void add_offsets(const ValueAt& height) {
    constexpr const CameraChannel& kShift = channel_named("shift");
    const Moments moments = camera_->is_orthographic() ? every_frame_ : lens_moments(kShift);
    const auto offset = [&](const ValueAt& shift) -> ValueAt {
      return [shift, height](const Moment& at) { return shift(at) * height(at)[0]; };
    };
    add_attribute("float horizontalApertureOffset", moments,
                  offset(lens_value(kShift, camera_->spec().aspect, 0)));
    add_attribute("float verticalApertureOffset", moments, offset(lens_value(kShift, 1, 1)));
  }

  const ExportJob& job_;
  CameraPtr camera_;
  Space space_;
  ExportFrames frames_;
  Moments every_frame_;
  double millimetres_per_unit_;  ///< Of lens lengths.
  double sensor_height_;         ///< Of the part that the picture covers, in millimetres.
  std::optional<PlainOptions> within_;
  std::optional<double> max_error_;
  std::string indent_{kIndent};
  std::vector<Section> sections_;
};

}  // namespace
}  // namespace usda

ExportedFile write_usda(const ExportJob& job) { return usda::Writer(job).run(); }

}  // namespace keyrail
