// Finds two chips of one design that answer at once, so that their host is not blamed for it.
#pragma once

#include "hdl/slot.hpp"

namespace veriflash::hdl {

/// Call it once per shell, when all shells of its design are open.
void meet_neighbours(Slot& slot);

}  // namespace veriflash::hdl
