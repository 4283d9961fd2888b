#include "format/common/json_node.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "curve/base/number_text.hpp"
#include "document/source/json_reader.hpp"

namespace keyrail {
namespace {

/// An upper bound, which is quick to find.
std::size_t count_values(std::string_view json) {
  return std::ranges::count_if(json, [](char c) { return c == ',' || c == '[' || c == '{'; });
}

void check_value_count(std::size_t values, const std::string& pointer, const Limits& limits) {
  // A parsed value takes as much memory as several numbers do.
  constexpr std::size_t kNumbersPerValue = 4;
  const std::size_t most = limits.reply_numbers / kNumbersPerValue;
  if (values <= most) return;
  throw Problem::in_body("too_much", pointer,
                         "The file's JSON has more than " + std::to_string(most) +
                             " values to read. Split it, or raise --max-reply-numbers.");
}

/// Stops the parser at the wanted member, or at the end of the array's first element.
class MemberSearch : public nlohmann::detail::json_sax_acceptor<nlohmann::json> {
 public:
  explicit MemberSearch(std::string_view name) : name_(name) {}

  [[nodiscard]] bool found() const { return found_; }
  bool start_object(std::size_t /*size*/) { return ++depth_ > 0; }
  bool end_object() { return --depth_ > 0; }
  bool key(const std::string& name) {
    found_ = depth_ == 1 && name == name_;
    return !found_;
  }

 private:
  std::string_view name_;
  std::size_t depth_ = 0;
  bool found_ = false;
};

}  // namespace

bool JsonNode::is_array() const { return exists() && value_->is_array(); }
bool JsonNode::is_object() const { return exists() && value_->is_object(); }
bool JsonNode::is_number() const { return exists() && value_->is_number(); }
bool JsonNode::is_text() const { return exists() && value_->is_string(); }
bool JsonNode::is_true() const { return exists() && value_->is_boolean() && value_->get<bool>(); }

std::string JsonNode::json() const { return value_->dump(); }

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
  const auto is_numeric = [](const nlohmann::json& element) { return element.is_number(); };
  if (!is_array() || size() != count ||
      !std::ranges::all_of(value_->get_ref<const nlohmann::json::array_t&>(), is_numeric))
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

JsonFile::JsonFile(const Header& members, const std::vector<std::string_view>& wanted, const Limits& limits)
    : root_(std::make_shared<nlohmann::json>(nlohmann::json::object())) {
  std::size_t values = 0;
  for (const std::string_view name : wanted) {
    const Member* member = members.find(name);
    if (member == nullptr) continue;
    check_value_count(values += count_values(member->json), below("", name), limits);
    (*root_)[std::string(name)] = nlohmann::json::parse(member->json);
  }
}

JsonFile::JsonFile(std::string_view text, const Limits& limits) {
  check_value_count(count_values(text), "", limits);
  try {
    read_json({text, limits});
  } catch (const Problem& problem) {
    // A 400 is for syntax or depth. The other problems say only that this is no Keyrail document.
    if (problem.status() == 400) throw;
  }
  root_ = std::make_shared<nlohmann::json>(nlohmann::json::parse(text, nullptr, false));
  if (root_->is_discarded()) root().refuse("holds a number that is too large");
}

std::optional<std::string> object_member(std::string_view object, std::string_view name) {
  const nlohmann::json parsed = nlohmann::json::parse(object, nullptr, false);
  const auto found = parsed.find(name);
  return found == parsed.end() ? std::nullopt : std::optional(found->dump());
}

bool first_element_has(std::string_view array, std::string_view name) {
  MemberSearch search(name);
  nlohmann::json::sax_parse(array, &search);
  return search.found();
}

}  // namespace keyrail
