// What findings say: the worst breach, the gap of a contention, the lanes of a setup or hold time.
#include "chip/catalog.hpp"
#include "chip/split_bus.hpp"
#include "core/text.hpp"
#include "models/verdict/reads.hpp"
#include "report/html.hpp"
#include "report/merge.hpp"

namespace veriflash::test {
namespace {

/// Commands 70h with WE# low for each of `widths`, where tWP is 10 ns.
std::unique_ptr<Probe> after_pulses(const std::vector<Time>& widths) {
  auto chip = std::make_unique<Probe>("MX30LF1G18AC");
  chip->chip().instance().record();
  chip->wait(100_ns).set(nand::ce_n, 0).set(nand::cle, 1).drive(0x70);
  for (const Time width : widths)
    chip->wait(100_ns).set(nand::we_n, 0).wait(width).set(nand::we_n, 1);
  chip->wait(100_ns).chip().finish();
  return chip;
}

std::vector<Time> widths_with(std::size_t place, Time width) {
  std::vector<Time> widths(20, 9_ns);
  widths[place] = width;
  return widths;
}

}  // namespace

TEST_CASE("a rule's worst breach is printed, also when it comes after the first ten") {
  std::vector<Time> widths = widths_with(15, 2_ns);
  widths[12] = widths[18] = 4_ns;
  const auto chip = after_pulses(widths);
  REQUIRE(chip->findings().size() == 11);
  CHECK_THAT(chip->text(), contains("WE# low time is 2.000 ns"));
  CHECK_THAT(chip->text(), contains("the worst of the rule's 20 violations"));
  CHECK_THAT(chip->text(), !contains("is 4.000 ns"));
  CHECK(chip->chip().errors() == 20);
  CHECK_THAT(to_html({{chip->chip().instance().report()}}, families()),
             contains(">2 ns: 8 ns too short<"));

  CHECK(after_pulses(widths_with(3, 2_ns))->findings().size() == 10);
}

TEST_CASE("a merged report keeps each rule's worst breach, in any order of its parts") {
  const Report mild{{after_pulses(widths_with(14, 5_ns))->chip().instance().report()}};
  const Report grave{{after_pulses(widths_with(19, 3_ns))->chip().instance().report()}};
  Report one;
  Report other;
  for (const Report* part : {&mild, &grave}) merge(one, *part);
  for (const Report* part : {&grave, &mild}) merge(other, *part);
  REQUIRE(one.devices[0].findings.size() == 11);
  CHECK_THAT(one.devices[0].findings.back().message, contains("is 3.000 ns"));
  CHECK(one.devices[0].cycles == 40);
  CHECK(to_json(one) == to_json(other));
}

TEST_CASE("bus-contention gives the gap after the read, against the time that the chip needs") {
  const auto [read, last_edge, limit, words] = GENERATE(table<Read, Time, Time, std::string>(
      {{nand_read(), 0_ns, 60_ns, "after RE# rose; at least 60 ns required (tRHZ)"},
       {spinand_read(10_ns, 3), 10_ns, 20_ns, "after CS# rose; at least 20 ns required (tDIS)"},
       {nor_read(), 0_ns, 20_ns, "after the read ended; at least 20 ns required (Tdf)"}}));
  const Time gap = limit - GENERATE(0_ps, 1_ps, 15_ns);
  const Time ended = read.words.back().rise + last_edge;
  Read early = read;
  std::erase_if(early.steps, [&](const Read::Step& step) { return step.at > ended; });
  early.steps.push_back({ended + gap, Pins(early.steps.back().pins).drive(0xFFFF)});
  const auto chip = after(early, "");
  REQUIRE(chip->rules() == (gap == limit ? Names{} : Names{"bus-contention"}));
  if (gap == limit) return;
  CHECK_THAT(chip->findings()[0].message, contains(in_ns(gap) + " " + words));
  CHECK(chip->findings()[0].since == ended);
  CHECK(chip->findings()[0].limit == limit);
}

TEST_CASE("setup and hold findings name their lanes") {
  SECTION("NAND") {
    Probe chip("MX30LF1G18AC");
    chip.wait(100_ns).set(nand::ce_n, 0).set(nand::cle, 1).set(nand::we_n, 0).drive(0xFF);
    chip.wait(50_ns).drive(0x70).wait(1_ns).set(nand::we_n, 1).wait(1_ns).drive(0x72);
    REQUIRE(chip.rules() == Names{"tDS", "tDH"});
    CHECK_THAT(chip.findings()[0].notes[0], contains("lanes 8Fh (I/O7, I/O3-0)"));
    CHECK_THAT(chip.findings()[1].notes[0], contains("lane 02h (I/O1)"));
  }
  SECTION("SPI NAND") {
    Probe chip("MX35UF1GE4AC");
    chip.wait(100_ns).set(spinand::cs_n, 0).drive(0xC, 0xD).wait(50_ns).drive(0x9, 0xD);
    chip.wait(1_ns).set(spinand::sclk, 1).wait(1_ns).drive(0xC, 0xD);
    REQUIRE(chip.rules() == Names{"tSUDAT", "tHDDAT"});
    for (const Finding& finding : chip.findings()) {
      CHECK_THAT(finding.notes[0], contains("lane 01h (SIO0)"));
    }
  }
  SECTION("NOR") {
    Probe chip("MX29GL512F");
    chip.wait(100_ns).set(nor::ce_n, 0).set(nor::we_n, 0).drive(0x00C0);
    chip.wait(50_ns).drive(0xFFF0).wait(1_ns).set(nor::we_n, 1);
    REQUIRE(chip.rules() == Names{"Tds"});
    CHECK_THAT(chip.findings()[0].notes[0], contains("lanes 30h (Q5-4)"));
  }
}

TEST_CASE("behind split shells, two chips that answer the same strobes with other data are named") {
  const auto [read, other_part] =
      GENERATE(table<Read, std::string>({{nand_read(), "MX60LF8G28AD"},
                                         {spinand_read(10_ns, 0, 2), "MX35UF2GE4AC"},
                                         {nor_read(), "MX29GL512F"}}));
  const bool same_data = GENERATE(false, true);
  const bool same_host = GENERATE(false, true);
  Probe first(read.part);
  Setup setup;
  setup.options.power_up_done = true;
  Chip second(
      std::make_unique<Instance>("second", load_part(same_data ? read.part : other_part), setup));
  second.instance().print = [](const std::string& /*text*/) {};
  if (!same_data) second.write(0x200, {0x12});
  second.step(0_ns, first.pins());
  const auto answers = std::make_shared<SplitBus::Answers>();
  const SplitBus watches[] = {{first.chip().instance(), answers}, {second.instance(), answers}};

  if (!same_host) second.step(1_ns, Pins(first.pins()).drive(0xFFFF));
  auto step = read.steps.begin();
  for (Time now = 2_ns; now < read.now; now += 1_ns) {
    while (step + 1 != read.steps.end() && step[1].at <= now) ++step;
    first.wait_until(now).apply(step->pins);
    second.step(now, step->pins);
  }
  CHECK(first.rules().empty());
  CHECK(second.errors() == 0);
  CHECK(second.count("chip-contention") == (same_host && !same_data ? 1 : 0));
}

}  // namespace veriflash::test
