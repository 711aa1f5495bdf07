#include "spinand/ecc.hpp"

#include <algorithm>
#include <bit>

namespace veriflash::spinand {

Ecc::Ecc(const EccLayout& layout, std::uint64_t slots)
    : layout_(layout), drift_(slots * layout.segments * (layout.bits + 1) * 4, 4096, 0) {}

Ecc::Result Ecc::correct(const EccPage& page, const std::vector<Flip>& flips,
                         std::span<std::uint8_t> sensed) const {
  Result result;
  if (flips.empty() && page.pages.tag(page.row) == 0) return result;

  std::vector<std::uint8_t> wrong(sensed.size());
  for (const Flip& flip : flips) wrong[flip.column] ^= 1U << flip.bit;
  for (unsigned segment = 0; segment < layout_.segments; ++segment) {
    for (const std::uint32_t bit : drift(page, segment)) {
      wrong[column_of(segment, bit / 8)] ^= 1U << bit % 8;
    }
    const Segment pattern = extract(wrong, segment);
    unsigned errors = 0;
    for (const std::uint8_t byte : pattern) errors += std::popcount(byte);

    const Parity state = parity(page, segment);
    result.parity_missing |= state == Parity::missing;
    if (state == Parity::missing || state == Parity::corrupt || errors > layout_.bits) {
      errors = kUncorrectable;
    } else if (errors > 0) {
      for (std::uint32_t i = 0; i < pattern.size(); ++i)
        sensed[column_of(segment, i)] ^= pattern[i];
    }
    result.errors = std::max(result.errors, errors);
  }
  return result;
}

std::optional<unsigned> Ecc::reprogrammed(const EccPage& page, Bytes cells, Bytes data) const {
  for (unsigned segment = 0; segment < layout_.segments; ++segment) {
    const Segment wanted = extract(data, segment);
    if (nand_common::blank(wanted)) continue;
    const std::optional<Segment> old = reference(page, cells, segment);
    if (!old || !(nand_common::blank(*old) || *old == wanted)) return segment;
  }
  return std::nullopt;
}

void Ecc::programmed(const EccPage& page, Bytes before, Bytes data, Bytes after, bool enabled) {
  for (unsigned segment = 0; segment < layout_.segments; ++segment) {
    const Segment wanted = extract(data, segment);
    if (nand_common::blank(wanted)) continue;
    const std::optional<Segment> old = reference(page, before, segment);
    if (!enabled) {
      if (old) set_drift(page, segment, extract(after, segment), *old, Parity::missing);
    } else if (old && (nand_common::blank(*old) || *old == wanted)) {
      set_drift(page, segment, extract(after, segment), wanted, Parity::corrupt);
    } else {
      set_parity(page, segment, Parity::corrupt);
    }
  }
}

void Ecc::erase_failed(const EccPage& page, Bytes cells) const {
  for (unsigned segment = 0; segment < layout_.segments; ++segment) {
    if (!nand_common::blank(extract(cells, segment))) set_parity(page, segment, Parity::corrupt);
  }
}

void Ecc::restore_parity(const EccPage& page, std::uint32_t column, std::uint32_t size) const {
  const auto touched = [&](std::uint32_t first, std::uint32_t last) {
    return column <= last && first < column + size;
  };
  for (unsigned segment = 0; segment < layout_.segments; ++segment) {
    const std::uint32_t main = layout_.main_bytes;
    if (touched(column_of(segment, 0), column_of(segment, main - 1)) ||
        touched(column_of(segment, main), column_of(segment, protected_bytes() - 1))) {
      set_parity(page, segment, Parity::matches);
    }
  }
}

std::uint32_t Ecc::parity_column(unsigned segment) const {
  return column_of(segment, protected_bytes() - layout_.parity_bytes);
}

void Ecc::write_parity_filler(std::span<std::uint8_t> data) const {
  for (unsigned segment = 0; segment < layout_.segments; ++segment) {
    const Segment whole = extract(data, segment);
    const auto user = std::span(whole).first(whole.size() - layout_.parity_bytes);
    const bool unused = nand_common::blank(user);
    Random filler(0, {reinterpret_cast<const char*>(user.data()), user.size()});
    for (std::uint8_t& byte : data.subspan(parity_column(segment), layout_.parity_bytes)) {
      byte = unused ? 0xFF : static_cast<std::uint8_t>(filler.next());
    }
  }
}

Ecc::Parity Ecc::parity(const EccPage& page, unsigned segment) {
  return static_cast<Parity>(page.pages.tag(page.row) >> 2 * segment & 3);
}

void Ecc::set_parity(const EccPage& page, unsigned segment, Parity parity) {
  const std::uint32_t old = page.pages.tag(page.row);
  const std::uint32_t tag = (old & ~(3U << 2 * segment)) | static_cast<std::uint32_t>(parity)
                                                               << 2 * segment;
  if (tag != old) page.pages.set_tag(page.row, tag);
}

std::uint32_t Ecc::protected_bytes() const {
  return layout_.main_bytes + layout_.spare_bytes - layout_.unprotected_bytes;
}

std::uint32_t Ecc::column_of(unsigned segment, std::uint32_t offset) const {
  if (offset < layout_.main_bytes) return segment * layout_.main_bytes + offset;
  return layout_.segments * layout_.main_bytes + segment * layout_.spare_bytes +
         layout_.unprotected_bytes + (offset - layout_.main_bytes);
}

Ecc::Segment Ecc::extract(Bytes page, unsigned segment) const {
  const std::uint32_t main = layout_.main_bytes;
  Segment bytes(protected_bytes());
  std::copy_n(page.begin() + column_of(segment, 0), main, bytes.begin());
  std::copy_n(page.begin() + column_of(segment, main), bytes.size() - main, bytes.begin() + main);
  return bytes;
}

std::optional<Ecc::Segment> Ecc::reference(const EccPage& page, Bytes cells,
                                           unsigned segment) const {
  const Parity state = parity(page, segment);
  if (state == Parity::missing || state == Parity::corrupt) return std::nullopt;
  Segment bytes = extract(cells, segment);
  for (const std::uint32_t bit : drift(page, segment)) bytes[bit / 8] ^= 1U << bit % 8;
  return bytes;
}

std::uint64_t Ecc::record(const EccPage& page, unsigned segment) const {
  return (page.slot * layout_.segments + segment) * (layout_.bits + 1);
}

std::vector<std::uint32_t> Ecc::drift(const EccPage& page, unsigned segment) const {
  if (parity(page, segment) != Parity::drifted) return {};
  // A record may come from a state file, so it is kept within bounds.
  std::uint64_t word = record(page, segment);
  std::vector<std::uint32_t> bits(std::min(drift_.get32(word), layout_.bits));
  for (std::uint32_t& bit : bits) bit = drift_.get32(++word) % (protected_bytes() * 8);
  return bits;
}

void Ecc::set_drift(const EccPage& page, unsigned segment, const Segment& cells,
                    const Segment& reference, Parity beyond_repair) {
  if (cells == reference) return set_parity(page, segment, Parity::matches);
  std::vector<std::uint32_t> bits;
  for (std::uint32_t bit = 0; bit < cells.size() * 8; ++bit) {
    if (((cells[bit / 8] ^ reference[bit / 8]) >> bit % 8 & 1) != 0) bits.push_back(bit);
    if (bits.size() > layout_.bits) return set_parity(page, segment, beyond_repair);
  }
  std::uint64_t word = record(page, segment);
  drift_.set32(word, static_cast<std::uint32_t>(bits.size()));
  for (const std::uint32_t bit : bits) drift_.set32(++word, bit);
  set_parity(page, segment, Parity::drifted);
}

}  // namespace veriflash::spinand
