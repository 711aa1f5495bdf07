#include "nor/family.hpp"

#include "nor/bus.hpp"

namespace veriflash::nor {
namespace {

constexpr PinInfo kPins[] = {
    {"vcc", vcc},   {"ce_n", ce_n},     {"oe_n", oe_n},     {"we_n", we_n},   {"reset_n", reset_n},
    {"wp_n", wp_n}, {"byte_n", byte_n}, {"acc_hv", acc_hv}, {"a9_hv", a9_hv}, {"a", a}};

constexpr Spelling kSpellings[] = {
    {"vcc", kPowerNames},
    {"ce_n", kSelectNames},
    {"oe_n", "oe", "rd re"},
    {"we_n", "we", "wr"},
    {"reset_n", "", "reset rp rst"},
    {"wp_n", "wp wpacc"},
    {"byte_n", "", "byte"},
    {"acc_hv", "acchv"},
    {"a9_hv", "a9hv"},
    {"a", "a addr adr address"},
    {"dq", "dq io", "d q data dat dio"},
    {"ry_by_n", kReadyNames, "ry ready rdy busy bsy sts", "write-while-busy Tready1 Trp1 Tbal"},
};

bool ends_word(const Instant& i) {
  return i.before.low(ce_n) && i.before.low(oe_n) && (i.changed(ce_n) || i.changed(oe_n));
}

bool is_cycle(const Instant& i) {
  const bool ends =
      i.rose(ce_n) || i.rose(we_n) || i.rose(oe_n) || (i.before.known(a) && i.changed(a));
  return ends && i.before.low(ce_n) && (i.before.low(we_n) || i.before.low(oe_n));
}

constexpr WaveProfile kWaves{.select = "ce_n",
                             .strobe = "we_n",
                             .essential = "ce_n oe_n we_n",
                             .lanes = 16,
                             .spellings = kSpellings,
                             .rules_of_history = "half-done zero-to-one",
                             .is_cycle = is_cycle,
                             .ends_word = ends_word,
                             .word_may_be_late = false,
                             .controller_view = "nor-ctrl"};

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
                              .states = kStates,
                              .waves = &kWaves,
                              .make = make_model};
  return kFamily;
}

}  // namespace veriflash::nor
