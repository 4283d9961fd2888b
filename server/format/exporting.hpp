#pragma once

// From a query to a file. The route and the command line share it.

#include <string_view>
#include <vector>

#include "format/export.hpp"
#include "format/query.hpp"

namespace keyrail {

std::vector<std::string_view> export_parameters();

/// Whether one of those makes a difference to a file of that format.
bool export_uses(FileFormat format, std::string_view parameter);

/// What is exported: a checked document, and its id.
struct ExportSource {
  std::string_view id;
  const Document& document;
  const Model& model;
};

/// Throws a Problem or TooMuch.
ExportedFile export_file(const ExportSource& source, FileFormat format, const Query& query,
                         const Limits& limits);

}  // namespace keyrail
