// The shells of a Verilated design, seen from its C++ testbench.
#pragma once

#include <string>

#include "veriflash/chip.hpp"
#include "veriflash/time.hpp"

namespace veriflash {

/// Without --timing, call this after advancing time and before `eval()`: it brings every shell's
/// outputs up to the present.
void sync();

/// The next time at which a shell's outputs may change by themselves. A loop that also evaluates
/// at these times gets exact waves, and may skip the clocks before it while its design is idle.
Time next_deadline();

/// The chip behind the shell `name`, such as "tb.flash" or just "flash". Shells exist from the
/// first `eval()` on.
Chip& find_chip(const std::string& name);

}  // namespace veriflash
