// HOLD#, power, hosts that are not there yet, the log, and recorded waves.
#include "core/text.hpp"
#include "host.hpp"

namespace veriflash::test::spi {
namespace {

/// A hold in which another chip is clocked. SCLK is high before and after it.
void hold_for_another_chip(Host& host, bool on_sclk_high) {
  const auto change = [&](bool level) {
    if (!on_sclk_high) host.set(sclk, 0).wait(10_ns);
    host.set_hold(level);
    host.wait(10_ns);
  };
  change(false);
  host.set(sclk, 0).wait(20_ns);
  CHECK(host.outputs().driven == 0);
  host.set_period(10_ns);
  for (const int bits : {3, 0, 1}) host.clock(bits, 2);
  host.set_period(20_ns);
  host.put(0, 0);
  change(true);
  host.set(sclk, 0).wait(10_ns);
}

Probe& clock_idly(Probe& chip, int clocks) {
  while (clocks-- > 0) chip.set(sclk, 1).wait(1_ns).set(sclk, 0).drive(clocks, 0xF).wait(1_ns);
  return chip;
}

Host recording(const std::string& options = "") {
  Setup setup;
  setup.recorded = true;
  return Host(0, options, k1Gb, setup);
}

/// A frame in which the recorded chip gave `answer`.
void replay(Host& host, const Data& bytes, int answer) {
  host.select();
  host.send(bytes);
  host.put(0, 0);
  for (int bit = 7; bit >= 0; --bit) {
    host.set(sclk, 0).wait(10_ns).set(sclk, 1).wait(10_ns);
    host.model().wave_follower().follow_output(host.now(), (answer >> bit & 1) << 1);
  }
  host.deselect();
}

}  // namespace

TEST_CASE("a hold at any clock of a frame changes neither what goes in nor out", "[hold]") {
  const int mode = GENERATE(0, 3);
  const bool on_sclk_high = GENERATE(false, true);
  const Data command{0x03, 0x01, 0x23, 0x00};
  for (int at = 1; at < 48; ++at) {
    CAPTURE(mode, on_sclk_high, at);
    Host host(mode);
    host.poke(0, 0x123, {0xA6, 0x59});
    host.select();
    int answer = 0;
    for (int clock = 0; clock < 48; ++clock) {
      if (clock == at) hold_for_another_chip(host, on_sclk_high);
      host.fall();
      host.put(clock < 32 ? command[clock / 8] >> (7 - clock % 8) : 0);
      host.wait(10_ns);
      if (clock >= 32) answer = answer << 1 | (host.valid(kSo) ? host.outputs().bus >> 1 : 0x10000);
      host.set(sclk, 1).wait(10_ns);
    }
    host.deselect();
    CHECK(answer == 0xA659);
    CHECK(host.text().empty());
  }
}

TEST_CASE("HOLD# that changes while SCLK is high counts from the next falling edge", "[hold]") {
  Host host;
  host.select();
  host.send({0x9F, 0});
  host.receive(1);
  host.set_hold(false);
  CHECK(host.wait(100_ns).valid(kSo));
  CHECK(host.set(sclk, 0).wait(15_ns - 1_ps).outputs().driven == kSo);
  CHECK(host.wait(1_ps).outputs().driven == 0);
  host.set(sclk, 1).wait(10_ns);
  host.set_hold(true);
  CHECK(host.wait(100_ns).outputs().driven == 0);
  CHECK(host.set(sclk, 0).wait(15_ns - 1_ps).outputs().driven == 0);
  CHECK(host.wait(1_ps).valid(kSo));
}

TEST_CASE("the outputs stay off when CS# rises in a hold", "[hold]") {
  Host host;
  host.select();
  host.send({0x9F, 0});
  host.receive(1);
  host.fall();
  host.set_hold(false);
  host.wait(20_ns).set(cs_n, 1);
  host.set_hold(true);
  for (int i = 0; i < 30; ++i) CHECK(host.wait(1_ns).outputs().driven == 0);
  host.wait(30_ns);
  CHECK(host.read_id()[0] == 0xC2);
  CHECK(host.text().empty());
}

TEST_CASE("the outputs stay off when a hold follows within tLZ of the last", "[hold]") {
  Host host;
  host.select();
  host.send({0x9F, 0});
  host.receive(1);
  host.fall();
  host.set_hold(false);
  host.wait(20_ns);
  host.set_hold(true);
  host.wait(10_ns);
  host.set_hold(false);
  for (int i = 0; i < 30; ++i) CHECK(host.wait(1_ns).outputs().driven == 0);
}

TEST_CASE("with QE at 1 a low SIO3 is no hold", "[hold]") {
  Host host(GENERATE(0, 3));
  host.set_feature(0xB0, kQe);
  host.set_hold(false);
  CHECK(host.read_id()[0] == 0xC2);
  CHECK(host.text().empty());
}

TEST_CASE("WP# and HOLD# that float count as high", "[hold]") {
  Host host;
  host.set_feature(0xA0, 0xB8);
  host.release().wait(200_ns).set(cs_n, 0);
  for (int bit = 23; bit >= 0; --bit) {
    host.drive(0x1FA000 >> bit & 1, 1).wait(10_ns).set(sclk, 1).wait(10_ns).set(sclk, 0);
  }
  host.deselect();
  CHECK(host.get_feature(0xA0) == 0);
  CHECK(host.text().empty());
}

TEST_CASE("behind an inout shell, a low HOLD# may be one that floats", "[hold]") {
  Setup setup;
  setup.host_enable_visible = GENERATE(false, true);
  Host host(0, "", k1Gb, setup);
  host.set_hold(false);
  host.read_id();
  CHECK(host.rules() == Names{"hold-low"});
  CHECK((host.text().find("floats reads as low") == std::string::npos) ==
        setup.host_enable_visible);
}

TEST_CASE("data that changes with SCLK is taken as it was, with one hold error", "[bus]") {
  const bool clock_first = GENERATE(true, false);
  Host host;
  host.select();
  for (int bit = 7; bit > 0; --bit) host.clock(0x06 >> bit);
  host.fall();
  host.put(0);
  host.wait(10_ns);
  if (clock_first) host.rise();
  host.put(1);
  host.set(sclk, 1).wait(10_ns);
  host.deselect();
  CHECK(host.status() == kWel);
  CHECK(host.rules() == Names{"tHDDAT"});
  CHECK(host.timing("tHDDAT").worst == 0_ps);
}

TEST_CASE(
    "what happens while the chip is deselected is no finding, and when it is off, one warning",
    "[bus]") {
  Host host;
  clock_idly(host, 40).set_unknown(sclk).wait(5_ns).set_unknown(cs_n).wait(5_ns);
  host.apply(spinand::idle()).wait(50_ns).set(cs_n, 0).wait(1_ns).set(cs_n, 1).wait(50_ns);
  CHECK(host.status() == 0);
  CHECK(host.text().empty());
  host.set(vcc, 0).wait(10_ns).set(cs_n, 0);
  clock_idly(host, 40);
  CHECK(host.outputs().driven == 0);
  CHECK(host.rules() == Names{"no-power"});
}

TEST_CASE("a host that starts with every pin low, or X, is still in reset", "[bus]") {
  const bool unknown = GENERATE(false, true);
  const bool mode3 = GENERATE(false, true);
  Probe chip(k1Gb, "power_up=wait");
  chip.set(cs_n, 0).drive(0, 0xF);
  if (unknown) chip.set_unknown(cs_n).set_unknown(sclk);
  chip.wait(50_ns).apply(spinand::idle().set(sclk, mode3)).wait(3_ms);
  CHECK(chip.text().empty());
}

TEST_CASE("a select that is low from the start is too early once an opcode follows", "[bus]") {
  Probe chip(k1Gb, "power_up=wait");
  chip.set(cs_n, 0);
  for (int bit = 7; bit >= 0; --bit) {
    CHECK(chip.text().empty());
    chip.wait(10_ns).set(sclk, 0).drive(0x04 >> bit & 1, 1).wait(10_ns).set(sclk, 1);
  }
  CHECK(chip.rules() == Names{"tVSL"});
}

TEST_CASE("a host that does not wait for power-up gets one finding, and its answers", "[power]") {
  Host host(0, "power_up=wait");
  CHECK(host.read_id()[0] == 0xC2);
  CHECK(host.status() == 0);
  CHECK(host.rules() == Names{"tVSL"});
}

TEST_CASE("power_up=done also holds for power that first rises later", "[power]") {
  Probe chip(k1Gb);
  chip.set(vcc, 0).wait(1_us).set(vcc, 1).wait(1_ns).set(cs_n, 0).wait(1_us);
  CHECK(chip.text().empty());
}

TEST_CASE("a power cut lets go of the bus at once, and loses WEL", "[power]") {
  const bool unknown = GENERATE(false, true);
  Host host;
  host.frame({0x06});
  host.select();
  host.send({0x05});
  CHECK(host.receive(1) == Data{kWel});
  unknown ? host.set_unknown(vcc) : host.set(vcc, 0);
  CHECK(host.outputs().driven == 0);
  host.deselect();
  host.power_cycle();
  CHECK(host.status() == 0);
  CHECK(host.text().empty());
}

TEST_CASE("a status read repeats the live register, and no byte of it is torn", "[bus]") {
  Host host(GENERATE(0, 3), "program_fail=5");
  host.unlock();
  host.frame({0x06});
  host.row_command(0x10, 5);
  const Time ready = host.deselected_at() + 360_us;
  host.select();
  host.send({0x0F, 0xC0});
  host.wait_until(ready - 250_ns);
  CHECK(host.receive(3) == Data{kWel | kOip, kWel | kOip, kPFail});
}

TEST_CASE("the log has each operation with its address, length, outcome and time", "[log]") {
  Host host(0, "erase_fail=2");
  host.flip(5, 0, 1);
  host.erase(1);
  host.unlock();
  host.program(5, 0, {1, 2, 3});
  host.erase(2);
  host.read(5, 1, 2);
  host.frame({0x5A});
  host.set_feature(0xB0, kCont);
  host.read(7, 0, 2 * kMain);
  host.wait(6_us).wait(1_ps);
  host.row_command(0x13, 9);
  host.wait(10_us);
  host.reset();
  Names lines;
  for (const Operation& operation : host.operations()) {
    if (operation.name == "get-feature" || operation.name == "write-enable") continue;
    lines.push_back(format("{} {} {} {}", operation.name,
                           operation.address ? hex(*operation.address) : "-", operation.length,
                           operation.outcome));
    if (operation.name == "page-program") CHECK(operation.end - operation.start == 360_us);
  }
  CHECK(lines == Names{"block-erase 40h 0 protected", "set-feature A0h 1 ok", "program-load - 3 ok",
                       "page-program 05h 3 ok", "block-erase 80h 0 failed",
                       "page-read 05h 0 corrected", "read-from-cache 05h 2 ok",
                       "unknown-command 5Ah 0 ignored", "set-feature B0h 1 ok",
                       "page-read 07h 0 ok", "continuous-read 07h 4096 ok",
                       "page-read 09h 0 aborted", "reset - 0 ok"});
}

TEST_CASE("the debug signals follow the command and the state", "[log]") {
  Host host;
  const auto state = [&] {
    return host.chip().instance().family().states[host.model().debug().state];
  };
  CHECK(state() == "idle");
  host.row_command(0x13, 0x123);
  CHECK(state() == "page-read");
  CHECK(host.model().debug().command == 0x13);
  CHECK(host.model().debug().address == 0x123);
  CHECK(host.model().debug().busy);
  CHECK(host.wait(2_us).outputs().next == host.deselected_at() + 80_us);
  host.wait(80_us);
  CHECK_FALSE(host.model().debug().busy);
  const auto [opcode, name] = GENERATE(std::pair{0x03, "data-out"}, std::pair{0x02, "data-in"});
  host.select();
  host.send({opcode, 0, 0});
  CHECK(state() == name);
  host.set(vcc, 0).wait(1_ns);
  CHECK(state() == "off");
}

TEST_CASE("a recording may begin after the host has set the chip up", "[recorded]") {
  Host host = recording("power_up=wait");
  SECTION("in a program") {
    host.row_command(0x10, 5);
    CHECK(host.status() == (kWel | kOip));
  }
  SECTION("in a cache read") { host.frame({0x31}); }
  SECTION("in a continuous read") { host.read_cache(0, 2 * kMain); }
  SECTION("with four lanes in use") {
    host.select();
    host.send({0x32, 0, 0});
    host.send({0x12}, 4);
    host.deselect();
    CHECK(host.read_cache(0, 1) == Data{0x12});
  }
  CHECK(host.text().empty());
}

TEST_CASE("a recording may begin inside a frame", "[recorded]") {
  Setup setup;
  setup.recorded = true;
  Probe chip(k1Gb, "", setup);
  chip.set(cs_n, 0).drive(0, 1);
  for (int i = 0; i < 11; ++i) chip.wait(10_ns).set(sclk, 1).wait(10_ns).set(sclk, 0);
  chip.wait(10_ns).set(cs_n, 1);
  CHECK(chip.text().empty());
}

TEST_CASE("what a recording has shown is held against the host", "[recorded]") {
  Host host = recording();
  SECTION("WEL") {
    host.frame({0x04});
    host.row_command(0x10, 5);
    CHECK(host.rules() == Names{"no-write-enable"});
  }
  SECTION("a register that was read") {
    replay(host, {0x0F, 0xB0}, kEccEn);
    host.frame({0x6B});
    CHECK(host.rules() == Names{"quad-disabled"});
  }
  SECTION("a power cycle") {
    host.power_cycle();
    host.erase(1);
    CHECK(host.rules() == Names{"protected"});
  }
}

TEST_CASE("a recorded SO that is stuck high teaches the model nothing", "[recorded]") {
  Host host = recording();
  replay(host, {0x0F, 0xA0}, 0xFF);
  CHECK(host.erase(1) == 0);
}

TEST_CASE("an operation ends when the recorded status says so", "[recorded]") {
  const int answer = GENERATE(0x00, kOip, kCrbsy);
  Host host = recording();
  host.poke(5, 0, {0x42});
  host.row_command(0x13, 5);
  replay(host, {0x0F, 0xC0}, answer);
  CHECK(host.read_cache(0, 1) == Data{answer == 0 ? 0x42 : kInvalid});
  CHECK(host.rules() == (answer == 0 ? Names{} : Names{"command-while-busy"}));
}

}  // namespace veriflash::test::spi
