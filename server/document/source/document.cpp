#include "document/source/document.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {

const Member* Header::find(std::string_view name) const {
  const auto found = std::ranges::find(members, name, &Member::name);
  return found == members.end() ? nullptr : &*found;
}

void Header::set(std::string_view name, std::string json) {
  const auto found = std::ranges::find(members, name, &Member::name);
  if (found == members.end()) {
    members.push_back({std::string(name), std::move(json)});
  } else {
    found->json = std::move(json);
  }
}

void Header::erase(std::string_view name) {
  std::erase_if(members, [&](const Member& member) { return member.name == name; });
}

void Header::write_members(JsonWriter& json) const {
  for (const Member& member : members) json.key(member.name).raw(member.json);
}

std::string Header::json() const {
  std::string text;
  JsonWriter writer(text);
  write_members(writer.begin_object());
  writer.end_object();
  return text;
}

Pieces document_pieces(Document document, Header first, Header last) {
  return [document = std::move(document), first = std::move(first), last = std::move(last),
          page = std::size_t{0}](std::string& out) mutable {
    constexpr std::size_t kPagesPerPiece = 32;
    const std::vector<KeyPagePtr>& pages = document.keys.pages;
    if (page > 0) out += ',';
    JsonWriter json(out);
    if (page == 0) {
      first.write_members(json.begin_object());
      document.header.write_members(json);
      if (!pages.empty()) json.key("keys").begin_array();
    }
    const std::span<const KeyPagePtr> piece =
        std::span(pages).subspan(page, std::min(kPagesPerPiece, pages.size() - page));
    KeyList{{piece.begin(), piece.end()}}.for_each([&](const Key& key) { key.write(json); });
    page += piece.size();
    if (page < pages.size()) return true;
    if (!pages.empty()) json.end_array();
    last.write_members(json);
    json.end_object();
    out += '\n';
    return false;
  };
}

std::string joined(const Pieces& pieces) {
  std::string text;
  while (pieces(text)) {
  }
  return text;
}

std::string document_json(const Document& document) {
  std::string text = joined(document_pieces(document));
  text.pop_back();
  return text;
}

std::size_t json_size(const Document& document) {
  std::size_t size = 0;
  for (const Member& member : document.header.members) size += member.json.size();
  for (const KeyPagePtr& page : document.keys.pages) size += 2 * page->bytes.size();
  return size;
}

bool is_legal_id(std::string_view id) {
  const auto is_alphanumeric = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
  };
  return !id.empty() && id.size() <= kLongestId && is_alphanumeric(id.front()) &&
         std::ranges::all_of(id,
                             [&](char c) { return is_alphanumeric(c) || c == '.' || c == '_' || c == '-'; });
}

}  // namespace keyrail
