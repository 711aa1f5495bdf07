// The controllers that were built into the program.
#pragma once

#include <memory>
#include <vector>

#include "harness/controller.hpp"

namespace veriflash::bench {

/// One for each folder of bench/rigs, or none if the build had no Verilator.
const std::vector<std::unique_ptr<Controller>>& controllers();

}  // namespace veriflash::bench
