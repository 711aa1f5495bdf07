#include "simulators/script.hpp"

#include "core/text.hpp"

namespace veriflash::test {

void Script::hold(std::int64_t ns) {
  text += format("0 {} {:x} {:x} {:x}\n", ns, pins.level, pins.bus, pins.bus_driven);
  now += ns;
}

void Script::expect(std::uint16_t value, std::uint16_t lanes) {
  text += format("1 0 0 {:x} 0\n", lanes);
  two_state.push_back(format("> {0:04x} {0:04x} {1:04x}", value, lanes));
  four_state.push_back(two_state.back());
}

void Script::expect_invalid(std::uint16_t value, std::uint16_t lanes) {
  expect(~value & lanes, lanes);
  std::string digits;
  for (int shift = 12; shift >= 0; shift -= 4) {
    const unsigned nibble = lanes >> shift & 0xF;
    digits += nibble == 0 ? '0' : nibble == 0xF ? 'x' : 'X';
  }
  four_state.back() = format("> {0} {0} {1:04x}", digits, lanes);
}

void Script::expect_ready(bool level, std::int64_t at_ns) {
  text += format("2 0 0 {:d} 0\n", level);
  now = at_ns;
  two_state.push_back(format("> ready {:d} at {}", level, at_ns));
  four_state.push_back(two_state.back());
}

void Script::expect_error(const std::string& rule) {
  errors.push_back(format("{}.000 ns: {}", now, rule));
}

/// MX30LF1G18AC: powers up, programs two bytes, reads them back, and breaks tWP.
Script nand_script() {
  using namespace nand;
  Script s(0, idle());
  std::int64_t latched = 0;
  const auto write = [&](bool command, bool address, std::uint8_t byte) {
    s.pins.set(cle, command).set(ale, address).set(we_n, 0).drive(byte);
    s.hold(20);
    s.pins.set(we_n, 1);
    latched = s.now;
    s.hold(60);
    s.pins.set(cle, 0).set(ale, 0).release();
  };
  const auto wait_busy = [&](std::int64_t ns) {
    s.hold(10);
    s.expect_ready(false, latched + 100);  // tWB
    s.expect_ready(true, latched + 100 + ns);
    s.hold(20);
  };
  const auto address = [&] {
    for (const std::uint8_t byte : {0x00, 0x00, 0x40, 0x00}) write(false, true, byte);
  };

  s.hold(10);
  s.expect_ready(true, 1'000'000);
  s.hold(10);
  s.pins.set(ce_n, 0);
  write(true, false, 0x80);
  address();
  for (const std::uint8_t byte : {0x5A, 0x00}) write(false, false, byte);
  write(true, false, 0x10);
  wait_busy(300'000);
  write(true, false, 0x00);
  address();
  write(true, false, 0x30);
  wait_busy(25'000 - 100);
  for (const std::uint8_t byte : {0x5A, 0x00, 0xFF}) {
    s.pins.set(re_n, 0);
    s.hold(15);
    s.expect_invalid(byte, 0xFF);
    s.hold(2);  // tREA is 16 ns
    s.expect(byte, 0xFF);
    s.pins.set(re_n, 1);
    s.hold(14);
    s.expect(byte, 0xFF);
    s.hold(2);  // tOH is 15 ns
    s.expect_invalid(byte, 0xFF);
  }
  s.hold(50);
  s.pins.set(cle, 1).drive(0x70);
  s.hold(10);
  s.pins.set(we_n, 0);
  s.hold(9);
  s.expect_error("tWP");
  s.pins.set(we_n, 1);
  s.hold(50);
  return s;
}

/// MX35UF1GE4AC: reads the ID, and breaks tCS.
Script spinand_script() {
  using namespace spinand;
  Script s(1, idle());
  const auto clock = [&](std::int64_t low) {
    s.hold(low);
    s.pins.set(sclk, 1);
    s.hold(10);
    s.pins.set(sclk, 0);
  };
  s.hold(2'000'000);
  s.pins.set(cs_n, 0);
  for (int bit = 15; bit >= 0; --bit) {
    s.pins.drive(0xC | (0x9F00 >> bit & 1), 0xD);
    clock(10);
  }
  for (int bit = 15; bit >= 0; --bit) {
    const std::uint16_t so = (0xC292 >> bit & 1) << 1;
    s.hold(7);
    s.expect_invalid(so, 0x2);
    s.hold(2);  // tV is 8 ns
    s.expect(so, 0x2);
    clock(1);
  }
  s.hold(10);
  s.pins.set(cs_n, 1);
  s.hold(29);
  s.expect_error("tCS");
  s.pins.set(cs_n, 0);
  s.hold(50);
  s.pins.set(cs_n, 1);
  s.hold(50);
  return s;
}

/// MX29GL512FH-10Q: programs a word, waits out a chip erase, and breaks Twp.
Script nor_script() {
  using namespace nor;
  Script s(2, idle());
  std::int64_t ended = 0;
  const auto write = [&](std::uint32_t address, std::uint16_t word, std::int64_t pulse = 50) {
    s.pins.set(ce_n, 0).set(we_n, 0).set(a, address).drive(word);
    s.hold(pulse);
    if (pulse < 35) s.expect_error("Twp");
    s.pins.set(we_n, 1);
    ended = s.now;
    s.hold(20);
    s.pins.set(ce_n, 1).release();
    s.hold(50);
  };
  const auto command = [&](std::uint8_t code) {
    write(0x555, 0xAA);
    write(0x2AA, 0x55);
    write(0x555, code);
  };
  const auto wait_busy = [&](std::int64_t ns) {
    s.expect_ready(false, ended + 100);  // Tbusy
    s.expect_ready(true, ended + ns);
    s.hold(100);
  };
  const auto read = [&](std::uint32_t address, std::uint16_t word) {
    s.pins.set(ce_n, 0).set(oe_n, 0).set(a, address);
    s.hold(99);
    s.expect_invalid(word, 0xFFFF);
    s.hold(2);  // Taa is 100 ns
    s.expect(word, 0xFFFF);
    s.pins.set(ce_n, 1).set(oe_n, 1);
    s.hold(50);
  };

  s.hold(500'000);
  command(0xA0);
  write(0x1FFFFFF, 0x1234);
  wait_busy(10'000);
  read(0x1FFFFFF, 0x1234);
  command(0x80);
  command(0x10);
  wait_busy(200'000'000'000);
  read(0x1FFFFFF, 0xFFFF);
  write(0, 0xF0, 34);
  return s;
}

}  // namespace veriflash::test
