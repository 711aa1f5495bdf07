#include "harness/verilated/verilated_design.hpp"

#include "harness/verilated/verilated_wave.hpp"

namespace veriflash::bench {

VerilatedDesign::VerilatedDesign(const RigOptions& options) {
  constexpr int kZeros = 0;
  constexpr int kRandom = 2;
  context_.threads(1);  // The default starts a thread per core, to no use.
  context_.randReset(options.scramble != 0 ? kRandom : kZeros);
  context_.randSeed(static_cast<int>(options.scramble));
  context_.traceEverOn(!options.wave.empty());
}

std::unique_ptr<Wave> VerilatedDesign::record(const std::string& path,
                                              const std::vector<std::string>& scopes) {
  return std::make_unique<VerilatedWave>(path, scopes,
                                         [this](VerilatedFstC& wave) { trace(wave); });
}

}  // namespace veriflash::bench
