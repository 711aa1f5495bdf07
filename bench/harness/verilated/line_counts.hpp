// For ci/coverage: how often each line of the RTL ran.
#pragma once

class VerilatedContext;

namespace veriflash::bench {

/// Call it when a top ends. In a build with VERIFLASH_COVERAGE it writes the top's counts to a new
/// file in counts/ of the build folder, and in any other it does nothing.
void write_line_counts(VerilatedContext& context);

}  // namespace veriflash::bench
