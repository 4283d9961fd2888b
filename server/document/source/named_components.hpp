#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

namespace keyrail {

/// Collects the members of a point or a quaternion that is written as {"x": .., "y": .., "z": .., "w": ..}.
template <class Value>
class NamedComponents {
 public:
  /// Chooses the component that set() will fill. False if the name is not x, y, z or w, or came before.
  bool choose(std::string_view name) {
    current_ = name.size() == 1 ? kNames.find(name) : std::string_view::npos;
    if (current_ == std::string_view::npos || (given_ >> current_ & 1U) != 0) return false;
    given_ |= 1U << current_;
    return true;
  }

  void set(Value value) { values_[current_] = std::move(value); }

  /// In the order x, y, z, w. Empty unless those given are the first two, three or four.
  [[nodiscard]] std::span<const Value> in_order() const {
    for (std::size_t count = 2; count <= values_.size(); ++count) {
      if (given_ == (1U << count) - 1) return std::span(values_).first(count);
    }
    return {};
  }

 private:
  static constexpr std::string_view kNames = "xyzw";

  std::array<Value, kNames.size()> values_{};
  unsigned given_ = 0;
  std::size_t current_ = 0;
};

}  // namespace keyrail
