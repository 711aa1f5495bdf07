// How each part describes itself, and parts of the user's own.
#include <algorithm>
#include "core/text.hpp"
#include "host.hpp"
#include "support/scratch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test::spi {
namespace {

/// The remainder of a long division by x^16 + x^15 + x^2 + 1, a bit at a time, from 4F4Eh.
int parameter_crc(const Data& bytes) {
  int remainder = 0x4F4E;
  for (const int byte : bytes) {
    for (int bit = 7; bit >= 0; --bit) {
      remainder = (remainder << 1) ^ ((byte >> bit & 1) << 16);
      if (remainder >= 0x10000) remainder ^= 0x18005;
    }
  }
  return remainder;
}

Data read_otp(Host& host, int row, int count) {
  host.set_feature(0xB0, kOtpen);
  return host.read(row, 0, count);
}

std::string own_part(const Scratch& scratch, const std::string& keys) {
  scratch.write("own.toml", "format = 1\nname = \"OWN\"\nbase = \"MX35UF1GE4AC\"\n" + keys + "\n");
  return scratch.path("own.toml");
}

}  // namespace

TEST_CASE("each part has its ID and size, under each of its names", "[parts]") {
  for (const Row& row : read_table("spinand/parts.tsv")) {
    const std::string names = row.at("part") + " " + row.at("ordering_numbers");
    for (const std::string_view name : split(names, ' ')) {
      CAPTURE(name);
      Host host(0, "", lower_case(name));
      CHECK(host.frame({0x9F, 0}, 4) == parse_bytes(row.at("id")) + Data{kInvalid});
      const Geometry& geometry = host.chip().instance().geometry();
      CHECK(geometry.blocks == parse_number(row.at("blocks")));
      CHECK(geometry.blocks - geometry.max_bad_blocks == parse_number(row.at("valid_blocks")));
    }
  }
}

TEST_CASE("the parameter page is that of Tables 10 and 11, three times and more", "[parts]") {
  const std::string part = GENERATE(from_range(parts_in("spinand/parts.tsv")));
  Data page(254);
  for (const Row& row : read_table("spinand/parameter_page.tsv")) {
    std::ranges::copy(parse_bytes(row.at(part)), page.begin() + std::stoi(row.at("byte")));
  }
  const int crc = parameter_crc(page);
  page = page + Data{crc & 0xFF, crc >> 8};

  Host host(0, "", part);
  CHECK(read_otp(host, 1, 1024) == page + page + page + page);
  host.set_feature(0xB0, kOtpen | kEccEn);
  CHECK(host.read(1, 0, 256) == page);
  CHECK(host.status() == 0);
  CHECK(host.text().empty());
}

TEST_CASE("the unique ID comes 16 times, each with its complement", "[parts]") {
  Host host(0, "unique_id=000102030405060708090A0B0C0D0E0F");
  const Data page = read_otp(host, 0, 512);
  for (int i = 0; i < 512; ++i) CHECK(page[i] == (i % 32 < 16 ? i % 16 : 0xFF - i % 16));

  Host first(0, "seed=1");
  Host second(0, "seed=2");
  CHECK(read_otp(first, 0, 16) != read_otp(second, 0, 16));
}

TEST_CASE("a part of the user's own has its geometry, ECC and times", "[parts]") {
  const Scratch scratch;
  Host host(0, "",
            own_part(scratch,
                     "[geometry]\npage_bytes = 4096\nspare_bytes = 256\nblocks = 1000\n"
                     "[ecc]\nbits = 8\n[features]\nbad_block_links = 1\n[ac]\nfC = \"50MHz\""));
  const Data page = read_otp(host, 1, 256);
  CHECK(slice(page, 44, 4) == Data{'O', 'W', 'N', ' '});
  CHECK(slice(page, 80, 6) == Data{0x00, 0x10, 0, 0, 0x00, 0x01});

  host.set_feature(0xB0, kEccEn);
  host.unlock();
  host.flip(5, 4088, 8);
  CHECK(host.program(5, 4095, {0x12, 0x34}) == 0);
  CHECK(host.read(5, 4095, 2) == Data{0x12, 0x34});
  CHECK(host.ecc_counts() == 0x88);
  CHECK(host.page_read(0) == 0);
  CHECK(host.text().empty());

  CHECK(host.link(1, 1000) == kPFail);
  CHECK(host.link(1, 999) == kBbmtF);
  CHECK(host.erase(1000) == (kBbmtF | kEFail));
  CHECK(host.read(1000 * kPagesPerBlock, 0, 1) == Data{kInvalid});
  CHECK(host.rules() == Names(3, "address-range"));
  CHECK(host.errors() == Names{"address-range"});  // Only the read has no defined outcome.
  host.set_period(19999_ps);
  host.status();
  CHECK(host.broken() == Names{"address-range", "fC"});
}

TEST_CASE("a part without links has no BBMT_F, and fails A1h", "[parts]") {
  const Scratch scratch;
  Host host(0, "", own_part(scratch, "features.bad_block_links = 0"));
  CHECK(host.status() == 0);
  CHECK(host.link(1, 2) == kPFail);
  CHECK(host.rules() == Names{"link-table-full"});
}

TEST_CASE("an impossible part is refused with its file, line and cause", "[parts]") {
  const auto [keys, cause] = GENERATE(table<std::string, std::string>({
      {"ecc.bits = 15", "ecc.bits"},
      {"ecc.segment_bytes = 500", "whole ECC segments"},
      {"geometry.page_bytes = 16384", "whole ECC segments"},
      {"geometry.spare_bytes = 66", "an equal share"},
      {"geometry.spare_bytes = 32", "do not fit"},
      {"geometry.blocks = 32768", "14 bits"},
      {"geometry = { blocks = 32768, pages_per_block = 1024 }", "24 bits"},
      {"otp.first_row = 1", "the unique ID"},
      {"geometry = { blocks = 4, pages_per_block = 2, max_bad_blocks = 0 }", "the last OTP row"},
      {"ac.tSUDAT = \"0ns\"", "1ps or more"},
      {"ac.tHO = \"9ns\"", "longer than tV"},
      {"ac.tVV = \"9ns\"", "ac.tV"},
  }));
  CAPTURE(keys);
  const Scratch scratch;
  const std::string file = own_part(scratch, keys);
  CHECK_THROWS_WITH(Host(0, "", file), contains("own.toml:4") && contains(cause));
}

TEST_CASE("ONFI timing modes are refused", "[parts]") {
  CHECK_THROWS_WITH(Host(0, "timing=onfi3"), contains("timing=onfi3 is for parallel NAND"));
}

}  // namespace veriflash::test::spi
