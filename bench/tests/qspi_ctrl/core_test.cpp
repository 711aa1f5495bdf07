// vf_qspi_ctrl as any SPI chip and any driver see it: frames, registers, streams and polls.
#include <algorithm>

#include "core/text.hpp"
#include "qspi_ctrl/bench.hpp"

namespace veriflash::test {
namespace {

// A frame as text: for each rising edge, SIO3 to SIO0 as 0, 1 or z, and a space.
std::string lanes_text(const bench::QspiBoard::PinLevels& pins) {
  std::string text;
  for (int lane = 3; lane >= 0; --lane) {
    text += (pins.host_oe >> lane & 1) == 0 ? 'z' : (pins.sio >> lane & 1) != 0 ? '1' : '0';
  }
  return text + ' ';
}

// Outside four-lane phases HOLD# and WP# are high, and on one lane SIO1 is the chip's.
std::string sent(std::uint64_t value, unsigned bits, unsigned lanes) {
  std::string text;
  for (unsigned bit = bits; bit > 0;) {
    text += lanes == 1 ? "11z" : lanes == 2 ? "11" : "";
    for (unsigned lane = 0; lane < lanes; ++lane) {
      --bit;
      text += bit < 64 && (value >> bit & 1) != 0 ? '1' : '0';
    }
    text += ' ';
  }
  return text;
}

std::string listened(unsigned clocks, unsigned lanes) {
  std::string text;
  while (clocks-- > 0) text += lanes == 1 ? "11z0 " : lanes == 2 ? "11zz " : "zzzz ";
  return text;
}

// Needs an SCLK of half the clock or less.
std::vector<std::string> frames_of(QspiBench& bench, const std::function<void()>& work) {
  std::vector<std::string> frames;
  bench::QspiBoard::PinLevels last = bench.board.pins();
  const PinWatch watch(bench.board, [&](const auto& pins) {
    if (last.cs_n && !pins.cs_n) frames.emplace_back();
    if (!pins.cs_n && pins.sclk && !last.sclk) frames.back() += lanes_text(pins);
    last = pins;
  });
  work();
  return frames;
}

constexpr std::uint32_t kQuadRead =
    kOpOpcode(0x6B) | kOpAddrBytes(2) | kOpDummy(8) | kOpDataLanes(kLanes4) | kOpData(kDataRead);
constexpr std::uint32_t kPollStatus = kOpOpcode(0x05) | kOpData(kDataPoll);
constexpr std::uint32_t kOutcomes =
    kStatusDone.mask() | kStatusTimeout.mask() | kStatusAborted.mask();

std::uint32_t state_of(QspiBench& bench) {
  return bench.board.read(kRegStatus) & (kOutcomes | kStatusBusy.mask());
}

// Starts a read that nobody takes, so that the controller stays busy.
void start_stuck_read(QspiBench& bench, std::uint32_t bytes) {
  REQUIRE(bench.board.write(kRegAddr, 0));
  REQUIRE(bench.board.write(kRegLength, bytes));
  REQUIRE(bench.board.write(kRegOp, kQuadRead));
  bench.board.run_for(10_us);
}

// Notes the clock in which each frame begins.
PinWatch watch_frame_starts(QspiBench& bench, std::vector<std::uint64_t>& starts) {
  return {bench.board, [&, selected = false](const auto& pins) mutable {
            if (!selected && !pins.cs_n) starts.push_back(bench.board.clocks());
            selected = !pins.cs_n;
          }};
}

// WEL stays 0, so this never matches.
void start_endless_poll(QspiBench& bench, std::uint32_t timeout, std::uint32_t interval) {
  REQUIRE(
      bench.board.write(kRegPoll, kPollMask(0x02) | kPollMatch(0x02) | kPollInterval(interval)));
  REQUIRE(bench.board.write(kRegTimeout, timeout));
  REQUIRE(bench.board.write(kRegOp, kPollStatus));
}

}  // namespace

TEST_CASE("any phase goes out on 1, 2 or 4 lanes, highest bit first") {
  const bool mode3 = GENERATE(false, true);
  QspiBench bench({.mode3 = mode3});
  bench.board.set_power(false);  // These frames are for other chips.
  Random random(1, "frames");
  for (int round = 0; round < 400; ++round) {
    bench.reconfigure([&](auto& bus) { bus.divider = random.between(1, 4); });
    Op op;
    op.opcode = random.below(256);
    op.addr = random.next();
    op.addr_bytes = random.below(5);
    op.dummy_clocks = random.chance(0.3)   ? 0
                      : random.chance(0.5) ? random.below(4)
                                           : random.below(64);
    for (unsigned* lanes : {&op.opcode_lanes, &op.addr_lanes, &op.data_lanes}) {
      *lanes = 1U << random.below(3);
    }
    const Bytes data = pattern(random.below(4), round);
    const std::uint64_t kind = random.below(4);

    std::string wanted =
        sent(op.opcode, 8, op.opcode_lanes) + sent(op.addr, 8 * op.addr_bytes, op.addr_lanes);
    if (kind == kDataWrite) {
      wanted += sent(0, op.dummy_clocks * op.data_lanes, op.data_lanes);
      for (const std::uint8_t byte : data) wanted += sent(byte, 8, op.data_lanes);
    } else {
      const std::size_t bytes = kind == kDataRead ? data.size() : kind == kDataPoll ? 1 : 0;
      wanted += listened(op.dummy_clocks + 8 * bytes / op.data_lanes, op.data_lanes);
    }
    const auto frames = frames_of(bench, [&] {
      if (kind == kDataNone) bench.command(op);
      if (kind == kDataWrite) bench.write(op, data);
      if (kind == kDataRead) bench.read(op, data.size());
      if (kind == kDataPoll) bench.bus.read_byte(op);
    });
    REQUIRE(frames == std::vector{wanted});
  }
}

TEST_CASE("an SCLK period is DIVIDER + 1 clocks, and bytes follow without a gap") {
  const unsigned divider = GENERATE(0, 1, 2, 5, 16, 37, 64, 130, 255);
  const bool writes = GENERATE(false, true);
  QspiBench bench;
  bench.fill_cache();
  bench.reconfigure([&](auto& bus) {
    bus.divider = divider;
    bus.capture = 31;  // The longest way back, which the receive queue must cover.
  });
  unsigned selected = 0;
  const PinWatch watch(bench.board, [&](const auto& pins) { selected += !pins.cs_n; });
  if (writes) bench.write(op::program_load(0, 4), pattern(40));
  if (!writes) bench.read(op::read_from_cache(0, 4), 40);
  const unsigned periods = (writes ? 24 : 16) + 2 * 40;
  CHECK(selected == periods * (divider + 1) + 2 + 2);
}

TEST_CASE("registers reset to the slowest bus, and keep exactly their fields") {
  QspiBench bench({.init = false});
  CHECK(bench.board.read(kRegId) == 0x56465101);
  CHECK(bench.board.read(kRegStatus) == 0);
  CHECK(bench.board.read(kRegOp) == 0);
  struct Case {
    std::uint32_t offset, reset, fields;
  };
  const Case cases[] = {{kRegIrqEnable, 0, 0x7}, {kRegBus, 0xFF, 0x3'1FFF},  {kRegGaps, ~0U, ~0U},
                        {kRegAddr, 0, ~0U},      {kRegLength, 0, 0xFF'FFFF}, {kRegPoll, 0, ~0U},
                        {kRegTimeout, 0, ~0U}};
  for (const Case& c : cases) CHECK(bench.board.read(c.offset) == c.reset);
  for (const Case& c : cases) {
    for (unsigned bit = 0; bit < 32; ++bit) {
      REQUIRE(bench.board.write(c.offset, 1U << bit));
      REQUIRE(bench.board.read(c.offset) == (1U << bit & c.fields));
    }
    REQUIRE(bench.board.write(c.offset, ~c.reset));
  }
  for (const Case& c : cases) CHECK(bench.board.read(c.offset) == (~c.reset & c.fields));

  bench.board.set_power(false);
  for (unsigned bit = 0; bit < 32; ++bit) {
    REQUIRE(bench.board.write(kRegLength, 0));
    REQUIRE(bench.board.write(kRegPoll, 0));
    REQUIRE(bench.board.write(kRegOp, 1U << bit));
    REQUIRE(bench.board.wait_interrupt(1ms));
    REQUIRE(bench.board.read(kRegOp) == (1U << bit & 0x3F07'FFFF));
  }
  bench.board.reset();
  for (const Case& c : cases) CHECK(bench.board.read(c.offset) == c.reset);
  CHECK(bench.board.read(kRegOp) == 0);
}

TEST_CASE("writes that cannot be obeyed answer SLVERR and change nothing") {
  QspiBench bench;
  const std::uint32_t last_op = bench.board.read(kRegOp);

  SECTION("an offset with no writable register") {
    const std::vector<std::uint32_t> writable = {kRegStatus,  kRegIrqEnable, kRegAbort,  kRegBus,
                                                 kRegGaps,    kRegAddr,      kRegLength, kRegPoll,
                                                 kRegTimeout, kRegOp};
    for (std::uint32_t offset = 0; offset < 256; ++offset) {
      if (std::ranges::count(writable, offset) != 0) continue;
      CHECK_FALSE(bench.board.write(offset, ~0U));
      if (offset != kRegId) CHECK(bench.board.read(offset) == 0);
    }
  }
  SECTION("part of a word") { CHECK_FALSE(bench.board.write_strobed(kRegOp, 0x06, 0x1)); }
  SECTION("an operation out of range") {
    for (const std::uint32_t op : {kOpOpcodeLanes(3), kOpAddrLanes(3), kOpDataLanes(3),
                                   kOpAddrBytes(5), kOpAddrBytes(6), kOpAddrBytes(7)}) {
      CHECK_FALSE(bench.board.write(kRegOp, op));
    }
  }
  CHECK(bench.board.read(kRegOp) == last_op);
  CHECK(state_of(bench) == kStatusDone.mask());
}

TEST_CASE("no setting changes while an operation runs") {
  QspiBench bench;
  bench.fill_cache();
  start_stuck_read(bench, 100);
  for (const std::uint32_t offset :
       {kRegBus, kRegGaps, kRegAddr, kRegLength, kRegPoll, kRegTimeout, kRegOp}) {
    const std::uint32_t before = bench.board.read(offset);
    CHECK_FALSE(bench.board.write(offset, before ^ 1));
    CHECK(bench.board.read(offset) == before);
  }
}

TEST_CASE("a stalled output stream pauses SCLK and loses nothing") {
  QspiBench bench({.mode3 = GENERATE(false, true), .settings = {"board_delay=7ns"}});
  const Bytes page = bench.fill_cache();
  const std::uint64_t packets = bench.board.sink().packets();
  start_stuck_read(bench, 100);
  CHECK(state_of(bench) == kStatusBusy.mask());
  CHECK(kStatusQueued.get(bench.board.read(kRegStatus)) == 16);

  Bytes data(100);
  bench.board.receive(std::span(data).first(99));
  REQUIRE(bench.board.wait_streams(1ms));
  CHECK(bench.board.sink().packets() == packets);
  bench.board.receive(std::span(data).last(1));
  REQUIRE(bench.board.wait_streams(1ms));
  CHECK(bench.board.sink().packets() == packets + 1);
  CHECK(data == slice(page, 0, 100));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("a write takes LENGTH bytes from the stream and no more") {
  QspiBench bench;
  const Bytes data = pattern(9);
  const std::uint64_t beats = bench.board.source().beats();
  bench.board.send(data);
  bench.board.write(kRegAddr, 0);
  bench.board.write(kRegLength, 5);
  bench.board.write(kRegOp, kOpOpcode(0x02) | kOpAddrBytes(2) | kOpData(kDataWrite));
  bench.board.run_for(10_us);
  CHECK(state_of(bench) == kStatusDone.mask());
  CHECK(bench.board.source().beats() == beats + 5);
  bench.board.cancel_streams();
}

TEST_CASE("random stalls on every channel lose nothing") {
  const unsigned percent = GENERATE(10, 50, 90);
  const double mhz = GENERATE(80, 104, 250);
  QspiBench bench({.mhz = mhz,
                   .mode3 = percent == 50,
                   .stall_percent = percent,
                   .settings = {"board_delay=4ns"}});
  const Bytes data = pattern(2 * kPage);
  REQUIRE(bench.nand.program_page(63, 0, slice(data, 0, kPage)) == Status::ok);
  REQUIRE(bench.nand.program_page(64, 0, slice(data, kPage, kPage)) == Status::ok);
  CHECK(bench.stored(64) == slice(data, kPage, kPage));
  Bytes back(data.size());
  REQUIRE(bench.nand.read(63, back).status == Status::ok);
  CHECK(back == data);
  CHECK(bench.broken() == kNone);
}

TEST_CASE("a poll compares only the bits of its mask") {
  QspiBench bench;
  const Op id = op::kReadId;  // Its first byte is C2h.
  for (unsigned bit = 0; bit < 8; ++bit) {
    const auto mask = static_cast<std::uint8_t>(1U << bit);
    const auto wrong = static_cast<std::uint8_t>(0xC2 ^ mask);
    CHECK(bench.bus.poll(id, {0xFF, wrong, 1us}).status == Status::timeout);
    const qspi::Byte found = bench.bus.poll(id, {static_cast<std::uint8_t>(~mask), wrong, 1us});
    CHECK(found.status == Status::ok);
    CHECK(found.value == 0xC2);
  }
}

TEST_CASE("a poll keeps its interval, and gives up with the first frame after its timeout") {
  const std::uint32_t interval = GENERATE(0, 1, 2, 300, 0x5555, 0xAAAA);
  const std::uint32_t timeout = interval < 1000 ? 2'000 : 140'000;
  QspiBench bench;
  std::vector<std::uint64_t> starts;
  const PinWatch watch = watch_frame_starts(bench, starts);
  start_endless_poll(bench, 1, 0);
  REQUIRE(bench.board.wait_interrupt(1ms));
  REQUIRE(starts.size() == 2);
  const std::uint64_t back_to_back = starts[1] - starts[0];

  starts.clear();
  start_endless_poll(bench, timeout, interval);
  REQUIRE(bench.board.wait_interrupt(10ms));
  CHECK(state_of(bench) == kStatusTimeout.mask());
  REQUIRE(starts.size() > 2);
  CHECK(starts[2] - starts[1] == back_to_back + interval);
  CHECK(starts.back() - starts[0] >= timeout);
  CHECK(starts[starts.size() - 2] - starts[0] <= timeout);
}

TEST_CASE("a long timeout is exact to the clock") {
  QspiBench bench;
  std::vector<std::uint64_t> starts;
  const PinWatch watch = watch_frame_starts(bench, starts);
  const auto frames_within = [&](std::uint32_t timeout) {
    starts.clear();
    start_endless_poll(bench, timeout, 0xFFFF);
    REQUIRE(bench.board.wait_interrupt(10s));
    return starts.size();
  };
  REQUIRE(frames_within(1) == 2);
  const std::uint64_t period = starts[1] - starts[0];

  const std::uint32_t periods = (1U << GENERATE(19, 24, 28)) / period;
  CHECK(frames_within(periods * period - 1) == periods + 1);
  CHECK(frames_within(periods * period + 1) == periods + 2);
}

TEST_CASE("each outcome raises the interrupt only if enabled, until it is cleared") {
  const std::uint32_t outcome =
      GENERATE(kStatusDone.mask(), kStatusTimeout.mask(), kStatusAborted.mask());
  QspiBench bench;
  bench.board.write(kRegIrqEnable, kOutcomes & ~outcome);
  if (outcome == kStatusDone.mask()) bench.board.write(kRegOp, kOpOpcode(0x04));
  if (outcome == kStatusTimeout.mask()) start_endless_poll(bench, 100, 0);
  if (outcome == kStatusAborted.mask()) {
    start_endless_poll(bench, ~0U, 0);
    bench.board.write(kRegAbort, 0);
    CHECK_FALSE(bench.board.wait_interrupt(5us));
    CHECK(state_of(bench) == kStatusBusy.mask());
    bench.board.write(kRegAbort, kAbortNow(1));
  }
  CHECK_FALSE(bench.board.wait_interrupt(5us));
  CHECK(state_of(bench) == outcome);

  bench.board.write(kRegIrqEnable, outcome);
  CHECK(bench.board.wait_interrupt(20ns));
  bench.board.write(kRegStatus, kOutcomes & ~outcome);
  CHECK(bench.board.interrupt());
  bench.board.write(kRegStatus, outcome);
  CHECK_FALSE(bench.board.interrupt());
  CHECK(state_of(bench) == 0);
}

TEST_CASE("ABORT ends a stalled frame between two bytes, and the next operation is sound") {
  QspiBench bench;
  const Bytes page = bench.fill_cache();
  const Bytes three = slice(page, 0, 3);

  SECTION("a read") { start_stuck_read(bench, 100); }
  SECTION("a write") {
    bench.board.send(three);
    bench.board.write(kRegAddr, 0);
    bench.board.write(kRegLength, 100);
    bench.board.write(kRegOp, kOpOpcode(0x84) | kOpAddrBytes(2) | kOpData(kDataWrite));
    bench.board.run_for(10_us);
  }
  SECTION("the interval of a poll") {
    start_endless_poll(bench, ~0U, 60'000);
    bench.board.run_for(10_us);
  }
  REQUIRE(state_of(bench) == kStatusBusy.mask());
  bench.board.write(kRegAbort, kAbortNow(1));
  REQUIRE(bench.board.wait_interrupt(1us));
  CHECK(state_of(bench) == kStatusAborted.mask());

  REQUIRE(bench.bus.init() == Status::ok);
  CHECK(bench.read(op::read_from_cache(0, 4), 50) == slice(page, 0, 50));
  CHECK(bench.broken() == kNone);
}

TEST_CASE("a reset in the middle of a read frees the pins at once") {
  QspiBench bench({.mode3 = true});
  const Bytes page = bench.fill_cache();
  start_stuck_read(bench, 100);
  bench.board.reset(2);
  CHECK(bench.board.pins().cs_n);
  CHECK(bench.board.pins().host_oe == 0);
  CHECK(bench.board.read(kRegStatus) == 0);
  REQUIRE(bench.nand.init() == Status::ok);
  CHECK(bench.fill_cache() == page);
  CHECK(bench.read(op::read_from_cache(0, 4), 50) == slice(page, 0, 50));
  CHECK(bench.broken() == kNone);
}

}  // namespace veriflash::test
