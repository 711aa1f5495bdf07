// Programming a page that already holds data.
#include "host.hpp"

namespace veriflash::test {

TEST_CASE("a program without an erase passes, stores the AND of both, and is one warning") {
  NandHost h;
  h.program(64, Words(2048, 0x0F));
  CHECK(h.program(64, Words(2048, 0xF0)) == 0xE0);
  CHECK(h.read(64, 1) == Words{0x00});
  CHECK(h.warnings() == Names{"zero-to-one"});
  CHECK(h.errors() == kNone);
  CHECK_THAT(h.text(), contains("(2048 such bytes in all)"));
}

TEST_CASE("padding, the same data, fewer ones and a bad-block mark need no erase") {
  NandHost h(GENERATE(kLf, kUf16, kAd), "flips=0:0:1");
  h.program(0, h.pattern(1));
  h.program(0, h.pattern(1));
  h.program(0, {h.lanes, h.pattern(1)[1] & 0x0F0F});
  h.program(0, {0}, h.columns / 1024 * 1024);
  h.erase(0);
  h.program(0, h.pattern(2));
  CHECK(h.rules() == kNone);
}

TEST_CASE("only what is left in the cache counts, and only a program that happens") {
  NandHost h;
  h.put(0, {0x0F});
  h.open(0x80, 0).data({0xF0}).command(0x85).column(0).data({0x07}).command(0x10).ready();
  h.set(wp_n, 0);
  h.program(0, {0xF0});
  CHECK(h.rules() == Names{"write-protected"});
}

TEST_CASE(
    "a missing erase that another warning tells of gets no second one, unless that is waived") {
  struct Cause {
    std::string rule;
    void (*prepare)(NandHost&);
  };
  const Cause cause =
      GENERATE(Cause{"page-order", [](NandHost& h) { h.program(row(9, 1), {0}); }},
               Cause{"NOP",
                     [](NandHost& h) {
                       h.program(row(9), {0}), h.program(row(9), {0}), h.program(row(9), {0});
                     }},
               Cause{"NOP", [](NandHost& h) { h.set_feature(0xB0, 2).program(row(9), {0}); }},
               Cause{"bad-block", [](NandHost& h) { h.chip().inject("bad_blocks=9"); }},
               Cause{"half-done", [](NandHost& h) { h.start_program(row(9), {0}).power_cycle(); }});
  for (const bool waived : {false, true}) {
    NandHost h(kAd, "waive=aborted" + (waived ? "," + cause.rule : ""));
    h.put(row(9), {0x0F});
    cause.prepare(h);
    h.program(row(9), {0xF0});
    CHECK(h.rules() == Names{waived ? "zero-to-one" : cause.rule});
  }
}

TEST_CASE("nothing is claimed of bytes that another randomizer setting has scrambled") {
  NandHost h(kAd);
  h.set_feature(0xB0, 2).program(1, {0x0F});
  h.set_feature(0xB0, 0).program(1, {0xF0});
  CHECK(h.rules() == kNone);
}

TEST_CASE("in a recorded wave only the zeros that were seen being programmed count") {
  NandHost h(kLf, "", {.recorded = true});
  h.program(0, {0x0F});
  h.program(0, {0xFF, 0xF0});
  CHECK(h.rules() == kNone);
  h.program(0, {0xF0});
  CHECK(h.rules() == Names{"zero-to-one"});
}

}  // namespace veriflash::test
