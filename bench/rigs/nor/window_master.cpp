#include "rigs/nor/window_master.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace veriflash::bench {

std::uint32_t Burst::address_of(unsigned beat) const {
  if (type == Type::fixed || beat == 0) return address;
  const std::uint32_t size = 1U << size_log2;
  const std::uint32_t unwrapped = address / size * size + beat * size;
  if (type == Type::incr) return unwrapped;
  const std::uint32_t total = size * beats;
  return address / total * total + unwrapped % total;
}

Burst random_burst(Random& random, std::uint32_t base, unsigned max_beats) {
  constexpr std::uint32_t kSpan = 1024;
  Burst burst;
  burst.id = random.below(16);
  burst.size_log2 = random.below(3);
  burst.type = static_cast<Burst::Type>(random.below(3));
  const std::uint32_t size = 1U << burst.size_log2;
  std::uint32_t offset = random.below(kSpan);
  if (burst.type == Burst::Type::wrap) {
    burst.beats = 2U << random.below(4);
    offset -= offset % size;
  } else {
    const unsigned room = burst.type == Burst::Type::fixed ? 16 : kSpan / size - offset / size;
    burst.beats = random.between(1, std::min(room, max_beats));
  }
  burst.address = base + offset;
  return burst;
}

std::vector<std::uint8_t> Beat::bytes(const Burst& burst, unsigned index) const {
  const std::uint32_t first = burst.address_of(index);
  const std::uint32_t last = first | ((1U << burst.size_log2) - 1);
  std::vector<std::uint8_t> lanes;
  for (std::uint32_t at = first; at <= last; ++at) lanes.push_back(data >> at % 4 * 8);
  return lanes;
}

std::vector<Beat> WindowMaster::take_beats() { return std::exchange(beats_, {}); }

void WindowMaster::sample() {
  if (abandoned_) return;
  if (*s_.rvalid != 0 || hold_.waiting()) sample_beat();
  if (offering_ && *s_.arready != 0) {
    offering_ = false;
    ++accepted_;
  }
}

void WindowMaster::sample_beat() {
  const std::uint32_t data = s_.rdata.get();
  const std::uint64_t labels = *s_.rid << 3 | *s_.rresp << 1 | *s_.rlast;
  hold_.sample(*s_.rvalid != 0, *s_.rready != 0, labels << 32 | data);
  if (accepted_ == 0) throw BusError("the window offers a beat that nobody asked for");
  if (*s_.rready == 0) return;

  const Burst& burst = bursts_.front();
  const bool last = ++next_beat_ == burst.beats;
  if (*s_.rid != burst.id || (*s_.rlast != 0) != last) {
    throw BusError(format("beat {} of {} with ARID {} at {} has RID {} and RLAST {}", next_beat_,
                          burst.beats, burst.id, hex(burst.address), *s_.rid, *s_.rlast));
  }
  beats_.push_back({data, *s_.rresp == 0});
  bytes_moved_ += 1U << burst.size_log2;
  if (last) {
    bursts_.pop_front();
    --accepted_;
    next_beat_ = 0;
  }
}

void WindowMaster::drive(const Stalls& stalls, std::uint64_t clock) {
  if (bursts_.empty()) return;
  *s_.rready = !refusing_ && !stalls(Channel::OwnResponse, clock);
  if (offering_) return;

  offering_ = accepted_ < bursts_.size() && !stalls(Channel::OwnRequest, clock);
  if (offering_) {
    const Burst& burst = bursts_[accepted_];
    s_.araddr.set(burst.address);
    *s_.arid = burst.id;
    *s_.arlen = burst.beats - 1;
    *s_.arsize = burst.size_log2;
    *s_.arburst = static_cast<Bit>(burst.type);
  } else if (*s_.arvalid != 0) {
    // A slave that looks at the address after the handshake must not get away with it.
    s_.araddr.set(s_.araddr.get() ^ 0x3FFFFFF);
  }
  *s_.arvalid = offering_;
}

bool WindowMaster::resting() const {
  return *s_.rvalid == 0 && (offering_ ? *s_.arready == 0 : accepted_ == bursts_.size());
}

void WindowMaster::reset() {
  bursts_.clear();
  beats_.clear();
  accepted_ = next_beat_ = 0;
  offering_ = false;
  abandoned_ = true;
  hold_.reset();
  *s_.arvalid = 0;
  *s_.rready = 0;
}

}  // namespace veriflash::bench
