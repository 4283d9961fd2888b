#include "document/source/parse.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "document/source/fields.hpp"

namespace keyrail {
namespace {

/// Packs keys as they come. Most documents give rising times, and those pages are then final. Frames cannot
/// be placed before the end, since fps may follow the keys.
class SentKeys {
 public:
  explicit SentKeys(std::string pointer) : pointer_(std::move(pointer)) {}

  void add(const Key& key) {
    check_shape(key);
    const bool is_timed = key.has(KeyField::time) || key.has(KeyField::frame);
    if (!is_timed && !first_untimed_) first_untimed_ = count_;
    any_timed_ = any_timed_ || is_timed;
    is_in_order_ = is_in_order_ && comes_next(key);
    // Keys that are out of order are sorted and packed again later. Until then the pages only need rising
    // labels.
    latest_ = is_in_order_ ? key.number(KeyField::time) : latest_ + 1;
    writer_.add(latest_, key);
    ++count_;
  }

  /// Returns, for each key in order of time, where it was sent; or nothing if they were sent in order.
  std::vector<std::uint32_t> move_into(KeyList& list) {
    writer_.finish();
    if (is_in_order_) {
      list.pages = std::move(pages_);
      return {};
    }
    std::vector<Place> places = places_at(list.rate);
    const auto earlier = [](const Place& a, const Place& b) {
      return a.time < b.time || (a.time == b.time && !a.cut && b.cut);
    };
    if (!std::ranges::is_sorted(places, earlier)) std::ranges::stable_sort(places, earlier);
    std::vector<std::uint32_t> order;
    order.reserve(places.size());
    PageWriter pages(list.pages);
    Key key;
    for (Place& place : places) {
      order.push_back(place.index);
      key.unpack(place.packed);
      // Store the implied time, so that inserting a key later does not shift the keys after it.
      if (!any_timed_) key.set_number(KeyField::time, place.time);
      pages.add(place.time, key);
    }
    pages.finish();
    return order;
  }

 private:
  struct Place {
    double time;
    std::string_view packed;  ///< From the key to the end of its page.
    std::uint32_t index;
    bool cut;
  };

  [[nodiscard]] bool comes_next(const Key& key) const {
    if (!key.has(KeyField::time) || key.has(KeyField::frame)) return false;
    const double time = key.number(KeyField::time);
    return count_ == 0 || time > latest_ || (time == latest_ && key.is_cut());
  }

  [[nodiscard]] std::vector<Place> places_at(const std::optional<FrameRate>& rate) const {
    if (any_timed_ && first_untimed_) {
      throw Problem::in_body(
          "missing_field", below(below(pointer_, *first_untimed_), "time"),
          "This key has no time, but others have. Give every key a time or a frame, or none.");
    }
    std::vector<Place> places;
    places.reserve(count_);
    Key key;
    for (const KeyPagePtr& page : pages_) {
      for (std::string_view rest = page->bytes; !rest.empty();) {
        const std::string_view packed = rest;
        key.unpack(rest);
        const auto index = static_cast<std::uint32_t>(places.size());
        const double time =
            any_timed_ ? checked_time(key, rate, [&] { return below(pointer_, index); }) : index;
        places.push_back({time, packed, index, key.is_cut()});
      }
    }
    return places;
  }

  /// Checks that a value has as many components as the first one sent. This runs before sorting, so that the
  /// error names the key that the sender would expect.
  void check_shape(const Key& key) {
    if (!key.has(KeyField::value)) return;
    const ValueShape shape = shape_of(key, KeyField::value);
    if (!shape_) shape_ = shape;
    if (shape != *shape_) {
      throw Problem::in_body("shape_mismatch", below(below(pointer_, count_), "value"),
                             shape.mismatch(*shape_));
    }
  }

  std::string pointer_;
  std::vector<KeyPagePtr> pages_;
  PageWriter writer_{pages_};
  std::size_t count_ = 0;
  double latest_ = 0;
  bool is_in_order_ = true;
  std::optional<std::size_t> first_untimed_;
  bool any_timed_ = false;
  std::optional<ValueShape> shape_;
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
  if ((field == "position" || field == "rotation") && key.has(KeyField::matrix)) field = "matrix";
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
  SentKeys sent(keys_pointer);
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
    const std::size_t sent_as = order.empty() ? *place.key : order[*place.key];
    return field_pointer(keys.at(*place.key), below(keys_pointer, sent_as), place.field);
  };
  return {std::move(document), std::move(locate)};
}

}  // namespace keyrail
