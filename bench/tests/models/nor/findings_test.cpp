// Every protocol finding, and the habits of real drivers that must never be errors.
#include <algorithm>
#include <functional>

#include "host.hpp"

namespace veriflash::test::parallel_nor {
namespace {

constexpr Severity kError = Severity::error;
constexpr Severity kWarning = Severity::warning;

/// A mistake that gives exactly one finding.
struct Mistake {
  std::string rule;
  Severity severity;
  std::string text;
  std::function<void(Host&)> make;
  std::string options = {};
  Width width = Width::word;
};

void send(Host& h, const std::string& command, Width as) {
  for (const Write cycle : cycles_of(command, as, 4, 0x12)) h.write(cycle.address, cycle.data);
}

void aborts(Host& h) {
  h.command("buffer-abort-reset");
  CHECK(h.log() == Names{"buffer-program aborted", "buffer-abort-reset ok"});
  CHECK(h.read(0) == h.ones());
}

void changes_nothing(Host& h) {
  h.wait(600_s);
  CHECK(h.stored(4) == h.ones());
}

// clang-format off
const std::vector<Mistake> kMistakes{
  {"bus-contention", kError, "CE# and OE# are low", [](Host& h) {
     h.drive(1).set(ce_n, 0).set(oe_n, 0); }},
  {"bus-contention", kError, "drives for 20 ns (Tdf) after a read", [](Host& h) {
     h.set(ce_n, 0).set(oe_n, 0).wait(1_us).set(oe_n, 1).wait(20_ns - 1_ps).drive(1); }},
  {"unknown-level", kError, "Q8 is X or floating in a write", [](Host& h) {
     h.almost("program");
     h.set(a, 4).drive(0, 0xFF).set(ce_n, 0).set(we_n, 0).wait(50_ns).set(we_n, 1);
     changes_nothing(h); }},
  {"unknown-level", kError, "A0 is X or floating in a write", [](Host& h) {
     h.set_unknown(a).drive(0xAA).set(ce_n, 0).set(we_n, 0).wait(50_ns).set(we_n, 1); }},
  {"unknown-level", kError, "A-1 is X or floating in a read", [](Host& h) {
     h.release().set(ce_n, 0).set(oe_n, 0).wait(200_ns);
     CHECK(h.outputs().invalid == 0xFF);
     h.set(oe_n, 1); }, "", Width::byte},
  {"unknown-level", kError, "BYTE# is X or floating while the chip is selected", [](Host& h) {
     h.set_unknown(byte_n); h.read(0); h.read(1); }},
  {"unknown-level", kError, "WE# is X or floating", [](Host& h) {
     h.drive(0xF0).set(ce_n, 0).set(we_n, 0).wait(50_ns).set_unknown(we_n); }},
  {"write-glitch", kWarning, "both low for 4.999 ns, and under 5 ns", [](Host& h) {
     const Write last = h.almost("autoselect");
     h.set(ce_n, 0).set(we_n, 0).wait(4999_ps).set(we_n, 1).wait(1_ns);
     CHECK(h.write(last.address, last.data).read(0) == 0xC2); }},
  {"write-ignored", kWarning, "RESET# was low", [](Host& h) {
     h.set(reset_n, 0); h.command("cfi").reset();
     CHECK(h.read(0x10) == 0xFFFF); }},
  {"Toes", kError, "OE# was low for the whole write pulse", [](Host& h) {
     h.set(a, 0x55).drive(0x98).set(oe_n, 0).set(we_n, 0).set(ce_n, 0).wait(50_ns).set(ce_n, 1);
     CHECK(h.state() == "read-array"); }},
  {"write-ignored", kWarning, "OE# was low", [](Host& h) {
     h.drive(0xF0).set(oe_n, 0).set(we_n, 0).set(ce_n, 0).wait(1_ns).set(ce_n, 1); }, "timing=off"},
  {"unknown-command", kWarning, "A0h to 555h begins no command in read-array mode", [](Host& h) {
     changes_nothing(h.write(0x555, 0xA0).write(4, 0)); }},
  {"unknown-command", kWarning, "20h after the unlock cycles is no command", [](Host& h) {
     h.almost("autoselect"); h.write(0x555, 0x20); }},
  {"broken-sequence", kWarning, "cycle 1 of the unlock sequence is AAh to 554h, but must be AAh to 555h",
   [](Host& h) { changes_nothing(h.write(0x554, 0xAA).write(0x2AA, 0x55).write(0x555, 0xA0).write(4, 0)); }},
  {"broken-sequence", kWarning, "cycle 2 of the unlock sequence is 54h to 2AAh, but must be 55h to 2AAh",
   [](Host& h) { changes_nothing(h.write(0x555, 0xAA).write(0x2AA, 0x54).write(0x555, 0xA0).write(4, 0)); }},
  {"broken-sequence", kWarning, "cycle 3 of the unlock sequence is A0h to 155h", [](Host& h) {
     h.almost("autoselect"); changes_nothing(h.write(0x155, 0xA0).write(4, 0)); }},
  {"broken-sequence", kWarning, "cycle 4 of the erase sequence is 30h to 00h", [](Host& h) {
     h.almost("autoselect"); h.write(0x555, 0x80).write(0, 0x30); }},
  {"broken-sequence", kWarning, "cycle 6 of the erase sequence is 10h to 00h, but must be 10h to 555h",
   [](Host& h) { h.almost("chip-erase"); CHECK(h.write(0, 0x10).state() == "read-array"); }},
  {"broken-sequence", kWarning, "must be 30h to a sector, or 10h to AAAh", [](Host& h) {
     h.almost("chip-erase"); h.write(0, 0x20); }, "", Width::byte},
  {"broken-sequence", kWarning, "must be 00h or 01h", [](Host& h) {
     CHECK(h.command("enter-dpb").write(0, 0xA0).write(0, 2).read(0) == 1); }},
  {"broken-sequence", kWarning, "cycle 2 of the password unlock sequence is 07h", [](Host& h) {
     h.command("enter-password").write(0, 0x25).write(0, 7); }, "", Width::byte},
  {"unlock-address", kWarning, "goes to 554h", [](Host& h) {
     CHECK(h.write(0xAAA, 0xAA).write(0x554, 0x55).write(0xAAA, 0x90).read(0) == 0xC2); },
   "", Width::byte},
  {"word-address-in-byte-mode", kWarning, "AAh to 555h has the address for word mode, but BYTE# is low",
   [](Host& h) { send(h, "program", Width::word); changes_nothing(h); }, "", Width::byte},
  {"word-address-in-byte-mode", kWarning, "it must go to AAh", [](Host& h) {
     send(h, "cfi", Width::word); }, "", Width::byte},
  {"byte-address-in-word-mode", kWarning, "it must go to 555h", [](Host& h) {
     send(h, "program", Width::byte); changes_nothing(h); }},
  {"command-not-allowed", kError, "program (A0h) is not allowed in autoselect mode", [](Host& h) {
     changes_nothing(h.command("autoselect").command("program", 4, 0)); }},
  {"command-not-allowed", kError, "write to buffer (25h) is not allowed in CFI mode", [](Host& h) {
     changes_nothing(h.command("cfi").load_buffer(4, {0}).command("buffer-confirm")); }},
  {"command-not-allowed", kError, "not allowed in a protection command set", [](Host& h) {
     changes_nothing(h.command("enter-spb").command("program", 4, 0)); }},
  {"command-not-allowed", kError, "erase (80h) is not allowed while an erase is suspended",
   [](Host& h) { CHECK(h.suspend_erase(1).command("chip-erase").state() == "erase-suspended"); }},
  {"command-not-allowed", kError, "suspend (B0h) is not allowed while an erase is suspended",
   [](Host& h) { h.suspend_erase(1).suspend_program(4, 0); CHECK(h.read(4) == 0); }},
  {"command-not-allowed", kError, "program (A0h) is not allowed while a program is suspended",
   [](Host& h) { changes_nothing(h.suspend_program(h.sector(1), 0).command("program", 4, 0)); }},
  {"command-not-allowed", kError, "suspend (B0h) is not allowed while a program is suspended",
   [](Host& h) { h.suspend_program(0, 0).command("suspend"); }},
  {"command-not-allowed", kError, "resume (30h) is not allowed in CFI mode", [](Host& h) {
     CHECK(h.suspend_erase(1).command("cfi").command("resume").state() == "cfi"); }},
  {"command-not-allowed", kError, "deep power down (B9h) is not allowed while an erase", [](Host& h) {
     h.suspend_erase(1).command("deep-power-down"); }},
  {"command-not-allowed", kError, "(E0h) is not allowed while the security sector is mapped",
   [](Host& h) { h.command("enter-security").in_set("dpb", "dpb-set"); }},
  {"command-not-allowed", kWarning, "CFI query in autoselect mode", [](Host& h) {
     CHECK(h.command("autoselect").command("cfi").read(0x10) == 'Q'); }},
  {"command-set-exit", kWarning, "F0h leaves the dpb command set", [](Host& h) {
     CHECK(h.command("enter-dpb").write(0, 0x90).command("reset").read(0) == 0xFFFF); }},
  {"stray-command", kWarning, "no program or erase is running", [](Host& h) { h.command("suspend"); }},
  {"stray-command", kWarning, "the erase is suspended already", [](Host& h) {
     h.suspend_erase(1).command("suspend"); }},
  {"stray-command", kWarning, "nothing is suspended", [](Host& h) { h.command("resume"); }},
  {"stray-command", kWarning, "not in deep power down", [](Host& h) {
     h.command("release-power-down"); }},
  {"write-while-busy", kWarning, "AAh to 555h is ignored: the chip is busy\n  note: a word-program began",
   [](Host& h) { changes_nothing(h.command("program", 5, 0).command("program", 4, 0)); }},
  {"write-while-busy", kWarning, "a chip-erase cannot be suspended", [](Host& h) {
     CHECK(h.command("chip-erase").command("suspend").finish() > 199_s); }},
  {"write-while-busy", kWarning, "the word-program has failed, and only F0h", [](Host& h) {
     h.command("program", h.sector(1), 0).wait(1_ms);
     changes_nothing(h.command("program", 4, 0)); }, "bad_blocks=1"},
  {"erase-cancelled", kWarning, "AAh to 555h inside the sector erase window", [](Host& h) {
     h.store(0, 0).command("sector-erase").command("program", 4, 0);
     changes_nothing(h);
     CHECK(h.read(0) == 0); }},
  {"buffer-abort", kWarning, "20h to 00h counts 33 writes, but the buffer holds 32", [](Host& h) {
     aborts(h.command("write-to-buffer", 0, 32)); }},
  {"buffer-abort", kWarning, "counts 65 writes, but the buffer holds 64", [](Host& h) {
     aborts(h.command("write-to-buffer", 0, 64)); }, "", Width::byte},
  {"buffer-abort", kWarning, "is in sector 1, but 25h named sector 0", [](Host& h) {
     aborts(h.command("write-to-buffer", 0, 1).write(h.sector(1), 0)); }},
  {"buffer-abort", kWarning, "29h to 10000h is in sector 1", [](Host& h) {
     aborts(h.load_buffer(0, {0}).command("buffer-confirm", h.sector(1))); }},
  {"buffer-abort", kWarning, "to 20h is outside the buffer page 00h to 1Fh", [](Host& h) {
     aborts(h.command("write-to-buffer", 0, 1).write(0, 0).write(32, 0)); }},
  {"buffer-abort", kWarning, "to 40h is outside the buffer page 00h to 3Fh", [](Host& h) {
     h.load_buffer(62, {1, 2, 3, 4, 5}).command("buffer-confirm"); }, "", Width::byte},
  {"buffer-abort", kWarning, "follows the last of 2 data writes, where 29h must come", [](Host& h) {
     aborts(h.load_buffer(0, {0, 0}).write(2, 0)); }},
  {"abort-reset-required", kWarning, "that takes AAh to 555h, 55h to 2AAh, F0h to 555h", [](Host& h) {
     CHECK(h.command("write-to-buffer", 0, 32).command("reset").state() == "buffer-abort");
     CHECK(h.reset().read(0) == 0xFFFF); }, "waive=buffer-abort"},
  {"protected-sector", kWarning, "word-program changes nothing in sector 511: WP# is low",
   [](Host& h) { h.set(wp_n, 0); h.program(h.sector(511), 0); }},
  {"protected-sector", kWarning, "sector-erase changes nothing in sector 0: its DPB is set",
   [](Host& h) { CHECK(h.in_set("dpb", "dpb-set").command("sector-erase").toggles(0)); }},
  {"protected-sector", kWarning, "chip-erase changes nothing in sector 0: its SPB is set",
   [](Host& h) { h.in_set("spb", "spb-program").command("chip-erase"); }},
  {"protected-sector", kWarning, "the security sector is locked", [](Host& h) {
     h.command("enter-security").program(9, 0); }, "factory_locked=yes"},
  {"protected-sector", kWarning, "the security sector is mapped over it", [](Host& h) {
     CHECK(h.command("enter-security").program(128, 0).stored(128) == 0xFFFF); }},
  {"suspended-sector", kError, "word-program in sector 0, whose erase is suspended", [](Host& h) {
     changes_nothing(h.suspend_erase(0).command("program", 4, 0)); }},
  {"aborted", kWarning, "RESET# cuts the word-program short, which leaves the data from byte 08h half programmed",
   [](Host& h) { h.command("program", 4, 0).reset(); }},
  {"aborted", kWarning, "the loss of power cuts the spb-erase short", [](Host& h) {
     h.command("enter-spb").command("spb-erase").power_cycle(); }},
  {"half-done", kWarning, "byte 08h is read after a program or erase was cut short", [](Host& h) {
     h.command("program", 4, 0).reset().read(4); }, "waive=aborted"},
  {"zero-to-one", kWarning, "byte 08h holds 0Fh and is programmed with 3Ch", [](Host& h) {
     CHECK(h.program(4, 0x0F).program(4, 0x3C).read(4) == 0x0C); }},
  {"spb-locked", kWarning, "lock bit is set, until a password unlock", [](Host& h) {
     h.choose_password_mode().in_set("spb", "spb-erase"); }},
  {"lock-register", kWarning, "programming FFF9h is aborted", [](Host& h) {
     h.in_set("lock-register", "lock-register-program", 0, 0xFFF9);
     CHECK(h.read_in_set("lock-register") == 0xFFFF); }},
  {"password", kWarning, "the password is wrong", [](Host& h) {
     h.choose_password_mode().in_set("password", "password-unlock"); }},
  {"password", kWarning, "not in password mode", [](Host& h) {
     h.in_set("spb-lock", "spb-lock-set").in_set("password", "password-unlock", 0, ~0ULL).wait(9_us);
     CHECK(h.read_in_set("spb-lock") == 0); }},
  {"password", kWarning, "cannot be changed in password mode", [](Host& h) {
     h.choose_password_mode().in_set("password", "password-program"); }},
  {"undefined-read", kWarning, "read of 09h in sector 0, whose program is suspended", [](Host& h) {
     h.suspend_program(0, 0).read(9); }},
  {"undefined-read", kWarning, "read of 80h, beyond the 256 bytes of the security sector",
   [](Host& h) { CHECK(h.command("enter-security").sample(128).invalid == 0xFFFF); }},
  {"deep-power-down", kError, "read of 00h in deep power down", [](Host& h) {
     h.command("deep-power-down").wait(20_us);
     CHECK(h.sample(0).invalid == 0xFFFF);
     CHECK(h.reset().read(0) == 0xFFFF); }},
  {"deep-power-down", kWarning, "AAh to 555h is ignored in deep power down", [](Host& h) {
     h.command("deep-power-down").wait(20_us);
     changes_nothing(h.command("program", 4, 0)); }},
};
// clang-format on

/// A chip with a mark that shows read mode, which must have no error when the test ends.
struct Driven : Host {
  explicit Driven(const std::string& options = "", Width width = Width::word)
      : Host(options, width) {
    store(word(0x10), 0x6B);
  }
  void check_working() {
    CHECK(read(word(0x10)) == 0x6B);
    CHECK(program(sector(100), 0x21).read(sector(100)) == 0x21);
    CHECK(errors() == kNone);
  }
};

}  // namespace

TEST_CASE("a mistake gives one finding, which names its cause", "[findings]") {
  for (const Mistake& mistake : kMistakes) {
    CAPTURE(mistake.rule, mistake.text);
    Host host(mistake.options, mistake.width);
    mistake.make(host);
    host.wait(1_us);
    CHECK_THAT(host.text(), contains(mistake.text));
    CHECK(host.rules() == Names{mistake.rule});
    CHECK(host.errors().size() == (mistake.severity == kError ? 1 : 0));
  }
}

TEST_CASE("every protocol rule has a mistake that breaks it", "[findings]") {
  Host host;
  for (const RuleInfo& rule : own_rules(host.chip().instance().family().rules)) {
    if (rule.kind != RuleKind::protocol) continue;
    CAPTURE(rule.name);
    CHECK(std::ranges::count(kMistakes, rule.name, &Mistake::rule) > 0);
  }
}

TEST_CASE("a second mistake is found once the host has begun again", "[findings]") {
  Host h;
  for (int attempt = 0; attempt < 2; ++attempt) h.write(0x555, 0xAA).write(0x2AB, 0x55).write(0, 1);
  h.read(0);
  h.write(0, 1);
  CHECK(h.rules() == Names{"broken-sequence", "broken-sequence", "unknown-command"});
}

TEST_CASE("an erase that breaks before its second unlock is one finding", "[findings]") {
  Host h("", GENERATE(Width::word, Width::byte));
  std::vector<Write> cycles = cycles_of(GENERATE("sector-erase", "chip-erase"), h.width());
  cycles[GENERATE(0, 1, 2)].address ^= 0x10;
  for (const Write cycle : cycles) h.store(0, 0).write(cycle.address, cycle.data);
  CHECK(h.rules() == Names{"broken-sequence"});
  CHECK(h.read(0) == 0);
}

TEST_CASE("a timing finding names the write that it measures from", "[findings]") {
  Host h;
  h.set(a, 0x555).drive(0xAA).set(ce_n, 0).set(we_n, 0).wait(50_ns).set(we_n, 1).wait(10_ns);
  h.set(a, 0x2AA).drive(0x55).wait(30_ns).set(we_n, 0).wait(50_ns).set(we_n, 1).wait(50_ns);
  CHECK(h.text() ==
        "veriflash: error: flash: 1090.000 ns: Twc: the write cycle is 90.000 ns, at least 100 ns "
        "required\n  note: the write began at 1000.000 ns, writing AAh to 555h\n");
  // Nothing cascades: the cycle counts.
  CHECK(h.write(0x555, 0x90).read(0) == 0xC2);
}

TEST_CASE("drivers write FFh after F0h, and 70h after changing protection", "[drivers]") {
  Driven h("", GENERATE(Width::word, Width::byte));
  h.command("cfi").command("reset").write(0, 0xFF);
  h.in_set("spb", "spb-program", h.sector(3)).write(h.sector(3), 0x70);
  h.check_working();
}

TEST_CASE("drivers try 98h at every address and width", "[drivers]") {
  Driven h("", GENERATE(Width::word, Width::byte));
  for (const std::uint32_t place : {0x55, 0x555, 0xAA, 0xAAA, 0x154, 0x2A}) {
    h.command("reset").write(0, 0xFF).write(place, 0x9898);
    CHECK((h.read(h.word(0x10)) == 'Q') == (place == h.word(0x55)));
  }
  h.command("reset");
  h.check_working();
}

TEST_CASE("drivers read odd bytes of the CFI table, and beyond its end", "[drivers]") {
  Driven h("", Width::byte);
  CHECK(h.command("cfi").read(0x21) == 'Q');
  for (const std::uint32_t word : {0x3D, 0x3F, 0x51, 0x53})
    CHECK(h.sample(word * 2).invalid == 0xFF);
  h.command("reset");
  h.check_working();
}

TEST_CASE("U-Boot unlocks at a sector's base, and leaves the SPB set with F0h", "[drivers]") {
  Driven h;
  for (std::uint32_t base = 0; base < h.sector(20); base += h.sector(1)) {
    h.write(base + 0x555, 0xAA).write(base + 0x2AA, 0x55).write(base + 0x555, 0xC0);
    CHECK(h.read(base) == 1);
    h.write(base, 0xF0);
  }
  h.check_working();
}

TEST_CASE("U-Boot may send the second unlock cycle to 554h in byte mode", "[drivers]") {
  Driven h("", Width::byte);
  h.store(h.sector(1), 0);
  for (const Write cycle : cycles_of("sector-erase", Width::byte, h.sector(1))) {
    h.write(cycle.address == 0x555 ? 0x554 : cycle.address, cycle.data);
  }
  h.finish();
  CHECK(h.read(h.sector(1)) == 0xFF);
  h.check_working();
}

TEST_CASE("Linux suspends again at once, and the erase then makes no progress", "[drivers]") {
  Driven h;
  const Time left = Host().suspend_erase(1).command("resume").finish();
  h.suspend_erase(1);
  for (int n = 0; n < 5; ++n) {
    h.command("resume").wait(300_us);
    CHECK(h.command("suspend").finish() == 20_us);
  }
  CHECK(h.command("resume").finish() == left);
  h.check_working();
}

TEST_CASE("Linux suspends and resumes an erase that has ended", "[drivers]") {
  Driven h;
  h.command("sector-erase", h.sector(1)).finish();
  CHECK(h.command("suspend").read(h.sector(1)) == 0xFFFF);
  h.command("resume");
  h.check_working();
}

TEST_CASE("Linux gives up on a suspend and resumes before it has taken effect", "[drivers]") {
  Driven h;
  h.command("sector-erase", h.sector(1)).wait(1_ms);
  h.command("suspend").command("resume").finish();
  h.check_working();
}

TEST_CASE("Linux programs a buffer during an erase suspend", "[drivers]") {
  Driven h;
  h.suspend_erase(1).load_buffer(0x40, {1, 2}).command("buffer-confirm").finish();
  CHECK(h.read(0x41) == 2);
  h.command("resume").finish();
  h.check_working();
  CHECK(h.text() == kSilence);
}

TEST_CASE("Linux resets with the unlock cycles and F0h, in any state", "[drivers]") {
  Driven h("bad_blocks=1");
  h.command("buffer-abort-reset").command("cfi").command("buffer-abort-reset");
  h.command("autoselect").command("buffer-abort-reset");
  h.command("program", h.sector(1), 0).wait(1_ms);
  h.command("buffer-abort-reset");
  h.check_working();
  CHECK(h.text() == kSilence);
}

TEST_CASE("Linux sends F0h to a busy chip after a time-out", "[drivers]") {
  Driven h;
  CHECK(h.command("program", 4, 0x1234).command("reset").toggles(4));
  h.finish();
  CHECK(h.read(4) == 0x1234);
  h.check_working();
}

TEST_CASE("drivers poll anywhere, and compare whole words for ever after a failure", "[drivers]") {
  Driven h("bad_blocks=1");
  h.command("program", h.sector(1) + 9, 0).wait(100_s);
  for (const std::uint32_t place : {0U, h.sector(1), h.sector(300)}) {
    CHECK((h.sample(place).bus ^ h.sample(place).bus) == kBit6);
  }
  h.command("reset");
  h.check_working();
}

}  // namespace veriflash::test::parallel_nor
