// Parallel NAND: ONFI 1.0's asynchronous interface, 8 or 16 bits wide.
#pragma once

#include "core/family.hpp"

namespace veriflash::nand {

const Family& family();

}  // namespace veriflash::nand
