// Where Q7 can be trusted: the notes to Figures 18 and 19.
#include "host.hpp"

namespace veriflash::test::parallel_nor {
namespace {

/// Q6 toggles at every address, whatever Q7 does there.
bool q7_valid(Host& h, std::uint32_t place) {
  CHECK(h.toggles(place));
  const std::uint16_t invalid = h.sample(place).invalid;
  CHECK((invalid & ~kBit7) == 0);
  return invalid == 0;
}

}  // namespace

TEST_CASE("in a program Q7 is valid only at the last address loaded", "[polling]") {
  Host h(GENERATE("", "program_fail=0"), GENERATE(Width::word, Width::byte));
  SECTION("a word") { h.command("program", 5, 0); }
  SECTION("a buffer") {
    h.command("write-to-buffer", 0, 2).write(4, 0).write(6, 0).write(5, 0);
    h.command("buffer-confirm");
  }
  SECTION("in an erase suspend") { h.suspend_erase(1).command("program", 5, 0); }
  SECTION("after a resume") { h.suspend_program(5, 0).command("resume"); }
  SECTION("in the security sector") { h.command("enter-security").command("program", 5, 0); }
  CHECK(q7_valid(h, 5));
  for (const std::uint32_t place : {4U, 6U, h.sector(1) + 5}) CHECK_FALSE(q7_valid(h, place));
  CHECK(h.text() == kSilence);
}

TEST_CASE("in a sector erase Q7 is valid only in its sectors", "[polling]") {
  Host h("erase_fail=1", GENERATE(Width::word, Width::byte));
  h.command("sector-erase", h.sector(1)).write(h.sector(3), 0x30);
  h.wait(GENERATE(0_us, 100_us, 10_s));  // In the window, running, and failed
  for (const std::uint32_t n : {0, 1, 2, 3, 4}) {
    CHECK(q7_valid(h, h.sector(n)) == (n % 2 == 1));
    CHECK(q7_valid(h, h.sector(n + 1) - 1) == (n % 2 == 1));
  }
  CHECK(h.text() == kSilence);
}

TEST_CASE("in a chip erase Q7 is valid in every sector that is not protected", "[polling]") {
  Host h;
  h.in_set("dpb", "dpb-set", h.sector(2)).command("chip-erase");
  for (const std::uint32_t n : {0, 2, 511}) CHECK(q7_valid(h, h.sector(n)) == (n != 2));
}

TEST_CASE("Q7 is valid where no cell of the array is being changed", "[polling]") {
  Host h;
  SECTION("an erase of a protected sector") { h.in_set("dpb", "dpb-set").command("sector-erase"); }
  SECTION("a buffer abort") { h.command("write-to-buffer", 0, 1).write(0, 0).write(32, 0); }
  SECTION("the lock register") {
    h.command("enter-lock-register").command("lock-register-program", 0, 0xFFFE);
  }
  SECTION("an SPB erase") { h.command("enter-spb").command("spb-erase"); }
  CHECK(q7_valid(h, 32));
}

TEST_CASE("a Q7 that was invalid shows the array once the operation is over", "[polling]") {
  Host h;
  h.store(9, 0).command("program", 5, 0).set(a, 9).wait(20_ns).set(ce_n, 0).set(oe_n, 0);
  CHECK_FALSE(h.wait(1_us).valid(kBit7));
  CHECK(h.wait(10_us).valid(kBit7));
  CHECK((h.outputs().bus & kBit7) == 0);
}

}  // namespace veriflash::test::parallel_nor
