#include "nor/family.hpp"

#include "nor/bus.hpp"

namespace veriflash::nor {
namespace {

constexpr PinInfo kPins[] = {
    {"vcc", vcc},   {"ce_n", ce_n},     {"oe_n", oe_n},     {"we_n", we_n},   {"reset_n", reset_n},
    {"wp_n", wp_n}, {"byte_n", byte_n}, {"acc_hv", acc_hv}, {"a9_hv", a9_hv}, {"a", a}};

std::unique_ptr<Model> make_model(const PartFile& part, const Setup& setup) {
  return std::make_unique<Bus>(Part::read(part, setup.options.low_vcc), setup);
}

}  // namespace

const Family& family() {
  static const Family kFamily{.name = "nor",
                              .title = "parallel NOR",
                              .pins = kPins,
                              .bus_name = "dq",
                              .ready_name = "ry_by_n",
                              .idle = idle(),
                              .rules = rules(),
                              .commands = command_names(),
                              .states = state_names(),
                              .make = make_model};
  return kFamily;
}

}  // namespace veriflash::nor
