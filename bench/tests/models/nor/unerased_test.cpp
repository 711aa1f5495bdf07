// Cells that need an erase: the warnings aborted, half-done and zero-to-one.
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test::parallel_nor {

TEST_CASE("an erase that is cut short leaves its sector half done until the next", "[unerased]") {
  const bool by_reset = GENERATE(true, false);
  Host h("", GENERATE(Width::word, Width::byte));
  h.store(h.sector(1), 0).command("sector-erase", h.sector(1)).wait(1_ms);
  if (GENERATE(true, false)) h.command("suspend").finish();
  by_reset ? h.reset() : h.power_cycle();
  CHECK_THAT(h.text(), contains(by_reset ? "RESET# cuts" : "the loss of power cuts") &&
                           contains("the sector-erase short, which leaves sector 1 half erased"));
  h.read(h.sector(1) - 1);
  h.read(h.sector(2));
  CHECK(h.warnings() == Names{"aborted"});

  // A run of reads is one finding, and the noise in the sector adds no zero-to-one.
  for (std::uint32_t n = 1; n <= 20; ++n) h.read(h.sector(2) - n);
  h.program(h.sector(1), 0x7E7E);
  CHECK(h.warnings() == Names{"aborted", "half-done", "half-done"});

  h.command(GENERATE("sector-erase", "chip-erase"), h.sector(1)).finish();
  CHECK(h.program(h.sector(1), 0x12).read(h.sector(1)) == 0x12);
  CHECK(h.rules().size() == 3);
}

TEST_CASE("a program that is cut short spoils only the bytes that it changes", "[unerased]") {
  Host h("", GENERATE(Width::word, Width::byte));
  const bool security = GENERATE(false, true);
  if (security) h.command("enter-security");
  h.load_buffer(4, {0, h.ones(), 0}).command("buffer-confirm").reset();
  if (!security) h.command("enter-security");
  h.read(4);  // In the other of the two
  h.command(security ? "enter-security" : "exit-security");
  CHECK(h.program(5, 0x12).program(7, 0x34).read(5) == 0x12);
  CHECK(h.rules() == Names{"aborted"});
  h.read(6);
  CHECK(h.rules() == Names{"aborted", "half-done"});
}

TEST_CASE("a reset that damages nothing is not aborted", "[unerased]") {
  Host h("waive=protected-sector program_fail=1");
  SECTION("the erase window") { h.command("sector-erase"); }
  SECTION("a protected program") { h.in_set("dpb", "dpb-set").command("program"); }
  SECTION("a protected erase") { h.in_set("dpb", "dpb-set").command("sector-erase").wait(60_us); }
  SECTION("a program that has failed") { h.command("program", 32, 0).wait(1_ms); }
  h.reset().read(0);
  CHECK(h.text() == kSilence);
}

TEST_CASE("a saved state keeps what is half done, and the back door mends it", "[unerased]") {
  const Scratch scratch;
  Host before;
  before.load_buffer(4, {0, 0}).command("buffer-confirm").power_cycle();
  before.chip().save_state(scratch.path("state"));

  Host h("load_state=" + scratch.path("state"));
  CHECK(h.store(4, 0x1234).read(4) == 0x1234);
  CHECK(h.text() == kSilence);
  h.read(5);
  CHECK(h.rules() == Names{"half-done"});
}

TEST_CASE("data that asks a 0 to become 1 warns once, but for FFh padding", "[unerased]") {
  Host h;
  if (GENERATE(false, true)) h.command("enter-security");
  h.program(4, 0x0F0F).program(4, 0xFF0E).program(4, 0x07FF).program(4, 0x070E).program(5, 0);
  CHECK(h.text() == kSilence);
  h.load_buffer(4, {0x170E, 0x0101}).command("buffer-confirm").finish();
  CHECK(h.warnings() == Names{"zero-to-one"});
  CHECK_THAT(h.text(), contains("byte 09h") && contains("holds 07h and is programmed with 17h") &&
                           contains("3 such bytes"));
  CHECK(h.read(4) == 0x070E);
}

TEST_CASE("a second password asks a 0 to become 1, and a second lock bit does not", "[unerased]") {
  Host h;
  for (const std::uint16_t bits : {0xFFFE, 0xFFFD}) {
    h.in_set("lock-register", "lock-register-program", 0, bits);
  }
  CHECK(h.in_set("password", "password-program", 1, 0x1234).text() == kSilence);
  CHECK(h.in_set("password", "password-program", 1, 0x4321).rules() == Names{"zero-to-one"});
}

TEST_CASE("a program that protection refuses asks for nothing", "[unerased]") {
  Host h;
  h.store(4, 0).in_set("dpb", "dpb-set").program(4, 0x1234);
  CHECK(h.rules() == Names{"protected-sector"});
}

TEST_CASE("a recorded chip is not judged by damage that the model made up", "[unerased]") {
  Setup setup;
  setup.recorded = true;
  Host h("erase_fail=0", Width::word, kPart, setup);
  h.command("sector-erase").wait(1_s);
  h.command("reset").load_buffer(0, std::vector<std::uint16_t>(8, 0x7E7E));
  h.command("buffer-confirm").finish();
  CHECK(h.text() == kSilence);

  // No wave shows which sector a chip had reached.
  h.command("chip-erase").wait(1_ms);
  h.reset().read(0);
  CHECK(h.rules() == Names{"aborted"});
}

}  // namespace veriflash::test::parallel_nor
