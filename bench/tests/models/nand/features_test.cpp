// What the feature registers switch: OTP, block protection, special read and the randomizer.
#include "host.hpp"

namespace veriflash::test {
namespace {

/// The first locked block and the one after the last, for an entry of Table 9.
std::pair<int, int> locked_range(const std::string& area, int blocks) {
  if (area == "none") return {0, 0};
  if (area == "all") return {0, blocks};
  if (area == "block 0") return {0, 1};
  const int share = blocks * std::stoi(area.substr(6)) / std::stoi(area.substr(area.find('/') + 1));
  return area.starts_with("lower") ? std::pair{0, share} : std::pair{blocks - share, blocks};
}

Words either(const std::string& bit) { return bit == "x" ? Words{0, 1} : Words{std::stoi(bit)}; }

void burn(NandHost& h, int bits) {
  CHECK(h.set_feature(0xB0, bits | 1).program(0, {0x00}) == 0xE0);
  h.set_feature(0xB0, bits);
}

}  // namespace

TEST_CASE("the protection bits lock what Table 9 says") {
  const std::string part = GENERATE(kLf, kUf16);
  const int blocks = std::stoi(part_facts(part).at("blocks"));
  NandHost h(part, "", {}, true);
  for (const Row& entry : read_table("nand/protection.tsv")) {
    for (const int invert : either(entry.at("invert"))) {
      for (const int complementary : either(entry.at("complementary"))) {
        h.set_feature(
            0xA0, std::stoi(entry.at("bp"), nullptr, 2) << 3 | invert << 2 | complementary << 1);
        const auto [first, end] = locked_range(entry.at("locked"), blocks);
        for (const int block : {0, first - 1, first, end - 1, end, blocks - 1}) {
          if (block < 0 || block >= blocks) continue;
          INFO(entry.at("locked") << ", block " << block);
          CHECK(h.protection_of(block) == (first <= block && block < end ? 0b010 : 0b110));
        }
      }
    }
  }
  CHECK(h.rules() == kNone);
}

TEST_CASE("with PT high at power-on a program or erase takes tPBSY and leaves 60h") {
  NandHost h(kUf, "", {}, true);
  h.put(1, {0x55});
  CHECK(h.feature(0xA0) == 0x38);
  CHECK(h.start_program(1, {0}).busy_time() == 3_us);
  CHECK(h.status() == 0x60);
  CHECK(h.erase(0) == 0x60);
  CHECK(h.read(1, 1) == Words{0x55});
  CHECK(h.status() == 0xE0);
  CHECK(h.set_feature(0xA0, 0x00).program(1, {0}) == 0xE0);
  CHECK(h.command(0xFF).ready().feature(0xA0) == 0x00);
  CHECK(h.power_cycle().feature(0xA0) == 0x38);
  CHECK(h.warnings() == Names{"protected", "protected"});
}

TEST_CASE("writing feature A0h clears a status of 60h, which other feature accesses leave") {
  NandHost h(GENERATE(kLf, kUf), "", {}, true);
  CHECK(h.erase(1) == 0x60);
  CHECK(h.feature(0xA0) == 0x38);
  CHECK(h.set_feature(0x90, 0).status() == 0x60);
  CHECK(h.set_feature(0xA0, 0).status() == 0xE0);
  CHECK(h.erase(1) == 0xE0);
  CHECK(h.rules() == Names{"protected"});
}

TEST_CASE("one locked plane stops both halves of a two-plane operation") {
  NandHost h(kUf, "", {}, true);
  h.put(row(1), {0});
  CHECK(h.set_feature(0xA0, 0x32).start_erase(1, 0xD1).ready().erase(0) == 0x60);
  CHECK(h.stored(row(1), 1) == Words{0});
}

TEST_CASE("solid protection lasts until power is cycled, and A0h needs WP# high") {
  NandHost h(kLf, "", {}, true);
  h.set(wp_n, 0);
  CHECK(h.set_feature(0xA0, 0x00).feature(0xA0) == 0x38);
  h.set(wp_n, 1);
  CHECK(h.set_feature(0xA0, 0x31).set_feature(0xA0, 0x00).command(0xFF).ready().feature(0xA0) ==
        0x31);
  CHECK(h.power_cycle().set_feature(0xA0, 0x00).feature(0xA0) == 0x00);
  CHECK(h.warnings() == Names{"write-protected", "protected"});
}

TEST_CASE("PT counts only at power-on, and floating means low") {
  NandHost h;
  h.set(pt, 1);
  CHECK(h.program(0, {0}) == 0xE0);
  h.set_unknown(pt);
  CHECK(h.power_cycle().program(1, {0}) == 0xE0);
  CHECK(h.rules() == kNone);
  CHECK(h.protection_of(0) == 0b110);
  CHECK(h.warnings() == Names{"feature-address"});
  CHECK(NandHost(kAd, "", {}, true).program(0, {0}) == 0xE0);
}

TEST_CASE("WP# low stops a program or erase, also if it was low only for the first command") {
  NandHost h;
  h.put(0, {0x55});
  h.set(wp_n, 0);
  CHECK(h.program(0, {0}) == 0x60);
  CHECK(h.erase(0) == 0x60);
  h.command(0x60).set(wp_n, 1);
  CHECK(h.row_address(0).command(0xD0).ready().status() == 0xE0);
  CHECK(h.read(0, 1) == Words{0x55});
  CHECK(h.warnings() == Names(3, "write-protected"));
}

TEST_CASE("the OTP rows are apart from the array, and keep their data") {
  const std::string part = GENERATE(from_range(parts_in("nand/parts.tsv")));
  NandHost h(part);
  h.put(0x1F, {0xAA});
  h.set_feature(0x90, 1).open(0x80, 0x1F).data({0x12}).command(0x85).column(h.columns - 1);
  CHECK(h.data({0x34}).command(0x10).ready().status() == 0xE0);
  CHECK(h.program(0x02, {0x56}) == 0xE0);
  CHECK(h.command(0xFF).ready().read(0x1F, 2) == Words{0x12, h.lanes});
  CHECK(h.command(0x05).column(h.columns - 1).command(0xE0).words(1) == Words{0x34});
  CHECK(h.power_cycle().read(0x1F, 1) == Words{0xAA});
  h.erase(0);
  CHECK(h.set_feature(0x90, 1).read(0x02, 1) == Words{0x56});
  CHECK(h.rules() == kNone);
  h.start_read(0x01).start_program(0x20, {0});
  CHECK(h.errors() == Names{"otp-access", "otp-access"});
}

TEST_CASE("the OTP lock takes any address, with or without data, and is for ever") {
  const bool with_data = GENERATE(true, false);
  NandHost h;
  h.set_feature(0x90, 3).start_program(with_data ? 5 : 0x300, with_data ? Words{0} : Words{});
  CHECK(h.busy_time() == 300_us);
  CHECK(h.status() == 0xE0);
  CHECK(h.power_cycle().feature(0x90) == 0);
  CHECK(h.set_feature(0x90, 1).program(5, {0}) == 0x60);
  CHECK(h.read(5, 1) == Words{0xFF});
  CHECK(h.set_feature(0x90, 0).program(5, {0}) == 0xE0);
  CHECK(h.rules() == Names{"protected"});
}

TEST_CASE("OTP mode has no erase, cache, two-plane or 78h command") {
  NandHost h(kUf);
  h.set_feature(0x90, 1).start_erase(0).start_program(2, {0}, 0x15).start_program(2, {0}, 0x11);
  h.start_read(2).ready().command(0x31).status_of(2);
  CHECK(h.read(2, 1) == Words{0xFF});
  CHECK(h.errors() == Names(5, "otp-access"));
}

TEST_CASE("the MX60LF8G28AD's features take their listed values, outlast a reset, and no more") {
  const auto [feature, highest] =
      GENERATE(table<int, int>({{0x01, 5}, {0x80, 1}, {0x89, 5}, {0xB0, 7}}));
  NandHost h(kAd);
  CHECK(h.feature(feature) == 0);
  for (int value = 0; value <= highest; ++value) {
    CHECK(h.set_feature(feature, value).feature(feature) == value);
  }
  CHECK(h.rules() == kNone);
  CHECK(h.set_feature(feature, highest + 1).command(0xFF).ready().feature(feature) == highest);
  CHECK(h.power_cycle().feature(feature) == 0);
  CHECK(h.errors() == Names{"feature-value"});
  CHECK(NandHost(kUf).set_feature(feature, 1).warnings() == Names{"feature-address"});
}

TEST_CASE("a special read cures the flips of its own mode and below") {
  NandHost h(kAd, "flips=3:0:0,3:1:1@2,3:2:2@5");
  CHECK(h.read(3, 3) == Words{0xFE, 0xFD, 0xFB});
  CHECK(h.set_feature(0x89, 1).read(3, 3) == Words{0xFE, 0xFD, 0xFB});
  CHECK(h.set_feature(0x89, 2).read(3, 3) == Words{0xFE, 0xFF, 0xFB});
  CHECK(h.set_feature(0x89, 5).read(3, 3) == Words{0xFE, 0xFF, 0xFF});
  CHECK(h.set_feature(0x89, 0).read(3, 3) == Words{0xFE, 0xFD, 0xFB});
  CHECK(h.stored(3, 3) == Words(3, 0xFF));
}

TEST_CASE(
    "the randomizer's bits and the drive strength are programmed once, and not in the array") {
  NandHost h(kAd);
  burn(h.set_feature(0x80, 1), 0x06);
  CHECK(h.power_cycle().feature(0xB0) == 0x06);
  CHECK(h.set_feature(0xB0, 0x00).feature(0xB0) == 0x06);
  CHECK(h.feature(0x80) == 1);
  CHECK(h.set_feature(0x80, 0).feature(0x80) == 0);
  CHECK(h.read(0, 1) == Words{0xFF});
  CHECK(h.start_program(0, {0x12}).busy_time() == 360_us);
  CHECK(h.read(0, 2) == Words{0x12, 0xFF});
  CHECK(h.rules() == kNone);
  CHECK(h.set_feature(0xB0, 0x01).program(0, {0}) == 0x60);
  CHECK(h.power_cycle().feature(0x80) == 1);
  CHECK(h.errors() == Names{"randomizer"});
}

TEST_CASE("a scrambled area takes one program, and RANDOPT frees the first 32 spare bytes") {
  NandHost whole(kAd), partly(kAd);
  burn(whole, 0x02);
  burn(partly, 0x06);
  for (NandHost* h : {&whole, &partly}) {
    h->program(1, {0});
    h->program(1, {0}, 0x101F);
  }
  CHECK(whole.rules() == Names{"NOP"});
  CHECK(partly.rules() == kNone);
  partly.program(1, {0}, 0x1020);
  CHECK_THAT(partly.text(), contains("scrambled area of block 0 page 1 is programmed again"));
}

TEST_CASE("a page from before the randomizer reads as noise until it is erased") {
  NandHost h(kAd, "bad_blocks=9");
  h.program(1, Words(0x1020, 0x5A));
  h.put(2, {0x77});
  burn(h, 0x06);
  CHECK(h.read(2, 1) == Words{0x77});
  CHECK(h.read(row(9), 1, 0x1000) == Words{0x00});
  CHECK(h.rules() == kNone);
  CHECK(h.read(1, 8) != Words(8, 0x5A));
  CHECK(h.command(0x05).column(0x1000).command(0xE0).words(32) == Words(32, 0x5A));
  h.erase(0);
  CHECK(h.read(1, 8) == Words(8, 0xFF));
  CHECK(h.errors() == Names{"randomizer"});
}

TEST_CASE("the OTP lock also takes an address that lies outside the chip") {
  NandHost h(GENERATE(kLf, kUf16, kAd));
  h.set_feature(0x90, 3).command(0x80).address(Words(2 + h.row_cycles, 0xFF)).data({0});
  CHECK(h.command(0x10).ready().status() == 0xE0);
  CHECK(h.rules() == kNone);
  CHECK(h.set_feature(0x90, 1).program(5, {0}) == 0x60);
}

TEST_CASE("a poll between two planes does not show the refusal or failure of the last operation") {
  NandHost h(kUf, "erase_fail=9", {}, true);
  CHECK(h.erase(0) == 0x60);
  CHECK(h.set_feature(0xA0, 0x00).start_program(0, {0}, 0x11).ready().status() == 0xE0);
  CHECK(h.program(row(1), {0}) == 0xE0);
  CHECK(h.erase(9) == 0xE1);
  CHECK(h.start_erase(2, 0xD1).ready().status() == 0xE0);
}

}  // namespace veriflash::test
