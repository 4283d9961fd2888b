#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "document/json/problem.hpp"
#include "document/source/key_list.hpp"

namespace keyrail {

enum class Collection : std::uint8_t { tracks, cameras, surfaces };

struct CollectionInfo {
  Collection collection;
  std::string_view plural;  ///< As in paths and in storage.
  std::string_view singular;
};

inline constexpr std::array<CollectionInfo, 3> kCollections{{
    {Collection::tracks, "tracks", "track"},
    {Collection::cameras, "cameras", "camera"},
    {Collection::surfaces, "surfaces", "surface"},
}};

constexpr const CollectionInfo& info(Collection collection) {
  return kCollections[static_cast<std::size_t>(collection)];
}

constexpr std::optional<Collection> collection_named(std::string_view plural) {
  for (const CollectionInfo& known : kCollections) {
    if (known.plural == plural) return known.collection;
  }
  return std::nullopt;
}

/// Which document.
struct Address {
  Collection collection = Collection::tracks;
  std::string id;

  auto operator<=>(const Address&) const = default;
};

/// A member of a JSON object, with its value as JSON text.
struct Member {
  std::string name;
  std::string json;
};

/// The members of a document other than its keys, in their author's order.
struct Header {
  std::vector<Member> members;

  [[nodiscard]] const Member* find(std::string_view name) const;
  void set(std::string_view name, std::string json);
  void erase(std::string_view name);

  void write_members(JsonWriter& json) const;
  /// As one object, which is also how it is stored.
  [[nodiscard]] std::string json() const;
};

/// A document as its author wrote it, but with its keys in order and timed, and its choices in their own
/// spelling. It has no id, and a surface has no keys. A copy shares the pages of keys.
struct Document {
  Collection collection = Collection::tracks;
  Header header;
  KeyList keys;
  /// For a camera: the keys of each channel that is written as a track, by the name of its member. That
  /// member then holds the rest of the track.
  std::map<std::string, KeyList, std::less<>> channel_keys;
};

/// Hands out a long text piece by piece: it appends the next one, and says whether more follow.
using Pieces = std::function<bool(std::string& out)>;

/// A document as a line of JSON. The members of `first` come before its own, and those of `last` after its
/// keys.
Pieces document_pieces(const Document& document, const Header& first = {}, const Header& last = {});
/// The same without the line's end, to stand inside other JSON.
std::string document_json(const Document& document);
/// Roughly how long that text is.
std::size_t json_size(const Document& document);

/// The bytes that all its keys take as they are stored.
std::size_t packed_size(const Document& document);
/// All the pieces as one text.
std::string joined(const Pieces& pieces);

inline constexpr std::size_t kLongestId = 128;
inline constexpr std::string_view kIdRule =
    "An id is 1 to 128 of A-Z, a-z, 0-9, '.', '_' and '-', and starts with a letter or a digit.";
bool is_legal_id(std::string_view id);

}  // namespace keyrail
