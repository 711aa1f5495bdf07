#include "harness/axi.hpp"

#include <algorithm>
#include <string>

namespace veriflash::bench {
namespace {

template <class Span>
void enqueue(Span bytes, Span& current, std::deque<Span>& queue) {
  if (bytes.empty()) return;
  if (current.empty()) {
    current = bytes;
  } else {
    queue.push_back(bytes);
  }
}

template <class Span>
void consume(std::size_t bytes, Span& current, std::deque<Span>& queue) {
  current = current.subspan(bytes);
  if (current.empty() && !queue.empty()) {
    current = queue.front();
    queue.pop_front();
  }
}

}  // namespace

void HoldCheck::fail(bool valid) const {
  throw BusError(std::string(channel_) + (valid ? ": the payload changed" : ": VALID fell") +
                 " before READY");
}

void LiteMaster::start_write(std::uint32_t offset, std::uint32_t value, unsigned strobes) {
  writing_ = aw_left_ = w_left_ = driving_ = true;
  offset_ = offset;
  data_ = value;
  strobes_ = strobes;
}

void LiteMaster::start_read(std::uint32_t offset) {
  reading_ = ar_left_ = driving_ = true;
  offset_ = offset;
}

void LiteMaster::sample_access() {
  b_.sample(*s_.bvalid, *s_.bready, *s_.bresp);
  r_.sample(*s_.rvalid, *s_.rready, std::uint64_t{*s_.rresp} << 32 | s_.rdata.get());
  if (*s_.bvalid) {
    if (!writing_ || aw_left_ || w_left_) throw BusError("AXI4-Lite B: a response to no write");
    okay_ = *s_.bresp == 0;
    writing_ = !*s_.bready;
  }
  if (*s_.rvalid) {
    if (!reading_ || ar_left_) throw BusError("AXI4-Lite R: a response to no read");
    okay_ = *s_.rresp == 0;
    data_ = s_.rdata.get();
    reading_ = !*s_.rready;
  }
  if (*s_.awvalid && *s_.awready) aw_left_ = false;
  if (*s_.wvalid && *s_.wready) w_left_ = false;
  if (*s_.arvalid && *s_.arready) ar_left_ = false;
}

// A payload that is not valid is wrong on purpose, so that using it too early or late shows.
void LiteMaster::drive_access(const Stalls& stalls, std::uint64_t clock) {
  *s_.awvalid = aw_left_ && (*s_.awvalid || !stalls(Channel::Aw, clock));
  *s_.wvalid = w_left_ && (*s_.wvalid || !stalls(Channel::W, clock));
  *s_.arvalid = ar_left_ && (*s_.arvalid || !stalls(Channel::Ar, clock));
  *s_.bready = writing_ && !stalls(Channel::B, clock);
  *s_.rready = reading_ && !stalls(Channel::R, clock);
  s_.awaddr.set(*s_.awvalid ? offset_ : offset_ ^ 4);
  s_.araddr.set(*s_.arvalid ? offset_ : offset_ ^ 4);
  s_.wdata.set(*s_.wvalid ? data_ : ~data_);
  *s_.wstrb = strobes_;
  driving_ = busy();
}

void LiteMaster::reset() {
  writing_ = reading_ = aw_left_ = w_left_ = ar_left_ = false;
  b_.reset();
  r_.reset();
  drive_access({}, 0);
}

void StreamSource::push(std::span<const std::uint8_t> bytes) {
  if (s_.valid == nullptr) throw std::logic_error("this top has no s_axis port");
  enqueue(bytes, current_, queue_);
}

void StreamSource::offer() {
  const std::size_t bytes = std::min<std::size_t>(s_.data.bytes(), current_.size());
  std::uint32_t beat = ~std::uint32_t{0};
  for (std::size_t lane = bytes; lane-- > 0;) beat = beat << 8 | current_[lane];
  s_.data.set(beat);
  if (s_.last != nullptr) *s_.last = bytes == current_.size();
  if (s_.keep != nullptr) *s_.keep = (1U << bytes) - 1;
  *s_.valid = 1;
  offering_ = true;
  consume(bytes, current_, queue_);
}

void StreamSource::withdraw() const {
  *s_.valid = 0;
  s_.data.set(~s_.data.get());
}

void StreamSource::cancel() {
  current_ = {};
  queue_.clear();
  offering_ = false;
  if (s_.valid != nullptr) *s_.valid = 0;
}

void StreamSink::push(std::span<std::uint8_t> bytes) {
  if (s_.valid == nullptr) throw std::logic_error("this top has no m_axis port");
  cancelled_ = false;
  enqueue(bytes, current_, queue_);
}

void StreamSink::sample_beat() {
  if (cancelled_) return;
  const std::uint32_t beat = s_.data.get();
  const bool last = s_.last != nullptr && *s_.last != 0;
  const unsigned keep = s_.keep != nullptr ? *s_.keep : 0xF;
  hold_.sample(*s_.valid, *s_.ready, std::uint64_t{keep << 1 | unsigned{last}} << 32 | beat);
  if (!*s_.ready) return;
  std::size_t bytes = 0;
  for (unsigned lane = 0; lane < s_.data.bytes() && bytes < current_.size(); ++lane) {
    if (keep >> lane & 1) current_[bytes++] = beat >> 8 * lane;
  }
  ++beats_;
  packets_ += last;
  consume(bytes, current_, queue_);
}

void StreamSink::cancel() {
  current_ = {};
  queue_.clear();
  cancelled_ = true;
  hold_.reset();
  if (s_.ready != nullptr) *s_.ready = 0;
}

}  // namespace veriflash::bench
