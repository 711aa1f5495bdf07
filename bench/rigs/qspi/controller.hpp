// vf_qspi_ctrl as the command line sees it.
#pragma once

#include <memory>

#include "harness/controller.hpp"

namespace veriflash::bench {

std::unique_ptr<Controller> make_qspi_controller();

}  // namespace veriflash::bench
