// Runs in which the chip could not work, and hosts that are still in reset.
#include <algorithm>

#include "core/text.hpp"
#include "models/verdict/reads.hpp"

namespace veriflash::test {
namespace {

constexpr Pin kSelect{1};  // In every family

Read one_of_each_family() { return GENERATE(nand_read(), spinand_read(), nor_read()); }

Read with_pin(Read read, Pin pin, unsigned level) {
  for (Read::Step& step : read.steps) step.pins.set(pin, level);
  return read;
}

}  // namespace

TEST_CASE("a chip that is never selected warns at the end of the run") {
  const Read read = one_of_each_family();
  const std::string options = GENERATE("power_up=done", "power_up=wait");
  const auto chip = after(with_pin(read, kSelect, 1), options);
  CHECK(chip->warnings() == Names{"no-activity"});
  CHECK_THAT(chip->text(), contains("saw no bus cycle"));
  CHECK(chip->chip().errors() == 0);
  CHECK(after(read, "")->rules().empty());
}

TEST_CASE("a chip that ignores every cycle warns too") {
  Read held = spinand_read();
  for (Read::Step& step : held.steps) step.pins.bus &= 0x7;
  const auto [read, options, cycles] = GENERATE_COPY(
      table<Read, std::string, int>({{nand_read(), "power_up=wait", 5},
                                     {held, "", 24},
                                     {with_pin(nor_read(), nor::reset_n, 0), "", 3}}));
  const auto chip = after(read, options);
  CHECK(chip->chip().count("no-activity") == 1);
  CHECK_THAT(chip->text(), contains(format("ignored all {} bus cycles", cycles)));
}

TEST_CASE("a run may end in its only read") {
  Read read = nor_read();
  read.steps.resize(2);
  const auto chip = after(read, "");
  CHECK(chip->rules().empty());
  CHECK(chip->chip().instance().report().cycles == 1);
}

TEST_CASE("a chip that was only used by its back door has had no run") {
  Chip chip("MX30LF1G18AC");
  chip.write(0, {1});
  chip.finish();
  CHECK(chip.warnings() == 0);
}

TEST_CASE("accesses without power give one warning for each time that it is off") {
  const Read read = one_of_each_family();
  Probe chip(read.part, "waive=tPWD");
  for (unsigned spell = 1; spell <= 2; ++spell) {
    Read unpowered = with_pin(read, vcc, 0);
    const Time start = chip.set(vcc, 1).wait(1_us).now();
    for (Read::Step& step : unpowered.steps) step.at += start;
    unpowered.now += start;
    play(chip, unpowered, {}, [] {});
    CHECK(chip.rules() == Names(spell, "no-power"));
  }
  CHECK(chip.chip().errors() == 0);
}

TEST_CASE("pins that fall and rise with a board's supply, in any order, are no access") {
  const Read read = one_of_each_family();
  std::vector<Pin> pins{{1}, {2}, {3}};
  if (read.part == "MX30LF1G18AC") pins = {nand::ce_n, nand::we_n, nand::re_n};
  const bool reversed = GENERATE(false, true);
  const auto order = [](Pin a, Pin b) { return a.shift < b.shift; };
  do {
    Probe chip(read.part);
    for (const Pin pin : pins) chip.set(pin, 1);
    chip.wait(1_us).set(vcc, 0);
    for (const Pin pin : pins) chip.wait(10_ns).set(pin, 0);
    std::vector<Pin> rising = pins;
    if (reversed) std::ranges::reverse(rising);
    for (const Pin pin : rising) chip.wait(10_ns).set(pin, 1);
    CHECK(chip.rules().empty());
  } while (std::ranges::next_permutation(pins, order).found);
}

TEST_CASE("a controller in reset causes no finding, whatever its pins were before") {
  const Read read = one_of_each_family();
  const Pins idle = read.steps[0].pins;
  const unsigned bits = read.part == "MX30LF1G18AC" ? 7 : read.lanes == 0b10 ? 2 : 6;
  const Time first_clock = GENERATE(1_ns, 5_ns, 500_ns);
  Pins in_reset = idle;
  if (GENERATE(false, true)) in_reset.drive(0);
  if (GENERATE(false, true)) in_reset.set({2}, 1);  // CLE, or SCLK as in mode 3
  const std::uint16_t first_lanes = GENERATE(0x0000, 0xFFFF, 0x5A5A);
  for (unsigned levels = 0; levels < 1U << bits; ++levels) {
    Probe chip(read.part, "power_up=wait sample=rise");
    chip.set({1, bits}, levels).drive(0x3333, first_lanes);
    if (bits == 6) chip.set(nor::a, levels * 0x10101);
    chip.wait(first_clock).chip().sample();
    chip.apply(in_reset).wait(2_us);
    chip.chip().finish();
    INFO(read.part << " from " << hex(levels << 1 | 1));
    INFO(chip.text());
    REQUIRE(chip.text().empty());
  }
}

TEST_CASE("a NOR host with its enables tied low is still told when it drives the bus") {
  Probe chip("MX29GL512F");
  chip.set(nor::ce_n, 0).set(nor::oe_n, 0).drive(0).wait(1_us);
  CHECK(chip.rules().empty());
  CHECK(chip.set(nor::a, 8).wait(1_us).rules() == Names{"bus-contention"});
}

}  // namespace veriflash::test
