#include "document/source/document.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {

namespace {

/// Writes a document piece by piece. It is a series of texts, each followed by a list of keys.
class DocumentWriter {
 public:
  DocumentWriter(const Document& document, const Header& first, const Header& last) : runs_(1) {
    first.write_members(json().begin_object());
    for (const Member& member : document.header.members) {
      const auto keys = document.channel_keys.find(member.name);
      if (keys == document.channel_keys.end()) {
        json().key(member.name).raw(member.json);
        continue;
      }
      json().key(member.name).raw(std::string_view(member.json).substr(0, member.json.size() - 1));
      add_keys(keys->second);
      json().end_object();
    }
    add_keys(document.keys);
    JsonWriter ending = json();
    last.write_members(ending);
    ending.end_object();
    runs_.back().text += '\n';
  }

  bool operator()(std::string& out) {
    constexpr std::size_t kPagesPerPiece = 32;
    for (std::size_t written = 0; run_ < runs_.size(); ++run_, page_ = 0) {
      Run& run = runs_[run_];
      out += std::exchange(run.text, {});
      for (; page_ < run.pages.size(); ++page_) {
        if (written++ == kPagesPerPiece) return true;
        if (page_ > 0) out += ',';
        JsonWriter keys(out);
        KeyList{{run.pages[page_]}}.for_each([&](const Key& key) { key.write(keys); });
      }
    }
    return false;
  }

 private:
  struct Run {
    std::string text;
    std::vector<KeyPagePtr> pages;
  };

  JsonWriter json() { return JsonWriter::resume(runs_.back().text); }

  void add_keys(const KeyList& keys) {
    if (keys.pages.empty()) return;
    json().key("keys").begin_array();
    runs_.back().pages = keys.pages;
    runs_.push_back({"]"});
  }

  std::vector<Run> runs_;
  std::size_t run_ = 0;
  std::size_t page_ = 0;
};

}  // namespace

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

Pieces document_pieces(const Document& document, const Header& first, const Header& last) {
  return DocumentWriter(document, first, last);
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

std::size_t packed_size(const Document& document) {
  std::size_t size = 0;
  const auto add = [&](const KeyList& keys) {
    for (const KeyPagePtr& page : keys.pages) size += page->bytes.size();
  };
  add(document.keys);
  for (const auto& [name, keys] : document.channel_keys) add(keys);
  return size;
}

std::size_t json_size(const Document& document) {
  std::size_t size = 0;
  for (const Member& member : document.header.members) size += member.json.size();
  return size + 2 * packed_size(document);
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
