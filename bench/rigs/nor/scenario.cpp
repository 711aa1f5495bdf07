#include "rigs/nor/scenario.hpp"

#include <algorithm>
#include <array>

#include "chip/instance.hpp"
#include "core/text.hpp"
#include "drivers/nor/protection.hpp"
#include "drivers/nor/regs.hpp"
#include "rigs/nor/board.hpp"
#include "rigs/nor/scoreboard.hpp"

namespace veriflash::bench {
namespace {

using nor_driver::Outcome;
using nor_driver::Result;
using nor_driver::Verify;

constexpr int kOperations = 150;

// Whether the counts after reset, and those of a driver without a table, are slow enough.
bool within_defaults(const nor_driver::AcTable& ac) {
  using T = nor_driver::AcTable;
  constexpr std::array kTimes{&T::Taa, &T::Tce,  &T::Toe,  &T::Tpa,  &T::Tdf,
                              &T::Trc, &T::Twc,  &T::Twp,  &T::Twph, &T::Tah,
                              &T::Tds, &T::Taso, &T::Toeh, &T::Tsrw, &T::board_delay};
  return std::ranges::all_of(kTimes, [&](auto time) { return ac.*time <= T().*time; });
}

class NorScenario {
 public:
  explicit NorScenario(Trial& trial) : trial_(trial), board_(trial.options()) {}

  void run() {
    // Without RY/BY# no clock can be skipped, which only short busy times can afford.
    polls_always_ = board_.chip_options().busy_scale < 0.001;
    if (polls_always_) board_.cut_ready_line();
    lay_out_zones();
    boot();
    for (int i = 0; i < kOperations; ++i) run_operation();
    trial_.count("final read");
    for (const Zone& zone : zones_) check_zone(zone);
    check_timing_warnings();
  }

 private:
  nor_driver::Flash& flash() { return board_.flash(); }
  nor_driver::Sequencer& sequencer() { return flash().sequencer(); }

  // The chip only warns of these, but our controller promises them.
  void check_timing_warnings() {
    for (const std::string rule : {"Tsrw", "Taso", "Taht", "read-too-short"}) {
      const bool waived = std::ranges::count(board_.chip_options().waive, rule) > 0;
      expect(waived || board_.chip().count(rule) == 0, "the controller broke " + rule);
    }
  }

  void lay_out_zones() {
    if (part_.sectors < zones_.size()) fail("regress needs a part with at least 4 sectors");
    const std::uint32_t middle = random_.between(1, part_.sectors - 3);
    const std::array sectors{0U, middle, middle + 1, part_.sectors - 1};
    for (std::size_t i = 0; i < zones_.size(); ++i) {
      Zone& zone = zones_.at(i);
      zone.sector = sectors.at(i);
      const std::uint32_t places = part_.sector_bytes / Zone::kBytes;
      const std::array<std::uint64_t, 3> place{0, places - 1, random_.below(places)};
      zone.base = zone.sector * part_.sector_bytes + place.at(random_.below(3)) * Zone::kBytes;
      const Data content = trial_.bytes(Zone::kBytes);
      board_.chip().write(zone.base, content);
      scoreboard_.array.program(zone.base, content);
    }
  }

  Zone& any_zone() { return zones_.at(random_.below(zones_.size())); }

  Zone& other_zone(const Zone& zone) {
    const std::size_t step = random_.between(1, zones_.size() - 1);
    return zones_.at((&zone - zones_.data() + step) % zones_.size());
  }

  // ---- Reading

  void request_bursts(const Zone& zone, unsigned most) {
    for (auto left = random_.between(1, most); left > 0; --left) {
      const unsigned max_beats = random_.chance(0.1) ? 256 : 8;
      bursts_.push_back(random_burst(random_, zone.base, max_beats));
      board_.master().request(bursts_.back());
    }
  }

  void check_bursts() {
    const std::vector<Beat> beats = board_.finish_bursts();
    auto beat = beats.begin();
    for (const Burst& burst : bursts_) {
      for (unsigned i = 0; i < burst.beats; ++i, ++beat) {
        expect(beat->okay, "the window refused a legal burst");
        scoreboard_.array.check(burst.address_of(i), beat->bytes(burst, i), "window read");
      }
    }
    bursts_.clear();
  }

  void check_zone(const Zone& zone) {
    Data bytes(Zone::kBytes);
    require_ok(flash().read(zone.base, bytes), "read");
    scoreboard_.array.check(zone.base, bytes);
  }

  void read_bursts() {
    trial_.count("bursts");
    request_bursts(any_zone(), 6);
    check_bursts();
  }

