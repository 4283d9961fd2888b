#include "store/snapshot.hpp"

#include <limits>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "document/change/camera_keys.hpp"
#include "document/source/fields.hpp"
#include "model/read.hpp"
#include "model/surface_document.hpp"
#include "store/build_id.hpp"
#include "store/links.hpp"
#include "store/random_hex.hpp"

namespace keyrail {
namespace {

std::size_t key_count(const Document& document, const Snapshot* edited) {
  if (edited == nullptr || !edited->matches_storage) return listed_keys(document).size();
  Header summary = read_json({edited->version.summary}).header;
  return listed_count(document, edited->document,
                      static_cast<std::size_t>(Fields(summary, "").number("keys").value()));
}

std::string summary_of(const Checked& checked, const Snapshot* edited) {
  const Model& model = checked.model;
  std::string text;
  JsonWriter json(text);
  json.begin_object();
  if (model.surface()) {
    write_surface_summary(json, checked);
  } else {
    json.key("keys").number(key_count(checked.document, edited));
    // The span of a camera with references changes with theirs.
    if (checked.referents.empty())
      json.key("start").number(model.span().start).key("end").number(model.span().end);
    if (model.camera()) json.key("orthographic").flag(model.camera()->is_orthographic());
    if (!model.camera()) json.key("kind").text(model.rotation() ? "rotation" : "value");
    if (model.track()) json.key("dimension").number(model.track()->dimension());
  }
  json.end_object();
  return text;
}

PagesByChannel pages_of(const Document& document) {
  PagesByChannel pages;
  if (!document.keys.pages.empty()) pages[""] = document.keys.pages;
  for (const auto& [channel, keys] : document.channel_keys) {
    if (!keys.pages.empty()) pages[channel] = keys.pages;
  }
  return pages;
}

PageChanges compare_pages(const std::string& channel, const std::vector<KeyPagePtr>& before,
                          const std::vector<KeyPagePtr>& after) {
  PageChanges changes{channel};
  auto old = before.begin();
  for (const KeyPagePtr& page : after) {
    for (; old != before.end() && *old != page && (*old)->start < page->start; ++old)
      changes.dropped.push_back((*old)->start);
    if (old != before.end() &&
        (*old == page || ((*old)->start == page->start && (*old)->bytes == page->bytes))) {
      ++old;
    } else {
      changes.added.push_back(page);
    }
  }
  for (; old != before.end(); ++old) changes.dropped.push_back((*old)->start);
  return changes;
}

/// What turns `before` into `after`, for each channel that differs.
std::vector<PageChanges> compare_channels(PagesByChannel before, PagesByChannel after) {
  for (const auto& [channel, pages] : before) after.try_emplace(channel);
  std::vector<PageChanges> all;
  for (const auto& [channel, pages] : after) {
    PageChanges changes = compare_pages(channel, before[channel], pages);
    if (!changes.dropped.empty() || !changes.added.empty()) all.push_back(std::move(changes));
  }
  return all;
}

}  // namespace

SnapshotPtr snapshot_from(const Address& address, Record record) {
  // A document that was accepted once must load again, however long that takes.
  const WorkWatch unlimited;
  try {
    Document document{
        address.collection,
        read_json({record.header, {.nesting = std::numeric_limits<std::size_t>::max()}}).header};
    for (const auto& [channel, pages] : record.pages)
      (channel.empty() ? document.keys : document.channel_keys[channel]).pages = pages;
    if (std::vector<Reference> references = references_of(document); !references.empty()) {
      set_frame_rates(document);
      return std::make_shared<const Snapshot>(Snapshot{address, std::move(record.version),
                                                       std::move(document), Model(CameraPtr()), true,
                                                       std::move(references)});
    }
    Checked checked = open_stored(std::move(document));
    const bool matches_storage =
        checked.document.header.json() == record.header &&
        compare_channels(std::move(record.pages), pages_of(checked.document)).empty();
    return std::make_shared<const Snapshot>(Snapshot{address, std::move(record.version),
                                                     std::move(checked.document), std::move(checked.model),
                                                     matches_storage});
  } catch (const std::runtime_error& error) {
    throw Problem(500, "storage_damaged",
                  "The stored " + in_quotes(address.id) + " is damaged. Replace it, or restore a backup. " +
                      error.what());
  }
}

std::string mixed_tag(const Version& version, std::span<const SnapshotPtr> referents) {
  std::string tags;
  for (const SnapshotPtr& referent : referents) tags.append(referent->motion_tag()) += ' ';
  // A fast hash is enough, since the tags are random.
  return version.tag + '.' + std::to_string(std::hash<std::string>{}(tags));
}

SnapshotPtr linked_snapshot(const Snapshot& written, std::span<const SnapshotPtr> referents,
                            std::string tag) {
  const auto resolve = [&](std::span<const Reference> /*references*/) {
    Referents models;
    for (const SnapshotPtr& referent : referents) models.emplace(referent->address, referent->model);
    return models;
  };
  try {
    // What was accepted once must load again, however long that takes. The number of pieces is still bounded.
    const WorkWatch unlimited;
    Checked checked = open_stored(written.document, resolve);
    return std::make_shared<const Snapshot>(
        Snapshot{written.address, written.version, std::move(checked.document), std::move(checked.model),
                 written.matches_storage, written.references, std::move(checked.referents), std::move(tag)});
  } catch (const Problem& problem) {
    throw Problem(422, problem.code(),
                  "The camera " + in_quotes(written.address.id) + " no longer suits what it refers to. " +
                      problem.what());
  }
}

std::string new_tag() {
  constexpr std::size_t kTagBytes = 10;
  // Naming the build lets it use the same tag for what it computes from the revision (see computed_etag).
  return random_hex(kTagBytes).append(build_id());
}

SnapshotPtr next_snapshot(const Address& address, const std::optional<Version>& current,
                          const Checked& checked, const Snapshot* edited) {
  Version version{current ? current->revision + 1 : 1, new_tag(), now_in_milliseconds(),
                  summary_of(checked, edited)};
  return std::make_shared<const Snapshot>(Snapshot{address, std::move(version), checked.document,
                                                   checked.model, true, references_of(checked.document),
                                                   checked.referents});
}

Write write_of(const Snapshot& next, const std::optional<Version>& current, const Snapshot* loaded) {
  const Document& document = next.document;
  const bool is_patch =
      current && loaded != nullptr && loaded->version.tag == current->tag && loaded->matches_storage;
  Write write{is_patch ? Write::Kind::patch : Write::Kind::replace, next.address, current ? current->tag : "",
              next.version};
  if (std::string header = document.header.json(); !is_patch || header != loaded->document.header.json()) {
    write.header = std::move(header);
    write.links = links_of(document, next.referents);
    if (const Member* name = document.header.find("name")) write.name = name->json;
  }
  write.pages =
      compare_channels(is_patch ? pages_of(loaded->document) : PagesByChannel(), pages_of(document));
  return write;
}

}  // namespace keyrail
