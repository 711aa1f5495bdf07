// Each mistake makes one finding that names it, and what real drivers do makes no error.
#include <set>

#include "host.hpp"
#include "nand/rules.hpp"

namespace veriflash::test {
namespace {

struct Mistake {
  std::string part;
  Severity severity;
  std::string rule;
  std::string text;
  void (*make)(NandHost& h);
};

constexpr Severity kError = Severity::error, kWarning = Severity::warning;

void pulse_we(Probe& p) { p.set(we_n, 0).wait(kLong).set(we_n, 1).wait(kLong); }

void read_on_through_cache(NandHost& h) {
  for (const int opcode : {0x31, 0x31, 0x3F}) {
    h.command(opcode).ready().bytes(1);
    h.command(0x05).column(9).command(0xE0).bytes(1);
  }
}

// clang-format off
const std::vector<Mistake> kMistakes = {
  {kLf, kError, "bus-contention", "until 60 ns after RE# rises (tRHZ)", [](NandHost& h) { h.command(0x70).set(re_n, 0).wait(kLong).set(re_n, 1).wait(59_ns).drive(0); }},
  {kLf, kError, "unknown-level", "WE# rises while CLE is X or floating", [](NandHost& h) { pulse_we(h.drive(0).set_unknown(cle)); h.set(cle, 0); h.address({0, 0}).command(0x30).bytes(1); }},
  {kLf, kError, "unknown-level", "I/O is X or floating, on lanes F0h", [](NandHost& h) { pulse_we(h.drive(0, 0x0F).set(cle, 1)); }},
  {kLf, kError, "unknown-level", "RE# falls while ALE is X or floating", [](NandHost& h) { h.command(0x70).set_unknown(ale).wait(kLong); h.bytes(1); }},
  {kLf, kError, "unknown-level", "WP# is X or floating, and the block-erase does nothing", [](NandHost& h) { h.set_unknown(wp_n); h.start_erase(0); }},
  {kLf, kError, "unknown-level", "WE# falls while CE# is X or floating", [](NandHost& h) { h.set_unknown(ce_n).wait(kLong); CHECK(h.command(0xFF).outputs().ready); }},
  {kLf, kError, "unknown-level", "RE# falls while CE# is X or floating", [](NandHost& h) { h.set_unknown(ce_n).wait(kLong); h.bytes(1); }},
  {kLf, kError, "unknown-level", "WE# goes X or floating while CE# is low", [](NandHost& h) { h.set(we_n, 0).wait(kLong).set_unknown(we_n).wait(kLong).set(we_n, 1); }},
  {kLf, kError, "unknown-level", "RE# goes X or floating while CE# is low", [](NandHost& h) { h.set_unknown(re_n); }},
  {kLf, kError, "cle-with-ale", "CLE and ALE are both high", [](NandHost& h) { pulse_we(h.drive(0x70).set(cle, 1).set(ale, 1)); }},
  {kLf, kError, "we-with-re", "RE# falls while WE# is low", [](NandHost& h) { h.command(0x70).set(we_n, 0).wait(kLong).set(re_n, 0); }},
  {kLf, kError, "we-with-re", "WE# falls while RE# is low", [](NandHost& h) { h.command(0x70).set(re_n, 0).wait(kLong).set(we_n, 0); }},
  {kLf, kError, "we-with-re", "RE# falls while WE# is low", [](NandHost& h) { h.command(0x70).set(re_n, 0).set(we_n, 0); }},
  {kLf, kError, "latch-in-read", "CLE is high throughout a read cycle", [](NandHost& h) { h.command(0x70).set(cle, 1).wait(kLong); h.bytes(1); }},

  {kLf, kError, "power-up", "a command comes 620.000 ns after power-on", [](NandHost& h) { h.set(vcc, 0).wait(kLong).set(vcc, 1).wait(kLong); h.command(0x90).address({0}).bytes(5); }},
  {kAd, kError, "power-up", "wait for R/B# or for 5 ms", [](NandHost& h) { h.set(vcc, 0).wait(kLong).set(vcc, 1).wait(kLong); h.bytes(2); }},
  {kLf, kError, "unknown-command", "35h is not a command of this part", [](NandHost& h) { h.command(0x35).address({1, 2}).data({3}).command(0x10).bytes(1); }},
  {kLf, kError, "unknown-command", "12h is not a command", [](NandHost& h) { h.start_program(0, {1}, 0x12).status(); }},
  {kLf, kError, "unknown-command", "78h (read status enhanced) is not a command", [](NandHost& h) { h.status_of(0); }},
  {kLf, kError, "command-while-busy", "80h (page program) comes while the chip is busy\n  note: the block-erase that began at 1120.000 ns ends at 1002000.000 ns", [](NandHost& h) { h.start_erase(0).start_program(64, {1, 2}); }},
  {kLf, kError, "command-while-busy", "00h (read) comes while the chip is busy", [](NandHost& h) { h.start_read(0).open(0x00, 1).command(0x31); }},
  {kLf, kError, "command-while-busy", "while the chip was busy, and was ignored", [](NandHost& h) { h.start_erase(0).status(); h.open(0x00, 1).command(0x31); }},
  {kLf, kError, "command-while-busy", "while the chip was busy, and was ignored", [](NandHost& h) { h.start_read(0).status(); CHECK(h.command(0x00).ready().bytes(2) == Words(2, 0xE0)); }},
  {kLf, kError, "command-while-busy", "60h (block erase) comes while the chip works behind its cache", [](NandHost& h) { h.start_program(0, {0}, 0x15).ready().start_erase(1); }},
  {kLf, kError, "command-while-busy", "30h (read confirm) comes while the chip works behind its cache", [](NandHost& h) { h.start_read(0).ready().command(0x31).ready().start_read(9); }},
  {kAd, kError, "command-while-busy", "80h (page program) comes while die 1 is busy", [](NandHost& h) { h.start_erase(kTopDie).start_program(row(kTopDie + 1), {1}); }},
  {kAd, kError, "command-while-busy", "90h (read ID) comes while die 0 is busy", [](NandHost& h) { h.start_erase(0).status_of(row(kTopDie)); h.command(0x90).address({0}).bytes(2); }},
  {kLf, kError, "command-sequence", "10h (program confirm) comes without 80h (page program)", [](NandHost& h) { h.command(0x10); }},
  {kLf, kError, "command-sequence", "85h (random data in) comes without 80h", [](NandHost& h) { h.start_read(0).ready().open(0x85, 1).data({1}).command(0x10); }},
  {kUf, kError, "command-sequence", "81h (second-plane program) comes without 11h", [](NandHost& h) { h.open(0x81, 0).data({1}).command(0x10); }},
  {kLf, kError, "command-sequence", "31h (cache read) comes with no page read", [](NandHost& h) { h.start_read(0).ready().command(0x3F).ready().command(0x31); }},
  {kLf, kError, "command-sequence", "address 07h comes without a command", [](NandHost& h) { h.command(0x70).address({7, 8}); }},
  {kLf, kError, "command-sequence", "address 07h comes without a command", [](NandHost& h) { h.open(0x80, 0).data({1}).address({7}).data({1}).command(0x10); }},
  {kAd, kError, "command-sequence", "for die 1 to go on from", [](NandHost& h) { h.start_read(0).ready().open(0x00, row(kTopDie)).command(0x31); }},
  {kLf, kError, "command-sequence", "data 07h comes without a command", [](NandHost& h) { h.open(0x00, 0).data({7, 8}); }},
  {kLf, kError, "command-sequence", "comes after 1 of the 4 parameters of EFh", [](NandHost& h) { h.command(0xEF).address({0x90}).data({1}).status(); }},
  {kLf, kWarning, "unfinished-command", "70h (read status) drops the unfinished 80h (page program)", [](NandHost& h) { h.open(0x80, 0).data({1}).status(); }},
  {kLf, kWarning, "unfinished-command", "60h (block erase) leaves a cache read that 3Fh has not ended", [](NandHost& h) { h.start_read(0).ready().command(0x31).wait(50_us); h.erase(1); }},
  {kUf, kError, "address-cycles", "30h (read confirm) comes after 4 of the 5 address cycles of 00h", [](NandHost& h) { h.command(0x00).address({0, 0, 0, 0}).command(0x30).ready().bytes(2); }},
  {kUf, kError, "address-cycles", "30h (read confirm) comes after 4 of the 5", [](NandHost& h) { read_on_through_cache(h.command(0x00).address({0, 0, 0, 0}).command(0x30)); }},
  {kLf, kError, "address-cycles", "data comes after 3 of the 4 address cycles of 80h", [](NandHost& h) { h.command(0x80).address({0, 0, 0}).data({1, 2}).command(0x10); }},
  {kUf, kError, "address-cycles", "60h (block erase) comes after 1 of the 3", [](NandHost& h) { h.command(0x60).address({0}).start_erase(1); }},
  {kLf, kError, "address-cycles", "a read comes after 0 of the 1 address cycle of 90h", [](NandHost& h) { h.command(0x90).bytes(5); }},
  {kLf, kWarning, "address-cycles", "00h (read) takes 4 address cycles; the chip ignores any more", [](NandHost& h) { h.put(1, {9}); CHECK(h.open(0x00, 1).address({3, 3}).command(0x30).ready().bytes(1) == Words{9}); }},
  {kLf, kWarning, "address-bits", "column 1001h has bits set that must be low, and is taken as 0001h", [](NandHost& h) { h.put(0, {8, 9}); CHECK(h.read(0, 1, 0x1001) == Words{9}); }},
  {kUf16, kWarning, "address-bits", "column 0800h has bits set", [](NandHost& h) { h.read(0, 1, 2048); }},
  {kUf, kWarning, "address-bits", "row 40001h has bits set", [](NandHost& h) { h.put(1, {9}); CHECK(h.read(0x40001, 1) == Words{9}); }},
  {kUf16, kWarning, "address-bits", "I/O15-8 are not low in an address cycle", [](NandHost& h) { CHECK(h.command(0x90).address({0x0100}).bytes(1) == Words{0xC2}); }},
  {kLf, kWarning, "address-bits", "page bits set, which must be low after 7Ah", [](NandHost& h) { h.set(pt, 1); h.power_cycle().command(0x7A).row_address(1); }},
  {kLf, kError, "address-range", "column 2112 lies beyond the last one, 2111", [](NandHost& h) { CHECK(h.read(0, 1, 2112) == Words{kInvalid}); }},
  {kAd, kError, "address-range", "column 4352 lies beyond", [](NandHost& h) { h.program(0, {1, 2}, 4352); }},
  {kUf16, kError, "address-range", "column 1056 lies beyond", [](NandHost& h) { h.start_read(0).ready().command(0x05).column(1056).command(0xE0).words(1); }},
  {kLf, kError, "address-range", "takes address 00h or 20h, not 01h", [](NandHost& h) { h.command(0x90).address({1}).bytes(2); }},
  {kLf, kError, "address-range", "ECh (read parameter page) takes address 00h, not 01h", [](NandHost& h) { h.command(0xEC).address({1}).ready().bytes(2); }},

  {kLf, kError, "read-while-busy", "RE# falls while the chip is busy", [](NandHost& h) { h.put(0, {9}); CHECK(h.start_read(0).bytes(2) == Words(2, kInvalid)); CHECK(h.ready().bytes(1) == Words{9}); }},
  {kLf, kError, "read-while-busy", "RE# falls while the chip is busy", [](NandHost& h) { h.start_read(0).wait(24_us); for (int i = 0; i < 200; ++i) h.set(re_n, i % 2).wait(10_ns); }},
  {kLf, kError, "read-while-busy", "R/B# is still high: it may take 100 ns (tWB) to fall", [](NandHost& h) { h.open(0x00, 0).set(cle, 1).drive(0x30).set(we_n, 0).wait(kLong).set(we_n, 1).wait(10_ns).set(cle, 0).release().wait(60_ns).set(re_n, 0); }},
  {kAd, kError, "read-while-busy", "RE# falls while die 1 is busy", [](NandHost& h) { h.start_read(row(kTopDie)).bytes(1); }},
  {kLf, kError, "no-data", "no page has been read since power-on", [](NandHost& h) { h.bytes(3); }},
  {kLf, kError, "no-data", "a reset emptied the cache", [](NandHost& h) { h.start_read(0).ready().command(0xFF).ready().bytes(3); }},
  {kLf, kError, "no-data", "after 00h (read) and its address, without 30h", [](NandHost& h) { h.open(0x00, 0).bytes(3); }},
  {kLf, kError, "no-data", "after 05h (random data out) and its address, without E0h", [](NandHost& h) { h.start_read(0).ready().command(0x05).column(1).bytes(3); }},
  {kLf, kError, "no-data", "after D0h (erase confirm), which gives no data", [](NandHost& h) { h.start_erase(0).ready().bytes(1); }},
  {kAd, kError, "no-data", "80h (page program) cleared the cache", [](NandHost& h) { h.start_read(0).ready().start_program(row(kTopDie), {0}).status_of(0); h.command(0x00).bytes(1); }},
  {kLf, kError, "read-past-end", "column 2112 is read, and the page ends at 2111", [](NandHost& h) { CHECK(h.read(0, 3, 2111) == Words{0xFF, kInvalid, kInvalid}); }},
  {kLf, kError, "read-past-end", "column 512 is read, and the unique ID ends at 511", [](NandHost& h) { h.command(0xED).address({0}).ready().bytes(514); }},
  {kLf, kError, "read-past-end", "a fifth byte is read", [](NandHost& h) { h.feature(0x90); h.bytes(2); }},
  {kLf, kError, "write-past-end", "column 2112 is loaded, and the page ends at 2111", [](NandHost& h) { h.program(0, {1, 2, 3}, 2111); CHECK(h.stored(0, 2, 2111) == Words{1, 0xFF}); CHECK(h.stored(0, 1) == Words{0xFF}); }},
  {kLf, kWarning, "resume-mid-page", "interrupted at column 1", [](NandHost& h) { h.put(0, {7, 8, 9}); h.read(0, 1); h.status(); CHECK(h.command(0x00).bytes(2) == Words{8, 9}); }},

  {kUf, kError, "two-plane", "block 0 page 0 and block 2 page 0 are in the same plane", [](NandHost& h) { h.start_program(0, {0}, 0x11).ready().program(row(2), {0}); CHECK(h.stored(0, 1) == Words{0xFF}); }},
  {kUf, kError, "two-plane", "have different page numbers", [](NandHost& h) { h.start_program(0, {0}, 0x11).ready().program(row(1, 1), {0}); }},
  {kAd, kError, "two-plane", "are on different dies", [](NandHost& h) { h.start_erase(0, 0xD1).ready().erase(kTopDie + 1); }},
  {kUf, kError, "two-plane", "D1h (two-plane erase) asks for a third plane", [](NandHost& h) { h.start_erase(0, 0xD1).ready().start_erase(1, 0xD1); }},
  {kUf, kError, "two-plane", "60h (block erase) comes between the halves of a two-plane program", [](NandHost& h) { h.start_program(0, {0}, 0x11).ready().erase(1); }},
  {kAd, kError, "interleave", "70h (read status) makes interleaved dies answer at once", [](NandHost& h) { CHECK(h.start_erase(0).start_erase(kTopDie).status() == kInvalid); }},
  {kAd, kError, "interleave", "clears the cache of die 0, which is reading", [](NandHost& h) { h.start_read(0).start_program(row(kTopDie), {0}); }},
  {kAd, kWarning, "interleave", "cache read is not among the operations listed", [](NandHost& h) { h.start_erase(kTopDie).start_read(0).wait(25_us); h.command(0x31); }},
  {kAd, kError, "die-boundary", "after block 2047 page 63, the last of its die", [](NandHost& h) { h.start_read(row(kTopDie) - 1).ready().command(0x31).ready().bytes(1); }},
  {kAd, kError, "die-boundary", "after block 2047 page 63", [](NandHost& h) { read_on_through_cache(h.start_read(row(kTopDie) - 1).ready()); }},
  {kLf, kError, "die-boundary", "after block 1023 page 63", [](NandHost& h) { h.start_read(0xFFFF).ready().command(0x31); }},

  {kLf, kWarning, "NOP", "block 1 page 2 gets partial program number 5, at most 4 allowed", [](NandHost& h) { for (int i = 0; i < 5; ++i) h.start_program(row(1, 2), {0}, 0x15).ready(); }},
  {kLf, kWarning, "page-order", "block 1 page 2 is programmed after page 63 of the same block", [](NandHost& h) { h.program(row(1, 63), {0}); h.program(row(1, 2), {0}); h.erase(1); h.program(row(1), {0}); h.program(0, {0}); }},
  {kLf, kWarning, "page-order", "page 0 is programmed after page 1", [](NandHost& h) { h.start_program(1, {0}, 0x15).ready().program(0, {0}); }},
  {kLf, kWarning, "bad-block", "block 5 is a factory bad block, and the erase destroys its mark", [](NandHost& h) { h.chip().inject("bad_blocks=5"); h.erase(5); }},
  {kLf, kWarning, "bad-block", "block 5 page 9 is programmed, in a factory bad block", [](NandHost& h) { h.chip().inject("bad_blocks=5"); h.program(row(5, 9), {0}); }},
  {kLf, kWarning, "write-protected", "WP# is low, and the page-program does nothing", [](NandHost& h) { h.set(wp_n, 0); h.program(0, {0}); }},
  {kLf, kWarning, "protected", "block 3 is locked, and the block-erase does nothing\n  note: PT was high at power-on, and feature A0h is 38h", [](NandHost& h) { h.set(pt, 1); h.power_cycle().erase(3); }},
  {kLf, kWarning, "aborted", "a reset cuts the block-erase short, which leaves block 3 half erased", [](NandHost& h) { h.start_erase(3).command(0xFF); }},
  {kLf, kWarning, "half-done", "block 3 page 1 is read after a program or erase was cut short", [](NandHost& h) { h.model().context().checker.mute(nand::Rule::aborted); h.start_erase(3).power_cycle().read(row(3, 1), 1); }},
  {kLf, kWarning, "zero-to-one", "column 6 of block 1 page 2 holds 0Fh and is programmed with 1Fh, which asks a 0 to become 1 (2 such bytes in all)", [](NandHost& h) { h.program(row(1, 2), {0x0F, 0x0F, 0x0F, 0x0F}, 5); h.program(row(1, 2), {0x03, 0x1F, 0xFF, 0xFE}, 5); }},
  {kUf16, kWarning, "zero-to-one", "the high byte of column 3 of block 0 page 0 holds 12h and is programmed with 13h, which asks a 0 to become 1 (1 such byte in all)", [](NandHost& h) { h.put(0, {0x1234, 0x1234}, 2); h.program(0, {0xFF34, 0x13FF}, 2); }},
  {kLf, kWarning, "zero-to-one", "column 2111 of OTP page 2 holds 00h", [](NandHost& h) { h.put(2, {0}); h.set_feature(0x90, 1).program(2, {1}); h.program(2, {0}, 2111); h.program(2, {1}, 2111); }},
  {kLf, kWarning, "zero-to-one", "column 0 of block 0 page 0 holds 0Fh", [](NandHost& h) { h.start_program(0, {0x0F}, 0x15).ready().program(0, {0xF0}); }},
  {kUf, kWarning, "zero-to-one", "column 1 of block 1 page 0 holds 00h", [](NandHost& h) { h.put(row(1), {1, 0}); h.start_program(0, {1, 1}, 0x11).ready().program(row(1), {1, 1}); }},
  {kUf, kWarning, "zero-to-one", "block 0 page 0 holds 00h and is programmed with 01h, which asks a 0 to become 1 (2 such bytes in all)", [](NandHost& h) { h.put(0, {0}); h.put(row(1), {0}); h.start_program(0, {1}, 0x11).ready().program(row(1), {2}); }},
  {kAd, kWarning, "zero-to-one", "column 4096 of block 0 page 1 holds 0Fh", [](NandHost& h) { h.set_feature(0xB0, 6).program(1, {0, 0x0F}, 4095); h.program(1, {0xF0}, 4096); }},
  {kLf, kWarning, "feature-address", "feature A0h is not valid, since PT was low at power-on", [](NandHost& h) { h.set_feature(0xA0, 0x38); CHECK(h.erase(0) == 0xE0); }},
  {kLf, kError, "feature-value", "02h is a reserved value of feature 90h", [](NandHost& h) { h.set_feature(0x90, 2); }},
  {kLf, kError, "otp-access", "row 20h is not among the OTP rows, 02h to 1Fh", [](NandHost& h) { h.set_feature(0x90, 1).read(0x20, 1); }},
  {kAd, kError, "randomizer", "was programmed with another randomizer setting", [](NandHost& h) { h.program(1, {0}); h.set_feature(0xB0, 2).read(1, 1); }},
};
// clang-format on

}  // namespace

TEST_CASE("one mistake makes one finding, which names it") {
  for (const Mistake& mistake : kMistakes) {
    INFO(mistake.rule << ": " << mistake.text);
    NandHost h(mistake.part);
    mistake.make(h);
    CHECK_THAT(h.text(), contains(mistake.text));
    CHECK(h.rules() == Names{mistake.rule});
    CHECK(h.errors().size() == (mistake.severity == kError ? 1 : 0));
  }
}

TEST_CASE("every protocol rule of parallel NAND has a mistake that breaks it") {
  std::set<std::string_view> broken;
  for (const Mistake& mistake : kMistakes) broken.insert(mistake.rule);
  for (const RuleInfo& rule : own_rules(nand::rules())) {
    INFO(rule.name);
    CHECK(broken.contains(rule.name) == (rule.kind == RuleKind::protocol));
  }
}

TEST_CASE("an ignored command leaves the chip as it was") {
  NandHost h;
  CHECK(h.open(0x80, 0)
            .data({0x12})
            .command(0x99)
            .command(0x10)
            .command(0x70)
            .command(0x90)
            .ready()
            .bytes(1) == Words{0xE0});
  CHECK(h.stored(0, 1) == Words{0x12});
  CHECK(h.errors() == Names{"unknown-command", "command-while-busy"});
}

TEST_CASE("a warning does not excuse the undefined data that follows it") {
  NandHost h;
  h.open(0x00, 0).status();
  CHECK(h.command(0x00).bytes(1) == Words{kInvalid});
  CHECK(h.warnings() == Names{"unfinished-command"});
  CHECK(h.errors() == Names{"no-data"});
}

TEST_CASE("a controller that is still in reset makes no finding") {
  const bool unknown = GENERATE(false, true);
  Probe p(kLf, "power_up=wait");
  Pins pins{vcc.mask()};
  if (unknown) pins.unknown = ~vcc.mask();
  p.apply(pins.drive(0)).wait(100_ns);
  CHECK(p.outputs().driven == 0);
  p.set(we_n, 1).wait(1_ps).set(re_n, 1).wait(1_ps).apply(nand::idle());
  CHECK(p.wait_for_ready() == 1_ms - 100_ns - 2_ps);
  CHECK(p.rules() == kNone);
}

TEST_CASE("each clash on the bus is found, also by a caller that skips deadlines") {
  NandHost h(kLf, GENERATE("", "board_delay=3ns"));
  h.command(0x70).drive(0);
  Pins pins = h.pins();
  for (int edge = 0; edge < 4; ++edge) {
    h.chip().step(h.now() + kLong * (edge + 1), pins.set(re_n, edge % 2));
  }
  CHECK(h.rules() == Names(2, "bus-contention"));
}

TEST_CASE("a host whose enable cannot be seen is not held to tIR") {
  NandHost h(kLf, "", {.host_enable_visible = false});
  h.status();
  CHECK(h.timing("tIR").count == 0);
}

// What mainline Linux and U-Boot drivers do.

TEST_CASE("drivers send a second address cycle after 90h, ECh, EEh and EFh") {
  NandHost h;
  CHECK(h.command(0x90).address({0, 0}).bytes(1) == Words{0xC2});
  CHECK(h.command(0xEC).address({0, 0}).ready().bytes(1) == Words{'O'});
  h.command(0xEF).address({0x90, 0}).data({1, 0, 0, 0}).ready();
  CHECK(h.command(0xEE).address({0x90, 0}).ready().bytes(1) == Words{1});
  CHECK(h.errors() == kNone);
}

TEST_CASE("drivers read eight ID bytes, and probe for JEDEC") {
  NandHost h;
  CHECK(h.command(0x90).address({0}).bytes(8) == hex_words("C2 F1 80 95 02 00 00 00"));
  CHECK(h.rules() == kNone);
  CHECK(h.command(0x90).address({0x40}).bytes(5) == Words(5));
  CHECK(h.errors() == kNone);
}

TEST_CASE("drivers set the timing mode on parts that have no such feature") {
  NandHost h(GENERATE(kLf, kUf));
  CHECK(h.start_set_feature(0x01, 4).busy_time() == 1_us);
  CHECK(h.status() == 0xE0);
  CHECK(h.feature(0x01) == 0x00);
  CHECK(h.errors() == kNone);
}

TEST_CASE("drivers get A0h from every part, and must not see 38h without protection") {
  NandHost h(GENERATE(kLf, kAd));
  CHECK(h.command(0xEE).address({0xA0}).busy_time() == 1_us);
  CHECK(h.bytes(4) == Words(4));
  CHECK(h.errors() == kNone);
}

TEST_CASE("drivers leave P2 to P4 uninitialised") {
  NandHost h(kAd);
  h.command(0xEF).address({0x89}).data({3, 0xDE, 0xAD, 0xBE}).ready();
  CHECK(h.command(0xEE).address({0x89}).ready().bytes(4) == Words{3, 0, 0, 0});
  CHECK(h.rules() == kNone);
}

TEST_CASE("drivers send a bare 00h after every status poll") {
  NandHost h(kUf, "erase_fail=1");
  CHECK(h.erase(1) == 0xE1);
  CHECK(h.command(0x00).status() == 0xE1);
  h.command(0xFF).ready().status();
  h.command(0x00).start_program(0, {1}, 0x11).ready().status();
  h.command(0x00).start_program(row(3), {2}, 0x15).ready().status();
  CHECK(h.command(0x00).program(1, {3}) == 0xE0);
  CHECK(h.command(0x00).read(row(3), 1) == Words{2});
  CHECK(h.rules() == kNone);
}

TEST_CASE("drivers send that 00h also after a poll that has timed out") {
  NandHost h(kLf, "hang=read");
  CHECK(h.start_read(0).status() == 0x80);
  CHECK(h.command(0x00).status() == 0x80);
  CHECK(h.command(0x00).command(0xFF).ready().status() == 0xE0);
  CHECK(h.rules() == kNone);
}

TEST_CASE("drivers reset an idle chip again and again") {
  NandHost h;
  CHECK(h.command(0xFF).busy_time() == 5_us);
  h.command(0xFF);
  const Time ends = h.latched + 5100_ns;
  h.command(0xFF).wait_for_ready();
  CHECK(h.now() == ends);
  CHECK(h.open(0x80, 0).command(0xFF).ready().rules() == kNone);
}

TEST_CASE("drivers mark a block bad even though its erase failed") {
  NandHost h(kLf, "erase_fail=2");
  for (int i = 0; i < 4; ++i) h.program(row(2), {0x55}, i);
  h.program(row(2, 9), {0x55});
  CHECK(h.erase(2) == 0xE1);
  for (const int page : {0, 1}) h.program(row(2, page), {0x00}, 2048);
  for (const int page : {0, 1}) CHECK(h.read(row(2, page), 1, 2048) == Words{0x00});
  CHECK(h.errors() == kNone);
}

TEST_CASE("a driver's fixed 20 us for tR is not excused") {
  NandHost h;
  h.start_read(0).wait(20_us);
  CHECK(h.bytes(1) == Words{kInvalid});
  CHECK(h.errors() == Names{"read-while-busy"});
}

}  // namespace veriflash::test
