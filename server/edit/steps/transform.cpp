// The whole move, placed elsewhere: scaled, then rotated, then translated.

#include <algorithm>
#include <cmath>
#include <utility>

#include "document/compile/camera_channels.hpp"
#include "document/json/number_grid.hpp"
#include "document/source/key_matrix.hpp"
#include "edit/recast/recast.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

constexpr const CameraChannel& kPosition = channel_named("position");

struct Placement {
  Vector scale;  ///< For each component.
  Quat rotation = identity_rotation();
  Vector translation;

  [[nodiscard]] bool turns() const { return vector_part(rotation) != Vec3(0); }

  [[nodiscard]] Vector direction(Vector v) const {
    for (std::size_t c = 0; c < v.size(); ++c) v[c] *= scale[c];
    return turns() ? to_vector(rotation * to_vec3(v)) : v;
  }
  [[nodiscard]] Vector point(const Vector& p) const { return direction(p) + translation; }
};

/// The degrees to add to Euler angles that turn them by a rotation. Empty unless it is about their outermost
/// axis.
std::optional<Vector> euler_offset(const EulerAxes& axes, const Quat& rotation) {
  constexpr double kSameRotation = 1e-12;
  const Vec3 probe(20, 30, 40);
  const double degrees = glm::length(rotation_vector(rotation)) / kRadiansPerDegree;
  for (int choice = 0; choice < 6; ++choice) {
    Vec3 offset(0);
    offset[choice / 2] = choice % 2 == 0 ? degrees : -degrees;
    if (angle_between(axes.rotation(probe + offset), rotation * axes.rotation(probe)) < kSameRotation)
      return to_vector(offset);
  }
  return std::nullopt;
}

class Transform final : public Recast {
 public:
  Transform(const Model& model, Placement placement)
      : Recast(model.span().start, model.span().end, {}), model_(model), placement_(std::move(placement)) {
    const RotationTrackPtr& rotation = model.camera() ? model.camera()->spec().rotation : model.rotation();
    if (!rotation) return;
    axes_ = rotation->axes();
    euler_offset_ = euler_offset(axes_, placement_.rotation);
  }

  bool change(Document& document, const CameraChannel* channel) const override {
    if (document.collection == Collection::cameras) return change_camera(document);
    if (document.header.find("curve") != nullptr) return change_curve(document.header, channel);
    bool is_possible = true;
    document.keys = map_keys(document.keys, [&](Key& key) {
      if (is_rotation(channel) && key.has(KeyField::value) && key.row(KeyField::value).size() == 3) {
        // In a camera's member `euler`, the values are the angles, and they cannot become quaternions.
        is_possible = euler_offset_.has_value();
        if (is_possible)
          map_field(key, KeyField::value, [&](const Vector& angles) { return angles + *euler_offset_; });
        return;
      }
      map_field(key, KeyField::value, [&](const Vector& value) { return new_value(value, channel); });
      turn_euler(key, KeyField::value);
      map_handles(key, channel);
    });
    return is_possible;
  }

  /// Some schemes compute other tangents once the keys are turned or squashed, so they are written out next.
  [[nodiscard]] std::optional<Rewrite> rewrite(const Part& part, int attempt,
                                               const ReduceOptions& /*options*/) const override {
    if (attempt == 0) return Rewrite{part.track};
    if (attempt > 1 || part.track.keys.pages.empty() || part.motion.rotation() != nullptr)
      return std::nullopt;
    std::vector<Key> keys = unpack_keys(part.track.keys);
    const bool is_closed = part.motion.curve().timeline().closed();
    const auto scheme = [&](std::size_t i) -> std::optional<Interpolation> {
      const bool is_last = i + 1 == keys.size();
      if (is_last ? !is_closed : keys[i + 1].is_cut()) return std::nullopt;
      return scheme_leaving(keys[i], part.track.header);
    };
    for (std::size_t i = 0; i < keys.size(); ++i)
      freeze_tangents(keys[i], part, scheme((i + keys.size() - 1) % keys.size()), scheme(i));
    return Rewrite{{Collection::tracks, part.track.header, pack_keys(keys, part.track.keys.rate)}};
  }

