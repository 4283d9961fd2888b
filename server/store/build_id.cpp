#include "store/build_id.hpp"

#include <elf.h>
#include <link.h>

#include <cstring>
#include <span>
#include <string>

#include "store/random_hex.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kIdBytes = 4;

/// Finds the build id in one segment of ELF notes. Empty if it is not there.
std::string_view id_among(std::string_view notes, std::size_t alignment) {
  const auto aligned = [=](std::size_t size) { return (size + alignment - 1) / alignment * alignment; };
  ElfW(Nhdr) note{};
  for (std::size_t at = 0; at + sizeof note <= notes.size();) {
    std::memcpy(&note, &notes[at], sizeof note);
    const std::size_t content = aligned(at + sizeof note + note.n_namesz);
    if (note.n_type == NT_GNU_BUILD_ID && notes.substr(at + sizeof note).starts_with(ELF_NOTE_GNU))
      return notes.substr(content, note.n_descsz);
    at = aligned(content + note.n_descsz);
  }
  return {};
}

std::string_view linked_id() {
  const auto search = [](dl_phdr_info* object, std::size_t /*size*/, void* result) {
    auto& id = *static_cast<std::string_view*>(result);
    for (const ElfW(Phdr) & segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_NOTE || !id.empty()) continue;
      const auto* notes = reinterpret_cast<const char*>(object->dlpi_addr + segment.p_vaddr);
      id = id_among({notes, segment.p_memsz}, segment.p_align == 8 ? 8 : 4);
    }
    return 1;  // Stop after the first object, which is the program itself.
  };
  std::string_view id;
  dl_iterate_phdr(search, &id);
  return id;
}

}  // namespace

std::string_view build_id() {
  static const std::string text = [] {
    constexpr std::string_view kDigits = "0123456789abcdef";
    std::string digits;
    for (const unsigned char byte : linked_id().substr(0, kIdBytes))
      digits += {kDigits[byte / kDigits.size()], kDigits[byte % kDigits.size()]};
    // If a packager removed the id, a new one at each start costs some caching but is never wrong.
    return digits.empty() ? random_hex(kIdBytes) : digits;
  }();
  return text;
}

}  // namespace keyrail
