// The rig tells the chip when the PHY takes a word.
#include "harness/slack.hpp"
#include "nor_ctrl/board.hpp"

namespace veriflash::test {

TEST_CASE("ACCESS or PAGE one clock short is capture-setup, with the datasheet's slack") {
  struct Case {
    Field field;
    std::int64_t clocks, valid_after;
  };
  // At 93 MHz, with a board delay of 2 ns: Taa is 100 ns, and Tpa 25 ns.
  constexpr std::int64_t kClock = 10'754;
  const Case c = GENERATE(Case{kReadTimingAccess, 10, 102'000}, Case{kReadTimingPage, 3, 27'000});
  Board board({.mhz = 93, .byte_mode = GENERATE(false, true), .chip = {"board_delay=2ns"}});
  const Bytes data = board.preload(0, 64);
  board.write(kRegReadTiming, board.read(kRegReadTiming) - c.field(1));
  CHECK(board.window(0, 64) != data);
  board.run_for(1_us);
  CHECK(board.chip().count("capture-setup") > 0);
  CHECK(board.chip().count("capture-hold") == 0);
  const DeviceReport& report = board.finish().devices.at(0);
  CHECK(slack_ps(report, "capture-setup") == (c.clocks - 1) * kClock - c.valid_after);
  check_all_sampled(report);
}

TEST_CASE("a capture exactly at Taa is silent") {
  Board board;
  const Bytes data = board.preload(0, 64);
  board.write(kRegReadTiming, board.read(kRegReadTiming) - kReadTimingAccess(1));
  CHECK(board.window(0, 64) == data);
  CHECK(board.broken_rules() == kNone);
  CHECK(slack_ps(board.finish().devices.at(0), "capture-setup") == 0);
}

TEST_CASE("the edge that takes a word also ends it, so only the board gives hold time") {
  const unsigned more = GENERATE(0, 1, 100);
  const int hold_ps = GENERATE(3'000, 3'001);
  Board board({.chip = {"board_delay=3ns", format("sample_hold={}ps", hold_ps)}});
  const Bytes data = board.preload(0, 64);
  board.write(kRegReadTiming,
              board.read(kRegReadTiming) + kReadTimingAccess(more) + kReadTimingPage(more));
  CHECK(board.window(0, 64) == data);
  CHECK(board.broken_rules() == (hold_ps == 3'000 ? kNone : Rules{"capture-hold"}));
  // Toh is 0.
  CHECK(slack_ps(board.finish().devices.at(0), "capture-hold") == 3'000 - hold_ps);
}

TEST_CASE("every word and status is judged, and the driver keeps the capture's setup time") {
  const std::string setting = GENERATE("sample_setup=0ns", "sample_setup=7ns", "board_delay=47ns");
  const bool byte_mode = GENERATE(false, true);
  for (const unsigned mhz : {10, 93, 400}) {
    CAPTURE(setting, byte_mode, mhz);
    Board board({.mhz = mhz, .byte_mode = byte_mode, .chip = {setting}, .stall_percent = 30});
    CHECK(board.flash().program(0, pattern(64)).result == Result::ok);
    CHECK(board.broken_rules() == kNone);
    check_all_sampled(board.finish().devices.at(0));
  }
}

TEST_CASE("the word that is still on the bus when the rig ends is in its report") {
  Board board;
  board.write(kRegReadTiming, board.read(kRegReadTiming) - kReadTimingAccess(2));
  board.master().request({kSector, 1, 1});
  board.finish_bursts();
  REQUIRE_FALSE(board.pins().oe_n);
  CHECK(slack_ps(board.finish().devices.at(0), "capture-setup") == 90'000 - 100'000);
}

}  // namespace veriflash::test
