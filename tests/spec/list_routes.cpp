// Prints the routes that the server has, one a line: method, path and query parameters.

#include <iostream>

#include "api/route.hpp"

int main() {
  for (const keyrail::Route& route : keyrail::all_routes()) {
    std::cout << route.method << ' ' << route.path;
    for (const std::string_view parameter : route.parameters) std::cout << ' ' << parameter;
    std::cout << '\n';
  }
}
