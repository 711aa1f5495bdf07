// A bench for every opcode of Tables 1, 6, 7 and 8, whose frames are built from the tables' rows.
#include <functional>
#include <map>
#include <set>

#include "core/text.hpp"
#include "host.hpp"
#include "support/vectors.hpp"

namespace veriflash::test::spi {
namespace {

/// A chip in the configuration of one table, and the frame that this table gives one opcode.
class CommandBench : public Host {
 public:
  CommandBench(int mode, const std::string& table, const Row& row)
      : Host(mode, "", k2Gb),
        continuous(table == "table6" || table == "table8"),
        nor_like_(table == "table7" || table == "table8"),
        opcode_(static_cast<int>(parse_number(row.at("opcode")))),
        layout_(row.at(table)) {
    if (nor_like_) program_fuses(0x02);
    unlock();
    const bool quad = layout_.find("*4") != std::string::npos;
    set_feature(0xB0, kEccEn | (continuous ? kCont : 0) | (quad ? kQe : 0));
  }

  /// `address` fills the address bytes, whose names end in their significance.
  Data run(int address = 0, const Data& in = {}, int out = 0) {
    if (nor_like_ && opcode_ == 0x03) set_period(50_ns);
    Data answer;
    select();
    send({opcode_});
    for (const std::string_view token : split(layout_, ' ')) {
      const std::size_t star = token.find('*');
      const std::string_view name = token.substr(0, star);
      const int lanes = star == std::string_view::npos ? 1 : token.back() - '0';
      if (name == "DUMMY") {
        dummy(8 / lanes, lanes);
      } else if (name == "IN") {
        send(in, lanes);
      } else if (name == "OUT") {
        answer = receive(out, lanes);
      } else if (name != ".") {
        const int place = name == "ADD" ? 0 : name.back() - '0' + (name.starts_with("LBA") ? 2 : 0);
        send({address >> 8 * place & 0xFF}, lanes);
      }
    }
    deselect();
    return answer;
  }

  /// The start of the cache, by a read that all tables share once CONT is 0.
  Data cache(int count) { return read_dual(0, count); }
  Data read_dual(int column, int count) {
    set_feature(0xB0, kEccEn);
    select();
    send({0x3B, column >> 8, column & 0xFF, 0});
    Data data = receive(count, 2);
    deselect();
    return data;
  }

  const bool continuous;

