// The shells of a Verilated design, seen from its C++ testbench. These calls concern the designs
// that the calling thread runs.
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
/// first `eval()` on. Where two running designs have that name, they are "flash#1" and "flash#2".
Chip& find_chip(const std::string& name);

}  // namespace veriflash
