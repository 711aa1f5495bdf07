// The rig tells the chip when the PHY takes a word.
#include "bench.hpp"
#include "core/text.hpp"
#include "harness/slack.hpp"

namespace veriflash::test {
namespace {

TEST_CASE("a CAPTURE outside the window is a named rule, with the datasheet's slack") {
  // At 333 MHz RP + REH is 7 clocks. The window runs from tREA, 16 ns, to tRLOH, 5 ns, after those.
  constexpr std::int64_t kClock = 3'004, kFrom = 16'000, kUntil = 7 * kClock + 5'000;
  const unsigned board_clocks = GENERATE(0, 1, 9);
  const unsigned capture = GENERATE(5, 6, 8, 9);
  CAPTURE(board_clocks, capture);
  Bench b(on(kLF, {format("board_delay={}ps", board_clocks * kClock)}, 333));
  Counts counts = b.nand.counts();
  REQUIRE((counts.rp == 4 && counts.reh == 3));
  counts.capture = capture + board_clocks;

  const Data data = some_data(16);
  Data back(data.size());
  b.store(0, data);
  b.begin().finish();
  b.bus.set_counts(counts);
  b.bus.select(0).command(kRead);
  b.nand.send_address(0).command(kReadConfirm).wait_ready().read({back}).finish();
  CHECK((back == data) == (capture == 6 || capture == 8));
  CHECK(broken_rules(b.board) == (capture == 5   ? Names{"capture-setup"}
                                  : capture == 9 ? Names{"capture-hold"}
                                                 : kNoNames));

  const DeviceReport& report = b.board.finish().devices.at(0);
  if (capture <= 6) CHECK(slack_ps(report, "capture-setup") == capture * kClock - kFrom);
  if (capture >= 8) CHECK(slack_ps(report, "capture-hold") == kUntil - capture * kClock);
  check_all_sampled(report);
}

TEST_CASE("a CAPTURE of 0 is judged as the 1 that it acts as") {
  const unsigned capture = GENERATE(0, 1);
  Bench b(on(kLF));
  Counts counts = b.nand.counts();
  counts.capture = capture;
  Data id(2);
  b.begin().finish();
  b.bus.set_counts(counts);
  b.bus.select(0).command(kReadId).address(0).read({id}).finish();
  CHECK(broken_rules(b.board) == Names{"capture-setup"});
  CHECK(slack_ps(b.board.finish().devices.at(0), "capture-setup") == 10'000 - 16'000);
}

TEST_CASE("every word is judged, and the driver keeps the capture's setup and hold times") {
  const std::string part = ANY_PART;
  for (const unsigned mhz : {10, 62, 100, 400}) {
    for (const Names& settings :
         {Names{}, Names{"board_delay=47ns"}, Names{"sample_setup=5ns"}, Names{"sample_hold=6ns"},
          Names{"sample_setup=1ns", "sample_hold=1ns", "board_delay=3ns", "windows=ideal"}}) {
      CAPTURE(part, mhz, settings);
      Bench b(on(part, settings, mhz));
      Data back(16);
      b.nand.read_raw(0, 0, back);
      b.nand.status();
      check_clean(b.board);
      check_all_sampled(b.board.finish().devices.at(0));
    }
  }
}

TEST_CASE("under ideal windows the driver samples before the next word replaces the last") {
  const std::string delay = GENERATE("0ns", "2500ps", "10ns");
  for (const unsigned mhz : {91, 100, 133, 182, 250, 400}) {
    CAPTURE(delay, mhz);
    Bench b(on(kLF, {"windows=ideal", "board_delay=" + delay}, mhz));
    const Data data = some_data(16);
    Data back(data.size());
    b.store(0, data);
    b.nand.read_raw(0, 0, back);
    CHECK(back == data);
    check_clean(b.board);
  }
}

}  // namespace
}  // namespace veriflash::test
