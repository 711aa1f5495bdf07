#include "host.hpp"

#include "core/random.hpp"
#include "core/text.hpp"

namespace veriflash::test {

Words hex_words(const std::string& text) {
  Words words;
  for (const std::string_view word : split(text, ' ')) {
    words.push_back(std::stoi(std::string(word), nullptr, 16));
  }
  return words;
}

Row part_facts(const std::string& part) {
  static const std::vector<Row> kTable = read_table("nand/parts.tsv");
  for (const Row& facts : kTable) {
    if (facts.at("part") == part) return facts;
  }
  return kTable.front();  // The tests' own parts are based on the first.
}

NandHost::NandHost(const std::string& part, const std::string& options, Setup setup, bool pt_level)
    : Probe(part, options, std::move(setup)) {
  const Row facts = part_facts(part);
  lanes = facts.at("bus_bits") == "16" ? 0xFFFF : 0xFF;
  columns = (std::stoi(facts.at("page_bytes")) + std::stoi(facts.at("spare_bytes"))) / word_bytes();
  row_cycles = std::stoi(facts.at("row_cycles"));
  set(pt, pt_level).wait(kLong).set(ce_n, 0).wait(kLong);
}

NandHost& NandHost::write(Pin enable, bool level, int value) {
  apply(Pins(pins()).set(enable, level).set(we_n, 0).drive(value)).wait(120_ns).set(we_n, 1);
  latched = now();
  wait(40_ns).apply(Pins(pins()).set(enable, 0).release()).wait(100_ns);
  return *this;
}

NandHost& NandHost::command(int opcode) { return write(cle, true, opcode); }

NandHost& NandHost::address(const Words& bytes) {
  for (const int byte : bytes) write(ale, true, byte);
  return *this;
}

NandHost& NandHost::data(const Words& words) {
  for (const int word : words) write(ale, false, word);
  return *this;
}

Words NandHost::read_lanes(std::size_t count, std::uint16_t mask) {
  Words words;
  while (words.size() < count) {
    set(re_n, 0).wait(110_ns);
    words.push_back(valid(mask) ? outputs().bus & mask : kInvalid);
    set(re_n, 1).wait(210_ns);
  }
  return words;
}

NandHost& NandHost::column(std::uint32_t column) {
  return address({static_cast<int>(column & 0xFF), static_cast<int>(column >> 8)});
}

NandHost& NandHost::row_address(std::uint32_t row) {
  for (unsigned i = 0; i < row_cycles; ++i) address({static_cast<int>(row >> 8 * i & 0xFF)});
  return *this;
}

NandHost& NandHost::open(int opcode, std::uint32_t row, std::uint32_t column) {
  return command(opcode).column(column).row_address(row);
}

NandHost& NandHost::ready() {
  wait(60_ns);
  if (wait_for_ready() == Time::never()) FAIL("R/B# stays low");
  wait(40_ns);
  return *this;
}

Time NandHost::read_time() {
  if (wait_for_ready() == Time::never()) return Time::never();
  const Time time = now() - latched;
  wait(40_ns);
  return time;
}

Time NandHost::busy_time() {
  const Time time = read_time();
  return time == Time::never() ? time : time - 100_ns;
}

NandHost& NandHost::start_read(std::uint32_t row, std::uint32_t column) {
  return open(0x00, row, column).command(0x30);
}

NandHost& NandHost::start_program(std::uint32_t row, const Words& words, int confirm,
                                  std::uint32_t column) {
  return open(0x80, row, column).data(words).command(confirm);
}

NandHost& NandHost::start_erase(std::uint32_t block, int confirm) {
  return command(0x60).row_address(row(block)).command(confirm);
}

NandHost& NandHost::start_set_feature(int feature, int value) {
  return command(0xEF).address({feature}).data({value, 0, 0, 0});
}

Words NandHost::read(std::uint32_t row, std::size_t count, std::uint32_t column) {
  return start_read(row, column).ready().words(count);
}

int NandHost::program(std::uint32_t row, const Words& words, std::uint32_t column) {
  return start_program(row, words, 0x10, column).ready().status();
}

int NandHost::erase(std::uint32_t block) { return start_erase(block).ready().status(); }
int NandHost::status() { return command(0x70).bytes(1)[0]; }
int NandHost::status_of(std::uint32_t row) { return command(0x78).row_address(row).bytes(1)[0]; }

int NandHost::protection_of(std::uint32_t block) {
  return command(0x7A).row_address(row(block)).bytes(1)[0];
}

NandHost& NandHost::set_feature(int feature, int value) {
  return start_set_feature(feature, value).ready();
}

int NandHost::feature(int feature) { return command(0xEE).address({feature}).ready().bytes(4)[0]; }

NandHost& NandHost::power_cycle() {
  set(vcc, 0).wait(1_ms).set(vcc, 1);
  return ready();
}

std::uint64_t NandHost::raw_address(std::uint32_t row, std::uint32_t column) const {
  return (std::uint64_t{row} * columns + column) * word_bytes();
}

void NandHost::put(std::uint32_t row, const Words& words, std::uint32_t column) {
  std::vector<std::uint8_t> bytes;
  for (const int word : words) {
    for (unsigned i = 0; i < word_bytes(); ++i) bytes.push_back(word >> 8 * i & 0xFF);
  }
  chip().write(raw_address(row, column), bytes);
}

Words NandHost::stored(std::uint32_t row, std::size_t count, std::uint32_t column) {
  const auto bytes = chip().read(raw_address(row, column), count * word_bytes());
  Words words(count);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    words[i / word_bytes()] |= bytes[i] << 8 * (i % word_bytes());
  }
  return words;
}

Words NandHost::pattern(unsigned seed) const {
  Random random(seed, "pattern");
  Words words(columns);
  for (int& word : words) word = static_cast<int>(random.next() & lanes);
  return words;
}

}  // namespace veriflash::test
