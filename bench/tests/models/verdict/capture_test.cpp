// Read capture in every family, by the option sample and by sample().
#include <algorithm>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "models/verdict/reads.hpp"
#include "report/html.hpp"

namespace veriflash::test {
namespace {

Read any_read() { return GENERATE(from_range(all_reads())); }

/// The time `offset` after one of each word's times.
std::vector<Time> each(const Read& read, Time Read::Word::*anchor, Time offset = {}) {
  std::vector<Time> times;
  for (const Read::Word& word : read.words) times.push_back(word.*anchor + offset);
  return times;
}

DeviceReport report_of(const std::unique_ptr<Probe>& chip) {
  return chip->chip().instance().report();
}

Names unchecked_in(const DeviceReport& report) {
  Names names;
  for (const UncheckedRule& row : report.unchecked) names.push_back(row.rule);
  return names;
}

constexpr Time kMinus1ps = Time() - 1_ps;

}  // namespace

TEST_CASE("sample() is silent at both ends of the window, and an error 1 ps beyond") {
  const Read read = any_read();
  const auto [delay, setup, hold] = GENERATE(table<Time, Time, Time>(
      {{0_ns, 0_ns, 0_ns}, {3_ns, 0_ns, 0_ns}, {0_ns, 2_ns, 1_ns}, {47_ns, 1_ns, 2_ns}}));
  const bool before_pins = GENERATE(true, false);
  const std::string options =
      format("windows={} board_delay={}ps sample_setup={}ps sample_hold={}ps",
             GENERATE("datasheet", "ideal"), delay.ps(), setup.ps(), hold.ps());
  INFO(read.part << " to " << read.until_row << ", " << options);
  const auto sampled = [&, delay = delay](Time Read::Word::*anchor, Time offset) {
    return after(read, options, each(read, anchor, delay + offset), before_pins);
  };

  const auto first = sampled(&Read::Word::from, setup);
  CHECK(first->rules().empty());
  CHECK(first->timing("capture-setup").slack() == 0_ns);
  CHECK(first->timing("capture-setup").count == read.words.size());
  CHECK(sampled(&Read::Word::from, setup - 1_ps)->errors() ==
        Names(read.words.size(), "capture-setup"));

  const auto last = sampled(&Read::Word::until, Time() - hold);
  CHECK(last->rules().empty());
  CHECK(last->timing("capture-hold").slack() == 0_ns);
  const auto late = sampled(&Read::Word::until, 1_ps - hold);
  CHECK(late->errors() == Names(read.words.size(), "capture-hold"));
  CHECK(late->timing("capture-hold").slack() == kMinus1ps);
  CHECK(report_of(late).unchecked.empty());
}

TEST_CASE("the option sample counts from fall, rise or next, and is exact to 1 ps") {
  const Read read = GENERATE(nand_read(), nand_read(12_ns, 8_ns), spinand_read(),
                             spinand_read(10_ns, 3), nor_read());
  const std::string edge = GENERATE("fall", "rise", "next");
  const Time delay = GENERATE(0_ns, 3_ns);
  if (edge == "next" && read.until_row == "Toh") return;  // Deselected, so there is none.
  INFO(read.part << " to " << read.until_row << ", " << edge << ", " << in_ns(delay));
  const Read::Word& word = read.words[0];
  const Time anchor = edge == "fall" ? word.fall : edge == "rise" ? word.rise : read.words[1].fall;
  const auto rules_at = [&](Time at) {
    Names rules = after(read, sample_option(edge, at + delay - anchor) +
                                  format("board_delay={}ps", delay.ps()))
                      ->rules();
    rules.erase(std::unique(rules.begin(), rules.end()), rules.end());
    return rules;
  };
  CHECK(rules_at(word.from).empty());
  CHECK(rules_at(word.from - 1_ps) == Names{"capture-setup"});
  CHECK(rules_at(word.until).empty());
  CHECK(rules_at(word.until + 1_ps) == Names{"capture-hold"});
}

TEST_CASE("a finding names the window and the rows that bound it") {
  const Read read = any_read();
  const Read::Word& word = read.words[0];
  const auto chip = after(read, "", {GENERATE_COPY(word.from - 1_ns, word.until + 1_ns)});
  REQUIRE(chip->findings().size() == 1);
  CHECK_THAT(chip->text(), contains(format("from {} ({}) to {} ({})", in_ns(word.from),
                                           read.from_row, in_ns(word.until), read.until_row)));
}

TEST_CASE("a word counts only if its rise comes while the chip is selected") {
  // In mode 0 the last fall of SCLK launches a ninth bit, which CS# cuts short.
  const auto chip = after(spinand_read(), "sample=fall+21ns");
  CHECK(chip->rules().empty());
  CHECK(chip->timing("capture-hold").count == 8);

  Read cut = nand_read();
  for (Read::Step& step : cut.steps) {
    if (step.at >= cut.words[2].rise) step.pins.set(nand::ce_n, 1);
  }
  cut.steps.insert(cut.steps.end() - 3,
                   {cut.words[2].fall + 1_ns, nand::idle().set(nand::re_n, 0)});
  CHECK(after(cut, "sample=rise")->timing("capture-setup").count == 2);
}

TEST_CASE("a word with no next edge is not judged, and the report says so") {
  const auto chip = after(nand_read(12_ns, 8_ns), "sample=next");
  CHECK(chip->rules().empty());
  CHECK(report_of(chip).capture_remarks() == Names{"read capture was checked on 2 of 3 words"});
  CHECK(after(nor_page_read(), "sample=next")->timing("capture-hold").count == 2);
  CHECK(after(nor_read(), "sample=next")->rules().empty());
}

TEST_CASE("a host that is off by a whole word is found at an end of the burst") {
  const Read read = GENERATE(nand_read(12_ns, 8_ns), spinand_read(), spinand_read(10_ns, 3));
  const Time period = read.words[1].fall - read.words[0].fall;
  const std::vector<Time> good = each(read, &Read::Word::from, 2_ns);
  CHECK(after(read, "", good)->rules().empty());
  CHECK(after(read, format("board_delay={}ps", period.ps()), good)->rules() ==
        Names{"capture-setup"});
  CHECK(after(read, "", each(read, &Read::Word::from, 2_ns + period))->rules() ==
        Names{"capture-hold"});
}

TEST_CASE("a host that is late by whole words is found although the last window is long") {
  // CS# stays low for 100 ns more, so that the last samples all see one word.
  Read read = spinand_read(10_ns, GENERATE(0, 3));
  read.steps.back().at += 100_ns;
  read.now += 100_ns;
  const Time late = 20_ns * GENERATE(1, 2, 3);
  CHECK(after(read, "", each(read, &Read::Word::until))->rules().empty());
  const auto chip = after(read, "", each(read, &Read::Word::until, late - 2_ns));
  CHECK(chip->errors() == Names{"capture-hold"});
  CHECK(chip->timing("capture-hold").slack() == 2_ns - late);
}

TEST_CASE("a host that samples at the edge which launches its word is a whole word early") {
  const Read read = GENERATE(nand_read(12_ns, 8_ns), spinand_read(), spinand_read(10_ns, 3));
  const auto chip = after(read, "", each(read, &Read::Word::fall));
  CHECK(chip->errors() == Names{"capture-setup"});
  CHECK(chip->timing("capture-setup").slack() == read.words[0].fall - read.words[0].from);
}

TEST_CASE("a host may leave out the first or the last word of a burst") {
  const Read read = GENERATE(nand_read(12_ns, 8_ns), spinand_read(), spinand_read(10_ns, 3));
  std::vector<Time> samples = each(read, &Read::Word::from);
  samples.erase(GENERATE(true, false) ? samples.begin() : samples.end() - 1);
  CHECK(after(read, "", samples)->rules().empty());
}

TEST_CASE("a word that was taken counts as read, although the run ends before its read does") {
  Read read = nor_page_read();
  read.steps.pop_back();
  const DeviceReport report = report_of(after(read, "", each(read, &Read::Word::from)));
  REQUIRE(report.capture.has_value());
  CHECK(report.capture->counts.checked_words == 3);
  CHECK(report.capture->counts.words == 3);
}

TEST_CASE("a call of sample() outside a read is counted, and is no finding") {
  const Read read = spinand_read();
  std::vector<Time> every_rise;  // As the shift register of a full-duplex master does
  every_rise.reserve(25);
  for (int clock = 0; clock < 24; ++clock) every_rise.push_back(read.words[7].rise - 20_ns * clock);
  every_rise.push_back(read.now);
  const auto chip = after(read, "", every_rise);
  CHECK(chip->rules().empty());
  CHECK(report_of(chip).capture_remarks() ==
        Names{"17 calls of sample() came while the chip put out no word"});
}

TEST_CASE("a window that closes before it opens gives one finding for each word") {
  const auto chip = after(nor_read(100_ns), "sample=rise+5ns waive=read-too-short");
  CHECK(chip->errors() == Names(3, "capture-setup"));
  CHECK_THAT(chip->text(), contains("closes before it opens"));
}

TEST_CASE("tCEA bounds a NAND's window when CE# falls late") {
  Read read = nand_read();
  const Time fall = read.words[0].fall;
  const auto first = std::ranges::find(read.steps, fall, &Read::Step::at);
  const Pins idle = std::prev(first)->pins;
  read.steps.insert(first, {{fall - 30_ns, Pins(idle).set(nand::ce_n, 1)}, {fall - 2_ns, idle}});
  CHECK(after(read, "", {fall + 23_ns})->rules().empty());
  CHECK_THAT(after(read, "", {fall + 22'999_ps})->text(), contains("(tCEA)"));
}

TEST_CASE("after a hold, a serial word is valid tLZ after HOLD# rises") {
  const Time low = GENERATE(15_ns, 14'999_ps);
  Read read = spinand_read(100_ns);
  const Time rise = read.words[2].rise;
  const auto place = std::ranges::find(read.steps, rise, &Read::Step::at);
  const Pins pins = std::prev(place)->pins;
  read.steps.insert(place, {{rise - 60_ns, Pins(pins).drive(0x4, 0xD)}, {rise - low, pins}});
  const auto chip = after(read, "sample=rise");
  CHECK(chip->rules() == (low == 15_ns ? Names{} : Names{"capture-setup"}));
  CHECK(chip->timing("capture-setup").count == 8);
}

TEST_CASE("a NOR address that comes late, is skewed or steps on makes no word") {
  Read read{.part = "MX29GL512FH-11G", .pins = nor::idle()};
  read.hold(100_ns);
  read.pins.set(nor::ce_n, 0).set(nor::oe_n, 0);
  read.hold(10_ns);
  for (const auto& [address, length] :
       {std::pair{0x100, 1_ns}, {0x103, 130_ns}, {0x107, 2_ns}, {0x104, 40_ns}, {0x108, 10_ns}}) {
    read.pins.set(nor::a, address);
    read.hold(length);
  }
  read.pins = nor::idle();
  read.hold(100_ns);
  const auto chip = after(read, "sample=fall+25ns waive=capture-setup");
  CHECK(chip->rules().empty());
  CHECK(chip->timing("capture-setup").count == 2);
  CHECK(after(read, "")->text().empty());
}

TEST_CASE("the last word of a NOR read counts, however short, if the sample point lies in it") {
  Read read = nor_page_read(130_ns, 40_ns);
  const Time length = GENERATE(10_ns, 20_ns);
  read.steps.back().at = read.words[2].fall + length;
  CHECK(after(read, "sample=rise")->errors() == Names{"capture-setup"});
  CHECK(after(read, "sample=fall+10ns")->timing("capture-setup").count == 3);
  CHECK(after(read, "sample=fall+110ns")->timing("capture-setup").count == 2);
}

TEST_CASE("a read that a power cut or RESET# breaks off gives no capture error") {
  const auto [whole, pin] = GENERATE(table<Read, Pin>({{nand_read(12_ns, 8_ns), vcc},
                                                       {spinand_read(), vcc},
                                                       {nor_read(), vcc},
                                                       {nor_read(), nor::reset_n}}));
  const Read::Word word = whole.words[1];
  const Time sample = word.until - 1_ns;
  for (Time cut = word.fall + 6'500_ps; cut < sample; cut += 1_ns) {
    Read read = whole;
    std::erase_if(read.steps, [&](const Read::Step& step) { return step.at > cut; });
    read.steps.push_back({cut, Pins(read.steps.back().pins).set(pin, 0)});
    INFO(read.part << ", cut at " << in_ns(cut));
    CHECK(after(read, sample_option("fall", sample - word.fall))->errors().empty());
    CHECK(after(read, "", {whole.words[0].from, sample})->errors().empty());
  }
}

TEST_CASE("a run with a sample point says so if it checked no word") {
  Read read = nand_read();
  read.steps.resize(7);
  CHECK_THAT(report_of(after(read, "sample=rise")).capture_remarks().at(0), contains("no word"));
}

TEST_CASE("the words of a NOR page that come too fast are all judged") {
  CHECK(after(nor_page_read(110_ns, 25_ns), "sample=rise")->rules().empty());
  CHECK(after(nor_page_read(110_ns, 24'999_ps), "sample=rise")->errors() ==
        Names(2, "capture-setup"));
  CHECK_THAT(after(nor_page_read(110_ns, 10_ns), "sample=rise")->text(), contains("(Tpa)"));
}

TEST_CASE("with no sample point the report gives the narrowest window, and checks nothing") {
  const Read read = any_read();
  const auto chip = after(read, "board_delay=1ns");
  const DeviceReport report = report_of(chip);
  CHECK(chip->rules().empty());
  CHECK(unchecked_in(report) == Names{"capture-setup", "capture-hold"});
  CHECK(report.cycles == read.cycles);
  CHECK(report.capture->counts.words == read.words.size());

  const auto word = std::ranges::min_element(read.words, {},
                                             [](const Read::Word& w) { return w.until - w.from; });
  const ReadWindow window = *from_json(to_json({{report}}), "r").devices[0].capture->narrowest;
  CHECK(window.from == word->from - word->fall + 1_ns);
  CHECK(window.until == word->until - word->fall + 1_ns);
  CHECK(window.rise == word->rise - word->fall);
  CHECK(window.until_row == read.until_row);
}

TEST_CASE("one hint names the row when rise lies before the window") {
  const auto [at_limit, short_of_it] =
      GENERATE(table<Read, Read>({{nand_read(16_ns, 30_ns), nand_read(15'999_ps, 30_ns)},
                                  {spinand_read(8_ns), spinand_read(7'999_ps)},
                                  {nor_read(110_ns), nor_read(109'999_ps)}}));
  CHECK(after(at_limit, "")->text().empty());
  CHECK_THAT(after(at_limit, "board_delay=1ps")->text(), contains("and board_delay)"));
  const std::string text = after(short_of_it, "waive=read-too-short")->text();
  CHECK(split(text, '\n').size() == 1);
  CHECK_THAT(text, contains("veriflash: hint: flash: "));
  CHECK_THAT(text, contains("0.001 ns too late (" + at_limit.from_row + ")"));
  CHECK_THAT(after(short_of_it, "sample=rise+1ps")->text(), !contains("hint"));
  CHECK(after(short_of_it, "timing=off sample=fall")->text().empty());
}

TEST_CASE("ideal windows show a word from its launch to the next, with no deadline between") {
  const Read read = any_read();
  Probe chip(read.part, "windows=ideal");
  std::vector<Time> times = each(read, &Read::Word::fall);
  for (const Read::Word& word : read.words) times.push_back(word.rise + kMinus1ps);
  if (read.until_row != "Toh") times.push_back(read.words[1].fall + kMinus1ps);
  play(
      chip, read, times,
      [&] {
        const auto word =
            std::ranges::upper_bound(read.words, chip.now(), {}, &Read::Word::fall) - 1;
        INFO(read.part << " at " << in_ns(chip.now()));
        CHECK(chip.valid(read.lanes));
        CHECK((chip.outputs().bus & read.lanes) == word->value);
        CHECK(chip.outputs().next > word->until);
      },
      false);
  CHECK(chip.outputs().driven == 0);
}

TEST_CASE("ideal windows hold the last word until the bus floats") {
  const auto [read, last_edge, turn_off] =
      GENERATE(table<Read, Time, Time>({{nand_read(), 0_ns, 60_ns},
                                        {spinand_read(10_ns, 3), 10_ns, 20_ns},
                                        {nor_read(), 0_ns, 20_ns}}));
  const Time floats = read.words.back().rise + last_edge + turn_off;
  Probe chip(read.part, "windows=ideal");
  play(chip, read, {floats + kMinus1ps, floats}, [&, lanes = read.lanes] {
    CHECK(chip.valid(lanes) == (chip.now() < floats));
    CHECK((chip.outputs().driven != 0) == (chip.now() < floats));
  });
}

TEST_CASE("the HTML report draws the window and the sample point") {
  const Read read = nand_read();
  Probe chip(read.part, "sample=rise+20ns");
  chip.chip().instance().record();
  play(chip, read, {}, [] {});
  chip.chip().finish();
  const std::string html = to_html({{chip.chip().instance().report()}}, families());
  const Read::Word& word = read.words[0];
  CHECK_THAT(html, contains(format(">valid from {} (tREA) to {} (tOH)</text>", in_ns(word.from),
                                   in_ns(word.until))));
  CHECK_THAT(html, contains(format(">the host sampled at {}</text>", in_ns(word.rise + 20_ns))));
}

TEST_CASE("a bad sample point is refused with its cause") {
  const auto [option, cause] =
      GENERATE(table<std::string, std::string>({{"sample=rize+1ns", "did you mean 'rise'"},
                                                {"sample=rise+5", "unit"},
                                                {"sample=rise+", "option sample"},
                                                {"sample=20ns", "fall, rise, next"},
                                                {"sample=none+1ns", "takes no time"},
                                                {"sample=fall+2ms", "more than 1 ms"},
                                                {"sample_hold=-1ns", "option sample_hold"},
                                                {"windows=idea", "did you mean 'ideal'"}}));
  CHECK_THROWS_WITH(Chip("MX30LF1G18AC", option), contains(cause));
}

}  // namespace veriflash::test
