#include "document/change/build.hpp"

#include <utility>

#include "curve/fit/plain_keys.hpp"

namespace keyrail {
namespace {

void set_row(Key& key, KeyField field, std::span<const double> row, ValueForm form) {
  if (row.empty()) return;
  if (form == ValueForm::number) {
    key.set_number(field, row.front());
  } else {
    key.set_array(field, row);
  }
}

void write_settings(const TrackSettings& settings, Header& header) {
  header.set("interpolation", json_string(kInterpolations.name_of(settings.interpolation)));
  if (settings.closed) header.set("closed", "true");
  const Extrapolation usual = settings.closed ? Extrapolation::loop : Extrapolation::hold;
  if (settings.before.value_or(usual) != usual)
    header.set("before", json_string(kExtrapolations.name_of(*settings.before)));
  if (settings.after.value_or(usual) != usual)
    header.set("after", json_string(kExtrapolations.name_of(*settings.after)));
}

}  // namespace

ValueForm form_of(const Model& model) {
  if (model.rotation()) return ValueForm::quaternion;
  return model.is_scalar() ? ValueForm::number : ValueForm::array;
}

std::string json_number(double number) {
  std::string text;
  JsonWriter(text).number(number);
  return text;
}

Document track_document(const TrackSpec& spec, ValueForm form) {
  Document document;
  if (form == ValueForm::quaternion || form == ValueForm::euler)
    document.header.set("kind", json_string("rotation"));
  write_settings(spec.settings, document.header);
  PageWriter pages(document.keys.pages);
  Key key;
  for (std::size_t k = 0; k < spec.keys(); ++k) {
    key.clear();
    key.set_number(KeyField::time, spec.times[k]);
    set_row(key, form == ValueForm::euler ? KeyField::euler : KeyField::value, spec.value(k), form);
    if (const std::optional<Interpolation> scheme = spec.interpolation[k]) key.set_interpolation(*scheme);
    set_row(key, KeyField::in, spec.in[k], form);
    set_row(key, KeyField::out, spec.out[k], form);
    if (spec.cut[k]) key.set_number(KeyField::cut, 1);
    pages.add(spec.times[k], key);
  }
  pages.finish();
  return document;
}

void set_channel(Document& camera, KeyField channel, const TrackSpec& spec) {
  std::string json;
  if (channel == KeyField::position || !stands_still(spec)) {
    const ValueForm plain = spec.dimension == 1 ? ValueForm::number : ValueForm::array;
    json = document_json(track_document(spec, channel == KeyField::rotation ? ValueForm::quaternion : plain));
  } else if (spec.dimension == 1) {
    json = json_number(spec.values.front());
  } else {
    JsonWriter(json).numbers(spec.value(0));
  }
  camera.header.set(info(channel).name, std::move(json));
}

void set_channels(Document& camera, const ReducedShot& shot) {
  set_channel(camera, KeyField::position, shot.position.spec);
  set_channel(camera, KeyField::rotation, shot.rotation.spec);
  set_channel(camera, KeyField::fov, shot.fov.spec);
  if (shot.focus_distance) set_channel(camera, KeyField::focus_distance, shot.focus_distance->spec);
}

}  // namespace keyrail
