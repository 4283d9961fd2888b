#include "document/source/key_reader.hpp"

#include "curve/base/work_watch.hpp"
#include "document/json/hints.hpp"
#include "document/source/key_matrix.hpp"

#include <stdexcept>

namespace keyrail {

std::string KeyReader::pointer() const {
  std::string key = below(pointer_, index_);
  if (place_ == Place::between_keys) return key;
  std::string field = below(key, info(field_).name);
  return place_ == Place::in_row ? below(field, row_.size()) : field;
}

void KeyReader::refuse(std::string_view found) const {
  constexpr std::array<std::string_view, 5> kWanted{"a number", "a number or an array of numbers", "a name",
                                                    "a string", "true or false"};
  std::string detail;
  if (place_ == Place::between_keys) {
    detail = owner_ == KeyOwner::track
                 ? R"(A key must be an object such as {"time": 0, "value": 1})"
                 : R"(A key must be an object such as {"time": 0, "position": [0, 0, 0]})";
  } else if (place_ != Place::in_key) {
    detail.append("Each component of ").append(info(field_).name).append(" must be a number");
  } else {
    detail.append(info(field_).name)
        .append(" must be ")
        .append(kWanted[static_cast<std::size_t>(info(field_).type)]);
  }
  detail.append(", not ").append(found) += '.';
  if ((field_ == KeyField::in || field_ == KeyField::out) && found == "a string") {
    detail +=
        R"( Where Unity has an infinite tangent, give the key before the jump "interpolation": "step".)";
  }
  throw Problem::in_body("wrong_type", pointer(), detail);
}

void KeyReader::refuse_components() const {
  throw Problem::in_body("wrong_type", pointer(),
                         std::string(info(field_).name) +
                             " must be an array, or an object of numbers named x, y, and perhaps z and w.");
}

void KeyReader::refuse_matrix() const {
  throw Problem::in_body("shape_mismatch", below(below(pointer_, index_), "matrix"),
                         "A matrix is 16 numbers, column by column, or 3 or 4 rows of 4.");
}

void KeyReader::expect(KeyType type, std::string_view found) const {
  if (place_ != Place::in_key || info(field_).type != type) refuse(found);
}

void KeyReader::begin_object() {
  if (place_ == Place::in_key && info(field_).type == KeyType::row && field_ != KeyField::matrix) {
    components_ = {};
    place_ = Place::in_components;
    return;
  }
  if (place_ != Place::between_keys) refuse("an object");
  if (index_ == limits_.keys) {
    throw Problem::in_body(
        "too_many_keys", pointer_,
        "A document may have " + std::to_string(limits_.keys) + " keys. Split it, or raise --max-keys.");
  }
  key_.clear();
  place_ = Place::in_key;
}

void KeyReader::end_object() {
  if (place_ == Place::in_components) {
    if (components_.in_order().empty()) refuse_components();
    key_.set_array(field_, components_.in_order());
    place_ = Place::in_key;
    return;
  }
  WorkWatch::step();
  sink_(key_);
  place_ = Place::between_keys;
  ++index_;
}

void KeyReader::begin_array() {
  if (place_ == Place::in_row && field_ == KeyField::matrix) {
    if (row_.size() != 4 * matrix_rows_++) refuse_matrix();
    place_ = Place::in_matrix_row;
    return;
  }
  expect(KeyType::row, "an array");
  row_.clear();
  matrix_rows_ = 0;
  place_ = Place::in_row;
}

void KeyReader::end_array() {
  if (place_ == Place::in_matrix_row) {
    if (row_.size() != 4 * matrix_rows_) refuse_matrix();
    place_ = Place::in_row;
    return;
  }
  place_ = Place::in_key;
  if (row_.empty()) refuse("an empty array");
  if (matrix_rows_ > 0) end_matrix_rows();
  key_.set_array(field_, row_);
}

void KeyReader::end_matrix_rows() {
  if (matrix_rows_ < 3 || row_.size() != 4 * matrix_rows_) refuse_matrix();
  if (matrix_rows_ == 3) row_.insert(row_.end(), {0, 0, 0, 1});
  for (std::size_t row = 1; row < 4; ++row) {
    for (std::size_t column = 0; column < row; ++column)
      std::swap(row_[4 * row + column], row_[4 * column + row]);
  }
}

void KeyReader::name(std::string_view name) {
  if (place_ == Place::in_components) {
    if (!components_.choose(name)) refuse_components();
    return;
  }
  const auto is_allowed = [&](const KeyFieldInfo& field) {
    return !field.name.empty() &&
           (field.owner == owner_ || field.owner == KeyOwner::both || owner_ == KeyOwner::both);
  };
  for (std::size_t i = 0; i < kKeyFields.size(); ++i) {
    if (kKeyFields[i].name != name || !is_allowed(kKeyFields[i])) continue;
    field_ = static_cast<KeyField>(i);
    if (!key_.has(field_) && !key_.is_null(field_)) return;
    throw Problem::in_body("duplicate_field", pointer(),
                           "The key has " + in_quotes(name) + " twice. Remove one.");
  }
  std::vector<std::string_view> known;
  for (const KeyFieldInfo& field : kKeyFields) {
    if (is_allowed(field)) known.push_back(field.name);
  }
  throw Problem::in_body("unknown_field", below(below(pointer_, index_), name),
                         in_quotes(name) + " is not a field of a " +
                             (owner_ == KeyOwner::track ? "track" : "camera") + "'s key. " +
                             hint(name, known));
}

void KeyReader::number(double value) {
  if (place_ == Place::in_components) {
    components_.set(value);
    return;
  }
  if (place_ == Place::between_keys || place_ == Place::in_key) {
    if (info(field_).type != KeyType::row || place_ != Place::in_key) expect(KeyType::number, "a number");
    key_.set_number(field_, value);
    return;
  }
  if (field_ == KeyField::matrix) {
    if (row_.size() == kMatrixSize) refuse_matrix();
  } else if (row_.size() == limits_.components) {
    place_ = Place::in_key;
    throw Problem::in_body("too_many_components", pointer(),
                           "A value may have " + std::to_string(limits_.components) +
                               " components. Split the track, or raise --max-components.");
  }
  row_.push_back(value);
}

void KeyReader::text(std::string_view value) {
  if (place_ == Place::in_key && field_ == KeyField::interpolation) {
    const std::optional<Interpolation> scheme = kInterpolations.find(value);
    if (!scheme) {
      throw Problem::in_body("unknown_choice", pointer(),
                             in_quotes(value) + " is not an interpolation. " + hint(value, kInterpolations));
    }
    key_.set_interpolation(*scheme);
    return;
  }
  expect(KeyType::text, "a string");
  if (value != latest_ease_ || value.empty()) {
    try {
      latest_spelling_ = parse_ease(value).name;
    } catch (const std::invalid_argument& error) {
      throw Problem::in_body("bad_ease", pointer(), error.what());
    }
    latest_ease_ = value;
  }
  key_.set_ease(latest_spelling_);
}

void KeyReader::flag(bool value) {
  expect(KeyType::flag, value ? "true" : "false");
  key_.set_number(field_, value ? 1 : 0);
}

void KeyReader::null() {
  if (place_ != Place::in_key) refuse("null");
  key_.set_null(field_);
}

}  // namespace keyrail
