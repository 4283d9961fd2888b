#include "store/snapshot.hpp"

#include <chrono>
#include <limits>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "model/read.hpp"
#include "model/surface_document.hpp"
#include "store/random_hex.hpp"

namespace keyrail {
namespace {

std::string summary_of(const Checked& checked) {
  const Model& model = checked.model;
  std::string text;
  JsonWriter json(text);
  json.begin_object();
  if (model.surface()) {
    write_surface_summary(json, checked);
  } else {
    json.key("keys").number(checked.document.keys.size());
    json.key("start").number(model.span().start).key("end").number(model.span().end);
    if (!model.camera()) json.key("kind").text(model.rotation() ? "rotation" : "value");
  }
  json.end_object();
  return text;
}

void compare_pages(const std::vector<KeyPagePtr>& before, const std::vector<KeyPagePtr>& after,
                   Write& write) {
  auto old = before.begin();
  for (const KeyPagePtr& page : after) {
    for (; old != before.end() && *old != page && (*old)->start < page->start; ++old)
      write.dropped.push_back((*old)->start);
    if (old != before.end() &&
        (*old == page || ((*old)->start == page->start && (*old)->bytes == page->bytes))) {
      ++old;
    } else {
      write.added.push_back(page);
    }
  }
  for (; old != before.end(); ++old) write.dropped.push_back((*old)->start);
}

}  // namespace

SnapshotPtr snapshot_from(const Address& address, Record record) {
  // What was accepted once must open again, however long that takes.
  const WorkWatch unlimited;
  try {
    Document document{
        address.collection,
        read_json({record.header, {.nesting = std::numeric_limits<std::size_t>::max()}}).header};
    document.keys.pages = std::move(record.pages);
    Checked checked = open_stored(std::move(document));
    return std::make_shared<const Snapshot>(
        Snapshot{address, std::move(record.version), std::move(checked.document), std::move(checked.model)});
  } catch (const std::runtime_error& error) {
    throw Problem(500, "storage_damaged",
                  "The stored " + in_quotes(address.id) + " is damaged. Replace it, or restore a backup. " +
                      error.what());
  }
}

SnapshotPtr next_snapshot(const Address& address, const std::optional<Version>& current,
                          const Checked& checked) {
  constexpr std::size_t kTagBytes = 10;
  const auto now = std::chrono::duration_cast<std::chrono::milliseconds>(
      std::chrono::system_clock::now().time_since_epoch());
  Version version{current ? current->revision + 1 : 1, random_hex(kTagBytes), now.count(),
                  summary_of(checked)};
  return std::make_shared<const Snapshot>(
      Snapshot{address, std::move(version), checked.document, checked.model});
}

Write write_of(const Snapshot& next, const std::optional<Version>& current, const Document* held) {
  const Document& document = next.document;
  Write write{held != nullptr ? Write::Kind::patch : Write::Kind::replace, next.address,
              current ? current->tag : "", next.version};
  if (std::string header = document.header.json(); held == nullptr || header != held->header.json()) {
    write.header = std::move(header);
    if (const Member* name = document.header.find("name")) write.name = name->json;
  }
  compare_pages(held != nullptr ? held->keys.pages : std::vector<KeyPagePtr>{}, document.keys.pages, write);
  return write;
}

}  // namespace keyrail
