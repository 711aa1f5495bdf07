// Every opcode of Tables 1, 6, 7 and 8 through the RTL. The frames are built from vectors/, not
// from the driver's own list.
#include <map>

#include "core/text.hpp"
#include "qspi_ctrl/bench.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

// "CADD1*4 CADD0*4 DUMMY*4 OUT*4". A dummy byte before an address is sent as an address byte.
Op op_from_table(std::uint8_t opcode, const std::string& bytes) {
  Op op{.opcode = opcode};
  for (const std::string_view byte : split(bytes, ' ')) {
    const unsigned lanes = byte.ends_with("*4") ? 4 : byte.ends_with("*2") ? 2 : 1;
    if (byte.starts_with("DUMMY")) {
      op.dummy_clocks += 8 / lanes;
    } else if (byte.starts_with("IN") || byte.starts_with("OUT")) {
      op.data_lanes = lanes;
    } else if (byte != ".") {
      op.addr_bytes += 1 + std::exchange(op.dummy_clocks, 0) * lanes / 8;
      op.addr_lanes = lanes;
    }
  }
  return op;
}

class OpcodeBench : public QspiBench {
 public:
  OpcodeBench(const std::string& table, bool mode3)
      : QspiBench({.mhz = is_continuous(table) ? 80.0 : 104.0, .mode3 = mode3}),
        continuous_(is_continuous(table)),
        nor_like_(table == "table7" || table == "table8") {
    for (const Row& row : read_table("spinand/commands.tsv")) {
      const auto opcode = static_cast<std::uint8_t>(parse_number(row.at("opcode")));
      if (!row.at(table).empty()) ops[opcode] = op_from_table(opcode, row.at(table));
    }
    if (nor_like_) burn_spi_nor_en();
    if (continuous_) set(Feature::configuration, 0x15);
  }

  void check(std::uint8_t opcode) {
    switch (opcode) {
      case 0x0F:
      case 0x1F:
        return features();
      case 0x05:
      case 0x06:
      case 0x04:
        return write_enable_latch();
      case 0xFF:
        return reset();
      case 0x9F:
        return id();
      case 0x13:
        return read_page(0x6B);
      case 0x03:
      case 0x0B:
      case 0x3B:
      case 0x6B:
      case 0xBB:
      case 0xEB:
        return read_page(opcode);
      case 0x30:
      case 0x31:
      case 0x3F:
        return cache_read();
      case 0x10:
      case 0x02:
      case 0x84:
        return program(0x02, 0x84);
      case 0x32:
      case 0x34:
        return program(0x32, 0x34);
      case 0xD8:
        return erase();
      case 0x7C:
      case 0xA9:
        return ecc_reports();
      case 0xA1:
      case 0xA5:
        return links();
      default:
        FAIL("this opcode has no bench");
    }
  }

  std::map<std::uint8_t, Op> ops;

 private:
  static bool is_continuous(const std::string& table) {
    return table == "table6" || table == "table8";
  }

  Op at(std::uint8_t opcode, std::uint32_t address = 0) {
    Op op = ops.at(opcode);
    op.addr = address;
    return op;
  }

  void run(std::uint8_t opcode, std::uint32_t address = 0) {
    command(at(opcode, address));
    wait();
  }

  std::uint32_t fresh_row() { return block_++ * kPagesPerBlock + 5; }

  // Figure 34.
  void burn_spi_nor_en() {
    write(at(0x1F, 0x10), {0xF1});
    write(at(0x1F, 0x60), {0x02});
    run(0x06);
    run(0x10);
    write(at(0x1F, 0x10), {0xF0});
  }

  void features() {
    for (const std::uint8_t strength : {0x40, 0x80, 0x00}) {
      write(at(0x1F, 0xE0), {strength});
      CHECK(read(at(0x0F, 0xE0), 1) == Bytes{strength});
    }
  }

  bool write_enabled() { return (read(at(0x05), 1)[0] & 0x02) != 0; }

  void write_enable_latch() {
    run(0x06);
    CHECK(write_enabled());
    run(0x04);
    CHECK_FALSE(write_enabled());
  }

