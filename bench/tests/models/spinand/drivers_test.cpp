// What real drivers do gives no error, and works.
#include "host.hpp"

namespace veriflash::test::spi {

TEST_CASE("Linux tries 9Fh with no dummy byte, an address byte and a dummy byte", "[drivers]") {
  Host host(GENERATE(0, 3));
  CHECK(host.frame({0x9F}, 5) == Data{kFloating, 0xC2, 0x92, 0x01, kInvalid});
  CHECK(host.frame({0x9F, 0x00}, 5) == Data{0xC2, 0x92, 0x01, kInvalid, kInvalid});
  host.select();
  host.send({0x9F});
  host.dummy(8);
  CHECK(host.receive(5) == Data{0xC2, 0x92, 0x01, kInvalid, kInvalid});
  host.deselect();
  CHECK(host.text().empty());
}

TEST_CASE("a frame that reads may end at any clock", "[drivers]") {
  Host host(GENERATE(0, 3));
  for (const int opcode : {0x9F, 0x0F, 0x05, 0x03, 0x7C, 0xA5, 0xA9}) {
    for (int clocks = 0; clocks < 36; ++clocks) {
      host.select();
      host.send({opcode});
      for (int i = 0; i < clocks; ++i) host.clock(opcode == 0x0F && i < 2);
      host.deselect();
    }
  }
  CHECK(host.text().empty());
}

TEST_CASE("Linux loads every page whole with 84h or 34h, in several frames", "[drivers]") {
  Host host;
  host.reset();
  host.unlock();
  host.set_feature(0xB0, kEccEn | kQe);
  for (int row = 0; row < 2; ++row) {
    const Data page = pattern(kMain, row) + Data(64, 0xFF);
    host.frame({0x06});
    host.load(0, slice(page, 0, 1000), 0x84);
    host.select();
    host.send({0x34, 1000 >> 8, 1000 & 0xFF});
    host.send(slice(page, 1000, kPage - 1000), 4);
    host.deselect();
    host.row_command(0x10, row);
    CHECK(host.wait_ready() == 0);
    CHECK(host.peek(row, 0, kPage) == page);
  }
  CHECK(host.text().empty());
}

TEST_CASE("Linux goes on at once after a continuous read", "[drivers]") {
  Host host(GENERATE(0, 3));
  host.flip(1, 0, 3);
  host.poke(9, 0, {0x42});
  host.set_feature(0xB0, kEccEn | kCont);
  host.read(0, 0, 3 * kMain);
  const Time ended = host.deselected_at();
  CHECK(host.ecc_bits() == 0b01);
  CHECK(host.ecc_counts() >> 4 == 3);
  host.set_feature(0xB0, kEccEn);
  CHECK(host.text().empty());
  REQUIRE(host.now() - ended < 6_us);
  CHECK(host.read(9, 0, 1) == Data{0x42});
  CHECK(host.errors().empty());
}

TEST_CASE("Linux begins the next continuous read at once", "[drivers]") {
  Host host;
  host.poke(9, 0, {0x42});
  host.set_feature(0xB0, kEccEn | kCont);
  host.read(0, 0, kMain);
  const Time ended = host.deselected_at();
  host.set_feature(0xB0, kEccEn);
  host.set_feature(0xB0, kEccEn | kCont);
  REQUIRE(host.now() - ended < 6_us);
  CHECK(host.read(9, 0, kMain)[0] == 0x42);
  CHECK(host.rules() == Names{"tRST"});
  CHECK(host.errors().empty());
  // The allowance is for one read: with CONT left at 1, the datasheet's wait applies.
  host.page_read(0);
  CHECK(host.errors() == Names{"tRST"});
}

TEST_CASE("Linux pads a partial program with FFh, which programs no segment", "[drivers]") {
  Host host;
  host.unlock();
  for (int segment = 0; segment < 4; ++segment) {
    Data page(kPage, 0xFF);
    page[segment * 512] = segment;
    host.load(0, page, 0x84);
    CHECK(host.execute(5) == 0);
  }
  CHECK(host.page_read(5) == 0);
  CHECK(host.text().empty());
}

TEST_CASE("Linux marks a block bad over a page that is full", "[drivers]") {
  Host host;
  host.unlock();
  for (int segment = 0; segment < 4; ++segment) host.program(64, segment * 512, {0x42});
  host.set_feature(0xB0, 0);
  host.frame({0x06});
  host.frame({0x06});
  host.load(0, Data(kMain, 0xFF) + Data{0, 0} + Data(62, 0xFF), 0x84);
  host.row_command(0x10, 64);
  CHECK(host.wait_ready() == 0);
  host.set_feature(0xB0, kEccEn);
  CHECK(host.read(64, 0x800, 3) == Data{0, 0, 0xFF});
  CHECK(host.status() == 0);
  CHECK(host.text().empty());
}

TEST_CASE("1Fh neither needs nor changes WEL", "[drivers]") {
  Host host;
  host.set_feature(0xB0, 0);
  CHECK(host.status() == 0);
  CHECK(host.get_feature(0xB0) == 0);
  host.frame({0x06});
  host.set_feature(0xB0, kEccEn);
  CHECK(host.status() == kWel);
  host.frame({0x04});
  CHECK(host.get_feature(0xB0) == kEccEn);
  CHECK(host.text().empty());
}

TEST_CASE("ufprog leaves OTP_PROT at 1 and goes on with the array", "[drivers]") {
  Host host;
  host.unlock();
  host.set_feature(0xB0, kOtpProt | kOtpen | kEccEn);
  host.execute(0);
  host.set_feature(0xB0, kOtpProt | kEccEn);
  CHECK(host.program(2, 0, {0x42}) == 0);
  CHECK(host.peek(2, 0, 1) == Data{0x42});
  CHECK(host.text().empty());
}

}  // namespace veriflash::test::spi
