// What `veriflash run`, `timing` and `regress` do with vf_nor_ctrl.
#include "harness/controller.hpp"

#include "chip/instance.hpp"
#include "core/text.hpp"
#include "drivers/nor/protection.hpp"
#include "drivers/nor/regs.hpp"
#include "harness/rates.hpp"
#include "rigs/nor/board.hpp"
#include "rigs/nor/scenario.hpp"

namespace veriflash::bench {
namespace {

using nor_driver::Verify;

// Two unlock cycles, the load command, the count and the confirmation.
constexpr std::uint32_t kBufferCommandCycles = 5;

class NorSession final : public Session {
 public:
  explicit NorSession(const RigOptions& options) : board_(options) { board_.open_flash(); }

  Rig& rig() override { return board_; }

  // `run` compares all that it wrote, so the driver need not read anything back.
  void erase(std::uint64_t address, std::uint64_t size) override {
    const std::uint32_t sector = flash().cfi().sector_bytes;
    for (std::uint64_t at = address; at < address + size; at += sector - at % sector) {
      require_ok(flash().erase_sector(at, Verify::no), "sector erase");
    }
  }

  void program(std::uint64_t address, std::span<const std::uint8_t> bytes) override {
    require_ok(flash().program(address, bytes, Verify::no), "buffer program");
  }

  void read(std::uint64_t address, std::span<std::uint8_t> bytes) override {
    require_ok(flash().read(address, bytes), "read");
  }

  RateLimits limits() const override {
    const nor::Part part = board_.part();
    const std::uint32_t word = board_.options().byte_mode ? 1 : 2;
    const Time loading = part.limits.Twc * (part.buffer_bytes / word + kBufferCommandCycles);
    const Time page = part.delays.Taa + part.delays.Tpa * (part.page_bytes / word - 1);
    const Time busy = expected_busy(part.busy.buffer_program, board_.chip_options());
    return {.program = part.buffer_bytes * 1e6 / static_cast<double>((loading + busy).ps()),
            .read = part.page_bytes * 1e6 / static_cast<double>(page.ps())};
  }

  std::vector<std::string> remarks() override {
    const nor_driver::Counts& counts = flash().counts();
    const nor::Delays delays = board_.part().delays;
    const Time board = board_.chip_options().board_delay;
    const Time setup = board_.chip_options().sample_setup;
    const auto line = [&](const char* what, std::uint32_t clocks, const char* symbol, Time limit) {
      return format("{} takes {}; {} of {}{}{} and one clock make {}", what,
                    in_best_unit(board_.period() * clocks), symbol, in_best_unit(limit),
                    board > Time() ? ", the board's delay" : "",
                    setup > Time() ? ", sample_setup" : "",
                    in_best_unit(limit + board + setup + board_.period()));
    };
    std::vector lines{line("a page's first read", counts.setup + counts.access, "Taa", delays.Taa),
                      line("each further read", counts.page, "Tpa", delays.Tpa)};
    add_remarks(lines, board_.chip_options(), {}, {});
    return lines;
  }

  std::vector<CycleCount> counts() override {
    const nor_driver::Counts& counts = flash().counts();
    return {{"SETUP", counts.setup, "address and CE# to OE# or WE# low; covers Taso"},
            {"ACCESS", counts.access, "OE# low to capture; Toe, and with SETUP Taa, Tce, Trc"},
            {"PAGE", counts.page, "address to capture within a page; covers Tpa"},
            {"FLOAT", counts.release, "OE# high to driving the bus; covers Tdf"},
            {"PULSE", counts.pulse, "WE# low; covers Twp and Tds"},
            {"HOLD", counts.hold, "WE# high to the next address; Twc, Twph, Tah, Toeh, Tsrw"}};
  }

  std::vector<TimingRegister> registers() const override {
    using namespace nor_regs;
    return {{"READ_TIMING", kRegReadTiming},
            {"WRITE_TIMING", kRegWriteTiming},
            {"TIME_BASE", kRegTimeBase},
            {"SUSPEND", kRegSuspend}};
  }

  void exercise() override {
    // Two suspends of one erase, with the gap between them.
    const std::uint32_t elsewhere = flash().cfi().bytes - 4;
    require_ok(flash().start_erase(0), "sector erase");
    for (int suspend = 0; suspend < 2; ++suspend) {
      board_.master().request({elsewhere});
      board_.finish_bursts();
      board_.run_for(200_us);
    }
    require_ok(flash().finish_erase(Verify::no), "sector erase");

    nor_driver::Protection protection(flash());
    protection.power_down();
    protection.wake_up();
    require_ok(flash().reset(), "reset");
    flash().sequencer().read(0);
  }

 private:
  nor_driver::Flash& flash() { return board_.flash(); }

  NorBoard board_;
};

class NorController final : public Controller {
 public:
  std::string_view module() const override { return "vf_nor_ctrl"; }
  std::string_view family() const override { return "nor"; }
  std::uint32_t default_clock_hz(const PartFile& /*part*/) const override { return 100'000'000; }

  std::unique_ptr<Session> open(const PartFile& /*part*/,
                                const RigOptions& options) const override {
    return std::make_unique<NorSession>(options);
  }

  void regress(const PartFile& /*part*/, Trial& trial) const override { regress_nor(trial); }
};

}  // namespace

std::unique_ptr<Controller> make_nor_controller() { return std::make_unique<NorController>(); }

}  // namespace veriflash::bench
