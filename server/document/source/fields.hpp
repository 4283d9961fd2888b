#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "document/json/hints.hpp"
#include "document/source/document.hpp"

namespace keyrail {

/// Reads a header's members by type. A missing one is empty; a wrong one throws a Problem that points at it.
/// Choices are written back in their own spelling.
class Fields {
 public:
  Fields(Header& header, std::string pointer) : header_(&header), pointer_(std::move(pointer)) {}

  /// Refuses any member but these. `owner` is what has them, as in "a track".
  void allow_only(std::span<const std::string_view> names, std::string_view owner) const;

  [[nodiscard]] bool has(std::string_view name) const { return header_->find(name) != nullptr; }
  [[nodiscard]] bool is_text(std::string_view name) const { return starts_with(name, '"'); }
  [[nodiscard]] bool is_array(std::string_view name) const { return starts_with(name, '['); }
  [[nodiscard]] bool is_object(std::string_view name) const { return starts_with(name, '{'); }

  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  /// An array of exactly `count` numbers; with a count of 1, a bare number.
  [[nodiscard]] std::optional<std::vector<double>> numbers(std::string_view name, std::size_t count) const;

  template <class Value, std::size_t Count>
  std::optional<Value> choice(std::string_view name, const Choices<Value, Count>& choices) {
    const std::optional<std::string> given = text(name);
    if (!given) return std::nullopt;
    const std::optional<Value> value = choices.find(*given);
    if (!value)
      refuse("unknown_choice", name,
             in_quotes(*given) + " is not a choice for " + std::string(name) + ". " + hint(*given, choices));
    respell(name, choices.name_of(*value));
    return value;
  }
  /// Null if there is none. `advice` follows the message about a wrong one.
  EasePtr ease(std::string_view name, std::string_view advice = {});
  void respell(std::string_view name, std::string_view spelling) {
    header_->set(name, json_string(spelling));
  }

  [[nodiscard]] Header& header() const { return *header_; }
  [[nodiscard]] std::string pointer(std::string_view name) const { return below(pointer_, name); }
  [[noreturn]] void refuse(std::string_view code, std::string_view name, const std::string& detail) const {
    throw Problem::in_body(code, pointer(name), detail);
  }
  [[noreturn]] void refuse_type(std::string_view name, std::string_view wanted) const;

 private:
  [[nodiscard]] bool starts_with(std::string_view name, char mark) const {
    return has(name) && header_->find(name)->json.starts_with(mark);
  }

  Header* header_;
  std::string pointer_;
};

}  // namespace keyrail
