// What `veriflash run`, `timing` and `regress` do with vf_onfi_ctrl.
#include "harness/controller.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "drivers/onfi/commands.hpp"
#include "drivers/onfi/failure.hpp"
#include "drivers/onfi/regs.hpp"
#include "drivers/onfi/volume.hpp"
#include "harness/rates.hpp"
#include "rigs/onfi/board.hpp"
#include "rigs/onfi/limits.hpp"
#include "rigs/onfi/scenario.hpp"

namespace veriflash::bench {
namespace {

class OnfiSession final : public Session {
 public:
  explicit OnfiSession(const RigOptions& options)
      : board_(options),
        bus_(board_),
        nand_(bus_, board_.driver_config()),
        volume_(nand_, onfi::Layout::striped) {}

  Rig& rig() override { return board_; }

  void erase(std::uint64_t address, std::uint64_t size) override {
    try {
      volume_.erase(address, size);
    } catch (const onfi::Failure& failure) {
      const bool full = failure.cause() == onfi::Failure::Cause::full;
      if (full && volume_.retired_blocks().empty()) throw Error(failure.what());
      throw;
    }
  }

  void program(std::uint64_t address, std::span<const std::uint8_t> bytes) override {
    volume_.program(address, bytes);
    programmed_.add(bytes.size(), least_times_for(address, bytes.size()).program);
  }

  void read(std::uint64_t address, std::span<std::uint8_t> bytes) override {
    volume_.read(address, bytes);
    read_.add(bytes.size(), least_times_for(address, bytes.size()).read);
  }

  RateLimits limits() const override { return {programmed_.rate(), read_.rate()}; }

  std::vector<std::string> remarks() override {
    std::vector<std::string> lines;
    const onfi::Organisation& offers = nand_.organisation();
    const onfi::ReadReport& corrections = volume_.corrections();
    if (offers.planes * offers.dies > 1) {
      lines.push_back(format("Blocks go in turn to {} of {}", counted(offers.planes, "plane"),
                             counted(offers.dies, "die")));
    }
    if (offers.ecc.bits == 0) {
      lines.emplace_back("No ECC: this part needs more than the controller's BCH engine has");
    } else {
      lines.push_back(format("{}-bit ECC corrected {}, at most {} in a step", offers.ecc.bits,
                             counted(corrections.corrected_bits, "bit"), corrections.worst_step));
    }
    if (const auto& pages = corrections.recovered_pages; !pages.empty()) {
      lines.push_back("Pages recovered by special read: " +
                      list_numbers({pages.begin(), pages.end()}));
    }
    add_remarks(lines, board_.chip_options(), volume_.skipped_blocks(), volume_.retired_blocks());
    return lines;
  }

  std::vector<CycleCount> counts() override {
    const onfi::Counts& c = nand_.counts();
    return {{"WP", c.wp, "WE# low; covers tWP, tCLS, tALS, tDS"},
            {"WH", c.wh, "WE# high; covers tWH, tWC, tCLH, tALH, tDH, tCH"},
            {"RP", c.rp, "RE# low; covers tRP, tRC"},
            {"REH", c.reh, "RE# high; covers tREH"},
            {"WHR", c.whr, "WE# high to RE# low; covers tWHR, tCCS, tCLR, tAR, tIR"},
            {"RHW", c.rhw, "RE# high to driving the bus; covers tRHW, tRHZ"},
            {"ADL", c.adl, "address to data; with WP covers tADL, tCCS"},
            {"WB", c.wb, "WE# high to a command; with WP covers tWB"},
            {"CS", c.cs, "CE# to a strobe; with WP covers tCS, with CAPTURE tCEA"},
            {"WW", c.ww, "WP# to WE# low; covers tWW"},
            {"RR", c.rr, "ready to RE# low, after 3 clocks of latency; covers tRR"},
            {"CAPTURE", c.capture, "RE# low to sampling; between tREA and tOH or tRLOH"},
            {"RB", c.rb, "WE# high to the first look at R/B#; beyond tWB"}};
  }

  std::vector<TimingRegister> registers() const override {
    using namespace onfi_regs;
    return {{"ECC", kRegEcc},
            {"PULSE", kRegPulse},
            {"TURN", kRegTurn},
            {"SETUP", kRegSetup},
            {"SAMPLE", kRegSample}};
  }

  // A column change, and an address directly before a read.
  void exercise() override {
    using namespace onfi;
    std::array<std::uint8_t, 2> bytes{};
    nand_.begin(nand_.parameters().max_read).command(kRead);
    nand_.send_address(0).command(kReadConfirm).wait_ready().command(kReadColumn);
    nand_.send_column(0)
        .command(kReadColumnConfirm)
        .read({bytes}, {.wide = nand_.organisation().wide});
    bus_.command(kReadId).address(0).read({bytes}).finish();
  }

 private:
  LeastTimes least_times_for(std::uint64_t address, std::uint64_t size) {
    const Geometry& shape = board_.part().geometry;
    std::vector<PagesInBlock> work;
    for (std::uint64_t done = 0; done < size; done += shape.block_bytes()) {
      const std::uint64_t bytes = std::min(size - done, shape.block_bytes());
      work.push_back({volume_.locate((address + done) / shape.block_bytes()),
                      static_cast<std::uint32_t>(bytes / shape.page_bytes)});
    }
    return least_times(board_, nand_.organisation(), work);
  }

  OnfiBoard board_;
  onfi::Bus bus_;
  onfi::Nand nand_;
  onfi::Volume volume_;
  Moved programmed_;
  Moved read_;
};

class OnfiController final : public Controller {
 public:
  std::string_view module() const override { return "vf_onfi_ctrl"; }
  std::string_view family() const override { return "nand"; }

  // Two clocks a bus cycle.
  std::uint32_t default_clock_hz(const PartFile& part) const override {
    const nand::AcTable ac = nand::read_part(part).ac;
    const std::int64_t hz = 2 * (1_s).ps() / std::max({ac.tWC, ac.tRC, 1_ns}).ps();
    return std::clamp<std::int64_t>(hz, kSlowestClockHz, kFastestClockHz);
  }

  std::unique_ptr<Session> open(const PartFile& /*part*/,
                                const RigOptions& options) const override {
    try {
      return std::make_unique<OnfiSession>(options);
    } catch (const onfi::Failure& failure) {
      if (failure.cause() == onfi::Failure::Cause::unsupported) throw Error(failure.what());
      throw;
    }
  }

  void regress(const PartFile& part, Trial& trial) const override { regress_onfi(part, trial); }
};

}  // namespace

std::unique_ptr<Controller> make_onfi_controller() { return std::make_unique<OnfiController>(); }

}  // namespace veriflash::bench
