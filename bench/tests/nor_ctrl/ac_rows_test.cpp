// The controller and its driver against every host row of the AC tables in vectors/.
#include <algorithm>
#include <set>

#include "drivers/nor/protection.hpp"
#include "nor_ctrl/board.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

// Every write is WE#-controlled, and BYTE# is a strap, so these edges must never happen.
const std::set<std::string> kNeverArise{"Tcepw", "Tcepwh", "Tghel", "Telfl", "Telfh"};
// The datasheet gives these as a maximum, but of the chip: the host has to wait at least so long.
const std::set<std::string> kWaits{"Tready1", "Tready2", "tDP", "tRDP"};

void reach_every_row(Board& board) {
  nor_driver::Sequencer& bus = board.sequencer();
  nor_driver::Protection protection(board.flash());
  const auto done = [](const nor_driver::Outcome& outcome) {
    REQUIRE(outcome.result == Result::ok);
  };

  done(board.flash().program(0, pattern(64)));
  done(board.flash().start_erase(kSector));
  for (int i = 0; i < 2; ++i) {
    board.window(0, 32);
    board.run_for(150_us);
  }
  done(board.flash().finish_erase(Verify::no));

  // RESET# for a busy chip with a write behind it, and for an idle one with a read.
  board.chip().inject("hang=program");
  REQUIRE(board.flash().program_word(kSector, 0).result == Result::timeout);
  bus.write(0, 0xF0);
  done(board.flash().reset());
  board.window(0, 4);

  protection.power_down();
  protection.wake_up();
  done(protection.program_password({}));
  done(protection.set_lock(nor_driver::Lock::password_mode));
  for (int i = 0; i < 2; ++i) done(protection.unlock_spbs({}));

  // What only raw cycles do: two sectors in one erase, and two suspends of one program.
  bus.command(0x80);
  bus.unlock();
  for (const std::uint32_t sector : {1, 2}) bus.write(sector * kSector, 0x30);
  done({bus.run(kOpWait, kSector, 8s)});
  bus.command(0xA0);
  bus.write(kSector, 0);
  for (int i = 0; i < 2; ++i) {
    bus.write(0, 0xB0);
    done({bus.run(kOpWait, 0, 1ms)});
    bus.write(0, 0x30);
    board.delay(5us);
  }
  done({bus.run(kOpWait, kSector, 1ms)});
}

void check_row(const AcRow& row, const TimingRow& measured) {
  CAPTURE(row.symbol);
  if (kNeverArise.contains(row.symbol)) {
    CHECK(measured.count == 0);
    return;
  }
  CHECK(measured.worst.has_value());
  if (!measured.worst) return;
  if (row.min) {
    CHECK(measured.worst->ps() >= row.min->ps());
  } else if (kWaits.contains(row.symbol)) {
    CHECK(measured.worst->ps() >= row.max->ps());
  } else {
    CHECK(measured.worst->ps() <= row.max->ps());
  }
}

}  // namespace

TEST_CASE("the controller meets every host row of the AC tables, on every variant") {
  const unsigned mhz = GENERATE(10U, 100U, 400U);
  const bool byte_mode = GENERATE(false, true);
  const bool low_vcc = GENERATE(false, true);
  for (const Row& variant : read_table("nor/variants.tsv")) {
    const std::string grade = variant.at(low_vcc ? "ac_low_vcc" : "ac");
    CAPTURE(variant.at("part"), grade, mhz, byte_mode);
    // The longest busy times leave room to suspend a program twice.
    Board board({.part = variant.at("part"),
                 .mhz = mhz,
                 .byte_mode = byte_mode,
                 .chip = {"busy=max", low_vcc ? "low_vcc=yes" : "low_vcc=no"}});
    reach_every_row(board);
    REQUIRE(board.broken_rules() == Rules{"aborted"});  // The program that hung

    const std::vector<TimingRow>& timing = board.finish().devices.at(0).timing;
    for (const std::string& file : {std::string("nor/ac.tsv"), "nor/ac-" + grade + ".tsv"}) {
      for (const AcRow& row : read_ac_table(file)) {
        if (row.kind != AcRow::Kind::host) continue;
        const auto measured = std::ranges::find(timing, row.rule(), &TimingRow::rule);
        REQUIRE(measured != timing.end());
        check_row(row, *measured);
      }
    }
  }
}

}  // namespace veriflash::test
