#pragma once

#include "format/common/upload.hpp"

namespace keyrail {

/// Throws a Problem that names the kind and a way round, if the file is of a well-known kind that is not
/// read.
void refuse_unread_kind(Upload& file);

}  // namespace keyrail
