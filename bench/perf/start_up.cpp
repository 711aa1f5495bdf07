// start_up PART makes a chip, gives it power and ends its run.

#include <cstdio>
#include <exception>

#include "veriflash/chip.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::fputs("usage: start_up PART\n", stderr);
    return 2;
  }
  veriflash::Chip chip(argv[1]);
  veriflash::Pins pins;
  pins.set(veriflash::vcc, 1).set(veriflash::nand::ce_n, 1);  // Every family has its select there.
  chip.step(veriflash::Time(), pins);
  chip.finish();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
