#include "harness/rig.hpp"

#include "Vloop.h"
#include "core/text.hpp"
#include "harness/trial.hpp"
#include "harness/verilated/design_of.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {
namespace {

using namespace std::chrono_literals;
using bench::RigOptions;
using bench::Stalls;
using Bytes = std::vector<std::uint8_t>;

enum Register { kScratch = 0, kTimer = 4, kPins = 8, kFaults = 12, kQuarters = 16, kUnreset = 20 };
enum PinBit { kSelect = 1 << 8, kCle = 1 << 9, kWe = 1 << 10, kRe = 1 << 11 };
enum Fault { kRetract = 1, kChange = 2, kStrayB = 4, kNoR = 8, kChangeR = 16, kClk90 = 32 };

RigOptions powered() { return {.part = "MX30LF1G18AC", .settings = {"power_up=done"}}; }

struct Loop : bench::Rig {
  explicit Loop(const RigOptions& options = powered())
      : Rig(std::make_unique<bench::DesignOf<Vloop>>(options), options) {}

  /// Returns when WE# rose.
  Time command(std::uint8_t opcode) {
    write(kPins, kSelect | kCle | kWe | opcode);
    write(kPins, kSelect | kCle | opcode);
    const Time rose = time() - period() * 3 / 2;  // The write, its response, and half a clock.
    write(kPins, kSelect);
    return rose;
  }
};

Bytes some_bytes(std::size_t size) {
  Random random(size, "bytes");
  return bench::random_bytes(random, size);
}

TEST_CASE("the clock is never faster than asked, and its halves are equal") {
  const auto [hz, period] = GENERATE(table<std::uint32_t, Time>({{10'000'000, 100_ns},
                                                                 {100'000'000, 10_ns},
                                                                 {104'000'000, 9616_ps},
                                                                 {333'333'333, 3002_ps},
                                                                 {400'000'000, 2500_ps}}));
  RigOptions options = powered();
  options.clock_hz = hz;
  Loop rig(options);
  rig.tick();
  CHECK(rig.time() == period);
  rig.delay(1001ns);
  CHECK(rig.time() >= period + 1001_ns);
  CHECK(rig.time() < period * 2 + 1001_ns);
}

TEST_CASE("bad options are refused, and the next rig works") {
  RigOptions options = powered();
  SECTION("clock") { options.clock_hz = 9'999'999; }
  SECTION("key") { options.settings = {"bussy=max"}; }
  SECTION("image") { options.settings = {"image=no such file"}; }
  SECTION("family") { options.part = "MX29GL512F"; }
  SECTION("wave") { options.wave = "wave.txt"; }
  CHECK_THROWS_AS(Loop(options), Error);
  CHECK(Loop().finish().devices.size() == 1);
}

TEST_CASE("streams and registers work side by side under any stalls") {
  RigOptions options = powered();
  options.stalls = {GENERATE(0U, 30U, 95U), 7};
  Loop rig(options);
  const Bytes sent = some_bytes(6000);
  Bytes received(sent.size());
  rig.send(std::span(sent).first(1000));
  rig.send(std::span(sent).subspan(1000));
  rig.receive(std::span(received).first(4));
  rig.receive(std::span(received).subspan(4));
  for (std::uint32_t i = 0; i < 100; ++i) {
    REQUIRE(rig.write(kScratch, i * 0x01010101));
    REQUIRE(rig.read(kScratch) == i * 0x01010101);
  }
  REQUIRE(rig.wait_streams(100ms));
  CHECK(received == sent);
  CHECK(rig.sink().packets() == 2);
  if (options.stalls.percent == 0) {
    CHECK(rig.clocks() < 3010);
  } else {
    CHECK(rig.clocks() > 3000 * 100 / (100 - options.stalls.percent));
  }
}

TEST_CASE("an odd transfer is padded with FFh, and a stream that stops times out") {
  Loop rig;
  const Bytes sent = {1, 2, 3};
  Bytes received(6);
  rig.send(sent);
  rig.receive(received);
  CHECK_FALSE(rig.wait_streams(1ms));
  CHECK(rig.time() == 1_ms);
  CHECK(received == Bytes{1, 2, 3, 0xFF, 0, 0});
  rig.cancel_streams();
  CHECK(rig.wait_streams(0ns));
}

TEST_CASE("a refused or partial write answers SLVERR and changes nothing") {
  Loop rig;
  CHECK_FALSE(rig.write(kQuarters, 1));
  CHECK_FALSE(rig.write_strobed(kScratch, 1, 0b0111));
  CHECK(rig.read(kScratch) == 0);
}

TEST_CASE("a controller that breaks AXI is caught") {
  const auto [fault, complaint] = GENERATE(table<Fault, std::string>({
      {kRetract, "Stream output: VALID fell"},
      {kChange, "Stream output: the payload changed"},
      {kStrayB, "a response to no write"},
      {kNoR, "no answer"},
      {kChangeR, "R: the payload changed"},
  }));
  RigOptions options = powered();
  options.stalls = {50, 1};
  Loop rig(options);
  const Bytes sent = some_bytes(1000);
  Bytes received(sent.size());
  const auto work = [&, fault = fault] {
    rig.write(kFaults, fault);
    rig.send(sent);
    rig.receive(received);
    for (int i = 0; i < 500; ++i) rig.read(kScratch);
  };
  CHECK_THROWS_WITH(work(), contains(complaint));
}

TEST_CASE("the quadrature clock rises within the high half, and only when it is needed") {
  Loop rig;
  rig.run_for(1_us);
  CHECK(rig.read(kQuarters) == 0);
  rig.write(kFaults, kClk90);
  rig.run_for(1_us);
  rig.write(kFaults, 0);
  CHECK(rig.read(kQuarters) == 104);  // A write takes four clocks.
}

TEST_CASE("scrambling shows a register without a reset, the same for the same seed") {
  const auto first_value = [](std::uint32_t scramble) {
    RigOptions options = powered();
    options.scramble = scramble;
    Loop rig(options);
    CHECK(rig.read(kScratch) == 0);
    const std::uint32_t value = rig.read(kUnreset);
    // No first value has reached the chip's pins.
    const std::vector<Finding>& findings = rig.finish().devices[0].findings;
    REQUIRE(findings.size() == 1);
    CHECK(findings[0].rule == "no-activity");
    return value;
  };
  CHECK(first_value(0) == 0);
  CHECK(first_value(5) == first_value(5));
  CHECK(first_value(5) != first_value(6));
}

TEST_CASE("skipping idle clocks changes no pin, finding or time") {
  const Scratch scratch;
  const Stalls stalls{GENERATE(0U, 40U), 3};
  const auto run = [&](bool skip) {
    RigOptions options = powered();
    options.skip_idle = skip;
    options.stalls = stalls;
    options.wave = scratch.path("pins.vcd");
    Loop rig(options);
    std::string story;
    for (const std::uint32_t timer : {0, 9, 12, 30, 499, 20'000}) {
      rig.command(0xFF);
      rig.command(0x90);  // While busy: a finding.
      rig.write(kTimer, timer + 30);
      rig.delay(150ns);
      story += format("{} left, ", rig.read(kTimer));
      REQUIRE(rig.wait_interrupt(1s));
      story += format("clock {} at {}\n", rig.clocks(), in_ns(rig.time()));
    }
    CHECK((rig.skipped_clocks() > rig.clocks() * 9 / 10) == skip);
    CHECK_FALSE(rig.finish().devices[0].findings.empty());
    return story + to_json(rig.finish()) + scratch.read("pins.vcd");
  };
  CHECK(run(true) == run(false));
}

TEST_CASE("a wave has the chip's pins, which change between clock edges at the datasheet's times") {
  const Scratch scratch;
  RigOptions options = powered();
  options.clock_hz = 33'000'000;
  options.wave = scratch.path("pins.vcd");
  options.wave_controller = GENERATE(false, true);
  Loop rig(options);
  const Time we_rose = rig.command(0xFF);
  rig.run_for(10_us);
  rig.finish();

  const std::string wave = scratch.read("pins.vcd");
  CHECK_THAT(wave, contains("$scope module flash $end"));
  CHECK_THAT(wave, contains(" io [7:0] $end"));
  CHECK_THAT(wave, contains(" io_host_oe [7:0] $end"));
  CHECK((wave.find("scratch_q") != wave.npos) == options.wave_controller);
  const std::size_t end = wave.find(" rb_n $end", wave.find("module flash"));
  const std::size_t start = wave.rfind(' ', end - 1) + 1;
  const std::string at_twb = wave.substr(wave.find(format("#{}\n", (we_rose + 100_ns).ps())));
  CHECK_THAT(at_twb.substr(0, at_twb.find("\n#") + 1),
             contains("\n0" + wave.substr(start, end - start) + "\n"));
  CHECK_THAT(wave, contains(format("#{}\n", rig.time().ps())));
}

TEST_CASE("work is abandoned at its time, and a power cut resets controller and chip") {
  Loop rig;
  rig.write(kScratch, 5);
  CHECK(rig.attempt(1_us, [&] { rig.read(kScratch); }));
  const Time start = rig.time();
  CHECK_FALSE(rig.attempt(3_ms, [&] {
    Bytes never(2);
    rig.receive(never);
    rig.wait_streams(1s);
  }));
  CHECK(rig.time() == start + 3_ms);
  CHECK_FALSE(rig.sink().busy());
  CHECK_FALSE(rig.attempt(1_us, [&] {
    while (rig.read(kScratch) == 5) continue;
  }));

  rig.cycle_power();
  CHECK(rig.read(kScratch) == 0);
  rig.command(0x90);
  CHECK(rig.finish().devices[0].failed);  // The chip is powering up again.
}

TEST_CASE("on_error=stop ends the run at the first error, with its report") {
  RigOptions options = powered();
  options.settings.emplace_back("on_error=stop");
  std::string printed;
  Report report;
  options.print = [&](const std::string& text) { printed += text; };
  options.on_finish = [&](const Report& last) { report = last; };
  const auto work = [&] {
    Loop rig(options);
    for (int i = 0; i < 5; ++i) rig.command(0x13);
  };
  CHECK_THROWS_AS(work(), bench::Stopped);
  CHECK_THAT(printed, contains("veriflash: error: "));
  CHECK(report.devices.at(0).errors() == 1);
}

}  // namespace
}  // namespace veriflash::test
