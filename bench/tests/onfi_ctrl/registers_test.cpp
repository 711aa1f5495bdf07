// The register map, the queue, the streams and the interrupt, without the driver's help.
#include <algorithm>
#include <map>

#include "bench.hpp"
#include "core/text.hpp"

namespace veriflash::test {
namespace {

constexpr std::uint32_t instr(std::uint32_t op, std::uint32_t operand = 0) {
  return kInstrOp(op) | kInstrOperand(operand);
}

const std::map<std::uint32_t, std::uint32_t> kFieldMasks = {
    {kRegIrqEnable, 0x3F}, {kRegTimeout, ~0U},    {kRegEcc, 0x01FF001F}, {kRegPulse, ~0U},
    {kRegTurn, ~0U},       {kRegSetup, 0xFFFFFF}, {kRegSample, 0xFF3F}};

struct Bare : OnfiBoard {
  explicit Bare(const std::string& part = kLF, Names settings = {})
      : OnfiBoard(on(part, (settings.emplace_back("power_up=done"), settings))) {}

  void queue(std::initializer_list<std::uint32_t> instructions) {
    for (const std::uint32_t word : instructions) REQUIRE(write(kRegInstr, word));
  }
  bool busy() { return kStatusBusy.get(read(kRegStatus)) != 0; }
  bool halted() { return kStatusHalted.get(read(kRegStatus)) != 0; }
  void abort() {
    cancel_streams();
    write(kRegControl, kControlAbort(1));
  }
  void start_page_read() {
    queue({instr(kOpSelect), instr(kOpCommand, kRead), instr(kOpAddress), instr(kOpAddress),
           instr(kOpAddress), instr(kOpAddress), instr(kOpCommand, kReadConfirm), instr(kOpWait)});
  }
};

TEST_CASE("the registers have their documented places and reset values") {
  const bool wide = GENERATE(false, true);
  const std::uint32_t caps = wide ? 0x449 : 0x881;
  RigOptions options = on(wide ? kUF16 : kLF, {"power_up=done"});
  options.scramble = GENERATE(1, 2, 3);
  OnfiBoard board(options);
  const std::pair<std::uint32_t, std::uint32_t> expected[] = {
      {0x00, 0x4F4E0001}, {0x04, caps},       {0x08, 0x01000010}, {0x0C, 0},
      {0x10, 0},          {0x14, 0},          {0x18, 0},          {0x1C, 0},
      {0x20, 0x00FFFFFF}, {0x24, 0},          {0x28, 0x14141414}, {0x2C, 0x3C3C5030},
      {0x30, 0x000D2818}, {0x34, 0x00005113}, {0x38, 0},          {0xA0, 0}};
  board.run_for(3_us);  // The silence after reset counts as a bus cycle.
  for (const auto& [offset, value] : expected) {
    CAPTURE(offset);
    CHECK(board.read(offset) == value);
  }
  CHECK_FALSE(board.interrupt());
}

TEST_CASE("each register keeps every bit of its fields, and no other") {
  Bare board;
  board.run_for(3_us);
  for (const std::uint32_t pattern : {0xFFFFFFFFU, 0U, 0xA5C3965AU}) {
    for (const auto& [offset, mask] : kFieldMasks)
      CHECK(board.write(offset, pattern ^ offset << 8));
    for (const auto& [offset, mask] : kFieldMasks)
      CHECK(board.read(offset) == ((pattern ^ offset << 8) & mask));
  }
}

TEST_CASE("each bit of a register is its own, and no other offset reaches it") {
  Bare board;
  board.run_for(3_us);
  for (const auto& [offset, mask] : kFieldMasks) {
    for (unsigned bit = 0; bit < 32; ++bit) {
      for (const std::uint32_t value : {1U << bit, ~(1U << bit)}) {
        REQUIRE(board.write(offset, value));
        REQUIRE(board.read(offset) == (value & mask));
        board.tick();  // A bit that flipped in every clock would look steady at even distances.
        REQUIRE(board.read(offset) == (value & mask));
      }
    }
  }
  for (std::uint32_t offset = 0; offset < 256; ++offset) {
    if (offset % 4 == 0 && offset <= kRegSample) continue;
    REQUIRE_FALSE(board.write(offset, 0));
    REQUIRE(board.read(offset) == 0);
  }
  for (const auto& [offset, mask] : kFieldMasks) CHECK(board.read(offset) == (mask & ~0U >> 1));
}

TEST_CASE("a write to nowhere, to a read-only register or of part of a word is refused") {
  Bare board;
  for (const std::uint32_t offset :
       {kRegId, kRegCaps, kRegStatus, kRegResult, 0x38U, 0xA0U, 0x21U}) {
    CHECK_FALSE(board.write(offset, 0));
  }
  for (unsigned strobes = 0; strobes < 0xF; ++strobes) {
    CHECK_FALSE(board.write_strobed(kRegTimeout, 0, strobes));
  }
  CHECK(board.read(kRegTimeout) == 0x00FFFFFF);
}

TEST_CASE("timing and layout cannot change under a running instruction") {
  Bare board;
  board.run_for(3_us);
  const std::uint32_t offset = GENERATE(kRegEcc, kRegPulse, kRegTurn, kRegSetup, kRegSample);
  const std::uint32_t before = board.read(offset);
  board.queue({instr(kOpCommand, kStatus)});
  CHECK_FALSE(board.write(offset, 2));
  CHECK(board.read(offset) == before);
  board.run_for(1_us);
  CHECK(board.write(offset, 2));
}

TEST_CASE("an invalid instruction halts the queue in its turn, until ABORT") {
  const std::uint32_t invalid = GENERATE(
      instr(0), instr(10), instr(15), instr(kOpCommand, 0x100), instr(kOpAddress) | kInstrEcc(1),
      instr(kOpPoll) | kInstrWide(1), instr(kOpRead, 0), instr(kOpWrite, 0),
      instr(kOpRead, 1) | kInstrWide(1), instr(kOpRead, 1) | kInstrEcc(1), instr(kOpWait, 1),
      instr(kOpSelect, 1), instr(kOpDeselect, 4), instr(kOpProtect, 2), instr(kOpWait) | 1U << 19,
      instr(kOpWait) | 1U << 31);
  CAPTURE(invalid);
  Bare board;
  board.queue(
      {instr(kOpSelect), instr(kOpCommand, kStatus), instr(kOpPoll), invalid, instr(kOpPoll)});
  board.run_for(10_us);
  CHECK(board.halted());
  CHECK(board.read(kRegIrq) == (kIrqInvalid(1) | kIrqResult(1)));
  CHECK(board.read(kRegResult) == (kResultKind(kKindPoll) | 0x60));
  CHECK(board.read(kRegResult) == 0);

  board.abort();
  board.queue({instr(kOpPoll)});
  board.run_for(2_us);
  CHECK_FALSE(board.halted());
  CHECK(kResultKind.get(board.read(kRegResult)) == kKindPoll);
  CHECK(board.read(kRegResult) == 0);
}

TEST_CASE("an instruction is invalid with any bit that its operation does not use") {
  // With one chip, eight lanes and no ECC layout. NOTIFY suits every operation.
  const std::map<std::uint32_t, std::uint32_t> operands = {
      {kOpCommand, 0xFF}, {kOpAddress, 0xFF}, {kOpWrite, 0xFFFF}, {kOpRead, 0xFFFF}, {kOpWait, 0},
      {kOpPoll, 0xFFFF},  {kOpSelect, 0},     {kOpDeselect, 0},   {kOpProtect, 1}};
  Bare board;
  board.set_power(false);
  for (std::uint32_t op = 0; op <= kInstrOp.max(); ++op) {
    for (unsigned bit = 0; bit < 32; ++bit) {
      if ((kInstrOp.mask() >> bit & 1) != 0) continue;
      const bool needs_count = (op == kOpWrite || op == kOpRead) && bit >= 16;
      const bool valid =
          operands.contains(op) && ((operands.at(op) | kInstrNotify.mask()) >> bit & 1) != 0;
      CAPTURE(op, bit);
      board.queue({instr(op, needs_count ? 1 : 0) | 1U << bit});
      board.run_for(100_ns);
      REQUIRE(board.halted() == !valid);
      board.abort();
    }
  }
}

TEST_CASE("the queue holds 256 instructions, and one more is refused and halts it") {
  Bare board;
  board.queue({instr(kOpWrite, 1)});
  board.run_for(1_us);
  for (unsigned free = 256; free > 0; --free) {
    REQUIRE(kStatusFree.get(board.read(kRegStatus)) == free);
    board.queue({instr(kOpWait)});
  }
  CHECK(board.read(kRegIrq) == 0);
  CHECK_FALSE(board.write(kRegInstr, instr(kOpWait)));
  board.run_for(1_us);
  CHECK(board.read(kRegIrq) == kIrqOverflow(1));
  CHECK(board.halted());
  CHECK(kStatusFree.get(board.read(kRegStatus)) == 0);
}

TEST_CASE("an event raises the line only when enabled, and a written 1 clears it alone") {
  Bare board;
  board.queue({instr(kOpWait), instr(kOpSelect)});
  board.run_for(5_us);
  CHECK(board.read(kRegIrq) == 0);
  board.queue({instr(kOpWait) | kInstrNotify(1), instr(0)});
  board.run_for(1_us);
  CHECK(board.read(kRegIrq) == (kIrqDone(1) | kIrqInvalid(1)));
  board.write(kRegIrqEnable, ~(kIrqDone(1) | kIrqInvalid(1)));
  CHECK_FALSE(board.wait_interrupt(1us));
  board.write(kRegIrqEnable, kIrqDone(1));
  CHECK(board.wait_interrupt(1us));
  board.write(kRegIrq, kIrqDone(1));
  board.run_for(100_ns);
  CHECK_FALSE(board.interrupt());
  CHECK(board.read(kRegIrq) == kIrqInvalid(1));
}

TEST_CASE("each event stays until its own bit is written") {
  const std::uint32_t event =
      GENERATE(kIrqDone(1), kIrqTimeout(1), kIrqInvalid(1), kIrqOverflow(1), kIrqStalled(1));
  Bare board(kLF, {"hang=reset"});
  board.write(kRegTimeout, 1000);
  if (event == kIrqDone(1)) board.queue({instr(kOpSelect) | kInstrNotify(1)});
  if (event == kIrqInvalid(1)) board.queue({instr(0)});
  if (event == kIrqStalled(1)) board.queue({instr(kOpWrite, 1)});
  if (event == kIrqTimeout(1)) {
    board.queue({instr(kOpSelect), instr(kOpCommand, kReset), instr(kOpWait)});
  }
  if (event == kIrqOverflow(1)) {
    board.write(kRegTimeout, ~0U);
    for (unsigned n = 0; n < 258; ++n) board.write(kRegInstr, instr(kOpWrite, 1));
  }
  board.run_for(30_us);
  board.abort();

  board.write(kRegIrq, ~event);
  CHECK(board.read(kRegIrq) == event);
  board.write(kRegIrqEnable, ~event);
  CHECK_FALSE(board.wait_interrupt(100ns));
  board.write(kRegIrqEnable, event);
  CHECK(board.wait_interrupt(100ns));
  board.write(kRegIrq, event);
  CHECK(board.read(kRegIrq) == 0);
}

TEST_CASE("RESULT has each step's failure, and counts up to 64 corrected bits") {
  // Erased pages of eight steps. Page n has nine flips in step n, and n in each other step.
  std::string flips;
  for (unsigned page = 0; page <= 8; ++page) {
    for (unsigned step = 0; step < 8; ++step) {
      for (unsigned flip = 0; flip < (step == page ? 9 : page); ++flip) {
        flips += format("{}{}:{}:0", flips.empty() ? "flips=" : ",", page, 512 * step + flip);
      }
    }
  }
  const unsigned wait = GENERATE(0, 1);
  Bench b(on(kAD, {flips}));
  Data data(b.raw_bytes());
  for (unsigned page = 0; page <= 8; ++page) {
    b.begin().command(kRead);
    b.nand.send_address(page).command(kReadConfirm).wait_ready();
    b.board.receive(data);
    b.board.write(kRegInstr, instr(kOpRead, data.size()) | kInstrEcc(1));
    REQUIRE(b.board.wait_streams(1ms));
    b.board.run_for(b.board.period() * wait);
    CHECK(b.board.read(kRegResult) ==
          (kResultKind(kKindPage) | kResultFailed(1U << page) | kResultWorst(page) |
           kResultCorrected(page * (page < 8 ? 7 : 8))));
    b.bus.finish();
  }
}

TEST_CASE("a read cycle gives one byte, at every CAPTURE") {
  Bare board(kLF, {"timing=off"});
  board.queue({instr(kOpSelect), instr(kOpCommand, kStatus)});
  board.run_for(5_us);
  Data room(100);
  board.receive(room);
  for (unsigned capture = 0; capture <= kSampleCapture.max(); ++capture) {
    REQUIRE(board.write(kRegSample, kSampleCapture(capture)));
    board.queue({instr(kOpRead, 1)});
    board.run_for(2_us);
    REQUIRE(board.sink().beats() == capture + 1);
  }
  board.cancel_streams();
}

TEST_CASE("a WAIT or POLL on a chip that never gets ready times out after TIMEOUT clocks") {
  const bool polls = GENERATE(false, true);
  Bare board(kLF, {"hang=reset"});
  board.write(kRegTimeout, 5000);
  board.write(kRegIrqEnable, kIrqTimeout(1));
  board.queue({instr(kOpSelect), instr(kOpCommand, kReset), instr(kOpCommand, kStatus)});
  board.run_for(10_us);
  CHECK(kStatusReady.get(board.read(kRegStatus)) == 0);

  const std::uint64_t start = board.clocks();
  board.queue({polls ? instr(kOpPoll, kReady) : instr(kOpWait), instr(kOpPoll)});
  REQUIRE(board.wait_interrupt(1ms));
  CHECK(board.clocks() - start >= 5000);
  CHECK(board.clocks() - start <= (polls ? 5060 : 5020));
  board.run_for(5_us);
  CHECK(board.halted());
  CHECK(board.read(kRegIrq) == kIrqTimeout(1));
  check_clean(board);
}

TEST_CASE("every bit of TIMEOUT counts") {
  Bare board(kLF, {"hang=reset"});
  board.write(kRegIrqEnable, kIrqTimeout(1));
  board.queue({instr(kOpSelect), instr(kOpCommand, kReset)});
  board.run_for(10_us);
  std::set<std::uint64_t> overheads;
  for (unsigned bit = 0; bit < 32; ++bit) {
    for (const std::uint32_t clocks : {1U << bit, ~0U >> bit}) {
      board.write(kRegTimeout, clocks);
      const std::uint64_t start = board.clocks();
      board.queue({instr(kOpWait)});
      REQUIRE(board.wait_interrupt(std::chrono::nanoseconds(10ULL * clocks) + 1us));
      overheads.insert(board.clocks() - start - clocks);
      board.abort();
      board.write(kRegIrq, kIrqTimeout(1));
      board.run_for(100_ns);
    }
  }
  CHECK(overheads.size() == 1);
  CHECK(*overheads.begin() < 20);
}

TEST_CASE("each count lengthens its own gap, clock for clock") {
  const std::uint32_t command = instr(kOpCommand, kStatus), poll = instr(kOpPoll);
  const struct {
    std::uint32_t offset;
    Field count;
    std::uint32_t before, after;
  } gaps[] = {{kRegPulse, kPulseWp, command, command},
              {kRegPulse, kPulseWh, command, command},
              {kRegPulse, kPulseRp, poll, poll},
              {kRegPulse, kPulseReh, poll, poll},
              {kRegTurn, kTurnWhr, command, poll},
              {kRegTurn, kTurnRhw, poll, command},
              {kRegTurn, kTurnAdl, instr(kOpAddress), instr(kOpWrite, 1)},
              {kRegTurn, kTurnWb, command, command},
              {kRegSetup, kSetupCs, instr(kOpSelect), command},
              {kRegSetup, kSetupCs, instr(kOpSelect), poll},
              {kRegSetup, kSetupWw, instr(kOpProtect), command},
              {kRegSetup, kSetupRr, instr(kOpWait), poll},
              {kRegSample, kSampleRb, command, instr(kOpWait)},
              {kRegSample, kSampleCapture, poll, command}};
  Bare board(kLF, {"timing=off"});
  board.write(kRegIrqEnable, kIrqDone(1));
  const Data byte{0};
  for (const auto& gap : gaps) {
    CAPTURE(gap.offset, gap.count.mask());
    std::set<std::uint64_t> overheads;
    // Shorter gaps hide behind the time that it takes to fetch an instruction.
    for (const unsigned clocks : {16, 17, 18, 20, 24, 32, 63, 64, 128, 255}) {
      if (clocks > gap.count.max()) continue;
      board.run_for(6_us);
      for (const std::uint32_t offset : {kRegPulse, kRegTurn, kRegSetup, kRegSample}) {
        REQUIRE(board.write(offset, offset == gap.offset ? gap.count(clocks) : 0));
      }
      if (kInstrOp.get(gap.after) == kOpWrite) board.send(byte);
      const std::uint64_t start = board.clocks();
      board.queue({gap.before, gap.after | kInstrNotify(1)});
      REQUIRE(board.wait_interrupt(10us));
      overheads.insert(board.clocks() - start - clocks);
      board.abort();
      board.write(kRegIrq, kIrqDone(1));
    }
    CHECK(overheads.size() == 1);
  }
}

TEST_CASE("the longest READ moves exactly its bytes") {
  Bare board(kLF, {"timing=off"});
  board.run_for(3_us);
  REQUIRE(board.write(kRegPulse, 0));
  REQUIRE(board.write(kRegSample, kSampleCapture(1)));
  Data statuses(0xFFFF);
  board.receive(statuses);
  board.queue({instr(kOpSelect), instr(kOpCommand, kStatus), instr(kOpRead, 0xFFFF)});
  REQUIRE(board.wait_streams(2ms));
  board.run_for(1_us);
  CHECK(board.sink().packets() == 1);
  CHECK_FALSE(board.busy());
  CHECK(std::ranges::count(statuses, 0x60) == 0xFFFF);
}

TEST_CASE("a POLL pauses between its reads for as long as it is told") {
  const unsigned pause = GENERATE(1, 2, 129);
  Bare board(kLF, {"busy_scale=200"});
  board.write(kRegIrqEnable, kIrqResult(1));
  board.queue({instr(kOpSelect), instr(kOpCommand, kReset), instr(kOpCommand, kStatus),
               instr(kOpPoll, pause << 8 | kReady)});
  REQUIRE(board.wait_interrupt(2ms));
  CHECK(board.read(kRegResult) == (kResultKind(kKindPoll) | 0x60));
  // tRST is 100,000 clocks here, and a read with its overhead about 45.
  const std::vector<TimingRow> measured = board.finish().devices.at(0).timing;
  const std::uint64_t reads = std::ranges::find(measured, "tRP", &TimingRow::rule)->count;
  CHECK(reads >= 100'000 / (256 * pause + 45) + 1);
  CHECK(reads <= 100'000 / (256 * pause) + 2);
}

TEST_CASE("a stream that stands still raises STALLED and loses nothing") {
  Bare board;
  const Data page = some_data(2112);
  Data back(page.size());
  board.chip().write(0, page);
  board.write(kRegTimeout, 4000);
  board.write(kRegIrqEnable, kIrqStalled(1));
  board.start_page_read();
  board.queue({instr(kOpRead, 1), instr(kOpRead, 2111)});
  REQUIRE(board.wait_interrupt(1ms));
  CHECK(board.busy());
  CHECK_FALSE(board.halted());

  board.receive(back);
  REQUIRE(board.wait_streams(10ms));
  CHECK((back == page));
  CHECK(board.sink().packets() == 2);
  board.write(kRegIrq, kIrqStalled(1));
  board.run_for(1_ms);
  CHECK(board.read(kRegIrq) == 0);
  CHECK_FALSE(board.busy());
  check_clean(board);
}

TEST_CASE("with the most bytes in flight, a full read buffer loses none") {
  Bench b(on(kLF, {"board_delay=580ns"}));
  REQUIRE(b.nand.counts().capture == 60);
  REQUIRE(b.nand.counts().rp + b.nand.counts().reh == 2);
  const Data page = some_data(1000);
  Data back(page.size());
  b.store(0, page);
  b.begin().command(kRead);
  b.nand.send_address(0).command(kReadConfirm).wait_ready();
  b.board.write(kRegInstr, instr(kOpRead, 1000));
  b.board.run_for(100_us);
  b.board.receive(back);
  b.bus.finish();
  CHECK((back == page));
}

TEST_CASE("unread results hold the queue up, and none is lost") {
  Bare board;
  board.queue({instr(kOpSelect), instr(kOpCommand, kStatus)});
  unsigned queued = 0;
  for (; queued < 300; ++queued) {
    board.queue({instr(kOpPoll)});
    board.run_for(500_ns);
  }
  CHECK(board.busy());
  for (; queued > 0; --queued) {
    REQUIRE(board.read(kRegResult) == (kResultKind(kKindPoll) | 0x60));
    board.run_for(500_ns);
  }
  CHECK(board.read(kRegResult) == 0);
}

TEST_CASE("an instruction starts at once while fewer than 128 results wait, and not with 128") {
  Bare board;
  board.write(kRegIrqEnable, kIrqDone(1));
  board.queue({instr(kOpSelect), instr(kOpCommand, kStatus), instr(kOpPoll)});
  board.run_for(5_us);
  std::set<std::uint64_t> latencies;
  for (unsigned waiting = 1; waiting < 128; ++waiting) {
    board.run_for(board.period() * (50 + waiting % 3));
    const std::uint64_t start = board.clocks();
    board.queue({instr(kOpPoll) | kInstrNotify(1)});
    REQUIRE(board.wait_interrupt(1us));
    latencies.insert(board.clocks() - start);
    board.write(kRegIrq, kIrqDone(1));
  }
  CHECK(latencies.size() == 1);
  board.run_for(1_us);
  board.queue({instr(kOpPoll) | kInstrNotify(1)});
  CHECK_FALSE(board.wait_interrupt(5us));
  board.read(kRegResult);
  CHECK(board.wait_interrupt(1us));
  for (unsigned waiting = 128; waiting > 0; --waiting) {
    board.run_for(board.period() * (waiting % 3));
    REQUIRE(board.read(kRegResult) == (kResultKind(kKindPoll) | 0x60));
  }
  CHECK(board.read(kRegResult) == 0);
}

TEST_CASE("ABORT at any clock breaks no timing and leaves no stale byte") {
  Bench b(on(kUF16, {"board_delay=30ns", "busy_scale=0.01"}, 80));
  const Data data = some_data(40);
  for (unsigned clocks = 0; clocks < 90; ++clocks) {
    Data scratch(40), id(5);
    b.begin().command(kRead);
    b.nand.send_address(0)
        .command(kReadConfirm)
        .wait_ready()
        .read({scratch}, b.raw())
        .command(kProgram);
    b.nand.send_address(0).write({data}, b.raw());
    b.board.run_for(b.board.period() * (2 * clocks + clocks % 2));
    b.bus.abort();
    b.nand.reset();
    b.begin().command(kReadId).address(0).read({id}).finish();
    REQUIRE(id == Data{0xC2, 0xBC, 0x90, 0x55, 0x56});
  }
  CHECK(b.board.chip().errors() == 0);
}

TEST_CASE("a count of 0 acts as 1") {
  Bench b(on(kLF, {}, 10));
  Counts zeros{};
  zeros.whr = zeros.rb = 2;
  Data id(2);
  b.bus.set_counts(zeros);
  b.bus.select(0).command(kReadId).address(0).read({id}).finish();
  CHECK(id == Data{0xC2, 0xF1});
  check_clean(b.board);
}

TEST_CASE("random stalls on every AXI channel lose nothing") {
  RigOptions options = on(ANY_PART, {"busy_scale=0.1"});
  options.stalls = {GENERATE(10U, 70U), 5};
  options.scramble = options.stalls.percent;
  CAPTURE(options.part, options.stalls.percent);
  Bench b(options);
  b.round_trip({{0, 3}, {1, 2}, {b.nand.parameters().blocks() - 1, 2}});
  check_clean(b.board);
}

TEST_CASE("skipping idle clocks changes no time, measurement or result") {
  const std::string part = GENERATE(kLF, kAD);
  const auto run = [&](bool skip) {
    RigOptions options = on(part, {"busy=random", "power_up=done", "hang=program:4"});
    options.skip_idle = skip;
    options.stalls = {20, 1};
    Bench b(options);
    const std::uint32_t last = b.nand.parameters().blocks() - 1;
    std::string trace;
    for (const std::uint32_t block : {0, 1}) {
      const auto failure = failure_of([&] { b.round_trip({{block, 2}, {last, 1}}); });
      CHECK(failure.has_value() == (block == 1));
      trace += std::to_string(b.board.time().ps()) + " ";
    }
    CHECK((b.board.skipped_clocks() > b.board.clocks() / 2) == skip);
    return trace + to_json(b.board.finish());
  };
  CHECK(run(true) == run(false));
}

}  // namespace
}  // namespace veriflash::test
