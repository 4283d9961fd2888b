#pragma once

// Reads the JSON of other programs' files, with errors that point at the fault.

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {

/// A value of a JsonFile, which may be missing. Reading it as the wrong type throws a 422 Problem.
class JsonNode {
 public:
  JsonNode(const nlohmann::json* value, std::string pointer) : value_(value), pointer_(std::move(pointer)) {}

  [[nodiscard]] bool exists() const { return value_ != nullptr; }
  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool is_number() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_true() const;
  /// As JSON text. It must exist.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] const std::string& pointer() const { return pointer_; }

  /// A member of an object. Those of a missing node are missing, and so is a null.
  [[nodiscard]] JsonNode operator[](std::string_view name) const;
  /// Of an array; 0 if it is missing.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] JsonNode at(std::size_t index) const;

  [[nodiscard]] double number() const;
  [[nodiscard]] double number_or(double fallback) const { return exists() ? number() : fallback; }
  [[nodiscard]] std::vector<double> numbers(std::size_t count) const;
  /// From 0 to 2^40, so that sums and small multiples cannot overflow.
  [[nodiscard]] std::size_t whole() const;
  [[nodiscard]] std::size_t whole_or(std::size_t fallback) const { return exists() ? whole() : fallback; }
  /// A valid index into the array `list`.
  [[nodiscard]] std::size_t index_into(const JsonNode& list) const;
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] std::string_view text_or(std::string_view fallback) const {
    return exists() ? text() : fallback;
  }

  /// `fault` follows the pointer in a sentence: "is missing".
  [[noreturn]] void refuse(const std::string& fault) const;

 private:
  [[noreturn]] void refuse_type(std::string_view wanted) const;

  const nlohmann::json* value_;
  std::string pointer_;
};

/// Another program's JSON file, parsed by nlohmann. Its size is checked first. Both constructors throw a
/// Problem.
class JsonFile {
 public:
  /// Only the wanted members of an object, so that the others, such as a glTF's images, take no memory.
  /// `members` come from read_json() or Upload::json_members(), which check their syntax and depth.
  JsonFile(const Header& members, const std::vector<std::string_view>& wanted, const Limits& limits);
  /// A whole text, which may be an array.
  JsonFile(std::string_view text, const Limits& limits);

  [[nodiscard]] JsonNode root() const { return {root_.get(), ""}; }

 private:
  std::shared_ptr<nlohmann::json> root_;
};

/// One member of a JSON object that has been checked before, as text.
std::optional<std::string> object_member(std::string_view object, std::string_view name);

/// Whether the first element of a JSON array is an object with that member. Reads no further.
bool first_element_has(std::string_view array, std::string_view name);

}  // namespace keyrail
