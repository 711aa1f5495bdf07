// Where read and write cycles begin and end, by the timing figures of the MX29GL256F.
#include "host.hpp"

namespace veriflash::test::parallel_nor {
namespace {

Host& read_for(Host& h, Time length) {
  h.set(ce_n, 0).set(oe_n, 0).wait(length).set(ce_n, 1).set(oe_n, 1);
  return h;
}

/// Two writes of F0h, each with a select of its own.
void two_selects(Host& h, Time between_selects, Time between_writes) {
  h.drive(0xF0);
  h.play({{0_ns, ce_n, 0},
          {0_ns, we_n, 0},
          {40_ns, we_n, 1},
          {45_ns, ce_n, 1},
          {between_selects, ce_n, 0},
          {between_writes, we_n, 0},
          {between_writes + 50_ns, we_n, 1},
          {between_writes + 55_ns, ce_n, 1}});
}

}  // namespace

TEST_CASE("Tsrw ends at the read's address, however late the enables are", "[cycles]") {
  const Time address = GENERATE(0_ns - 5_ns, 0_ns, 5_ns);
  Host h;
  h.drive(0xF0).set(ce_n, 0).set(we_n, 0);
  h.play({{60_ns, ce_n, 1}, {60_ns, we_n, 1}, {60_ns + address, a, 0x1000}});
  h.release().wait(40_ns);
  CHECK(read_for(h, 130_ns).rules() == Names{"Tsrw"});
  CHECK(h.timing("Tsrw").worst == address);
  CHECK(h.errors() == kNone);
}

TEST_CASE("Tsrw ends at the enables if the read keeps the write's address", "[cycles]") {
  const Time gap = GENERATE(35_ns, 35_ns - 1_ps);
  Host h;
  h.set(a, 7).drive(0xF0).set(ce_n, 0).set(we_n, 0).wait(60_ns);
  h.set(ce_n, 1).set(we_n, 1).release().wait(gap);
  CHECK(read_for(h, 130_ns).rules() == (gap < 35_ns ? Names{"Tsrw"} : kNone));
}

TEST_CASE("Tcwc spans two selects, and one short cycle is one error", "[cycles]") {
  Host h;
  SECTION("only the falls of CE# are too close") {
    two_selects(h, 75_ns, 105_ns);
    CHECK(h.errors() == Names{"Tcwc"});
  }
  SECTION("so are those of WE#") {
    two_selects(h, 75_ns, 95_ns);
    CHECK(h.errors() == Names{"Twc"});
  }
  CHECK(h.warnings() == kNone);
}

TEST_CASE("a waiver of Twc covers Tcwc", "[cycles]") {
  Host h("waive=Twc");
  two_selects(h, 75_ns, GENERATE(95_ns, 105_ns));
  CHECK(h.text() == kSilence);
  CHECK(h.chip().count("Twc") == 1);
}

TEST_CASE("Tcwc does not end at a select without a write", "[cycles]") {
  Host h;
  h.drive(0xF0).set(ce_n, 0).set(we_n, 0).wait(40_ns).set(we_n, 1).set(ce_n, 1).release();
  h.wait(35_ns);
  read_for(h, 100_ns).wait(20_ns);
  CHECK(h.write(0, 0xF0).text() == kSilence);
}

TEST_CASE("ACC goes to high voltage no sooner than Tvcs after power-up", "[cycles]") {
  Probe chip(kPart, "power_up=wait");
  SECTION("in time") { CHECK(chip.wait(500_us).set(acc_hv, 1).text() == kSilence); }
  SECTION("too soon") {
    CHECK(chip.wait(500_us - 1_ps).set(acc_hv, 1).errors() == Names{"Tvcs"});
    CHECK_THAT(chip.text(), contains("ACC"));
  }
  SECTION("a first level is no edge") { CHECK(chip.set(acc_hv, 1).wait(1_ms).text() == kSilence); }
}

TEST_CASE("Data# polling that moves the address with the enables only warns", "[cycles]") {
  Host h;
  h.command("program", 0x100, 0x1234).set(a, 0).wait(100_ns);
  const bool leaves_early = GENERATE(false, true);
  h.set(a, 0x100).set(ce_n, 0).set(oe_n, 0).wait(120_ns);
  CHECK((h.valid(kBit7) && (h.outputs().bus & kBit7) != 0));
  if (leaves_early) h.set(a, 0x101).wait(10_ns);
  h.set(ce_n, 1).set(oe_n, 1).wait(20_ns);
  CHECK(h.warnings() == (leaves_early ? Names{"Taso", "Taht"} : Names{"Taso"}));
  CHECK(h.errors() == kNone);
}

TEST_CASE("an address may step on just before the end of a good read", "[cycles]") {
  Host h;
  const std::uint32_t first = GENERATE(0x106, 0x107);  // Within the page, and out of it
  h.set(a, first).set(ce_n, 0).set(oe_n, 0).wait(120_ns).set(a, first + 1).wait(10_ns);
  h.set(ce_n, 1).set(oe_n, 1).wait(GENERATE(0_ns, 10_ns)).set(a, 0).wait(300_ns);
  CHECK(h.text() == kSilence);
}

TEST_CASE("a read that ends before its data is valid warns", "[cycles]") {
  const Time lacking = GENERATE(0_ps, 1_ps);
  Host h;
  Time needed = 100_ns;
  SECTION("Tce") {}
  SECTION("Taa") { h.set(ce_n, 0).wait(1_us).set(a, 0x100); }
  SECTION("Toe") {
    h.set(ce_n, 0).wait(1_us);
    needed = 25_ns;
  }
  CHECK(read_for(h, needed - lacking).rules() ==
        (lacking > 0_ps ? Names{"read-too-short"} : kNone));
  CHECK(h.timing("read-too-short").limit == needed);
  CHECK(h.errors() == kNone);
}

TEST_CASE("read-too-short names the access times", "[cycles]") {
  Host h;
  h.set(a, 0x100);
  CHECK_THAT(read_for(h, 60_ns).text(),
             contains("the read is 60.000 ns, at least 100 ns required") && contains("(Taa)"));
}

TEST_CASE("a short read that has broken Trc gives no second finding", "[cycles]") {
  Host h;
  h.set(a, 0x100).set(ce_n, 0).set(oe_n, 0).wait(60_ns).set(a, 0x200);
  h.wait(GENERATE(0_ns, 10_ns)).set(ce_n, 1).set(oe_n, 1);
  CHECK(h.rules() == Names{"Trc"});
}

TEST_CASE("what is no read is not too short", "[cycles]") {
  Host h;
  SECTION("a glitch") { read_for(h, 5_ns - 1_ps); }
  SECTION("RESET# breaks it off") {
    h.set(ce_n, 0).set(oe_n, 0).wait(60_ns).set(reset_n, 0).set(ce_n, 1);
  }
  SECTION("the power goes") { h.set(ce_n, 0).set(oe_n, 0).wait(60_ns).set(vcc, 0).set(ce_n, 1); }
  CHECK(h.text() == kSilence);
}

TEST_CASE("neither first levels nor timing=off give read-too-short", "[cycles]") {
  Probe in_reset(kPart);
  in_reset.set(a, 0x999).set(ce_n, 0).set(oe_n, 0).wait(10_ns).set(a, 0).wait(10_ns);
  CHECK(in_reset.set(ce_n, 1).set(oe_n, 1).text() == kSilence);
  Host untimed("timing=off");
  CHECK(read_for(untimed, 10_ns).text() == kSilence);
}

TEST_CASE("a read that is short by less than a wave resolves is undecidable", "[cycles]") {
  Host h;
  h.model().context().checker.set_resolution(10_ns);
  h.set(ce_n, 0).set(oe_n, 0).wait(95_ns);
  if (GENERATE(false, true)) h.set(a, 1).wait(10_ns);
  h.set(ce_n, 1).set(oe_n, 1);
  REQUIRE(h.rules() == Names{"read-too-short"});
  CHECK(h.findings()[0].severity == Severity::undecidable);
}

}  // namespace veriflash::test::parallel_nor
