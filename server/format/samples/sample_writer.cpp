#include "format/samples/sample_writer.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "curve/math/simd.hpp"
#include "document/json/number_writer.hpp"

namespace keyrail {
namespace {

/// Few enough that a block's numbers and their text fit in the processor's fastest caches.
constexpr std::size_t kBlockNumbers = 1024;

/// Buffers that each thread keeps between requests.
struct Scratch {
  std::vector<double> times;
  std::vector<double> numbers;
  std::vector<char> bytes;
};

template <class Value>
std::span<Value> room(std::vector<Value> Scratch::* buffer, std::size_t size) {
  thread_local Scratch scratch;
  if ((scratch.*buffer).size() < size) (scratch.*buffer).resize(size);
  return std::span(scratch.*buffer).first(size);
}

void require_finite(std::span<const double> numbers, SampleFormat format) {
  const double largest =
      format == SampleFormat::f32 ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
  if (count_within(numbers, -largest, std::nextafter(largest, HUGE_VAL)) == numbers.size()) return;
  if (!std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); })) refuse_overflow();
  throw Problem::in_query("overflow", "format", "A sample is too large for f32. Ask for f64.");
}

char* write_text(char* at, double number, const std::optional<int>& decimals) {
  return decimals ? write_number(at, number, *decimals) : write_number(at, number);
}

/// Copies one column's values to their places in the rows of all columns.
template <class Number, std::size_t Width = 0>
void interleave(std::span<const double> column, std::size_t width, char* first, std::size_t stride) {
  if constexpr (Width == 0) {
    if (width == 1) return interleave<Number, 1>(column, width, first, stride);
    if (width == 3) return interleave<Number, 3>(column, width, first, stride);
  }
  const std::size_t count = Width == 0 ? width : Width;
  for (const double* row = column.data(); row != column.data() + column.size();
       row += count, first += stride) {
    for (std::size_t c = 0; c < count; ++c) {
      const auto number = static_cast<Number>(row[c]);
      std::memcpy(first + c * sizeof number, &number, sizeof number);
    }
  }
}

/// `numbers` has the block's rows of one column, then those of the next.
template <class Number>
std::span<const char> binary_rows(const SampleTable& table, std::span<const double> numbers,
                                  std::size_t rows) {
  const std::span<char> bytes = room(&Scratch::bytes, numbers.size() * sizeof(Number));
  std::size_t before = 0;
  for (const Column& column : table.columns) {
    interleave<Number>(numbers.subspan(before * rows, column.width * rows), column.width,
                       &bytes[before * sizeof(Number)], bytes.size() / rows);
    before += column.width;
  }
  return bytes;
}

std::span<const char> csv_rows(const SampleTable& table, std::span<const double> numbers, std::size_t rows,
                               const std::optional<int>& decimals) {
  char* const start = room(&Scratch::bytes, (numbers.size() + 1) * kNumberRoom).data();
  char* at = start;
  for (std::size_t row = 0; row < rows; ++row) {
    std::size_t before = 0;
    for (const Column& column : table.columns) {
      for (const double number : numbers.subspan(before * rows + row * column.width, column.width)) {
        at = write_text(at, number, decimals);
        *at++ = ',';
      }
      before += column.width;
    }
    at[-1] = '\n';
  }
  return {start, at};
}

}  // namespace

std::span<const double> SampleWriter::take_times(std::size_t width) {
  const std::size_t rows =
      std::min(std::max<std::size_t>(1, kBlockNumbers / width), table_.times.size() - row_);
  const std::span<double> times = room(&Scratch::times, rows);
  table_.times.fill(row_, times);
  if (table_.times.by_distance != nullptr) require_finite(times, SampleFormat::f64);
  row_ += rows;
  return times;
}

bool SampleWriter::write_json_block(std::string& out) {
  const Column& column = table_.columns[column_];
  if (row_ == 0) out.append(column_ == 0 ? "\"" : ",\"").append(column.name).append("\":[");
  const std::span<const double> times = take_times(column.width);
  const std::span<double> numbers = room(&Scratch::numbers, times.size() * column.width);
  column.fill(times, numbers);
  require_finite(numbers, style_.format);

  char* const start = room(&Scratch::bytes, (numbers.size() + 1) * kNumberRoom).data();
  char* at = start;
  const bool is_array = column.shape == Column::Shape::array;
  if (!style_.decimals) at = write_json_items(at, numbers, is_array ? column.width : 0);
  for (std::size_t first = 0; style_.decimals && first < numbers.size(); first += column.width) {
    if (is_array) *at++ = '[';
    for (const double number : numbers.subspan(first, column.width)) {
      at = write_number(at, number, *style_.decimals);
      *at++ = ',';
    }
    if (is_array) at = std::copy_n("],", 2, at - 1);
  }
  if (row_ == table_.times.size()) {
    at[-1] = ']';
    row_ = 0;
    ++column_;
  }
  out.append(start, at);
  return column_ < table_.columns.size();
}

bool SampleWriter::write_rows_block(std::string& out) {
  if (row_ == 0 && style_.format == SampleFormat::csv) out.append(table_.labels()) += '\n';
  const std::size_t width = table_.width();
  const std::span<const double> times = take_times(width);
  const std::size_t rows = times.size();
  const std::span<double> numbers = room(&Scratch::numbers, rows * width);
  std::size_t before = 0;
  for (const Column& column : table_.columns) {
    column.fill(times, numbers.subspan(before * rows, column.width * rows));
    before += column.width;
  }
  require_finite(numbers, style_.format);

  const auto binary = style_.format == SampleFormat::f32 ? binary_rows<float> : binary_rows<double>;
  const std::span<const char> bytes = style_.format == SampleFormat::csv
                                          ? csv_rows(table_, numbers, rows, style_.decimals)
                                          : binary(table_, numbers, rows);
  out.append(bytes.data(), bytes.size());
  return row_ < table_.times.size();
}

bool SampleWriter::next(std::string& out) {
  const std::size_t enough = out.size() + kPieceBytes;
  if (out.capacity() < kPieceBytes) {
    // In the order of SampleFormat.
    constexpr std::array<std::size_t, 4> kBytesPerNumber{21, 20, sizeof(double), sizeof(float)};
    const std::size_t expected =
        table_.times.size() * table_.width() * kBytesPerNumber[static_cast<std::size_t>(style_.format)];
    out.reserve(out.size() + std::min(expected, kPieceBytes));
  }
  while (style_.format == SampleFormat::json ? write_json_block(out) : write_rows_block(out)) {
    if (out.size() >= enough) return true;
  }
  return false;
}

void check_finite(SampleTable table, SampleFormat format) {
  SampleWriter writer(std::move(table), {format == SampleFormat::f32 ? format : SampleFormat::f64});
  for (std::string piece; writer.next(piece);) piece.clear();
}

}  // namespace keyrail
