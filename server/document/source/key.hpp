#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "curve/spline/track_spec.hpp"
#include "document/json/json_writer.hpp"

namespace keyrail {

/// Stored keys number their fields, and the values of Interpolation, in this order: only ever add at the end.
enum class KeyField : std::uint8_t {
  time,
  frame,
  value,
  euler,
  position,
  target,
  rotation,
  roll,
  fov,
  focal_length,
  focus_distance,
  interpolation,
  ease,
  tension,
  continuity,
  bias,
  in,
  out,
  in_handle,
  out_handle,
  in_weight,
  out_weight,
  cut,
};

enum class KeyType : std::uint8_t {
  number,
  row,  ///< A number, or an array of numbers.
  scheme,
  text,
  flag,
};

/// Whose keys may have a field.
enum class KeyOwner : std::uint8_t { track, camera, both };

struct KeyFieldInfo {
  std::string_view name;
  KeyType type;
  KeyOwner owner = KeyOwner::both;
};

inline constexpr std::array<KeyFieldInfo, 23> kKeyFields{{
    {"time", KeyType::number},
    {"frame", KeyType::number},
    {"value", KeyType::row, KeyOwner::track},
    {"euler", KeyType::row},
    {"position", KeyType::row, KeyOwner::camera},
    {"target", KeyType::row, KeyOwner::camera},
    {"rotation", KeyType::row, KeyOwner::camera},
    {"roll", KeyType::number, KeyOwner::camera},
    {"fov", KeyType::number, KeyOwner::camera},
    {"focal_length", KeyType::number, KeyOwner::camera},
    {"focus_distance", KeyType::number, KeyOwner::camera},
    {"interpolation", KeyType::scheme},
    {"ease", KeyType::text},
    {"tension", KeyType::number},
    {"continuity", KeyType::number},
    {"bias", KeyType::number},
    {"in", KeyType::row},
    {"out", KeyType::row},
    {"in_handle", KeyType::row},
    {"out_handle", KeyType::row},
    {"in_weight", KeyType::number},
    {"out_weight", KeyType::number},
    {"cut", KeyType::flag},
}};

constexpr const KeyFieldInfo& info(KeyField field) { return kKeyFields[static_cast<std::size_t>(field)]; }

/// One key as its author wrote it. Made to be cleared and used again without allocating.
class Key {
 public:
  [[nodiscard]] bool has(KeyField field) const { return (present_ & bit(field)) != 0; }
  /// Whether it has any field from `first` to `last`.
  [[nodiscard]] bool has_any(KeyField first, KeyField last) const {
    return (present_ & (2 * bit(last) - bit(first))) != 0;
  }
  [[nodiscard]] bool is_null(KeyField field) const { return (nulls_ & bit(field)) != 0; }
  [[nodiscard]] bool is_array(KeyField field) const { return cell(field).is_array; }
  [[nodiscard]] bool is_cut() const { return has(KeyField::cut) && number(KeyField::cut) != 0; }

  /// The field must be there. A scheme or a flag is a number too.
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
  /// Takes over the fields that `edit` has, but for its time, and drops those that it has as null.
  void merge(const Key& edit);

  /// The stored form, all little-endian: a 32-bit mask of the fields, then each in order. A number is a
  /// double; a row is a 32-bit count, 0 for a bare number, and its doubles; a scheme or a flag is a byte; a
  /// text is a 32-bit length and its bytes.
  void pack(std::string& out) const;
  /// Becomes the key that `bytes` starts with, and moves past it. Throws std::runtime_error if it is damaged.
  void unpack(std::string_view& bytes);

  void write(JsonWriter& json) const;

 private:
  struct Cell {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    bool is_array = false;
  };

  static constexpr std::uint32_t bit(KeyField field) { return 1U << static_cast<unsigned>(field); }
  [[nodiscard]] const Cell& cell(KeyField field) const { return cells_[static_cast<std::size_t>(field)]; }
  /// Marks the field as there, with its numbers still to be appended.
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
  /// A sentence for a value of this shape among keys of the other.
  [[nodiscard]] std::string mismatch(const ValueShape& others) const;
};

inline ValueShape shape_of(const Key& key, KeyField field) {
  return {key.row(field).size(), key.is_array(field)};
}

}  // namespace keyrail
