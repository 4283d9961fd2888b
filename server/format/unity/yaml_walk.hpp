#pragma once

// Reads YAML as a stream of values. yaml-cpp's own tree would take about 100 times the text's size.

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace keyrail::unity {

/// The keys that lead to a value. An element of a list has "-".
using YamlPath = std::vector<std::string>;

/// Some whole lines of a file.
struct Lines {
  std::string_view text;
  std::size_t first = 1;  ///< The first one's number in the file.
};

struct YamlVisitor {
  /// A missing value is an empty text.
  std::function<void(const YamlPath& path, const std::string& value, std::size_t line)> scalar;
  /// Called after all that is in a mapping.
  std::function<void(const YamlPath& path, std::size_t line)> mapping;
};

/// Throws a Problem for broken syntax, for deeper nesting than `nesting`, and for anchors and aliases, which
/// Unity never writes within an object.
void walk_yaml(const Lines& lines, std::size_t nesting, const YamlVisitor& visitor);

/// No fewer than the mappings and lists that the text can hold, for each of which yaml-cpp keeps memory.
std::size_t count_entries(std::string_view text);

/// `fault` is a sentence.
[[noreturn]] void refuse_line(std::size_t line, const std::string& fault);

}  // namespace keyrail::unity
