// Data that needed an erase first.
#include "host.hpp"

namespace veriflash::test::spi {

TEST_CASE("with ECC off, a 0 that is to become 1 is a warning", "[zero-to-one]") {
  Host host;
  host.unlock();
  host.set_feature(0xB0, 0);
  SECTION("where the ECC would keep its parity") {
    host.program(2, 0x808, {0x0F});
    host.program(2, 0x808, {0x1F});
  }
  SECTION("in the OTP area") {
    host.set_feature(0xB0, kOtpen);
    host.program(2, 0, {0x0F});
    host.program(2, 0, {0x1F});
  }
  SECTION("through a link") {
    host.link(3, 9);
    host.poke(9 * kPagesPerBlock, 0, {0x0F});
    host.program(3 * kPagesPerBlock, 0, {0x1F});
  }
  SECTION("in an internal data move") {
    host.poke(1, 0, {0x1F});
    host.poke(2, 0, {0x0F});
    host.page_read(1);
    host.execute(2);
  }
  CHECK(host.warnings() == Names{"zero-to-one"});
  CHECK(host.errors().empty());
}

TEST_CASE("with ECC on, a page that is programmed again gets one finding", "[zero-to-one]") {
  Host host;
  host.unlock();
  const auto [column, rule] =
      GENERATE(std::pair{0, "ecc-segment-reprogrammed"}, std::pair{0x802, "zero-to-one"});
  host.program(2, column, {0x0F});
  host.program(2, column, {0xF0});
  CHECK(host.rules() == Names{rule});
}

TEST_CASE("the parity bytes are the chip's", "[zero-to-one]") {
  Host host(0, "ecc_parity=visible");
  host.unlock();
  host.program(2, 0, {0x42});
  host.program(2, 0, {0x42});
  CHECK(host.text().empty());
  host.program(2, 0, Data{0x42} + Data(0x807, 0xFF) + Data(8, 0xFE));
  CHECK(host.rules() == Names{"ecc-parity-area"});
}

TEST_CASE("data that needs no erase is no finding", "[zero-to-one]") {
  Host host;
  host.unlock();
  host.set_feature(0xB0, 0);
  host.poke(2, 0, {0x0E, 0x0E});
  host.poke(2, 0x800, {0x0F});
  SECTION("padding, and bits that only fall") { host.program(2, 0, {0xFF, 0x06}); }
  SECTION("a bad-block mark") { host.program(2, 0x800, {0xF0}); }
  SECTION("an erased block") {
    host.erase(0);
    host.program(2, 0, {0xF0});
  }
  SECTION("a page that is written back with a flip in it") {
    host.flip(2, 0, 1);
    host.page_read(2);
    host.load(9, {0x55}, 0x84);
    host.execute(2);
  }
  CHECK(host.text().empty());
}

TEST_CASE("a program that has another finding gets no zero-to-one", "[zero-to-one]") {
  Host host;
  host.unlock();
  host.set_feature(0xB0, 0);
  host.poke(2, 0, {0x0F});
  SECTION("undefined bytes of the cache") {
    host.program(1, 0, {0xF0});
    host.execute(2);
    CHECK(host.rules() == Names{"cache-undefined"});
  }
  SECTION("an erase that was cut short") {
    host.poke(2, 0, Data(32, 0));
    host.frame({0x06});
    host.row_command(0xD8, 0);
    host.reset();
    host.program(2, 0, Data(32, 0xFE));
    CHECK(host.rules() == Names{"aborted", "half-done"});
  }
}

TEST_CASE("NOP stands in for zero-to-one, unless it is waived", "[zero-to-one]") {
  const auto [options, rule] =
      GENERATE(std::pair{"", "NOP"}, std::pair{"waive=NOP", "zero-to-one"});
  Host host(0, options);
  host.unlock();
  host.set_feature(0xB0, 0);
  for (const int value : {0x0F, 0x0F, 0x0F, 0x0F, 0xF0}) host.program(2, 0, {value});
  CHECK(host.rules() == Names{rule});
}

TEST_CASE("a recording is held to the zeros that it has shown", "[zero-to-one]") {
  Setup setup;
  setup.recorded = true;
  Host host(0, "", k1Gb, setup);
  // ECC may be on, and these bytes the chip's.
  host.program(1, 0x808, {0x0F});
  host.program(1, 0x808, {0xF0});
  host.program(2, 0, {0x0F});
  CHECK(host.text().empty());
  host.program(2, 0, {0xF0});
  CHECK(host.rules() == Names{"zero-to-one"});
}

}  // namespace veriflash::test::spi
