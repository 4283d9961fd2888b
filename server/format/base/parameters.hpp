#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "curve/base/error.hpp"
#include "curve/base/names.hpp"
#include "curve/math/grid.hpp"
#include "document/json/hints.hpp"
#include "document/json/problem.hpp"

namespace keyrail {

/// Named options as text: a request's query, or a command's flags. Each getter is empty if the parameter is
/// missing, and throws a Problem that names the parameter if its value is wrong.
class Parameters {
 public:
  void add(std::string name, std::string value);
  void allow_only(std::span<const std::string_view> names) const;

  [[nodiscard]] bool has(std::string_view name) const { return text(name).has_value(); }
  [[nodiscard]] std::optional<std::string_view> text(std::string_view name) const;
  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  [[nodiscard]] std::optional<double> positive(std::string_view name) const;
  [[nodiscard]] std::optional<std::int64_t> integer(std::string_view name, std::int64_t least,
                                                    std::int64_t most) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view name) const;
  [[nodiscard]] std::optional<FrameRate> frame_rate(std::string_view name) const;
  /// Separated by commas. Empty if the parameter is missing.
  [[nodiscard]] std::vector<std::string_view> items(std::string_view name) const;
  [[nodiscard]] std::vector<double> numbers(std::string_view name) const;

  template <class Value, std::size_t Count>
  [[nodiscard]] std::optional<Value> choice(std::string_view name,
                                            const Choices<Value, Count>& choices) const {
    const std::optional<std::string_view> given = text(name);
    if (!given) return std::nullopt;
    if (const std::optional<Value> value = choices.find(*given)) return value;
    throw Problem::in_query(
        "unknown_choice", name,
        in_quotes(*given) + " is not a choice for " + std::string(name) + ". " + hint(*given, choices));
  }

  [[noreturn]] void refuse(std::string_view name, std::string_view wanted) const;

 private:
  std::vector<std::pair<std::string, std::string>> parameters_;
};

/// Runs work that grows as the tolerance shrinks. If it throws TooMuch, the error names `tolerance`.
template <class Work>
auto blaming_tolerance(const Work& work) {
  try {
    return work();
  } catch (const TooMuch& error) {
    throw Problem::in_query("too_much", "tolerance", error.what());
  }
}

}  // namespace keyrail
