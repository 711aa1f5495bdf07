// Faults, power cuts, saved state, users' own parts, the log, and recorded waves.
#include <algorithm>

#include "core/text.hpp"
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {
namespace {

/// Neither all 00h nor all FFh.
bool half_done(const Words& words) {
  return words != Words(words.size(), 0x00) && words != Words(words.size(), 0xFF);
}

std::string own_part(const Scratch& scratch, const std::string& keys,
                     const std::string& base = kLf) {
  return scratch.write("own.toml", "format = 1\nname = \"OWN\"\nbase = \"" + base + "\"\n" + keys);
}

Names log_of(NandHost& h) {
  Names lines;
  for (const Operation& op : h.operations()) {
    lines.push_back(
        format("{} {} {} {}", op.name, op.address ? hex(*op.address) : "-", op.length, op.outcome));
  }
  return lines;
}

std::string_view state_of(NandHost& h) {
  h.model().settle();
  return h.chip().instance().family().states[h.model().debug().state];
}

}  // namespace

TEST_CASE("a factory bad block is marked in two pages, fails, and loses its marks to an erase") {
  const std::string part = GENERATE(kLf, kUf16, kAd);
  NandHost h(part, "bad_blocks=9");
  const std::uint32_t spare = part == kLf ? 2048 : part == kUf16 ? 1024 : 4096;
  for (const int page : {0, 1}) CHECK(h.read(row(9, page), 2, spare) == Words{0, h.lanes});
  CHECK(h.read(row(9, 2), 1, spare) == Words{h.lanes});
  CHECK(h.erase(9) == 0xE1);
  CHECK(h.read(row(9), 1, spare) == Words{h.lanes});
  CHECK(h.program(row(9), {0}, spare) == 0xE1);
  CHECK(h.read(row(9), 1, spare) == Words{0});
}

// Table 16: blocks 0 to 7 are good, and so are at least 2008 of each die's 2048.
TEST_CASE("bad blocks drawn from the seed are marked, and keep to what the datasheet guarantees") {
  const auto marked = [](const std::string& options) {
    NandHost h(kAd, options);
    Words blocks;
    for (int block = 0; block < 4096; ++block) {
      if (h.stored(row(block), 1, 4096) == Words{0}) blocks.push_back(block);
    }
    return blocks;
  };
  const Words most = marked(format("bad_blocks=random:80 seed={}", GENERATE(1, 2, 3)));
  REQUIRE(most.size() == 80);
  CHECK(most.front() >= 8);
  CHECK((most[39] < 2048 && most[40] >= 2048));
  CHECK(marked("bad_blocks=random:200").size() == 200);
}

TEST_CASE("a failed program or erase leaves its data half done, and a block wears out") {
  NandHost h(kLf, "program_fail=1 wear_out=2");
  CHECK(h.program(1, Words(64)) == 0xE1);
  CHECK(half_done(h.read(1, 64)));
  CHECK(h.status() == 0xE0);
  CHECK(h.erase(0) == 0xE0);
  CHECK(h.erase(0) == 0xE0);
  h.program(0, Words(64));
  CHECK(h.erase(0) == 0xE1);
  CHECK(half_done(h.read(0, 64)));
  CHECK(h.erase(1) == 0xE0);
}

TEST_CASE("a chip that hangs stays busy until it is reset") {
  NandHost read(kLf, "hang=read"), erase(kLf, "hang=erase"), cached(kLf, "hang=program");
  CHECK(read.start_read(0).busy_time() == Time::never());
  CHECK(read.command(0xFF).busy_time() == 5_us);
  CHECK(erase.start_erase(0).busy_time() == Time::never());
  CHECK(erase.status() == 0x80);
  CHECK(cached.start_program(0, {0}, 0x15).ready().start_program(1, {0}, 0x15).busy_time() ==
        Time::never());
  CHECK(Probe(kLf, "power_up=wait hang=power_up").wait_for_ready() == Time::never());
  CHECK(NandHost(kLf, "hang=reset").command(0xFF).busy_time() == Time::never());
}

TEST_CASE(
    "a power cut, a reset and WP# low each leave a page half programmed, as the seed has it") {
  const std::string cause = GENERATE("a power cut", "a reset", "WP# going low");
  const auto cut = [&cause](const std::string& options) {
    NandHost h(kLf, options);
    h.start_program(5, Words(64)).wait(100_us);
    if (cause == "a power cut") h.power_cycle();
    if (cause == "a reset") h.command(0xFF);
    if (cause == "WP# going low") CHECK(h.set(wp_n, 0).wait_for_ready() == 10100_ns);
    h.ready().set(wp_n, 1);
    Words page = h.read(5, 64);
    CHECK_THAT(h.text(),
               contains(cause + " cuts the page-program short, which leaves block 0 page 5 half"));
    h.erase(0);
    CHECK(h.read(5, 1) == Words{0xFF});
    CHECK(h.rules() == Names{"aborted", "half-done"});
    return page;
  };
  const Words page = cut("seed=1");
  CHECK(half_done(page));
  CHECK(cut("seed=1") == page);
  CHECK(cut("seed=2") != page);
}

TEST_CASE("a cut erase leaves the block half erased, and a page that only waited stays blank") {
  NandHost h;
  h.put(row(1, 63), Words(64));
  CHECK(half_done(h.start_erase(1).power_cycle().read(row(1, 63), 64)));
  h.start_program(0, Words(64), 0x15).ready().start_program(1, Words(64)).power_cycle();
  CHECK(half_done(h.stored(0, 64)));
  CHECK(h.stored(1, 64) == Words(64, 0xFF));
}

TEST_CASE("WP# low also stops a program that runs behind the cache") {
  NandHost h;
  h.start_program(0, Words(64), 0x15).ready();
  CHECK(h.set(wp_n, 0).wait_for_ready(false) == 100_ns);
  CHECK(h.ready().status() == 0x60);
  CHECK(half_done(h.stored(0, 64)));
}

TEST_CASE("a status read that begins as WP# falls shows the reset by its deadline") {
  NandHost h;
  h.start_program(0, {0}, 0x15).ready().command(0x70).set(re_n, 0).set(wp_n, 0);
  CHECK(h.wait(50_ns).outputs().bus == 0x60);
}

TEST_CASE("without power the chip drives nothing and hears nothing") {
  NandHost h;
  h.start_erase(0).command(0x70).set(re_n, 0).wait(kLong).set(vcc, 0);
  CHECK(h.outputs().driven == 0);
  CHECK(h.outputs().ready);
  h.wait(kLong).set(re_n, 1).wait(kLong).set_unknown(vcc);
  CHECK(h.command(0x99).status() == kInvalid);
  CHECK(h.rules() == Names{"aborted", "no-power"});
}

TEST_CASE("power_up=done also covers power that comes later, but only once") {
  Probe p(kLf);
  CHECK(p.set(vcc, 0).wait(1_us).set(vcc, 1).wait(1_us).outputs().ready);
  CHECK(p.set(vcc, 0).wait(1_us).set(vcc, 1).wait_for_ready() == 1_ms);
}

TEST_CASE("a saved state keeps the array, OTP, lock, wear, bad blocks and configuration") {
  const Scratch scratch;
  {
    NandHost h(kAd, "bad_blocks=9");
    h.set_feature(0xB0, 0x07).program(0, {0});
    h.set_feature(0xB0, 0x06).erase(1);
    h.program(row(1, 5), {0x12});
    h.set_feature(0x90, 1).program(2, {0x34});
    h.set_feature(0x90, 3).program(0, {});
    h.chip().save_state(scratch.path("state"));
  }
  NandHost h(kAd, "wear_out=1 load_state=" + scratch.path("state"));
  CHECK(h.feature(0xB0) == 0x06);
  CHECK(h.read(row(1, 5), 1) == Words{0x12});
  h.program(row(1, 4), {0});
  CHECK(h.erase(1) == 0xE1);
  CHECK(h.erase(9) == 0xE1);
  CHECK(h.set_feature(0x90, 1).read(2, 1) == Words{0x34});
  CHECK(h.program(3, {0}) == 0x60);
  CHECK(h.rules() == Names{"page-order", "bad-block", "protected"});
}

TEST_CASE("a part of the user's own has its geometry, name and times in its parameter page") {
  const Scratch scratch;
  NandHost h(own_part(scratch, "[geometry]\nblocks = 1000\n[busy]\ntR = { max = \"40us\" }\n"));
  CHECK(h.command(0xEC).address({0}).read_time() == 40_us);
  const Words page = h.bytes(256);
  CHECK(Words(&page[44], &page[48]) == Words{'O', 'W', 'N', ' '});
  CHECK(page[96] + 256 * page[97] == 1000);
  CHECK(page[137] == 40);
  CHECK(h.erase(999) == 0xE0);
  h.erase(1000);
  CHECK_THAT(h.text(), contains("row FA00h lies beyond the last one, F9FFh"));
  CHECK(h.rules() == Names{"address-range"});
}

TEST_CASE("with a setup time of 0 an edge takes the new value, and with a hold time of 0 the old") {
  const Scratch scratch;
  const bool no_setup = GENERATE(true, false);
  NandHost h(own_part(scratch, no_setup ? "[ac]\ntDS = \"0ns\"\n" : "[ac]\ntDH = \"0ns\"\n"));
  h.open(0x80, 0).drive(0x11).set(we_n, 0).wait(kLong).set(we_n, 1).drive(0x22).wait(kLong);
  CHECK(h.command(0x10).ready().stored(0, 1) == Words{no_setup ? 0x22 : 0x11});
  CHECK(h.rules() == kNone);
}

TEST_CASE("an impossible NAND is refused with file, line and cause") {
  const auto [keys, cause] = GENERATE(table<std::string, std::string>({
      {"[geometry]\npage_bytes = 3000", "power of two"},
      {"[geometry]\nbus_bits = 12", "8 or 16"},
      {"[geometry]\nspare_bytes = 63\nbus_bits = 16", "whole number of words"},
      {"[geometry]\nblocks = 8", "more than blocks"},
      {"[geometry]\ndies = 3", "same number of blocks"},
      {"[geometry]\nblocks = 1000\ndies = 2", "address bits select the die"},
      {"[otp]\nlast_row = 1", "before the first"},
      {"[features]\nunscrambled_spare_bytes = 65", "more than spare_bytes"},
      {"[ac]\ntWPP = \"1ns\"", "tWP"},
  }));
  const Scratch scratch;
  CHECK_THROWS_WITH(Probe(own_part(scratch, keys)), contains("own.toml:5") && contains(cause));
}

TEST_CASE(
    "a derived part may switch features off, and must give the times of those it switches on") {
  const Scratch scratch;
  CHECK_NOTHROW(
      Probe(own_part(scratch, "[geometry]\nplanes = 1\n[features]\nrandomizer = false", kAd)));
  CHECK_THROWS_WITH(Probe(own_part(scratch, "[geometry]\nplanes = 2")), contains("tDBSY"));
}

TEST_CASE("the log has a line for each operation") {
  NandHost h(kUf, "program_fail=65");
  h.command(0x90).address({0}).bytes(5);
  h.set_feature(0x90, 0).start_program(1, {1, 2}, 0x11).ready().program(65, {3});
  const Time began = h.now() + 120_ns;
  h.start_erase(2).command(0x90).command(0xFF).ready().read(1, 4, 2108);
  CHECK(log_of(h) == Names{"read-id 00h 0 ok", "data-out - 5 ok", "set-feature 90h 4 ok",
                           "two-plane-program 01h 2 ok", "two-plane-program 41h 1 failed",
                           "read-status - 0 ok", "command 90h 0 ignored",
                           "block-erase 80h 0 aborted", "reset - 0 ok", "page-read 01h 2112 ok",
                           "data-out 01h 4 ok"});
  CHECK(h.operations().at(7).start == began);
}

TEST_CASE("the debug signals follow a program") {
  NandHost h;
  CHECK(state_of(h) == "idle");
  CHECK(state_of(h.open(0x80, 0x123)) == "address");
  CHECK(state_of(h.data({1})) == "data-in");
  CHECK(state_of(h.command(0x10)) == "program");
  CHECK(h.model().debug().busy);
  CHECK(h.model().debug().command == 0x10);
  CHECK(h.model().debug().address == 0x123);
  CHECK(state_of(h.ready().command(0x70)) == "status");
  CHECK_FALSE(h.model().debug().busy);
}

TEST_CASE("a recorded wave may begin inside any operation") {
  const auto begin = GENERATE(
      +[](NandHost& h) {
        h.data({1, 2}).command(0x85).column(0).data({3}).command(0x10).status();
      },
      +[](NandHost& h) {
        h.address({0, 0}).command(0x30).bytes(4);
      },
      +[](NandHost& h) { h.data({1}).command(0x11).open(0x81, 64).data({1}).command(0x10); },
      +[](NandHost& h) { h.command(0x70).command(0x00).open(0x81, 64).data({1}).command(0x10); },
      +[](NandHost& h) { h.command(0x31).command(0x05).column(9).command(0xE0).bytes(1); },
      +[](NandHost& h) { h.bytes(3), h.command(0x3F).bytes(3); },
      +[](NandHost& h) { h.set_feature(0xA0, 0).erase(1); });
  NandHost h(kUf, "power_up=wait", {.recorded = true}, true);
  begin(h);
  CHECK(h.program(row(7), {0}) == 0xE0);
  CHECK(h.rules() == kNone);
  CHECK(h.command(0x10).errors() == Names{"command-sequence"});
}

TEST_CASE("the model follows a recorded chip that is faster or slower than itself") {
  NandHost h(kLf, "", {.recorded = true});
  h.start_program(0, {0x12}, 0x15).ready().start_program(1, {0x34}).wait(1_us);
  h.model().wave_follower().follow_ready(h.now());
  h.apply(h.pins()).wait(kLong);
  CHECK(h.stored(1, 1) == Words{0x34});

  const auto answer = [&h](int status) {
    h.status();
    h.model().wave_follower().follow_output(h.now(), status);
    h.apply(h.pins());
    return h.status();
  };
  h.start_program(2, {0}, 0x15);
  CHECK(answer(0x80) == 0x80);
  CHECK(answer(0xC0) == 0xC0);
  CHECK(answer(0xE0) == 0xE0);
  CHECK(h.rules() == kNone);

  h.start_read(0).wait(30_us);
  h.model().wave_follower().follow_ready(h.now());
  h.wait(19_ns).set(re_n, 0);
  CHECK(h.rules() == Names{"tRR"});
}

}  // namespace veriflash::test
