#pragma once

// The container: an FBX, binary or ASCII, is a tree of named records that each hold a list of values.
// Records are views of the file's bytes, and their values are decoded only when they are asked for.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "document/json/problem.hpp"

namespace keyrail::fbx {

inline constexpr std::string_view kBinaryMagic{"Kaydara FBX Binary  \0\x1A", 22};

enum class Encoding : std::uint8_t { text, little_endian, big_endian };

/// A number or a string.
struct Value {
  bool is_number = false;
  std::int64_t integer = 0;  ///< Exact for ids and times, which a double would round.
  double number = 0;
  std::string_view text;
};

/// It must stay in its Records, where its descendants follow it.
struct Record {
  std::string_view name;
  std::string_view data;  ///< The values, as the file has them.
  std::uint32_t descendants = 0;
  Encoding encoding = Encoding::text;

  [[nodiscard]] std::vector<const Record*> children() const;
  /// The first child of that name, or else an empty record.
  [[nodiscard]] const Record& operator[](std::string_view child) const;
  [[nodiscard]] bool exists() const { return !name.empty(); }

  /// The first few values: as many as the longest record that is not an array has.
  [[nodiscard]] std::vector<Value> values() const;
  /// An empty string if there is no such value.
  [[nodiscard]] Value value(std::size_t index = 0) const;

  /// The length of the record's array. Check it before decoding: a compressed array may be 1,000 times as
  /// large as its bytes.
  [[nodiscard]] std::size_t array_size() const;
  /// They may be infinite or NaN.
  [[nodiscard]] std::vector<double> numbers() const;
  [[nodiscard]] std::vector<std::int64_t> integers() const;
};

/// A file's records in the order in which they start. The first is a root that holds the others.
class Records {
 public:
  Records(Encoding encoding, const Limits& limits);

  [[nodiscard]] const Record& root() const { return records_.front(); }

  /// Adds a record. Those that follow are its descendants until it is closed.
  void open(std::string_view name, std::string_view data);
  void close();
  /// How many records are open, besides the root.
  [[nodiscard]] std::size_t depth() const { return open_.size(); }

 private:
  Limits limits_;
  std::vector<Record> records_;
  std::vector<std::size_t> open_;
};

/// Both throw a Problem. The bytes must outlive the records.
Records read_binary_records(std::string_view bytes, const Limits& limits);
Records read_text_records(std::string_view text, const Limits& limits);

/// `fault` continues the sentence "The FBX is damaged: ".
[[noreturn]] void refuse_damaged(const std::string& fault);
/// Throws a Problem unless the version, such as 7400, is one that is read.
void check_version(std::int64_t version);

// What a Record needs from each encoding.
std::vector<Value> binary_values(const Record& record, std::size_t most);
std::size_t binary_array_size(const Record& record);
template <class Number>
std::vector<Number> binary_array(const Record& record);
std::vector<Value> text_values(std::string_view data, std::size_t most);
std::size_t text_array_size(const Record& record);
template <class Number>
std::vector<Number> text_array(const Record& record);

Value integer_value(std::int64_t integer);
Value real_value(double number);

}  // namespace keyrail::fbx
