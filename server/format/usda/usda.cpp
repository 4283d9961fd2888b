// A camera below a transform with time samples, which is where importers look for them.
// USD joins samples by lines, and quaternions by slerp.

#include "format/usda/usda.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "camera/shot/shot.hpp"
#include "camera/shot/shot_keys.hpp"
#include "document/change/build.hpp"
#include "format/common/frames.hpp"

namespace keyrail {
namespace {

/// The share of a frame that a jump takes, since two samples cannot have one time.
constexpr double kJump = 1e-6;
constexpr std::string_view kIndent = "    ";

/// A sample's time code, and the time at which the camera is read for it.
struct Moment {
  double code = 0;
  double time = 0;
  Side side = Side::leaving;
};

using Moments = std::shared_ptr<const std::vector<Moment>>;

/// Every frame, and both sides of each cut.
Moments frame_moments(const Camera& camera, const Frames& frames) {
  std::vector<Moment> moments;
  for (const Joint& joint : camera.joints()) {
    if (!joint.cut) continue;
    const double code = frames.number_at(joint.time);
    const double snapped = std::abs(code - std::round(code)) < kJump / 2 ? std::round(code) : code;
    moments.push_back({snapped - kJump, joint.time, Side::arriving});
    moments.push_back({snapped, joint.time});
  }
  for (std::size_t i = 0; i < frames.size(); ++i) moments.push_back({frames.number(i), frames.time(i)});
  std::ranges::stable_sort(moments, {}, &Moment::code);
  const auto repeats = std::ranges::unique(moments, {}, &Moment::code);
  moments.erase(repeats.begin(), repeats.end());
  return std::make_shared<const std::vector<Moment>>(std::move(moments));
}

Moments key_moments(const TrackSpec& keys, const Frames& frames) {
  std::vector<Moment> moments;
  const auto add = [&](const Moment& moment) {
    if (moments.empty() || moment.code > moments.back().code) moments.push_back(moment);
  };
  for (std::size_t key = 0; key < keys.keys(); ++key) {
    const double time = keys.times[key];
    const bool jumps = keys.cut[key + 1] || (key > 0 && keys.settings.interpolation == Interpolation::step);
    if (jumps) add({frames.number_at(time) - kJump, time, Side::arriving});
    add({frames.number_at(time), time});
  }
  return std::make_shared<const std::vector<Moment>>(std::move(moments));
}

struct Attribute {
  std::size_t depth = 1;
  std::string_view declaration;
};

/// An attribute, with time samples unless it never changes.
template <class ValueAt>
void add_attribute(std::vector<Section>& sections, const Attribute& attribute, const Moments& moments,
                   ValueAt value_at) {
  const auto append_value = [](std::string& out, const Vector& value) {
    out += value.size() > 1 ? "(" : "";
    append_numbers(out, value, ", ");
    out += value.size() > 1 ? ")" : "";
  };
  const std::string indent(attribute.depth * kIndent.size(), ' ');
  const std::string declaration = indent + std::string(attribute.declaration);
  ValueAt probe = value_at;
  const Vector first = probe(moments->front());
  if (std::ranges::all_of(*moments, [&](const Moment& moment) { return probe(moment) == first; })) {
    append_value(sections.emplace_back(Section{declaration + " = "}).opening, first);
    sections.push_back({"\n"});
    return;
  }
  sections.push_back({declaration + ".timeSamples = {\n", moments->size(),
                      [=, value_at = std::move(value_at)](std::string& out, std::size_t i) mutable {
                        out.append(indent).append(kIndent).append(json_number((*moments)[i].code)) += ": ";
                        append_value(out, value_at((*moments)[i]));
                        out += ",\n";
                      }});
  sections.push_back({indent + "}\n"});
}

/// A prim's name has only letters, digits and '_', and no digit in front.
std::string prim_name(std::string_view name) {
  std::string legal;
  for (const char c : name.substr(0, kLongestId)) legal += is_legal_id(std::string_view(&c, 1)) ? c : '_';
  return legal.empty() || (legal.front() >= '0' && legal.front() <= '9') ? "camera_" + legal : legal;
}

std::string stage_opening(Space space, const Frames& frames, FrameRate rate, const std::string& prim) {
  std::string text = "#usda 1.0\n(\n";
  for (const Member& line : {Member{"defaultPrim", json_string(prim)},
                             {"metersPerUnit", "1"},
                             {"upAxis", json_string(space == Space::blender ? "Z" : "Y")},
                             {"framesPerSecond", json_number(rate.fps())},
                             {"timeCodesPerSecond", json_number(rate.fps())},
                             {"startTimeCode", json_number(frames.number(0))},
                             {"endTimeCode", json_number(frames.number(frames.size() - 1))}}) {
    text += std::string(kIndent) + line.name + " = " + line.json + '\n';
  }
  return text + ")\n\ndef Xform " + json_string(prim) + "\n{\n";
}

std::string camera_opening(const Camera& camera, Space space) {
  const Frustum frustum = camera.frustum(camera.span().start, space);
  const double height = camera.spec().sensor_height;
  std::string text = "\n    def Camera \"Camera\"\n    {\n";
  for (const Member& line :
       {Member{"token projection", json_string("perspective")},
        {"float2 clippingRange", '(' + json_number(frustum.near) + ", " + json_number(frustum.far) + ')'},
        {"float horizontalAperture", json_number(height * frustum.aspect)},
        {"float verticalAperture", json_number(height)}}) {
    text += std::string(kIndent).append(kIndent) + line.name + " = " + line.json + '\n';
  }
  return text;
}

/// Times at which the focal length may be joined by lines. Those for the fov would not do: the two bend
/// apart.
PlainKeys lens_keys(const Camera& camera, const PlainOptions& options) {
  const double height = camera.spec().sensor_height;
  Signal lens = fov_signal(camera);
  lens.at = [&](double time, Side side) {
    return Vector{focal_length_from_fov(camera.fov(time, side), height)};
  };
  // The fov changes fastest with the focal length where that is shortest.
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

ExportedFile write_usda(const ExportJob& job) {
  const CameraPtr& camera = job.model.camera();
  const Excerpt& excerpt = job.excerpt;
  constexpr std::size_t kWidth = 13;
  const Space space = job.parameters.choice("space", kSpaces).value_or(Space::gltf);
  if (space != Space::gltf && space != Space::blender)
    throw Problem::in_query("bad_parameter", "space",
                            "A USD stage is in gltf's space, with Y up, or in blender's, with Z up.");
  const Frames frames(job, own_rate(job), kWidth);
  const FrameRate rate = frames.rate();
  ExportedFile file;
  const Moments every_frame = frame_moments(*camera, frames);
  std::array<Moments, 3> moments{every_frame, every_frame, every_frame};
  if (const std::optional<double> tolerance = job.parameters.positive("tolerance")) {
    const PlainOptions within{{*tolerance, job.limits.keys}, KeyStyle::linear};
    const PlainShot shot = plain_keys(*camera, space, within);
    const PlainKeys lens = lens_keys(*camera, within);
    moments = {key_moments(shot.position.spec, frames), key_moments(shot.rotation.spec, frames),
               key_moments(lens.spec, frames)};
    file.max_error = std::max({shot.position.max_error, shot.rotation.max_error, lens.max_error});
  }

  std::vector<Section> sections{{stage_opening(space, frames, rate, prim_name(job.name))}};
  add_attribute(sections, {1, "double3 xformOp:translate"}, moments[0], [=](const Moment& at) {
    return to_vector(excerpt.pose(*camera, at.time, space, at.side).position);
  });
  add_attribute(sections, {1, "quatd xformOp:orient"}, moments[1],
                [=, q = identity_rotation()](const Moment& at) mutable {
                  q = aligned(excerpt.pose(*camera, at.time, space, at.side).rotation, q);
                  return Vector{q.w, q.x, q.y, q.z};
                });
  sections.push_back({"    uniform token[] xformOpOrder = [\"xformOp:translate\", \"xformOp:orient\"]\n" +
                      camera_opening(*camera, space)});
  add_attribute(sections, {2, "float focalLength"}, moments[2], [=](const Moment& at) {
    return Vector{at.side == Side::leaving
                      ? camera->focal_length(at.time)
                      : focal_length_from_fov(camera->fov(at.time, at.side), camera->spec().sensor_height)};
  });
  add_attribute(sections, {2, "float focusDistance"}, every_frame,
                [=](const Moment& at) { return Vector{camera->focus_distance(at.time, space)}; });
  sections.push_back({"    }\n}\n"});
  file.pieces = section_pieces(std::move(sections));
  return file;
}

}  // namespace

FileFormat usda_format() {
  return {{"usda", "a USD text", ".usda", "model/vnd.usda"},
          std::nullopt,
          FormatWriter{{Collection::cameras},
                       write_usda,
                       frame_parameters() + ParameterList{kSpaceParameter, kToleranceParameter},
                       StartTime::within_a_day,
                       {.field_of_view = true, .focus_distance = true, .jumps = true}}};
}

}  // namespace keyrail
