// Tells a file's format from its content, and hands it to that format's reader.

#include "format/import.hpp"

#include <utility>

#include "curve/base/error.hpp"
#include "format/formats.hpp"
#include "format/unread_kinds.hpp"

namespace keyrail {
namespace {

bool is_read(const FileFormat& format) { return format.reader.has_value(); }

const FileFormat* recognised(Upload& file, Clue clue) {
  for (const FileFormat& format : file_formats()) {
    if (is_read(format) && format.reader->clue == clue && format.reader->recognises(file)) return &format;
  }
  return nullptr;
}

const FileFormat& format_of(Upload& file, const FileFormat* named) {
  if (const FileFormat* sure = recognised(file, Clue::signature)) {
    if (named == nullptr || (is_read(*named) && &named->reader->read == &sure->reader->read)) return *sure;
    throw Problem::in_query(
        "bad_parameter", "format",
        "The file is " + std::string(sure->names.title) + ". Say so, or leave the format out.");
  }
  refuse_unread_kind(file);
  if (named != nullptr && !is_read(*named)) {
    throw Problem(
        422, "unknown_format",
        std::string(named->names.name) + " is written but not read. Send " + format_names(is_read) + ".");
  }
  if (file.content().empty())
    throw Problem(422, "nothing_to_import", "The file is empty. Check that it was saved, and sent whole.");
  const FileFormat* format = named != nullptr ? named : recognised(file, Clue::shape);
  // Every binary format has a signature, but a damaged file gets a better error from the reader that is
  // named.
  if (format != nullptr && (file.binary().empty() || format->reader->clue == Clue::signature)) return *format;
  throw Problem(422, "unknown_format",
                "The file is neither text nor in a binary format that is read. The formats are " +
                    format_names(is_read) + ".");
}

}  // namespace

const ParameterList& import_parameters() {
  static const ParameterList every_parameter = [] {
    ParameterList all{{"format", "FORMAT", "The input's format (default: told from its content)"}};
    for (const FileFormat& format : file_formats()) {
      if (is_read(format)) all = all + format.reader->parameters;
    }
    return without_repeats(all);
  }();
  return every_parameter;
}

ImportOptions read_import_options(const Parameters& parameters, const Limits& limits) {
  constexpr auto kChannelKeys =
      choices<ChannelKeys>({{"exact", ChannelKeys::exact}, {"reduced", ChannelKeys::reduced}});
  ImportOptions options{.parameters = parameters,
                        .limits = limits,
                        .reduce = read_reduce_options(parameters, limits),
                        .channels = parameters.choice("channels", kChannelKeys).value_or(ChannelKeys::exact)};
  if (options.channels == ChannelKeys::reduced && !options.reduce)
    throw Problem::in_query("missing_parameter", "tolerance", "channels=reduced needs a tolerance too.");
  return options;
}

Imported import_file(std::string bytes, const ImportOptions& options) {
  try {
    const FileFormat* named = named_format(options.parameters);
    Upload file(std::move(bytes), options.parameters, options.limits);
    const FileFormat& format = format_of(file, named);
    Imported imported = format.reader->read(file, options);
    imported.format = &format;
    warn_of_ignored(options.parameters, import_parameters(), format.reader->parameters, format,
                    imported.warnings);
    return imported;
  } catch (const TooMuch& error) {
    throw Problem::in_query("too_much", "tolerance", error.what());
  } catch (const SpecError& error) {
    throw Problem(422, error.code(), error.what());
  }
}

}  // namespace keyrail
