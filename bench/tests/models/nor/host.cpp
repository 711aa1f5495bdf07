#include "host.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash::test::parallel_nor {
namespace {

constexpr std::uint16_t kAMinus1 = 0x8000;
constexpr std::uint32_t kAnyAddress = 0x123456;

}  // namespace

std::uint32_t from_hex(const std::string& text) { return parse_number("0x" + text); }

std::vector<Write> cycles_of(const std::string& command, Width width, std::uint32_t address,
                             std::uint64_t data) {
  static const std::vector<Row> kTable = read_table("nor/commands.tsv");
  const unsigned bits = width == Width::byte ? 8 : 16;
  std::vector<Write> cycles;
  for (const Row& row : kTable) {
    if (row.at("command") != command) continue;
    for (const std::string_view cycle : split(row.at(bits == 8 ? "byte" : "word"), ' ')) {
      const std::string where(split(cycle, '/')[0]);
      const std::string what(split(cycle, '/')[1]);
      const std::uint64_t value = what == "PD"              ? data
                                  : what.starts_with("PWD") ? data >> (what[3] - '0') * bits
                                                            : from_hex(what);
      cycles.push_back({where == "XXX"                   ? kAnyAddress
                        : where == "SA" || where == "PA" ? address
                                                         : from_hex(where),
                        static_cast<std::uint16_t>(value & ((1U << bits) - 1))});
    }
  }
  if (cycles.empty()) fail("no command {}", command);
  return cycles;
}

Host::Host(const std::string& options, Width width, const std::string& part, Setup setup)
    : Probe(part, options, std::move(setup)), width_(width) {
  set(byte_n, width == Width::word ? 1 : 0);
  address(0).wait(1_us);
}

Host& Host::address(std::uint32_t address) {
  if (width_ == Width::word) {
    set(a, address).release();
  } else {
    set(a, address >> 1).drive((address & 1) * kAMinus1, kAMinus1);
  }
  return *this;
}

Host& Host::write(std::uint32_t place, std::uint16_t data) {
  address(place);
  drive(pins().bus | (data & ones()), pins().bus_driven | ones());
  set(ce_n, 0).wait(10_ns).set(we_n, 0).wait(50_ns).set(we_n, 1);
  write_end_ = now();
  wait(10_ns).set(ce_n, 1);
  address(place).wait(50_ns);
  return *this;
}

Write Host::almost(const std::string& name, std::uint32_t place, std::uint64_t data) {
  const std::vector<Write> cycles = cycles_of(name, width_, place, data);
  for (std::size_t n = 0; n + 1 < cycles.size(); ++n) write(cycles[n].address, cycles[n].data);
  return cycles.back();
}

Host& Host::command(const std::string& name, std::uint32_t place, std::uint64_t data) {
  const Write last = almost(name, place, data);
  return write(last.address, last.data);
}

Host& Host::play(std::vector<Edge> edges) {
  std::ranges::stable_sort(edges, {}, &Edge::at);
  const Time start = now();
  for (const Edge& edge : edges) {
    wait_until(start + edge.at);
    edge.pin.shift == kBusPin.shift ? drive(edge.value) : set(edge.pin, edge.value);
  }
  return *this;
}

Outputs Host::sample(std::uint32_t place) {
  address(place).wait(20_ns).set(ce_n, 0).set(oe_n, 0).wait(120_ns);
  const Outputs seen = outputs();
  set(ce_n, 1).set(oe_n, 1).wait(20_ns);
  return seen;
}

std::uint16_t Host::read(std::uint32_t place) {
  const Outputs seen = sample(place);
  if (seen.driven != ones() || seen.invalid != 0) FAIL("no valid data at " << hex(place));
  return seen.bus;
}

std::uint16_t Host::read_status(std::uint32_t place) {
  const Outputs seen = sample(place);
  if (seen.driven != ones() || (seen.invalid & ~kBit7) != 0) FAIL("no status at " << hex(place));
  return seen.bus & ~kBit7;
}

bool Host::toggles(std::uint32_t place) {
  return ((read_status(place) ^ read_status(place)) & kBit6) != 0;
}

Time Host::finish() {
  wait_until(std::max(now(), write_end_ + 120_ns));
  return wait_for_ready() == Time::never() ? Time::never() : now() - write_end_;
}

Host& Host::program(std::uint32_t place, std::uint16_t data) {
  command("program", place, data).finish();
  return *this;
}

Host& Host::load_buffer(std::uint32_t place, const std::vector<std::uint16_t>& data) {
  command("write-to-buffer", place, data.size() - 1);
  for (const std::uint16_t value : data) write(place++, value);
  return *this;
}

Host& Host::suspend_erase(std::uint32_t sector_number) {
  command("sector-erase", sector(sector_number)).wait(1_ms);
  command("suspend").finish();
  return *this;
}

Host& Host::suspend_program(std::uint32_t place, std::uint16_t data) {
  load_buffer(place, {data}).command("buffer-confirm", place).command("suspend").finish();
  return *this;
}

Host& Host::in_set(const std::string& set, const std::string& name, std::uint32_t place,
                   std::uint64_t data) {
  command("enter-" + set).command(name, place, data).finish();
  return command("exit-set");
}

std::uint16_t Host::read_in_set(const std::string& set, std::uint32_t place) {
  const std::uint16_t value = command("enter-" + set).read(place);
  command("exit-set");
  return value;
}

Host& Host::choose_password_mode() {
  for (std::uint32_t n = 0; n < 8 / unit_bytes(); ++n) {
    in_set("password", "password-program", n, kPassword >> n * 8 * unit_bytes());
  }
  return in_set("lock-register", "lock-register-program", 0, 0xFFFB).reset();
}

Host& Host::reset() {
  set(reset_n, 0).wait(10_us).set(reset_n, 1).wait(11_us);
  return *this;
}

Host& Host::power_cycle() {
  set(vcc, 0).wait(1_us).set(vcc, 1).wait(500_us);
  return *this;
}

std::uint16_t Host::stored(std::uint32_t place) {
  const std::vector<std::uint8_t> bytes = chip().read(place * unit_bytes(), unit_bytes());
  return (bytes.front() | bytes.back() << 8) & ones();
}

Host& Host::store(std::uint32_t place, std::uint16_t data) {
  std::vector<std::uint8_t> bytes{static_cast<std::uint8_t>(data),
                                  static_cast<std::uint8_t>(data >> 8)};
  bytes.resize(unit_bytes());
  chip().write(place * unit_bytes(), bytes);
  return *this;
}

std::string Host::state() {
  model().settle();
  return std::string(chip().instance().family().states[model().debug().state]);
}

Names Host::log() {
  Names lines;
  for (const Operation& entry : operations()) {
    lines.push_back(format("{} {}", entry.name, entry.outcome));
  }
  return lines;
}

}  // namespace veriflash::test::parallel_nor
