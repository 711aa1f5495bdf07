#include "nand/family.hpp"

#include "core/text.hpp"
#include "nand/bus.hpp"

namespace veriflash::nand {
namespace {

constexpr PinInfo kPinInfos[] = {{"vcc", vcc},   {"ce_n", ce_n}, {"cle", cle},   {"ale", ale},
                                 {"we_n", we_n}, {"re_n", re_n}, {"wp_n", wp_n}, {"pt", pt}};

constexpr Spelling kSpellings[] = {
    {"vcc", kPowerNames, "", "power-up"},
    {"ce_n", kSelectNames},
    {"cle", "cle"},
    {"ale", "ale"},
    {"we_n", "we", "wr"},
    {"re_n", "re", "rd oe"},
    {"wp_n", "wp", "", "write-protected"},
    {"pt", "", "pt"},
    {"io", "io dq ioq", "d data dat dio ad bus", "tADL tCCS tWB tWW tRR unknown-level"},
    {"rb_n", kReadyNames, "ready rdy busy bsy", "command-while-busy read-while-busy power-up"},
};

bool is_cycle(const Instant& i) { return i.before.low(ce_n) && (i.rose(we_n) || i.rose(re_n)); }

bool ends_word(const Instant& i) {
  return i.before.low(ce_n) && i.before.low(re_n) && (i.changed(re_n) || i.changed(ce_n));
}

constexpr WaveProfile kWaves{.select = "ce_n",
                             .strobe = "we_n",
                             .essential = "we_n cle ale",
                             .lanes = 16,
                             .spellings = kSpellings,
                             .rules_of_history = "NOP page-order half-done zero-to-one",
                             .is_cycle = is_cycle,
                             .ends_word = ends_word,
                             .word_may_be_late = true,
                             .controller_view = "onfi-ctrl"};

std::unique_ptr<Model> make_model(const PartFile& file, const Setup& setup) {
  return std::make_unique<Bus>(read_part(file), setup);
}

std::vector<std::string> remarks_on(const PartFile& part) {
  constexpr std::uint32_t kSmallPage = 512;
  if (part.number("geometry.page_bytes", 0, UINT32_MAX) != kSmallPage) {
    return {};
  }
  return {format(
      "{} has 512-byte pages, but small-page commands are not modelled: it takes two column cycles "
      "and 30h after a read's address, and has no 01h or 50h",
      part.name())};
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
                           .waves = &kWaves,
                           .make = make_model,
                           .remarks_on = remarks_on};
  return nand;
}

}  // namespace veriflash::nand
