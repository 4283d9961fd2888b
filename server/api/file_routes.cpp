#include "api/route.hpp"

namespace keyrail {

void add_file_routes(Routes& /*routes*/) {}

}  // namespace keyrail
