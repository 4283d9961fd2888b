#include "document/source/key.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

namespace keyrail {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::uint32_t kKnownFields = [] {
  std::uint32_t mask = 0;
  for (std::size_t i = 0; i < kKeyFields.size(); ++i) mask |= kKeyFields[i].name.empty() ? 0 : 1U << i;
  return mask;
}();

template <class Visit>
void for_each_field(std::uint32_t mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<KeyField>(std::countr_zero(mask)));
}

template <class Value>
void put(std::string& out, Value value) {
  out.append(std::bit_cast<std::array<char, sizeof value>>(value).data(), sizeof value);
}

[[noreturn]] void refuse_damage() { throw std::runtime_error("A stored key is damaged."); }

std::string_view take_bytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) refuse_damage();
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

template <class Value>
Value take(std::string_view& bytes) {
  Value value;
  const std::string_view taken = take_bytes(bytes, sizeof value);
  std::memcpy(&value, taken.data(), taken.size());
  return value;
}

}  // namespace

void Key::clear() {
  present_ = nulls_ = 0;
  numbers_.clear();
}

void Key::open(KeyField field, std::size_t count, bool is_array) {
  present_ |= bit(field);
  cells_[static_cast<std::size_t>(field)] = {static_cast<std::uint32_t>(numbers_.size()),
                                             static_cast<std::uint32_t>(count), is_array};
}

void Key::set_number(KeyField field, double number) {
  open(field, 1, false);
  numbers_.push_back(number);
}

void Key::set_array(KeyField field, std::span<const double> numbers) {
  open(field, numbers.size(), true);
  for (const double number : numbers) numbers_.push_back(number);
}

void Key::set_ease(std::string_view ease) {
  present_ |= bit(KeyField::ease);
  ease_ = ease;
}

void Key::set_null(KeyField field) {
  present_ &= ~bit(field);
  nulls_ |= bit(field);
}

void Key::erase(KeyField field) {
  present_ &= ~bit(field);
  nulls_ &= ~bit(field);
}

void Key::copy(KeyField field, const Key& source, KeyField from) {
  if (source.is_null(from)) set_null(field);
  if (!source.has(from)) return;
  nulls_ &= ~bit(field);
  if (info(from).type == KeyType::text) {
    set_ease(source.ease_);
  } else if (source.is_array(from)) {
    set_array(field, source.row(from));
  } else {
    set_number(field, source.number(from));
  }
}

void Key::merge(const Key& edit) {
  const std::uint32_t editable = ~(bit(KeyField::time) | bit(KeyField::frame));
  present_ &= ~(edit.nulls_ & editable);
  for_each_field(edit.present_ & editable, [&](KeyField field) { copy(field, edit); });
}

bool Key::gives(const CameraChannel& channel) const {
  const KeyField field = field_of(channel);
  if (field == KeyField::rotation) return has(field) || has(KeyField::euler) || has(KeyField::matrix);
  return has(field) || (field == KeyField::position && has(KeyField::matrix));
}

bool Key::gives_any_channel() const {
  return std::ranges::any_of(kCameraChannels, [&](const CameraChannel& channel) { return gives(channel); });
}

void Key::pack(std::string& out) const {
  put(out, present_);
  for_each_field(present_, [&](KeyField field) {
    switch (info(field).type) {
      case KeyType::row:
        put<std::uint32_t>(out, is_array(field) ? cell(field).count : 0);
        [[fallthrough]];
      case KeyType::number:
        for (const double number : row(field)) put(out, number);
        break;
      case KeyType::text:
        put(out, static_cast<std::uint32_t>(ease_.size()));
        out += ease_;
        break;
      default:
        put(out, static_cast<std::uint8_t>(number(field)));
    }
  });
}

void Key::unpack(std::string_view& bytes) {
  clear();
  const auto mask = take<std::uint32_t>(bytes);
  if ((mask & ~kKnownFields) != 0) refuse_damage();
  for_each_field(mask, [&](KeyField field) {
    const KeyType type = info(field).type;
    const std::uint32_t count =
        type == KeyType::row || type == KeyType::text ? take<std::uint32_t>(bytes) : 0;
    if (type == KeyType::text) {
      set_ease(take_bytes(bytes, count));
    } else if (type == KeyType::scheme || type == KeyType::flag) {
      set_number(field, take<std::uint8_t>(bytes));
    } else if (count == 0) {
      set_number(field, take<double>(bytes));
    } else {
      open(field, count, true);
      for (std::uint32_t i = 0; i < count; ++i) numbers_.push_back(take<double>(bytes));
    }
  });
  if (has(KeyField::interpolation) && !is_known(interpolation())) refuse_damage();
}

void Key::write(JsonWriter& json) const {
  json.begin_object();
  for_each_field(present_, [&](KeyField field) {
    json.key(info(field).name);
    switch (info(field).type) {
      case KeyType::scheme:
        json.text(kInterpolations.name_of(interpolation()));
        break;
      case KeyType::text:
        json.text(ease_);
        break;
      case KeyType::flag:
        json.flag(number(field) != 0);
        break;
      default:
        is_array(field) ? json.numbers(row(field)) : json.number(number(field));
    }
  });
  json.end_object();
}

std::string ValueShape::mismatch(const ValueShape& others) const {
  const auto words = [](const ValueShape& shape) {
    return shape.is_array ? "an array of " + std::to_string(shape.size) : "a number";
  };
  return "One key's value is " + words(*this) + ", but another's is " + words(others) +
         ". Give them all one shape.";
}

}  // namespace keyrail
