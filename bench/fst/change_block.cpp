#include "fst/change_block.hpp"

#include <algorithm>
#include <utility>

#include "fst/bytes.hpp"

namespace veriflash::fst {
namespace {

/// What the index says of the next nets.
struct IndexEntry {
  enum Kind {
    still,   ///< So many nets do not change.
    chain,   ///< A net's chain begins so many bytes after the last one began.
    shared,  ///< A net has the chain of this earlier net, counted from 1. 0 is the one last named.
  };
  Kind kind;
  std::uint64_t number;
};

IndexEntry plain_entry(Bytes& in) {
  const std::uint64_t code = in.varint();
  if (code == 0) return {IndexEntry::shared, in.varint()};
  return {code % 2 == 0 ? IndexEntry::still : IndexEntry::chain, code >> 1};
}

IndexEntry compact_entry(Bytes& in) {
  if (in.peek() % 2 == 0) return {IndexEntry::still, in.varint() >> 1};
  const std::int64_t code = in.signed_varint() >> 1;
  if (code > 0) return {IndexEntry::chain, static_cast<std::uint64_t>(code)};
  return {IndexEntry::shared, static_cast<std::uint64_t>(-code)};
}

}  // namespace

ChangeBlock::ChangeBlock(const Archive& archive, const Block& block, std::size_t nets)
    : archive_(archive), unread_(block.body), chains_(nets) {
  read_front();
  read_times();
  read_index(block.type == BlockType::changes_shared_compact);
}

void ChangeBlock::read_front() {
  constexpr std::uint64_t kLongestFields = 64;
  const auto skip = [&](std::uint64_t size) {
    require_sound(size <= unread_.size);
    unread_ = {unread_.at + size, unread_.size - size};
  };
  const auto parse = [&](const auto& fields) {
    const std::string bytes = archive_.read({unread_.at, std::min(unread_.size, kLongestFields)});
    Bytes in(bytes);
    fields(in);
    skip(bytes.size() - in.rest().size());
  };
  parse([&](Bytes& in) {
    first_time_ = in.word();
    in.word();  // The last time
    in.word();  // The memory
    first_values_size_ = in.varint();
    first_values_.size = in.varint();
    in.varint();  // How many nets have a first value
  });
  first_values_.at = unread_.at;
  skip(first_values_.size);
  // The letter of the packing stays unread, as the index counts from it.
  parse([&](Bytes& in) {
    in.varint();  // How many nets the index has
    if (in.peek() == '4') packing_ = Packing::lz4;
    if (in.peek() == 'F') packing_ = Packing::fastlz;
  });
}

std::string ChangeBlock::take_last(std::uint64_t size) {
  require_sound(size <= unread_.size);
  unread_.size -= size;
  return archive_.read({unread_.end(), size});
}

void ChangeBlock::read_times() {
  const std::uint64_t count = Bytes(take_last(8)).word();
  const std::uint64_t stored_size = Bytes(take_last(8)).word();
  const std::uint64_t size = Bytes(take_last(8)).word();
  const std::string steps = unpack_table(take_last(stored_size), size);
  require_sound(count <= steps.size());
  times_.resize(count);
  Bytes in(steps);
  std::uint64_t now = 0;
  for (std::uint64_t& time : times_) time = now += in.varint();
}

void ChangeBlock::read_index(bool compact) {
  const std::string index = take_last(Bytes(take_last(8)).word());
  std::vector<std::pair<std::size_t, std::size_t>> sharers;
  std::uint64_t owner = 0;
  std::size_t net = 0;
  Extent before_first = unread_;
  Extent* last = &before_first;  // It reaches to the index, until another chain follows.
  for (Bytes in(index); !in.empty();) {
    const auto [kind, number] = compact ? compact_entry(in) : plain_entry(in);
    const std::uint64_t nets = kind == IndexEntry::still ? number : 1;
    require_sound(nets <= chains_.size() - net);
    if (kind == IndexEntry::chain) {
      require_sound(number < last->size);
      chains_[net] = {last->at + number, last->size - number};
      last->size = number;
      last = &chains_[net];
    } else if (kind == IndexEntry::shared) {
      if (number != 0) owner = number;
      require_sound(owner != 0 && owner <= net);
      sharers.emplace_back(net, owner - 1);
    }
    net += nets;
  }
  for (const auto& [sharer, shared] : sharers) chains_[sharer] = chains_[shared];
}

std::string ChangeBlock::first_values() const {
  return unpack_table(archive_.read(first_values_), first_values_size_);
}

std::string ChangeBlock::read_chain(Extent chain) const {
  const std::string stored = archive_.read(chain);
  Bytes in(stored);
  const std::uint64_t size = in.varint();  // 0 if it is not compressed
  return size == 0 ? std::string(in.rest()) : unpack(packing_, in.rest(), size);
}

}  // namespace veriflash::fst
