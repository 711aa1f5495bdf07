// Identification, ECC, bad blocks and faults, and the speed of large operations.
#include <algorithm>
#include "bench.hpp"
#include "chip/instance.hpp"
#include "core/text.hpp"
#include "ecc/reference/bch.hpp"
#include "support/sessions.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Cause = Failure::Cause;
using Pages = std::vector<std::uint32_t>;

// Blocks of four pages, so that a test of many blocks moves little data.
struct SmallPart {
  explicit SmallPart(const std::string& base, const std::string& more = "")
      : file(own_part(scratch, base,
                      format("[geometry]\npages_per_block = 4\n{}\n[otp]\nlast_row = 3", more))) {}

  Scratch scratch;
  std::string file;
};

std::string flips(std::uint32_t page, unsigned count, const std::string& cure = "") {
  Names places;
  for (unsigned i = 0; i < count; ++i) places.push_back(format("{}:{}:0{}", page, i, cure));
  return "flips=" + join(places, ",");
}

void write_and_read(Bench& b, Volume& volume, unsigned blocks) {
  const Data data =
      some_data(std::size_t{blocks} * b.nand.parameters().pages_per_block * b.page_bytes());
  Data back(data.size());
  volume.erase(0, data.size());
  volume.program(0, data);
  volume.read(0, back);
  CHECK((back == data));
}

// Spoils chosen bytes of what the controller delivers.
class NoisyBoard : public OnfiBoard {
 public:
  NoisyBoard(const RigOptions& options, std::set<std::size_t> places)
      : OnfiBoard(options), places_(std::move(places)) {}

  void receive(Buffer bytes) override {
    if (bytes.size() >= ParameterPage::kBytes) last_ = bytes;
    OnfiBoard::receive(bytes);
  }
  bool wait_streams(Duration timeout) override {
    const bool ended = OnfiBoard::wait_streams(timeout);
    for (std::uint8_t& byte : std::exchange(last_, {})) byte ^= places_.contains(seen_++) ? 1 : 0;
    return ended;
  }

 private:
  std::set<std::size_t> places_;
  Buffer last_;
  std::size_t seen_ = 0;
};

TEST_CASE("the driver learns each chip from its parameter page") {
  for (const Row& part : read_table("nand/parts.tsv")) {
    const std::string name = part.at("part");
    CAPTURE(name);
    const Bench b(on(name));
    const Organisation& o = b.nand.organisation();
    CHECK(b.nand.parameters().model == name);
    CHECK(b.nand.parameters().blocks() == std::stoul(part.at("blocks")));
    CHECK(b.page_bytes() == std::stoul(part.at("page_bytes")));
    CHECK(o.wide == (part.at("bus_bits") == "16"));
    CHECK((o.cache_read && o.cache_program));
    CHECK(o.planes == (name == kLF ? 1 : 2));
    CHECK(o.dies == (name == kAD ? 2 : 1));
    CHECK(o.special_reads == (name == kAD ? 5 : 0));
    CHECK(o.ecc.bits == (name == kAD ? 8 : 4));
  }
}

TEST_CASE("a damaged parameter page gives way to a copy, or to the majority") {
  const auto [places, usable] =
      GENERATE(table<std::set<std::size_t>, bool>({{{81}, true},
                                                   {{81, 256 + 81}, true},
                                                   {{81, 256 + 82, 512 + 83}, true},
                                                   {{81, 256 + 81, 512 + 81}, false}}));
  NoisyBoard board(on(kLF), places);
  Bus bus(board);
  if (usable) {
    CHECK(Nand(bus, board.driver_config()).parameters().page_bytes == 2048);
  } else {
    CHECK_THROWS_WITH(Nand(bus, board.driver_config()), contains("CRC"));
  }
  check_clean(board);
}

TEST_CASE("without an AC table the driver announces and keeps a safe mode") {
  const std::string part = ANY_PART;
  OnfiBoard board(on(part, {}, 400));
  Bus bus(board);
  Nand nand(bus, {});
  const Data bytes = some_data(16);
  Data back(16);
  CHECK(nand.program_raw(0, 0, bytes));
  nand.read_raw(0, 0, back);
  CHECK(back == bytes);
  CHECK(nand.counts().rp + nand.counts().reh == 14);  // 35 ns
  CHECK(board.chip().errors() == 0);
  if (part == kAD) CHECK(nand.get_feature(kTimingMode) == 2);
}

TEST_CASE("a chip that the controller cannot serve is refused with the reason") {
  const SmallPart large(kLF, "page_bytes = 8192\nspare_bytes = 256");
  OnfiBoard board(on(large.file));
  Bus bus(board);
  CHECK_THROWS_WITH(Nand(bus, {}), contains("4-bit ECC on pages of 8192 + 256"));
  CHECK_THROWS_WITH(Nand(bus, {.chip = 1}), contains("chip enable 1"));
  CHECK(Nand(bus, {.ecc = Ecc::if_possible}).organisation().ecc.bits == 0);
}

