// Address bits that the chip does not have.
#include "host.hpp"

namespace veriflash::test::spi {

TEST_CASE("a row beyond the chip wraps, with one warning", "[address-bits]") {
  const auto [part, beyond] = GENERATE(std::pair{k1Gb, 0x10000}, std::pair{k2Gb, 0x20000});
  Host host(0, "", part);
  host.unlock();
  host.poke(0x40, 0, {0x42});
  SECTION("13h") { CHECK(host.read(beyond + 0x40, 0, 1) == Data{0x42}); }
  SECTION("30h") {
    host.page_read(0);
    host.row_command(0x30, beyond + 0x40);
    host.wait_ready();
    host.frame({0x3F});
    host.wait_ready();
    CHECK(host.read_cache(0, 1) == Data{0x42});
  }
  SECTION("10h") {
    host.program(beyond + 0x41, 0, {0x12});
    CHECK(host.peek(0x41, 0, 1) == Data{0x12});
  }
  SECTION("D8h") {
    host.erase(beyond / kPagesPerBlock + 1);
    CHECK(host.peek(0x40, 0, 1) == Data{0xFF});
  }
  CHECK(host.warnings() == Names{"address-bits"});
  CHECK(host.errors().empty());
}

TEST_CASE("a column has 12 bits, and no plane bit above them", "[address-bits]") {
  Host host;
  host.poke(0, 5, {0x42});
  SECTION("a read") { CHECK(host.read_cache(0x1005, 1) == Data{0x42}); }
  SECTION("a load") {
    host.load(0x1005, {0x12}, GENERATE(0x02, 0x84));
    CHECK(host.read_cache(5, 1) == Data{0x12});
  }
  CHECK(host.rules() == Names{"address-bits"});
  CHECK_THAT(host.text(), contains("column 1005h is taken as 0005h"));
}

TEST_CASE("a link to or from a block beyond the chip wraps", "[address-bits]") {
  const auto [logical, physical] = GENERATE(std::pair{0x403, 9}, std::pair{3, 0x409});
  Host host;
  host.link(logical, physical);
  CHECK(host.frame({0xA5, 0}, 4) == Data{0x80, 3, 0, 9});
  CHECK(host.rules() == Names{"address-bits"});
}

TEST_CASE("bits that name nothing beyond the chip are no finding", "[address-bits]") {
  Host host(0, "", k2Gb);
  host.unlock();
  SECTION("the last row") { host.page_read(0x1FFFF); }
  SECTION("the page bits of an erase") {
    host.frame({0x06});
    host.row_command(0xD8, 0x7F);
  }
  SECTION("dummy bits that are all high") { host.page_read(0xFE0040); }
  SECTION("the flags of a link, as A5h shows them") { host.link(0x8003, 9); }
  SECTION("the column of a continuous read") {
    host.set_feature(0xB0, kEccEn | kCont);
    host.read(0, 0x1800, kMain);
  }
  SECTION("the row of an OTP lock") {
    host.set_feature(0xB0, kOtpProt | kOtpen);
    host.execute(0x20000);
  }
  CHECK(host.text().empty());
}

TEST_CASE("an address that has another finding gets no second one", "[address-bits]") {
  Host host;
  SECTION("a byte too many") {
    host.frame({0x13, 0x01, 0, 0, 0});
    CHECK(host.rules() == Names{"frame-length"});
  }
  SECTION("a column past the page") {
    host.read_cache(0x1900, 1);
    CHECK(host.rules() == Names{"read-past-end"});
  }
  SECTION("a row past the OTP area") {
    host.set_feature(0xB0, kOtpen);
    host.page_read(0x10020);
    CHECK(host.rules() == Names{"address-range"});
  }
}

TEST_CASE("a recorded read may be continuous, and then has no column", "[address-bits]") {
  Setup setup;
  setup.recorded = true;
  Host host(0, "", k1Gb, setup);
  host.read_cache(0x1000, 1);
  CHECK(host.text().empty());
  host.set_feature(0xB0, kEccEn);
  host.read_cache(0x1000, 1);
  CHECK(host.rules() == Names{"address-bits"});
}

}  // namespace veriflash::test::spi
