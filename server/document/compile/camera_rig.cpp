#include "document/compile/camera_rig.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "camera/sequence.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "document/json/number_grid.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kMostShots = 10'000;

/// An object within a camera.
class InnerObject {
 public:
  InnerObject(std::string_view json, const std::string& pointer, const Context& context)
      : header_(read_json({json, context.limits, pointer}).header),
        fields_(header_, pointer),
        context_(context) {}
  InnerObject(const InnerObject&) = delete;
  InnerObject& operator=(const InnerObject&) = delete;

  [[nodiscard]] Fields& fields() { return fields_; }
  [[nodiscard]] std::string json() const { return header_.json(); }

  void allow_only(std::initializer_list<std::string_view> names, std::string_view owner) const {
    if (context_.origin == Origin::sent) fields_.allow_only({names.begin(), names.size()}, owner);
  }

  /// The document whose id is in a member. Null if there is no such member.
  [[nodiscard]] const Model* referent(std::string_view name, Collection collection) const {
    const std::optional<std::string> id = fields_.text(name);
    if (!id) return nullptr;
    if (!is_legal_id(*id))
      fields_.refuse("bad_id", name, in_quotes(*id) + " is not an id. " + std::string(kIdRule));
    const Address address{collection, *id};
    if (context_.referents == nullptr || !context_.referents->contains(address))
      throw unknown_reference({address, fields_.pointer(name)});
    return &context_.referents->at(address);
  }

 private:
  Header header_;
  Fields fields_;
  const Context& context_;
};

std::optional<Follow> read_follow(const Document& camera, const std::string& channel,
                                  const Context& context) {
  if (!is_follow(camera.header, channel)) return std::nullopt;
  if (camera.channel_keys.contains(channel)) {
    context.refuse(
        "conflicting_fields", {{}, channel},
        "The " + channel + " follows a track, so it takes no keys. Key that track, or stop following it.");
  }
  InnerObject object(camera.header.find(channel)->json, below(context.pointer, channel), context);
  const Fields& fields = object.fields();
  object.allow_only({"follow", "offset", "turn_with", "ahead", "damping"}, "a " + channel + " that follows");
  Follow follow{.subject = object.referent("follow", Collection::tracks)->track(),
                .ahead = fields.number("ahead").value_or(0),
                .damping = fields.number("damping").value_or(0)};
  if (!follow.subject || follow.subject->dimension() != 3) {
    fields.refuse("shape_mismatch", "follow",
                  in_quotes(*fields.text("follow")) +
                      " is not a track of points. Follow one whose values are [x, y, z].");
  }
  if (const auto offset = fields.numbers("offset", 3)) follow.offset = to_vec3(*offset);
  if (const Model* turn = object.referent("turn_with", Collection::tracks)) {
    follow.turn_with = turn->rotation();
    if (!follow.turn_with) {
      fields.refuse("shape_mismatch", "turn_with",
                    in_quotes(*fields.text("turn_with")) +
                        R"( is not a rotation. Name a track with "kind": "rotation".)");
    }
    if (follow.offset == Vec3(0))
      context.warn_ignored({{}, channel + "/turn_with"}, "It turns the offset, and there is none.");
  }
  return follow;
}

ShakeSpec shake_of(const ShakePreset& preset, Space space) {
  return {to_vec3(preset.rotation), to_vec3(preset.position) * units_per_metre(space), preset.frequency};
}

/// One number for all three axes, or one for each.
std::optional<Vec3> read_sizes(const Fields& fields, std::string_view name) {
  if (fields.is_array(name)) return to_vec3(*fields.numbers(name, 3));
  const std::optional<double> size = fields.number(name);
  return size ? std::optional(Vec3(*size)) : std::nullopt;
}

TrackPtr read_amount_track(const Fields& shake, const std::optional<FrameRate>& rate,
                           const Context& context) {
  const std::string pointer = shake.pointer("amount");
  Parsed track = parse_document(Collection::tracks,
                                {shake.header().find("amount")->json, context.limits, pointer}, rate);
  const Context inner = context.inner(pointer, track.locate, context.warnings);
  const Model model = compile_draft(draft_track(track.document, inner), inner);
  if (!model.track())
    shake.refuse("shape_mismatch", "amount", "The shake's amount takes one number, not a rotation.");
  return model.track();
}

