// Every bit of every count, at the pins. The datasheet's limits need only the low ones.
#include <algorithm>

#include "core/random.hpp"
#include "nor_ctrl/board.hpp"

namespace veriflash::test {
namespace {

using Pins = bench::NorPins;

/// Steps through a recording from one event to the next.
class Events {
 public:
  Events(const Board& board, const Analyser& pins)
      : period_(board.period()), at_(pins.samples().begin()), end_(pins.samples().end()) {}

  /// The clocks since the last event.
  template <class Event>
  std::uint32_t until(Event event) {
    const std::int64_t from = at_->ps;
    at_ =
        std::find_if(at_, end_, [&](const Analyser::Sample& sample) { return event(sample.pins); });
    REQUIRE((at_ != end_));
    return (at_->ps - from) / period_.ps();
  }

 private:
  Time period_;
  std::vector<Analyser::Sample>::const_iterator at_, end_;
};

}  // namespace

TEST_CASE("each phase of a bus cycle lasts its count and one clock") {
  Board board({.chip = {"timing=off"}});
  Random random(1, "counts");
  const auto run = [&](std::uint32_t op) {
    REQUIRE(board.write(kRegCommand, kCommandOp(op)));
    REQUIRE(board.wait_interrupt(20us));
  };
  board.write(kRegWriteData, 0xF0);
  for (int round = 0; round < 60; ++round) {
    std::uint32_t reads = 0, writes = 0;
    for (unsigned field = 0; field < 32; field += 8) {
      // The first rounds have single bits, each of which must tell a count from zero.
      reads |= (round < 8 ? 1 << round : random.below(256)) << field;
      writes |= (round < 8 ? 1 << round : random.below(256)) << field;
    }
    CAPTURE(reads, writes);
    REQUIRE(board.write(kRegReadTiming, reads));
    REQUIRE(board.write(kRegWriteTiming, writes));
    const Analyser pins(board);
    board.master().request({0, 3, 1});
    board.finish_bursts();
    run(kOpWrite);
    board.run_for(1_us);

    Events events(board, pins);
    events.until([](const Pins& p) { return !p.ce_n; });
    CHECK(events.until([](const Pins& p) { return !p.oe_n; }) == kReadTimingSetup.get(reads) + 1);
    CHECK(events.until([](const Pins& p) { return p.a == 1; }) == kReadTimingAccess.get(reads) + 1);
    CHECK(events.until([](const Pins& p) { return p.a == 2; }) == kReadTimingPage.get(reads) + 1);
    events.until([](const Pins& p) { return p.oe_n; });
    CHECK(events.until([](const Pins& p) { return !p.ce_n; }) == kReadTimingFloat.get(reads) + 1);
    CHECK(events.until([](const Pins& p) { return !p.we_n; }) == kReadTimingSetup.get(reads) + 1);
    CHECK(events.until([](const Pins& p) { return p.we_n; }) == kWriteTimingPulse.get(writes) + 1);
    CHECK(events.until([](const Pins& p) { return p.ce_n; }) == kWriteTimingHold.get(writes) + 1);
  }
}

TEST_CASE("a timeout is 2 to the n ticks of any time base") {
  Board board;
  for (unsigned n = 4; n < 32; ++n) {
    const std::uint64_t tick = 8 + (0x2B5 * n) % 1016;
    CAPTURE(n, tick);
    REQUIRE(board.write(kRegTimeBase, tick - 1));
    board.run_for(11_us);  // The tick that is under way has the old length.
    const std::uint64_t start = board.clocks();
    REQUIRE(board.write(kRegCommand, kCommandOp(kOpBufferProgram) | kCommandTimeout(n)));
    REQUIRE(board.wait_interrupt(std::chrono::nanoseconds(10 * (tick << n)) + 1us));
    CHECK(board.clocks() - start > (tick << n) - tick);
    CHECK(board.status(kStatusResult) == kResultNoData);
  }
}

}  // namespace veriflash::test
