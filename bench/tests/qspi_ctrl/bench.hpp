// The driver, vf_qspi_ctrl and a chip, as most tests here want them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "drivers/qspi/regs.hpp"
#include "harness/trial.hpp"
#include "rigs/qspi/board.hpp"
#include "support/catch.hpp"

namespace veriflash::test {

using namespace std::chrono_literals;
using namespace qspi_regs;
using qspi::Feature;
using qspi::Op;
using qspi::Status;
namespace op = qspi::op;
using Bytes = std::vector<std::uint8_t>;

// Section 1 of the datasheet.
constexpr std::uint32_t kPage = 2048;
constexpr std::uint32_t kRawPage = 2048 + 64;
constexpr std::uint32_t kPagesPerBlock = 64;

/// What `broken()` gives for a clean run. A comparison, unlike empty(), shows the rules on failure.
constexpr const char* kNone = "";

struct QspiSetup {
  std::string part = "MX35UF1GE4AC";
  double mhz = 104;
  bool mode3 = false;
  unsigned lanes = 4;
  bool clk90 = true;
  unsigned stall_percent = 0;
  bool skip_idle = true;
  std::vector<std::string> settings;  ///< After busy_scale=0.01.
  bool init = true;
};

inline Bytes pattern(std::size_t size, std::uint64_t seed = 1) {
  Random random(seed, "pattern");
  return bench::random_bytes(random, size);
}

inline Bytes slice(const Bytes& bytes, std::size_t from, std::size_t size) {
  return {bytes.data() + from, bytes.data() + from + size};
}

struct QspiBench {
  explicit QspiBench(const QspiSetup& setup = {})
      : board(options_for(setup), setup.clk90),
        nand(board, config_for(setup)),
        bus(nand.controller()) {
    if (setup.init) REQUIRE(nand.init() == Status::ok);
  }

  void command(const Op& op) { REQUIRE(bus.command(op) == Status::ok); }
  void write(const Op& op, const Bytes& data) { REQUIRE(bus.write(op, data) == Status::ok); }
  Bytes read(const Op& op, std::size_t size) {
    Bytes data(size);
    REQUIRE(bus.read(op, data) == Status::ok);
    return data;
  }
  std::uint8_t get(Feature feature) { return bus.read_byte(op::get_feature(feature)).value; }
  void set(Feature feature, std::uint8_t value) { command(op::set_feature(feature, value)); }
  /// Returns the status register.
  std::uint8_t wait() {
    const qspi::Byte ready = bus.poll(op::get_feature(Feature::status), {0x81, 0, 10ms});
    REQUIRE(ready.status == Status::ok);
    return ready.value;
  }
  template <class Change>
  void reconfigure(Change change) {
    qspi::BusSettings settings = bus.bus();
    change(settings);
    REQUIRE(bus.configure(settings) == Status::ok);
  }

  // The back door.
  Bytes plant(std::uint32_t row, std::uint32_t pages = 1) {
    Bytes all;
    for (std::uint32_t at = row; at < row + pages; ++at) {
      const Bytes data = pattern(kPage, at);
      board.chip().write(std::uint64_t{at} * kRawPage, data);
      all.insert(all.end(), data.begin(), data.end());
    }
    return all;
  }
  Bytes stored(std::uint32_t row, std::size_t size = kPage) const {
    return board.chip().read(std::uint64_t{row} * kRawPage, size);
  }
  /// Puts a known page into the chip's cache.
  Bytes fill_cache() {
    Bytes data = plant(7);
    command(op::page_read(7));
    wait();
    return data;
  }

  /// Ends the run. The rules that were broken, with errors or warnings, each followed by a space.
  std::string broken() {
    board.run_for(1_us);
    std::string rules;
    for (const BreachRow& row : board.finish().devices.at(0).breaches) rules += row.rule + ' ';
    return rules;
  }

  bench::QspiBoard board;
  qspi::SpiNand nand;
  qspi::Controller& bus;

  static bench::RigOptions options_for(const QspiSetup& setup) {
    bench::RigOptions options;
    options.part = setup.part;
    options.clock_hz = static_cast<std::uint32_t>(setup.mhz * 1e6);
    options.settings = setup.settings;
    options.settings.insert(options.settings.begin(), "busy_scale=0.01");
    options.stalls = {setup.stall_percent, setup.stall_percent};
    options.skip_idle = setup.skip_idle;
    options.scramble = 1 + setup.stall_percent;
    return options;
  }

  qspi::SpiNandConfig config_for(const QspiSetup& setup) const {
    qspi::SpiNandConfig config = board.driver_config();
    config.mode3 = setup.mode3;
    config.lanes = setup.lanes;
    return config;
  }
};

/// Calls `look` with the pins just before each rising edge of the controller's clock.
class PinWatch final : public bench::Agent {
 public:
  using Look = std::function<void(const bench::QspiBoard::PinLevels&)>;

  PinWatch(bench::QspiBoard& board, Look look) : board_(board), look_(std::move(look)) {
    board.attach(this);
  }
  PinWatch(const PinWatch&) = delete;
  PinWatch& operator=(const PinWatch&) = delete;
  ~PinWatch() override { board_.attach(nullptr); }

  void sample() override { look_(board_.pins()); }
  void drive(const bench::Stalls& /*stalls*/, std::uint64_t /*clock*/) override {}
  bool resting() const override { return true; }
  void reset() override {}

 private:
  bench::QspiBoard& board_;
  Look look_;
};

}  // namespace veriflash::test
