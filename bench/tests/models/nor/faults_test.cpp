// Injected faults, operations that are broken off, and following a recorded chip.
#include <algorithm>
#include "host.hpp"

namespace veriflash::test::parallel_nor {
namespace {

bool has_failed(Host& h) {
  h.wait(600_s);
  const bool failed = !h.outputs().ready && (h.read_status(0) & kBit5) != 0;
  h.command("reset");
  return failed;
}

Host recorded() {
  Setup setup;
  setup.recorded = true;
  return Host("busy=max", Width::word, kPart, setup);
}

/// A read that the recorded chip answers with `answer`.
void poll(Host& h, std::uint32_t place, std::uint16_t answer) {
  h.address(place).wait(20_ns).set(ce_n, 0).set(oe_n, 0).wait(120_ns);
  h.model().wave_follower().follow_output(h.now(), answer);
  h.set(ce_n, 1).set(oe_n, 1).wait(20_ns);
}

}  // namespace

TEST_CASE("a chosen buffer page fails to program, and is left half done", "[faults]") {
  Host h("program_fail=2");
  CHECK_FALSE(has_failed(h.command("program", 63, 0)));
  CHECK(has_failed(h.command("program", 64, 0)));
  CHECK(h.read(64) != 0);
  CHECK(h.read(64) != 0xFFFF);
  CHECK(has_failed(h.load_buffer(95, {0}).command("buffer-confirm")));
  CHECK_FALSE(has_failed(h.command("program", 96, 0)));
  CHECK(h.text() == kSilence);
}

TEST_CASE("a failing sector is left damaged, while the others of its erase are erased",
          "[faults]") {
  Host h;
  h.chip().inject("erase_fail=2");
  h.store(h.sector(3), 0).command("sector-erase", h.sector(2)).write(h.sector(3), 0x30);
  CHECK(has_failed(h));
  CHECK(h.chip().read(2 * kSectorBytes, 16) != std::vector<std::uint8_t>(16, 0xFF));
  CHECK(h.read(h.sector(3)) == 0xFFFF);
  CHECK(h.log().at(0) == "sector-erase failed");
  CHECK(h.log().at(1) == "sector-erase ok");
}

TEST_CASE("a sector wears out after its number of erases, chip erases included", "[faults]") {
  Host h("wear_out=2");
  CHECK_FALSE(has_failed(h.command("sector-erase")));
  CHECK_FALSE(has_failed(h.command("chip-erase")));
  CHECK(has_failed(h.command("sector-erase")));
  CHECK_FALSE(has_failed(h.command("sector-erase", h.sector(1))));
}

TEST_CASE("a flipped bit shows on the bus and not through the back door", "[faults]") {
  Host h("flips=0x101:2");
  CHECK(h.read(0x80) == 0xFBFF);
  CHECK(h.read(0x81) == 0xFFFF);
  CHECK(h.stored(0x80) == 0xFFFF);
  Host bytes("flips=0x101:2", Width::byte);
  CHECK(bytes.read(0x100) == 0xFF);
  CHECK(bytes.read(0x101) == 0xFB);
}

TEST_CASE("a hung operation toggles without Q5 until RESET#", "[faults]") {
  const bool erase = GENERATE(true, false);
  Host h(erase ? "hang=erase" : "hang=program");
  h.command(erase ? "sector-erase" : "program").wait(1000_s);
  CHECK(h.command("suspend").finish() == Time::never());
  CHECK(h.toggles(0));
  CHECK((h.read_status(0) & kBit5) == 0);
  CHECK(h.reset().program(h.sector(1), 0x12).read(h.sector(1)) == 0x12);
  CHECK(h.rules() == Names{"aborted"});
}

TEST_CASE("a hang that never comes is pointed out at the end, and fails nothing", "[faults]") {
  const std::string activity = GENERATE("read", "reset", "program");
  Host h("hang=" + activity);
  h.reset().read(0);
  h.command("program").chip().finish();
  CHECK(h.text() == (activity == "program"
                         ? kSilence
                         : "veriflash: hint: flash: the option hang did nothing, since the "
                           "operation that it names never made this chip busy\n"));
  CHECK(h.rules() == kNone);
}

TEST_CASE("a chip that hangs in power-up or reset stays busy and gives no data", "[faults]") {
  const bool reset = GENERATE(true, false);
  Host h(reset ? "hang=reset" : "hang=power_up power_up=wait");
  if (reset) h.command("program").reset();
  CHECK(h.wait_for_ready() == Time::never());
  h.wait(1_ms);
  CHECK(h.command("cfi").sample(0x10).invalid == 0xFFFF);
  CHECK(h.power_cycle().read(0x10) == 0xFFFF);
  CHECK(h.errors() == kNone);
}

TEST_CASE("RESET# or a power cut leaves a program half done, by the seed", "[faults]") {
  const bool by_reset = GENERATE(true, false);
  const bool suspended = GENERATE(true, false);
  const auto damage = [&](const std::string& options) {
    Host h(options);
    h.load_buffer(0, std::vector<std::uint16_t>(32, 0x0F0F)).command("buffer-confirm").wait(50_us);
    if (suspended) h.command("suspend").finish();
    by_reset ? h.reset() : h.power_cycle();
    CHECK(h.state() == "read-array");
    CHECK(std::ranges::count(h.log(), "buffer-program aborted") == 1);
    CHECK(h.rules() == Names{"aborted"});
    return h.chip().read(0, 64);
  };
  const std::vector<std::uint8_t> bytes = damage("seed=1");
  CHECK(std::ranges::count(bytes, 0xFF) < 32);
  CHECK(std::ranges::count(bytes, 0x0F) < 32);
  for (const std::uint8_t byte : bytes) CHECK((byte & 0x0F) == 0x0F);
  CHECK(damage("seed=1") == bytes);
  CHECK(damage("seed=2") != bytes);
}

TEST_CASE("an erase that is broken off has done some sectors and damaged one", "[faults]") {
  const std::vector<std::uint8_t> zeros(16, 0);
  const std::vector<std::uint8_t> blank(16, 0xFF);
  const auto at = [](std::uint32_t sector) { return sector * kSectorBytes + 0x9000; };
  Host h;
  for (const int sector : {1, 2, 3}) h.chip().write(at(sector), zeros);
  h.command("sector-erase", h.sector(1))
      .write(h.sector(2), 0x30)
      .write(h.sector(3), 0x30)
      .wait(700_ms);
  if (GENERATE(true, false)) h.command("suspend").wait(10_s);
  h.power_cycle();
  CHECK(h.chip().read(at(1), 16) == blank);
  CHECK(h.chip().read(at(2), 16) != blank);
  CHECK(h.chip().read(at(2), 16) != zeros);
  CHECK(h.chip().read(at(3), 16) == zeros);
  h.command("sector-erase", h.sector(2)).finish();
  CHECK(h.chip().read(at(2), 16) == blank);
}

TEST_CASE("RESET# inside the erase window changes nothing", "[faults]") {
  Host h;
  h.store(0, 0x1234).command("sector-erase").reset().wait(1_s);
  CHECK(h.read(0) == 0x1234);
}

TEST_CASE("a recorded wave may begin in the middle of a sequence", "[recorded]") {
  Host h = recorded();
  h.write(0x41, 0x1234).read(0);
  h.write(0, 0x29).command("resume").program(0, 0);
  CHECK(h.text() == kSilence);
  CHECK(h.write(0, 0x29).rules() == Names{"unknown-command"});
}

TEST_CASE("the model follows a recorded RY/BY#", "[recorded]") {
  Host h = recorded();
  const auto ready_after = [&](Time time) {
    h.wait(time).model().wave_follower().follow_ready(h.now());
    h.apply(h.pins()).wait(100_ns);
  };
  h.command("program", 0, 0x1234);
  ready_after(3_us);
  CHECK(h.read(0) == 0x1234);
  h.command("sector-erase").wait(1_ms);
  h.command("suspend");
  ready_after(3_us);
  CHECK(h.state() == "erase-suspended");
  h.command("resume").set(reset_n, 0).wait(10_us).set(reset_n, 1);
  ready_after(1_us);
  CHECK(h.command("cfi").rules() == Names{"aborted"});
}

TEST_CASE("the model follows recorded status", "[recorded]") {
  Host h = recorded();
  h.command("program", 4, 0x0080);
  poll(h, 4, 0x0040);
  poll(h, 4, 0x0000);
  CHECK(h.state() == "programming");
  SECTION("Q7 at the programmed address") {
    poll(h, 5, 0x00C0);
    CHECK(h.state() == "programming");
    poll(h, 4, 0x0080);
    CHECK(h.state() == "read-array");
  }
  SECTION("a steady Q6 anywhere") {
    poll(h, 0, 0x1234);
    CHECK(h.state() == "read-array");
  }
  SECTION("Q5 in two reads between which Q6 toggles") {
    poll(h, 4, 0x0060);
    poll(h, 4, 0x0020);
    CHECK(h.state() == "program-failed");
  }
  CHECK(h.command("reset").text() == kSilence);
}

TEST_CASE("an SPB erase that is broken off clears some SPBs", "[faults]") {
  constexpr std::uint32_t kSectors = 24;
  Host h;
  for (std::uint32_t n = 0; n < kSectors; ++n) h.in_set("spb", "spb-program", h.sector(n));
  h.command("enter-spb").command("spb-erase").wait(1_ms);
  h.reset();
  std::uint32_t cleared = 0;
  for (std::uint32_t n = 0; n < kSectors; ++n) cleared += h.read_in_set("spb", h.sector(n));
  CHECK(cleared > 0);
  CHECK(cleared < kSectors);
}

TEST_CASE("a recorded password is taken to be right", "[recorded]") {
  Host h = recorded();
  h.in_set("spb-lock", "spb-lock-set")
      .in_set("password", "password-unlock", 0, kPassword)
      .wait(2_us);
  CHECK(h.in_set("spb", "spb-program").text() == kSilence);
}

}  // namespace veriflash::test::parallel_nor