  [[nodiscard]] Vector new_value(const Vector& value, const CameraChannel* channel) const override {
    return is_point(channel) ? placement_.point(value) : new_direction(value, channel);
  }

  [[nodiscard]] double largest_scale() const override {
    double largest = 0;
    for (const double factor : placement_.scale) largest = std::max(largest, std::abs(factor));
    return largest;
  }

 private:
  [[nodiscard]] bool is_rotation(const CameraChannel* channel) const {
    return channel != nullptr ? channel->track == nullptr : model_.rotation() != nullptr;
  }
  [[nodiscard]] bool is_point(const CameraChannel* channel) const {
    return channel != nullptr ? channel->dimension == 3 : model_.track() != nullptr;
  }

  /// For what a translation leaves alone: tangents, handles, rotations and lengths.
  [[nodiscard]] Vector new_direction(const Vector& value, const CameraChannel* channel) const {
    if (is_point(channel)) return placement_.direction(value);
    if (is_rotation(channel))
      return value.size() == 4 && placement_.turns() ? to_vector(placement_.rotation * to_quat(value))
                                                     : value;
    return channel->unit == CameraChannel::Unit::length ? value * largest_scale() : value;
  }

  void map_handles(Key& key, const CameraChannel* channel) const {
    for (const KeyField field : {KeyField::in, KeyField::out, KeyField::in_handle, KeyField::out_handle})
      map_field(key, field, [&](const Vector& handle) { return new_direction(handle, channel); });
  }

  /// Angles that cannot stay angles become a quaternion in `quaternion`.
  void turn_euler(Key& key, KeyField quaternion) const {
    if (!key.has(KeyField::euler)) return;
    const Vector angles(key.row(KeyField::euler));
    if (euler_offset_) {
      key.set_array(KeyField::euler, angles + *euler_offset_);
      return;
    }
    key.erase(KeyField::euler);
    key.set_array(quaternion, to_vector(placement_.rotation * axes_.rotation(to_vec3(angles))));
  }

  void change_camera_key(Key& key) const {
    expand_matrix(key, 0);
    for (const CameraChannel& channel : kCameraChannels)
      map_field(key, field_of(channel), [&](const Vector& value) { return new_value(value, &channel); });
    turn_euler(key, KeyField::rotation);
    if (key.has(KeyField::position)) map_handles(key, &kPosition);
  }

  static void set_member(Header& header, std::string_view name, const Vector& numbers) {
    std::string text;
    JsonWriter json(text);
    numbers.size() == 1 ? json.number(numbers[0]) : json.numbers(numbers);
    header.set(name, std::move(text));
  }

  bool change_camera(Document& camera) const {
    camera.keys = map_keys(camera.keys, [&](Key& key) { change_camera_key(key); });
    const Fields fields(camera.header, "");
    for (const CameraChannel& channel : kCameraChannels) {
      const std::string member = member_of(camera.header, channel);
      if (!fields.has(member) || fields.is_object(member)) continue;
      const Vector value(*fields.numbers(member, member == "euler" ? 3 : channel.dimension));
      if (member != "euler") {
        if (const Vector changed = new_value(value, &channel); changed != value)
          set_member(camera.header, member, changed);
      } else if (euler_offset_) {
        set_member(camera.header, member, value + *euler_offset_);
      } else {
        camera.header.erase(member);
        set_member(camera.header, "rotation",
                   to_vector(placement_.rotation * axes_.rotation(to_vec3(value))));
      }
    }
    const CameraSpec& spec = model_.camera()->spec();
    if (spec.up_from) {
      set_member(camera.header, "up_from", placement_.point(to_vector(*spec.up_from)));
    } else if (const Vec3 up = placement_.rotation * *spec.up; !spec.rotation && up != *spec.up) {
      set_member(camera.header, "up", to_vector(up));
    }
    return true;
  }

