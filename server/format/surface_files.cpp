#include "format/surface_files.hpp"

#include <utility>

#include "document/json/text.hpp"
#include "format/mesh_writer.hpp"
#include "format/surface_lines.hpp"
#include "model/read.hpp"
#include "surface/surface.hpp"

namespace keyrail {

std::optional<SurfaceFormat> detect_surface_format(std::string_view bytes) {
  constexpr std::size_t kHead = 1U << 18U;
  std::string text;
  try {
    text = decode_text(std::string(bytes.substr(0, kHead)));
  } catch (const Problem&) {
    return std::nullopt;
  }
  if (looks_like_bpt(text)) return SurfaceFormat::bpt;
  return looks_like_obj(text) ? std::optional(SurfaceFormat::obj) : std::nullopt;
}

Checked read_surface_file(SurfaceFormat format, std::string bytes, const Limits& limits) {
  const auto read = [&](const std::string& text) {
    return format == SurfaceFormat::obj ? read_obj(text) : read_bpt(text, limits);
  };
  try {
    SurfaceDraft draft = read(decode_text(std::move(bytes)));
    Checked checked = check_document({Collection::surfaces, std::move(draft.header)}, {}, limits);
    checked.warnings = std::move(draft.warnings);
    return checked;
  } catch (const Problem& problem) {
    // A pointer into the document would mean nothing to someone who sent a file.
    throw Problem(problem.status(), problem.code(), problem.what());
  }
}

Pieces surface_obj(const Surface& surface, const Limits& limits) {
  return mesh_obj(surface.mesh({}, {limits.reply_numbers}).mesh);
}

}  // namespace keyrail
