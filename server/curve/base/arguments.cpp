#include "curve/base/arguments.hpp"

#include <stdexcept>
#include <string>

namespace keyrail {

void refuse_order(std::size_t order, std::size_t highest) {
  throw std::invalid_argument("There is no derivative of order " + std::to_string(order) +
                              " to sample. Give an order from 0, the value, to " + std::to_string(highest) +
                              ".");
}

void refuse_output(std::size_t samples, std::size_t width, std::size_t size) {
  throw std::invalid_argument("The output has room for " + std::to_string(size) + " elements, but " +
                              std::to_string(samples) + " samples of " + std::to_string(width) +
                              " each need " + std::to_string(samples * width) + ". Make it larger.");
}

}  // namespace keyrail
