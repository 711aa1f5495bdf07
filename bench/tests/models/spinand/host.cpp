#include "host.hpp"

#include <algorithm>

#include "core/random.hpp"
#include "core/text.hpp"

namespace veriflash::test::spi {

Data pattern(int size, int seed) {
  Random random(seed, "pattern");
  Data data(size);
  for (int& byte : data) byte = static_cast<int>(random.below(0xFF));
  return data;
}

Data slice(const Data& data, int first, int size) {
  return {data.begin() + first, data.begin() + first + size};
}

Data operator+(Data first, const Data& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Data parse_bytes(const std::string& text) {
  Data data;
  for (const auto word : split(text, ' '))
    data.push_back(std::stoi(std::string(word), nullptr, 16));
  return data;
}

Host::Host(int mode, const std::string& options, const std::string& part, Setup setup)
    : Probe(part, options, std::move(setup)), mode_(mode) {
  set(sclk, mode == 3);
  wait(100_ns);
}

void Host::set_period(Time period) {
  high = period / 2;
  low = period - high;
}

void Host::update_pins() {
  quad_ ? drive(data_, data_lanes_) : drive(data_ | controls_, data_lanes_ | kWp | kHold);
}

void Host::put(int value, int lanes) {
  data_lanes_ = (1 << lanes) - 1;
  data_ = value & data_lanes_;
  quad_ = lanes == 4;
  update_pins();
}

void Host::set_wp(bool level) {
  controls_ = level ? controls_ | kWp : controls_ & ~kWp;
  update_pins();
}

void Host::set_hold(bool level) {
  controls_ = level ? controls_ | kHold : controls_ & ~kHold;
  update_pins();
}

void Host::select() { set(cs_n, 0).wait(10_ns); }

void Host::rest() {
  if (mode_ == 0) fall();
}

void Host::deselect() {
  rest();
  wait(5_ns).set(cs_n, 1);
  deselected_at_ = now();
  wait(40_ns);
  put(0, 0);
  wait(80_ns);
}

void Host::clock(int value, int lanes) {
  fall();
  put(value, lanes);
  wait(low);
  stray_output_ |= outputs().driven != 0;
  rise();
  wait(high);
}

void Host::send(const Data& bytes, int lanes) {
  for (const int byte : bytes) {
    for (int bit = 8 - lanes; bit >= 0; bit -= lanes) clock(byte >> bit, lanes);
  }
}

int Host::sample(int lanes) {
  fall();
  data_ = data_lanes_ = 0;
  quad_ = lanes == 4;
  update_pins();
  wait(low);
  const Outputs seen = outputs();
  rise();
  wait(high);
  const int mask = lanes == 1 ? kSo : (1 << lanes) - 1;
  stray_output_ |= (seen.driven & ~mask) != 0;
  if ((seen.driven & mask) != mask) return kFloating;
  if (seen.invalid != 0) return kInvalid;
  return lanes == 1 ? seen.bus >> 1 : seen.bus;
}

void Host::dummy(int clocks, int lanes) {
  while (clocks-- > 0) stray_output_ |= sample(lanes) != kFloating;
}

Data Host::receive(int count, int lanes) {
  Data data(count);
  for (int& byte : data) {
    for (int bit = 0; bit < 8; bit += lanes) {
      const int bits = sample(lanes);
      byte = byte < 0 || bits < 0 ? std::min(byte, bits) : byte << lanes | bits;
    }
  }
  return data;
}

Data Host::frame(const Data& bytes, int answers) {
  select();
  send(bytes);
  Data data = receive(answers);
  deselect();
  return data;
}

int Host::status_at(Time time) {
  select();
  send({0x05});
  wait_until(time);
  const int value = receive(1)[0];
  deselect();
  return value;
}

Data Host::read_cache(int column, int count) {
  return frame({0x03, column >> 8, column & 0xFF, 0}, count);
}

void Host::load(int column, const Data& bytes, int opcode) {
  frame(Data{opcode, column >> 8, column & 0xFF} + bytes);
}

int Host::wait_ready() {
  for (Time pause = 4_us; pause < 20_ms; pause = pause * 2) {
    if (const int value = status(); (value & (kOip | kCrbsy)) == 0) return value;
    wait(pause);
  }
  return status();
}

int Host::page_read(int row) {
  row_command(0x13, row);
  return wait_ready();
}

Data Host::read(int row, int column, int count) {
  page_read(row);
  return read_cache(column, count);
}

int Host::execute(int row) {
  frame({0x06});
  row_command(0x10, row);
  return wait_ready();
}

int Host::program(int row, int column, const Data& bytes) {
  load(column, bytes);
  return execute(row);
}

int Host::erase(int block) {
  frame({0x06});
  row_command(0xD8, block * kPagesPerBlock);
  return wait_ready();
}

int Host::link(int logical, int physical) {
  frame({0x06});
  frame({0xA1, logical >> 8, logical & 0xFF, physical >> 8, physical & 0xFF});
  return wait_ready();
}

int Host::reset() {
  frame({0xFF});
  return wait_ready();
}

int Host::program_fuses(int one_time) {
  const int threshold = get_feature(0x10) & 0xF0;
  set_feature(0x10, threshold | 0x01);
  set_feature(0x60, get_feature(0x60) | one_time);
  const int result = execute(0);
  set_feature(0x10, threshold);
  return result;
}

void Host::power_cycle() { set(vcc, 0).wait(300_us).set(vcc, 1).wait(2_ms); }

void Host::poke(int row, int column, const Data& bytes) {
  chip().write(std::uint64_t{kPage} * row + column, {bytes.begin(), bytes.end()});
}

Data Host::peek(int row, int column, int count) {
  const auto bytes = chip().read(std::uint64_t{kPage} * row + column, count);
  return {bytes.begin(), bytes.end()};
}

void Host::flip(int row, int column, int count) {
  for (int i = 0; i < count; ++i) chip().inject(format("flips={}:{}:0", row, column + i));
}

Names Host::broken() {
  Names names;
  for (const std::string& rule : rules()) {
    if (std::ranges::count(names, rule) == 0) names.push_back(rule);
  }
  return names;
}

}  // namespace veriflash::test::spi
