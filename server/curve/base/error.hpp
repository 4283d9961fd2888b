#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

namespace keyrail {

/// Identifies a setting: a field of one key, or of the whole track if `key` is empty.
struct Setting {
  std::optional<std::size_t> key;
  std::string field;  ///< Empty for the key or the track as a whole.
};

/// Thrown for a spec that cannot be compiled. what() names the cause and the cure.
class SpecError : public std::runtime_error {
 public:
  SpecError(const char* code, Setting place, const std::string& detail)
      : std::runtime_error(detail), code_(code), place_(std::move(place)) {}

  [[nodiscard]] const char* code() const { return code_; }
  [[nodiscard]] const Setting& place() const { return place_; }

 private:
  const char* code_;
  Setting place_;
};

/// Thrown when a result would be larger, or take more work, than the caller allowed.
class TooMuch : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace keyrail
