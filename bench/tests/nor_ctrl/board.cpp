#include "nor_ctrl/board.hpp"

#include <algorithm>

#include "chip/instance.hpp"
#include "harness/trial.hpp"

namespace veriflash::test {

bench::RigOptions rig_options(const Setting& setting) {
  bench::RigOptions options;
  options.part = setting.part;
  options.clock_hz = setting.mhz * 1'000'000;
  options.settings = setting.chip;
  options.stalls = {setting.stall_percent, setting.mhz};
  options.byte_mode = setting.byte_mode;
  options.skip_idle = setting.skip_idle;
  options.scramble = setting.mhz + setting.stall_percent;
  options.print = [](const std::string& finding) { UNSCOPED_INFO(finding); };
  return options;
}

Bytes pattern(std::size_t size, std::uint64_t seed) {
  Random random(seed, "pattern");
  Bytes bytes = bench::random_bytes(random, size);
  std::ranges::replace(bytes, 0xFF, 0x7E);
  return bytes;
}

Board::Board(const Setting& setting) : NorBoard(rig_options(setting)) {
  if (setting.open) open_flash();
}

Bytes Board::preload(std::uint32_t address, std::size_t size) {
  Bytes bytes = pattern(size, address + 2);
  chip().write(address, bytes);
  return bytes;
}

Bytes Board::window(std::uint32_t address, std::size_t size) {
  Bytes bytes(size);
  reader().read(address, bytes);
  return bytes;
}

Bytes Board::finish_burst(const Burst& burst) {
  Bytes bytes;
  unsigned index = 0;
  for (const bench::Beat& beat : finish_bursts()) {
    if (!beat.okay) FAIL("a beat has an error response");
    for (const std::uint8_t byte : beat.bytes(burst, index++)) bytes.push_back(byte);
  }
  return bytes;
}

Rules Board::broken_rules() {
  run_for(1_us);
  Rules rules;
  for (const BreachRow& row : chip().instance().report().breaches) rules.push_back(row.rule);
  std::ranges::sort(rules);
  return rules;
}

void Analyser::sample() {
  board_.master().sample();
  const bench::NorPins pins = board_.pins();
  if (samples_.empty() || pins != samples_.back().pins) {
    samples_.push_back({(board_.time() - board_.period() / 2).ps(), pins});
  }
}

std::uint32_t Analyser::address(const Sample& sample) const {
  return board_.options().byte_mode ? sample.pins.a << 1 | sample.pins.dq >> 15 : sample.pins.a;
}

std::vector<Analyser::Sample> Analyser::ends_of_writes() const {
  std::vector<Sample> ends;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    if (!samples_[i - 1].pins.we_n && samples_[i].pins.we_n) ends.push_back(samples_[i]);
  }
  return ends;
}

std::vector<Analyser::Write> Analyser::writes() const {
  std::vector<Write> writes;
  for (const Sample& end : ends_of_writes()) {
    writes.emplace_back(address(end), end.pins.dq & (board_.options().byte_mode ? 0xFF : 0xFFFF));
  }
  return writes;
}

std::vector<Time> Analyser::times_of(std::uint8_t data) const {
  std::vector<Time> times;
  for (const Sample& end : ends_of_writes()) {
    if ((end.pins.dq & 0xFF) == data) times.push_back(Time::from_ps(end.ps));
  }
  return times;
}

unsigned Analyser::accesses() const {
  unsigned falls = 0;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    if (samples_[i - 1].pins.oe_n && !samples_[i].pins.oe_n) ++falls;
  }
  return falls;
}

}  // namespace veriflash::test
