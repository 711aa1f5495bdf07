// A 02h or 32h that throws an earlier load away.
#include "host.hpp"

namespace veriflash::test::spi {

TEST_CASE("02h and 32h warn of the bytes that any earlier load loses", "[load-discarded]") {
  const int first = GENERATE(0x02, 0x84);
  const auto [second, lanes] = GENERATE(std::pair{0x02, 1}, std::pair{0x32, 4});
  Host host;
  host.set_feature(0xB0, kEccEn | kQe);
  host.load(4, {1, 2, 0xFF, 3}, first);
  host.select();
  host.send({second, 0, 4});
  host.send({1, 9}, lanes);
  host.deselect();
  CHECK(host.warnings() == Names{"load-discarded"});
  CHECK_THAT(host.text(), contains("2 bytes that no 10h has programmed, from column 005h on"));
  CHECK(host.read_cache(4, 4) == Data{1, 9, 0xFF, 0xFF});
}

TEST_CASE("a load that loses nothing is no finding", "[load-discarded]") {
  Host host;
  host.unlock();
  host.poke(7, 0, {5, 6, 7});
  host.load(0, {1, 2});
  SECTION("it was programmed") { host.execute(1); }
  SECTION("it was read back") { host.read_cache(0, 2); }
  SECTION("a page was read over it") { host.page_read(7); }
  SECTION("a reset") { host.reset(); }
  SECTION("a power cycle") { host.power_cycle(); }
  SECTION("it was made padding") { host.load(0, {0xFF, 0xFF}, 0x84); }
  SECTION("the same bytes come again") { host.load(0, {3}, 0x84); }
  host.load(0, {3, 2});
  CHECK(host.text().empty());
}

TEST_CASE("a load that came to nothing has had its finding", "[load-discarded]") {
  Host host;
  host.load(0, {1});
  std::string rule;
  SECTION("a locked block") {
    rule = "protected";
    host.execute(1);
  }
  SECTION("no write enable") {
    rule = "no-write-enable";
    host.row_command(0x10, 1);
  }
  SECTION("a 10h that is too short") {
    rule = "frame-length";
    host.frame({0x10, 0, 1});
  }
  SECTION("a 10h while busy") {
    rule = "command-while-busy";
    host.unlock();
    host.frame({0x06});
    host.row_command(0xD8, 0);
    host.row_command(0x10, 1);
    host.wait_ready();
  }
  host.load(0, {2});
  CHECK(host.rules() == Names{rule});
}

}  // namespace veriflash::test::spi
