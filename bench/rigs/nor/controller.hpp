#pragma once

#include <memory>

#include "harness/controller.hpp"

namespace veriflash::bench {

std::unique_ptr<Controller> make_nor_controller();

}  // namespace veriflash::bench
