#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// The trajectories of SLAM benchmarks: rows of [time] x y z qx qy qz qw.
FileFormat tum_format();

}  // namespace keyrail
