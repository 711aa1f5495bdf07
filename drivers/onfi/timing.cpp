#include "drivers/onfi/timing.hpp"

#include <algorithm>
#include <string>

#include "drivers/onfi/failure.hpp"
#include "drivers/onfi/regs.hpp"

namespace veriflash::onfi {
namespace {

using namespace onfi_regs;

struct ModeRow {
  Picoseconds AcTable::*symbol;
  int nanoseconds[kFastestMode + 1];
};

// clang-format off
constexpr ModeRow kModeRows[] = {
    {&AcTable::tCLS,  { 50,  25,  15,  10,  10,  10}},
    {&AcTable::tALS,  { 50,  25,  15,  10,  10,  10}},
    {&AcTable::tCLH,  { 20,  10,  10,   5,   5,   5}},
    {&AcTable::tALH,  { 20,  10,  10,   5,   5,   5}},
    {&AcTable::tCS,   { 70,  35,  25,  25,  20,  15}},
    {&AcTable::tCH,   { 20,  10,  10,   5,   5,   5}},
    {&AcTable::tDS,   { 40,  20,  15,  10,  10,   7}},
    {&AcTable::tDH,   { 20,  10,   5,   5,   5,   5}},
    {&AcTable::tWP,   { 50,  25,  17,  15,  12,  10}},
    {&AcTable::tWH,   { 30,  15,  15,  10,  10,   7}},
    {&AcTable::tWC,   {100,  45,  35,  30,  25,  20}},
    {&AcTable::tRP,   { 50,  25,  17,  15,  12,  10}},
    {&AcTable::tREH,  { 30,  15,  15,  10,  10,   7}},
    {&AcTable::tRC,   {100,  50,  35,  30,  25,  20}},
    {&AcTable::tADL,  {200, 100, 100, 100,  70,  70}},
    {&AcTable::tWHR,  {120,  80,  80,  60,  60,  60}},
    {&AcTable::tRHW,  {200, 100, 100, 100, 100, 100}},
    {&AcTable::tAR,   { 25,  10,  10,  10,  10,  10}},
    {&AcTable::tCLR,  { 20,  10,  10,  10,  10,  10}},
    {&AcTable::tRR,   { 40,  20,  20,  20,  20,  20}},
    {&AcTable::tIR,   { 10,   0,   0,   0,   0,   0}},
    {&AcTable::tWW,   {100, 100, 100, 100, 100, 100}},
    {&AcTable::tREA,  { 40,  30,  25,  20,  20,  16}},
    {&AcTable::tCEA,  {100,  45,  30,  25,  25,  25}},
    {&AcTable::tOH,   {  0,  15,  15,  15,  15,  15}},
    {&AcTable::tRLOH, {  0,   0,   0,   0,   5,   5}},
    {&AcTable::tRHZ,  {200, 100, 100, 100, 100, 100}},
    {&AcTable::tWB,   {200, 100, 100, 100, 100, 100}},
};
// clang-format on

// A WAIT ends no sooner than this after R/B# has risen.
constexpr std::int64_t kReadyLatency = 3;

unsigned count(const char* name, Field field, std::int64_t clocks) {
  if (clocks > field.max()) {
    throw Failure(Failure::Cause::unsupported,
                  std::string("the count ") + name + " needs " + std::to_string(clocks) +
                      " clocks, but holds at most " + std::to_string(field.max()) +
                      ": lower the clock or the board delay");
  }
  return static_cast<unsigned>(std::max<std::int64_t>(clocks, 1));
}

// Data is valid from tREA after RE# falls until tOH after it rises, or tRLOH after it falls again
// if that is sooner. Where no clock edge lies in that window, a longer pulse widens it.
void set_read_counts(Counts& counts, const AcTable& ac, BoardDelay board, Clock clock) {
  counts.reh = count("REH", kPulseReh, clock.clocks(ac.tREH));
  const Picoseconds late = board.least - kCaptureMargin;
  const std::int64_t held_for = std::min(clock.clocks_within(ac.tOH + late),
                                         counts.reh + clock.clocks_within(ac.tRLOH + late));
  const std::int64_t first =
      count("CAPTURE", kSampleCapture, clock.clocks(ac.tREA + board.most + kCaptureMargin));

  counts.rp =
      count("RP", kPulseRp,
            std::max({clock.clocks(ac.tRP), clock.clocks(ac.tRC) - counts.reh, first - held_for}));
  const std::int64_t last = std::min<std::int64_t>(counts.rp + held_for, kSampleCapture.max());
  counts.capture = static_cast<unsigned>((first + last) / 2);
}

}  // namespace

AcTable timing_mode(unsigned mode) {
  if (mode > kFastestMode) {
    throw Failure(Failure::Cause::unsupported, "there is no timing mode " + std::to_string(mode));
  }
  AcTable table{};
  for (const ModeRow& row : kModeRows) {
    table.*row.symbol = std::chrono::nanoseconds(row.nanoseconds[mode]);
  }
  return table;
}

std::uint32_t Counts::pulse() const {
  return kPulseWp(wp) | kPulseWh(wh) | kPulseRp(rp) | kPulseReh(reh);
}

std::uint32_t Counts::turn() const {
  return kTurnWhr(whr) | kTurnRhw(rhw) | kTurnAdl(adl) | kTurnWb(wb);
}

std::uint32_t Counts::setup() const { return kSetupCs(cs) | kSetupWw(ww) | kSetupRr(rr); }

std::uint32_t Counts::sample() const { return kSampleCapture(capture) | kSampleRb(rb); }

Counts counts_for(const AcTable& ac, BoardDelay board, std::uint32_t clock_hz) {
  const Clock clock{clock_hz};
  const auto clocks = [&](std::initializer_list<Picoseconds> times) {
    return clock.clocks(std::max(times));
  };

  Counts c{};
  c.wp = count("WP", kPulseWp, clocks({ac.tWP, ac.tCLS, ac.tALS, ac.tDS}));
  c.wh =
      count("WH", kPulseWh,
            std::max(clocks({ac.tWH, ac.tCLH, ac.tALH, ac.tDH, ac.tCH}), clocks({ac.tWC}) - c.wp));
  set_read_counts(c, ac, board, clock);

  // CLE, ALE and I/O let go WH after WE# rises. tADL, tWB and tCS run to WE# rising, which is WP
  // later.
  c.whr = count("WHR", kTurnWhr,
                std::max(clocks({ac.tWHR, ac.tCCS}), c.wh + clocks({ac.tCLR, ac.tAR, ac.tIR})));
  c.rhw = count("RHW", kTurnRhw, clocks({ac.tRHW, ac.tRHZ + board.most}));
  c.adl = count("ADL", kTurnAdl, clocks({ac.tADL, ac.tCCS}) - c.wp);
  c.wb = count("WB", kTurnWb, clocks({ac.tWB}) - c.wp);
  c.rb = count("RB", kSampleRb, clocks({ac.tWB + board.most + kCaptureMargin}));
  c.cs = count("CS", kSetupCs, std::max(clocks({ac.tCS}) - c.wp, clocks({ac.tCEA - ac.tREA})));
  c.ww = count("WW", kSetupWw, clocks({ac.tWW}));
  c.rr = count("RR", kSetupRr, clocks({ac.tRR}) - kReadyLatency);
  return c;
}

}  // namespace veriflash::onfi
