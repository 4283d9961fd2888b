#include "document/compile/rules.hpp"

#include <utility>

#include "curve/base/number_text.hpp"
#include "document/source/key_matrix.hpp"

namespace keyrail {
namespace {

/// The members that tracks and cameras share, and then `own`.
std::vector<std::string_view> members_with(std::initializer_list<std::string_view> own) {
  std::vector<std::string_view> names{
      "id",   "name",   "meta",  "keys",   "fps",    "interpolation", "ease",        "tension",  "continuity",
      "bias", "before", "after", "closed", "period", "pacing",        "euler_order", "shortest", "unwrap"};
  names.insert(names.end(), own);
  return names;
}

std::string_view describe(ValueRange range) {
  if (range == ValueRange::view_angle) return "It is in degrees, more than 0 and less than 180.";
  if (range == ValueRange::on_screen) return "It runs from -1 to 1, across the picture.";
  return range == ValueRange::positive ? "It must be positive." : "It must not be negative.";
}

}  // namespace

void check_labels(Fields& fields, const Context& context) {
  if (context.origin == Origin::stored) return;
  fields.header().erase("revision");
  fields.header().erase("warnings");
  if (fields.text("name").value_or("").size() > context.limits.name_bytes) {
    fields.refuse("out_of_range", "name",
                  "A name may have " + std::to_string(context.limits.name_bytes) +
                      " bytes. Put longer text in 'meta', or raise --max-name-bytes.");
  }
  if (fields.has("meta") && !fields.is_object("meta")) fields.refuse_type("meta", "an object");
}

void check_track_members(Fields& fields, const Context& context) {
  if (context.origin == Origin::stored) return;
  check_labels(fields, context);
  fields.allow_only(members_with({"kind", "curve", "duration"}), "a track");
}

void check_camera_members(Fields& fields, const Context& context) {
  if (context.origin == Origin::stored) return;
  check_labels(fields, context);
  std::vector<std::string_view> names =
      members_with({"euler", "space", "sensor_width", "sensor_height", "sensor_fit", "aspect", "near", "far",
                    "horizon", "up", "up_from", "retime", "shake", "shots"});
  for (const CameraChannel& channel : kCameraChannels) names.push_back(channel.name);
  fields.allow_only(names, "a camera");
  if (fields.has("up") && fields.has("up_from"))
    fields.refuse("conflicting_fields", "up_from", "up and up_from both say which way is up. Remove one.");
}

void check_camera_keys(const KeyList& keys, const Context& context) {
  if (context.origin == Origin::stored) return;
  std::size_t index = 0;
  std::optional<double> latest;
  bool has_warned_of_handles = false;
  bool has_warned_of_shear = false;
  keys.for_each([&](const Key& key) {
    const double time = keys.time_of(key);
    if (!key.gives_any_channel()) {
      context.refuse(
          "missing_field", {index, "position"},
          "The key at time " + number_text(time) +
              " sets no channel. Give it a position, a target, a rotation, a roll or a lens value.");
    }
    if (latest == time && !key.is_cut()) {
      context.refuse("duplicate_time", {index, "time"},
                     "Two keys are at time " + number_text(time) +
                         R"(. Make them one, or give the later "cut": true to jump there.)");
    }
    if (key.has_any(kHandleFields) && !key.gives(channel_named("position")) &&
        !std::exchange(has_warned_of_handles, true)) {
      context.warnings.push_back(
          {"no_effect", "Tangents, handles and weights are the position's, and this key has no position.",
           context.locate({index, ""})});
    }
    if (key.has(KeyField::matrix) && key.row(KeyField::matrix).size() == kMatrixSize &&
        is_sheared(key.row(KeyField::matrix)) && !std::exchange(has_warned_of_shear, true)) {
      context.warnings.push_back(
          {"dropped", "The matrix is sheared, which a camera cannot be. The nearest rotation is used.",
           context.locate({index, "matrix"})});
    }
    latest = time;
    ++index;
  });
}

void check_channel_range(const CameraChannel& channel, const TrackSpec& spec, const Context& context) {
  if (context.origin == Origin::stored || channel.range == ValueRange::any) return;
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    for (const double value : spec.value(key)) {
      if (is_in_range(value, channel.range)) continue;
      context.refuse(
          "out_of_range", {key, "value"},
          (std::string(channel.name) + " is " + number_text(value) + ". ").append(describe(channel.range)));
    }
  }
}

}  // namespace keyrail