  void boot() {
    scoreboard_.clear_dpbs();
    scoreboard_.write_protect = false;
    const bool needs_no_table = within_defaults(board_.ac_table());
    if (random_.chance(0.5) && needs_no_table) {
      trial_.count("read with no set-up");
      request_bursts(any_zone(), 2);
      check_bursts();
    }
    trial_.count("identify");
    if (random_.chance(0.2) && needs_no_table) {
      require_ok(flash().open(), "identification");
    } else {
      board_.open_flash();
    }
    const std::uint32_t stay_us = random_.below(40);
    board_.write(nor_regs::kRegSuspend,
                 nor_regs::kSuspendGap(400) | nor_regs::kSuspendStay(stay_us));
  }

  // ---- Programming and erasing

  void program_buffers() {
    trial_.count("buffer program");
    Zone& zone = any_zone();
    const Data bytes = trial_.bytes(random_.between(1, 200));
    const std::uint32_t address = zone.base + random_.below(Zone::kBytes - bytes.size() + 1);
    if (random_.chance(0.5)) request_bursts(other_zone(zone), 8);
    scoreboard_.check_program(zone, address, bytes,
                              flash().program(address, bytes, Verify::no).result);
    request_bursts(zone, 2);
    check_bursts();
  }

  void program_word() {
    trial_.count("word program");
    Zone& zone = any_zone();
    const Data bytes = trial_.bytes(sequencer().bus_bytes());
    const std::uint32_t address = zone.base + random_.below(Zone::kBytes / 2) * 2;
    const std::uint16_t word = bytes.front() | bytes.back() << 8;
    scoreboard_.check_program(zone, address, bytes,
                              flash().program_word(address, word, Verify::no).result);
    const std::uint16_t back = sequencer().read(address);
    Data read{static_cast<std::uint8_t>(back), static_cast<std::uint8_t>(back >> 8)};
    read.resize(bytes.size());
    scoreboard_.array.check(address, read, "raw read");
  }

