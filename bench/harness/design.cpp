#include "harness/design.hpp"

#include <verilated.h>

namespace veriflash::bench {

Design::Design(const RigOptions& options) : context_(std::make_unique<VerilatedContext>()) {
  constexpr int kZeros = 0;
  constexpr int kRandom = 2;
  context_->threads(1);  // The default starts a thread per core, to no use.
  context_->randReset(options.scramble != 0 ? kRandom : kZeros);
  context_->randSeed(static_cast<int>(options.scramble));
  context_->traceEverOn(!options.wave.empty());
}

Design::~Design() = default;

}  // namespace veriflash::bench
