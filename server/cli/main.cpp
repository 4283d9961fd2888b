#include "cli/command.hpp"

int main(int argc, char** argv) {
  using namespace keyrail::cli;
  const std::vector<Command> commands{serve_command(),   sample_command(), convert_command(),
                                      edit_command(),    stream_command(), backup_command(),
                                      restore_command(), health_command()};
  return run_command_line(commands, argc, argv);
}