  void erase_sector() {
    trial_.count("sector erase");
    Zone& zone = any_zone();
    require_ok(flash().start_erase(zone.base), "sector erase");
    for (auto reads = random_.below(4); reads > 0; --reads) {
      trial_.count("read during an erase");
      const std::uint64_t longest_ns = std::uint64_t{100} << random_.below(20);
      board_.run_for(1_ns *
                     static_cast<std::int64_t>(random_.below(polls_always_ ? 50'000 : longest_ns)));
      request_bursts(other_zone(zone), 3);
      check_bursts();
    }
    // These wait for the end of the erase.
    if (random_.chance(0.5)) request_bursts(zone, 2);
    scoreboard_.check_erase(zone, flash().finish_erase(Verify::no).result);
    check_bursts();
  }

  void erase_chip() {
    if (polls_always_ || faults_.any_erase_fails()) return;
    trial_.count("chip erase");
    require_ok(flash().erase_chip(Verify::no), "chip erase");
    for (Zone& zone : zones_) scoreboard_.erased(zone);
  }

  // ---- The rest of the command set

  void use_security_sector() {
    if (board_.chip_options().factory_locked) return;
    trial_.count("security sector");
    nor_driver::Protection protection(flash());
    const std::uint32_t offset = random_.below(protection.kSecuritySectorBytes / 4) * 4;
    // The driver reads back, so only clear bits of what is there.
    Data bytes = scoreboard_.security.expected(offset, 4);
    for (std::uint8_t& byte : bytes) byte &= random_.next();
    require_ok(protection.program_security_sector(offset, bytes), "security sector program");
    scoreboard_.security.program(offset, bytes);
    require_ok(protection.read_security_sector(offset, bytes), "security sector read");
    scoreboard_.security.check(offset, bytes, "security sector read");
  }

  void change_protection() {
    nor_driver::Protection protection(flash());
    if (random_.chance(0.3)) {
      trial_.count("WP#");
      scoreboard_.write_protect = !scoreboard_.write_protect;
      protection.set_write_protect(scoreboard_.write_protect);
    } else {
      trial_.count("dynamic protection");
      Zone& zone = any_zone();
      zone.dpb = random_.chance(0.4);
      require_ok(protection.set_dpb(zone.base, zone.dpb), "protection");
    }
  }

  void change_solid_protection() {
    trial_.count("solid protection");
    nor_driver::Protection protection(flash());
    if (std::ranges::any_of(zones_, &Zone::spb)) {
      require_ok(protection.erase_spbs(), "erase of the solid protection bits");
      for (Zone& zone : zones_) zone.spb = false;
    } else {
      Zone& zone = any_zone();
      require_ok(protection.set_spb(zone.base), "protection");
      zone.spb = true;
    }
  }

  void power_down() {
    trial_.count("deep power down");
    nor_driver::Protection protection(flash());
    protection.power_down();
    protection.wake_up();
  }

  // ---- What goes wrong

  void starve_buffer() {
    trial_.count("buffer program without data");
    request_bursts(any_zone(), 4);
    const std::chrono::microseconds timeout(random_.below(100));
    expect_result(sequencer().run(nor_regs::kOpBufferProgram, any_zone().base, timeout),
                  Result::no_data);
    check_bursts();
  }

  void abort_buffer() {
    // The controller's address wraps within 256 bytes, so it cannot leave a page of that size.
    if (part_.buffer_bytes >= 256) return;
    trial_.count("aborted buffer program");
    Zone& zone = any_zone();
    const Data bytes = trial_.bytes(8);
    request_bursts(zone, 4);
    board_.send(bytes);
    const std::uint32_t across_pages = zone.base + std::max(part_.buffer_bytes, 4U) - 4;
    expect_result(sequencer().run(nor_regs::kOpBufferProgram, across_pages, flash().word_timeout(),
                                  bytes.size() / sequencer().bus_bytes()),
                  Result::aborted);
    check_bursts();
  }

  void inject_failure() {
    trial_.count("injected failure");
    const Zone& zone = any_zone();
    const std::uint32_t first = zone.base / part_.buffer_bytes;
    const std::uint32_t last = (zone.base + Zone::kBytes - 1) / part_.buffer_bytes;
    random_.chance(0.5) ? faults_.fail_erase(zone.sector)
                        : faults_.fail_program(first, last - first + 1);
  }

  void hang() {
    Zone& zone = any_zone();
    if (scoreboard_.is_protected(zone) || polls_always_) return;
    trial_.count("chip that never gets ready");
    const bool erase = random_.chance(0.5);
    board_.chip().inject(erase ? "hang=erase" : "hang=program");
    const Outcome outcome = erase ? flash().erase_sector(zone.base, Verify::no)
                                  : flash().program(zone.base, trial_.bytes(8), Verify::no);
    expect_result(outcome.result, Result::timeout);
    scoreboard_.invalidate(zone);
    // The controller has pulsed RESET#.
    scoreboard_.clear_dpbs();
  }

  void interrupt() {
    Zone& zone = any_zone();
    const bool erase = random_.chance(0.5);
    const Data bytes = trial_.bytes(200);
    const std::uint64_t longest_ns = std::uint64_t{1000} << random_.below(10);
    const Time after = 1_ns * static_cast<std::int64_t>(random_.below(longest_ns));
    const bool cut = random_.chance(0.5);
    trial_.count(cut ? "power cut" : "reset");

    request_bursts(other_zone(zone), 8);
    board_.attempt(after, [&] {
      static_cast<void>(erase ? flash().erase_sector(zone.base, Verify::no)
                              : flash().program(zone.base, bytes, Verify::no));
    });
    // A reset that cuts WE# short breaks Twp, which no controller can help.
    while (!board_.pins().we_n) board_.tick();
    cut ? board_.cycle_power() : board_.reset(random_.between(1, 8));
    bursts_.clear();
    if (!scoreboard_.is_protected(zone)) scoreboard_.invalidate(zone);
    boot();
  }

  void pulse_reset() {
    trial_.count("RESET# command");
    request_bursts(any_zone(), 4);
    require_ok(flash().reset(), "reset");
    scoreboard_.clear_dpbs();
    check_bursts();
  }

  void run_operation() {
    using S = NorScenario;
    trial_.run_one_of(*this, {{&S::read_bursts, 24},
                              {&S::program_buffers, 32},
                              {&S::program_word, 8},
                              {&S::erase_sector, 16},
                              {&S::erase_chip, 2},
                              {&S::use_security_sector, 3},
                              {&S::change_protection, 6},
                              {&S::change_solid_protection, 2},
                              {&S::power_down, 3},
                              {&S::starve_buffer, 3},
                              {&S::abort_buffer, 3},
                              {&S::inject_failure, 1},
                              {&S::hang, 3},
                              {&S::interrupt, 8},
                              {&S::pulse_reset, 3}});
  }

  Trial& trial_;
  Random& random_ = trial_.random();
  NorBoard board_;
  nor::Part part_ = board_.part();
  InjectedFaults faults_{board_.chip()};
  NorScoreboard scoreboard_{part_, faults_};
  std::array<Zone, 4>& zones_ = scoreboard_.zones;
  std::vector<Burst> bursts_;  // Requested, and not yet checked.
  bool polls_always_ = false;
};

}  // namespace

void regress_nor(Trial& trial) {
  Random& random = trial.random();
  trial.set_byte_mode(random.chance(0.4));
  if (random.chance(0.3)) trial.set("low_vcc=yes");
  if (random.chance(0.2)) trial.set("busy_scale=0.0001");
  NorScenario(trial).run();
}

}  // namespace veriflash::bench
