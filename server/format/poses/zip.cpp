#include "format/poses/zip.hpp"

#include <zip.h>

#include <stdexcept>
#include <tuple>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

[[noreturn]] void refuse_damaged(const std::string& fault) {
  throw Problem(422, "bad_file",
                "The zip cannot be unpacked: " + fault + ". Zip the files again, with no password.");
}

void require(bool worked) {
  if (!worked) throw std::runtime_error("libzip could not write an archive in memory.");
}

}  // namespace

std::optional<ZipReader> ZipReader::open(std::string_view bytes) {
  if (!bytes.starts_with("PK")) return std::nullopt;
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* archive = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (archive == nullptr) {
    zip_source_free(source);
    return std::nullopt;
  }
  ZipReader reader;
  reader.archive_.reset(archive, zip_discard);
  reader.size_ = bytes.size();
  return reader;
}

std::vector<std::string> ZipReader::names() const {
  std::vector<std::string> all;
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
    const char* name = zip_get_name(archive_.get(), index, ZIP_FL_ENC_GUESS);
    all.emplace_back(name != nullptr ? name : "");
  }
  return all;
}

ByteSource ZipReader::source(std::size_t index, const Limits& limits) const {
  constexpr std::size_t kPieceBytes = 1U << 16U;
  // Lists of numbers pack to about a third, and repetitive ones to a twentieth.
  constexpr std::size_t kMostRatio = 200;
  constexpr std::size_t kBytesPerNumber = 64;
  zip_stat_t entry;
  if (zip_stat_index(archive_.get(), index, 0, &entry) != 0) refuse_damaged(zip_strerror(archive_.get()));
  if (entry.size / kMostRatio > size_ + kPieceBytes || entry.size / kBytesPerNumber > limits.reply_numbers) {
    throw Problem(422, "too_much",
                  "A file in the zip would unpack to " + std::to_string(entry.size) +
                      " bytes, which is too much. Remove its 2D points, or raise --max-reply-numbers.");
  }
  // Other methods can ask for gigabytes of working memory.
  if (entry.comp_method != ZIP_CM_STORE && entry.comp_method != ZIP_CM_DEFLATE)
    refuse_damaged("it is not packed with Deflate, the usual method");
  zip_file_t* opened = zip_fopen_index(archive_.get(), index, 0);
  if (opened == nullptr) refuse_damaged(zip_strerror(archive_.get()));
  // The deleter holds the archive, so that it is closed after the file.
  const std::shared_ptr<zip_file_t> file(opened,
                                         [archive = archive_](zip_file_t* done) { zip_fclose(done); });
  return [file, left = entry.size](std::string& out) mutable {
    WorkWatch::step();
    const std::size_t before = out.size();
    out.resize(before + kPieceBytes);
    const zip_int64_t count = zip_fread(file.get(), &out[before], kPieceBytes);
    if (count < 0) refuse_damaged(zip_file_strerror(file.get()));
    if (static_cast<zip_uint64_t>(count) > left) refuse_damaged("a file in it is longer than it says");
    left -= count;
    out.resize(before + count);
    return count > 0;
  };
}

std::string zip_of(const std::vector<NamedFile>& files, Packing packing) {
  constexpr zip_uint16_t kFirstOfJanuary1980 = (1U << 5U) | 1U;
  constexpr zip_uint32_t kFastest = 1;
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> target(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require(target != nullptr);
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr),
                                                   zip_discard);
  require(archive != nullptr);
  zip_source_keep(target.get());
  for (const NamedFile& file : files) {
    zip_source_t* source = zip_source_buffer(archive.get(), file.bytes.data(), file.bytes.size(), 0);
    const zip_int64_t index =
        source != nullptr ? zip_file_add(archive.get(), file.name.c_str(), source, 0) : -1;
    if (index < 0) zip_source_free(source);
    require(index >= 0);
    const bool deflates = packing == Packing::deflated;
    require(zip_set_file_compression(archive.get(), index, deflates ? ZIP_CM_DEFLATE : ZIP_CM_STORE,
                                     deflates ? kFastest : 0) == 0);
    require(zip_file_set_dostime(archive.get(), index, 0, kFirstOfJanuary1980, 0) == 0);
  }
  require(zip_close(archive.get()) == 0);
  std::ignore = archive.release();

  zip_stat_t written;
  require(zip_source_stat(target.get(), &written) == 0 && zip_source_open(target.get()) == 0);
  std::string bytes(written.size, '\0');
  require(zip_source_read(target.get(), bytes.data(), bytes.size()) ==
          static_cast<zip_int64_t>(bytes.size()));
  return bytes;
}

}  // namespace keyrail
