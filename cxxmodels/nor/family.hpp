// Parallel NOR flash with the AMD command set.
#pragma once

#include "core/family.hpp"

namespace veriflash::nor {

const Family& family();

}  // namespace veriflash::nor
