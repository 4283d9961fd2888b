#include "api/route.hpp"

namespace keyrail {

void add_operations_routes(Routes& /*routes*/) {}

}  // namespace keyrail
