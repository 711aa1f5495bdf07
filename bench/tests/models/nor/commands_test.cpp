// Table 3 and the status tables, in word and in byte mode.
#include <functional>
#include <map>

#include "host.hpp"

namespace veriflash::test::parallel_nor {
namespace {

/// A word of the array that no command set or table holds, to tell read mode by.
constexpr std::uint16_t kMark = 0x6B6B;

void check_read_mode(Host& h) {
  h.store(h.word(0x10), kMark);
  CHECK(h.read(h.word(0x10)) == (kMark & h.ones()));
}

void check_full_buffer(Host& h) {
  std::vector<std::uint16_t> data;
  for (std::uint32_t n = 0; n < 64 / h.unit_bytes(); ++n) data.push_back((n * 0x0703) & h.ones());
  data[1] = 0xF0;  // Commands are only data here.
  data[2] = 0x29;
  const std::uint32_t page = h.sector(511) + h.word(32);
  h.load_buffer(page, data);
  CHECK(h.stored(page) == h.ones());
  h.command("buffer-confirm", page).finish();
  for (std::uint32_t n = 0; n < data.size(); ++n) CHECK(h.read(page + n) == data[n]);
  CHECK(h.read(page - 1) == h.ones());
  CHECK(h.read(page + data.size()) == h.ones());
}

void check_security_sector(Host& h) {
  h.store(3, kMark).store(h.sector(1), kMark).command("enter-security");
  CHECK(h.read(3) == h.ones());
  h.program(3, 0x1234).load_buffer(h.word(128) - 1, {0x42}).command("buffer-confirm").finish();
  CHECK(h.read(3) == (0x1234 & h.ones()));
  CHECK(h.read(h.word(128) - 1) == 0x42);
  CHECK(h.read(h.sector(1)) == (kMark & h.ones()));
  CHECK(h.command("reset").read(3) == (0x1234 & h.ones()));
  CHECK(h.command("exit-security").read(3) == (kMark & h.ones()));
}

void check_suspend_and_resume(Host& h) {
  h.store(h.sector(2), 0).store(h.sector(3), kMark).suspend_erase(2);
  CHECK(h.read(h.sector(3)) == (kMark & h.ones()));
  h.wait(10_s);
  CHECK(h.stored(h.sector(2)) == 0);
  // It had run from the end of the window to 20 us after B0h: 1 ms + 120 ns - 50 us + 20 us.
  CHECK(h.command("resume").finish() == 500_ms - 970'120_ns);
  CHECK(h.read(h.sector(2)) == h.ones());

  h.suspend_program(h.sector(4), 0x12);
  CHECK(h.read(h.sector(3)) == (kMark & h.ones()));
  CHECK(h.stored(h.sector(4)) == h.ones());
  CHECK(h.command("resume").finish() == 120_us - 20'120_ns);
  CHECK(h.read(h.sector(4)) == 0x12);
}

void check_deep_power_down(Host& h) {
  h.command("deep-power-down").wait(20_us);
  CHECK(h.state() == "deep-power-down");
  h.command("release-power-down").wait(200_us);
  check_read_mode(h);
}

void check_password_program(Host& h) {
  const std::uint32_t parts = 8 / h.unit_bytes();
  const auto part = [&](std::uint32_t n) { return (kPassword >> n * 64 / parts) & h.ones(); };
  h.command("enter-password");
  for (std::uint32_t n = 0; n < parts; ++n) {
    CHECK(h.read(n) == h.ones());
    h.command("password-program", n, part(n)).finish();
  }
  for (std::uint32_t n = 0; n < parts; ++n) CHECK(h.read(n) == part(n));
}

void check_lock_register(Host& h) {
  CHECK(h.command("enter-lock-register").read(77) == h.ones());
  h.command("lock-register-program", 0, 0xFFFD).finish();
  h.command("lock-register-program", 0, 0xFFFE).finish();
  CHECK(h.read(0) == (0xFFFC & h.ones()));
}

void check_spbs(Host& h) {
  h.command("enter-spb");
  for (const std::uint32_t sector : {5, 511}) {
    CHECK(h.command("spb-program", h.sector(sector) + 9).toggles(h.sector(sector)));
    h.finish();
    CHECK(h.read(h.sector(sector)) == 0);
  }
  CHECK(h.read(h.sector(4)) == 1);
  CHECK(h.command("spb-erase").toggles(0));
  h.finish();
  CHECK(h.read(h.sector(5)) == 1);
  CHECK(h.read(h.sector(511)) == 1);
}

void check_spb_lock(Host& h) {
  CHECK(h.command("enter-spb-lock").read(0) == 1);
  CHECK(h.command("spb-lock-set").read(0) == 0);
}

void check_dpbs(Host& h) {
  CHECK(h.command("enter-dpb").read(h.sector(5)) == 1);
  CHECK(h.command("dpb-set", h.sector(5)).read(h.sector(6) - 1) == 0);
  CHECK(h.read(h.sector(6)) == 1);
  CHECK(h.command("dpb-clear", h.sector(5)).read(h.sector(5)) == 1);
}

// clang-format off
const std::map<std::string, std::function<void(Host&)>> kCommandBenches{
  {"reset", [](Host& h) {
     for (const char* mode : {"autoselect", "cfi"}) check_read_mode(h.command(mode).command("reset"));
     // It also ends a sequence after any cycle.
     const std::vector<Write> erase = cycles_of("sector-erase", h.width());
     for (std::size_t cycles = 1; cycles <= erase.size(); ++cycles) {
       for (std::size_t n = 0; n < cycles; ++n) h.write(erase[n].address, erase[n].data);
       h.command("reset").wait(1_s);
       CHECK(h.read(h.word(0x10)) == (kMark & h.ones()));
     } }},
  {"autoselect", [](Host& h) {
     h.command("autoselect");
     for (const Row& id : read_table("nor/ids.tsv")) {
       const std::uint32_t offset = from_hex(id.at(h.width() == Width::word ? "word" : "byte"));
       CHECK(h.read(offset) == (from_hex(id.at("data")) & h.ones()));
       CHECK(h.read(h.sector(9) + offset) == (from_hex(id.at("data")) & h.ones()));
     } }},
  {"cfi", [](Host& h) {
     CHECK(h.command("cfi").read(h.word(0x10)) == 'Q');
     CHECK(h.command("autoselect").read(0) == 0xC2); }},
  {"enter-security", check_security_sector},
  {"exit-security", check_security_sector},
  {"program", [](Host& h) {
     const std::uint32_t last = h.sector(512) - 1;
     CHECK(h.program(last, 0x5AF0).read(last) == (0x5AF0 & h.ones()));
     CHECK(h.program(last, 0xFF30).read(last) == (0x5A30 & h.ones()));
     CHECK(h.read(last - 1) == h.ones());
     CHECK(h.chip().read(64 * 1024 * 1024 - h.unit_bytes(), 1)[0] == 0x30); }},
  {"write-to-buffer", check_full_buffer},
  {"buffer-confirm", check_full_buffer},
  {"buffer-abort-reset", [](Host& h) {
     h.load_buffer(0, {0}).write(0, 0x28);
     CHECK(h.state() == "buffer-abort");
     check_read_mode(h.command("buffer-abort-reset"));
     CHECK(h.outputs().ready);
     CHECK(h.read(0) == h.ones()); }},
  {"chip-erase", [](Host& h) {
     h.store(0, 0).store(h.sector(512) - 1, 0).command("chip-erase").finish();
     CHECK(h.read(0) == h.ones());
     CHECK(h.read(h.sector(512) - 1) == h.ones()); }},
  {"sector-erase", [](Host& h) {
     for (const int edge : {1, 2}) h.store(h.sector(edge) - 1, 0).store(h.sector(edge), 0);
     h.command("sector-erase", h.sector(1) + 77).finish();
     CHECK(h.read(h.sector(1) - 1) == 0);
     CHECK(h.read(h.sector(1)) == h.ones());
     CHECK(h.read(h.sector(2) - 1) == h.ones());
     CHECK(h.read(h.sector(2)) == 0); }},
  {"suspend", check_suspend_and_resume},
  {"resume", check_suspend_and_resume},
  {"deep-power-down", check_deep_power_down},
  {"release-power-down", check_deep_power_down},
  {"enter-password", check_password_program},
  {"password-program", check_password_program},
  {"password-unlock", [](Host& h) {
     CHECK(h.choose_password_mode().read_in_set("spb-lock") == 0);
     h.in_set("password", "password-unlock", 0, kPassword).wait(2_us);
     CHECK(h.read_in_set("spb-lock") == 1); }},
  {"enter-lock-register", check_lock_register},
  {"lock-register-program", check_lock_register},
  {"enter-spb", check_spbs},
  {"spb-program", check_spbs},
  {"spb-erase", check_spbs},
  {"enter-spb-lock", check_spb_lock},
  {"spb-lock-set", check_spb_lock},
  {"enter-dpb", check_dpbs},
  {"dpb-set", check_dpbs},
  {"dpb-clear", check_dpbs},
  {"exit-set", [](Host& h) {
     for (const std::string set : {"lock-register", "password", "spb", "spb-lock", "dpb"}) {
       CHECK(h.command("enter-" + set).state() == set);
       check_read_mode(h.command("exit-set"));
     } }},
};

/// Each brings a chip, in whose sector 1 every operation fails, into a row of the status table.
/// Status is then read in sector 2, unless it has failed.
const std::map<std::string, std::function<void(Host&, std::uint16_t data)>> kStates{
  {"program", [](Host& h, auto data) { h.command("program", h.sector(2), data); }},
  {"program-failed", [](Host& h, auto data) { h.command("program", h.sector(1), data).wait(1_s); }},
  {"erase-window", [](Host& h, auto) { h.command("sector-erase", h.sector(2)); }},
  {"sector-erase", [](Host& h, auto) { h.command("sector-erase", h.sector(2)).wait(51_us); }},
  {"sector-erase-elsewhere", [](Host& h, auto) {
     h.command("sector-erase", h.sector(3)).wait(51_us); }},
  {"sector-erase-failed", [](Host& h, auto) { h.command("sector-erase", h.sector(1)).wait(9_s); }},
  {"chip-erase", [](Host& h, auto) { h.command("chip-erase"); }},
  {"chip-erase-failed", [](Host& h, auto) { h.command("chip-erase").wait(600_s); }},
  {"erase-suspended", [](Host& h, auto) { h.suspend_erase(2); }},
  {"erase-suspended-program", [](Host& h, auto data) {
     h.suspend_erase(3).command("program", h.sector(2), data); }},
  {"program-suspended", [](Host& h, auto data) { h.suspend_program(h.sector(2), data); }},
  {"buffer", [](Host& h, std::uint16_t data) {
     h.load_buffer(h.sector(2), {0x80, 0, data}).command("buffer-confirm", h.sector(2)); }},
  {"buffer-abort", [](Host& h, std::uint16_t data) {
     h.load_buffer(h.sector(2), {0x80, 0, data}).write(h.sector(2), 0); }},
  {"buffer-failed", [](Host& h, std::uint16_t data) {
     h.load_buffer(h.sector(1), {data}).command("buffer-confirm", h.sector(1)).wait(1_s); }},
};
// clang-format on

}  // namespace

TEST_CASE("every command of Table 3 works in word and in byte mode", "[commands]") {
  for (const Row& row : read_table("nor/commands.tsv")) {
    for (const Width width : {Width::word, Width::byte}) {
      const std::string& command = row.at("command");
      CAPTURE(command, width);
      REQUIRE(kCommandBenches.contains(command));
      Host host("", width);
      kCommandBenches.at(command)(host);
      CHECK(host.rules() == (command == "buffer-abort-reset" ? Names{"buffer-abort"} : Names{}));
    }
  }
}

TEST_CASE("every status bit is as the tables say, and undefined bits are 0", "[commands]") {
  const Width width = GENERATE(Width::word, Width::byte);
  const std::uint16_t data = GENERATE(0x807F, 0x0080);
  for (const Row& row : read_table("nor/status.tsv")) {
    const std::string& state = row.at("state");
    CAPTURE(state, width, data);
    Host host("bad_blocks=1", width);
    kStates.at(state)(host, data);
    const std::uint32_t place =
        host.sector(state.ends_with("failed") ? 1 : 2) + (state == "buffer" ? 2 : 0);
    const auto read = [&] {
      return row.at("Q7") == "x" ? host.read_status(place) : host.read(place);
    };
    const std::uint16_t reads[] = {read(), read(), read()};
    CHECK((host.sample(place).invalid == kBit7) == (row.at("Q7") == "x"));
    for (int bit = 0; bit < 16; ++bit) {
      const auto cell = row.find("Q" + std::to_string(bit));
      const std::string want = cell == row.end() ? "" : cell->second;
      const auto at = [&](int n) { return reads[n] >> bit & 1; };
      CAPTURE(bit, want);
      CHECK(at(0) == at(2));
      CHECK((at(0) != at(1)) == (want == "t"));
      if (want == "~") CHECK(at(0) != (data >> 7 & 1));
      if (want == "0" || want == "1" || want.empty()) CHECK(at(0) == (want == "1" ? 1 : 0));
    }
    CHECK(host.outputs().ready == (row.at("RY/BY#") == "1"));
    CHECK(host.errors() == kNone);
  }
}

TEST_CASE("a buffer takes its writes in any order, and the last of two at one address",
          "[commands]") {
  Host h("", GENERATE(Width::word, Width::byte));
  h.command("write-to-buffer", 0, 2).write(9, 0x0F).write(2, 0x22).write(9, 0xF0);
  h.command("buffer-confirm").finish();
  CHECK(h.read(2) == 0x22);
  CHECK(h.read(9) == 0xF0);
  CHECK(h.read(3) == h.ones());
  CHECK(h.text() == kSilence);
}

TEST_CASE("each sector restarts the erase window and adds its own erase time", "[commands]") {
  Host h("", GENERATE(Width::word, Width::byte));
  for (int n = 1; n <= 4; ++n) h.store(h.sector(n), 0);
  h.command("sector-erase", h.sector(3)).wait(40_us);
  h.write(h.sector(1), 0x30).wait(40_us);
  h.write(h.sector(1), 0x30).wait(40_us);
  CHECK(h.write(h.sector(4), 0x30).finish() == 50_us + 1500_ms);
  for (int n = 1; n <= 4; ++n) CHECK(h.read(h.sector(n)) == (n == 2 ? 0 : h.ones()));
  CHECK(h.text() == kSilence);
}

TEST_CASE("a sector joins an erase in the window's last instant, and not after it", "[commands]") {
  const Time late = GENERATE(0_ps, 1_ps);
  Host h;
  h.store(h.sector(1), 0).command("sector-erase");
  h.wait_until(h.write_end() + 50_us + late - 10_ns);
  h.write(h.sector(1), 0x30).finish();
  CHECK(h.read(h.sector(1)) == (late == 0_ps ? 0xFFFF : 0));
}

TEST_CASE("a suspend inside the erase window acts at once", "[commands]") {
  Host h;
  h.command("sector-erase", h.sector(1)).wait(1_us);
  CHECK(h.command("suspend").outputs().ready);
  CHECK((h.read(h.sector(1)) & kBit7) != 0);
  CHECK(h.command("resume").finish() == 500_ms);
  CHECK(h.text() == kSilence);
}

TEST_CASE("an operation that ends before its suspend takes effect is over", "[commands]") {
  Host h;
  h.command("program", 4, 0x1234).command("suspend").finish();
  CHECK(h.state() == "read-array");
  CHECK(h.read(4) == 0x1234);
}

TEST_CASE("autoselect, CFI and the security sector work in a suspend and return to it",
          "[commands]") {
  Host h("", GENERATE(Width::word, Width::byte));
  const bool erase = GENERATE(true, false);
  erase ? h.suspend_erase(1) : h.suspend_program(h.sector(1), 0);
  CHECK(h.command("autoselect").read(h.sector(1)) == 0xC2);
  CHECK(h.command("reset").command("cfi").read(h.word(0x11)) == 'R');
  CHECK(h.command("reset").store(0, 0).command("enter-security").read(0) == h.ones());
  CHECK(h.command("exit-security").state() == (erase ? "erase-suspended" : "program-suspended"));
  CHECK(h.command("resume").toggles(0));
  CHECK(h.text() == kSilence);
}

TEST_CASE("F0h after a failed program in an erase suspend returns to the suspend", "[commands]") {
  Host h("bad_blocks=2");
  h.suspend_erase(1).command("program", h.sector(2), 0).wait(1_ms);
  CHECK(h.command("reset").state() == "erase-suspended");
  CHECK(h.command("resume").finish() < 500_ms);
  CHECK(h.text() == kSilence);
}

TEST_CASE("ACC programs without the unlock cycles, and only while it is on", "[commands]") {
  Host h("", GENERATE(Width::word, Width::byte));
  h.set(acc_hv, 1);
  h.write(0x777, 0xA0).write(1, 0x11).finish();
  h.write(0, 0x25).write(0, 0).write(2, 0x22).write(0, 0x29).finish();
  h.program(3, 0x33).set(acc_hv, 0);
  CHECK(h.text() == kSilence);
  h.write(0x777, 0xA0).write(4, 0x44).finish();
  for (const int n : {1, 2, 3}) CHECK(h.read(n) == 0x11 * n);
  CHECK(h.read(4) == h.ones());
  CHECK(h.rules() == Names{"unknown-command"});
}

TEST_CASE("A9 at high voltage gives the IDs until it goes, without a command", "[commands]") {
  Host h("", GENERATE(Width::word, Width::byte));
  h.in_set("dpb", "dpb-set", h.sector(7)).set(a9_hv, 1);
  for (const Row& id : read_table("nor/ids.tsv")) {
    constexpr std::uint32_t kIgnoredBits = 0xFB0;  // all but A6 and A3..A0
    CHECK(h.read(h.word(from_hex(id.at("word")) | kIgnoredBits)) ==
          (from_hex(id.at("data")) & h.ones()));
  }
  CHECK(h.read(h.sector(7) + h.word(2)) == 1);
  CHECK(h.read(h.sector(8) + h.word(2)) == 0);
  CHECK(h.read(h.word(3)) == 0x19);
  CHECK(h.sample(h.word(0x40)).invalid == h.ones());
  h.set(a9_hv, 0);
  check_read_mode(h);
  CHECK(h.text() == kSilence);
}

TEST_CASE("commands ignore A24..A11 and Q15..Q8", "[commands]") {
  Host h;
  for (const Write cycle : cycles_of("autoselect", Width::word)) {
    h.write(cycle.address | 0x1FFF800, cycle.data | 0xA500);
  }
  CHECK(h.read(0) == 0xC2);
  CHECK(h.text() == kSilence);
}

TEST_CASE("the log has one entry for each operation, and for each run of reads", "[commands]") {
  Host h;
  h.command("program", 0x100, 0);
  const Time start = h.write_end();
  CHECK(h.toggles(0x100));
  h.finish();
  for (std::uint32_t n = 0; n < 40; ++n) h.read(0x200 + n);
  h.command("sector-erase", h.sector(2)).write(h.sector(3), 0x30).finish();
  REQUIRE(h.log() == Names{"read-status ok", "word-program ok", "read ok", "sector-erase ok",
                           "sector-erase ok"});
  const std::vector<Operation>& log = h.operations();
  CHECK(log[1].start == start);
  CHECK(log[1].end == start + 10_us);
  CHECK(log[1].address == 0x200);
  CHECK(log[1].length == 2);
  CHECK(log[2].address == 0x400);
  CHECK(log[2].length == 80);
  CHECK(log.back().address == 3 * kSectorBytes);
}

TEST_CASE("the debug signals follow a command from its first cycle", "[commands]") {
  Host h;
  const Write last = h.almost("program", 0x100, 0x1234);
  CHECK(h.state() == "command");
  CHECK(h.write(last.address, last.data).state() == "programming");
  CHECK(h.outputs().ready);
  CHECK(h.model().debug().busy);
  CHECK(h.model().debug().command == 0xA0);
  CHECK(h.model().debug().address == 0x200);
  h.set(reset_n, 0);
  CHECK(h.state() == "reset");
  h.wait(1_us).set(vcc, 0);
  CHECK(h.state() == "off");
}

}  // namespace veriflash::test::parallel_nor
