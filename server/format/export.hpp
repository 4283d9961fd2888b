#pragma once

// From a document to a file. The export route and the command line share it.

#include <string_view>

#include "format/common/writing.hpp"

namespace keyrail {

/// `format`, `from`, `to`, `start` and `origin`, and those of all writers.
const ParameterList& export_parameters();

/// The same, but only of the writers that take documents of that collection.
ParameterList export_parameters(Collection collection);

/// Those that make a difference to a file of that format.
ParameterList export_parameters(const FileFormat& format);

/// Whether the format can hold a document of that collection.
bool can_export(const FileFormat& format, Collection collection);

/// What is exported: a checked document, and its id.
struct ExportSource {
  std::string_view id;
  const Document& document;
  const Model& model;
};

/// A surface is meshed at its default resolution. Throws a Problem or TooMuch.
ExportedFile export_file(const ExportSource& source, const FileFormat& format, const Parameters& parameters,
                         const Limits& limits);

}  // namespace keyrail
