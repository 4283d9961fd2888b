#include "format/fbx/records.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "curve/base/work_watch.hpp"

namespace keyrail::fbx {
namespace {

/// A property has a name, three type strings and up to four numbers.
constexpr std::size_t kMostValues = 8;
/// A record takes about as much memory as this many numbers.
constexpr std::size_t kNumbersPerRecord = 8;

}  // namespace

std::vector<const Record*> Record::children() const {
  std::vector<const Record*> all;
  for (std::size_t next = 1; next <= descendants; next += 1 + this[next].descendants)
    all.push_back(this + next);
  return all;
}

const Record& Record::operator[](std::string_view child) const {
  static constexpr Record kMissing;
  for (std::size_t next = 1; next <= descendants; next += 1 + this[next].descendants) {
    if (this[next].name == child) return this[next];
  }
  return kMissing;
}

std::vector<Value> Record::values() const {
  return encoding == Encoding::text ? text_values(data, kMostValues) : binary_values(*this, kMostValues);
}

Value Record::value(std::size_t index) const {
  const std::vector<Value> all = values();
  return index < all.size() ? all[index] : Value{};
}

std::size_t Record::array_size() const {
  return encoding == Encoding::text ? text_array_size(*this) : binary_array_size(*this);
}

std::vector<double> Record::numbers() const {
  return encoding == Encoding::text ? text_array<double>(*this) : binary_array<double>(*this);
}

std::vector<std::int64_t> Record::integers() const {
  return encoding == Encoding::text ? text_array<std::int64_t>(*this) : binary_array<std::int64_t>(*this);
}

Records::Records(Encoding encoding, const Limits& limits)
    : limits_(limits), records_{{.encoding = encoding}} {}

void Records::open(std::string_view name, std::string_view data) {
  WorkWatch::step();
  const std::size_t most = std::min<std::size_t>(limits_.reply_numbers / kNumbersPerRecord,
                                                 std::numeric_limits<std::uint32_t>::max());
  if (records_.size() > most) {
    throw Problem(422, "too_much",
                  "The FBX has more than " + std::to_string(most) +
                      " records. Export only the objects that you need, or raise --max-reply-numbers.");
  }
  if (open_.size() >= limits_.nesting)
    refuse_damaged("its records are nested more than " + std::to_string(limits_.nesting) + " deep");
  open_.push_back(records_.size());
  records_.push_back({name, data, 0, root().encoding});
  ++records_.front().descendants;
}

void Records::close() {
  records_[open_.back()].descendants = static_cast<std::uint32_t>(records_.size() - 1 - open_.back());
  open_.pop_back();
}

void refuse_damaged(const std::string& fault) {
  throw Problem(422, "bad_file",
                "The FBX is damaged: " + fault + ". Check that it was sent whole, or export it again.");
}

void check_version(std::int64_t version) {
  constexpr std::int64_t kFirst = 7000;
  constexpr std::int64_t kLast = 7999;
  if (version >= kFirst && version <= kLast) return;
  throw Problem(422, "unsupported_file",
                "The file is FBX version " + std::to_string(version / 1000) + '.' +
                    std::to_string(version % 1000 / 100) +
                    ", and only version 7 is read. Export it again as FBX 2011 to 2020, or convert it with "
                    "Autodesk's FBX Converter or with FBX2glTF.");
}

Value integer_value(std::int64_t integer) { return {true, integer, static_cast<double>(integer), {}}; }

Value real_value(double number) {
  constexpr double kLargestInteger = 9e18;
  return {true, std::abs(number) < kLargestInteger ? static_cast<std::int64_t>(number) : 0, number, {}};
}

}  // namespace keyrail::fbx
