#include "spinand/links.hpp"

#include <algorithm>

namespace veriflash::spinand {
namespace {

// The top bits of a link's logical address.
constexpr std::uint32_t kLinkEnabled = 0x8000;
constexpr std::uint32_t kLinkInvalid = 0x4000;

}  // namespace

Links::Links(unsigned count, std::uint32_t blocks)
    : count_(count), blocks_(blocks), bytes_(std::max(count, 1U) * 4, 256, 0) {}

void Links::add(std::uint32_t logical, std::uint32_t physical) {
  const unsigned free = used();
  for (unsigned link = 0; link < free; ++link) {
    if (word(2 * link) == (kLinkEnabled | logical)) {
      set_word(2 * link, kLinkEnabled | kLinkInvalid | logical);
    }
  }
  set_word(2 * free, kLinkEnabled | logical);
  set_word(2 * free + 1, physical);
}

std::uint32_t Links::resolve(std::uint32_t logical) const {
  for (unsigned link = used(); link-- > 0;) {
    // The table may come from a state file, so its blocks are kept within the chip.
    if (word(2 * link) == (kLinkEnabled | logical)) return word(2 * link + 1) % blocks_;
  }
  return logical;
}

std::vector<std::uint8_t> Links::table() const {
  std::vector<std::uint8_t> table(count_ * 4);
  bytes_.read(0, table);
  return table;
}

unsigned Links::used() const {
  unsigned link = 0;
  while (link < count_ && (word(2 * link) & kLinkEnabled) != 0) ++link;
  return link;
}

std::uint32_t Links::word(unsigned index) const {
  return bytes_.get(2 * index) << 8 | bytes_.get(2 * index + 1);
}

void Links::set_word(unsigned index, std::uint32_t value) {
  bytes_.set(2 * index, static_cast<std::uint8_t>(value >> 8));
  bytes_.set(2 * index + 1, static_cast<std::uint8_t>(value));
}

}  // namespace veriflash::spinand
