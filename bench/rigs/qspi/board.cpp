#include "rigs/qspi/board.hpp"

#include <algorithm>
#include <cmath>

#include "Vqspi.h"
#include "chip/instance.hpp"
#include "harness/verilated/design_of.hpp"

namespace veriflash::bench {
namespace {

std::unique_ptr<Design> make_qspi_design(const RigOptions& options, bool clk90) {
  auto design = std::make_unique<DesignOf<Vqspi>>(options);
  design->top.no_clk90_i = !clk90;
  design->top.probing_i = 0;
  return design;
}

Vqspi& qspi_top(const Rig& rig) { return static_cast<DesignOf<Vqspi>&>(rig.design()).top; }

}  // namespace

QspiBoard::QspiBoard(const RigOptions& options, bool clk90)
    : Rig(make_qspi_design(options, clk90), options) {}

void QspiBoard::set_probing(bool on) { qspi_top(*this).probing_i = on; }

std::uint64_t QspiBoard::probed_words() const { return qspi_top(*this).probed_words_o; }

QspiBoard::PinLevels QspiBoard::pins() const {
  const Vqspi& top = qspi_top(*this);
  return {top.cs_n_o != 0, top.sclk_o != 0, top.sio_o, top.sio_host_oe_o};
}

const PartFile& QspiBoard::part() const { return chip().instance().part(); }

qspi::SpiNandConfig QspiBoard::driver_config() const {
  const auto ac = [&](const char* symbol) {
    return Picoseconds(part().time(std::string("ac.") + symbol).ps());
  };
  qspi::SpiNandConfig config;
  config.ac = {
      .period = ac("fC"),
      .continuous_period = ac("fC_continuous_read"),
      .tWH = ac("tWH"),
      .tWL = ac("tWL"),
      .tSUDAT = ac("tSUDAT"),
      .tHDDAT = ac("tHDDAT"),
      .tSLCH = ac("tSLCH"),
      .tCHSH = ac("tCHSH"),
      .tSHCH = ac("tSHCH"),
      .tCHSL = ac("tCHSL"),
      .tCS = ac("tCS"),
      .tWPS = ac("tWPS"),
      .tWPH = ac("tWPH"),
      .tV = ac("tV"),
      .tDIS = ac("tDIS"),
      .tVSL = std::chrono::ceil<std::chrono::microseconds>(ac("tVSL")),
      .tRST_read = std::chrono::ceil<std::chrono::microseconds>(
          Picoseconds(part().busy("busy.tRST_read").maximum.ps())),
  };
  // The driver is told the bound, never the delay itself: that it has to find.
  config.ac.board_delay =
      std::max(config.ac.board_delay, Picoseconds(chip_options().board_delay.ps()));
  config.ac.capture_setup = Picoseconds(chip_options().sample_setup.ps());
  config.ac.capture_hold = Picoseconds(chip_options().sample_hold.ps());
  // Such a chip reads right up to tV sooner than its datasheet promises.
  if (chip_options().windows == Windows::ideal) config.ac.capture_setup += config.ac.tV;
  config.patience *= static_cast<unsigned>(std::max(1.0, std::ceil(chip_options().busy_scale)));
  return config;
}

void require_ok(qspi::Status status, const std::string& what) {
  if (status == qspi::Status::ok) return;
  const std::string message = what + ": " + describe(status);
  if (status == qspi::Status::no_timing) throw Error(message);  // The user chose the clock.
  throw std::runtime_error(message);
}

void exercise_resting_levels(qspi::Controller& controller) {
  using namespace qspi;
  constexpr std::uint8_t kBprwd = 0x80;
  const auto set = [&](Feature feature, std::uint8_t value) {
    require_ok(controller.command(op::set_feature(feature, value)), "set feature");
  };
  const std::uint8_t configuration =
      controller.read_byte(op::get_feature(Feature::configuration)).value;
  const std::uint8_t protection = controller.read_byte(op::get_feature(Feature::protection)).value;
  BusSettings bus = controller.bus();
  const auto toggle = [&](bool& level) {
    level = !level;
    controller.configure(bus);
  };

  // WP# counts only while QE is 0 and BPRWD is 1.
  set(Feature::configuration, configuration & ~kQe);
  set(Feature::protection, protection | kBprwd);
  set(Feature::protection, protection | kBprwd);
  toggle(bus.wp_n);
  controller.read_byte(op::get_feature(Feature::status));
  toggle(bus.wp_n);
  set(Feature::protection, protection);
  for (int change = 0; change < 2; ++change) {
    toggle(bus.mode3);
    set(Feature::configuration, configuration);
  }
}

}  // namespace veriflash::bench
