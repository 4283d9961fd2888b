#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// Keyrail's own documents.
FileFormat json_format();

}  // namespace keyrail
