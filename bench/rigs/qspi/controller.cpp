// What `veriflash run`, `timing` and `regress` do with vf_qspi_ctrl.
#include "harness/controller.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "drivers/qspi/regs.hpp"
#include "drivers/qspi/volume.hpp"
#include "harness/rates.hpp"
#include "rigs/qspi/board.hpp"
#include "rigs/qspi/limits.hpp"
#include "rigs/qspi/scenario.hpp"

namespace veriflash::bench {
namespace {

class QspiSession final : public Session {
 public:
  explicit QspiSession(const RigOptions& options)
      : board_(options), nand_(board_, board_.driver_config()), volume_(nand_) {
    require_ok(nand_.init(), "starting the chip");
  }

  Rig& rig() override { return board_; }

  void erase(std::uint64_t address, std::uint64_t size) override {
    const qspi::Status status = volume_.erase(address, size);
    const std::string what = format("erasing from address {}", hex(address));
    if (status == qspi::Status::full && volume_.retired_blocks().empty()) {
      fail("{}: {}", what, describe(status));
    }
    require_ok(status, what);
  }

  void program(std::uint64_t address, std::span<const std::uint8_t> bytes) override {
    require_ok(volume_.program(address, bytes),
               format("programming from address {}", hex(address)));
    programmed_.add(bytes.size(), least_times(bytes.size()).program);
  }

  void read(std::uint64_t address, std::span<std::uint8_t> bytes) override {
    const qspi::ReadResult result = volume_.read(address, bytes);
    if (result.status == qspi::Status::uncorrectable) {
      throw std::runtime_error(format("page {} is uncorrectable", result.failed_row));
    }
    require_ok(result.status, format("reading from address {}", hex(address)));
    corrected_ = std::max(corrected_, result.corrected);
    read_.add(bytes.size(), least_times(bytes.size()).read);
  }

  RateLimits limits() const override { return {programmed_.rate(), read_.rate()}; }

  std::vector<std::string> remarks() override {
    const qspi::CaptureWindow& window = nand_.capture_window();
    std::vector<std::string> lines = {
        format("SCLK is {:.4g} MHz; pages are read by {} read on four lanes",
               board_.clock_hz() / 1e6 / (bus().divider + 1),
               nand_.reads_continuously() ? "continuous" : "cache"),
        format("Capture delay {}; known data reads right from {} to {} quarter clocks",
               bus().capture, window.first, window.first + window.points - 1)};
    if (corrected_ > 0) {
      lines.push_back(
          format("On-die ECC corrected up to {} in a segment", counted(corrected_, "bit")));
    }
    add_remarks(lines, board_.chip_options(), volume_.skipped_blocks(), volume_.retired_blocks());
    return lines;
  }

  std::vector<CycleCount> counts() override {
    return {
        {"DIVIDER + 1", bus().divider + 1, "SCLK period; covers fC, tWH, tWL, tSUDAT, tHDDAT"},
        {"CAPTURE / 4", bus().capture / 4.0, "to sampling; found by reading known data"},
        {"CS_SETUP", bus().cs_setup, "CS# low to the first period; covers tSLCH"},
        {"CS_HOLD", bus().cs_hold, "last period to CS# high; covers tCHSH"},
        {"CS_HIGH", bus().cs_high, "between frames; covers tCS"},
        {"RELEASE", bus().release, "CS# high to driving the lanes; covers tDIS, board delay"},
        {"SETTLE", bus().settle, "around WP# and mode changes; covers tWPS, tWPH, tSHCH, tCHSL"}};
  }

  std::vector<TimingRegister> registers() const override {
    using namespace qspi_regs;
    return {{"BUS", kRegBus}, {"GAPS", kRegGaps}};
  }

  void exercise() override { exercise_resting_levels(nand_.controller()); }

 private:
  const qspi::BusSettings& bus() { return nand_.controller().bus(); }

  LeastTimes least_times(std::uint64_t bytes) {
    return qspi_least_times(board_.part(), board_.chip_options(),
                            board_.period() * (bus().divider + 1), bytes);
  }

  QspiBoard board_;
  qspi::SpiNand nand_;
  qspi::Volume volume_;
  unsigned corrected_ = 0;
  Moved programmed_;
  Moved read_;
};

class QspiController final : public Controller {
 public:
  std::string_view module() const override { return "vf_qspi_ctrl"; }
  std::string_view family() const override { return "spinand"; }

  // fC is kept as a period that was rounded down, so its inverse is rounded down too.
  std::uint32_t default_clock_hz(const PartFile& part) const override {
    constexpr std::int64_t kStepHz = 100'000;
    const std::int64_t hz = (1_s).ps() / std::max(part.time("ac.fC"), 1_ns).ps();
    return std::clamp<std::int64_t>(hz / kStepHz * kStepHz, kSlowestClockHz, kFastestClockHz);
  }

  std::unique_ptr<Session> open(const PartFile& /*part*/,
                                const RigOptions& options) const override {
    return std::make_unique<QspiSession>(options);
  }

  void regress(const PartFile& part, Trial& trial) const override { regress_qspi(part, trial); }
};

}  // namespace

std::unique_ptr<Controller> make_qspi_controller() { return std::make_unique<QspiController>(); }

}  // namespace veriflash::bench
