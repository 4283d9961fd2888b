#include "document/track_document.hpp"

#include "curve/idle_settings.hpp"

namespace keyrail {
namespace {

enum class Kind : std::uint8_t { value, rotation };

constexpr auto kKinds = choices<Kind>({{"value", Kind::value}, {"rotation", Kind::rotation}});

class TrackKeys {
 public:
  TrackKeys(const KeyList& keys, TrackDraft& draft, const Context& context)
      : keys_(keys), draft_(draft), spec_(draft.spec), context_(context) {}

  /// `angles` is the field that holds Euler angles.
  void read(RotationNumbers numbers, KeyField angles) {
    spec_.times.reserve(keys_.size());
    std::size_t lone_cuts = 0;
    std::size_t first_lone_cut = 0;
    keys_.for_each([&](const Key& key) {
      const std::size_t index = spec_.keys();
      const double time = keys_.time_of(key);
      if (key.is_cut() && index > 0 && spec_.times.back() == time) {
        spec_.cut.set(index, true);
      } else if (key.is_cut() && lone_cuts++ == 0) {
        first_lone_cut = index;
      }
      add_value(key, time, numbers, angles);
      if (index == 0) spec_.values.reserve(keys_.size() * spec_.dimension);
      settings_.copy_scheme(key, spec_, index);
      KeySettings::copy_handles(key, spec_, index, spec_.dimension);
    });
    if (lone_cuts > 0)
      context_.warn_idle({first_lone_cut, "cut"}, "A cut needs another key at the same time to jump from.",
                         lone_cuts);
  }

 private:
  void add_value(const Key& key, double time, RotationNumbers numbers, KeyField angles) {
    const std::size_t index = spec_.keys();
    if (key.has(KeyField::euler) && !draft_.is_rotation) {
      context_.refuse("conflicting_fields", {index, "euler"},
                      R"(Euler angles need "kind": "rotation" on the track.)");
    }
    if (!key.has(KeyField::value) && !key.has(KeyField::euler)) {
      context_.refuse(
          "missing_field", {index, "value"},
          "The key at time " + number_text(time) + " needs a value: a number or an array of numbers.");
    }
    if (!draft_.is_rotation) {
      const ValueShape shape = shape_of(key, KeyField::value);
      if (index == 0) draft_.is_scalar = !shape.is_array;
      const ValueShape usual{spec_.dimension, !draft_.is_scalar};
      if (index > 0 && shape != usual)
        context_.refuse("shape_mismatch", {index, "value"}, shape.mismatch(usual));
      spec_.add_key(time, key.row(KeyField::value));
    } else if (angles == KeyField::value && key.has(KeyField::value)) {
      Key as_euler;
      as_euler.set_array(KeyField::euler, key.row(KeyField::value));
      spec_.add_key(time, rotation_value(as_euler, index, KeyField::value, numbers, draft_.axes));
    } else {
      spec_.add_key(time, rotation_value(key, index, KeyField::value, numbers, draft_.axes));
    }
  }

  const KeyList& keys_;
  TrackDraft& draft_;
  TrackSpec& spec_;
  const Context& context_;
  KeySettings settings_;
};

/// glTF keeps the signs, so keys in opposite hemispheres take the long way round, or pass through zero.
void warn_of_flipped_signs(const TrackSpec& spec, const Context& context) {
  for (std::size_t key = 1; key < spec.keys(); ++key) {
    if (!has_handles(spec.scheme(key - 1)) || spec.cut[key] ||
        dot(Vector(spec.value(key - 1)), Vector(spec.value(key))) >= 0)
      continue;
    context.warnings.push_back(
        {"long_way_round",
         "hermite and bezier keep a quaternion's sign, so the rotation takes the long way to this key. "
         "Negate it, or use catmull-rom.",
         context.locate({key, "value"})});
    return;
  }
}

}  // namespace

TrackDraft draft_track(Document& document, const Context& context, const ChannelRole& role) {
  Fields fields(document.header, context.pointer);
  check_labels(fields);
  std::vector<std::string_view> names = shared_fields();
  names.emplace_back("kind");
  fields.allow_only(names, "a track");

  TrackDraft draft;
  draft.spec.settings = read_settings(fields);
  draft.pacing = read_pacing(fields);
  draft.is_rotation =
      fields.choice("kind", kKinds) == Kind::rotation || role.values != ChannelRole::Values::plain;
  draft.axes = euler_axes(role.space, fields.choice("euler_order", kEulerOrders).value_or(role.euler_order));
  const bool shortest = fields.flag("shortest").value_or(false);
  for (const char* name : {"euler_order", "shortest"}) {
    if (fields.has(name) && !draft.is_rotation)
      context.warn_idle({{}, name}, R"(It needs "kind": "rotation".)");
  }

  const bool values_are_angles = role.values == ChannelRole::Values::euler;
  RotationNumbers numbers = shortest ? RotationNumbers::quaternion : RotationNumbers::euler;
  if (draft.is_rotation && !values_are_angles)
    numbers = rotation_numbers(document.keys, KeyField::value, shortest);
  try {
    TrackKeys(document.keys, draft, context)
        .read(numbers, values_are_angles ? KeyField::value : KeyField::euler);
    draft.spec.check();
  } catch (const SpecError& error) {
    context.refuse(error.code(), error.place(), error.what());
  }
  return draft;
}

Model compile_draft(const TrackDraft& draft, const Context& context) {
  Model model{.is_scalar = draft.is_scalar};
  try {
    if (draft.is_rotation) {
      model.rotation = compile_rotation(draft.spec, draft.axes, draft.pacing);
      if (draft.spec.dimension == 4) warn_of_flipped_signs(draft.spec, context);
    } else {
      model.track = compile_track(draft.spec, draft.pacing);
    }
    // Measured now, so that a path that cannot be paced is refused and not stored.
    if (draft.pacing.kind != Pacing::Kind::keyed && model.journey().length() == 0) {
      context.warn_idle({{}, "pacing"}, "The path has no length to share out.");
    }
    for (const IdleSetting& idle : idle_settings(draft.spec))
      context.warn_idle(idle.place, idle.reason, idle.count);
  } catch (const SpecError& error) {
    context.refuse(error.code(), error.place(), error.what());
  } catch (const TooMuch& error) {
    context.refuse("too_much", {{}, "pacing"}, error.what());
  }
  return model;
}

}  // namespace keyrail
