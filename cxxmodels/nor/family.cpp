#include "nor/family.hpp"

#include "nor/bus.hpp"

namespace veriflash::nor {
namespace {

constexpr PinInfo kPins[] = {
    {"vcc", vcc},   {"ce_n", ce_n},     {"oe_n", oe_n},     {"we_n", we_n},   {"reset_n", reset_n},
    {"wp_n", wp_n}, {"byte_n", byte_n}, {"acc_hv", acc_hv}, {"a9_hv", a9_hv}, {"a", a}};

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

std::unique_ptr<Model> make_model(const PartFile& part, const Setup& setup) {
  return std::make_unique<Bus>(Part::read(part, setup.options.low_vcc), setup);
}

}  // namespace

const Family& family() {
  static const Family kFamily{"nor",  "parallel NOR", kPins,     "dq",          "ry_by_n",
                              idle(), rules(),        kCommands, state_names(), make_model};
  return kFamily;
}

}  // namespace veriflash::nor
