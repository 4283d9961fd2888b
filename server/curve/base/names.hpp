#pragma once

// Matching the names that users type, and quoting them in messages. Matching ignores case, '-', '_' and
// spaces.

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace keyrail {

/// Lower case, without '-', '_' and spaces.
std::string fold_name(std::string_view name);

bool same_name(std::string_view a, std::string_view b);

/// The text without any of `blanks` at its start or end.
std::string_view trimmed(std::string_view text, std::string_view blanks = " \t\r\n");

/// Quotes a user's text for a message: cut to a readable length, with control characters replaced.
std::string in_quotes(std::string_view text);

/// The one of `known` that `name` is probably a misspelling of. Empty if none is spelled nearly the same.
std::optional<std::string_view> similar_name(std::string_view name, std::span<const std::string_view> known);

/// A sentence for an error message. It offers similar_name() if there is one, and else lists `known`.
std::string suggestion(std::string_view name, std::span<const std::string_view> known);

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

/// A table of names and their values. Where a value has several names, replies use the first, and the rest
/// are aliases.
template <class Value, std::size_t Count>
struct Choices {
  std::array<Named<Value>, Count> entries;

  [[nodiscard]] std::optional<Value> find(std::string_view name) const {
    for (const auto& entry : entries) {
      if (same_name(entry.name, name)) return entry.value;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string_view name_of(Value value) const {
    for (const auto& entry : entries) {
      if (entry.value == value) return entry.name;
    }
    return {};
  }

  [[nodiscard]] std::string suggest(std::string_view name) const {
    std::array<std::string_view, Count> names;
    for (std::size_t i = 0; i < Count; ++i) names[i] = entries[i].name;
    return suggestion(name, names);
  }
};

template <class Value, std::size_t Count>
constexpr Choices<Value, Count> choices(const Named<Value> (&entries)[Count]) {  // NOLINT(*-c-arrays)
  return {std::to_array(entries)};
}

}  // namespace keyrail
