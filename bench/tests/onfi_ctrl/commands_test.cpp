// Every command of the datasheets, from the instruction queue to the model's array and back.
#include "bench.hpp"
#include "core/text.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

constexpr std::uint8_t kOtp = 0x90, kProtection = 0xA0;
constexpr std::uint32_t kBlock2 = 128, kBlock3 = 192;  // In different planes.
constexpr std::size_t kSize = 24;

Data fetch(Bench& b, std::size_t size, Transfer how = {}) {
  Data bytes(size);
  b.bus.read({bytes}, how).finish();
  b.begin();
  return bytes;
}

void load(Bench& b, std::uint8_t opener, std::uint32_t page, std::uint8_t confirm) {
  const Data bytes = some_data(kSize, page);
  b.bus.protect(false).command(opener);
  b.nand.send_address(page).write({bytes}, b.raw()).command(confirm).wait_ready().finish();
  b.begin();
}

void check_loaded(Bench& b, std::initializer_list<std::uint32_t> pages) {
  b.bus.command(kStatus).poll(kArrayReady);
  CHECK(b.bus.next_status() == 0xE0);
  for (const std::uint32_t page : pages) CHECK(b.stored(page, kSize) == some_data(kSize, page));
}

void start_read(Bench& b, std::uint32_t page, std::uint8_t confirm) {
  b.store(page, some_data(kSize, page));
  b.bus.command(kRead);
  b.nand.send_address(page).command(confirm).wait_ready();
}

void check_out(Bench& b, std::uint32_t page) {
  CHECK(fetch(b, kSize, b.raw()) == some_data(kSize, page));
}

void two_planes(Bench& b, std::uint8_t second_opener, bool cached) {
  for (std::uint32_t page = 0; page <= (cached ? 1 : 0); ++page) {
    load(b, kProgram, kBlock2 + page, kProgramPlane);
    load(b, second_opener, kBlock3 + page, cached && page == 0 ? kProgramCache : kProgramConfirm);
  }
  check_loaded(b, {kBlock2, kBlock3});
  if (cached) check_loaded(b, {kBlock2 + 1, kBlock3 + 1});
}

void erase(Bench& b, std::initializer_list<std::uint32_t> pages, bool onfi_form) {
  b.bus.protect(false);
  for (const std::uint32_t page : pages) {
    b.store(page, Data(kSize));
    if (page != *pages.begin() && onfi_form) b.bus.command(kErasePlane).wait_ready();
    b.bus.command(kErase);
    b.nand.send_row(page);
  }
  b.bus.command(kEraseConfirm).wait_ready();
  check_loaded(b, {});
  for (const std::uint32_t page : pages) CHECK(b.stored(page, kSize) == Data(kSize, 0xFF));
}

void cache_read_sequential(Bench& b, const Row& /*part*/) {
  b.store(64, some_data(kSize, 64));
  start_read(b, 63, kReadConfirm);
  b.bus.command(kReadCache).wait_ready();
  check_out(b, 63);
  b.bus.command(kReadCacheEnd).wait_ready();
  check_out(b, 64);
}

void features(Bench& b, const Row& /*part*/) {
  for (const std::uint8_t value : {1, 0}) {
    b.nand.set_feature(kOtp, value);
    CHECK(b.nand.get_feature(kOtp) == value);
  }
}