ShakeSpec read_shake_object(Document& camera, Space space, const Context& context) {
  constexpr double kLargestSeed = 0x1p53;
  InnerObject object(camera.header.find("shake")->json, below(context.pointer, "shake"), context);
  Fields& fields = object.fields();
  object.allow_only({"preset", "rotation", "position", "frequency", "seed", "amount"}, "a shake");
  const std::optional<ShakePreset> preset = fields.choice("preset", kShakePresets);
  if (!preset && !fields.has("rotation") && !fields.has("position"))
    fields.refuse("missing_field", "rotation",
                  "The shake has no size. Give it a rotation, a position or a preset.");
  ShakeSpec shake = preset ? shake_of(*preset, space) : ShakeSpec{};
  shake.rotation = read_sizes(fields, "rotation").value_or(shake.rotation);
  shake.position = read_sizes(fields, "position").value_or(shake.position);
  shake.frequency = fields.number("frequency").value_or(shake.frequency);
  const double seed = fields.number("seed").value_or(0);
  if (seed != std::floor(seed) || std::abs(seed) > kLargestSeed)
    fields.refuse("out_of_range", "seed", "The seed must be a whole number of up to 15 digits.");
  shake.seed = static_cast<std::int64_t>(seed);
  if (fields.is_object("amount")) {
    shake.amount = read_amount_track(fields, camera.keys.rate, context);
  } else if (const std::optional<double> amount = fields.number("amount")) {
    if (*amount < 0) fields.refuse("out_of_range", "amount", "The shake's amount must not be negative.");
    shake.rotation *= *amount;
    shake.position *= *amount;
  }
  camera.header.set("shake", object.json());
  return shake;
}

std::optional<ShakeSpec> read_shake(Document& camera, Space space, const Context& context) {
  Fields fields(camera.header, context.pointer);
  if (!fields.has("shake")) return std::nullopt;
  if (fields.is_object("shake")) return read_shake_object(camera, space, context);
  if (!fields.is_text("shake")) fields.refuse_type("shake", R"(an object, or a preset such as "handheld")");
  return shake_of(*fields.choice("shake", kShakePresets), space);
}

Shot read_shot(InnerObject& object) {
  Fields& fields = object.fields();
  object.allow_only({"camera", "from", "to", "blend", "ease", "name"}, "a shot");
  const Model* camera = object.referent("camera", Collection::cameras);
  if (camera == nullptr) fields.refuse("missing_field", "camera", "The shot needs the id of its camera.");
  (void)fields.text("name");
  Shot shot{camera->camera(), fields.number("from"), fields.number("to"), fields.number("blend").value_or(0),
            fields.ease("ease")};
  if (shot.blend < 0)
    fields.refuse("out_of_range", "blend", "blend is in seconds, and must not be negative.");
  return shot;
}

SequenceSpec read_shots(Fields& fields, const Context& context) {
  if (!fields.is_array("shots")) fields.refuse_type("shots", R"(an array, such as [{"camera": "wide"}])");
  const std::vector<std::string_view> texts =
      array_elements(fields.header().find("shots")->json, fields.pointer("shots"));
  if (texts.size() > kMostShots && context.origin == Origin::sent)
    fields.refuse("out_of_range", "shots",
                  "A camera may have 10,000 shots. Put some in a sequence of their own.");
  SequenceSpec sequence{{},
                        fields.choice("before", kExtrapolations).value_or(Extrapolation::hold),
                        fields.choice("after", kExtrapolations).value_or(Extrapolation::hold)};
  std::string respelt;
  JsonWriter json(respelt);
  json.begin_array();
  for (const std::string_view text : texts) {
    WorkWatch::step();
    const std::string pointer = below(fields.pointer("shots"), sequence.shots.size());
    if (!text.starts_with('{'))
      throw Problem::in_body("wrong_type", pointer,
                             R"(Each shot must be an object, such as {"camera": "wide"}.)");
    InnerObject object(text, pointer, context);
    sequence.shots.push_back(read_shot(object));
    json.raw(object.json());
  }
  json.end_array();
  fields.header().set("shots", std::move(respelt));
  return sequence;
}

