#include "document/compile/track_document.hpp"

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/spline/ignored_settings.hpp"
#include "document/compile/curve_member.hpp"
#include "document/compile/rules.hpp"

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
      WorkWatch::step();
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
      context_.warn_ignored({first_lone_cut, "cut"}, "A cut needs another key at the same time to jump from.",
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
      const ValueShape first{spec_.dimension, !draft_.is_scalar};
      if (index > 0 && shape != first)
        context_.refuse("shape_mismatch", {index, "value"}, shape.mismatch(first));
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

void draft_curve(Fields& fields, TrackDraft& draft, const Context& context) {
  CurveMember curve = read_curve_member(fields, context.limits);
  const double duration = fields.number("duration").value_or(1);
  if (!(duration > 0))
    fields.refuse("out_of_range", "duration", "duration must be a positive number of seconds.");
  if (draft.is_rotation && curve.form.dimension() != 3 && curve.form.dimension() != 4) {
    fields.refuse("shape_mismatch", "curve",
                  "A rotation's points are quaternions [x, y, z, w] or three Euler angles.");
  }
  draft.is_scalar = curve.is_scalar;
  draft.spec.add_key(0, curve.form.first_value());
  draft.spec.add_key(duration,
                     curve.form.ends_as_it_starts() ? curve.form.first_value() : curve.form.last_value());
  draft.form = std::make_shared<const FreeForm>(std::move(curve.form));
  for (const char* name : {"interpolation", "ease", "tension", "continuity", "bias", "shortest", "unwrap"}) {
    if (fields.has(name))
      context.warn_ignored({{}, name}, "It needs keys. To shape a curve's timing, use 'pacing'.");
  }
}

Model compile_form(const TrackDraft& draft) {
  Curve curve;
  try {
    curve = draft.form->compile(draft.spec.times.back(), draft.spec.settings);
  } catch (const SpecError& error) {
    throw SpecError(error.code(), {{}, error.place().field == "period" ? "period" : "curve"}, error.what());
  }
  if (draft.is_rotation) {
    return Model(std::make_shared<const RotationTrack>(std::move(curve), std::vector<SphereSegment>{},
                                                       draft.axes, draft.pacing));
  }
  return Model(ValueTrack{std::make_shared<const Track>(std::move(curve), draft.pacing), draft.is_scalar});
}

Model compile_keys(const TrackDraft& draft, const Context& context) {
  if (!draft.is_rotation) return Model(ValueTrack{compile_track(draft.spec, draft.pacing), draft.is_scalar});
  Model model(compile_rotation(draft.spec, draft.axes, draft.pacing));
  if (draft.spec.dimension == 4) warn_of_flipped_signs(draft.spec, context);
  return model;
}

}  // namespace

TrackDraft draft_track(Document& document, const Context& context, const ChannelRole& role) {
  Fields fields(document.header, context.pointer);
  check_track_members(fields, context);

  TrackDraft draft;
  draft.spec.settings = read_settings(fields);
  draft.pacing = read_pacing(fields);
  draft.is_rotation = fields.choice("kind", kKinds) == Kind::rotation ||
                      role.values == ChannelRole::Values::rotation ||
                      role.values == ChannelRole::Values::euler;
  draft.axes = euler_axes(role.space, fields.choice("euler_order", kEulerOrders).value_or(role.euler_order));
  const bool shortest = fields.flag("shortest").value_or(false);
  for (const char* name : {"euler_order", "shortest"}) {
    if (fields.has(name) && !draft.is_rotation)
      context.warn_ignored({{}, name}, R"(It needs "kind": "rotation".)");
  }

  if (fields.has("curve")) {
    if (!document.keys.pages.empty())
      fields.refuse("conflicting_fields", "curve", "A track has keys or a curve, not both. Remove one.");
    draft_curve(fields, draft, context);
    return draft;
  }
  if (fields.has("duration"))
    context.warn_ignored({{}, "duration"}, "It needs a curve; keys have their own times.");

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
  const bool has_angles =
      draft.is_rotation ? numbers == RotationNumbers::euler : role.values == ChannelRole::Values::roll;
  if (fields.flag("unwrap").value_or(role.unwrap) && has_angles) unwrap_angles(draft.spec);
  if (fields.has("unwrap") && !has_angles)
    context.warn_ignored({{}, "unwrap"}, "It needs Euler angles that are interpolated as numbers.");
  return draft;
}

Model compile_draft(const TrackDraft& draft, const Context& context) {
  try {
    Model model = draft.form ? compile_form(draft) : compile_keys(draft, context);
    // Measured now, so that a path that cannot be paced is refused and not stored.
    if (draft.pacing.kind != Pacing::Kind::keyed && model.journey().length() == 0) {
      context.warn_ignored({{}, "pacing"}, "The path has no length to share out.");
    }
    if (draft.form || context.origin == Origin::stored) return model;
    for (const IgnoredSetting& ignored : ignored_settings(draft.spec))
      context.warn_ignored(ignored.place, ignored.reason, ignored.count);
    return model;
  } catch (const SpecError& error) {
    context.refuse(error.code(), error.place(), error.what());
  } catch (const TooMuch& error) {
    context.refuse("too_much", {{}, "pacing"}, error.what());
  }
}

}  // namespace keyrail
