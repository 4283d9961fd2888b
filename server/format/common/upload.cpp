#include "format/common/upload.hpp"

#include <algorithm>
#include <utility>

#include "document/json/text.hpp"
#include "document/source/json_reader.hpp"
#include "format/common/json_node.hpp"
#include "format/table/table.hpp"

namespace keyrail {
namespace {

using namespace std::string_view_literals;

/// Removes the Ctrl-Z or the zeros that old programs end a text with, and the fence around a text that was
/// copied from Markdown. Lines keep their numbers.
void strip_wrapping(std::string& text) {
  constexpr std::string_view kFence = "```";
  const std::size_t first_line = text.find_first_of("\r\n");
  const auto trim_end = [&] { text.erase(text.find_last_not_of("\x1A\0 \t\r\n"sv) + 1); };
  trim_end();
  if (!text.starts_with(kFence) || !text.ends_with(kFence) || first_line >= text.size()) return;
  text.erase(text.size() - kFence.size()).erase(0, first_line);
  trim_end();
}

/// Zeros that only pad the end do not count, unless there are other control characters before them.
bool is_binary(std::string_view bytes) {
  const std::string_view body = bytes.substr(0, bytes.find_last_not_of("\x1A\0 \t\r\n"sv) + 1);
  return body.find('\0') != std::string_view::npos ||
         (body.size() < bytes.size() && body.find_first_of("\1\2\3\4\5\6") != std::string_view::npos);
}

/// Every other byte of UTF-16 digits and punctuation is zero, and no character is. A binary file that
/// starts with a small number has two zeros in a row.
bool is_utf16(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return true;
  if (bytes.size() < 2 || (bytes[0] == '\0') == (bytes[1] == '\0')) return false;
  return bytes.size() < 4 || bytes[2] != '\0' || bytes[3] != '\0';
}

}  // namespace

Upload::Upload(std::string bytes, const Parameters& parameters, const Limits& limits)
    : content_(std::move(bytes)), parameters_(parameters), limits_(limits) {
  constexpr std::size_t kHead = 16;
  // COLMAP's binary files start with a 64-bit count, whose upper half is zero.
  const bool starts_with_count = content_.size() > kHead && content_.substr(4, 4) == "\0\0\0\0"sv;
  if (is_binary(content_) && (starts_with_count || !is_utf16(content_))) return;
  content_ = decode_text(std::move(content_));
  strip_wrapping(content_);
  is_text_ = content_.find('\0') == std::string::npos;
}

std::string Upload::take_content() {
  members_.reset();
  return std::exchange(content_, {});
}

bool Upload::is_json() const {
  std::string_view start = trimmed(text());
  // JSON has no comments, but the JSON reader gives the better error for one.
  if (start.starts_with("//") || start.starts_with("/*"))
    return start.ends_with('}') && !start.starts_with("//Maya");
  if (start.starts_with('[')) start.remove_prefix(1);
  return trimmed(start).starts_with('{');
}

bool Upload::is_json_array() const { return trimmed(text()).starts_with('['); }

const Header& Upload::json_members() {
  if (!members_) members_ = read_json({content_, limits_}).header;
  return *members_;
}

bool Upload::has_json_member(std::string_view name) {
  if (!is_json()) return false;
  return is_json_array() ? first_element_has(text(), name) : json_members().find(name) != nullptr;
}

const table::Table& Upload::table() {
  if (!table_) table_ = std::make_shared<table::Table>(table::read_table(text(), parameters_, limits_));
  return *table_;
}

}  // namespace keyrail
