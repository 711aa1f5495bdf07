#include "rigs/onfi/board.hpp"

#include <algorithm>

#include "chip/catalog.hpp"
#include "chip/instance.hpp"

namespace veriflash::bench {
namespace {

onfi::Picoseconds for_driver(Time time) { return onfi::Picoseconds(time.ps()); }

onfi::AcTable for_driver(const nand::AcTable& ac) {
#define VF_ROW(symbol) .symbol = for_driver(ac.symbol)
  return {VF_ROW(tCLS), VF_ROW(tALS),  VF_ROW(tCLH), VF_ROW(tALH), VF_ROW(tCS),  VF_ROW(tCH),
          VF_ROW(tDS),  VF_ROW(tDH),   VF_ROW(tWP),  VF_ROW(tWH),  VF_ROW(tWC),  VF_ROW(tRP),
          VF_ROW(tREH), VF_ROW(tRC),   VF_ROW(tADL), VF_ROW(tWHR), VF_ROW(tRHW), VF_ROW(tAR),
          VF_ROW(tCLR), VF_ROW(tRR),   VF_ROW(tIR),  VF_ROW(tWW),  VF_ROW(tREA), VF_ROW(tCEA),
          VF_ROW(tOH),  VF_ROW(tRLOH), VF_ROW(tRHZ), VF_ROW(tWB),  VF_ROW(tCCS)};
#undef VF_ROW
}

unsigned bus_bits_of(const std::string& part) {
  return nand::read_part(load_part(part)).geometry.bus_bits;
}

}  // namespace

OnfiBoard::OnfiBoard(const RigOptions& options, bool protection)
    : OnfiBoard(make_onfi_design(bus_bits_of(options.part), options, protection), options) {}

OnfiBoard::OnfiBoard(std::unique_ptr<Design> design, const RigOptions& options)
    : Rig(std::move(design), options), part_(nand::read_part(chip().instance().part())) {}

nand::AcTable OnfiBoard::ac() const {
  if (chip_options().timing != TimingMode::off) return effective_ac(part_, chip_options());
  // A chip without timing holds no data after RE# has risen.
  nand::AcTable ac = part_.ac;
  ac.tOH = ac.tRLOH = Time();
  return ac;
}

onfi::Config OnfiBoard::driver_config() const {
  const Options& chip = chip_options();
  onfi::AcTable table = for_driver(ac());
  // Ideal windows end at the next fall of RE#. Without board delay that very edge still gets the
  // word.
  if (chip.windows == Windows::ideal) {
    const auto held = chip.board_delay == Time() ? onfi::kCaptureMargin : onfi::Picoseconds();
    table.tRLOH = std::min(table.tRLOH, held);
  }
  return {.ac = table,
          .board = {for_driver(chip.board_delay - chip.sample_hold),
                    for_driver(chip.board_delay + chip.sample_setup)},
          .announce_mode = part_.features.timing_mode,
          .ecc = onfi::Ecc::if_possible,
          .timeout_scale = std::max(1.0, chip.busy_scale)};
}

}  // namespace veriflash::bench
