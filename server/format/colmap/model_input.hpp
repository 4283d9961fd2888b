#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "format/poses/zip.hpp"

namespace keyrail::colmap {

/// Reads one file of a model, as lines or as little-endian values. Its errors are Problems that name the
/// place.
class ModelInput {
 public:
  ModelInput(ByteSource source, std::string name) : source_(std::move(source)), name_(std::move(name)) {}

  /// Moves to the next line that is no comment, and keeps only its start. False at the end of the file.
  bool next_line();
  /// The line's first words.
  [[nodiscard]] const std::vector<std::string_view>& words() const { return words_; }
  /// The line from that word on.
  [[nodiscard]] std::string_view from_word(std::size_t index) const;
  [[nodiscard]] double number(std::size_t word) const;
  [[nodiscard]] std::int64_t integer(std::size_t word) const;

  template <class Value>
  Value take() {
    Value value;
    need(sizeof value);
    std::memcpy(&value, &buffer_[at_], sizeof value);
    at_ += sizeof value;
    return value;
  }
  /// Up to a zero byte.
  std::string take_text();
  void skip(std::uint64_t count, std::uint64_t bytes_each);
  [[nodiscard]] bool is_at_end() { return !fill(1); }

  [[noreturn]] void refuse(const std::string& fault) const;

 private:
  bool fill(std::size_t count);
  void need(std::size_t count);
  void read_line();

  ByteSource source_;
  std::string name_;
  std::string buffer_;
  std::size_t at_ = 0;
  std::string line_;
  std::size_t line_number_ = 0;
  std::vector<std::string_view> words_;
};

}  // namespace keyrail::colmap
