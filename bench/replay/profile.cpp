#include "replay/profile.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash::replay {
namespace {

constexpr std::string_view kPower = "vcc vdd";
constexpr std::string_view kSelect = "ce cs chipenable chipselect";
constexpr std::string_view kReady = "rb rnb rbsy rby ryby rdybsy rdybusy readybusy";

constexpr Spelling kNandSpellings[] = {
    {"vcc", kPower, "", "power-up"},
    {"ce_n", kSelect},
    {"cle", "cle"},
    {"ale", "ale"},
    {"we_n", "we", "wr"},
    {"re_n", "re", "rd oe"},
    {"wp_n", "wp", "", "write-protected"},
    {"pt", "", "pt"},
    {"io", "io dq ioq", "d data dat dio ad bus", "tADL tCCS tWB tWW tRR unknown-level"},
    {"rb_n", kReady, "ready rdy busy bsy", "command-while-busy read-while-busy power-up"},
};

constexpr Spelling kSpiSpellings[] = {
    {"vcc", kPower},
    {"cs_n", "cs ce ss ssel chipselect", "sel"},
    {"sclk", "sclk sck spiclk", "clk clock c"},
    {"sio", "sio io dq qio", "d data dat sd dio"},
    {"mosi", "mosi copi pico", "si sdi di din", "", 0},
    {"miso", "miso cipo poci", "so sdo do dout", "command-while-busy unknown-level", 1},
    {"wp_n", "wp", "",
     "tWPS tWPH wp-unstable unknown-level ecc-parity-area ecc-segment-reprogrammed zero-to-one", 2},
    {"hold_n", "hold", "", "tHD tCHHL tHC tCHHH hold-low unknown-level", 3},
};

constexpr Spelling kNorSpellings[] = {
    {"vcc", kPower},
    {"ce_n", kSelect},
    {"oe_n", "oe", "rd re"},
    {"we_n", "we", "wr"},
    {"reset_n", "", "reset rp rst"},
    {"wp_n", "wp wpacc"},
    {"byte_n", "", "byte"},
    {"acc_hv", "acchv"},
    {"a9_hv", "a9hv"},
    {"a", "a addr adr address"},
    {"dq", "dq io", "d q data dat dio"},
    {"ry_by_n", kReady, "ry ready rdy busy bsy sts", "write-while-busy Tready1 Trp1 Tbal"},
};

bool nand_cycle(const Instant& i) {
  return i.before.low(nand::ce_n) && (i.rose(nand::we_n) || i.rose(nand::re_n));
}
bool nand_word_ends(const Instant& i) {
  return i.before.low(nand::ce_n) && i.before.low(nand::re_n) &&
         (i.changed(nand::re_n) || i.changed(nand::ce_n));
}

bool spi_cycle(const Instant& i) { return i.before.low(spinand::cs_n) && i.rose(spinand::sclk); }
bool spi_word_ends(const Instant& i) {
  return i.before.low(spinand::cs_n) && i.before.high(spinand::sclk) &&
         (i.changed(spinand::sclk) || i.changed(spinand::cs_n));
}

bool nor_word_ends(const Instant& i) {
  return i.before.low(nor::ce_n) && i.before.low(nor::oe_n) &&
         (i.changed(nor::ce_n) || i.changed(nor::oe_n));
}
bool nor_cycle(const Instant& i) {
  const bool ends = i.rose(nor::ce_n) || i.rose(nor::we_n) || i.rose(nor::oe_n) ||
                    (i.before.known(nor::a) && i.changed(nor::a));
  return ends && i.before.low(nor::ce_n) && (i.before.low(nor::we_n) || i.before.low(nor::oe_n));
}

constexpr Profile kNand{"ce_n",         "we_n",     "we_n cle ale", 16,
                        kNandSpellings, nand_cycle, nand_word_ends, true};
constexpr Profile kSpi{"cs_n",        "sclk",    "cs_n sclk sio", 4,
                       kSpiSpellings, spi_cycle, spi_word_ends,   false};
constexpr Profile kNor{"ce_n",        "we_n",    "ce_n oe_n we_n", 16,
                       kNorSpellings, nor_cycle, nor_word_ends,    false};

}  // namespace

const Profile& profile_of(const Family& family) {
  if (family.name == "nand") return kNand;
  if (family.name == "spinand") return kSpi;
  if (family.name == "nor") return kNor;
  fail("waves of {} cannot be read", family.title);
}

bool lists(std::string_view list, std::string_view word) {
  return std::ranges::count(split(list, ' '), word) != 0;
}

}  // namespace veriflash::replay