TEST_CASE("a request outside the chip is refused before the bus moves") {
  Bench b(on(kUF16));
  Volume volume(b.nand, Layout::linear);
  Data bytes(4), odd(3);
  const std::uint32_t twice[] = {1, 1};
  const Time start = b.board.time();
  CHECK_THROWS_WITH(b.nand.read_raw(4096 * 64, 0, bytes), contains("no block 4096"));
  CHECK_THROWS_WITH(b.nand.read_raw(0, 2110, bytes), contains("past the end"));
  CHECK_THROWS_WITH(b.nand.read_raw(0, 0, odd), contains("even"));
  CHECK_THROWS_WITH(erase_blocks(b.nand, twice), contains("twice"));
  CHECK_THROWS_WITH(volume.erase(2048, 2048), contains("start of a block"));
  CHECK(b.board.time().ps() == start.ps());
  CHECK_THROWS_WITH(volume.read(0, bytes), contains("whole pages"));
}

TEST_CASE("pages lie on the chip as Linux's software BCH has them") {
  const std::string part = ANY_PART;
  Bench b(on(part));
  const Bch bch(part == kAD ? 8 : 4);
  b.round_trip({{0, 1}});
  Data page = some_data(b.page_bytes(), 0);
  page.resize(b.raw_bytes(), 0xFF);
  bch.encode_page(page, b.page_bytes());
  CHECK((b.stored(0, b.raw_bytes()) == page));

  // The other way, with the most errors that the code takes, the last in the parity.
  const Data data(page.begin(), page.begin() + b.page_bytes());
  const unsigned t = b.nand.organisation().ecc.bits;
  for (unsigned i = 0; i < t; ++i)
    bch.flip(page, b.page_bytes(), 1, (bch.code_bits() - 1) * i / (t - 1));
  bch.flip(page, b.page_bytes(), 3, 77);
  b.store(64, page);
  Data back(b.page_bytes());
  const Extent<Buffer> extent{1, back};
  const ReadReport report = read_blocks(b.nand, {&extent, 1});
  CHECK((back == data));
  CHECK(report.corrected_bits == t + 1);
  CHECK(report.worst_step == t);
}

TEST_CASE("a verdict names the step that failed, and an erased page with flips reads as erased") {
  Bench b(on(kLF, {"flips=0:1024:0,0:1025:0,0:1026:0,0:1027:0,0:1028:0,0:9:3,0:2047:7"}));
  Data page(b.raw_bytes());
  b.begin().command(kRead);
  b.nand.send_address(0).command(kReadConfirm).wait_ready().read({page}, {.ecc = true}).finish();
  const PageVerdict verdict = b.bus.next_verdict();
  CHECK(verdict.failed_steps == 0b0100);
  CHECK(verdict.corrected_bits == 2);
  CHECK(std::ranges::count(page, 0xFE) == 5);
  CHECK(std::ranges::count(page, 0xFF) == 2112 - 5);
}

TEST_CASE("an uncorrectable page fails the read, and is named") {
  const std::string part = ANY_PART;
  const SmallPart small(part);
  Bench b(on(small.file, {flips(6, part == kAD ? 9 : 5)}));
  Volume volume(b.nand, Layout::linear);
  CHECK_THROWS_WITH(write_and_read(b, volume, 2),
                    contains("page 6 (block 1, page 2) is uncorrectable"));
  check_clean(b.board);
}

TEST_CASE("special read recovers a page, and is switched off again") {
  Bench b(on(kAD, {flips(1, 12, format("@{}", GENERATE(1, 5)))}));
  const ReadReport report = b.round_trip({{0, 3}, {2048, 2}});
  CHECK(report.recovered_pages == Pages{1});
  CHECK(report.uncorrectable_pages.empty());
  CHECK(b.nand.get_feature(kSpecialRead) == 0);
  check_clean(b.board);
}

TEST_CASE("blocks of any lengths, planes and dies go in one call") {
  Bench b(on(GENERATE(kUF, kAD)));
  b.round_trip({{2047, 1}, {4, 3}, {2048, 2}, {4095, 1}, {6, 1}});
  CHECK(b.stored(4095 * 64, 16) == some_data(16, 4095));
  check_clean(b.board);
}

TEST_CASE("a chip without caches is driven a page at a time") {
  const SmallPart plain(kLF, "[parameter_page]\noptional_commands = 0x34");
  Bench b(on(plain.file));
  REQUIRE_FALSE(b.nand.organisation().cache_read);
  b.round_trip({{0, 3}});
  check_clean(b.board);
}

