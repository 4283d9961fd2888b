#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// A table with headings, or with a time and plain values in each row.
FileFormat csv_format();

Imported read_csv(Upload& file, const ImportOptions& options);
ExportedFile write_csv(const ExportJob& job);

}  // namespace keyrail
