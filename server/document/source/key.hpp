#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "camera/channels.hpp"
#include "curve/spline/track_spec.hpp"
#include "document/json/json_writer.hpp"

namespace keyrail {

/// Each value is the field's bit in a stored key, so none may change. The channels of a camera have theirs in
/// kCameraChannels, and need a name here only if some code singles them out.
enum class KeyField : std::uint8_t {
  time = 0,
  frame = 1,
  value = 2,
  euler = 3,
  interpolation = 11,
  ease = 12,
  tension = 13,
  continuity = 14,
  bias = 15,
  in = 16,
  out = 17,
  in_handle = 18,
  out_handle = 19,
  in_weight = 20,
  out_weight = 21,
  cut = 22,
  matrix = 27,

  position = channel_named("position").storage_bit,
  target = channel_named("target").storage_bit,
  rotation = channel_named("rotation").storage_bit,
  roll = channel_named("roll").storage_bit,
  fov = channel_named("fov").storage_bit,
  focal_length = channel_named("focal_length").storage_bit,
  horizontal_fov = channel_named("horizontal_fov").storage_bit,
  focus_distance = channel_named("focus_distance").storage_bit,
  shift = channel_named("shift").storage_bit,
  ortho_height = channel_named("ortho_height").storage_bit,
  f_stop = channel_named("f_stop").storage_bit,
};

constexpr KeyField field_of(const CameraChannel& channel) {
  return static_cast<KeyField>(channel.storage_bit);
}

/// The fields that choose and shape the segment that leaves a key, for every channel that the key gives.
inline constexpr std::array kSchemeFields{KeyField::interpolation, KeyField::ease, KeyField::tension,
                                          KeyField::continuity, KeyField::bias};
/// Tangents, handles and weights. On a camera's own keys they are the position's.
inline constexpr std::array kHandleFields{KeyField::in,         KeyField::out,       KeyField::in_handle,
                                          KeyField::out_handle, KeyField::in_weight, KeyField::out_weight};

enum class KeyType : std::uint8_t {
  number,
  row,  ///< A number, or an array of numbers.
  scheme,
  text,
  flag,
};

/// The kinds of document whose keys may have a field.
enum class KeyOwner : std::uint8_t { track, camera, both };

struct KeyFieldInfo {
  std::string_view name;
  KeyType type = KeyType::number;
  KeyOwner owner = KeyOwner::both;
};

/// Every field of a key, indexed by its bit. An unused bit has an empty name.
inline constexpr auto kKeyFields = [] {
  std::array<KeyFieldInfo, 32> fields{};
  const auto add = [&](KeyField field, const KeyFieldInfo& known) {
    KeyFieldInfo& slot = fields.at(static_cast<std::size_t>(field));
    if (!slot.name.empty()) throw std::logic_error("Two fields have the same bit.");
    slot = known;
  };
  add(KeyField::time, {"time", KeyType::number});
  add(KeyField::frame, {"frame", KeyType::number});
  add(KeyField::value, {"value", KeyType::row, KeyOwner::track});
  add(KeyField::euler, {"euler", KeyType::row});
  add(KeyField::interpolation, {"interpolation", KeyType::scheme});
  add(KeyField::ease, {"ease", KeyType::text});
  add(KeyField::tension, {"tension", KeyType::number});
  add(KeyField::continuity, {"continuity", KeyType::number});
  add(KeyField::bias, {"bias", KeyType::number});
  add(KeyField::in, {"in", KeyType::row});
  add(KeyField::out, {"out", KeyType::row});
  add(KeyField::in_handle, {"in_handle", KeyType::row});
  add(KeyField::out_handle, {"out_handle", KeyType::row});
  add(KeyField::in_weight, {"in_weight", KeyType::number});
  add(KeyField::out_weight, {"out_weight", KeyType::number});
  add(KeyField::cut, {"cut", KeyType::flag});
  add(KeyField::matrix, {"matrix", KeyType::row, KeyOwner::camera});
  for (const CameraChannel& channel : kCameraChannels) {
    add(field_of(channel),
        {channel.name, channel.dimension == 1 ? KeyType::number : KeyType::row, KeyOwner::camera});
  }
  return fields;
}();

constexpr const KeyFieldInfo& info(KeyField field) { return kKeyFields[static_cast<std::size_t>(field)]; }

/// One key as its author wrote it. It can be cleared and used again without allocating.
class Key {
 public:
  [[nodiscard]] bool has(KeyField field) const { return (present_ & bit(field)) != 0; }
  [[nodiscard]] bool has_any(std::span<const KeyField> fields) const {
    return (present_ & bits(fields)) != 0;
  }
  /// Whether any of the fields is given as null.
  [[nodiscard]] bool nulls_any(std::span<const KeyField> fields) const {
    return (nulls_ & bits(fields)) != 0;
  }
  /// Whether it gives a camera's channel: by its own field, as Euler angles or within a matrix.
  [[nodiscard]] bool gives(const CameraChannel& channel) const;
  [[nodiscard]] bool gives_any_channel() const;
  [[nodiscard]] bool is_null(KeyField field) const { return (nulls_ & bit(field)) != 0; }
  [[nodiscard]] bool is_array(KeyField field) const { return cell(field).is_array; }
  [[nodiscard]] bool is_cut() const { return has(KeyField::cut) && number(KeyField::cut) != 0; }

