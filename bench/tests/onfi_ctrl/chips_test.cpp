// Four chips on one bus, behind a controller that has no BCH engine.
#include "Vonfi_four.h"
#include "bench.hpp"
#include "core/text.hpp"
#include "harness/slack.hpp"
#include "harness/verilated/design_of.hpp"

namespace veriflash::test {
namespace {

struct FourChips : OnfiBoard {
  explicit FourChips(const RigOptions& options)
      : OnfiBoard(std::make_unique<bench::DesignOf<Vonfi_four>>(options), options), bus(*this) {
    for (unsigned n = 0; n < 4; ++n) {
      Config config = driver_config();
      config.chip = n;
      chips.emplace_back(bus, config);
    }
  }

  static std::string name_of(unsigned n) { return n == 0 ? "flash" : format("others[{}].chip", n); }
  void check_all_clean() {
    for (unsigned n = 0; n < 4; ++n) CHECK(broken_rules(*this, name_of(n)) == kNoNames);
  }

  Bus bus;
  std::vector<Nand> chips;
};

TEST_CASE("each chip enable reaches its own chip, and no other") {
  FourChips board(on(kLF));
  CHECK(board.read(kRegCaps) == 4);
  for (unsigned n = 0; n < 4; ++n) {
    const Data data = some_data(2 * 2048, n);
    Data back(data.size());
    Volume volume(board.chips[n], Layout::linear);
    volume.program(0, data);
    volume.read(0, back);
    CHECK((back == data));
  }
  for (unsigned n = 0; n < 4; ++n) {
    CHECK(board.chip(board.name_of(n)).read(0, 16) == some_data(16, n));
    CHECK(board.chip(board.name_of(n)).read(2048, 64) == Data(64, 0xFF));
  }
  board.check_all_clean();
}

TEST_CASE("a WAIT follows its own chip's R/B# while another chip is busy") {
  FourChips board(on(kLF));
  const unsigned busy = GENERATE(0, 1, 2, 3), other = (busy + 1) % 4;
  board.chips[busy].begin(10ms).protect(false).command(kErase).address(0, 2).command(kEraseConfirm);
  const Time start = board.time();
  board.bus.select(other).wait_ready().finish();
  CHECK(board.time() - start < 5_us);
  CHECK(kStatusReady.get(board.read(kRegStatus)) == (0xFU & ~(1U << busy)));
  board.bus.deselect(busy).wait_ready().finish();
  CHECK(board.time() - start > 1_ms);
  board.check_all_clean();
}

TEST_CASE("a chip has let go of the bus before the next one is read") {
  FourChips board(on(kLF, {}, 400));
  Data first(2), second(2);
  for (unsigned n = 0; n < 2; ++n) {
    board.chip(board.name_of(n)).write(0, some_data(2, n));
    board.chips[n].begin(1ms).command(kRead).address(0, 4).command(kReadConfirm);
  }
  board.bus.wait_ready().select(0).read({first}).select(1).read({second}).finish();
  CHECK(first == some_data(2, 0));
  CHECK(second == some_data(2, 1));
  board.check_all_clean();
}

TEST_CASE("a wrong CAPTURE is judged by the chip that was read, and by no other") {
  FourChips board(on(kLF));
  const unsigned read = GENERATE(0, 1, 2, 3);
  Counts counts = board.chips[read].counts();
  --counts.capture;
  Data id(2);
  board.bus.set_counts(counts);
  board.bus.select(read).command(kReadId).address(0).read({id}).select((read + 1) % 4).finish();
  for (unsigned n = 0; n < 4; ++n) {
    CHECK(broken_rules(board, board.name_of(n)) == (n == read ? Names{"capture-setup"} : kNoNames));
  }
  for (const DeviceReport& device : board.finish().devices) check_all_sampled(device);
}

TEST_CASE("a controller without the engine refuses ECC") {
  FourChips board(on(kLF));
  CHECK_THROWS_WITH(Nand(board.bus, {.announce_mode = false}), contains("4-bit ECC"));
  Data page(2112);
  CHECK(failure_of([&] { board.bus.read({page}, {.ecc = true}).finish(); }) ==
        Failure::Cause::controller);
}

}  // namespace
}  // namespace veriflash::test
