// Program and erase, their faults, the bad-block links and saved state.
#include "host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test::spi {
namespace {

void start(Host& host, int opcode, int row) {
  host.frame({0x06});
  host.row_command(opcode, row);
}

/// Neither what a zeroed page was before, nor after.
bool half_done(const Data& data) {
  return data != Data(data.size(), 0x00) && data != Data(data.size(), 0xFF);
}

}  // namespace

TEST_CASE("a whole page is programmed and read back, and programming only clears bits", "[write]") {
  Host host(GENERATE(0, 3), "", k2Gb);
  host.unlock();
  host.set_feature(0xB0, 0);
  const Data page = pattern(kPage);
  CHECK(host.program(0x1FFFF, 0, page) == 0);
  CHECK(host.read(0x1FFFF, 0, kPage) == page);
  CHECK(host.peek(0xFFFF, 0, kPage) == Data(kPage, 0xFF));
  CHECK(host.text().empty());
  host.program(0x1FFFF, 0, {page[0] ^ 0x0F});
  CHECK(host.read(0x1FFFF, 0, 2) == Data{page[0] & 0xF0, page[1]});
  CHECK(host.rules() == Names{"zero-to-one"});
}

TEST_CASE("13h, 84h and 10h copy a page with its flips corrected", "[write]") {
  Host host;
  host.unlock();
  host.poke(5, 0, {1, 2, 3, 4});
  host.flip(5, 0, 1);
  host.page_read(5);
  host.load(2, {9}, 0x84);
  host.execute(700);
  CHECK(host.peek(700, 0, 4) == Data{1, 2, 9, 4});
  CHECK(host.text().empty());
}

TEST_CASE("pages may be programmed in any order, and an erase renews their count", "[write]") {
  Host host;
  host.unlock();
  host.program(9, 0, {0});
  for (int round = 0; round < 2; ++round) {
    for (int i = 0; i < 4; ++i) CHECK(host.program(3, i * 512, {round}) == 0);
    host.erase(0);
  }
  CHECK(host.text().empty());
}

TEST_CASE("each fail bit stays until its own operation or a reset", "[write]") {
  Host host(0, "program_fail=5 erase_fail=2");
  host.unlock();
  CHECK(host.program(5, 0, {0}) == kPFail);
  CHECK(host.erase(2) == (kPFail | kEFail));
  CHECK(host.page_read(0) == (kPFail | kEFail));
  SECTION("program") {
    host.load(0, {0});
    start(host, 0x10, 6);
    CHECK(host.status() == (kEFail | kWel | kOip));
  }
  SECTION("erase") {
    start(host, 0xD8, 3 * kPagesPerBlock);
    CHECK(host.status() == (kPFail | kWel | kOip));
  }
  SECTION("reset") { CHECK(host.reset() == 0); }
  CHECK(host.text().empty());
}

TEST_CASE("a failed program or erase leaves data that reads as uncorrectable", "[faults]") {
  Host host(0, "program_fail=5 erase_fail=1");
  host.unlock();
  host.program(5, 0, Data(16, 0));
  host.program(64, 0, Data(16, 0));
  host.erase(1);
  for (const int row : {5, 64}) {
    CHECK(half_done(host.read(row, 0, 16)));
    CHECK(host.ecc_bits() == 0b10);
  }
  CHECK(host.text().empty());
}

TEST_CASE("a bad block is shipped with 00h at column 800h of its first two pages", "[faults]") {
  Host host(0, "bad_blocks=7");
  for (int page = 0; page < 3; ++page) {
    CHECK(host.read(7 * kPagesPerBlock + page, 0x800, 2) == Data{page < 2 ? 0x00 : 0xFF, 0xFF});
  }
  CHECK(host.text().empty());
}

TEST_CASE("a block wears out after its erases", "[faults]") {
  Host host(0, "wear_out=2");
  host.unlock();
  CHECK(Data{host.erase(1), host.erase(1), host.erase(1), host.erase(2)} == Data{0, 0, kEFail, 0});
}

TEST_CASE("a chip that hangs stays busy until a reset", "[faults]") {
  const auto [activity, opcode] =
      GENERATE(std::pair{"read", 0x13}, std::pair{"program", 0x10}, std::pair{"erase", 0xD8});
  Host host(0, std::string("hang=") + activity);
  host.unlock();
  start(host, opcode, 64);
  host.wait(10_s);
  CHECK(host.status() == (kWel | kOip));
  CHECK(host.reset() == 0);
  CHECK(host.errors().empty());
}

TEST_CASE("a chip that hangs at power-up does not even take a reset", "[faults]") {
  Host host(0, "hang=power_up");
  CHECK(host.reset() == kOip);
}

