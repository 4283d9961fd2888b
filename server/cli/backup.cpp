#include "cli/command.hpp"

namespace keyrail::cli {

void add_backup_commands(std::vector<Command>& /*commands*/) {}

}  // namespace keyrail::cli
