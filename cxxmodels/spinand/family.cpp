#include "spinand/family.hpp"

#include <array>

#include "core/text.hpp"
#include "spinand/bus.hpp"

namespace veriflash::spinand {
namespace {

constexpr auto kPins = std::to_array<PinInfo>({{"vcc", vcc}, {"cs_n", cs_n}, {"sclk", sclk}});

constexpr Spelling kSpellings[] = {
    {"vcc", kPowerNames},
    {"cs_n", "cs ce ss ssel chipselect", "sel"},
    {"sclk", "sclk sck spiclk", "clk clock c"},
    {"sio", "sio io dq qio", "d data dat sd dio"},
    {"mosi", "mosi copi pico", "si sdi di din", "", 0},
    {"miso", "miso cipo poci", "so sdo do dout", "command-while-busy unknown-level", 1},
    {"wp_n", "wp", "",
     "tWPS tWPH wp-unstable unknown-level ecc-parity-area ecc-segment-reprogrammed zero-to-one", 2},
    {"hold_n", "hold", "", "tHD tCHHL tHC tCHHH hold-low unknown-level", 3},
};

bool is_cycle(const Instant& i) { return i.before.low(cs_n) && i.rose(sclk); }

bool ends_word(const Instant& i) {
  return i.before.low(cs_n) && i.before.high(sclk) && (i.changed(sclk) || i.changed(cs_n));
}

constexpr WaveProfile kWaves{
    .select = "cs_n",
    .strobe = "sclk",
    .essential = "cs_n sclk sio",
    .lanes = 4,
    .spellings = kSpellings,
    .rules_of_history = "NOP half-done zero-to-one ecc-segment-reprogrammed ecc-parity-missing",
    .is_cycle = is_cycle,
    .ends_word = ends_word,
    .word_may_be_late = false,
    .controller_view = "qspi-ctrl"};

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
                              .waves = &kWaves,
                              .make = make};
  return kFamily;
}

}  // namespace veriflash::spinand
