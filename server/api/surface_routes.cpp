#include "api/route.hpp"

namespace keyrail {

void add_surface_routes(Routes& /*routes*/) {}

}  // namespace keyrail
