#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace keyrail {

/// A JSON Pointer into the body as sent. Empty if the place is not in that body.
using Pointer = std::optional<std::string>;

/// Why a request is refused (RFC 9457). what() names the cause and the cure.
class Problem : public std::runtime_error {
 public:
  /// `code` is a literal, and stable: docs/errors.md lists them.
  Problem(int status, std::string_view code, const std::string& detail)
      : std::runtime_error(detail), status_(status), code_(code) {}

  /// A well-formed document that is wrong.
  static Problem in_body(std::string_view code, Pointer pointer, const std::string& detail) {
    Problem problem(422, code, detail);
    problem.pointer_ = std::move(pointer);
    return problem;
  }
  static Problem in_query(std::string_view code, std::string_view parameter, const std::string& detail) {
    Problem problem(400, code, detail);
    problem.parameter_ = parameter;
    return problem;
  }

  /// Adds the documents that stand in the way, as a JSON array.
  [[nodiscard]] Problem with_dependants(std::string json) const {
    Problem problem = *this;
    problem.dependants_ = std::move(json);
    return problem;
  }

  [[nodiscard]] int status() const { return status_; }
  [[nodiscard]] std::string_view code() const { return code_; }
  [[nodiscard]] const Pointer& pointer() const { return pointer_; }
  [[nodiscard]] const std::optional<std::string>& parameter() const { return parameter_; }
  /// Empty if there are none.
  [[nodiscard]] const std::string& dependants() const { return dependants_; }

 private:
  int status_;
  std::string_view code_;
  Pointer pointer_;
  std::optional<std::string> parameter_;
  std::string dependants_;
};

/// Something that was accepted, but is probably not what its author meant.
struct Warning {
  std::string_view code;
  std::string detail;
  Pointer pointer;
};

/// The pointer to a member or an element of what `parent` points to.
inline std::string below(std::string parent, std::string_view name) {
  parent += '/';
  for (const char c : name) {
    if (c == '~' || c == '/') {
      parent += c == '~' ? "~0" : "~1";
    } else {
      parent += c;
    }
  }
  return parent;
}
inline std::string below(const std::string& parent, std::size_t index) {
  return parent + '/' + std::to_string(index);
}

/// What one request may ask for.
struct Limits {
  std::size_t keys = 1'000'000;
  std::size_t components = 256;
  std::size_t nesting = 64;
  std::size_t reply_numbers = 16'000'000;
  std::size_t name_bytes = 1024;
  std::size_t edited_mb = 256;  ///< Key edits may not grow a document's stored keys past this many MiB.

  /// For what was accepted once, and must open again whatever the limits have become.
  static constexpr Limits none() {
    constexpr std::size_t kNone = SIZE_MAX;
    return {kNone, kNone, kNone, kNone, kNone, kNone};
  }
};

}  // namespace keyrail
