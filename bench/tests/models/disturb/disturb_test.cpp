// The option disturb, in every family: flips that a good erase cures.
#include "models/nand/host.hpp"
#include "models/nor/host.hpp"
#include "models/spinand/host.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {

TEST_CASE("NAND: an erase cures the disturbed bits of its own block") {
  NandHost h(kLf, "disturb=63:0:0,64:0:1,127:0:2,128:0:3");
  const auto firsts = [&h] {
    return Words{h.read(63, 1)[0], h.read(64, 1)[0], h.read(127, 1)[0], h.read(128, 1)[0]};
  };
  CHECK(firsts() == Words{0xFE, 0xFD, 0xFB, 0xF7});
  CHECK(h.stored(64, 1) == Words{0xFF});
  h.erase(1);
  CHECK(firsts() == Words{0xFE, 0xFF, 0xFF, 0xF7});
  h.chip().inject("disturb=64:0:7");
  h.program(64, {0x11});
  CHECK(h.power_cycle().command(0xFF).ready().read(64, 1) == Words{0x91});
}

TEST_CASE("NAND: an erase that fails or is cut short cures nothing") {
  NandHost h(kLf, "disturb=64:0:0");
  SECTION("it fails") {
    h.chip().inject("erase_fail=1");
    h.erase(1);
  }
  SECTION("a reset") { h.start_erase(1).command(0xFF).ready(); }
  CHECK(h.read(64, 1) == Words{0xFE});
}

TEST_CASE("NAND: a bit that both options name is inverted once, and stays weak") {
  NandHost h(kAd, "flips=3:0:0,3:1:0@2,3:2:0@1 disturb=3:0:0@1,3:1:0,3:2:0@3,3:3:0@2");
  CHECK(h.read(3, 4) == Words{0xFE, 0xFE, 0xFE, 0xFE});
  CHECK(h.set_feature(0x89, 2).read(3, 4) == Words{0xFE, 0xFE, 0xFE, 0xFF});
  h.erase(0);
  CHECK(h.read(3, 4) == Words{0xFE, 0xFF, 0xFF, 0xFF});
  CHECK(h.set_feature(0x89, 0).read(3, 4) == Words{0xFE, 0xFE, 0xFE, 0xFF});
}

TEST_CASE("SPI NAND: scrubbing cures a read disturb") {
  spi::Host host;
  host.unlock();
  host.program(64, 0, spi::Data(spi::kMain, 0xA5));
  host.chip().inject("disturb=64:0:0,64:1:0,64:2:0");
  CHECK(host.read(64, 0, 3) == spi::Data(3, 0xA5));
  CHECK(host.ecc_bits() == 0b01);
  CHECK(host.ecc_counts() == 0x33);
  host.erase(1);
  host.program(64, 0, spi::Data(spi::kMain, 0xA5));
  CHECK(host.page_read(64) == 0);
  CHECK(host.text().empty());
}

TEST_CASE("SPI NAND: an erase through a link cures the physical block") {
  spi::Host host(0, "disturb=64:0:0,128:0:1");
  host.unlock();
  host.set_feature(0xB0, 0);
  host.link(1, 2);
  host.link(3, 1);
  CHECK(host.read(64, 0, 1) == spi::Data{0xFD});
  host.erase(1);
  CHECK(host.read(64, 0, 1) == spi::Data{0xFF});
  CHECK(host.read(192, 0, 1) == spi::Data{0xFE});
}

TEST_CASE("SPI NAND: an erase that is refused, fails or is cut short cures nothing") {
  spi::Host host(0, "disturb=64:0:0");
  SECTION("a locked block") { host.erase(1); }
  SECTION("it fails") {
    host.chip().inject("erase_fail=1");
    host.unlock();
    host.erase(1);
  }
  SECTION("a power cut") {
    host.unlock();
    host.frame({0x06});
    host.row_command(0xD8, 64);
    host.power_cycle();
  }
  host.set_feature(0xB0, 0);
  CHECK(host.read(64, 0, 1) == spi::Data{0xFE});
}

TEST_CASE("NOR: a sector or chip erase cures the disturbed bits that it reaches") {
  parallel_nor::Host h("disturb=0x1FFFF:7,0x20000:0,0x3FFFF:7,0x40000:0");
  const auto words = [&h] {
    return Words{h.read(0xFFFF), h.read(0x10000), h.read(0x1FFFF), h.read(0x20000)};
  };
  CHECK(words() == Words{0x7FFF, 0xFFFE, 0x7FFF, 0xFFFE});
  h.command("sector-erase", h.sector(1)).finish();
  CHECK(words() == Words{0x7FFF, 0xFFFF, 0xFFFF, 0xFFFE});
  h.command("chip-erase").finish();
  CHECK(words() == Words(4, 0xFFFF));
}

TEST_CASE("NOR: an erase that fails or is cut short cures nothing") {
  parallel_nor::Host h("disturb=0:0");
  SECTION("it fails") {
    h.chip().inject("erase_fail=0");
    h.command("sector-erase").wait(10_s);
  }
  SECTION("RESET#") { h.command("sector-erase").wait(1_ms); }
  h.reset();
  CHECK((h.read(0) ^ h.stored(0)) == 1);
}

TEST_CASE("a saved state holds no disturbed bits, and loading one keeps those that are given") {
  const Scratch scratch;
  const std::string file = scratch.path("chip.state");
  Chip(kLf, "disturb=64:0:0").save_state(file);
  NandHost h(kLf, "disturb=64:0:1 load_state='" + file + "'");
  CHECK(h.read(64, 1) == Words{0xFD});
}

TEST_CASE("a bad value is refused in the name of its own option") {
  const std::string option = GENERATE("flips", "disturb");
  const auto [value, cause] = GENERATE(table<std::string, std::string>({
      {"1", "'1' is neither PAGE:COLUMN:BIT nor ADDRESS:BIT"},
      {"0:0:8", "'8' is not from 0 to 7"},
      {"65536:0:0", "there is no page 65536"},
      {"0:0:0,0:2112:0", "there is no column 2112"},
      {"138412032:0", "there is no address 138412032"},
  }));
  const std::string message = "option " + option + ": " + cause;
  CHECK_THROWS_WITH(Chip(kLf, option + "=" + value), contains(message));
  NandHost h;
  CHECK_THROWS_WITH(h.chip().inject(option + "=" + value), contains(message));
  CHECK(h.read(0, 1) == Words{0xFF});
}

}  // namespace veriflash::test
