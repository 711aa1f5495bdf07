#include "fst/changes.hpp"

namespace veriflash::fst {

Changes::Changes(const Archive& archive, std::span<const std::uint32_t> nets) : archive_(archive) {
  constexpr std::uint64_t kRealWidth = 0, kStringWidth = UINT32_MAX;
  const std::string body = archive.read(archive.widths().body);
  Bytes head(body);
  const std::uint64_t size = head.word();
  nets_ = head.word();
  const std::string widths = unpack_table(head.rest(), size);
  require_sound(nets_ <= widths.size());

  std::vector<bool> wanted(nets_);
  for (const std::uint32_t net : nets) {
    require_sound(net < nets_);
    wanted[net] = true;
  }
  Bytes in(widths);
  std::uint64_t at = 0;
  for (std::uint32_t net = 0; net < nets_; ++net) {
    const std::uint64_t width = in.varint();
    require_sound(width <= kStringWidth);
    if (width == kRealWidth) {
      at += sizeof(double);
    } else if (width != kStringWidth) {
      if (wanted[net]) tracks_.push_back({net, width, at});
      at += width;
    }
  }
}

std::optional<Change> Changes::next() {
  while (first_values_left_ == 0) {
    while (now_ < due_.size() && due_[now_] == kNoTrack) ++now_;
    if (now_ < due_.size()) {
      const std::uint32_t number = due_[now_];
      Track& track = tracks_[number];
      due_[now_] = track.next;
      const Change change{block_->times()[now_], track.net, take_digits(track)};
      schedule(number);
      return change;
    }
    if (blocks_opened_ == archive_.changes().size()) return std::nullopt;
    open_block(archive_.changes()[blocks_opened_]);
    ++blocks_opened_;
  }
  const Track& track = tracks_[--first_values_left_];
  Bytes values(first_values_);
  values.take(track.first_value_at);
  return Change{block_->first_time(), track.net, values.take(track.width)};
}

void Changes::open_block(const Block& block) {
  chains_.clear();
  block_.emplace(archive_, block, nets_);
  const std::vector<std::uint64_t>& times = block_->times();
  // Where the chains begin with the wave, they hold its first values themselves.
  if (blocks_opened_ == 0 && (times.empty() || times.front() != block_->first_time())) {
    first_values_ = block_->first_values();
    first_values_left_ = tracks_.size();
  }
  due_.assign(times.size(), kNoTrack);
  now_ = 0;
  for (std::uint32_t number = 0; number < tracks_.size(); ++number) {
    const Extent extent = block_->chain_of(tracks_[number].net);
    if (extent.size == 0) continue;
    const auto [chain, is_new] = chains_.try_emplace(extent.at);
    if (is_new) chain->second = block_->read_chain(extent);
    tracks_[number].chain = Bytes(chain->second);
    schedule(number);
  }
}

// A change begins with a code. Its high bits say how many times later it comes than the last one.
// Its lowest bit is set if the value has other digits than 0 and 1, and a single bit's value lies
// between the two.
void Changes::schedule(std::uint32_t number) {
  Track& track = tracks_[number];
  if (track.chain.empty()) return;
  const std::uint64_t code = track.chain.varint();
  const unsigned form_bits = track.width > 1 ? 1 : (code % 2 == 0 ? 2 : 4);
  track.form = code & ((1U << form_bits) - 1);
  const std::uint64_t later = code >> form_bits;
  require_sound(later < due_.size() - now_);
  track.next = due_[now_ + later];
  due_[now_ + later] = number;
}

std::string_view Changes::take_digits(Track& track) {
  const bool binary = track.form % 2 == 0;
  if (track.width == 1)
    return std::string_view(binary ? "01" : "xzhuwl-?").substr(track.form >> 1, 1);
  if (!binary) return track.chain.take(track.width);
  const std::string_view packed = track.chain.take((track.width + 7) / 8);
  digits_.resize(track.width);
  for (std::size_t i = 0; i < digits_.size(); ++i) {
    digits_[i] = static_cast<char>('0' + (packed[i / 8] >> (7 - i % 8) & 1));
  }
  return digits_;
}

}  // namespace veriflash::fst
