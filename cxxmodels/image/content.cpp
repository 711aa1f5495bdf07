#include "image/content.hpp"

namespace veriflash {

ImageContent::ImageContent(const ImageLayout& layout)
    : layout_(layout), bytes_(layout.capacity, 1024) {}

void ImageContent::add(const TextReader& reader, std::uint64_t address,
                       std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) return;
  if (const std::string why = layout_.misfit(address, bytes.size()); !why.empty()) {
    reader.refuse("{}", why);
  }
  const std::uint64_t start = address + layout_.offset;
  const std::uint64_t end = start + bytes.size();

  // The extent that these bytes go on from, or an empty new one.
  auto extent = ends_.upper_bound(start);
  if (extent != ends_.begin() && std::prev(extent)->second >= start) {
    --extent;
  } else {
    extent = ends_.emplace_hint(extent, start, start);
  }

  std::uint64_t merged_end = end;
  for (auto other = extent; other != ends_.end() && other->first <= end;) {
    for (auto at = std::max(start, other->first); at < std::min(end, other->second); ++at) {
      if (bytes_.get(at) == bytes[at - start]) continue;
      reader.refuse("this overlaps earlier data: byte address {} is {} here, but was {}",
                    hex(at - layout_.offset), hex(bytes[at - start]), hex(bytes_.get(at)));
    }
    merged_end = std::max(merged_end, other->second);
    other = other == extent ? std::next(other) : ends_.erase(other);
  }
  extent->second = merged_end;
  if (ends_.size() > kMaxExtents) {
    reader.refuse("the data lies in more than {} separate pieces, which is the limit", kMaxExtents);
  }
  bytes_.write(start, bytes);
}

std::vector<Extent> ImageContent::extents() const {
  std::vector<Extent> all;
  all.reserve(ends_.size());
  for (const auto& [start, end] : ends_) all.push_back({start, end - start});
  return all;
}

}  // namespace veriflash
