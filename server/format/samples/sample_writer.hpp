#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "format/samples/sample_table.hpp"

namespace keyrail {

/// Samples longer than this are streamed, in pieces of about this size.
inline constexpr std::size_t kPieceBytes = std::size_t{128} << 10U;

enum class SampleFormat : std::uint8_t { json, csv, f64, f32 };

inline constexpr auto kSampleFormats = choices<SampleFormat>({{"json", SampleFormat::json},
                                                              {"csv", SampleFormat::csv},
                                                              {"f64", SampleFormat::f64},
                                                              {"f32", SampleFormat::f32}});

struct SampleStyle {
  SampleFormat format = SampleFormat::json;
  std::optional<int> decimals;  ///< In text. Without, the shortest that reads back exactly.
};

/// Computes and writes a table a piece at a time, in bounded memory. JSON is written as the members of an
/// object, one array per column, without the braces.
class SampleWriter {
 public:
  SampleWriter(SampleTable table, SampleStyle style) : table_(std::move(table)), style_(style) {}

  /// Appends a piece and says whether more follow. Throws a Problem rather than write a number that is not
  /// finite.
  bool next(std::string& out);

 private:
  /// The next block's times; `width` numbers will be made for each.
  std::span<const double> take_times(std::size_t width);
  bool write_json_block(std::string& out);
  bool write_rows_block(std::string& out);

  SampleTable table_;
  SampleStyle style_;
  std::size_t column_ = 0;
  std::size_t row_ = 0;
};

/// Computes the whole table without keeping it, and throws what writing it in that format would.
void check_finite(SampleTable table, SampleFormat format);

}  // namespace keyrail
