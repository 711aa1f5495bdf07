#include "Vonfi.h"
#include "Vonfi_x16.h"
#include "harness/verilated/design_of.hpp"
#include "rigs/onfi/board.hpp"

namespace veriflash::bench {
namespace {

template <class Top>
std::unique_ptr<Design> make_design(const RigOptions& options, bool protection) {
  auto design = std::make_unique<DesignOf<Top>>(options);
  design->top.pt_i = protection;
  return design;
}

}  // namespace

std::unique_ptr<Design> make_onfi_design(unsigned bus_bits, const RigOptions& options,
                                         bool protection) {
  return bus_bits == 16 ? make_design<Vonfi_x16>(options, protection)
                        : make_design<Vonfi>(options, protection);
}

}  // namespace veriflash::bench
