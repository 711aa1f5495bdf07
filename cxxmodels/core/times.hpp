// Choosing between two times on the path of an edge.
#pragma once

#include "veriflash/time.hpp"

namespace veriflash {

// std::min and std::max give references, which keep a small object out of registers.
constexpr Time earlier(Time a, Time b) { return Time::from_ps(b < a ? b.ps() : a.ps()); }
constexpr Time later(Time a, Time b) { return Time::from_ps(a < b ? b.ps() : a.ps()); }

}  // namespace veriflash
