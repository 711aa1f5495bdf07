#include "drivers/nor/flash.hpp"

#include <algorithm>

#include "drivers/nor/regs.hpp"

namespace veriflash::nor_driver {

using namespace nor_regs;

namespace {

constexpr std::uint8_t kReadArray = 0xF0, kAutoselect = 0x90, kCfiQuery = 0x98;
constexpr std::uint32_t kCfiQueryAddress = 0xAA;
constexpr std::array<std::uint8_t, 1> kBlankByte{0xFF};

// What the controller takes for granted when it uses page mode and suspends an erase.
constexpr std::uint32_t kControllerPageWords = 8, kControllerSectorBytes = 128 * 1024;
// Fits the controller's queue in both widths.
constexpr std::uint32_t kLargestBufferBytes = 128;

// The MX29GL512F's table says 64 us for a word that may take 180, hence the margin and the floor.
Sequencer::Microseconds timeout_for(Sequencer::Microseconds longest) {
  return std::max<Sequencer::Microseconds>(2 * longest, 1ms);
}

}  // namespace

Outcome Flash::open(const AcTable& ac) {
  cfi_ = {};
  if (const Result opened = sequencer_.open(); opened != Result::ok) return {opened};
  Counts counts = counts_for(ac, sequencer_.port().clock_hz());
  if (const Outcome set = set_counts(counts); !set) return set;
  if (const Result flushed = sequencer_.run(kOpFlush, 0); flushed != Result::ok) return {flushed};

  // Both tables lie at word offsets in either width.
  const auto entry = [&](std::uint32_t offset) -> std::uint8_t {
    return sequencer_.read(2 * offset);
  };
  sequencer_.write(0, kReadArray);
  sequencer_.write(kCfiQueryAddress, kCfiQuery);
  const std::optional<Cfi> cfi = parse_cfi(entry);
  sequencer_.write(0, kReadArray);
  if (!cfi || cfi->bytes - 1 > kAddressByte.max()) return {Result::no_chip};

  sequencer_.command(kAutoselect);
  identity_ = {entry(0x00), {entry(0x01), entry(0x0E), entry(0x0F)}};
  sequencer_.write(0, kReadArray);

  sequencer_.set_control(kControlSuspend.mask(),
                         cfi->erase_suspend && cfi->sector_bytes <= kControllerSectorBytes);
  if (cfi->page_words < kControllerPageWords) {
    counts.page = counts.setup + counts.access;
    if (const Outcome set = set_counts(counts); !set) return set;
  }
  cfi_ = *cfi;
  return {};
}

Outcome Flash::set_counts(const Counts& counts) {
  if (!counts.fit()) return {Result::bad_argument};
  counts_ = counts;
  sequencer_.port().write(kRegReadTiming, counts.read_timing());
  sequencer_.port().write(kRegWriteTiming, counts.write_timing());
  return {};
}

Sequencer::Microseconds Flash::word_timeout() const { return timeout_for(cfi_.word_program); }
Sequencer::Microseconds Flash::sector_timeout() const { return timeout_for(cfi_.sector_erase); }

bool Flash::holds(std::uint32_t address, std::uint64_t size) const {
  return cfi_.bytes != 0 && address + size <= cfi_.bytes;
}

Outcome Flash::read(std::uint32_t address, std::span<std::uint8_t> bytes) {
  if (!holds(address, bytes.size())) return {Result::bad_argument, address};
  window_.read(address, bytes);
  return {};
}

Outcome Flash::program(std::uint32_t address, std::span<const std::uint8_t> bytes, Verify verify) {
  if (!holds(address, bytes.size())) return {Result::bad_argument, address};
  if (bytes.empty()) return {};
  // The stream must not start while another command runs: its queue could not be emptied again.
  if (!sequencer_.ended()) return {Result::busy, address};
  const Outcome outcome =
      cfi_.buffer_bytes != 0 ? program_buffers(address, bytes) : program_words(address, bytes);
  return outcome && verify == Verify::yes ? compare(address, bytes.size(), bytes.data()) : outcome;
}

Outcome Flash::program_buffers(std::uint32_t address, std::span<const std::uint8_t> bytes) {
  // Programming FFh changes nothing, so it fills up the words at both ends. The stream then runs
  // ahead by itself, and the next buffer is in the queue when the chip gets ready.
  Port& port = sequencer_.port();
  const std::uint32_t word = sequencer_.bus_bytes();
  const std::uint32_t head = address % word;
  const std::uint32_t tail = (address + bytes.size()) % word;
  if (head != 0) port.send(kBlankByte);
  port.send(bytes);
  if (tail != 0) port.send(kBlankByte);

  const std::uint32_t buffer = std::min(cfi_.buffer_bytes, kLargestBufferBytes);
  const std::uint32_t end = address + bytes.size() + tail;
  for (std::uint32_t at = address - head; at < end;) {
    const std::uint32_t size = std::min(end - at, buffer - at % buffer);
    const Result result =
        sequencer_.run(kOpBufferProgram, at, timeout_for(cfi_.buffer_program), size / word);
    if (result != Result::ok) {
      port.cancel_streams();
      static_cast<void>(sequencer_.run(kOpFlush, 0));
      return {result, at};
    }
    at += size;
  }
  return {};
}

Outcome Flash::program_words(std::uint32_t address, std::span<const std::uint8_t> bytes) {
  const auto byte_at = [&](std::uint32_t at) {
    return at - address < bytes.size() ? bytes[at - address] : kBlankByte[0];
  };
  const std::uint32_t word = sequencer_.bus_bytes();
  for (std::uint32_t at = address - address % word; at < address + bytes.size(); at += word) {
    const Outcome outcome = program_word(at, byte_at(at) | byte_at(at + 1) << 8, Verify::no);
    if (!outcome) return outcome;
  }
  return {};
}

Outcome Flash::program_word(std::uint32_t address, std::uint16_t word, Verify verify) {
  const std::uint32_t size = sequencer_.bus_bytes();
  if (!holds(address, size) || address % size != 0) return {Result::bad_argument, address};
  if (!sequencer_.port().write(kRegWriteData, word)) return {Result::busy, address};
  const Outcome outcome{sequencer_.run(kOpProgram, address, word_timeout()), address};
  const std::array bytes{static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8)};
  return outcome && verify == Verify::yes ? compare(address, size, bytes.data()) : outcome;
}

