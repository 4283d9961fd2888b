// The parts of a track that a camera has too.

#include <cmath>

#include "document/compile/track_document.hpp"

namespace keyrail {
namespace {

void require_size(const Key& key, std::size_t index, KeyField field, std::size_t size,
                  const std::string& wanted) {
  if (key.row(field).size() == size) return;
  const std::string name(info(field).name);
  throw SpecError(
      "shape_mismatch", {index, name},
      name + " has " + std::to_string(key.row(field).size()) + " components. It must be " + wanted + ".");
}

}  // namespace

TrackSettings read_settings(Fields& fields) {
  TrackSettings settings;
  settings.ease = fields.ease("ease");
  settings.interpolation = fields.choice("interpolation", kInterpolations)
                               .value_or(settings.ease ? Interpolation::ease : settings.interpolation);
  settings.tcb = {fields.number("tension").value_or(0), fields.number("continuity").value_or(0),
                  fields.number("bias").value_or(0)};
  settings.before = fields.choice("before", kExtrapolations);
  settings.after = fields.choice("after", kExtrapolations);
  settings.closed = fields.flag("closed").value_or(false);
  settings.period = fields.number("period");
  return settings;
}

Pacing read_pacing(Fields& fields) {
  constexpr auto kKinds = choices<Pacing::Kind>({{"keyed", Pacing::Kind::keyed},
                                                 {"constant", Pacing::Kind::constant},
                                                 {"smooth", Pacing::Kind::smooth}});
  const std::optional<std::string> name = fields.text("pacing");
  if (!name) return {};
  if (kKinds.find(*name)) return {*fields.choice("pacing", kKinds)};
  return {Pacing::Kind::eased,
          fields.ease("pacing", " A pacing is 'keyed', 'constant', 'smooth' or an ease.")};
}

void KeySettings::copy_scheme(const Key& key, TrackSpec& spec, std::size_t index) {
  if (!key.has_any(kSchemeFields)) return;
  if (key.has(KeyField::interpolation)) spec.interpolation.set(index, key.interpolation());
  if (key.has(KeyField::ease)) {
    EasePtr& ease = eases_[key.ease()];
    if (!ease) ease = parse_ease(key.ease()).ease;
    spec.ease.set(index, ease);
  }
  if (key.has(KeyField::tension)) spec.tension.set(index, key.number(KeyField::tension));
  if (key.has(KeyField::continuity)) spec.continuity.set(index, key.number(KeyField::continuity));
  if (key.has(KeyField::bias)) spec.bias.set(index, key.number(KeyField::bias));
}

void KeySettings::copy_handles(const Key& key, TrackSpec& spec, std::size_t index, std::size_t width) {
  if (!key.has_any(kHandleFields)) return;
  for (const auto& [field, rows] : {std::pair{KeyField::in, &spec.in},
                                    {KeyField::out, &spec.out},
                                    {KeyField::in_handle, &spec.in_handle},
                                    {KeyField::out_handle, &spec.out_handle}}) {
    if (!key.has(field)) continue;
    if (key.row(field).size() != width)
      require_size(key, index, field, width, "like the value, with " + std::to_string(width));
    rows->set(index, key.row(field));
  }
  if (key.has(KeyField::in_weight)) spec.in_weight.set(index, key.number(KeyField::in_weight));
  if (key.has(KeyField::out_weight)) spec.out_weight.set(index, key.number(KeyField::out_weight));
}

RotationNumbers rotation_numbers(const KeyList& keys, KeyField quaternion, bool shortest) {
  bool all_euler = !shortest;
  if (all_euler)
    keys.for_each(
        [&](const Key& key) { all_euler = all_euler && !key.has(quaternion) && !key.has(KeyField::matrix); });
  return all_euler ? RotationNumbers::euler : RotationNumbers::quaternion;
}

Vector rotation_value(const Key& key, std::size_t index, KeyField quaternion, RotationNumbers numbers,
                      const EulerAxes& axes) {
  if (!key.has(KeyField::euler)) {
    if (key.row(quaternion).size() != 4)
      require_size(key, index, quaternion, 4, "a quaternion [x, y, z, w]; for angles, use 'euler'");
    return Vector(key.row(quaternion));
  }
  if (key.has(quaternion)) {
    throw SpecError("conflicting_fields", {index, "euler"},
                    "The key has both a quaternion and Euler angles. Remove one.");
  }
  if (key.row(KeyField::euler).size() != 3)
    require_size(key, index, KeyField::euler, 3, "degrees about X, Y and Z");
  const Vec3 degrees = to_vec3(key.row(KeyField::euler));
  return numbers == RotationNumbers::euler ? to_vector(degrees) : to_vector(axes.rotation(degrees));
}

void unwrap_angles(TrackSpec& spec) {
  std::vector<double>& angles = spec.values;
  for (std::size_t i = spec.dimension; i < angles.size(); ++i) {
    // An exact half turn keeps its direction.
    const double change = angles[i] - angles[i - spec.dimension];
    if (std::abs(change) > 180)
      angles[i] -= 360 * std::copysign(std::ceil(std::abs(change) / 360 - 0.5), change);
  }
}

}  // namespace keyrail
