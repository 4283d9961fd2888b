#include "edit/recast/key_rows.hpp"

#include <cmath>

#include "curve/base/work_watch.hpp"
#include "document/change/build.hpp"
#include "document/source/fields.hpp"

namespace keyrail {

std::vector<Key> unpack_keys(const KeyList& list) {
  std::vector<Key> keys;
  keys.reserve(list.size());
  list.for_each([&](const Key& key) {
    WorkWatch::step();
    keys.push_back(key);
  });
  return keys;
}

KeyList pack_keys(const std::vector<Key>& keys, const std::optional<FrameRate>& rate) {
  KeyList list{{}, rate};
  PageWriter pages(list.pages);
  for (const Key& key : keys) pages.add(list.time_of(key), key);
  pages.finish();
  return list;
}

KeyList map_keys(const KeyList& list, const std::function<void(Key&)>& change) {
  KeyList result{{}, list.rate};
  PageWriter pages(result.pages);
  list.for_each([&](Key key) {
    WorkWatch::step();
    change(key);
    pages.add(result.time_of(key), key);
  });
  pages.finish();
  return result;
}

void set_key_time(Key& key, double time, const std::optional<FrameRate>& rate) {
  constexpr double kOnAFrame = 1e-9;
  if (key.has(KeyField::frame)) {
    const double frame = time * rate->frames / rate->seconds;
    if (std::abs(frame - std::round(frame)) < kOnAFrame) {
      key.set_number(KeyField::frame, std::round(frame) + 0.0);
      return;
    }
    key.erase(KeyField::frame);
  }
  key.set_number(KeyField::time, time);
}

void set_field(Key& key, KeyField field, const Vector& numbers, bool is_array) {
  is_array ? key.set_array(field, numbers) : key.set_number(field, numbers[0]);
}

void map_field(Key& key, KeyField field, const std::function<Vector(const Vector&)>& map) {
  if (key.has(field)) set_field(key, field, map(Vector(key.row(field))), key.is_array(field));
}

Interpolation scheme_leaving(const Key& key, const Header& header) {
  if (key.has(KeyField::interpolation)) return key.interpolation();
  if (key.has(KeyField::ease)) return Interpolation::ease;
  // A checked document has our own spelling, in plain quotes.
  if (const Member* scheme = header.find("interpolation"))
    return kInterpolations.find(trimmed(scheme->json, "\"")).value();
  return header.find("ease") != nullptr ? Interpolation::ease : TrackSettings{}.interpolation;
}

bool map_times(Document& document, const LinearTimeMap& map) {
  const Fields fields(document.header, "");
  if (fields.has("curve")) {
    if (map(0) != 0) return false;
    document.header.set("duration", json_number(fields.number("duration").value_or(1) * map.factor));
  }
  if (const std::optional<double> period = fields.number("period"))
    document.header.set("period", json_number(*period * map.factor));
  const KeyList& list = document.keys;
  document.keys = map_keys(list, [&](Key& key) {
    set_key_time(key, map(list.time_of(key)), list.rate);
    for (const KeyField tangent : {KeyField::in, KeyField::out})
      map_field(key, tangent, [&](const Vector& slope) { return slope / map.factor; });
  });
  return true;
}

}  // namespace keyrail
