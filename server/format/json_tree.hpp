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

/// A place in a JsonTree, which may be missing. Asking it for what it is not throws a 422 Problem.
class JsonNode {
 public:
  JsonNode(const nlohmann::json* value, std::string pointer) : value_(value), pointer_(std::move(pointer)) {}

  [[nodiscard]] bool exists() const { return value_ != nullptr; }
  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_true() const;
  [[nodiscard]] const std::string& pointer() const { return pointer_; }

  /// A member of an object. Those of a missing node are missing, and so is a null.
  [[nodiscard]] JsonNode operator[](std::string_view name) const;
  /// Of an array; 0 if it is missing.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] JsonNode at(std::size_t index) const;

  [[nodiscard]] double number() const;
  [[nodiscard]] double number_or(double usual) const { return exists() ? number() : usual; }
  [[nodiscard]] std::vector<double> numbers(std::size_t count) const;
  /// From 0 to 2^40, so that sums and small multiples cannot overflow.
  [[nodiscard]] std::size_t whole() const;
  [[nodiscard]] std::size_t whole_or(std::size_t usual) const { return exists() ? whole() : usual; }
  /// A whole number that counts one of the elements of `list`.
  [[nodiscard]] std::size_t index_into(const JsonNode& list) const;
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] std::string_view text_or(std::string_view usual) const { return exists() ? text() : usual; }

  /// `fault` goes on from the pointer, as in "is missing".
  [[noreturn]] void refuse(const std::string& fault) const;

 private:
  [[noreturn]] void refuse_type(std::string_view wanted) const;

  const nlohmann::json* value_;
  std::string pointer_;
};

/// Some members of an object, parsed. The others, such as a glTF's meshes and images, take no memory.
class JsonTree {
 public:
  /// `members` come from read_json(), which has checked their syntax and depth. Throws a Problem if they have
  /// too many values.
  JsonTree(const Header& members, std::initializer_list<std::string_view> wanted, const Limits& limits);

  [[nodiscard]] JsonNode root() const { return {root_.get(), ""}; }

 private:
  std::shared_ptr<nlohmann::json> root_;
};

}  // namespace keyrail