TEST_CASE("a reset or a power cut leaves the work half done, the same for one seed", "[faults]") {
  const bool erase = GENERATE(false, true);
  const bool cut_power = GENERATE(false, true);
  CAPTURE(erase, cut_power);
  const auto interrupt = [&](const std::string& options) {
    Host host(0, options);
    host.unlock();
    erase ? host.poke(64, 0, Data(32, 0)) : host.load(0, Data(32, 0));
    start(host, erase ? 0xD8 : 0x10, 64);
    host.wait(100_us);
    cut_power ? host.power_cycle() : void(host.reset());
    Data data = host.read(64, 0, 32);
    CHECK(host.ecc_bits() == 0b10);
    CHECK(host.warnings() == (cut_power ? Names{"half-done"} : Names{"aborted", "half-done"}));
    CHECK_THAT(host.text(), contains("is read, but a reset or power cut left it half done"));
    host.unlock();
    host.erase(1);
    CHECK(host.page_read(64) == 0);
    return data;
  };
  const Data data = interrupt("seed=1");
  CHECK(half_done(data));
  CHECK(interrupt("seed=1") == data);
  CHECK(interrupt("seed=2") != data);
}

TEST_CASE("a second reset does not shorten the first", "[write]") {
  Host host;
  host.unlock();
  start(host, 0xD8, 64);
  host.frame({0xFF});
  const Time first = host.deselected_at();
  host.frame({0xFF});
  CHECK(host.status_at(first + 500_us - 1_ps) == kOip);
  CHECK(host.status() == 0);
}

TEST_CASE("a link takes every access to its block elsewhere", "[links]") {
  Host host(0, "bad_blocks=3");
  host.unlock();
  host.link(3, 1000);
  CHECK(host.program(3 * kPagesPerBlock + 5, 0, {0x42}) == 0);
  CHECK(host.peek(1000 * kPagesPerBlock + 5, 0, 1) == Data{0x42});
  CHECK(host.read(3 * kPagesPerBlock, 0x800, 1) == Data{0xFF});
  host.flip(1000 * kPagesPerBlock + 5, 0, 2);
  CHECK(host.read(3 * kPagesPerBlock + 5, 0, 1) == Data{0x42});
  CHECK(host.ecc_counts() == 0x22);
  CHECK((host.erase(3) & kEFail) == 0);
  CHECK(host.peek(1000 * kPagesPerBlock + 5, 0, 1) == Data{0xFF});
  CHECK(host.peek(3 * kPagesPerBlock, 0x800, 1) == Data{0x00});
  CHECK(host.text().empty());
}

TEST_CASE("a new link for a block makes its old one invalid", "[links]") {
  Host host;
  host.poke(0x3FF * kPagesPerBlock, 0, {0x42});
  host.link(3, 0x100);
  host.link(4, 0x101);
  host.link(3, 0x3FF);
  CHECK(host.frame({0xA5, 0}, 16) ==
        parse_bytes("C0 03 01 00 80 04 01 01 80 03 03 FF 00 00 00 00"));
  CHECK(host.read(3 * kPagesPerBlock, 0, 1) == Data{0x42});
}

TEST_CASE("BBMT_F rises with the 40th link, and outlasts reset and power", "[links]") {
  Host host;
  for (int i = 1; i <= 40; ++i) CHECK(host.link(i, 500 + i) == (i < 40 ? 0 : kBbmtF));
  CHECK(host.text().empty());
  const Data table = host.frame({0xA5, 0}, 160);
  CHECK(slice(table, 156, 4) == Data{0x80, 40, 0x02, 0x1C});
  CHECK(host.link(1, 600) == (kBbmtF | kPFail));
  CHECK(host.reset() == kBbmtF);
  host.power_cycle();
  CHECK(host.status() == kBbmtF);
  CHECK(host.frame({0xA5, 0}, 160) == table);
}

TEST_CASE("a saved state holds all that is non-volatile", "[state]") {
  const Scratch scratch;
  const std::string file = scratch.path("chip.state");
  {
    Host host(0, "waive=ecc-segment-reprogrammed");
    host.unlock();
    host.link(2, 9);
    host.program(2 * kPagesPerBlock, 0, {0x12});
    host.program(5, 0, {0x0F});
    host.program(5, 1, {0x0F});
    host.program(6, 0, {0x0F});
    host.set_feature(0xB0, 0);
    host.program(6, 0, {0xFC});
    host.set_feature(0xB0, kOtpen | kEccEn);
    host.program(2, 0, {0x34});
    host.set_feature(0xB0, kOtpProt | kOtpen);
    host.execute(0);
    host.set_feature(0xE0, 0x40);
    host.program_fuses();
    host.chip().save_state(file);
  }
  Host host(0, "load_state='" + file + "'");
  CHECK(host.get_feature(0xE0) == 0x40);
  CHECK(host.get_feature(0xA0) == 0x38);
  CHECK(host.read(2 * kPagesPerBlock, 0, 1) == Data{0x12});
  CHECK(host.page_read(5) == 0x20);
  CHECK(host.read(6, 0, 1) == Data{0x0F});
  CHECK(host.ecc_counts() == 0x22);
  host.set_feature(0xB0, kOtpen | kEccEn);
  CHECK(host.read(2, 0, 1) == Data{0x34});
  CHECK(host.program(3, 0, {0}) == kPFail);
}

}  // namespace veriflash::test::spi
