#include "format/json_tree.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "curve/base/number_text.hpp"

namespace keyrail {

bool JsonNode::is_array() const { return exists() && value_->is_array(); }
bool JsonNode::is_object() const { return exists() && value_->is_object(); }
bool JsonNode::is_text() const { return exists() && value_->is_string(); }
bool JsonNode::is_true() const { return exists() && value_->is_boolean() && value_->get<bool>(); }

JsonNode JsonNode::operator[](std::string_view name) const {
  if (!exists()) return {nullptr, below(pointer_, name)};
  if (!is_object()) refuse_type("an object");
  const auto found = value_->find(name);
  return {found == value_->end() || found->is_null() ? nullptr : &*found, below(pointer_, name)};
}

std::size_t JsonNode::size() const {
  if (!exists()) return 0;
  if (!is_array()) refuse_type("an array");
  return value_->size();
}

JsonNode JsonNode::at(std::size_t index) const {
  return {index < size() ? &(*value_)[index] : nullptr, below(pointer_, index)};
}

double JsonNode::number() const {
  if (!exists() || !value_->is_number()) refuse_type("a number");
  return value_->get<double>();
}

std::vector<double> JsonNode::numbers(std::size_t count) const {
  const auto is_number = [](const nlohmann::json& element) { return element.is_number(); };
  if (!is_array() || size() != count ||
      !std::ranges::all_of(value_->get_ref<const nlohmann::json::array_t&>(), is_number))
    refuse_type("an array of " + std::to_string(count) + " numbers");
  return value_->get<std::vector<double>>();
}

std::size_t JsonNode::whole() const {
  constexpr double kLargest = 0x1p40;
  const double value = number();
  if (value < 0 || value > kLargest || value != std::floor(value))
    refuse("is " + number_text(value) + ", which is no count or index");
  return static_cast<std::size_t>(value);
}

std::size_t JsonNode::index_into(const JsonNode& list) const {
  const std::size_t index = whole();
  if (index >= list.size())
    refuse("is " + std::to_string(index) + ", but " + list.pointer() + " has " + std::to_string(list.size()) +
           " entries");
  return index;
}

std::string_view JsonNode::text() const {
  if (!is_text()) refuse_type("a string");
  return value_->get_ref<const std::string&>();
}

void JsonNode::refuse(const std::string& fault) const {
  throw Problem::in_body(
      "bad_file", pointer_,
      "The file is damaged: " + pointer_ + ' ' + fault + ". Export it again from its source.");
}

void JsonNode::refuse_type(std::string_view wanted) const {
  refuse(exists() ? "must be " + std::string(wanted) : "is missing");
}

JsonTree::JsonTree(const Header& members, std::initializer_list<std::string_view> wanted,
                   const Limits& limits)
    : root_(std::make_shared<nlohmann::json>(nlohmann::json::object())) {
  // A parsed value takes as much memory as several numbers do.
  constexpr std::size_t kNumbersPerValue = 4;
  std::size_t values = 0;
  for (const std::string_view name : wanted) {
    const Member* member = members.find(name);
    if (member == nullptr) continue;
    values += std::ranges::count_if(member->json, [](char c) { return c == ',' || c == '[' || c == '{'; });
    if (values > limits.reply_numbers / kNumbersPerValue) {
      throw Problem::in_body("too_much", below("", name),
                             "The file's JSON has more than " +
                                 std::to_string(limits.reply_numbers / kNumbersPerValue) +
                                 " values to read. Split it, or raise --max-reply-numbers.");
    }
    (*root_)[std::string(name)] = nlohmann::json::parse(member->json);
  }
}

}  // namespace keyrail
