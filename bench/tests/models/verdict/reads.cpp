#include "models/verdict/reads.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

Time promise(const std::string& table, const std::string& symbol) {
  const AcRow row = ac_row(table, symbol);
  return row.max ? *row.max : row.min.value_or(Time::never());
}

Time nand_row(const std::string& symbol) { return promise("nand/ac_MX30LF1G18AC.tsv", symbol); }
Time spi_row(const std::string& symbol) { return promise("spinand/ac.tsv", symbol); }
Time nor_row(const std::string& symbol) { return promise("nor/ac-11G.tsv", symbol); }

Read begin(const std::string& part, std::uint16_t lanes, const Pins& idle) {
  Read read{.part = part, .lanes = lanes, .pins = idle};
  read.hold(200_ns);
  return read;
}

Read begin_nor() {
  Read read = begin("MX29GL512FH-11G", 0xFFFF, nor::idle());
  read.from_row = "Taa";
  read.until_row = "Toh";
  read.cycles = 3;
  return read;
}

void add_nor_word(Read& read, unsigned address, Time access, Time length) {
  const Time end = read.now + length;
  read.words.push_back(
      {read.now, end, read.now + access, end + promise("nor/ac.tsv", "Toh"), 0xFFFF});
  read.pins.set(nor::a, address).set(nor::ce_n, 0).set(nor::oe_n, 0);
  read.hold(length);
}

}  // namespace

void Read::hold(Time time) {
  steps.push_back({now, pins});
  now += time;
}

Read nand_read(Time low, Time high) {
  using namespace nand;
  Read read = begin("MX30LF1G18AC", 0xFF, idle());
  read.cycles = 5;
  read.pins.set(ce_n, 0);
  for (const auto& [latch, value] : {std::pair{cle, 0x90}, {ale, 0x00}}) {
    read.pins.set(latch, 1).set(we_n, 0).drive(value);
    read.hold(50_ns);
    read.pins.set(we_n, 1);
    read.hold(20_ns);
    read.pins.set(latch, 0).release();
    read.hold(100_ns);
  }
  const bool edo = high < nand_row("tOH");
  read.from_row = "tREA";
  read.until_row = edo ? "tRLOH" : "tOH";
  for (const std::uint16_t value : {0xC2, 0xF1, 0x80}) {
    if (edo && !read.words.empty()) read.words.back().until = read.now + nand_row("tRLOH");
    read.words.push_back({read.now, read.now + low, read.now + nand_row("tREA"),
                          read.now + low + nand_row("tOH"), value});
    read.pins.set(re_n, 0);
    read.hold(low);
    read.pins.set(re_n, 1);
    read.hold(high);
  }
  read.hold(100_ns);
  read.pins.set(ce_n, 1);
  read.hold(100_ns);
  return read;
}

Read spinand_read(Time half_period, int mode, int bytes) {
  using namespace spinand;
  Read read = begin("MX35UF1GE4AC", 0b10, idle().set(sclk, mode == 3));
  read.from_row = "tV";
  read.until_row = "tHO";
  read.cycles = 16 + 8 * bytes;
  read.pins.set(cs_n, 0);
  read.hold(20_ns);
  for (int clock = 0; clock < 16 + 8 * bytes; ++clock) {
    if (clock >= 16) {
      read.words.push_back({read.now, read.now + half_period, read.now + spi_row("tV"),
                            read.now + 2 * half_period + spi_row("tHO"),
                            static_cast<std::uint16_t>((0xC292 >> (31 - clock) & 1) << 1)});
    }
    read.pins.set(sclk, 0).drive(0xC | (clock < 8 ? 0x9F >> (7 - clock) & 1 : 0), 0xD);
    read.hold(half_period);
    read.pins.set(sclk, 1);
    read.hold(half_period);
  }
  if (mode == 0) {
    read.pins.set(sclk, 0);
    read.hold(2 * half_period);
  }
  read.pins.set(cs_n, 1);
  read.hold(100_ns);
  return read;
}

Read nor_read(Time length) {
  Read read = begin_nor();
  for (const unsigned address : {0x100, 0x200, 0x300}) {
    add_nor_word(read, address, nor_row("Taa"), length);
    read.pins.set(nor::ce_n, 1).set(nor::oe_n, 1);
    read.hold(100_ns);
  }
  return read;
}

Read nor_page_read(Time first, Time others) {
  Read read = begin_nor();
  add_nor_word(read, 0x100, nor_row("Taa"), first);
  for (const unsigned address : {0x101, 0x102}) add_nor_word(read, address, nor_row("Tpa"), others);
  read.pins.set(nor::ce_n, 1).set(nor::oe_n, 1);
  read.hold(100_ns);
  return read;
}

std::vector<Read> all_reads() {
  return {nand_read(), nand_read(12_ns, 8_ns), spinand_read(), spinand_read(10_ns, 3),
          nor_read(),  nor_page_read()};
}

void play(Probe& chip, const Read& read, std::vector<Time> times,
          const std::function<void()>& at_time, bool before_pins) {
  std::ranges::sort(times);
  auto time = times.begin();
  const auto reach = [&](Time until, bool inclusive) {
    for (; time != times.end() && (*time < until || (inclusive && *time == until)); ++time) {
      chip.wait_until(*time);
      at_time();
    }
    chip.wait_until(until);
  };
  for (const auto& [at, pins] : read.steps) {
    reach(at, before_pins);
    chip.apply(pins);
  }
  reach(read.now + 2_us, true);
}

std::unique_ptr<Probe> after(const Read& read, const std::string& options,
                             const std::vector<Time>& samples, bool before_pins) {
  auto chip = std::make_unique<Probe>(read.part, options);
  play(
      *chip, read, samples, [&] { chip->chip().sample(); }, before_pins);
  chip->chip().finish();
  return chip;
}

std::string sample_option(const std::string& edge, Time offset) {
  return format("sample={}{:+}ps ", edge, offset.ps());
}

}  // namespace veriflash::test
