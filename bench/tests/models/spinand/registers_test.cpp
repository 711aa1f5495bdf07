// The registers and their fuses, block protection, and the OTP area.
#include "core/text.hpp"
#include "host.hpp"
#include "support/vectors.hpp"

namespace veriflash::test::spi {
namespace {

int number(const std::string& text) { return static_cast<int>(parse_number(text)); }

/// The bits of a row of Table 2 that have this type.
int bits_of_type(const Row& row, std::string_view type) {
  int bits = 0;
  for (const std::string_view each : split(row.at("types"), ' ')) bits = bits << 1 | (each == type);
  return bits;
}

/// Whether an area of Table 17, such as "upper 1/64", holds `block`.
bool area_holds(const std::string& area, int block, int blocks) {
  if (area == "all" || area == "none") return area == "all";
  if (area == "block 0") return block == 0;
  const int size = blocks * std::stoi(area.substr(6)) / std::stoi(area.substr(area.find('/') + 1));
  return area.starts_with("lower") ? block < size : block >= blocks - size;
}

bool matches(const std::string& bits, int value) {
  for (int i = 0; i < 5; ++i) {
    if (bits[i] != 'x' && bits[i] - '0' != (value >> (4 - i) & 1)) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("each volatile bit can be set, outlasts a reset, and is lost with the power",
          "[registers]") {
  for (const Row& row : read_table("spinand/registers.tsv")) {
    const int address = number(row.at("address"));
    const int shipped = number(row.at("default"));
    const int writable = bits_of_type(row, "V") | bits_of_type(row, "V2");
    for (int bit = 1; bit < 0x100; bit <<= 1) {
      CAPTURE(address, bit);
      Host host;
      CHECK(host.get_feature(address) == shipped);
      host.set_feature(address, shipped ^ bit);
      host.reset();
      CHECK(host.get_feature(address) == (shipped ^ (bit & writable)));
      CHECK(host.errors().size() == ((bit & bits_of_type(row, ".")) != 0 ? 1 : 0));
      host.power_cycle();
      CHECK(host.get_feature(address) == shipped);
    }
  }
}

TEST_CASE("programming the fuses keeps the V2 and OTP bits, and no others", "[registers]") {
  Host host;
  host.poke(0, 0, {0x5A});
  host.unlock();
  host.load(0, {0});
  const std::vector<Row> table = read_table("spinand/registers.tsv");
  for (const Row& row : table) {
    const int writable = bits_of_type(row, "V") | bits_of_type(row, "V2");
    host.set_feature(number(row.at("address")), number(row.at("default")) ^ writable);
  }
  host.set_feature(0x60, 0x03);
  CHECK(host.execute(0) == 0);
  host.power_cycle();
  for (const Row& row : table) {
    const int fused = bits_of_type(row, "V2") | bits_of_type(row, "OTP");
    CHECK(host.get_feature(number(row.at("address"))) == (number(row.at("default")) ^ fused));
  }
  CHECK(host.peek(0, 0, 1) == Data{0x5A});
  CHECK(host.text().empty());
}

TEST_CASE("a fused default changes once, and can still be overridden", "[registers]") {
  Host host;
  host.set_feature(0xE0, 0x40);
  host.program_fuses();
  host.set_feature(0xE0, 0x80);
  CHECK(host.get_feature(0xE0) == 0x80);
  host.program_fuses();
  host.power_cycle();
  CHECK(host.get_feature(0xE0) == 0xC0);
}

TEST_CASE("a one-time bit reads back at once, but acts only when programmed", "[registers]") {
  Host host;
  host.load(0, {1, 2});
  host.set_feature(0x10, 0xF1);
  host.set_feature(0x60, 0x02);
  CHECK(host.get_feature(0x60) == 0x02);
  CHECK(host.read_cache(1, 1) == Data{2});
  host.set_feature(0x10, 0xF0);
  CHECK(host.get_feature(0x60) == 0x00);
  CHECK(host.text().empty());

  host.program_fuses(0x02);
  host.set_feature(0x10, 0xF1);
  host.set_feature(0x60, 0x00);
  CHECK(host.get_feature(0x60) == 0x02);
  CHECK_THAT(host.text(), contains("its bits cannot return to 0"));
}

TEST_CASE("OTPRWSP locks the fuses for good", "[registers]") {
  Host host;
  CHECK(host.program_fuses(0x01) == 0);
  host.power_cycle();
  host.set_feature(0xE0, 0x40);
  CHECK(host.program_fuses(0x02) == kPFail);
  CHECK_THAT(host.text(), contains("OTPRWSP has locked the configuration fuses"));
  host.power_cycle();
  CHECK(host.get_feature(0x60) == 0x01);
  CHECK(host.get_feature(0xE0) == 0x00);
}

TEST_CASE("every setting of the protection bits locks the area of Table 17", "[protection]") {
  const auto [part, blocks] = GENERATE(std::pair{k1Gb, 1024}, std::pair{k2Gb, 2048});
  Host host(0, "waive=protected busy_scale=0.0001", part);
  int settings = 0;
  for (const Row& row : read_table("spinand/protection.tsv")) {
    const std::string& area = row.at("locked");
    for (int value = 0; value < 32; ++value) {
      if (!matches(row.at("bits"), value)) continue;
      ++settings;
      host.set_feature(0xA0, value << 1);
      const auto locked = [&, all = blocks](int block) { return area_holds(area, block, all); };
      for (int block = 0; block < blocks; ++block) {
        const bool inside = block > 0 && block < blocks - 1;
        if (inside && locked(block - 1) == locked(block + 1)) continue;
        CAPTURE(value, area, block);
        CHECK((host.erase(block) & kEFail) == (locked(block) ? kEFail : 0));
        CHECK((host.program(block * kPagesPerBlock, 0, {0xFF}) & kPFail) ==
              (locked(block) ? kPFail : 0));
      }
    }
  }
  CHECK(settings == 32);
}

TEST_CASE("a locked block keeps its data, and WEL is spent", "[protection]") {
  Host host;
  host.poke(64, 0, {0x0F});
  CHECK(host.program(64, 0, {0}) == kPFail);
  CHECK(host.erase(1) == (kPFail | kEFail));
  CHECK(host.read(64, 0, 1) == Data{0x0F});
  CHECK(host.errors().empty());
}

TEST_CASE("WP# holds the protection register only with BPRWD at 1 and QE at 0", "[protection]") {
  const bool bprwd = GENERATE(false, true);
  const bool quad = GENERATE(false, true);
  const bool wp = GENERATE(false, true);
  CAPTURE(bprwd, quad, wp);
  Host host(GENERATE(0, 3));
  const int before = bprwd ? 0xB8 : 0x38;
  host.set_wp(wp);
  host.wait(100_ns);
  host.set_feature(0xB0, quad ? kQe : 0);
  host.set_feature(0xA0, before);
  host.unlock();
  const bool held = bprwd && !quad && !wp;
  CHECK(host.get_feature(0xA0) == (held ? before : 0));
  CHECK(host.rules() == (held ? Names{"register-read-only"} : Names{}));
  if (held) CHECK_THAT(host.text(), contains("BPRWD is 1 and WP# is low"));
}

TEST_CASE("a lock that the host has set is not blamed on power-up", "[protection]") {
  Host host;
  host.set_feature(0xA0, 0x38);
  host.erase(1);
  CHECK(host.rules() == Names{"protected"});
  CHECK_THAT(host.text(), !contains("power-up"));
}

TEST_CASE("WP# alone protects no block", "[protection]") {
  Host host;
  host.set_feature(0xA0, 0x80);
  host.set_wp(false);
  CHECK(host.program(5, 0, {0}) == 0);
}

TEST_CASE("solid protection lasts until the power is cycled", "[protection]") {
  Host host;
  host.set_feature(0xA0, 0x09);
  host.reset();
  host.unlock();
  CHECK(host.get_feature(0xA0) == 0x09);
  CHECK_THAT(host.text(), contains("SP is 1"));
  host.power_cycle();
  host.unlock();
  CHECK(host.get_feature(0xA0) == 0x00);
}

TEST_CASE("the OTP rows 02h to 1Fh lie apart from the array and its protection", "[otp]") {
  Host host(GENERATE(0, 3));
  const int row = GENERATE(0x02, 0x1F);
  host.poke(row, 0, {0x11});
  host.flip(row, 0, 5);
  host.set_feature(0xB0, kOtpen | kEccEn);
  CHECK(host.read(row, 0, 1) == Data{0xFF});
  for (int segment = 0; segment < 4; ++segment)
    CHECK(host.program(row, 512 * segment, {0x22}) == 0);
  host.power_cycle();
  host.set_feature(0xB0, kOtpen | kEccEn);
  CHECK(host.read(row, 1536, 1) == Data{0x22});
  CHECK(host.status() == 0);
  CHECK(host.peek(row, 0, 1) == Data{0x11});
  CHECK(host.text().empty());
}

TEST_CASE("the OTP lock outlasts OTP_PROT and the power", "[otp]") {
  Host host;
  host.set_feature(0xB0, kOtpen);
  host.program(2, 0, {0x12});
  host.set_feature(0xB0, kOtpProt | kOtpen);
  CHECK(host.execute(0) == 0);
  host.power_cycle();
  host.set_feature(0xB0, kOtpen);
  CHECK(host.program(2, 1, {0x34}) == kPFail);
  CHECK(host.read(2, 0, 2) == Data{0x12, 0xFF});
  CHECK(host.rules() == Names{"otp-protected"});
  CHECK_THAT(host.text(), contains("the OTP area is locked"));
}

TEST_CASE("OTP_PROT locks nothing before a program execute has ended", "[otp]") {
  Host host;
  host.set_feature(0xB0, kOtpProt | kOtpen);
  host.frame({0x06});
  host.row_command(0x10, 0);
  host.reset();
  host.set_feature(0xB0, kOtpen);
  CHECK(host.program(2, 0, {0x12}) == 0);
}

}  // namespace veriflash::test::spi
