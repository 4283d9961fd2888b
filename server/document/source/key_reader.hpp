#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "document/json/problem.hpp"
#include "document/source/key.hpp"
#include "document/source/named_components.hpp"

namespace keyrail {

/// Makes keys from the parser's events for the elements of a `keys` array, with no tree in between.
/// Every event may throw a Problem.
class KeyReader {
 public:
  using Sink = std::function<void(const Key&)>;

  KeyReader(KeyOwner owner, std::string pointer, const Limits& limits, Sink sink)
      : owner_(owner), pointer_(std::move(pointer)), limits_(limits), sink_(std::move(sink)) {}

  void begin_object();
  void end_object();
  void begin_array();
  void end_array();
  void name(std::string_view name);
  void number(double value);
  void text(std::string_view value);
  void flag(bool value);
  void null();

  /// The pointer to what is being read.
  [[nodiscard]] std::string pointer() const;

 private:
  enum class Place : std::uint8_t { between_keys, in_key, in_row, in_matrix_row, in_components };

  [[noreturn]] void refuse(std::string_view found) const;
  [[noreturn]] void refuse_components() const;
  [[noreturn]] void refuse_matrix() const;
  void end_matrix_rows();
  void expect(KeyType type, std::string_view found) const;

  KeyOwner owner_;
  std::string pointer_;
  Limits limits_;
  Sink sink_;
  Place place_ = Place::between_keys;
  std::size_t index_ = 0;
  Key key_;
  KeyField field_ = KeyField::time;
  std::vector<double> row_;
  std::size_t matrix_rows_ = 0;  ///< Of a matrix that is written as rows. Their numbers are in row_.
  NamedComponents<double> components_;
  std::string latest_ease_;  ///< As given and as respelt, since keys tend to repeat one.
  std::string latest_spelling_;
};

}  // namespace keyrail
