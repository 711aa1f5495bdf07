// Every protocol rule fires, alone, with its severity and words that name the cause.
#include <algorithm>
#include <functional>

#include "host.hpp"

namespace veriflash::test::spi {
namespace {

struct Mistake {
  std::string heading;  ///< The severity and the rule.
  std::string words;
  std::function<void(Host&)> make;
};

void make_unknown(Host& host, std::uint16_t lanes) {
  Pins pins = host.pins();
  pins.bus_driven |= lanes;
  pins.bus_unknown |= lanes;
  host.apply(pins);
}

void begin_frame(Host& host, const Data& bytes) {
  host.select();
  host.send(bytes);
}

/// One byte whose bits are all X, and the end of the frame.
void end_with_unknown_byte(Host& host) {
  host.fall();
  make_unknown(host, 1);
  for (int i = 0; i < 8; ++i) host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(10_ns);
  host.deselect();
}

void read_continuously(Host& host, int bytes) {
  host.set_feature(0xB0, kEccEn | kCont);
  host.read(0, 0, bytes);
}

// clang-format off
const std::vector<Mistake> kMistakes{
    {"warning NOP", "row 000041h (block 1, page 1) is programmed 5 times without an erase, at most 4 allowed",
     [](Host& h) { h.unlock(); for (int i = 0; i < 5; ++i) h.program(0x41, 0, {0x12}); }},
    {"warning NOP", "OTP row 02h is programmed 5 times",
     [](Host& h) { h.set_feature(0xB0, kOtpen); for (int i = 0; i < 5; ++i) h.program(2, i, {0}); }},
    {"error bus-contention", "the chip is answering 9Fh (read ID)",
     [](Host& h) { begin_frame(h, {0x9F, 0}); h.clock(0, 2); }},
    {"error bus-contention", "the chip answered 9Fh (read ID) and lets go tDIS after CS# rises",
     [](Host& h) { begin_frame(h, {0x9F, 0}); h.receive(1); h.set(cs_n, 1).wait(19_ns); h.put(0, 2); }},
    {"error unknown-level", "a bit of the opcode is X or floating",
     [](Host& h) { h.select(); h.dummy(8); h.deselect(); }},
    {"error unknown-level", "a bit of the address of 13h (page read) is X or floating",
     [](Host& h) { begin_frame(h, {0x13, 0, 0}); end_with_unknown_byte(h); CHECK(h.status() == 0); }},
    {"error unknown-level", "a bit of the data of 02h (program load) is X or floating",
     [](Host& h) { begin_frame(h, {0x02, 0, 0}); h.dummy(8); end_with_unknown_byte(h); }},
    {"error unknown-level", "a bit of the data of 1Fh (set feature) is X or floating",
     [](Host& h) { begin_frame(h, {0x1F, 0xA0}); end_with_unknown_byte(h); CHECK(h.get_feature(0xA0) == 0x38); }},
    {"error unknown-level", "SCLK is X or floating during a frame",
     [](Host& h) { begin_frame(h, {0x06}); h.set_unknown(sclk).wait(10_ns); h.deselect(); CHECK(h.status() == 0); }},
    {"error unknown-level", "CS# is X or floating during a frame",
     [](Host& h) { begin_frame(h, {0x06}); h.set_unknown(cs_n).wait(10_ns); h.deselect(); CHECK(h.status() == 0); }},
    {"error unknown-level", "HOLD# is X or floating during a frame",
     [](Host& h) { begin_frame(h, {0x02}); make_unknown(h, kHold); end_with_unknown_byte(h); }},
    {"error unknown-level", "WP# is X or floating during a frame",
     [](Host& h) { h.set_feature(0xA0, 0x80); begin_frame(h, {0x1F, 0xA0, 0}); make_unknown(h, kWp); h.deselect(); }},
    {"warning hold-low", "HOLD# (SIO3) is low, so the chip ignored all 40 clocks of the frame",
     [](Host& h) { h.set_hold(false); h.wait(10_ns); CHECK(h.read_id() == Data(3, kFloating)); }},
    {"warning hold-low", "CS# rose while HOLD# (SIO3) was low, which ends the frame after 8 clocks",
     [](Host& h) { begin_frame(h, {0x06}); h.fall(); h.set_hold(false); h.deselect(); h.set_hold(true); CHECK(h.status() == 0); }},
    {"error wp-unstable", "WP# (SIO2) changed during a write of register A0h while BPRWD is 1",
     [](Host& h) { h.set_feature(0xA0, 0x80); begin_frame(h, {0x1F}); h.set_wp(false); h.send({0xA0, 0x80}); h.deselect(); }},
    {"error frame-length", "CS# rose after 3 of an opcode's 8 clocks",
     [](Host& h) { h.select(); for (int i = 0; i < 3; ++i) h.clock(0); h.deselect(); }},
    {"error frame-length", "CS# rose after 24 clocks of D8h (block erase), which takes exactly 32",
     [](Host& h) { h.frame({0xD8, 0, 0}); }},
    {"error frame-length", "CS# rose after 33 clocks of 02h (program load), inside a byte",
     [](Host& h) { begin_frame(h, {0x02, 0, 0, 0x12}); h.clock(0); h.deselect(); CHECK(h.read_cache(0, 2) == Data{0x12, 0xFF}); }},
    {"error frame-length", "inside its address; nothing is loaded",
     [](Host& h) { h.frame({0x02, 0}); }},
    {"error frame-length", "CS# rose after 8 clocks of 84h (program load random data), inside its address",
     [](Host& h) { h.frame({0x84}); }},
    {"warning unknown-command", "5Ah is not a command of this chip; the frame is ignored\n  note: SPI NOR chips give their SFDP",
     [](Host& h) { h.frame({0x5A, 0, 0, 0}); }},
    {"error quad-disabled", "6Bh (read from cache x4) is ignored, because QE is 0",
     [](Host& h) { h.frame({0x6B, 0, 0, 0}); }},
    {"error command-while-busy", "9Fh (read ID) arrives while the chip is busy, and is ignored\n  note: FFh (reset) began at",
     [](Host& h) { h.frame({0xFF}); h.read_id(); }},
    {"error command-while-busy", "wait for CRBSY to be 0",
     [](Host& h) { h.page_read(0); h.frame({0x31}); CHECK(h.read_cache(0, 1) == Data{kInvalid}); }},
    {"error command-sequence", "a cache read must begin with 13h",
     [](Host& h) { h.frame({0x31}); }},
    {"error command-sequence", "a cache read must begin with 13h",
     [](Host& h) { h.page_read(0); h.frame({0x3F}); h.wait_ready(); h.frame({0x3F}); }},
    {"error address-range", "OTP row 20h does not exist, and reads as undefined data; the last row is 1Fh",
     [](Host& h) { h.set_feature(0xB0, kOtpen); CHECK(h.read(0x20, 0, 1) == Data{kInvalid}); }},
    {"warning address-range", "fails with P_FAIL: OTP row 20h does not exist",
     [](Host& h) { h.set_feature(0xB0, kOtpen); CHECK(h.program(0x20, 0, {0}) == kPFail); }},
    {"warning address-bits", "10h (program execute) has bits set beyond the chip: row 010040h is taken as 000040h",
     [](Host& h) { h.unlock(); h.program(0x10040, 0, {0x12}); CHECK(h.peek(0x40, 0, 1) == Data{0x12}); }},
    {"error reserved-bit", "writing 18h to register B0h sets the reserved bits 08h",
     [](Host& h) { h.set_feature(0xB0, 0x18); CHECK(h.get_feature(0xB0) == 0x10); }},
    {"error reserved-bit", "40h is written to register D0h, which does not exist",
     [](Host& h) { h.set_feature(0xD0, 0x40); }},
    {"warning reserved-bit", "00h is written to register D0h, which does not exist",
     [](Host& h) { h.set_feature(0xD0, 0x00); }},
    {"warning reserved-bit", "register D0h is read, but does not exist",
     [](Host& h) { CHECK(h.get_feature(0xD0) == 0); }},
    {"warning register-read-only", "the status register is read-only",
     [](Host& h) { h.set_feature(0xC0, kWel); CHECK(h.status() == 0); }},
    {"warning register-read-only", "its bits can only be set while ENPGM is 1",
     [](Host& h) { h.set_feature(0x60, 0x02); CHECK(h.get_feature(0x60) == 0); }},
    {"warning no-write-enable", "10h (program execute) is ignored, because WEL is 0",
     [](Host& h) { h.unlock(); h.row_command(0x10, 0); CHECK(h.status() == 0); }},
    {"warning no-write-enable", "D8h (block erase) is ignored, because WEL is 0",
     [](Host& h) { h.unlock(); h.erase(1); h.row_command(0xD8, 0); CHECK(h.status() == 0); }},
    {"warning no-write-enable", "A1h (write BBM link) is ignored, because WEL is 0",
     [](Host& h) { h.frame({0xA1, 0, 1, 0, 2}); CHECK(h.status() == 0); }},
    {"warning protected", "fails with E_FAIL: block 5 is locked (register A0h is 38h)\n  note: every block is locked at power-up",
     [](Host& h) { CHECK(h.erase(5) == kEFail); }},
    {"warning otp-protected", "fails with P_FAIL: OTP row 01h is read-only",
     [](Host& h) { h.set_feature(0xB0, kOtpen); CHECK(h.program(1, 0, {0}) == kPFail); }},
    {"warning otp-protected", "fails with E_FAIL: OTPEN is 1, and the OTP area cannot be erased",
     [](Host& h) { h.unlock(); h.set_feature(0xB0, kOtpen); CHECK(h.erase(0) == kEFail); }},
    {"warning link-table-full", "fails with P_FAIL: the table of 40 links is full",
     [](Host& h) { for (int i = 0; i <= 40; ++i) h.link(i, 100 + i); }},
    {"warning bad-block", "block 7 is bad, and an erase destroys its mark",
     [](Host& h) { h.chip().inject("bad_blocks=7"); h.unlock(); CHECK(h.erase(7) == kEFail); }},
    {"warning bad-block", "row 0001C2h (block 7, page 2) is programmed, in a bad block",
     [](Host& h) { h.chip().inject("bad_blocks=7"); h.unlock(); CHECK(h.program(0x1C2, 0, {0}) == kPFail); }},
    {"warning aborted", "FFh (reset) cuts D8h (block erase) short",
     [](Host& h) { h.unlock(); h.frame({0x06}); h.row_command(0xD8, 0); h.reset(); }},
    {"warning half-done", "row 000003h (block 0, page 3) is programmed, but a reset or power cut left it half done",
     [](Host& h) { h.unlock(); h.frame({0x06}); h.row_command(0xD8, 0); h.power_cycle(); h.unlock(); h.program(3, 0, {0}); }},
    {"warning read-past-end", "03h (read from cache) reads column 2112, beyond the page's last column 2111",
     [](Host& h) { CHECK(h.read_cache(2111, 3) == Data{0xFF, kInvalid, kInvalid}); }},
    {"warning write-past-end", "02h (program load) loads column 2112, beyond the page's last column 2111",
     [](Host& h) { h.load(2111, {1, 2, 3}); CHECK(h.read_cache(2111, 1) + h.read_cache(0, 2) == Data{1, 0xFF, 0xFF}); }},
    {"warning load-discarded", "02h (program load) throws away 1 byte that no 10h has programmed, from column 000h on",
     [](Host& h) { h.unlock(); h.frame({0x06}); h.load(0, {0x11}); h.load(1, {0x22}); h.row_command(0x10, 64); h.wait_ready(); CHECK(h.peek(64, 0, 2) == Data{0xFF, 0x22}); }},
    {"warning zero-to-one", "column 005h of row 000001h (block 0, page 1) holds 0Fh and is programmed with F0h",
     [](Host& h) { h.unlock(); h.set_feature(0xB0, 0); h.program(1, 5, {0x0F}); CHECK(h.program(1, 5, {0xF0}) == 0); CHECK(h.peek(1, 5, 1) == Data{0}); }},
    {"error cache-undefined", "undefined after the end of a continuous read; send 13h",
     [](Host& h) { read_continuously(h, kMain); h.wait(6_us); CHECK(h.read_cache(0, kMain + 2) == Data(kMain + 2, kInvalid)); }},
    {"warning cache-undefined", "undefined after a reset; send 13h",
     [](Host& h) { h.reset(); CHECK(h.read_cache(0, 2) == Data(2, kInvalid)); }},
    {"warning cache-undefined", "row 000002h (block 0, page 2) is programmed from the cache, with 2111 bytes undefined after a program",
     [](Host& h) { h.unlock(); h.program(1, 0, {1}); h.load(5, {2}, 0x84); h.execute(2); }},
    {"warning partial-continuous-read", "ends after 5 of the 2048 bytes of row 000001h",
     [](Host& h) { read_continuously(h, kMain + 5); }},
    {"warning tRST", "13h (page read) comes ",
     [](Host& h) { read_continuously(h, kMain); h.set_feature(0xB0, kEccEn); h.page_read(0); }},
    {"error ecc-segment-reprogrammed", "ECC segment 2 of row 000001h (block 0, page 1) is programmed a second time",
     [](Host& h) { h.unlock(); h.program(1, 0x400, {1}); h.program(1, 0x824, {2}); CHECK(h.page_read(1) == 0x20); }},
    {"warning ecc-parity-area", "column 818h of row 000001h (block 0, page 1) is programmed with ECC on",
     [](Host& h) { h.unlock(); h.program(1, 0x817, {1, 2}); CHECK(h.read(1, 0x817, 2) == Data{1, 2}); }},
    {"warning ecc-parity-missing", "row 000001h (block 0, page 1) was programmed with ECC off",
     [](Host& h) { h.unlock(); h.set_feature(0xB0, 0); h.program(1, 0, {0}); h.set_feature(0xB0, kEccEn); CHECK(h.page_read(1) == 0x20); }},
};
// clang-format on

}  // namespace

TEST_CASE("each mistake gets one finding, which names its cause", "[findings]") {
  const int mode = GENERATE(0, 3);
  for (const Mistake& mistake : kMistakes) {
    Host host(mode);
    CAPTURE(mode, mistake.heading, mistake.words);
    mistake.make(host);
    Names headings;
    for (const std::string& rule : host.errors()) headings.push_back("error " + rule);
    for (const std::string& rule : host.warnings()) headings.push_back("warning " + rule);
    CHECK(headings == Names{mistake.heading});
    CHECK_THAT(host.text(), contains(mistake.words));
  }
}

TEST_CASE("every protocol rule has a mistake that fires it at its own severity", "[findings]") {
  Host host;
  for (const RuleInfo& rule : own_rules(host.chip().instance().family().rules)) {
    if (rule.kind != RuleKind::protocol) continue;
    const std::string heading =
        (rule.severity == Severity::error ? "error " : "warning ") + std::string(rule.name);
    CAPTURE(heading);
    CHECK(std::ranges::count(kMistakes, heading, &Mistake::heading) > 0);
  }
}

TEST_CASE("a timing finding says which command it was in", "[findings]") {
  Host host;
  host.select();
  host.send({0x9F});
  host.set(sclk, 0).wait(3_ns).set(sclk, 1);
  CHECK(host.text() ==
        "veriflash: error: flash: 273.000 ns: tWL: SCLK low is 3.000 ns, at least 4 ns required\n"
        "  note: SCLK fell at 270.000 ns, in 9Fh (read ID)\n");
}

}  // namespace veriflash::test::spi