  void reset() {
    run(0x06);
    run(0xFF);
    CHECK_FALSE(write_enabled());
  }

  void id() { CHECK(read(at(0x9F), 3) == Bytes{0xC2, 0x92, 0x01}); }

  void read_page(std::uint8_t opcode) {
    const std::uint32_t row = fresh_row();
    const Bytes data = plant(row, 2);
    const qspi::BusSettings fast = bus.bus();
    // Note 1 of Table 27: at most 20 MHz.
    if (opcode == 0x03 && nor_like_) {
      reconfigure([&](auto& bus) {
        bus.divider = continuous_ ? 3 : 5;
        bus.capture = 0;
      });
    }
    run(0x13, row);
    if (continuous_) {
      CHECK(read(at(opcode), 2 * kPage) == data);
      wait();
    } else {
      CHECK(read(at(opcode, 0x5A3), 100) == slice(data, 0x5A3, 100));
    }
    bus.configure(fast);
  }

  void cache_read() {
    const std::uint32_t first = fresh_row();
    const std::uint32_t other = fresh_row();
    const Bytes pair = plant(first, 2);
    const Bytes last = plant(other);
    run(0x13, first);
    run(0x31);
    CHECK(read(at(0x6B), 32) == slice(pair, 0, 32));
    run(0x30, other);
    CHECK(read(at(0x6B), 32) == slice(pair, kPage, 32));
    run(0x3F);
    CHECK(read(at(0x6B), 32) == slice(last, 0, 32));
  }

  void program(std::uint8_t load, std::uint8_t load_random) {
    const std::uint32_t row = fresh_row();
    run(0x06);
    write(at(load, 2), {0x12, 0x34, 0x56});
    write(at(load_random, 4), {0xA9, 0xCB});
    run(0x10, row);
    CHECK(stored(row, 7) == Bytes{0xFF, 0xFF, 0x12, 0x34, 0xA9, 0xCB, 0xFF});
  }

  void erase() {
    const std::uint32_t row = fresh_row();
    plant(row);
    run(0x06);
    run(0xD8, row);
    CHECK(stored(row) == Bytes(kPage, 0xFF));
  }

  void ecc_reports() {
    const std::uint32_t row = fresh_row();
    board.chip().inject(format("flips={0}:0:0,{0}:1:1,{0}:2:2", row));
    write(at(0x1F, 0x10), {0x20});
    run(0x13, row);
    read(at(0x6B), continuous_ ? kPage : 1);
    wait();
    CHECK((read(at(0x7C), 1)[0] & 0x0F) == 3);
    const Bytes warned = read(at(0xA9), 6);
    const auto high = static_cast<std::uint8_t>(row >> 8), low = static_cast<std::uint8_t>(row);
    if (continuous_) CHECK(warned == Bytes{0, high, low, 0, high, low});
  }

  void links() {
    const auto n = static_cast<std::uint8_t>(links_++);
    run(0x06);
    run(0xA1, (0x0200U + n) << 16 | (0x0300U + n));
    const Bytes table = read(at(0xA5), 160);
    CHECK(slice(table, 4 * n, 8) == Bytes{0x82, n, 0x03, n, 0, 0, 0, 0});
  }

  bool continuous_;
  bool nor_like_;
  std::uint32_t block_ = 9;
  unsigned links_ = 0;
};

}  // namespace

TEST_CASE("every opcode of every command table works through the RTL, in both SPI modes") {
  const std::string table = GENERATE("table1", "table6", "table7", "table8");
  const bool mode3 = GENERATE(false, true);
  OpcodeBench bench(table, mode3);
  REQUIRE(bench.ops.size() >= 24);
  for (const auto& entry : bench.ops) {
    INFO(table << ", mode " << (mode3 ? 3 : 0) << ", opcode " << hex(entry.first));
    bench.check(entry.first);
  }
  CHECK(bench.board.pins().sclk == mode3);
  CHECK(bench.broken() == kNone);
}

}  // namespace veriflash::test