 private:
  bool nor_like_;
  int opcode_;
  std::string layout_;
};

/// Its three address bytes all differ, and it lies in the upper half of the 2 Gbit part.
constexpr int kRow = 0x01A5C3;

void bench_cache_read(CommandBench& bench) {
  const Data page = pattern(kPage);
  bench.poke(kRow, 0, page);
  bench.page_read(kRow);
  if (bench.continuous) {
    CHECK(bench.run(0x07F5, {}, kMain) == slice(page, 0, kMain));
  } else {
    CHECK(bench.run(0x07F5, {}, kPage - 0x07F5) == slice(page, 0x07F5, kPage - 0x07F5));
  }
}

void bench_load(CommandBench& bench, bool keeps_cache) {
  bench.poke(kRow, 0x0733, {1, 2, 3, 4, 5});
  bench.page_read(kRow);
  bench.run(0x0734, {0xA5, 0x3C, 0x81});
  CHECK(bench.read_dual(0x0733, 5) ==
        Data{keeps_cache ? 1 : 0xFF, 0xA5, 0x3C, 0x81, keeps_cache ? 5 : 0xFF});
}

/// Starts a cache read at kRow, whose pages hold their numbers.
void begin_cache_read(CommandBench& bench) {
  for (int i = 0; i < 10; ++i) bench.poke(kRow + i, 0, {i});
  bench.page_read(kRow);
}

int next_cached_page(CommandBench& bench, int opcode) {
  bench.frame({opcode});
  bench.wait_ready();
  return bench.cache(1)[0];
}

const std::map<std::string, std::function<void(CommandBench&)>> kCommandBenches{
    {"0Fh",
     [](auto& bench) {
       CHECK(bench.run(0x10, {}, 2) == Data{0xF0, 0xF0});
     }},
    {"05h",
     [](auto& bench) {
       bench.frame({0x06});
       CHECK(bench.run(0, {}, 2) == Data{kWel, kWel});
     }},
    {"1Fh",
     [](auto& bench) {
       bench.run(0xE0, {0x40});
       CHECK(bench.get_feature(0xE0) == 0x40);
     }},
    {"13h",
     [](auto& bench) {
       bench.poke(kRow, 0, {0x12, 0x34});
       bench.run(kRow);
       CHECK(bench.status() == kOip);
       bench.wait_ready();
       CHECK(bench.cache(2) == Data{0x12, 0x34});
     }},
    {"30h",
     [](CommandBench& bench) {
       begin_cache_read(bench);
       bench.run(kRow + 7);
       CHECK(bench.status() == (kCrbsy | kOip));
       bench.wait_ready();
       CHECK(bench.cache(1) == Data{0});
       CHECK(next_cached_page(bench, 0x3F) == 7);
     }},
    {"31h",
     [](CommandBench& bench) {
       begin_cache_read(bench);
       bench.run();
       CHECK(bench.status() == (kCrbsy | kOip));
       bench.wait_ready();
       CHECK(bench.cache(1) == Data{0});
       CHECK(next_cached_page(bench, 0x3F) == 1);
     }},
    {"3Fh",
     [](CommandBench& bench) {
       begin_cache_read(bench);
       next_cached_page(bench, 0x31);
       bench.run();
       CHECK(bench.status() == (kCrbsy | kOip));
       bench.wait_ready();
       CHECK(bench.cache(1) == Data{1});
     }},
    {"03h", bench_cache_read},
    {"0Bh", bench_cache_read},
    {"3Bh", bench_cache_read},
    {"6Bh", bench_cache_read},
    {"BBh", bench_cache_read},
    {"EBh", bench_cache_read},
    {"9Fh",
     [](auto& bench) {
       CHECK(bench.run(0, {}, 3) == Data{0xC2, 0xA2, 0x01});
     }},
    {"D8h",
     [](auto& bench) {
       const int first = kRow - kRow % kPagesPerBlock;
       for (const int row : {first - 1, first, first + 63, first + 64}) bench.poke(row, 2111, {0});
       bench.frame({0x06});
       bench.run(kRow);
       CHECK(bench.wait_ready() == 0);
       CHECK(bench.peek(first - 1, 2111, 1) + bench.peek(first, 2111, 1) == Data{0, 0xFF});
       CHECK(bench.peek(first + 63, 2111, 1) + bench.peek(first + 64, 2111, 1) == Data{0xFF, 0});
     }},
    {"10h",
     [](auto& bench) {
       bench.frame({0x06});
       bench.load(1, {0x56});
       bench.run(kRow);
       CHECK(bench.wait_ready() == 0);
       CHECK(bench.peek(kRow, 0, 3) == Data{0xFF, 0x56, 0xFF});
     }},
    {"02h", [](CommandBench& bench) { bench_load(bench, false); }},
    {"32h", [](CommandBench& bench) { bench_load(bench, false); }},
    {"84h", [](CommandBench& bench) { bench_load(bench, true); }},
    {"34h", [](CommandBench& bench) { bench_load(bench, true); }},
    {"06h",
     [](auto& bench) {
       bench.run();
       CHECK(bench.status() == kWel);
     }},
    {"04h",
     [](auto& bench) {
       bench.frame({0x06});
       bench.run();
       CHECK(bench.status() == 0);
     }},
    {"FFh",
     [](auto& bench) {
       bench.frame({0x06});
       bench.run();
       CHECK(bench.status() == kOip);
       CHECK(bench.wait_ready() == 0);
     }},
    {"7Ch",
     [](auto& bench) {
       bench.flip(kRow, 0, 3);
       bench.page_read(kRow);
       CHECK(bench.run(0, {}, 1) == Data{0x33});
     }},
    {"A1h",
     [](auto& bench) {
       bench.poke(0x0456 * kPagesPerBlock, 0, {0x78});
       bench.frame({0x06});
       bench.run(0x07230456);
       CHECK(bench.status() == (kWel | kOip));
       CHECK(bench.wait_ready() == 0);
       bench.page_read(0x0723 * kPagesPerBlock);
       CHECK(bench.cache(1) == Data{0x78});
     }},
    {"A5h",
     [](auto& bench) {
       bench.link(0x0723, 0x0456);
       CHECK(bench.run(0, {}, 161) == Data{0x87, 0x23, 0x04, 0x56} + Data(156, 0) + Data{kInvalid});
     }},
    {"A9h",
     [](auto& bench) {
       bench.flip(kRow, 0, 5);
       bench.page_read(kRow);
       CHECK(bench.run(0, {}, 6) == Data{0x01, 0xA5, 0xC3, 0x01, 0xA5, 0xC3});
     }},
};

}  // namespace

TEST_CASE("every opcode works as each command table lays it out", "[commands]") {
  const int mode = GENERATE(0, 3);
  const std::string table = GENERATE("table1", "table6", "table7", "table8");
  for (const Row& row : read_table("spinand/commands.tsv")) {
    const std::string opcode = row.at("opcode");
    CAPTURE(mode, table, opcode);
    REQUIRE(kCommandBenches.contains(opcode));
    CommandBench bench(mode, table, row);
    if (row.at(table).empty()) {
      bench.page_read(0);
      bench.frame(opcode == "30h" ? Data{0x30, 0, 0, 1} : parse_bytes(opcode));
      CHECK(bench.status() == 0);
      CHECK(bench.errors() == Names{"command-sequence"});
    } else {
      kCommandBenches.at(opcode)(bench);
      CHECK(bench.text().empty());
    }
    CHECK_FALSE(bench.saw_stray_output());
  }
}

TEST_CASE("every other opcode leaves the chip in standby until CS# rises", "[commands]") {
  const int mode = GENERATE(0, 3);
  std::set<int> known;
  for (const Row& row : read_table("spinand/commands.tsv"))
    known.insert(parse_bytes(row.at("opcode"))[0]);
  Host host(mode, "waive=unknown-command");
  for (int opcode = 0; opcode < 256; ++opcode) {
    if (known.contains(opcode)) continue;
    CAPTURE(opcode);
    CHECK(host.frame({opcode, 0x06, 0x9F}, 2) == Data(2, kFloating));
  }
  CHECK(host.status() == 0);
  CHECK(host.chip().count("unknown-command") == 256 - known.size());
  CHECK(host.text().empty());
}

TEST_CASE("a command that acts when CS# rises is rejected a clock early or late", "[commands]") {
  const int mode = GENERATE(0, 3);
  const Data bytes = GENERATE(Data{0x04}, Data{0xFF}, Data{0x31}, Data{0x3F}, Data{0x13, 0, 0, 0},
                              Data{0x30, 0, 0, 0}, Data{0x10, 0, 0, 0}, Data{0xD8, 0, 0, 0},
                              Data{0x1F, 0xE0, 0x80}, Data{0xA1, 0, 1, 0, 2});
  const int extra = GENERATE(-1, 1, 8);
  CAPTURE(mode, bytes, extra);
  Host host(mode);
  host.unlock();
  host.page_read(0);
  host.frame({0x06});
  host.select();
  const Data padded = bytes + Data{0};
  for (int bit = 0; bit < std::ssize(bytes) * 8 + extra; ++bit)
    host.clock(padded[bit / 8] >> (7 - bit % 8));
  host.deselect();
  CHECK(host.status() == kWel);
  CHECK(host.get_feature(0xE0) == 0);
  CHECK(host.rules() == Names{"frame-length"});
}

TEST_CASE("while busy the chip takes only 0Fh, 05h and FFh", "[commands]") {
  const int mode = GENERATE(0, 3);
  for (const Row& row : read_table("spinand/commands.tsv")) {
    const std::string opcode = row.at("opcode");
    if (opcode == "0Fh" || opcode == "05h" || opcode == "FFh") continue;
    CAPTURE(mode, opcode);
    CommandBench bench(mode, "table1", row);
    bench.load(0, {0x11, 0x22});
    bench.frame({0x06});
    bench.row_command(0x10, 3);
    for (const int byte : bench.run(0, {0x00}, 2)) CHECK(byte < 0);
    CHECK(bench.status() == (kWel | kOip));
    CHECK(bench.wait_ready() == 0);
    CHECK(bench.peek(3, 0, 2) == Data{0x11, 0x22});
    CHECK(bench.rules() == Names{"command-while-busy"});
  }
}

TEST_CASE("without QE a command on four lanes is ignored, and its data is no HOLD#", "[commands]") {
  const int mode = GENERATE(0, 3);
  int commands = 0;
  for (const Row& row : read_table("spinand/commands.tsv")) {
    if (row.at("table1").find("*4") == std::string::npos) continue;
    ++commands;
    CAPTURE(mode, row.at("opcode"));
    CommandBench bench(mode, "table1", row);
    bench.set_feature(0xB0, kEccEn);
    bench.set_period(9615_ps);
    for (const int byte : bench.run(0, {0x80, 0x80}, 2)) CHECK(byte == kFloating);
    bench.set_period(20_ns);
    CHECK(bench.read_cache(0, 1) == Data{0xFF});
    CHECK(bench.rules() == Names{"quad-disabled"});
  }
  CHECK(commands == 4);
}

}  // namespace veriflash::test::spi
