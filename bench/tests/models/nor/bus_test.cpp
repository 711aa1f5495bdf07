// The pins: output windows, page mode, the two kinds of write, and what is no finding.
#include "host.hpp"

namespace veriflash::test::parallel_nor {

TEST_CASE("data that is not valid yet is the complement of what is coming", "[bus]") {
  Host h;
  h.store(0, 0x1234).set(ce_n, 0);
  CHECK(h.outputs().driven == 0);
  h.set(oe_n, 0).wait(100_ns - 1_ps);
  CHECK(h.outputs().invalid == 0xFFFF);
  CHECK(h.outputs().bus == 0xEDCB);
  CHECK(h.wait(1_ps).outputs().bus == 0x1234);
}

TEST_CASE("page mode serves 16 bytes at Tpa, in any order", "[bus]") {
  Host h("", GENERATE(Width::word, Width::byte));
  const std::uint32_t size = h.word(8);
  for (std::uint32_t n = 0; n <= size; ++n) h.store(size + n, n);
  h.address(size).set(ce_n, 0).set(oe_n, 0).wait(100_ns);
  for (std::uint32_t n = size - 1; n > 0; --n) {
    CHECK_FALSE(h.address(size + n).wait(25_ns - 1_ps).valid());
    CHECK(h.wait(1_ps).outputs().bus == n);
  }
  CHECK_FALSE(h.address(2 * size).wait(100_ns - 1_ps).valid());
  CHECK(h.wait(1_ps).outputs().bus == size);
  CHECK(h.text() == kSilence);
}

TEST_CASE("a move within the page is never served before the page's first access", "[bus]") {
  Host h;
  h.set(a, 8).set(ce_n, 0).set(oe_n, 0).wait(30_ns).set(a, 9);
  CHECK_FALSE(h.wait(70_ns - 1_ps).valid());
  CHECK(h.wait(1_ps).valid());
  CHECK(h.text() == kSilence);
}

TEST_CASE("OE# may rise within a page, but CE# closes it", "[bus]") {
  Host h;
  h.set(ce_n, 0).set(oe_n, 0).wait(100_ns).set(oe_n, 1).wait(30_ns);
  CHECK(h.set(a, 1).set(oe_n, 0).wait(25_ns).valid());
  h.set(ce_n, 1).wait(30_ns).set(a, 2).set(ce_n, 0);
  CHECK_FALSE(h.wait(100_ns - 1_ps).valid());
  CHECK(h.text() == kSilence);
}

TEST_CASE("the CFI table has no page mode", "[bus]") {
  Host h;
  h.command("cfi").address(0x10).set(ce_n, 0).set(oe_n, 0).wait(200_ns).set(a, 0x11);
  CHECK_FALSE(h.wait(99_ns).valid());
  CHECK(h.set(a, 0x12).rules() == Names{"Trc"});
}

TEST_CASE("address bits that change with a skew are one change", "[bus]") {
  Host h;
  h.set(ce_n, 0).set(oe_n, 0).wait(100_ns);
  for (int cycle = 0; cycle < 4; ++cycle) {
    for (const std::uint32_t bit : {0x1, 0x10, 0x1000}) h.set(a, h.pins().get(a) ^ bit).wait(2_ns);
    h.wait(94_ns);
  }
  CHECK(h.text() == kSilence);
  CHECK(h.timing("Trc").worst == 100_ns);
}

TEST_CASE("an address that trails the enables by a skew ends no read cycle", "[bus]") {
  Host h;
  const Time skew = GENERATE(5_ns - 1_ps, 5_ns);
  h.set(a, 0x100).wait(20_ns).set(ce_n, 0).set(oe_n, 0).wait(skew);
  Names beyond_skew{"Trc"};
  SECTION("the address is for this chip") { CHECK(h.set(a, 0x200).wait(100_ns).valid()); }
  SECTION("the enables only overlapped") {
    h.set(oe_n, 1).wait(20_ns).set(a, 0x200);
    beyond_skew = {"read-too-short", "Trc"};
  }
  CHECK(h.rules() == (skew < 5_ns ? kNone : beyond_skew));
}

TEST_CASE("byte mode has the low byte at A-1 = 0, and leaves Q15..Q8 alone", "[bus]") {
  Host h("", Width::byte);
  h.chip().write(0x246, {0x34, 0x12});
  CHECK(h.read(0x246) == 0x34);
  CHECK(h.read(0x247) == 0x12);
  CHECK(h.set(byte_n, 1).release().set(a, 0x123).set(ce_n, 0).set(oe_n, 0).wait(100_ns).valid(
      0xFFFF));
  CHECK(h.outputs().bus == 0x1234);
  CHECK(h.text() == kSilence);
}

TEST_CASE("A-1 has the hold time of an address", "[bus]") {
  Host h("", Width::byte);
  h.drive(0xF0, 0x80FF).set(ce_n, 0).set(we_n, 0).wait(44_ns).drive(0x80F0, 0x80FF);
  CHECK(h.wait(10_ns).set(we_n, 1).rules() == Names{"Tah"});
}

TEST_CASE("the later fall latches the address, and the earlier rise the data", "[bus]") {
  const bool ce_inside = GENERATE(true, false);
  const Pin inner = ce_inside ? ce_n : we_n;
  const Pin outer = ce_inside ? we_n : ce_n;
  Host h;
  h.almost("program");
  // Each change is at the very instant of its edge, as the limits of 0 allow.
  h.play({{0_ns, a, 1},
          {0_ns, kBusPin, 0x1111},
          {0_ns, outer, 0},
          {20_ns, inner, 0},
          {20_ns, a, 2},
          {65_ns, a, 3},
          {70_ns, kBusPin, 0x2222},
          {100_ns, kBusPin, 0x3333},
          {100_ns, inner, 1},
          {150_ns, outer, 1}});
  h.wait(1_ms);
  CHECK(h.read(1) == 0xFFFF);
  CHECK(h.read(2) == 0x2222);
  CHECK(h.read(3) == 0xFFFF);
  CHECK(h.text() == kSilence);
}

TEST_CASE("a glitch on OE# does not disturb a write", "[bus]") {
  Host h;
  h.play({{0_ns, a, 0x55},
          {0_ns, kBusPin, 0x98},
          {0_ns, ce_n, 0},
          {0_ns, we_n, 0},
          {20_ns, oe_n, 0},
          {24_ns, oe_n, 1},
          {50_ns, we_n, 1}});
  CHECK(h.state() == "cfi");
  CHECK(h.text() == kSilence);
}

TEST_CASE("pins that a cycle does not use may be X or late", "[bus]") {
  Host h;
  h.command("cfi").set_unknown(a).drive(0xF0, 0x00FF).set(ce_n, 0).set(we_n, 0).wait(49_ns);
  h.drive(0x12F0).wait(1_ns).set(we_n, 1).set(ce_n, 1).wait(100_ns);
  CHECK(h.state() == "read-array");
  h.command("program", 0, 0).set_unknown(a).wait(20_ns).set(ce_n, 0).set(oe_n, 0).wait(200_ns);
  CHECK(h.valid());
  CHECK(h.set(oe_n, 1).text() == kSilence);
}

TEST_CASE("either enable toggles Q6, and the address does not", "[bus]") {
  Host h("waive=Taht");
  h.command("sector-erase", h.sector(1))
      .set(a, 0)
      .wait(20_ns)
      .set(ce_n, 0)
      .set(oe_n, 0)
      .wait(200_ns);
  const std::uint16_t first = h.outputs().bus;
  CHECK(h.set(a, 0x100).wait(200_ns).outputs().bus == first);
  CHECK(h.set(oe_n, 1).wait(50_ns).set(oe_n, 0).wait(200_ns).outputs().bus == (first ^ kBit6));
  CHECK(h.set(ce_n, 1).wait(50_ns).set(ce_n, 0).wait(200_ns).outputs().bus == first);
}

TEST_CASE("an address that comes just after OE# in a status read breaks Taso", "[bus]") {
  Host h;
  h.command("program", 0, 0).set(ce_n, 0).set(oe_n, 0).wait(2_ns).set(a, 1).wait(200_ns);
  CHECK(h.set(oe_n, 1).rules() == Names{"Taso"});
  CHECK(h.timing("Taso").worst == 0_ns - 2_ns);
}

TEST_CASE("when an operation ends in the middle of a read, only Q7 turns", "[bus]") {
  Host h;
  h.command("program", 0, 0x12BF).set(ce_n, 0).set(oe_n, 0).wait(200_ns);
  const std::uint16_t status = h.outputs().bus;
  CHECK(h.wait_until(h.write_end() + 10_us - 1_ps).outputs().bus == status);
  CHECK(h.wait(1_ps).outputs().bus == (status | kBit7));
  CHECK(h.set(oe_n, 1).wait(50_ns).set(oe_n, 0).wait(25_ns).outputs().bus == 0x12BF);
  CHECK(h.text() == kSilence);
}

TEST_CASE("traffic for other chips on the bus is no finding", "[bus]") {
  Host h("power_up=wait");
  const auto traffic = [&] {
    for (std::uint32_t n = 0; n < 50; ++n) {
      h.set(a, n * 77).drive(n).set(we_n, n & 1).set(oe_n, n >> 1 & 1).set(byte_n, n >> 2 & 1);
      if (n % 7 == 0) h.set_unknown(a).set_unknown(we_n);
      CHECK(h.wait(3_ns).outputs().driven == 0);
    }
    h.apply(idle()).wait(100_ns);
  };
  traffic();
  h.wait(500_us);
  for (const Write cycle : cycles_of("program", Width::word, 4, 0x1234)) {
    h.write(cycle.address, cycle.data);
    traffic();
  }
  h.finish();
  CHECK(h.read(4) == 0x1234);
  CHECK(h.text() == kSilence);
}

TEST_CASE("a controller that has not left reset is no finding", "[bus]") {
  Probe chip(kPart, "power_up=wait");
  Pins start{vcc.mask()};
  const int kind = GENERATE(0, 1, 2, 3);
  if (kind == 1) start.unknown = ~vcc.mask();
  if (kind == 2) start = idle().set(ce_n, 0).set(we_n, 0).set(a, 0x55).drive(0x98);
  if (kind == 3) start = idle().set(ce_n, 0).set(oe_n, 0);
  chip.apply(start).wait(30_ns).apply(idle().set(a, 0x999)).wait(500_us);
  CHECK(chip.set(a, 0x10).set(ce_n, 0).set(oe_n, 0).wait(100_ns).outputs().bus == 0xFFFF);
  CHECK(chip.text() == kSilence);
}

TEST_CASE("CE# low from the start breaks Tvcs only with a real cycle", "[bus]") {
  Probe chip(kPart, "power_up=wait");
  CHECK(chip.set(ce_n, 0).wait(1_us).text() == kSilence);
  CHECK(chip.wait(1_us).set(oe_n, 0).rules() == Names{"Tvcs"});
}

TEST_CASE("a host may tie CE# and OE# low, also through a reset", "[bus]") {
  Probe chip(kPart);
  chip.set(ce_n, 0).set(oe_n, 0).set(reset_n, 0);
  CHECK(chip.wait(1_us).outputs().driven == 0);
  CHECK_FALSE(chip.set(reset_n, 1).wait(200_ns - 1_ps).valid());
  CHECK(chip.wait(1_ps).valid());
  CHECK(chip.set(a, 8).wait(100_ns).set(a, 16).wait(99_ns).text() == kSilence);
  CHECK(chip.set(a, 24).rules() == Names{"Trc"});
}

TEST_CASE("a chip without power drives nothing and takes nothing", "[bus]") {
  Host h;
  h.command("chip-erase").wait(1_us).set(ce_n, 0).set(oe_n, 0).wait(1_us);
  GENERATE(true, false) ? h.set(vcc, 0) : h.set_unknown(vcc);
  CHECK(h.outputs().driven == 0);
  CHECK(h.outputs().ready);
  h.set(oe_n, 1).wait(1_us);
  h.command("program", h.sector(9), 0).power_cycle();
  CHECK(h.read(h.sector(9)) == 0xFFFF);
  CHECK(h.rules() == Names{"aborted", "no-power"});
}

TEST_CASE("timing=off has no delays, glitch filter or limits, but keeps busy times", "[bus]") {
  Host h("timing=off");
  h.set(ce_n, 0);
  for (const Write cycle : cycles_of("program", Width::word, 4, 0x1234)) {
    h.wait(1_ps).set(a, cycle.address).drive(cycle.data).set(we_n, 0).wait(1_ps).set(we_n, 1);
  }
  CHECK(h.release().wait_for_ready(false) == 1_ps);
  CHECK(h.wait_for_ready() == 10_us - 1_ps);
  CHECK(h.set(oe_n, 0).outputs().bus == 0x1234);
  CHECK(h.wait(1_ps).set(oe_n, 1).outputs().driven == 0);
  CHECK(h.text() == kSilence);
}

TEST_CASE("a chip erase is a single deadline, and takes no memory", "[bus]") {
  Host h;
  h.store(0, 0).command("chip-erase").wait(2_us);
  CHECK(h.outputs().next == h.write_end() + 200_s);
  h.finish();
  for (const Store& store : h.model().back_door().stores()) {
    if (store.name == "array") CHECK(store.bytes->used_chunks().empty());
  }
}

TEST_CASE("with CE# held low, the first read after a write opens its page", "[bus]") {
  Host h;
  h.drive(0xF0).set(ce_n, 0).set(we_n, 0).wait(50_ns).set(we_n, 1).release().wait(50_ns);
  CHECK(h.set(oe_n, 0).wait(25_ns).set(a, 1).wait(25_ns).valid());
}

TEST_CASE("an address that is X only until the data could be valid is no finding", "[bus]") {
  Host h;
  h.set_unknown(a).set(ce_n, 0).set(oe_n, 0).wait(99_ns).set(a, 1).wait(100_ns);
  CHECK(h.valid());
  CHECK(h.set(oe_n, 1).text() == kSilence);
}

TEST_CASE("a WE# that is low from the start latches nothing when it first rises", "[bus]") {
  Probe chip(kPart);
  chip.set(we_n, 0).set(a, 0x55).drive(0x98).wait(1_us).set(ce_n, 0).wait(1_us).set(we_n, 1);
  CHECK(chip.release().wait(100_ns).set(a, 0x10).set(oe_n, 0).wait(100_ns).outputs().bus == 0xFFFF);
  CHECK(chip.text() == kSilence);
}

TEST_CASE("Q15..Q8 have a setup time where a word is programmed", "[bus]") {
  Host h;
  h.almost("program");
  h.drive(0x0034).set(ce_n, 0).set(we_n, 0).wait(21_ns).drive(0x1234).wait(29_ns).set(we_n, 1);
  CHECK(h.rules() == Names{"Tds"});
}

TEST_CASE("RY/BY# falls Tbusy after a data write that aborts the buffer", "[bus]") {
  Host h;
  h.command("write-to-buffer", 0, 1).write(0, 0).set(a, 32).drive(0).set(ce_n, 0).set(we_n, 0);
  CHECK(h.wait(50_ns).set(we_n, 1).wait_for_ready(false) == 100_ns);
}

}  // namespace veriflash::test::parallel_nor
