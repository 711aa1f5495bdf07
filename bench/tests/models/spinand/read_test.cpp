// Page, cache and continuous reads, and the ECC that they go through.
#include "host.hpp"

namespace veriflash::test::spi {
namespace {

constexpr int kClean = 0b00, kCorrected = 0b01, kFailed = 0b10, kAtThreshold = 0b11;

int next_page(Host& host, int opcode) {
  host.frame({opcode});
  host.wait_ready();
  return host.read_cache(0, 1)[0];
}

Data stream(Host& host, int row, int pages) {
  host.set_feature(0xB0, kEccEn | kCont | kQe);
  host.page_read(row);
  host.select();
  host.send({0x6B, 0x12, 0x34, 0});
  Data data = host.receive(pages * kMain, 4);
  host.deselect();
  return data;
}

Data flipped(Data data, int first, int count) {
  for (int i = first; i < first + count; ++i) data[i] ^= 1;
  return data;
}

}  // namespace

TEST_CASE("a new chip reads as erased, and clean", "[read]") {
  Host host;
  CHECK(host.page_read(0xFFFF) == 0);
  CHECK(host.read_cache(0, kPage) == Data(kPage, 0xFF));
  CHECK(host.text().empty());
}

TEST_CASE("after power-up the cache holds row 0, and the status its ECC result", "[read]") {
  Host host(GENERATE(0, 3));
  host.poke(0, 0, {0x12, 0x34});
  host.poke(1, 0, {0x56, 0x78});
  host.flip(0, 0, 2);
  CHECK(host.read_cache(0, 2) == Data{0x12, 0x34});
  CHECK(host.ecc_bits() == kCorrected);
  CHECK(host.read(1, 0, 2) == Data{0x56, 0x78});
  host.power_cycle();
  CHECK(host.read_cache(0, 2) == Data{0x12, 0x34});
  CHECK(host.text().empty());
}

TEST_CASE("the dummy bits of a row or column are ignored, even if they are X", "[read]") {
  Host host;
  host.poke(0x1234, 0x567, {0x89});
  host.page_read(0xFF1234);
  CHECK(host.read_cache(0xF567, 1) == Data{0x89});
  host.page_read(0);
  host.select();
  host.send({0x13});
  host.dummy(8);
  host.send({0x12, 0x34});
  host.deselect();
  host.wait_ready();
  CHECK(host.read_cache(0x567, 1) == Data{0x89});
  CHECK(host.text().empty());
}

TEST_CASE("the cache can be read again, at any column", "[read]") {
  Host host;
  const Data page = pattern(kPage);
  host.poke(4, 0, page);
  host.page_read(4);
  for (const int column : {2100, 0, 1023})
    CHECK(host.read_cache(column, 12) == slice(page, column, 12));
  CHECK(host.text().empty());
}

TEST_CASE("cache read gives the page before the one it fetches, across blocks", "[read]") {
  Host host(GENERATE(0, 3));
  for (const int row : {62, 63, 64, 200, 201}) host.poke(row, 0, {row});
  host.page_read(62);
  CHECK(next_page(host, 0x31) == 62);
  CHECK(next_page(host, 0x31) == 63);
  host.row_command(0x30, 200);
  host.wait_ready();
  CHECK(host.read_cache(0, 1) == Data{64});
  CHECK(next_page(host, 0x31) == 200);
  CHECK(next_page(host, 0x3F) == 201);
  CHECK(host.text().empty());
}

TEST_CASE("a read may reach the last row, but not go beyond it", "[read]") {
  Host host;
  host.poke(0xFFFF, 0, {0x42});
  SECTION("cache read") {
    host.page_read(0xFFFF);
    CHECK(next_page(host, 0x31) == 0x42);
    CHECK(host.text().empty());
    CHECK(next_page(host, 0x3F) == kInvalid);
  }
  SECTION("continuous read") {
    CHECK(stream(host, 0xFFFF, 1)[0] == 0x42);
    CHECK(host.text().empty());
    host.wait(6_us);
    CHECK(slice(stream(host, 0xFFFF, 3), kMain, 2 * kMain) == Data(2 * kMain, kInvalid));
  }
  CHECK(host.rules() == Names{"address-range"});
}

TEST_CASE("a program, an erase or a reset ends a cache read", "[read]") {
  Host host;
  host.unlock();
  host.page_read(0);
  SECTION("program") { host.program(1, 0, {0}); }
  SECTION("erase") { host.erase(1); }
  SECTION("reset") { host.reset(); }
  host.frame({0x31});
  CHECK(host.rules() == Names{"command-sequence"});
}

TEST_CASE("continuous read streams main areas across blocks and links", "[read]") {
  Host host(GENERATE(0, 3));
  host.link(1, 9);
  host.poke(62, 0, pattern(kPage, 1));
  host.poke(63, 0, pattern(kPage, 2));
  host.poke(9 * kPagesPerBlock, 0, pattern(kPage, 3));
  CHECK(stream(host, 62, 3) == pattern(kMain, 1) + pattern(kMain, 2) + pattern(kMain, 3));
  const Time ended = host.deselected_at();
  CHECK(host.status_at(ended + 6_us - 1_ps) == kOip);
  CHECK(host.status() == 0);
  CHECK(host.text().empty());
}

TEST_CASE("a frame that takes no byte does not end a continuous read", "[read]") {
  Host host;
  host.poke(5, 0, {0x42});
  host.set_feature(0xB0, kEccEn | kCont);
  host.read(5, 0, 0);
  CHECK(host.read_cache(0, kMain)[0] == 0x42);
  CHECK(host.text().empty());
}

TEST_CASE("a continuous read that is lost inside a page is not also a partial one", "[read]") {
  const bool power_cut = GENERATE(false, true);
  Host host;
  host.set_feature(0xB0, kEccEn | kCont);
  host.page_read(5);
  host.select();
  host.send({0x03, 0, 0, 0});
  host.receive(9);
  power_cut ? host.set(vcc, 0) : host.set_unknown(sclk);
  CHECK(host.rules() == (power_cut ? Names{} : Names{"unknown-level"}));
}

TEST_CASE("the log has the row in the cache for a continuous read that comes too soon", "[read]") {
  Host host;
  host.set_feature(0xB0, kEccEn | kCont);
  host.frame({0xFF});
  host.read_cache(0, kMain);
  const Operation& read = host.operations().back();
  CHECK((read.name == "continuous-read" && read.outcome == "undefined"));
  CHECK(read.address.value() == 0);
}

TEST_CASE("a host that polls after a continuous read keeps tRST at any busy_scale", "[read]") {
  Host host(0, "busy_scale=0.01");
  stream(host, 0, 1);
  CHECK(host.wait_ready() == 0);
  host.page_read(1);
  CHECK(host.text().empty());
}

TEST_CASE("the wait after a continuous read is 6 us, whatever the busy times", "[read]") {
  const std::string options = GENERATE("busy_scale=0.1", "busy_scale=10", "busy=random");
  const Time early = GENERATE(0_ps, 1_ps);
  CAPTURE(options, early);
  Host host(0, options);
  stream(host, 0, 1);
  const Time end = host.deselected_at() + 6_us;
  SECTION("for the next command") {
    host.wait_until(end - early);
    host.page_read(1);
    CHECK(host.rules() == (early == 0_ps ? Names{} : Names{"tRST"}));
  }
  SECTION("in the status") { CHECK(host.status_at(end - early) == (early == 0_ps ? 0 : kOip)); }
}

TEST_CASE("a chip with CONT fused on streams from row 0 at power-up", "[read]") {
  Host host;
  host.poke(1, 0, pattern(kMain));
  host.set_feature(0xB0, kEccEn | kCont);
  host.program_fuses();
  host.power_cycle();
  CHECK(host.read_cache(0, 2 * kMain) == Data(kMain, 0xFF) + pattern(kMain));
  CHECK(host.text().empty());
}

TEST_CASE("the ECC corrects four flips in a segment, and leaves five", "[ecc]") {
  const int flips = GENERATE(range(0, 7));
  const int segment = GENERATE(0, 3);
  CAPTURE(flips, segment);
  Host host;
  host.unlock();
  const Data data = pattern(16);
  const int column = segment * 512 + 496;
  host.program(5, column, data);
  host.flip(5, column + 16 - flips, flips);
  CHECK(host.read(5, column, 16) == (flips <= 4 ? data : flipped(data, 16 - flips, flips)));
  CHECK(host.ecc_bits() == (flips == 0 ? kClean : flips <= 4 ? kCorrected : kFailed));
  CHECK(host.ecc_counts() == (flips <= 4 ? flips * 0x11 : 0xFF));
  CHECK(host.text().empty());
}

TEST_CASE("each segment is corrected by itself, and the worst is reported", "[ecc]") {
  Host host;
  const Data page = pattern(kPage);
  host.poke(5, 0, page);
  host.flip(5, 508, 8);  // Four on each side of a boundary.
  host.flip(5, 1024, 3);
  CHECK(host.read(5, 0, kPage) == page);
  CHECK(host.ecc_counts() == 0x44);
  host.flip(5, 1536, 5);
  CHECK(host.read(5, 0, kPage) == flipped(page, 1536, 5));
  CHECK(host.ecc_bits() == kFailed);
}

TEST_CASE("M1 counts towards its segment, and R1 and M2 are not protected", "[ecc]") {
  const int segment = GENERATE(range(0, 4));
  const int spare = 0x800 + 0x10 * segment;
  Host host;
  host.flip(5, spare, 5);
  host.flip(5, spare + 15, 1);
  host.flip(5, segment * 512, 2);
  CHECK(host.read(5, spare, 16) == Data(4, 0xFE) + Data(12, 0xFF));
  CHECK(host.ecc_counts() == 0x44);
}

TEST_CASE("only a threshold from 1 to 4 marks corrected errors", "[ecc]") {
  Host host;
  for (int flips = 1; flips <= 5; ++flips) host.flip(flips, 0, flips);
  for (int threshold = 0; threshold < 16; ++threshold) {
    host.set_feature(0x10, threshold << 4);
    CHECK(host.page_read(0) == 0);
    for (int flips = 1; flips <= 5; ++flips) {
      CAPTURE(threshold, flips);
      const bool reached = threshold >= 1 && threshold <= flips;
      CHECK(host.page_read(flips) >> 4 == (flips > 4 ? kFailed
                                           : reached ? kAtThreshold
                                                     : kCorrected));
    }
  }
}

TEST_CASE("with ECC off every flip shows, and the status stays clean", "[ecc]") {
  Host host;
  host.flip(5, 0, 1);
  host.set_feature(0xB0, 0);
  CHECK(host.read(5, 0, 2) == Data{0xFE, 0xFF});
  CHECK(host.status() == 0);
}

TEST_CASE("in a cache read ECC_S follows the page in the cache, and 7Ch also the run", "[ecc]") {
  Host host;
  host.flip(11, 0, 3);
  host.flip(13, 0, 1);
  host.page_read(10);
  Data bits;
  Data counts;
  for (const int opcode : {0x31, 0x31, 0x31, 0x3F}) {
    next_page(host, opcode);
    bits.push_back(host.ecc_bits());
    counts.push_back(host.ecc_counts());
  }
  CHECK(bits == Data{kClean, kCorrected, kClean, kCorrected});
  CHECK(counts == Data{0x00, 0x33, 0x30, 0x31});
  host.page_read(10);
  CHECK(host.ecc_counts() == 0x00);
}

TEST_CASE("a continuous read reports the pages that were read, and not the one after", "[ecc]") {
  Host host(GENERATE(0, 3));
  host.set_feature(0x10, 0x20);
  const Data flips{1, 2, 4, 3, 1, 5};
  for (int i = 0; i < 6; ++i) host.flip(0x1FE + i, 0, flips[i]);
  CHECK(stream(host, 0x1FE, 5) == Data(5 * kMain, 0xFF));
  CHECK(host.ecc_bits() == kAtThreshold);
  CHECK(host.ecc_counts() == 0x41);
  host.wait_ready();
  CHECK(host.frame({0xA9, 0}, 6) == Data{0x00, 0x02, 0x01, 0x00, 0x01, 0xFF});

  stream(host, 0x1FE, 1);
  CHECK(host.ecc_bits() == kCorrected);
  host.wait_ready();
  CHECK(host.frame({0xA9, 0}, 6) == Data(6, kInvalid));
  CHECK(host.text().empty());
}

TEST_CASE("reset clears ECC_S only while CONT is 0", "[ecc]") {
  const bool continuous = GENERATE(false, true);
  Host host;
  host.set_feature(0xB0, kEccEn | (continuous ? kCont : 0));
  host.flip(5, 0, 5);
  CHECK(host.page_read(5) >> 4 == kFailed);
  CHECK(host.reset() >> 4 == (continuous ? kFailed : kClean));
}

TEST_CASE("each segment takes one program of its own", "[ecc]") {
  Host host;
  host.unlock();
  for (int segment = 0; segment < 4; ++segment) {
    host.load(segment * 512, {segment});
    host.load(0x804 + segment * 16, {0x10 + segment}, 0x84);
    CHECK(host.execute(5) == 0);
  }
  CHECK(host.page_read(5) == 0);
  CHECK(host.read_cache(1536, 1) + host.read_cache(0x814, 1) == Data{3, 0x11});
  CHECK(host.text().empty());
}

TEST_CASE("M2, or the same data once more, leaves a segment's parity good", "[ecc]") {
  Host host;
  host.unlock();
  host.program(5, 0, {0x12});
  host.program(5, 0x802, {0x34, 0x56});
  host.program(5, 0, {0x12});
  CHECK(host.page_read(5) == 0);
  CHECK(host.read_cache(0x802, 2) == Data{0x34, 0x56});
  CHECK(host.text().empty());
}

TEST_CASE("a segment that was programmed twice is good again after an erase or a poke", "[ecc]") {
  Host host(0, "waive=ecc-segment-reprogrammed");
  host.unlock();
  host.program(5, 0, {0x3F});
  host.program(5, 0, {0xF3});
  CHECK(host.read(5, 0, 1) == Data{0x33});
  host.poke(5, 512, {0});
  CHECK(host.page_read(5) >> 4 == kFailed);
  SECTION("erase") { host.erase(0); }
  SECTION("poke") { host.poke(5, 511, {0}); }
  CHECK(host.page_read(5) == 0);
}

TEST_CASE("bits that are cleared with ECC off count as errors of the segment", "[ecc]") {
  const int cleared = GENERATE(1, 4, 5);
  Host host(0, "waive=ecc-parity-missing");
  host.unlock();
  host.program(5, 600, {0x7F});
  host.set_feature(0xB0, 0);
  host.program(5, 600, {0xFE});
  host.program(5, 600, {0xFF << cleared & 0xFF});
  host.set_feature(0xB0, kEccEn);
  CHECK(host.read(5, 600, 1) == Data{cleared <= 4 ? 0x7F : 0x60});
  CHECK(host.ecc_counts() == (cleared <= 4 ? cleared * 0x11 : 0xFF));
}

TEST_CASE("ecc_parity=visible takes the last 8 spare bytes of each programmed segment", "[ecc]") {
  Host host(0, "ecc_parity=visible");
  host.unlock();
  host.program(5, 0x804, {1, 2, 3, 4});
  const Data spare = host.read(5, 0x800, 32);
  CHECK(host.status() == 0);
  CHECK(slice(spare, 0, 8) == Data{0xFF, 0xFF, 0xFF, 0xFF, 1, 2, 3, 4});
  for (int i = 8; i < 16; ++i) CHECK(spare[i] != 0xFF);
  CHECK(slice(spare, 16, 16) == Data(16, 0xFF));
  host.execute(6);
  CHECK(host.read(6, 0x800, 32) == spare);
  CHECK(host.text().empty());
}

}  // namespace veriflash::test::spi
