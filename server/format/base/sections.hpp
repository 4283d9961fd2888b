#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {

/// Part of a long reply: some bytes, and then a number of items.
struct Section {
  std::string opening;
  std::size_t items = 0;
  std::function<void(std::string& out, std::size_t item)> write;
};

/// A section whose items are the elements of a JSON array. `write(json, item)` writes one.
template <class Write>
Section json_section(std::string opening, std::size_t items, Write write) {
  return {std::move(opening), items, [write = std::move(write)](std::string& out, std::size_t item) {
            if (item > 0) out += ',';
            JsonWriter json(out);
            write(json, item);
          }};
}

/// Writes the sections in order, about 256 KiB per piece.
inline Pieces section_pieces(std::vector<Section> sections) {
  return
      [sections = std::move(sections), at = std::size_t{0}, item = std::size_t{0}](std::string& out) mutable {
        constexpr std::size_t kPieceSize = 1U << 18U;
        const std::size_t full = out.size() + kPieceSize;
        for (; at < sections.size(); ++at, item = 0) {
          out += std::exchange(sections[at].opening, {});
          for (; item < sections[at].items; ++item) {
            if (out.size() >= full) return true;
            sections[at].write(out, item);
          }
        }
        return false;
      };
}

}  // namespace keyrail
