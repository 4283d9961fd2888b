#pragma once

#include <string>

#include "document/model.hpp"

namespace keyrail::cli {

/// "-" is standard input. Throws std::runtime_error with the cause.
std::string read_file(const std::string& path);

/// "-" is standard output. Throws std::runtime_error with the cause.
void write_pieces(const std::string& path, const Pieces& pieces);

/// Reads a track or a camera, whichever the JSON is. Throws a Problem.
Checked read_any_document(std::string text, const Limits& limits);

void print_warnings(std::span<const Warning> warnings);

}  // namespace keyrail::cli
