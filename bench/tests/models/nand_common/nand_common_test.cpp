// What the two NAND families share. Their own benches see the rest of it through the pins.
#include "nand_common/array.hpp"
#include "nand_common/identity.hpp"
#include "nand_common/otp.hpp"
#include "nand_common/protection.hpp"
#include "support/catch.hpp"

namespace veriflash::nand_common {
namespace {

using Page = std::vector<std::uint8_t>;

constexpr Geometry kSmall{
    .page_bytes = 512, .spare_bytes = 16, .pages_per_block = 4, .blocks = 8, .max_bad_blocks = 2};
constexpr std::size_t kRaw = 528;

struct Bench {
  explicit Bench(const std::string& options = "") : context(setup(options), {}, kSmall) {
    array.faults_changed();
  }
  static Setup setup(const std::string& options) {
    Setup setup;
    setup.options.parse(options);
    return setup;
  }

  Context context;
  Array array{context};
};

Page stored(const Pages& pages, std::uint64_t page) {
  Page bytes(kRaw);
  pages.read(page, bytes);
  return bytes;
}

}  // namespace

TEST_CASE("the parameter page CRC gives its known answers") {
  CHECK(onfi_crc(Page{'1', '2', '3', '4', '5', '6', '7', '8', '9'}) == 0x2771);
  CHECK(onfi_crc(Page(254)) == 0x3EEE);
}

TEST_CASE("an erase clears its own block's counts, marks and tags") {
  Bench bench;
  Array& array = bench.array;
  for (const int page : {3, 4, 7, 7, 8}) array.program(page, Page(kRaw));
  array.interrupt_program(5, Page(kRaw));
  array.set_tag(7, 0xDEADBEEF);
  CHECK(array.programs(7) == 2);
  CHECK(array.tag(7) == 0xDEADBEEF);
  CHECK(array.programmed_above(4) == 7);
  CHECK_FALSE(array.programmed_above(7));

  CHECK(array.erase(1));
  CHECK(array.erases(1) == 1);
  CHECK(array.tag(7) == 0);
  CHECK_FALSE(array.interrupted(5));
  CHECK_FALSE(array.programmed_above(4));
  CHECK(array.programs(3) + array.programs(8) == 2);
}

TEST_CASE("the count of programs stops at 255") {
  Bench bench;
  for (int i = 0; i < 300; ++i) bench.array.program(0, Page(kRaw, 0xFF));
  CHECK(bench.array.programs(0) == 255);
}

TEST_CASE("a cut program clears only bits that the data clears") {
  Bench bench;
  Otp otp(bench.context, {2, 3, 8});
  bench.array.interrupt_program(2, Page(kRaw, 0x0F));
  otp.interrupt_program(2, Page(kRaw, 0x0F));
  for (const Page& page : {stored(bench.array, 2), stored(otp, 2)}) {
    unsigned kept = 0xFF, left = 0;
    for (const std::uint8_t byte : page) kept &= byte, left |= byte;
    CHECK(kept == 0x0F);
    CHECK(left == 0xFF);
  }
  CHECK(otp.interrupted(2));
}

TEST_CASE("the back door counts a page as programmed only if it holds data") {
  Bench bench;
  Page bytes(2 * kRaw, 0xFF);
  bytes.back() = 0;
  bench.array.program(1, Page(kRaw));
  bench.array.poke(kRaw, bytes);
  CHECK(bench.array.programs(1) == 0);
  CHECK(bench.array.programs(2) == 1);
  CHECK(blank(stored(bench.array, 1)));
}

TEST_CASE("adding faults does not bring back a mark that an erase destroyed") {
  Bench bench("bad_blocks=1");
  CHECK(stored(bench.array, 5)[512] == 0x00);
  CHECK_FALSE(bench.array.erase(1));
  bench.array.faults_changed();
  CHECK(stored(bench.array, 5)[512] == 0xFF);
  CHECK(bench.array.is_bad(1));
}

TEST_CASE("on a chip of few blocks the smallest locked share is one block") {
  CHECK(block_locked(0x08, 7, 8));
  CHECK_FALSE(block_locked(0x08, 6, 8));
}

}  // namespace veriflash::nand_common
