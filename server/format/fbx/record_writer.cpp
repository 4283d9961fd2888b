#include "format/fbx/record_writer.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <new>
#include <type_traits>
#include <utility>

#include "format/fbx/records.hpp"

namespace keyrail::fbx {
namespace {

using namespace std::string_view_literals;

/// The empty record that ends a list.
constexpr std::size_t kListEndSize = 13;
/// Smaller arrays are not worth compressing.
constexpr std::size_t kLeastDeflated = 128;

// How these three depend on each other is not published. Blender and Assimp write this same set.
constexpr std::string_view kCreationTime = "1970-01-01 10:00:00:000";
constexpr auto kFileId = "\x28\xB3\x2A\xEB\xB6\x24\xCC\xC2\xBF\xC8\xB0\x2A\xA9\x2B\xFC\xF1"sv;
constexpr auto kFooterId = "\xFA\xBC\xAB\x09\xD0\xC8\xD4\x66\xB1\x76\xFB\x83\x1C\xF7\x26\x7E"sv;
constexpr auto kFooterMagic = "\xF8\x5A\x8C\x6A\xDE\xF5\xD9\x7E\xEC\xE9\x0C\xE3\x75\x8F\x29\x0B"sv;

template <class Number>
void append(std::string& out, Number number) {
  auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(number);
  if constexpr (std::endian::native == std::endian::big) std::ranges::reverse(bytes);
  out.append(bytes.data(), bytes.size());
}

void append_size(std::string& out, std::size_t size) { append(out, static_cast<std::uint32_t>(size)); }

void patch_size(std::string& out, std::size_t at, std::size_t size) {
  std::string bytes;
  append_size(bytes, size);
  out.replace(at, bytes.size(), bytes);
}

std::string deflated(const std::string& plain) {
  uLongf size = compressBound(plain.size());
  std::string packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(plain.data()),
                plain.size(), Z_BEST_SPEED) != Z_OK)
    throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

}  // namespace

RecordWriter::RecordWriter() : bytes_(kBinaryMagic) {
  bytes_ += '\0';
  append(bytes_, kWrittenVersion);
}

void RecordWriter::begin(std::string_view name, std::size_t values) {
  starts_.push_back(bytes_.size());
  for (const std::size_t size : {std::size_t{0}, values, std::size_t{0}}) append_size(bytes_, size);
  bytes_ += static_cast<char>(name.size());
  bytes_ += name;
  values_start_ = bytes_.size();
}

void RecordWriter::end_values() {
  patch_size(bytes_, starts_.back() + 2 * sizeof(std::uint32_t), bytes_.size() - values_start_);
}

void RecordWriter::end() {
  patch_size(bytes_, starts_.back(), bytes_.size());
  starts_.pop_back();
}

void RecordWriter::add_field(const Field& field) {
  constexpr std::string_view kTypes = "CILDS";
  bytes_ += kTypes[field.index()];
  std::visit(
      [&]<class Type>(const Type& value) {
        if constexpr (std::is_same_v<Type, std::string_view>) {
          append_size(bytes_, value.size());
          bytes_ += value;
        } else {
          append(bytes_, value);
        }
      },
      field);
}

void RecordWriter::open(std::string_view name, const std::vector<Field>& fields) {
  begin(name, fields.size());
  for (const Field& field : fields) add_field(field);
  end_values();
}

void RecordWriter::close() {
  bytes_.append(kListEndSize, '\0');
  end();
}

void RecordWriter::add(std::string_view name, const std::vector<Field>& fields) {
  open(name, fields);
  end();
}

template <class Number>
void RecordWriter::add_array(std::string_view name, const std::vector<Number>& numbers) {
  constexpr char kInteger = sizeof(Number) == sizeof(std::int64_t) ? 'l' : 'i';
  std::string data;
  for (const Number number : numbers) append(data, number);
  const bool packs = data.size() >= kLeastDeflated;
  if (packs) data = deflated(data);
  begin(name, 1);
  bytes_ += std::is_integral_v<Number> ? kInteger : 'f';
  for (const std::size_t size : {numbers.size(), static_cast<std::size_t>(packs), data.size()})
    append_size(bytes_, size);
  bytes_ += data;
  end_values();
  end();
}

template void RecordWriter::add_array(std::string_view, const std::vector<std::int32_t>&);
template void RecordWriter::add_array(std::string_view, const std::vector<std::int64_t>&);
template void RecordWriter::add_array(std::string_view, const std::vector<float>&);

void RecordWriter::add_identity() {
  begin("FileId", 1);
  bytes_ += 'R';
  append_size(bytes_, kFileId.size());
  bytes_ += kFileId;
  end_values();
  end();
  add("CreationTime", {kCreationTime});
}

std::string RecordWriter::finish() && {
  constexpr std::size_t kAlignment = 16;
  constexpr std::size_t kReserved = 120;
  if (bytes_.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw Problem::in_query("reply_too_large", "fps",
                            "The FBX would be larger than 4 GB. Lower the frame rate, or export a part.");
  }
  bytes_.append(kListEndSize, '\0').append(kFooterId).append(sizeof(std::uint32_t), '\0');
  bytes_.append(kAlignment - bytes_.size() % kAlignment, '\0');
  append(bytes_, kWrittenVersion);
  bytes_.append(kReserved, '\0').append(kFooterMagic);
  return std::move(bytes_);
}

}  // namespace keyrail::fbx
