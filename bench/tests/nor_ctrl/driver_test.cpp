// The driver: identification, ranges, the protection commands, and faults.
#include <algorithm>
#include <map>

#include "drivers/nor/protection.hpp"
#include "nor_ctrl/board.hpp"
#include "support/sessions.hpp"

namespace veriflash::test {
namespace {

using nor_driver::Lock;
using nor_driver::Protection;

// Whether a program of the sector has any effect. It uses up one word there.
bool accepts_program(Board& board, std::uint32_t sector) {
  std::uint32_t address = sector * kSector;
  while (board.chip().read(address, 1)[0] != 0xFF) address += 2;
  const Result result = board.flash().program_word(address, 0).result;
  CHECK((result == Result::ok || result == Result::mismatch));
  return result == Result::ok;
}

// A 2 MiB chip with 64 KiB sectors, no buffer and no extended table.
std::map<std::uint32_t, std::uint8_t> small_cfi_table() {
  return {{0x10, 'Q'}, {0x11, 'R'}, {0x12, 'Y'}, {0x13, 2},  {0x1F, 4},
          {0x23, 5},   {0x27, 21},  {0x2C, 1},   {0x2D, 31}, {0x30, 1}};
}

}  // namespace

TEST_CASE("the driver learns the chip from CFI, with or without an AC table") {
  Board board({.part = "MX29GL512FD-12G",
               .mhz = GENERATE(10U, 400U),
               .byte_mode = GENERATE(false, true),
               .chip = {"board_delay=20ns"},
               .open = false});
  REQUIRE(board.flash().open().result == Result::ok);

  const nor_driver::Cfi& cfi = board.flash().cfi();
  CHECK(cfi.bytes == kChipBytes);
  CHECK(cfi.sector_bytes == kSector);
  CHECK(cfi.buffer_bytes == 64);
  CHECK(cfi.page_words == 8);
  CHECK(cfi.erase_suspend);
  CHECK(cfi.word_program == 64us);
  CHECK(cfi.buffer_program == 2048us);
  CHECK(cfi.sector_erase == 4096ms);
  CHECK(cfi.chip_erase == 2'097'152ms);
  CHECK(board.flash().identity().manufacturer == 0xC2);
  CHECK(board.flash().identity().device == std::array<std::uint8_t, 3>{0x7E, 0x23, 0x01});
  CHECK(board.flash().program(0, pattern(100)).result == Result::ok);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a CFI table that the controller cannot serve is refused") {
  auto table = small_cfi_table();
  const auto parse = [&] {
    return nor_driver::parse_cfi([&](std::uint32_t at) { return table[at]; });
  };
  REQUIRE(parse());
  CHECK(parse()->sector_bytes == 65536);
  CHECK(parse()->buffer_bytes == 0);
  CHECK(parse()->word_program == 512us);
  CHECK_FALSE(parse()->erase_suspend);

  // No signature, Intel's commands, boot sectors, sizes that do not add up, and nonsense.
  const auto [at, value] =
      GENERATE(std::pair(0x12, 0), std::pair(0x13, 1), std::pair(0x2C, 2), std::pair(0x2D, 30),
               std::pair(0x27, 255), std::pair(0x2A, 255));
  table[at] = value;
  CHECK_FALSE(parse());
}

TEST_CASE("the driver follows a chip with another buffer and a shorter page") {
  const Scratch scratch;
  const std::string part = own_part(scratch, "MX29GL512F",
                                    "[geometry]\nsectors = 128\nsector_bytes = 65536\n"
                                    "buffer_bytes = 32\npage_bytes = 8");
  Board board({.part = part, .byte_mode = GENERATE(false, true)});
  CHECK(board.flash().cfi().bytes == 8 << 20);
  CHECK(board.flash().program(65536 - 100, pattern(200)).result == Result::ok);
  CHECK(board.flash().erase_sector(65536, Verify::no).result == Result::ok);
  CHECK(board.window(65536 - 1, 2) == Bytes{pattern(200)[99], 0xFF});
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a chip whose CFI table has no buffer is programmed word by word") {
  struct Unbuffered : Board {
    using Board::Board;
    std::uint32_t read(std::uint32_t offset) override {
      const bool buffer_size = offset == kRegReadData && Board::read(kRegAddress) == 2 * 0x2A;
      return buffer_size ? 0 : Board::read(offset);
    }
  } board({.byte_mode = GENERATE(false, true), .open = false});
  board.open_flash();
  const Analyser pins(board);
  CHECK(board.flash().program(1, Bytes{1, 2, 3, 4}).result == Result::ok);
  CHECK(board.chip().read(0, 6) == Bytes{0xFF, 1, 2, 3, 4, 0xFF});
  CHECK(pins.times_of(0xA0).size() == (board.options().byte_mode ? 4 : 3));
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("a controller that is missing, or that stops answering, is reported") {
  struct Absent : Board {
    using Board::Board;
    std::uint32_t read(std::uint32_t /*offset*/) override { return 0; }
  };
  SECTION("missing") {
    CHECK(Absent({.open = false}).flash().open().result == Result::no_controller);
  }
  SECTION("reset behind the driver's back") {
    Board board;
    REQUIRE(board.flash().start_erase(0).result == Result::ok);
    board.reset();
    CHECK(board.flash().finish_erase().result == Result::no_controller);
  }
}

TEST_CASE("a chip without power is reported, and nothing else is tried") {
  Board board({.open = false});
  board.set_power(false);
  CHECK(board.flash().open().result == Result::no_chip);
  CHECK(board.flash().erase_chip().result == Result::bad_argument);
}

TEST_CASE("a program of any range changes just that range") {
  Board board({.mhz = 25, .byte_mode = GENERATE(false, true)});
  std::uint32_t base = kSector - 256;
  for (const std::uint32_t offset : {0, 1, 62, 63}) {
    for (const std::uint32_t size : {0, 1, 2, 3, 64, 65, 129}) {
      const Bytes data = pattern(size, base);
      REQUIRE(board.flash().program(base + 192 + offset, data).result == Result::ok);
      Bytes expected(512, 0xFF);
      std::ranges::copy(data, expected.begin() + 192 + offset);
      REQUIRE(board.chip().read(base, 512) == expected);
      base += kSector;
    }
  }
  CHECK(board.status(kStatusLevel) == 0);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("the driver refuses what is out of range or out of turn") {
  Board board;
  const Analyser pins(board);
  Bytes two(2);
  CHECK(board.flash().program(kChipBytes - 1, two).result == Result::bad_argument);
  CHECK(board.flash().read(0xFFFFFFFF, two).result == Result::bad_argument);
  CHECK(board.flash().program_word(1, 0).result == Result::bad_argument);
  CHECK(board.flash().erase_sector(kChipBytes).result == Result::bad_argument);
  CHECK(board.sequencer().run(kOpBufferProgram, 0, 1ms, 129) == Result::bad_argument);
  CHECK(Protection(board.flash()).read_security_sector(256, two).result == Result::bad_argument);
  CHECK(Protection(board.flash()).set_dpb(kChipBytes, true).result == Result::bad_argument);
  CHECK(pins.writes().empty());

  REQUIRE(board.flash().start_erase(0).result == Result::ok);
  CHECK(board.flash().program(kSector, two).result == Result::busy);
  CHECK(board.flash().program_word(kSector, 0).result == Result::busy);
  CHECK(board.flash().erase_sector(kSector).result == Result::busy);
  CHECK(board.flash().finish_erase().result == Result::ok);
  CHECK(board.flash().open({.Taa = 3us}).result == Result::bad_argument);
}

TEST_CASE("the driver's timeouts allow the datasheet's longest times") {
  Board board({.chip = {"busy=max"}});
  CHECK(board.flash().program_word(0, 0).result == Result::ok);
  CHECK(board.flash().program(64, pattern(64)).result == Result::ok);
  CHECK(board.flash().erase_sector(0, Verify::no).result == Result::ok);
  CHECK(board.flash().erase_chip(Verify::no).result == Result::ok);
}

TEST_CASE("the driver names each fault and its place, and works on") {
  Board board({.mhz = 25});
  const auto check = [](const nor_driver::Outcome& outcome, Result result, std::uint32_t address) {
    CHECK(outcome.result == result);
    CHECK(outcome.address == address);
  };
  SECTION("a bad sector") {
    board.chip().inject("bad_blocks=3");
    check(board.flash().erase_sector(3 * kSector + 5), Result::failed, 3 * kSector);
    check(board.flash().program(3 * kSector - 64, pattern(1000)), Result::failed, 3 * kSector);
  }
  SECTION("random failures") {
    board.chip().inject("program_fail_rate=1 erase_fail_rate=1");
    check(board.flash().program(64, pattern(8)), Result::failed, 64);
    check(board.flash().erase_sector(0), Result::failed, 0);
    board.chip().inject("program_fail_rate=0 erase_fail_rate=0");
  }
  SECTION("wear") {
    board.chip().inject("wear_out=2");
    for (int i = 0; i < 2; ++i) check(board.flash().erase_sector(0, Verify::no), Result::ok, 0);
    check(board.flash().erase_sector(0), Result::failed, 0);
  }
  SECTION("a flipped bit") {
    board.chip().inject("flips=1501:3");
    check(board.flash().program(0, pattern(2000)), Result::mismatch, 1501);
    check(board.flash().erase_sector(0), Result::mismatch, 1501);
  }
  SECTION("a chip that never gets ready") {
    board.chip().inject("hang=program:2");
    check(board.flash().program(0, pattern(1000)), Result::timeout, 64);
  }
  SECTION("a place that was not erased") {
    board.chip().write(9, {0x00});
    check(board.flash().program(0, Bytes(16, 0x55)), Result::mismatch, 9);
  }
  CHECK(board.flash().program(9 * kSector, pattern(100, 9)).result == Result::ok);
  CHECK(board.chip().errors() == 0);
}

TEST_CASE("a sector that a reset or a power cut left half erased can be erased again") {
  Board board({.mhz = 25, .byte_mode = GENERATE(false, true)});
  const Bytes code = board.preload(0, 64);
  board.preload(kSector, 4096);
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  board.run_for(200_ms);
  GENERATE(false, true) ? board.cycle_power() : board.reset(1);

  CHECK(board.window(0, 64) == code);
  board.open_flash();
  CHECK((board.window(kSector, 4096) != Bytes(4096, 0xFF)));
  CHECK(board.flash().erase_sector(kSector).result == Result::ok);
  CHECK(board.broken_rules() == Rules{"aborted", "half-done"});
  CHECK(board.chip().count("half-done") == 1);  // Not for the reading back after the erase
}

TEST_CASE("a driver that starts during an erase waits for it") {
  Board board;
  REQUIRE(board.flash().start_erase(kSector).result == Result::ok);
  CHECK(board.flash().open().result == Result::ok);
  CHECK(board.time() > 500_ms);
  CHECK(board.broken_rules() == kNone);
}

TEST_CASE("WP# guards the sector at the end that the variant has") {
  const auto [part, guarded] =
      GENERATE(std::pair("MX29GL512FH-10Q", 511U), std::pair("MX29GL512FL-10Q", 0U));
  Board board({.part = part});
  const Bytes data = board.preload(guarded * kSector + 64, 4);
  Protection(board.flash()).set_write_protect(true);
  CHECK_FALSE(accepts_program(board, guarded));
  CHECK(board.flash().erase_sector(guarded * kSector).result == Result::mismatch);
  CHECK(board.window(guarded * kSector + 64, 4) == data);
  CHECK(accepts_program(board, 511 - guarded));
  Protection(board.flash()).set_write_protect(false);
  CHECK(accepts_program(board, guarded));
  CHECK(board.broken_rules() == Rules{"protected-sector"});
}

TEST_CASE("the protection commands work through raw cycles") {
  Board board({.mhz = 50, .byte_mode = GENERATE(false, true)});
  Protection protection(board.flash());
  const auto reset = [&] { REQUIRE(board.flash().reset().result == Result::ok); };

  SECTION("a dynamic bit protects until it is cleared, or until a reset") {
    CHECK(protection.set_dpb(5 * kSector, true).result == Result::ok);
    CHECK(protection.set_dpb(6 * kSector, true).result == Result::ok);
    CHECK(protection.is_protected(5 * kSector + 100));
    CHECK_FALSE(protection.is_protected(4 * kSector));
    CHECK_FALSE(accepts_program(board, 5));
    CHECK(protection.set_dpb(5 * kSector, false).result == Result::ok);
    CHECK(accepts_program(board, 5));
    reset();
    CHECK(accepts_program(board, 6));
  }
  SECTION("a solid bit outlasts a reset, and the lock freezes it") {
    CHECK(protection.set_lock(Lock::solid_mode).result == Result::ok);
    CHECK(protection.set_lock(Lock::password_mode).result != Result::ok);
    CHECK(protection.set_spb(5 * kSector).result == Result::ok);
    CHECK(protection.lock_spbs().result == Result::ok);
    CHECK(protection.erase_spbs().result != Result::ok);
    reset();
    CHECK_FALSE(accepts_program(board, 5));
    CHECK(protection.erase_spbs().result == Result::ok);
    CHECK(accepts_program(board, 5));
  }
  SECTION("in password mode only the password frees the solid bits") {
    const nor_driver::Password password{1, 2, 3, 4, 5, 6, 7, 8};
    CHECK(protection.program_password(password).result == Result::ok);
    CHECK(protection.set_lock(Lock::password_mode).result == Result::ok);
    reset();
    CHECK(protection.spbs_locked());
    CHECK(protection.unlock_spbs({1, 2, 3, 4, 5, 6, 7, 9}).result == Result::mismatch);
    CHECK(protection.unlock_spbs(password).result == Result::ok);
    CHECK(protection.set_spb(5 * kSector).result == Result::ok);
  }
  SECTION("the security sector lies beside the array, and can be locked") {
    const Bytes array = board.preload(0, 256);
    Bytes back(8);
    CHECK(protection.program_security_sector(248, pattern(8)).result == Result::ok);
    CHECK(protection.set_lock(Lock::security_sector).result == Result::ok);
    CHECK(protection.program_security_sector(248, Bytes(8, 0)).result == Result::mismatch);
    CHECK(protection.read_security_sector(248, back).result == Result::ok);
    CHECK(back == pattern(8));
    CHECK(board.window(0, 256) == array);
  }
  SECTION("the chip wakes from deep power down with its data") {
    const Bytes array = board.preload(0, 16);
    const Analyser pins(board);
    protection.power_down();
    protection.wake_up();
    CHECK(pins.times_of(0xB9).size() == 1);
    CHECK(board.window(0, 16) == array);
    CHECK(board.broken_rules() == kNone);
  }
  CHECK(board.chip().errors() == 0);
}

}  // namespace veriflash::test