Outcome Flash::erase_sector(std::uint32_t address, Verify verify) {
  const Outcome started = start_erase(address);
  return started ? finish_erase(verify) : started;
}

Outcome Flash::start_erase(std::uint32_t address) {
  if (!holds(address, 1)) return {Result::bad_argument, address};
  const std::uint32_t sector = address - address % cfi_.sector_bytes;
  const Outcome started{sequencer_.start(kOpSectorErase, sector, sector_timeout()), sector};
  if (started) erasing_ = sector;
  return started;
}

Outcome Flash::finish_erase(Verify verify) {
  const Outcome outcome{sequencer_.finish(), erasing_};
  return outcome && verify == Verify::yes ? compare(erasing_, cfi_.sector_bytes) : outcome;
}

Outcome Flash::erase_chip(Verify verify) {
  if (!holds(0, 1)) return {Result::bad_argument};
  const Outcome outcome{sequencer_.run(kOpChipErase, 0, timeout_for(cfi_.chip_erase))};
  return outcome && verify == Verify::yes ? compare(0, cfi_.bytes) : outcome;
}

Outcome Flash::reset() { return {sequencer_.run(kOpReset, 0)}; }

Outcome Flash::compare(std::uint32_t address, std::uint32_t size, const std::uint8_t* bytes) {
  std::array<std::uint8_t, 1024> chunk{};
  for (std::uint32_t done = 0; done < size; done += chunk.size()) {
    const std::uint32_t count = std::min<std::uint32_t>(size - done, chunk.size());
    window_.read(address + done, std::span(chunk).first(count));
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::uint8_t expected = bytes != nullptr ? bytes[done + i] : kBlankByte[0];
      if (chunk[i] != expected) return {Result::mismatch, address + done + i};
    }
  }
  return {};
}

}  // namespace veriflash::nor_driver