// By the names in vectors/nand/commands.tsv.
const std::map<std::string, void (*)(Bench&, const Row& part)> kBenches = {
    {"Read Mode",
     [](Bench& b, const Row&) {
       const std::uint32_t last = b.nand.parameters().blocks() * 64 - 1;
       start_read(b, last, kReadConfirm);
       check_out(b, last);
     }},
    {"Random Data Output",
     [](Bench& b, const Row&) {
       start_read(b, 5, kReadConfirm);
       b.bus.command(kReadColumn);
       b.nand.send_column(6).command(kReadColumnConfirm);
       CHECK(fetch(b, 4, b.raw()) == b.stored(5, 4, 6));
     }},
    {"Random Data Input",
     [](Bench& b, const Row&) {
       const Data bytes = some_data(kSize, 7);
       b.bus.protect(false).command(kProgram);
       b.nand.send_address(7, b.page_bytes()).write({bytes}, b.raw()).command(kProgramColumn);
       b.nand.send_column(0).write({bytes}, b.raw()).command(kProgramConfirm).wait_ready();
       check_loaded(b, {7});
       CHECK(b.stored(7, kSize, b.page_bytes()) == bytes);
     }},
    {"Cache Read Random",
     [](Bench& b, const Row&) {
       start_read(b, 9, kReadConfirm);
       start_read(b, 700, kReadCache);
       check_out(b, 9);
       b.bus.command(kReadCacheEnd).wait_ready();
       check_out(b, 700);
     }},
    {"Cache Read Sequential", cache_read_sequential},
    {"Cache Read End", cache_read_sequential},
    {"ID Read",
     [](Bench& b, const Row& part) {
       Data id;
       for (const std::string_view byte : split(part.at("id"), ' ')) {
         id.push_back(std::stoul(std::string(byte), nullptr, 16));
       }
       b.bus.command(kReadId).address(0);
       CHECK(fetch(b, id.size()) == id);
     }},
    {"Parameter Page Read",
     [](Bench& b, const Row& part) {
       b.bus.command(kReadParameterPage).address(0).wait_ready();
       CHECK(ParameterPage::parse(fetch(b, 256)).value().model == part.at("part"));
     }},
    {"Unique ID Read",
     [](Bench& b, const Row&) {
       b.bus.command(0xED).address(0).wait_ready();
       const Data id = fetch(b, 32);
       for (unsigned i = 0; i < 16; ++i) CHECK((id[i] == i && id[i + 16] == 255 - i));
     }},
    {"Set Feature", features},
    {"Get Feature", features},
    {"Reset",
     [](Bench& b, const Row&) {
       b.board.chip().inject("program_fail=0");
       CHECK_FALSE(b.nand.program_raw(0, 0, Data(2)));
       b.nand.reset();
       CHECK(b.nand.status() == 0x60);
     }},
    {"Page Program",
     [](Bench& b, const Row&) {
       load(b, kProgram, 3, kProgramConfirm);
       check_loaded(b, {3});
     }},
    {"Cache Program",
     [](Bench& b, const Row&) {
       load(b, kProgram, 0, kProgramCache);
       CHECK(b.bus.command(kStatus).poll().next_status() == 0xC0);
       load(b, kProgram, 1, kProgramConfirm);
       check_loaded(b, {0, 1});
     }},
    {"Block Erase", [](Bench& b, const Row&) { erase(b, {kBlock3}, true); }},
    {"Status Read",
     [](Bench& b, const Row&) {
       b.bus.protect(false).command(kReset).command(kStatus).poll().poll(kReady);
       CHECK(b.bus.next_status() == 0x80);
       CHECK(b.bus.next_status() == 0xE0);
     }},
    {"Status Enhanced Read",
     [](Bench& b, const Row&) {
       b.board.chip().inject(format("program_fail={}", kBlock3));
       load(b, kProgram, kBlock2, kProgramPlane);
       load(b, kProgram, kBlock3, kProgramConfirm);
       CHECK(b.nand.status(kBlock2) == 0xE0);
       CHECK(b.nand.status(kBlock3) == 0xE1);
     }},
    {"Block Protection Status Read",
     [](Bench& b, const Row&) {
       b.nand.set_feature(kProtection, 0x30);  // The upper half.
       for (const bool upper : {false, true}) {
         b.begin().command(0x7A);
         b.nand.send_row(upper ? (b.nand.parameters().blocks() - 1) * 64 : 0).poll();
         CHECK((b.bus.next_status() & 7) == (upper ? 0b010 : 0b110));
       }
     }},
    {"Two-plane Program (ONFI)", [](Bench& b, const Row&) { two_planes(b, kProgram, false); }},
    {"Two-plane Cache Program (ONFI)", [](Bench& b, const Row&) { two_planes(b, kProgram, true); }},
    {"Two-plane Program (Traditional)", [](Bench& b, const Row&) { two_planes(b, 0x81, false); }},
    {"Two-plane Cache Program (Traditional)",
     [](Bench& b, const Row&) { two_planes(b, 0x81, true); }},
    {"Two-plane Block Erase (ONFI)",
     [](Bench& b, const Row&) {
       erase(b, {kBlock2, kBlock3}, true);
     }},
    {"Two-plane Erase (Traditional)",
     [](Bench& b, const Row&) {
       erase(b, {kBlock2, kBlock3}, false);
     }},
};

TEST_CASE("every command of every datasheet works through the controller") {
  for (const Row& part : read_table("nand/parts.tsv")) {
    for (const Row& command : read_table("nand/commands.tsv")) {
      if (command.at(part.at("part")) != "yes") continue;
      CAPTURE(part.at("part"), command.at("command"));
      REQUIRE(kBenches.contains(command.at("command")));
      Bench b(on(part.at("part"), {"unique_id=000102030405060708090A0B0C0D0E0F"}, 80),
              command.at("cycles") == "7A");
      b.begin();
      kBenches.at(command.at("command"))(b, part);
      b.bus.finish();
      check_clean(b.board);
    }
  }
}

TEST_CASE("the OTP area is programmed, read and locked through the controller") {
  Bench b(on(ANY_PART));
  const Data bytes = some_data(kSize);
  Data back(kSize);
  b.nand.set_feature(kOtp, 1);
  CHECK(b.nand.program_raw(2, 0, bytes));
  b.nand.set_feature(kOtp, 3);
  CHECK(b.nand.program_raw(0, 0, Data(2)));
  b.nand.set_feature(kOtp, 1);
  CHECK(failure_of([&] { (void)b.nand.program_raw(2, 0, Data(kSize)); }) ==
        Failure::Cause::write_refused);
  b.nand.read_raw(2, 0, back);
  CHECK(back == bytes);
  CHECK(b.stored(2, kSize) == Data(kSize, 0xFF));
  CHECK(broken_rules(b.board) == Names{"protected"});
}

TEST_CASE("WP# is low after reset and between operations, and then nothing is programmed") {
  Bench b(on(kLF));
  b.round_trip({{1, 1}});
  const Data bytes(kSize);
  b.begin().command(kProgram);
  b.nand.send_address(0).write({bytes}).command(kProgramConfirm).wait_ready().finish();
  CHECK(b.nand.status() == 0x60);
  CHECK(b.stored(0, kSize) == Data(kSize, 0xFF));
  CHECK(broken_rules(b.board) == Names{"write-protected"});
}

TEST_CASE("the MX60LF8G28AD gives its first page after power-on with no command") {
  OnfiBoard board(on(kAD));
  const Data bytes = some_data(kSize);
  Data back(kSize);
  board.chip().write(0, bytes);
  board.cycle_power();
  Bus(board).select(0).wait_ready().read({back}).finish();
  CHECK(back == bytes);
  check_clean(board);
}

}  // namespace
}  // namespace veriflash::test
