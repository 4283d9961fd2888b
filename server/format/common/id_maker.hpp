#pragma once

#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <string_view>

namespace keyrail {

/// A name as one part of an id: each run of characters other than letters, digits and '_' becomes a '-'.
/// `fallback` stands in if nothing is left.
std::string id_part(std::string_view name, const std::string& fallback);

/// Makes legal ids that all start with one prefix.
class IdMaker {
 public:
  explicit IdMaker(std::string prefix) : prefix_(std::move(prefix)) {}

  /// The prefix and the parts, joined by dots. The longest parts are shortened to fit, and one that was made
  /// before gets -2, -3, ... Throws a Problem if the prefix leaves no room.
  std::string make(std::initializer_list<std::string> parts);

 private:
  std::string prefix_;
  std::set<std::string> made_;
  std::map<std::string, std::size_t> repeats_;
};

}  // namespace keyrail
