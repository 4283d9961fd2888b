#include "api/route.hpp"

namespace keyrail {

void add_editor_routes(Routes& /*routes*/) {}

}  // namespace keyrail