TEST_CASE("a failed program is laid at the right block, wherever in a chain it is") {
  const std::uint32_t block = GENERATE(0, 1, 2049), page = GENERATE(0, 1, 2);
  Bench b(on(kAD, {format("program_fail={}", block * 64 + page), "busy_scale=0.1"}));
  const Data data = some_data(3 * 4096);
  const Extent<Bytes> extents[] = {{0, data}, {1, data}, {2049, data}};
  CHECK(program_blocks(b.nand, extents) == Blocks{block});
  check_clean(b.board);
}

TEST_CASE("a volume skips bad blocks, in order or lane by lane") {
  const SmallPart small(kAD, "first_good_blocks = 0");
  const auto [layout, places] = GENERATE(table<Layout, Pages>(
      {{Layout::linear, {0, 3, 4, 5, 6}}, {Layout::striped, {0, 3, 2050, 2049, 4}}}));
  Bench b(on(small.file, {"bad_blocks=1,2,2048"}));
  Volume volume(b.nand, layout);
  write_and_read(b, volume, 5);
  for (unsigned i = 0; i < 5; ++i) CHECK(volume.locate(i) == places[i]);
  CHECK(volume.skipped_blocks().contains(2));
  CHECK(b.stored(4, 1, 4096) == Data{0});
  check_clean(b.board);
}

TEST_CASE("a mark in the second page alone makes a block bad") {
  Bench b(on(GENERATE(kLF, kUF16)));
  b.board.chip().write(65 * 2112 + 2048, {0x00});
  CHECK(b.nand.is_bad(1));
  CHECK_FALSE(b.nand.is_bad(2));
}

TEST_CASE("a block that fails is marked and replaced, and the data survives") {
  const SmallPart small(GENERATE(kLF, kUF16));
  const auto [fault, retired] = GENERATE(table<std::string, Blocks>(
      {{"erase_fail=1", {1}}, {"program_fail=4", {1}}, {"program_fail=7,10", {1, 2}}}));
  CAPTURE(fault);
  Bench b(on(small.file, {fault}));
  Volume volume(b.nand, Layout::striped);
  write_and_read(b, volume, 4);
  CHECK(volume.retired_blocks() == retired);
  CHECK(b.board.chip().errors() == 0);

  Volume after_reboot(b.nand, Layout::striped);
  for (unsigned i = 0; i < 4; ++i) CHECK(after_reboot.locate(i) == volume.locate(i));
}

TEST_CASE("worn-out blocks are replaced until none is left, which is reported") {
  const SmallPart small(kLF, "blocks = 4\nmax_bad_blocks = 0");
  Bench b(on(small.file, {"wear_out=2"}));
  Volume volume(b.nand, Layout::linear);
  for (unsigned pass = 0; pass < 4; ++pass) write_and_read(b, volume, 2);
  CHECK(volume.retired_blocks() == Blocks{0, 1});
  CHECK(failure_of([&] { write_and_read(b, volume, 2); }) == Cause::full);
}

TEST_CASE("a chip that never gets ready is reported, and works again after a reset") {
  const std::string hang = GENERATE("hang=read", "hang=program", "hang=erase");
  Bench b(on(GENERATE(kLF, kAD), {hang}, 20));
  CHECK(failure_of([&] {
          b.round_trip({{0, 2}, {b.nand.parameters().blocks() - 1, 2}});
        }) == Cause::timeout);
  b.nand.reset();
  b.round_trip({{0, 1}});
  CHECK(b.board.chip().errors() == 0);
}

// Figure 37 of the MX30LF1G18AC
TEST_CASE("the driver keeps CE# high through the power-on reset, however late R/B# falls") {
  struct FirstSelect : Observer {
    void on_instant(Time now, const Pins& pins, const Outputs& /*outputs*/) override {
      if (pins.high(vcc) && pins.low(nand::ce_n)) at = std::min(at, now);
    }
    Time at = Time::never();
  } select;
  const std::string busy = GENERATE("busy=typ", "busy=max", "busy=random");
  const std::uint32_t mhz = GENERATE(10, 400);
  CAPTURE(busy, mhz);
  OnfiBoard board(on(kLF, {busy, "board_delay=47ns"}, mhz));
  Model& model = board.chip().instance().model();
  model.context().observers.push_back(&select);
  model.observe_pins();
  for (int boot = 0; boot < 2; ++boot) {
    const Time earliest = board.time() + 990_us;
    select.at = Time::never();
    Bus bus(board);
    CHECK(Nand(bus, board.driver_config()).id()[0] == 0xC2);
    CHECK((earliest < select.at && select.at < board.time()));
    check_clean(board);
    board.cycle_power();
  }
}

