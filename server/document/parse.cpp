#include "document/parse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "document/fields.hpp"

namespace keyrail {
namespace {

/// Packed keys in the order sent. Frames cannot be placed before the end, since fps may follow the keys.
class SentKeys {
 public:
  SentKeys(std::string pointer, std::size_t text_size) : pointer_(std::move(pointer)) {
    // Room that is never touched costs nothing, and growing into it would cost a copy.
    constexpr std::size_t kShortKeyBytes = 24;
    bytes_.reserve(text_size);
    places_.reserve(text_size / kShortKeyBytes);
  }

  void add(const Key& key) {
    check_shape(key);
    const bool is_timed = key.has(KeyField::time) || key.has(KeyField::frame);
    if (!is_timed && !first_untimed_) first_untimed_ = places_.size();
    any_timed_ = any_timed_ || is_timed;
    const bool is_plain = key.has(KeyField::time) && !key.has(KeyField::frame);
    places_.push_back({is_plain ? key.number(KeyField::time) : 0, bytes_.size(),
                       static_cast<std::uint32_t>(places_.size()), key.is_cut(), is_plain});
    key.pack(bytes_);
  }

  /// Returns, for each key in order of time, where it was sent.
  std::vector<std::uint32_t> move_into(KeyList& list) {
    if (any_timed_ && first_untimed_) {
      throw Problem::in_body(
          "missing_field", below(below(pointer_, *first_untimed_), "time"),
          "This key has no time, but others have. Give every key a time or a frame, or none.");
    }
    for (Place& place : places_) {
      if (place.is_plain) continue;
      const auto pointer = [&] { return below(pointer_, place.index); };
      place.time = any_timed_ ? checked_time(unpacked(place), list.rate, pointer) : place.index;
    }
    const auto earlier = [](const Place& a, const Place& b) {
      return a.time < b.time || (a.time == b.time && !a.cut && b.cut);
    };
    std::vector<std::uint32_t> order(places_.size());
    std::iota(order.begin(), order.end(), 0);
    if (!std::ranges::is_sorted(places_, earlier)) {
      std::ranges::stable_sort(order, earlier, [&](std::uint32_t i) -> const Place& { return places_[i]; });
    }

    PageWriter pages(list.pages);
    for (const std::uint32_t i : order) {
      const Place& place = places_[i];
      if (any_timed_) {
        pages.add(place.time, packed(place));
      } else {
        // Written out, so that a later edit does not shift the keys after it.
        Key key = unpacked(place);
        key.set_number(KeyField::time, place.time);
        pages.add(place.time, key);
      }
    }
    pages.finish();
    return order;
  }

 private:
  struct Place {
    double time;
    std::size_t offset;
    std::uint32_t index;
    bool cut;
    bool is_plain;
  };

  [[nodiscard]] std::string_view packed(const Place& place) const {
    const std::size_t end =
        place.index + 1 < places_.size() ? places_[place.index + 1].offset : bytes_.size();
    return std::string_view(bytes_).substr(place.offset, end - place.offset);
  }

  const Key& unpacked(const Place& place) {
    std::string_view bytes = packed(place);
    scratch_.unpack(bytes);
    return scratch_;
  }

  /// Here rather than once sorted, so that the key to blame is the one that differs from the first one sent.
  void check_shape(const Key& key) {
    if (!key.has(KeyField::value)) return;
    const ValueShape shape = shape_of(key, KeyField::value);
    if (!shape_) shape_ = shape;
    if (shape != *shape_) {
      throw Problem::in_body("shape_mismatch", below(below(pointer_, places_.size()), "value"),
                             shape.mismatch(*shape_));
    }
  }

  std::string pointer_;
  std::string bytes_;
  std::vector<Place> places_;
  std::optional<std::size_t> first_untimed_;
  bool any_timed_ = false;
  std::optional<ValueShape> shape_;
  Key scratch_;
};

}  // namespace

KeyOwner key_owner(Collection collection) {
  return collection == Collection::cameras ? KeyOwner::camera : KeyOwner::track;
}

double checked_time(const Key& key, const std::optional<FrameRate>& rate,
                    const std::function<std::string()>& pointer) {
  if (!key.has(KeyField::frame)) {
    if (key.has(KeyField::time)) return key.number(KeyField::time);
    throw Problem::in_body("missing_field", below(pointer(), "time"),
                           "The key needs a time or a frame, to say where it goes.");
  }
  const auto refuse = [&](std::string_view code, const char* detail) {
    return Problem::in_body(code, below(pointer(), "frame"), detail);
  };
  if (key.has(KeyField::time))
    throw refuse("conflicting_fields", "The key has both a time and a frame. Remove one.");
  if (!rate)
    throw refuse("missing_field", R"(A frame needs the document's fps. Add "fps": 24, say, or give a time.)");
  const double time = rate->time_of(key.number(KeyField::frame));
  if (!std::isfinite(time)) throw refuse("overflow", "The frame is so large that its time overflows.");
  return time;
}

std::string field_pointer(const Key& key, const std::string& pointer, std::string_view field) {
  if (field == "time" && key.has(KeyField::frame)) field = "frame";
  if ((field == "value" && !key.has(KeyField::value) && key.has(KeyField::euler)) ||
      (field == "rotation" && !key.has(KeyField::rotation) && key.has(KeyField::euler))) {
    field = "euler";
  }
  return field.empty() ? pointer : below(pointer, field);
}

std::optional<FrameRate> frame_rate_of(Header& header, const std::string& pointer) {
  Fields fields(header, pointer);
  if (!fields.has("fps")) return std::nullopt;
  const std::optional<FrameRate> rate = fields.is_text("fps") ? FrameRate::parse(*fields.text("fps"))
                                                              : FrameRate::from_number(*fields.number("fps"));
  if (!rate)
    fields.refuse("out_of_range", "fps",
                  R"(fps must be a positive number, or a fraction such as "30000/1001".)");
  return rate;
}

Parsed parse_document(Collection collection, const JsonSource& source, std::optional<FrameRate> rate) {
  if (collection == Collection::surfaces) return {{collection, read_json(source).header}};
  const std::string keys_pointer = below(source.pointer, "keys");
  SentKeys sent(keys_pointer, source.text.size());
  JsonOutline outline = read_json(source, key_owner(collection), [&](const Key& key) { sent.add(key); });
  if (outline.is_array) {
    throw Problem::in_body("wrong_type", source.pointer,
                           R"(A document must be a JSON object. Wrap the keys: {"keys": [...]}.)");
  }

  Document document{collection, std::move(outline.header)};
  document.keys.rate = frame_rate_of(document.header, source.pointer);
  if (!document.keys.rate) document.keys.rate = rate;
  std::vector<std::uint32_t> order = sent.move_into(document.keys);
  Locator locate = [keys = document.keys, order = std::move(order), keys_pointer,
                    root = source.pointer](const Setting& place) {
    if (!place.key) return place.field.empty() ? root : root + "/" + place.field;
    return field_pointer(keys.at(*place.key), below(keys_pointer, order[*place.key]), place.field);
  };
  return {std::move(document), std::move(locate)};
}

}  // namespace keyrail
