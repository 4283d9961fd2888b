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
  const Extrapolation implied = settings.closed ? Extrapolation::loop : Extrapolation::hold;
  if (settings.before.value_or(implied) != implied)
    header.set("before", json_string(kExtrapolations.name_of(*settings.before)));
  if (settings.after.value_or(implied) != implied)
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
    set_row(key, KeyField::in_handle, spec.in_handle[k], form);
    set_row(key, KeyField::out_handle, spec.out_handle[k], form);
    if (spec.in_weight[k]) key.set_number(KeyField::in_weight, *spec.in_weight[k]);
    if (spec.out_weight[k]) key.set_number(KeyField::out_weight, *spec.out_weight[k]);
    if (spec.cut[k]) key.set_number(KeyField::cut, 1);
    pages.add(spec.times[k], key);
  }
  pages.finish();
  return document;
}

void set_channel(Document& camera, KeyField channel, Document track) {
  const std::string name(info(channel).name);
  camera.header.set(name, track.header.json());
  if (!track.keys.rate) track.keys.rate = camera.keys.rate;
  camera.channel_keys[name] = std::move(track.keys);
}

void set_channel(Document& camera, KeyField channel, const TrackSpec& spec) {
  if (channel == KeyField::position || !stands_still(spec)) {
    ValueForm form = spec.dimension == 1 ? ValueForm::number : ValueForm::array;
    if (channel == KeyField::rotation) form = ValueForm::quaternion;
    if (channel == KeyField::euler) form = ValueForm::euler;
    set_channel(camera, channel, track_document(spec, form));
    return;
  }
  std::string json;
  JsonWriter writer(json);
  spec.dimension == 1 ? writer.number(spec.values.front()) : writer.numbers(spec.value(0));
  camera.header.set(info(channel).name, std::move(json));
  camera.channel_keys.erase(std::string(info(channel).name));
}

void set_channels(Document& camera, const ReducedShot& shot) {
  for (const auto& [channel, reduction] : shot.channels())
    set_channel(camera, field_of(*channel), reduction->spec);
}

}  // namespace keyrail
