#include "nor/commands.hpp"

#include <bit>

#include "core/text.hpp"

namespace veriflash::nor {
namespace {

constexpr CommandName kCommands[] = {{kExitConfirm, "exit"},
                                     {kChipErase, "chip erase"},
                                     {kWriteToBuffer, "write to buffer"},
                                     {kConfirm, "confirm"},
                                     {kSectorErase, "sector erase or resume"},
                                     {kEnterLockRegister, "enter lock register"},
                                     {kEnterSpbLock, "enter SPB lock"},
                                     {kUnlock2, "unlock 2"},
                                     {kEnterPassword, "enter password"},
                                     {kEraseSetup, "erase setup"},
                                     {kEnterSecurity, "enter security sector"},
                                     {kAutoselect, "autoselect or exit"},
                                     {kCfiQuery, "CFI query"},
                                     {kProgram, "program"},
                                     {kUnlock1, "unlock 1"},
                                     {kWake, "release from deep power down"},
                                     {kSuspend, "suspend"},
                                     {kDeepPowerDown, "deep power down"},
                                     {kEnterSpb, "enter SPB"},
                                     {kEnterDpb, "enter DPB"},
                                     {kReset, "reset"}};

}  // namespace

std::span<const CommandName> command_names() { return kCommands; }

std::string describe(const Cycle& cycle) {
  return hex(cycle.data) + " to " + hex(cycle.bus_address());
}

std::string name_address_bit(std::uint32_t bits) {
  return format("A{}", std::countr_zero(bits) - 1);
}

}  // namespace veriflash::nor