  /// The field must be present. Schemes and flags are read as numbers too.
  [[nodiscard]] double number(KeyField field) const { return numbers_[cell(field).first]; }
  [[nodiscard]] std::span<const double> row(KeyField field) const {
    return std::span(numbers_).subspan(cell(field).first, cell(field).count);
  }
  [[nodiscard]] Interpolation interpolation() const {
    return static_cast<Interpolation>(static_cast<int>(number(KeyField::interpolation)));
  }
  [[nodiscard]] const std::string& ease() const { return ease_; }

  void clear();
  void set_number(KeyField field, double number);
  void set_array(KeyField field, std::span<const double> numbers);
  void set_interpolation(Interpolation scheme) {
    set_number(KeyField::interpolation, static_cast<int>(scheme));
  }
  void set_ease(std::string_view ease);
  /// Removes a field, and remembers that for merge().
  void set_null(KeyField field);
  /// Removes a field. Unlike set_null(), this has no effect on merge().
  void erase(KeyField field);
  /// Copies the field `from` of `source` into `field`, including a null. Does nothing if `source` lacks it.
  void copy(KeyField field, const Key& source, KeyField from);
  void copy(KeyField field, const Key& source) { copy(field, source, field); }
  /// Copies the fields of `edit` other than its time, and removes those that it has as null.
  void merge(const Key& edit);

  /// The stored form, all little-endian: a 32-bit mask of the fields, then each in order. A number is a
  /// double; a row is a 32-bit count, 0 for a bare number, and its doubles; a scheme or a flag is a byte; a
  /// text is a 32-bit length and its bytes.
  void pack(std::string& out) const;
  /// Reads the first key of `bytes` into this, and removes it from `bytes`. Throws std::runtime_error if the
  /// bytes are damaged.
  void unpack(std::string_view& bytes);

  void write(JsonWriter& json) const;

 private:
  struct Cell {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    bool is_array = false;
  };

  static constexpr std::uint32_t bit(KeyField field) { return 1U << static_cast<unsigned>(field); }
  static constexpr std::uint32_t bits(std::span<const KeyField> fields) {
    std::uint32_t mask = 0;
    for (const KeyField field : fields) mask |= bit(field);
    return mask;
  }
  [[nodiscard]] const Cell& cell(KeyField field) const { return cells_[static_cast<std::size_t>(field)]; }
  /// Marks the field as present, with its numbers still to be appended.
  void open(KeyField field, std::size_t count, bool is_array);

  std::uint32_t present_ = 0;
  std::uint32_t nulls_ = 0;
  std::array<Cell, kKeyFields.size()> cells_{};
  std::vector<double> numbers_;
  std::string ease_;
};

/// How many components a value has, and whether a single one is written as an array.
struct ValueShape {
  std::size_t size = 1;
  bool is_array = false;

  bool operator==(const ValueShape&) const = default;
  /// The error message for a value of this shape, when the other keys have the shape `others`.
  [[nodiscard]] std::string mismatch(const ValueShape& others) const;
};

inline ValueShape shape_of(const Key& key, KeyField field) {
  return {key.row(field).size(), key.is_array(field)};
}

}  // namespace keyrail
