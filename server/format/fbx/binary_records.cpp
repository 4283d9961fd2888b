// The binary encoding. A record is its end's offset, the count and the length of its values, its name, its
// values and then its children. The first three have 32 bits, or 64 from version 7.5 on.

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "format/fbx/records.hpp"

namespace keyrail::fbx {
namespace {

constexpr std::uint32_t kFirstWideVersion = 7500;
/// Deflate cannot pack more bytes than this into one.
constexpr std::size_t kBestCompression = 1032;

template <class Number>
Number load(const char* bytes, Encoding encoding) {
  std::array<char, sizeof(Number)> own{};
  std::memcpy(own.data(), bytes, own.size());
  if ((encoding == Encoding::big_endian) != (std::endian::native == std::endian::big))
    std::ranges::reverse(own);
  return std::bit_cast<Number>(own);
}

/// Takes bytes from the front of a range, and never reads past it.
struct Cursor {
  std::string_view rest;
  Encoding encoding;

  std::string_view take(std::uint64_t size) {
    if (size > rest.size()) refuse_damaged("a value runs past the end of its record");
    const std::string_view taken = rest.substr(0, size);
    rest.remove_prefix(size);
    return taken;
  }

  template <class Number>
  Number read() {
    const std::string_view bytes = take(sizeof(Number));
    return load<Number>(&bytes.front(), encoding);
  }
};

/// The bytes of each element of an array of this type, or 0 if it is no array.
std::size_t element_size(char type) {
  if (type == 'd' || type == 'l') return 8;
  if (type == 'f' || type == 'i') return 4;
  return type == 'b' || type == 'c' ? 1 : 0;
}

Value element(char type, const char* bytes, Encoding encoding) {
  switch (type) {
    case 'd':
      return real_value(load<double>(bytes, encoding));
    case 'f':
      return real_value(load<float>(bytes, encoding));
    case 'l':
      return integer_value(load<std::int64_t>(bytes, encoding));
    case 'i':
      return integer_value(load<std::int32_t>(bytes, encoding));
    default:
      return integer_value(static_cast<unsigned char>(*bytes));
  }
}

struct Array {
  char type = 'd';
  std::size_t count = 0;
  bool is_deflated = false;
  std::string_view bytes;
};

Array read_array(char type, Cursor& cursor) {
  Array array{type, cursor.read<std::uint32_t>()};
  const auto packing = cursor.read<std::uint32_t>();
  array.is_deflated = packing == 1;
  array.bytes = cursor.take(cursor.read<std::uint32_t>());
  if (packing > 1) refuse_damaged("an array is packed in an unknown way");
  if (array.count * element_size(type) > array.bytes.size() * (array.is_deflated ? kBestCompression : 1)) {
    refuse_damaged("an array claims " + std::to_string(array.count) + " numbers, which its " +
                   std::to_string(array.bytes.size()) + " bytes cannot hold");
  }
  return array;
}

Array array_of(const Record& record) {
  if (record.data.empty()) return {};
  Cursor cursor{record.data, record.encoding};
  const char type = cursor.read<char>();
  if (element_size(type) == 0) refuse_damaged("a " + std::string(record.name) + " record is not an array");
  return read_array(type, cursor);
}

/// An array counts as an empty string.
Value read_value(Cursor& cursor) {
  switch (const char type = cursor.read<char>()) {
    case 'B':
    case 'C':
    case 'Z':
      return integer_value(cursor.read<std::uint8_t>());
    case 'Y':
      return integer_value(cursor.read<std::int16_t>());
    case 'I':
      return integer_value(cursor.read<std::int32_t>());
    case 'L':
      return integer_value(cursor.read<std::int64_t>());
    case 'F':
      return real_value(cursor.read<float>());
    case 'D':
      return real_value(cursor.read<double>());
    case 'S':
    case 'R':
      return {.text = cursor.take(cursor.read<std::uint32_t>())};
    default:
      if (element_size(type) == 0) refuse_damaged("a value is of no known type");
      read_array(type, cursor);
      return {};
  }
}

/// Unpacks a zlib stream a block at a time, so that memory follows what the stream really holds.
class Inflater {
 public:
  explicit Inflater(std::string_view packed) {
    stream_.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream_.avail_in = static_cast<uInt>(packed.size());
    if (inflateInit(&stream_) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(&stream_); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  /// The next `size` bytes. After the last of an array, `is_last` has the stream's checksum verified.
  std::string_view take(std::size_t size, bool is_last) {
    block_.resize(size);
    stream_.next_out = reinterpret_cast<Bytef*>(block_.data());
    stream_.avail_out = static_cast<uInt>(size);
    const int status = inflate(&stream_, Z_SYNC_FLUSH);
    if (stream_.avail_out > 0 || status != (is_last ? Z_STREAM_END : Z_OK))
      refuse_damaged("a compressed array does not unpack to the numbers that it claims");
    return block_;
  }

 private:
  z_stream stream_{};
  std::string block_;
};

class Parser {
 public:
  Parser(std::string_view bytes, const Limits& limits)
      : bytes_(bytes), cursor_{bytes, encoding_of(bytes)}, records_(cursor_.encoding, limits) {}

  Records run() && {
    need(kBinaryMagic.size() + 1 + sizeof(std::uint32_t), bytes_.size());
    cursor_.take(kBinaryMagic.size() + 1);
    const auto version = cursor_.read<std::uint32_t>();
    check_version(version);
    is_wide_ = version >= kFirstWideVersion;
    while (read_record(bytes_.size())) {
    }
    return std::move(records_);
  }

 private:
  static Encoding encoding_of(std::string_view bytes) {
    const bool is_big = bytes.size() > kBinaryMagic.size() && bytes[kBinaryMagic.size()] == 1;
    return is_big ? Encoding::big_endian : Encoding::little_endian;
  }

  [[nodiscard]] std::size_t position() const { return bytes_.size() - cursor_.rest.size(); }

  void need(std::uint64_t size, std::size_t limit) const {
    if (size <= limit - position()) return;
    refuse_damaged(limit == bytes_.size()
                       ? "it is cut off at byte " + std::to_string(limit)
                       : "a record near byte " + std::to_string(position()) + " does not fit where it is");
  }

  std::uint64_t read_size() {
    return is_wide_ ? cursor_.read<std::uint64_t>() : cursor_.read<std::uint32_t>();
  }

  /// False for the empty record that ends a list. Records limits the depth of the recursion.
  bool read_record(std::size_t limit) {
    need(3 * (is_wide_ ? sizeof(std::uint64_t) : sizeof(std::uint32_t)) + 1, limit);
    const std::uint64_t end = read_size();
    read_size();
    const std::uint64_t data_size = read_size();
    const auto name_size = cursor_.read<std::uint8_t>();
    if (end == 0) return false;
    if (end < position())
      refuse_damaged("a record near byte " + std::to_string(position()) + " ends before it starts");
    need(end - position(), limit);
    need(name_size, end);
    const std::string_view name = cursor_.take(name_size);
    need(data_size, end);
    records_.open(name, cursor_.take(data_size));
    while (position() < end && read_record(end)) {
    }
    records_.close();
    cursor_.take(end - position());
    return true;
  }

  std::string_view bytes_;
  Cursor cursor_;
  Records records_;
  bool is_wide_ = false;
};

}  // namespace

Records read_binary_records(std::string_view bytes, const Limits& limits) {
  return Parser(bytes, limits).run();
}

std::vector<Value> binary_values(const Record& record, std::size_t most) {
  std::vector<Value> values;
  for (Cursor cursor{record.data, record.encoding}; !cursor.rest.empty() && values.size() < most;)
    values.push_back(read_value(cursor));
  return values;
}

std::size_t binary_array_size(const Record& record) { return array_of(record).count; }

template <class Number>
std::vector<Number> binary_array(const Record& record) {
  constexpr std::size_t kElementsPerBlock = 8192;
  const Array array = array_of(record);
  const std::size_t size = element_size(array.type);
  std::optional<Inflater> inflater;
  if (array.is_deflated) inflater.emplace(array.bytes);
  std::vector<Number> numbers;
  numbers.reserve(array.count);
  while (numbers.size() < array.count) {
    WorkWatch::step();
    const std::size_t left = array.count - numbers.size();
    const std::size_t count = std::min(left, kElementsPerBlock);
    const std::string_view block = inflater ? inflater->take(count * size, count == left)
                                            : array.bytes.substr(numbers.size() * size, count * size);
    for (std::size_t at = 0; at < block.size(); at += size) {
      const Value value = element(array.type, &block[at], record.encoding);
      if constexpr (std::is_integral_v<Number>) {
        numbers.push_back(value.integer);
      } else {
        numbers.push_back(value.number);
      }
    }
  }
  return numbers;
}

template std::vector<double> binary_array(const Record&);
template std::vector<std::int64_t> binary_array(const Record&);

}  // namespace keyrail::fbx
