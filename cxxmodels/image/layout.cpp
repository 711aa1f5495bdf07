#include "image/layout.hpp"

#include <cstring>

#include "core/model.hpp"
#include "core/text.hpp"

namespace veriflash {

ImageLayout::ImageLayout(const std::string& path, const Geometry& shape, const ImageOptions& given,
                         ImageFormat file_format)
    : geometry(shape),
      options(given),
      stride(given.spare == Spare::yes ? shape.raw_page_bytes() : shape.page_bytes),
      capacity(shape.pages() * stride),
      offset(given.offset) {
  constexpr std::int64_t kLowestOffset = -(std::int64_t{1} << 48);
  if (offset >= static_cast<std::int64_t>(shape.main_bytes()) || offset < kLowestOffset) {
    fail("{}: image_offset is outside the chip, which ends at {}", path,
         hex(shape.main_bytes() - 1));
  }
  if (offset < 0 && file_format == ImageFormat::raw) {
    fail("{}: a raw image starts at 0, so its image_offset cannot be negative", path);
  }
  if (stride != shape.page_bytes) {
    if (offset % shape.page_bytes != 0) {
      fail("{}: with spare=yes, image_offset must be a multiple of the page's {} data bytes", path,
           shape.page_bytes);
    }
    offset = offset / shape.page_bytes * stride;
  }

  if (!given.order && given.width > 16) {
    fail("{}: {}-bit words need image_order=little or image_order=big", path, given.width);
  }
  if (given.order != ByteOrder::big) return;
  if (given.width == 0 && shape.bus_bits != 16) {
    fail("{}: image_order=big needs image_width, as this chip holds bytes, not words", path);
  }
  swap_bytes = given.width == 0 ? 2 : given.width / 8;
  if (offset % swap_bytes != 0) {
    fail("{}: with image_order=big, image_offset must be a multiple of the word's {} bytes", path,
         swap_bytes);
  }
}

std::string ImageLayout::misfit(std::uint64_t address, std::uint64_t size) const {
  if (offset < 0 && address < static_cast<std::uint64_t>(-offset)) {
    return format("image_offset moves address {} below the start of the chip", hex(address));
  }
  const std::uint64_t end = capacity - offset;
  if (address <= end && size <= end - address) return {};
  return format("address {} is beyond the chip, whose {} at {}{}", hex(std::max(address, end)),
                options.skip_bad ? "good blocks end" : "array ends", hex(end - 1),
                offset != 0 ? " with this image_offset" : "");
}

bool ImageLayout::spare_is_in_doubt(std::uint64_t file_bytes) const {
  return options.spare == Spare::automatic && geometry.spare_bytes > 0 &&
         file_bytes % geometry.raw_page_bytes() == 0;
}

void ImageLayout::reorder(std::span<std::uint8_t> bytes) const {
  if (swap_bytes == 1) return;
  for (std::size_t i = 0; i + swap_bytes <= bytes.size(); i += swap_bytes) {
    std::ranges::reverse(bytes.subspan(i, swap_bytes));
  }
}

ImageBlocks::ImageBlocks(Model& model, const ImageOptions& options)
    : geometry_(model.context().geometry) {
  const std::uint64_t first = std::max<std::int64_t>(options.offset, 0) / geometry_.block_bytes();
  for (std::uint32_t block = 0; block < geometry_.blocks; ++block) {
    if (!options.skip_bad || block < first || !model.back_door().is_bad_block(block))
      blocks_.push_back(block);
  }
  if (first < geometry_.blocks && blocks_.size() == first) {
    fail("image_skip_bad finds no good block from block {} on", first);
  }
  geometry_.blocks = static_cast<std::uint32_t>(blocks_.size());
}

std::uint64_t ImageBlocks::raw_address(std::uint64_t page) const {
  const std::uint64_t per_block = geometry_.pages_per_block;
  return (blocks_[page / per_block] * per_block + page % per_block) * geometry_.raw_page_bytes();
}

bool is_erased(std::span<const std::uint8_t> bytes) {
  return bytes.empty() ||
         (bytes[0] == 0xFF && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

}  // namespace veriflash
