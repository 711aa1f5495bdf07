#include "rigs/nor/board.hpp"

#include <algorithm>

#include "Vnor.h"
#include "chip/instance.hpp"
#include "core/text.hpp"
#include "harness/verilated/design_of.hpp"

namespace veriflash::bench {
namespace {

// A read waits for a chip erase, and the controller's longest timeout is 2148 s.
constexpr Time kLongestWindowWait = 2200_s;

std::unique_ptr<Design> make_nor_design(const RigOptions& options) {
  auto design = std::make_unique<DesignOf<Vnor>>(options);
  design->top.byte_mode_i = options.byte_mode;
  design->top.ready_wired_i = 1;
  design->top.s_axi_arvalid_i = 0;
  return design;
}

Vnor& nor_top(const Rig& rig) { return static_cast<DesignOf<Vnor>&>(rig.design()).top; }

WindowSignals window_signals(Vnor& top) {
  return {.araddr = Word(&top.s_axi_araddr_i),
          .rdata = Word(&top.s_axi_rdata_o),
          .arid = &top.s_axi_arid_i,
          .arlen = &top.s_axi_arlen_i,
          .arsize = &top.s_axi_arsize_i,
          .arburst = &top.s_axi_arburst_i,
          .arvalid = &top.s_axi_arvalid_i,
          .arready = &top.s_axi_arready_o,
          .rid = &top.s_axi_rid_o,
          .rresp = &top.s_axi_rresp_o,
          .rlast = &top.s_axi_rlast_o,
          .rvalid = &top.s_axi_rvalid_o,
          .rready = &top.s_axi_rready_i};
}

}  // namespace

NorBoard::NorBoard(const RigOptions& options)
    : Rig(make_nor_design(options), options), master_(window_signals(nor_top(*this))) {
  attach(&master_);
}

NorBoard::~NorBoard() { attach(nullptr); }

NorPins NorBoard::pins() const {
  const Vnor& top = nor_top(*this);
  return {top.nor_ce_no != 0, top.nor_oe_no != 0,
          top.nor_we_no != 0, top.nor_reset_no != 0,
          top.nor_a_o,        static_cast<std::uint16_t>(top.nor_dq_o & top.nor_dq_oe_o),
          top.nor_dq_oe_o};
}

void NorBoard::cut_ready_line() { nor_top(*this).ready_wired_i = 0; }

nor::Part NorBoard::part() const {
  const Instance& instance = chip().instance();
  return nor::Part::read(instance.part(), instance.options().low_vcc);
}

nor_driver::AcTable NorBoard::ac_table() const {
  const auto ps = [](Time time) { return Picoseconds(time.ps()); };
  const nor::Part chip_part = part();
  const nor::Delays& delays = chip_part.delays;
  const nor::Limits& limits = chip_part.limits;
  return {.Taa = ps(delays.Taa),
          .Tce = ps(delays.Tce),
          .Toe = ps(delays.Toe),
          .Tpa = ps(delays.Tpa),
          .Tdf = ps(delays.Tdf),
          .Trc = ps(limits.Trc),
          .Twc = ps(limits.Twc),
          .Twp = ps(limits.Twp),
          .Twph = ps(limits.Twph),
          .Tah = ps(limits.Tah),
          .Tds = ps(limits.Tds),
          .Taso = ps(limits.Taso),
          .Toeh = ps(limits.Toeh_polling),
          .Tsrw = ps(limits.Tsrw),
          .board_delay = ps(chip_options().board_delay + chip_options().sample_setup)};
}

void NorBoard::open_flash() {
  const nor_driver::Result result = flash_.open(ac_table()).result;
  if (result == nor_driver::Result::bad_argument) {
    fail(
        "at {} MHz the chip's times{} and board_delay need more than the 256 clocks that a count "
        "of vf_nor_ctrl holds",
        clock_hz() / 1e6, chip_options().sample_setup > Time() ? ", sample_setup" : "");
  }
  if (result != nor_driver::Result::ok) throw std::runtime_error(std::string(describe(result)));
}

std::vector<Beat> NorBoard::finish_bursts() {
  if (!run_until([&] { return !master_.busy(); }, kLongestWindowWait)) {
    throw BusError("the window does not answer a read");
  }
  return master_.take_beats();
}

void NorBoard::BurstReader::read(std::uint32_t address, std::span<std::uint8_t> bytes) {
  constexpr std::uint32_t kBurstBytes = 1024, kBatchBytes = 64 * kBurstBytes;
  while (!bytes.empty()) {
    const auto size = static_cast<std::uint32_t>(
        std::min<std::size_t>(bytes.size(), kBatchBytes - address % kBatchBytes));
    const std::uint32_t end = address + size;
    for (std::uint32_t at = address; at < end;) {
      const std::uint32_t stop = std::min(end, (at / kBurstBytes + 1) * kBurstBytes);
      board_.master_.request({at, (stop + 3) / 4 - at / 4});
      at = stop;
    }

    const std::vector<Beat> beats = board_.finish_bursts();
    for (std::uint32_t at = address; at < end; ++at) {
      const Beat& beat = beats[at / 4 - address / 4];
      if (!beat.okay) throw BusError(format("the window refused a read at {}", hex(at)));
      bytes[at - address] = beat.data >> at % 4 * 8;
    }
    address = end;
    bytes = bytes.subspan(size);
  }
}

void require_ok(const nor_driver::Outcome& outcome, std::string_view what) {
  if (outcome) return;
  throw std::runtime_error(
      format("{} at {}: {}", what, hex(outcome.address, 7), describe(outcome.result)));
}

}  // namespace veriflash::bench
