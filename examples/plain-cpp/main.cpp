// A chip with no simulator: reads a NAND chip's ID through its pins.
#include <cstdio>
#include <veriflash/chip.hpp>

using namespace veriflash;

int main() {
  Chip chip("MX30LF1G18AC", "power_up=done");
  Pins pins = nand::idle();
  Time now;

  // Holds the pins for a while, and gives the outputs at the end of it.
  const auto hold = [&](Time duration) {
    chip.step(now, pins);
    now += duration;
    return chip.step(now, pins);
  };
  const auto latch = [&](Pin enable, std::uint8_t byte) {
    pins.set(nand::ce_n, 0).set(enable, 1).set(nand::we_n, 0).drive(byte);
    hold(20_ns);
    pins.set(nand::we_n, 1);
    hold(10_ns);
    pins.set(enable, 0).release();
  };

  hold(100_ns);
  latch(nand::cle, 0x90);
  latch(nand::ale, 0x00);
  hold(60_ns);
  std::printf("ID:");
  for (int i = 0; i < 5; ++i) {
    pins.set(nand::re_n, 0);
    std::printf(" %02X", hold(20_ns).bus);
    pins.set(nand::re_n, 1);
    hold(10_ns);
  }
  chip.finish();
  std::printf("\n%zu findings\n", chip.findings().size());
  return chip.errors() == 0 ? 0 : 1;
}
