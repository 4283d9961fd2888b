#pragma once

// Writes the binary container, as version 7.4: the newest that every importer reads.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace keyrail::fbx {

inline constexpr std::int32_t kWrittenVersion = 7400;

/// Readers insist on the type that they expect, so each alternative is written as itself.
using Field = std::variant<bool, std::int32_t, std::int64_t, double, std::string_view>;

class RecordWriter {
 public:
  RecordWriter();

  /// A record with no children.
  void add(std::string_view name, const std::vector<Field>& fields);
  /// For std::int32_t, std::int64_t and float.
  template <class Number>
  void add_array(std::string_view name, const std::vector<Number>& numbers);
  /// The records up to close() are its children.
  void open(std::string_view name, const std::vector<Field>& fields = {});
  void close();

  /// The file's id and creation time, which Autodesk's reader checks against each other and the footer.
  void add_identity();

  /// Throws a Problem if the file is too large for 32-bit offsets.
  std::string finish() &&;

 private:
  void begin(std::string_view name, std::size_t values);
  void end_values();
  void end();
  void add_field(const Field& field);

  std::string bytes_;
  std::vector<std::size_t> starts_;  ///< Of the open records.
  std::size_t values_start_ = 0;
};

}  // namespace keyrail::fbx
