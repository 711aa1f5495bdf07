// One seed of `veriflash regress` on a parallel NOR part.
#pragma once

#include "harness/trial.hpp"

namespace veriflash::bench {

/// Throws Mismatch if the controller or the chip gives an answer that it should not have.
void regress_nor(Trial& trial);

}  // namespace veriflash::bench
