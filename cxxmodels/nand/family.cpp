#include "nand/family.hpp"

#include "nand/bus.hpp"

namespace veriflash::nand {
namespace {

constexpr PinInfo kPinInfos[] = {{"vcc", vcc},   {"ce_n", ce_n}, {"cle", cle},   {"ale", ale},
                                 {"we_n", we_n}, {"re_n", re_n}, {"wp_n", wp_n}, {"pt", pt}};

std::unique_ptr<Model> make_model(const PartFile& file, const Setup& setup) {
  return std::make_unique<Bus>(read_part(file), setup);
}

}  // namespace

const Family& family() {
  static const Family nand{.name = "nand",
                           .title = "parallel NAND",
                           .pins = kPinInfos,
                           .bus_name = "io",
                           .ready_name = "rb_n",
                           .idle = idle(),
                           .rules = rules(),
                           .commands = command_names(),
                           .states = state_names(),
                           .make = make_model};
  return nand;
}

}  // namespace veriflash::nand