  bool change_curve(Header& track, const CameraChannel* channel) const {
    Header curve = read_json({track.find("curve")->json, Limits::none()}).header;
    const Member* points = curve.find("points");
    if (points == nullptr) return false;
    const NumberGrid grid = read_number_grid(points->json, "");
    const std::size_t width = grid.sizes.size() > 1 ? grid.sizes[1] : 1;
    std::string text;
    JsonWriter json(text);
    json.begin_array();
    for (std::size_t row = 0; row < grid.numbers.size(); row += width) {
      Vector point = new_value(Vector(std::span(grid.numbers).subspan(row, width)), channel);
      if (is_rotation(channel) && width == 3 && euler_offset_) point = point + *euler_offset_;
      grid.sizes.size() > 1 ? json.numbers(point) : json.number(point[0]);
    }
    json.end_array();
    curve.set("points", std::move(text));
    track.set("curve", curve.json());
    return true;
  }

  const Model& model_;
  Placement placement_;
  EulerAxes axes_;
  std::optional<Vector> euler_offset_;
};

Vector filled(std::size_t size, double number) {
  Vector vector(size);
  std::ranges::fill(vector, number);
  return vector;
}

/// The placement that takes the pose at a time to the identity.
Placement undoing(const Model& model, double time, Placement placement) {
  if (model.track()) {
    placement.translation = placement.translation - model.track()->at(time);
  } else if (model.rotation()) {
    placement.rotation = conjugated(model.rotation()->at(time));
  } else {
    const Pose pose = model.camera()->pose(time, model.camera()->space());
    placement.rotation = conjugated(pose.rotation);
    placement.translation = to_vector(placement.rotation * -pose.position);
  }
  return placement;
}

Vector read_scale(const Step& step, std::size_t dimension) {
  if (step.model().camera()) return filled(dimension, *step.positive("scale"));
  const Vector scale = step.fields.is_array("scale") && dimension > 1
                           ? Vector(*step.fields.numbers("scale", dimension))
                           : filled(dimension, *step.fields.number("scale"));
  if (std::ranges::count(scale, 0.0) > 0)
    step.fields.refuse("out_of_range", "scale", "A scale of 0 would flatten the move for good. Use another.");
  return scale;
}

Placement read_placement(const Step& step) {
  const Model& model = step.model();
  const Fields& fields = step.fields;
  const std::size_t dimension = model.track() ? model.track()->dimension() : 3;
  Placement placement{filled(dimension, 1), identity_rotation(), Vector(dimension)};
  if (const std::optional<double> time = fields.number("relative_to")) {
    for (const std::string_view other : {"scale", "rotation", "translation"})
      step.allow_one_of(other, "relative_to");
    return undoing(model, *time, std::move(placement));
  }
  if (!fields.has("scale") && !fields.has("rotation"))
    step.require("translation",
                 "how far to move it, or else a 'scale', a 'rotation' or a time as 'relative_to'");
  for (const std::string_view length : {"scale", "translation"}) {
    if (model.rotation() && fields.has(length))
      fields.refuse("conflicting_fields", length, "A rotation has no size or place. Give only 'rotation'.");
  }
  if (fields.has("scale")) placement.scale = read_scale(step, dimension);
  if (const auto translation = fields.numbers("translation", dimension))
    placement.translation = Vector(*translation);
  if (const auto rotation = fields.numbers("rotation", 4)) {
    if (dimension != 3)
      fields.refuse("shape_mismatch", "rotation", "Only a track of three components can be rotated.");
    if (norm(*rotation) == 0)
      fields.refuse("zero_quaternion", "rotation",
                    "A quaternion of all zeros is no rotation. For none, leave it out.");
    placement.rotation = normalised(to_quat(*rotation));
  }
  return placement;
}

StepResult run_transform(Step& step) { return Transform(step.model(), read_placement(step)).run(step); }

}  // namespace

StepKind transform_step() {
  return {"transform", {"scale", "rotation", "translation", "relative_to", "tolerance"}, run_transform};
}

}  // namespace keyrail
