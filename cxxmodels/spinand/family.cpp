#include "spinand/family.hpp"

#include <array>

#include "core/text.hpp"
#include "spinand/bus.hpp"

namespace veriflash::spinand {
namespace {

constexpr auto kPins = std::to_array<PinInfo>({{"vcc", vcc}, {"cs_n", cs_n}, {"sclk", sclk}});

std::unique_ptr<Model> make(const PartFile& file, const Setup& setup) {
  Part part = read_part(file);
  refuse_onfi_timing(setup.options);
  return std::make_unique<Bus>(std::move(part), setup);
}

}  // namespace

const Family& family() {
  static const Family kFamily{.name = "spinand",
                              .title = "SPI NAND",
                              .pins = kPins,
                              .bus_name = "sio",
                              .ready_name = {},
                              .idle = idle(),
                              .rules = rules(),
                              .commands = command_names(),
                              .states = state_names(),
                              .make = make};
  return kFamily;
}

}  // namespace veriflash::spinand
