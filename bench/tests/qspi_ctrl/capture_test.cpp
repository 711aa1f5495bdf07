// The rig tells the chip when a pad register takes a word.
#include "core/text.hpp"
#include "harness/slack.hpp"
#include "qspi_ctrl/bench.hpp"

namespace veriflash::test {
namespace {

// At 104 MHz a bit is valid from tV, 8 ns, after its edge until tHO, 1 ns, after the next.
constexpr std::int64_t kQuarter = 2'404, kValidFrom = 8'000, kValidUntil = 4 * kQuarter + 1'000;

}  // namespace

TEST_CASE("in every phase, a CAPTURE outside the window is a named rule with its slack") {
  const unsigned board_quarters = GENERATE(0, 1, 2, 3);
  const unsigned capture = GENERATE(3, 4, 5);
  const bool mode3 = GENERATE(false, true);
  CAPTURE(board_quarters, capture, mode3);
  QspiBench bench(
      {.mode3 = mode3, .settings = {format("board_delay={}ps", board_quarters * kQuarter)}});
  REQUIRE(bench.bus.bus().capture == 4 + board_quarters);
  const Bytes page = bench.fill_cache();
  bench.reconfigure([&](auto& bus) { bus.capture = capture + board_quarters; });
  CHECK((bench.read(op::read_from_cache(0, 4), kPage) == page) == (capture == 4));
  CHECK(bench.broken() == (capture == 3   ? "capture-setup "
                           : capture == 5 ? "capture-hold "
                                          : kNone));

  const DeviceReport& report = bench.board.finish().devices.at(0);
  if (capture <= 4) CHECK(slack_ps(report, "capture-setup") == capture * kQuarter - kValidFrom);
  if (capture >= 4) CHECK(slack_ps(report, "capture-hold") == kValidUntil - capture * kQuarter);
  check_all_sampled(report, bench.board.probed_words());
}

TEST_CASE("a capture point that does not allow for a board delay of 3 ns is named as the fault") {
  QspiBench bench({.settings = {"board_delay=3ns"}});
  const Bytes page = bench.plant(7);
  bench.reconfigure([](auto& bus) { bus.capture = 4; });  // Right on a board without delay.
  Bytes back(kPage);
  bench.nand.read_page(7, 0, back);
  CHECK((back != page));
  CHECK(bench.board.chip().findings().at(0).rule == "capture-setup");
  CHECK(slack_ps(bench.board.finish().devices.at(0), "capture-setup") ==
        4 * kQuarter - kValidFrom - 3'000);
}

TEST_CASE("without a quadrature clock an odd CAPTURE is judged where it really samples") {
  QspiBench bench({.clk90 = false});
  const Bytes page = bench.fill_cache();
  bench.reconfigure([](auto& bus) { bus.capture = 5; });
  CHECK((bench.read(op::read_from_cache(0, 4), kPage) == page));
  CHECK(bench.broken() == kNone);
  CHECK(slack_ps(bench.board.finish().devices.at(0), "capture-hold") == kValidUntil - 4 * kQuarter);
}

TEST_CASE("only the calibration's own reads are kept from the chip") {
  const unsigned lanes = GENERATE(1, 2, 4);
  QspiBench bench({.lanes = lanes, .stall_percent = 30});
  Bytes data(2 * kPage);
  REQUIRE(bench.nand.read(0, data).status == Status::ok);
  CHECK(bench.broken() == kNone);
  // It reads 64 bytes at each delay, up to the first beyond the window.
  const std::uint64_t swept = 6 * 64 * 8 / lanes;
  CHECK(bench.board.probed_words() == swept);
  check_all_sampled(bench.board.finish().devices.at(0), swept);
}

TEST_CASE("capture is judged again after firmware has stopped in mid-calibration") {
  QspiBench bench;
  const Op read = op::read_from_cache(0, 4);
  const Bytes known = slice(bench.fill_cache(), 0, 64);
  const std::uint64_t before = bench.board.probed_words();
  REQUIRE_FALSE(bench.board.attempt(
      3_us, [&] { calibrate(bench.bus, bench.board.driver_config().ac, read, known, 1); }));
  const std::uint64_t probed = bench.board.probed_words();
  CHECK(probed > before);

  REQUIRE(bench.bus.init() == Status::ok);
  bench.reconfigure([](auto& bus) { bus.capture = 5; });
  bench.read(read, 4);
  CHECK(bench.board.chip().count("capture-hold") > 0);
  CHECK(bench.board.probed_words() == probed);
}

TEST_CASE("the calibration keeps the capture's setup and hold times, which no data shows") {
  const std::string setting = GENERATE("sample_setup=1ns", "sample_hold=1.5ns", "sample_setup=40ns",
                                       "sample_hold=40ns", "windows=ideal");
  const bool clk90 = GENERATE(true, false);
  for (const double mhz : {25, 104, 400}) {
    for (const int delay_ps : {0, 1'500, 4'000, 6'300, 10'000}) {
      CAPTURE(setting, clk90, mhz, delay_ps);
      QspiBench bench({.mhz = mhz,
                       .clk90 = clk90,
                       .settings = {setting, format("board_delay={}ps", delay_ps)}});
      const Bytes page = bench.fill_cache();
      CHECK(bench.read(op::read_from_cache(0, 4), 16) == slice(page, 0, 16));
      CHECK(bench.broken() == kNone);
      check_all_sampled(bench.board.finish().devices.at(0), bench.board.probed_words());
    }
  }
}

}  // namespace veriflash::test
