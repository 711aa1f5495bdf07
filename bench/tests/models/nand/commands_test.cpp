// Every row of the command tables, on every part that has it.
#include <algorithm>
#include <map>
#include <set>

#include "host.hpp"
#include "nand_common/identity.hpp"

namespace veriflash::test {
namespace {

Words slice(const Words& words, std::size_t from, std::size_t count) {
  return {words.begin() + from, words.begin() + from + count};
}

std::uint32_t last_row(const std::string& part) {
  return row(std::stoi(part_facts(part).at("blocks"))) - 1;
}

void read_mode(NandHost& h, const std::string& part) {
  const Words page = h.pattern(1);
  h.put(last_row(part), page);
  CHECK(h.read(last_row(part), h.columns) == page);
  CHECK(h.read(last_row(part), 3, h.columns - 3) == slice(page, h.columns - 3, 3));
  CHECK(h.read(row(5), 2) == Words{h.lanes, h.lanes});
}

void random_data_input(NandHost& h, const std::string&) {
  h.open(0x80, 7, 1).data({0x11, 0x22}).command(0x85).column(h.columns - 1).data({0x33});
  CHECK(h.command(0x85).column(2).data({0x44}).command(0x10).ready().status() == 0xE0);
  CHECK(h.stored(7, 4) == Words{h.lanes, 0x11, 0x44, h.lanes});
  CHECK(h.stored(7, 1, h.columns - 1) == Words{0x33});
}

void random_data_output(NandHost& h, const std::string&) {
  const Words page = h.pattern(2);
  h.put(9, page);
  h.read(9, 1);
  CHECK(h.command(0x05).column(1000).command(0xE0).words(2) == slice(page, 1000, 2));
  CHECK(h.command(0x05).column(3).command(0xE0).words(2) == slice(page, 3, 2));
}

void cache_read_random(NandHost& h, const std::string&) {
  for (const int r : {10, 700, 3}) h.put(r, {r & 0xFF, 0x77});
  h.start_read(10, 500).ready();
  CHECK(h.open(0x00, 700, 9).command(0x31).ready().words(2) == Words{10, 0x77});
  CHECK(h.open(0x00, 3).command(0x31).ready().words(1) == Words{700 & 0xFF});
  CHECK(h.command(0x3F).ready().words(1) == Words{3});
}

void cache_read_sequential(NandHost& h, const std::string&) {
  for (const int r : {62, 63, 64, 65}) h.put(r, {r, 0, r + 100});
  h.start_read(62, 40).ready();
  for (const int r : {62, 63, 64}) {
    CHECK(h.command(0x31).ready().status() == 0xC0);
    CHECK(h.command(0x00).words(1) == Words{r});
    CHECK(h.command(0x05).column(2).command(0xE0).words(1) == Words{r + 100});
  }
  h.wait(25_us);
  CHECK(h.status() == 0xE0);
}

void cache_read_end(NandHost& h, const std::string& part) {
  h.put(last_row(part), {0x42});
  h.start_read(last_row(part) - 1).ready().command(0x31).ready();
  CHECK(h.command(0x3F).status() == 0x80);
  CHECK(h.ready().status() == 0xE0);
  CHECK(h.command(0x00).words(1) == Words{0x42});
}

void id_read(NandHost& h, const std::string& part) {
  const Words id = hex_words(part_facts(part).at("id"));
  CHECK(h.command(0x90).address({0x00}).bytes(id.size()) == id);
  CHECK(h.command(0x90).address({0x20}).bytes(4) == hex_words("4F 4E 46 49"));
}

void parameter_page_read(NandHost& h, const std::string& part) {
  std::vector<std::uint8_t> listed(254);
  for (const Row& field : read_table("nand/parameter_pages.tsv")) {
    std::ranges::copy(hex_words(field.at(part)), listed.begin() + std::stoi(field.at("byte")));
  }
  Words page(listed.begin(), listed.end());
  page.push_back(nand_common::onfi_crc(listed) & 0xFF);
  page.push_back(nand_common::onfi_crc(listed) >> 8);
  CHECK(h.command(0xEC).address({0x00}).read_time() == 25_us);
  for (int copy = 0; copy < 9; ++copy) CHECK(h.bytes(256) == page);
  CHECK(h.command(0x05).column(256 + 80).command(0xE0).bytes(6) == slice(page, 80, 6));
}

void unique_id_read(NandHost& h, const std::string&) {
  CHECK(h.command(0xED).address({0x00}).status() == 0x80);
  CHECK(h.ready().status() == 0xE0);
  h.command(0x00);
  const Words copy = hex_words(
      "00 11 22 33 44 55 66 77 88 99 AA BB CC DD EE FF FF EE DD CC BB AA 99 88 77 66 55 44 33 22 "
      "11 00");
  for (int i = 0; i < 16; ++i) CHECK(h.bytes(32) == copy);
  CHECK(h.command(0x05).column(33).command(0xE0).bytes(1) == Words{0x11});
}

void features(NandHost& h, const std::string&) {
  CHECK(h.feature(0x90) == 0x00);
  CHECK(h.start_set_feature(0x90, 0x01).status() == 0x80);
  CHECK(h.ready().command(0xEE).address({0x90}).ready().status() == 0xE0);
  CHECK(h.command(0x00).bytes(4) == Words{1, 0, 0, 0});
}

void reset(NandHost& h, const std::string&) {
  CHECK(h.erase(9) == 0xE1);
  CHECK(h.command(0xFF).status() == 0x80);
  CHECK(h.ready().status() == 0xE0);
}

void page_program(NandHost& h, const std::string& part) {
  const Words page = h.pattern(3);
  CHECK(h.program(last_row(part), page) == 0xE0);
  CHECK(h.stored(last_row(part), h.columns) == page);
  h.program(4, {0xF0, 0x0F});
  h.program(4, {0x30, 0xFF, 0x01});
  CHECK(h.read(4, 4) == Words{0x30, 0x0F, 0x01, h.lanes});
}

void cache_program(NandHost& h, const std::string&) {
  CHECK(h.start_program(63, {0x01}, 0x15).status() == 0x80);
  CHECK(h.ready().status() == 0xC0);
  CHECK(h.start_program(64, {0x02}, 0x15).ready().status() == 0xC0);
  CHECK(h.program(65, {0x03}) == 0xE0);
  for (const int r : {63, 64, 65}) CHECK(h.read(r, 2) == Words{r - 62, h.lanes});
}

void block_erase(NandHost& h, const std::string&) {
  for (const auto r : {row(1, 63), row(2, 0), row(2, 63), row(3, 0)}) h.put(r, Words(h.columns));
  CHECK(h.command(0x60).row_address(row(2, 17)).command(0xD0).ready().status() == 0xE0);
  CHECK(h.stored(row(2), h.columns * 64) == Words(h.columns * 64, h.lanes));
  CHECK(h.stored(row(1, 63), 1, h.columns - 1) == Words{0});
  CHECK(h.stored(row(3), 1) == Words{0});
}

void status_read(NandHost& h, const std::string&) {
  CHECK(h.start_erase(9).command(0x70).bytes(2) == Words{0x80, 0x80});
  CHECK(h.ready().bytes(1) == Words{0xE1});
  h.set(wp_n, 0);
  CHECK(h.bytes(1) == Words{0x61});
}

void status_enhanced_read(NandHost& h, const std::string&) {
  CHECK(h.start_erase(8, 0xD1).ready().start_erase(9).status_of(row(8)) == 0x80);
  CHECK(h.ready().status() == 0xE1);
  CHECK(h.status_of(row(8)) == 0xE0);
  CHECK(h.status_of(row(101, 5)) == 0xE1);
}

void block_protection_status_read(NandHost& h, const std::string& part) {
  h.set(pt, 1);
  h.power_cycle().set_feature(0xA0, 0x08);
  CHECK(h.protection_of(last_row(part) / 64) == 0b010);
  CHECK(h.protection_of(0) == 0b110);
  h.set_feature(0xA0, 0x09);
  CHECK(h.protection_of(last_row(part) / 64) == 0b001);
  CHECK(h.protection_of(0) == 0b101);
}

// The datasheets' example: blocks 5h and 18h, page 5.
template <int kSecond, int kConfirm>
void two_plane_program(NandHost& h, const std::string&) {
  for (const int page : {5, 6}) {
    h.open(0x80, row(0x05, page)).data({page}).command(0x85).column(2).data({0x51});
    h.command(0x11).ready().open(kSecond, row(0x18, page), 1).data({0x18});
    CHECK(h.command(kConfirm).ready().status() == (kConfirm == 0x15 ? 0xC0 : 0xE0));
  }
  h.wait(320_us);
  CHECK(h.status() == 0xE0);
  for (const int page : {5, 6}) {
    CHECK(h.read(row(0x05, page), 3) == Words{page, h.lanes, 0x51});
    CHECK(h.read(row(0x18, page), 3) == Words{h.lanes, 0x18, h.lanes});
  }
}

template <bool kOnfi>
void two_plane_erase(NandHost& h, const std::string&) {
  for (const int block : {4, 5, 6, 7}) h.put(row(block, 1), {0});
  h.command(0x60).row_address(row(7, 3));
  if (kOnfi) h.command(0xD1).ready();
  CHECK(h.outputs().ready);
  CHECK(h.erase(4) == 0xE0);
  for (const int block : {4, 7}) CHECK(h.stored(row(block, 1), 1) == Words{h.lanes});
  for (const int block : {5, 6}) CHECK(h.stored(row(block, 1), 1) == Words{0});
}

const std::map<std::string, void (*)(NandHost&, const std::string&)> kCommandBenches = {
    {"Read Mode", read_mode},
    {"Random Data Input", random_data_input},
    {"Random Data Output", random_data_output},
    {"Cache Read Random", cache_read_random},
    {"Cache Read Sequential", cache_read_sequential},
    {"Cache Read End", cache_read_end},
    {"ID Read", id_read},
    {"Parameter Page Read", parameter_page_read},
    {"Unique ID Read", unique_id_read},
    {"Set Feature", features},
    {"Get Feature", features},
    {"Reset", reset},
    {"Page Program", page_program},
    {"Cache Program", cache_program},
    {"Block Erase", block_erase},
    {"Status Read", status_read},
    {"Status Enhanced Read", status_enhanced_read},
    {"Block Protection Status Read", block_protection_status_read},
    {"Two-plane Program (ONFI)", two_plane_program<0x80, 0x10>},
    {"Two-plane Cache Program (ONFI)", two_plane_program<0x80, 0x15>},
    {"Two-plane Block Erase (ONFI)", two_plane_erase<true>},
    {"Two-plane Program (Traditional)", two_plane_program<0x81, 0x10>},
    {"Two-plane Cache Program (Traditional)", two_plane_program<0x81, 0x15>},
    {"Two-plane Erase (Traditional)", two_plane_erase<false>},
};

}  // namespace

TEST_CASE("every command in a NAND's table works, with no finding") {
  const std::string part = GENERATE(from_range(parts_in("nand/parts.tsv")));
  for (const Row& command : read_table("nand/commands.tsv")) {
    if (command.at(part).empty()) continue;
    INFO(part << ": " << command.at("command"));
    NandHost h(part, "erase_fail=9 unique_id=00112233445566778899AABBCCDDEEFF");
    kCommandBenches.at(command.at("command"))(h, part);
    CHECK(h.text().empty());
  }
}

TEST_CASE("no other opcode is a command, and only status and reset are taken while busy") {
  const std::string part = GENERATE(from_range(parts_in("nand/parts.tsv")));
  std::set<int> known, while_busy;
  for (const Row& command : read_table("nand/commands.tsv")) {
    if (command.at(part).empty()) continue;
    for (const int opcode : hex_words(command.at("cycles"))) {
      known.insert(opcode);
      if (!command.at("while_busy").empty()) while_busy.insert(opcode);
    }
  }
  for (int opcode = 0; opcode < 256; ++opcode) {
    INFO(part << ": opcode " << opcode);
    NandHost h(part);
    const Names rules = h.command(0xEC).address({0}).command(opcode).rules();
    if (while_busy.contains(opcode)) {
      CHECK(rules == kNone);
    } else {
      CHECK(rules == Names{known.contains(opcode) ? "command-while-busy" : "unknown-command"});
    }
  }
}

TEST_CASE("a NAND goes by its ordering numbers too") {
  const std::string part = GENERATE(from_range(parts_in("nand/parts.tsv")));
  const std::string numbers = part_facts(part).at("ordering_numbers");
  for (const std::string& number :
       {numbers.substr(0, numbers.find(' ')), numbers.substr(numbers.rfind(' ') + 1)}) {
    CHECK(Probe(number).chip().instance().part().name() == part);
  }
}

TEST_CASE("a cache command waits for the array, within its own maximum") {
  NandHost h;
  h.start_program(0, {0}, 0x15);
  const Time first_starts = h.latched + 100_ns + 5_us;
  h.ready().start_program(1, {0}, 0x15).wait_for_ready();
  CHECK(h.now() == first_starts + 300_us + 5_us);
  h.wait(kLong);
  h.start_program(2, {0}).wait_for_ready();
  CHECK(h.now() == first_starts + 305_us + 600_us);

  h.wait(kLong);
  h.start_read(0).ready().command(0x31);
  const Time fetch_starts = h.latched + 3500_ns;
  h.wait(20_us);
  h.command(0x31).wait_for_ready();
  CHECK(h.now() == fetch_starts + 25_us + 3500_ns);
  CHECK(h.command(0x3F).read_time() == 25_us);

  NandHost slow(kLf, "busy=max");
  CHECK(slow.start_program(0, {0}, 0x15).ready().start_program(1, {0}, 0x15).busy_time() == 600_us);
}

TEST_CASE("in a cache program SR[1] tells of the page before, and SR[0] of the last") {
  NandHost h(kLf, "program_fail=0,2");
  CHECK(h.start_program(0, {0}, 0x15).ready().status() == 0xC0);
  CHECK(h.start_program(1, {0}, 0x15).ready().status() == 0xC2);
  CHECK(h.start_program(2, {0}, 0x15).ready().status() == 0xC0);
  h.wait(300_us);
  CHECK(h.status() == 0xE1);
  CHECK(h.program(3, {0}) == 0xE2);
  CHECK(h.program(4, {0}) == 0xE0);
  CHECK(h.rules() == kNone);
}

TEST_CASE("78h tells which plane of a two-plane cache program failed") {
  NandHost h(kUf, "program_fail=64,1");
  h.start_program(0, {0}, 0x11).ready().start_program(64, {0}, 0x15).ready();
  h.start_program(1, {0}, 0x11).ready().start_program(65, {0}).ready();
  CHECK(h.status() == 0xE3);
  CHECK(h.status_of(0) == 0xE1);
  CHECK(h.status_of(64) == 0xE2);
}

TEST_CASE("the status follows the chip while RE# stays low, and returns with CE#") {
  NandHost h;
  h.start_read(0).command(0x70).set(re_n, 0).wait(kLong);
  CHECK(h.outputs().bus == 0x80);
  h.wait_for_ready();
  CHECK(h.outputs().bus == 0xE0);
  CHECK(h.wait(kLong).set(wp_n, 0).outputs().bus == 0x60);
  h.wait(kLong).set(ce_n, 1).wait(kLong).set(wp_n, 1).wait(kLong).set(ce_n, 0).wait(25_ns);
  CHECK(h.valid());
  CHECK(h.outputs().bus == 0xE0);
  CHECK(h.rules() == kNone);
}

TEST_CASE("CE# may go high anywhere, while another chip uses the bus") {
  NandHost h;
  const auto other_chip = [&h] {
    h.set(ce_n, 1).wait(kLong);
    CHECK(h.command(0xFF).address({1}).data({2}).bytes(1) == Words{kInvalid});
    h.set(we_n, 0).wait(1_ps).set(we_n, 1).set(re_n, 0).wait(1_ps).set(re_n, 1).wait(kLong);
    h.set(ce_n, 0).wait(kLong);
  };
  h.command(0x80).column(0);
  other_chip();
  h.row_address(3).data({0x12});
  other_chip();
  h.data({0x34, 0x56}).command(0x10);
  other_chip();
  CHECK(h.ready().read(3, 1) == Words{0x12});
  other_chip();
  h.set(re_n, 0).wait(kLong).set(ce_n, 1).wait(kLong).set(ce_n, 0).wait(kLong);
  CHECK(h.outputs().bus == 0x34);
  h.set(re_n, 1).wait(kLong);
  CHECK(h.bytes(1) == Words{0x56});
  CHECK(h.rules() == kNone);
}

TEST_CASE("a 16-bit part keeps words low byte first, and answers all else on I/O7-0") {
  NandHost h(kUf16);
  h.program(1, {0x1234}, 1055);
  CHECK(h.chip().read(2 * 2112 - 2, 2) == std::vector<std::uint8_t>{0x34, 0x12});
  h.command(0x70).set(re_n, 0).wait(kLong);
  CHECK(h.outputs().driven == 0xFFFF);
  CHECK(h.outputs().invalid == 0xFF00);
}

TEST_CASE("two dies work at the same time, and R/B# waits for both") {
  NandHost h(kAd, "program_fail=131072");
  h.put(row(1), {0x77});
  h.start_program(row(kTopDie), {0});
  const Time top_ends = h.latched + 100_ns + 320_us;
  h.start_read(row(1));
  CHECK(h.status_of(row(1)) == 0x80);
  h.wait(25_us);
  CHECK(h.status_of(row(kTopDie)) == 0x80);
  CHECK(h.status_of(row(1)) == 0xE0);
  CHECK(h.command(0x00).words(1) == Words{0x77});
  h.wait_for_ready();
  CHECK(h.now() == top_ends);
  CHECK(h.status() == 0xE0);
  CHECK(h.status_of(row(kTopDie)) == 0xE1);
  CHECK(h.rules() == kNone);
}

TEST_CASE("each die keeps its own page and column") {
  NandHost h(kAd);
  h.put(0, {1, 2, 3});
  h.put(row(kTopDie), {4, 5, 6});
  h.start_read(0, 1).start_read(row(kTopDie), 2).ready();
  h.status_of(0);
  CHECK(h.command(0x00).words(1) == Words{2});
  h.status_of(row(kTopDie));
  CHECK(h.command(0x00).words(1) == Words{6});
  CHECK(h.command(0x05).column(0).command(0xE0).words(1) == Words{4});
  CHECK(h.rules() == kNone);
}

TEST_CASE("two-plane erases and cache programs interleave, and one reset stops both dies") {
  NandHost h(kAd);
  for (const std::uint32_t first : {0U, kTopDie}) {
    h.start_program(row(first), {1}, 0x11).wait(1_us);
    h.start_program(row(first + 1), {2}, 0x15);
  }
  h.wait(400_us);
  CHECK(h.stored(row(1), 1) == Words{2});
  CHECK(h.stored(row(kTopDie), 1) == Words{1});
  for (const std::uint32_t first : {0U, kTopDie}) {
    h.command(0x60).row_address(row(first)).start_erase(first + 1);
  }
  CHECK(h.rules() == kNone);
  CHECK(h.command(0xFF).busy_time() == 500_us);
  CHECK(h.rules() == Names(4, "aborted"));
}

TEST_CASE("the MX60LF8G28AD has its first page ready after power-on") {
  NandHost h(kAd);
  h.put(0, {0xB0, 0x07});
  CHECK(h.power_cycle().words(2) == Words{0xB0, 0x07});
  CHECK(h.rules() == kNone);

  Probe done(kAd);
  done.chip().write(0, {0x5A});
  CHECK(done.wait(kLong).set(ce_n, 0).set(re_n, 0).wait(kLong).outputs().bus == 0x5A);
}

TEST_CASE("after a cache program across the dies R/B# stands for both, whatever the busy times") {
  NandHost h(kAd, "busy=random");
  for (std::uint32_t page = 0; page < 32; ++page) {
    h.start_program(row(kTopDie - 1, page), {0x12}, 0x15).ready();
    h.start_program(row(kTopDie, page), {0x34}).ready();
    CHECK(h.read(row(kTopDie - 1, page), 1) == Words{0x12});
  }
  CHECK(h.rules() == kNone);
}

}  // namespace veriflash::test