TEST_CASE("a chip that stays in its power-on reset gets no cycle") {
  OnfiBoard board(on(kLF, {"hang=power_up"}));
  Bus bus(board);
  CHECK(failure_of([&] { Nand(bus, {}); }) == Cause::timeout);
  check_clean(board);
}

TEST_CASE("a chip without power is reported, not read as erased") {
  Bench b(on(kLF));
  Volume volume(b.nand, Layout::linear);
  Data page(2048);
  volume.erase(0, page.size());
  b.board.set_power(false);
  CHECK(failure_of([&] { volume.read(0, page); }) == Cause::no_answer);
  CHECK(failure_of([&] { volume.program(0, page); }) == Cause::no_answer);
  CHECK(failure_of([&] { b.nand.is_bad(5); }) == Cause::no_answer);
  CHECK(failure_of([&] { Nand(b.bus, {}); }) == Cause::no_answer);
}

TEST_CASE("after a power cut the half-programmed page is reported, and the one before is whole") {
  Bench b(on(kLF));
  const Data data = some_data(3 * 2048);
  const Extent<Bytes> write{0, data};
  REQUIRE_FALSE(b.board.attempt(500_us, [&] { (void)program_blocks(b.nand, {&write, 1}); }));
  b.board.cycle_power();

  Bus bus(b.board);
  Nand nand(bus, b.board.driver_config());
  Data back(data.size());
  const Extent<Buffer> read{0, back};
  CHECK(read_blocks(nand, {&read, 1}).uncorrectable_pages == Pages{1});
  CHECK(std::equal(data.begin(), data.begin() + 2048, back.begin()));
}

TEST_CASE("a protected block is reported, and not taken for a bad one") {
  Bench b(on(kUF), true);
  Volume volume(b.nand, Layout::striped);
  CHECK_THROWS_WITH(volume.erase(0, 1), contains("block 0 is write-protected"));
  CHECK(volume.retired_blocks().empty());
}

TEST_CASE("four blocks move at 98% of what the datasheet allows") {
  // In MB/s, from the datasheets: a page per tPROG + tCBSY and plane, or per transfer (+ tRCBSY).
  const auto [part, program, read] = GENERATE(table<const char*, double, double>({
      {kLF, 2048 / 305.0, 2048 / (2112 * 0.020 + 3.5)},
      {kUF, 4096 / 325.0, 2048 / (2112 * 0.025 + 5)},
      {kUF16, 4096 / 325.0, 2048 / (1056 * 0.025 + 5)},
      {kAD, 256 * 4096 / (256 * 4359 * 0.020 + 320), 4096 / (4352 * 0.020)},
  }));
  CAPTURE(part);
  const auto controller = bench::make_onfi_controller();
  const PartFile file = load_part(part);
  RigOptions options = on(part, {"bad_blocks=9"});
  options.clock_hz = controller->default_clock_hz(file);
  const auto session = controller->open(file, options);
  const Data data = some_data(std::size_t{256} * (part == kAD ? 4096 : 2048));
  Data back(data.size());

  session->erase(0, data.size());
  const double programmed = rate_of(*session, data.size(), [&] { session->program(0, data); });
  const double was_read = rate_of(*session, data.size(), [&] { session->read(0, back); });
  CHECK((back == data));
  const bench::RateLimits limits = session->limits();
  CHECK(std::abs(limits.program / program - 1) < 0.005);
  CHECK(std::abs(limits.read / read - 1) < 0.005);
  CHECK((programmed >= 0.98 * limits.program && programmed <= limits.program));
  CHECK((was_read >= 0.98 * limits.read && was_read <= limits.read));
  CHECK(session->rig().finish().devices.at(0).findings.empty());
}

TEST_CASE("the limit is not beaten under other busy times") {
  const auto session = bench::make_onfi_controller()->open(
      load_part(kUF16), on(kUF16, {GENERATE("busy=max", "busy=random", "busy_scale=0.01")}, 80));
  const Data data(std::size_t{128} * 2048);
  session->erase(0, data.size());
  const double rate = rate_of(*session, data.size(), [&] { session->program(0, data); });
  CHECK(rate <= session->limits().program);
  CHECK(rate >= 0.7 * session->limits().program);
}

TEST_CASE("a few seeds of the regression pass on every part") {
  const std::string part = ANY_PART;
  const auto controller = bench::make_onfi_controller();
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    CHECK(check_seed(*controller, part, seed).size() > 1);
  }
}

TEST_CASE("the regression suits a part whose parity all but fills the spare area") {
  const Scratch scratch;
  check_seed(*bench::make_onfi_controller(), own_part(scratch, kLF, "[geometry]\nspare_bytes = 30"),
             4);
}

}  // namespace
}  // namespace veriflash::test