/// A sequence that does not say otherwise has the picture of its first shot, and clips none of its shots.
void inherit_constants(const Fields& fields, CameraSpec& spec) {
  const std::vector<Shot>& shots = spec.sequence.value().shots;
  if (shots.empty()) return;
  const CameraSpec& first = shots.front().camera->spec();
  if (!fields.has("aspect")) spec.aspect = first.aspect;
  if (!fields.has("sensor_width") && !fields.has("sensor_height") && !fields.has("sensor_fit")) {
    spec.sensor_width = first.sensor_width;
    spec.sensor_height = first.sensor_height;
    spec.sensor_fit = first.sensor_fit;
  }
  for (const Shot& shot : shots) {
    const CameraSpec& own = shot.camera->spec();
    const double near = convert_length(own.near.value(), own.space, spec.space);
    const double far = convert_length(own.far.value(), own.space, spec.space);
    if (!fields.has("near")) spec.near = std::min(spec.near.value_or(near), near);
    if (!fields.has("far")) spec.far = std::max(spec.far.value_or(far), far);
  }
}

void check_shot(const Shot& shot, const Sequence::Placed& placed, std::size_t index, const Context& context) {
  const std::string place = "shots/" + std::to_string(index) + '/';
  if (placed.to == placed.from) {
    const Span& span = shot.camera->span();
    context.refuse("out_of_range", {{}, place + (shot.to || !shot.from ? "to" : "from")},
                   "The shot has no length: it runs from " + number_text(shot.from.value_or(span.start)) +
                       " to " + number_text(shot.to.value_or(span.end)) +
                       ". Give it a 'to' that is later than its 'from'.");
  }
  if (placed.is_blend_shortened) {
    context.refuse(
        "out_of_range", {{}, place + "blend"},
        "There is room for a blend of " + roughly(placed.blend_end - placed.start) +
            " seconds here. It must fit in this shot, and in the one before after that one's own blend.");
  }
  if (index == 0 && shot.blend > 0)
    context.warn_ignored({{}, place + "blend"}, "No shot comes before the first.");
}

}  // namespace

void read_rig(Document& camera, const Context& context, CameraSpec& spec) {
  spec.position_follows = read_follow(camera, "position", context);
  spec.target_follows = read_follow(camera, "target", context);
  spec.shake = read_shake(camera, spec.space, context);
  Fields fields(camera.header, context.pointer);
  if (spec.position_follows && fields.has("pacing") && read_pacing(fields).kind != Pacing::Kind::keyed)
    fields.refuse("conflicting_fields", "pacing",
                  "The position follows a track, and keeps its pace. Set the pacing there.");
  if (!fields.has("shots")) return;
  spec.sequence = read_shots(fields, context);
  inherit_constants(fields, spec);
}

void check_rig(const Camera& camera, const Fields& fields, const Context& context) {
  if (context.origin == Origin::stored) return;
  if (camera.shakes() && camera.span().duration() == 0) {
    context.warnings.push_back(
        {"no_length",
         "The camera has no length, so its segments and exports are a still. Key it at a first "
         "and a last time, or play it in a shot.",
         context.locate({{}, "shake"})});
  }
  if (camera.sequence() == nullptr) return;
  const std::vector<Shot>& shots = camera.spec().sequence.value().shots;
  for (std::size_t i = 0; i < shots.size(); ++i)
    check_shot(shots[i], camera.sequence()->shots()[i], i, context);
  for (const char* name : {"interpolation", "ease", "tension", "continuity", "bias", "closed", "period",
                           "pacing", "retime", "shortest", "unwrap", "horizon", "up", "up_from"}) {
    if (fields.has(name)) context.warn_ignored({{}, name}, "Set it on the shots' cameras.");
  }
}

}  // namespace keyrail
