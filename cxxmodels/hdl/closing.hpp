// What a shell says at the end of a run.
#pragma once

#include <string>

#include "chip/instance.hpp"

namespace veriflash::hdl {

/// Notes in the chip's report the rules that its shell and simulator cannot check.
void list_blind_spots(Instance& instance);

/// The line with the chip's totals, and under it notes on what the run saw and did not check.
std::string closing_text(const Instance& instance);

}  // namespace veriflash::hdl
