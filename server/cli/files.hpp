#pragma once

#include <string>

#include "document/compile/model.hpp"

namespace keyrail::cli {

/// "-" is standard input. Throws std::runtime_error with the cause.
std::string read_file(const std::string& path);

/// "-" is standard output. Throws std::runtime_error with the cause.
void write_pieces(const std::string& path, const Pieces& content);

void print_warnings(std::span<const Warning> warnings);

}  // namespace keyrail::cli
