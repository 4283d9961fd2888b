#include "store/sql/sql.hpp"

#include <zlib.h>

namespace keyrail::sql {
namespace {

template <class Type>
const Type& as(const Value& value) {
  if (const Type* held = std::get_if<Type>(&value)) return *held;
  throw storage_damaged("a value has the wrong type");
}

}  // namespace

std::int64_t integer(const Value& value) { return as<std::int64_t>(value); }

double real(const Value& value) { return as<double>(value); }

std::string bytes(const Value& value) {
  const Blob* blob = std::get_if<Blob>(&value);
  return std::string(blob != nullptr ? blob->bytes : as<std::string_view>(value));
}

std::optional<std::int64_t> Session::number(const char* statement, std::initializer_list<Value> values) {
  std::optional<std::int64_t> found;
  each(statement, values, [&](Row row) {
    if (!is_null(row[0])) found = integer(row[0]);
  });
  return found;
}

std::int64_t checksum_of(std::string_view bytes) {
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast)
  return static_cast<std::int64_t>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

Problem storage_full() {
  return {507, "storage_full",
          "The disk that holds the data is full. Nothing was changed; free some space and try again."};
}

Problem storage_damaged(const std::string& cause) {
  return {500, "storage_damaged", "The database is damaged (" + cause + "). Restore it from a backup."};
}

}  // namespace keyrail::sql
