#include "image/image.hpp"

#include <unistd.h>
#include <algorithm>

#include <cerrno>
#include <cstring>

#include "core/text.hpp"
#include "image/format.hpp"
#include "image/text_formats.hpp"

namespace veriflash {

Image::Image(const std::string& path, const Geometry& geometry, const ImageOptions& options)
    : Image(path, geometry, options, format_to_read(path, options.format)) {}

Image::Image(const std::string& path, const Geometry& geometry, const ImageOptions& options,
             ImageFormat file_format)
    : path_(path), layout_(path, geometry, options, file_format) {
  if (size_of(open_to_read(path).get()) == 0) fail("{}: the file is empty", path);
  if (file_format == ImageFormat::raw) {
    open_raw();
  } else {
    read_text(file_format);
  }
  for (const Extent& extent : extents_) {
    const unsigned word = layout_.swap_bytes;
    if (extent.address % word == 0 && extent.end() % word == 0) continue;
    const std::uint64_t edge = extent.address % word != 0 ? extent.address : extent.end();
    fail("{}: image_order=big needs whole words, and the {}-bit word at {} is incomplete", path,
         8 * word, hex(edge - edge % word - layout_.offset));
  }
}

Image::~Image() = default;

void Image::open_raw() {
  raw_ = open_to_read(path_);
  const std::uint64_t size = size_of(raw_.get());
  const Geometry& geometry = layout_.geometry;
  if (layout_.spare_is_in_doubt(size)) {
    fail(
        "{}: its {} bytes are a whole number of pages with spare areas ({}+{}); set spare=yes if "
        "it holds them, or spare=no",
        path_, size, geometry.page_bytes, geometry.spare_bytes);
  }
  if (const std::string why = layout_.misfit(0, size); !why.empty()) {
    fail("{}: the file is too large at {} bytes: {}", path_, size, why);
  }
  if (has_spare() && size % layout_.stride != 0) {
    fail("{}: with spare=yes the file must hold whole pages of {}+{} bytes, but it has {} bytes",
         path_, geometry.page_bytes, geometry.spare_bytes, size);
  }
  extents_ = {{layout_.start(), size}};
}

void Image::read_text(ImageFormat file_format) {
  TextReader reader(path_, kMaxTextBytes);
  content_ = std::make_unique<ImageContent>(layout_);
  if (file_format == ImageFormat::ihex) {
    read_ihex(reader, *content_);
  } else if (file_format == ImageFormat::srec) {
    read_srec(reader, *content_);
  } else {
    read_memh(reader, *content_, layout_);
  }
  extents_ = content_->extents();
  if (extents_.empty()) reader.refuse("the file holds no data");
}

void Image::read_in_file_order(std::uint64_t position, std::span<std::uint8_t> bytes) const {
  std::ranges::fill(bytes, 0xFF);
  const std::uint64_t from = std::max(position, extents_.front().address);
  const std::uint64_t to = std::min(position + bytes.size(), extents_.back().end());
  if (from >= to) return;
  const std::span<std::uint8_t> held = bytes.subspan(from - position, to - from);
  if (content_) return content_->read(from, held);
  const auto got = ::pread(::fileno(raw_.get()), held.data(), held.size(),
                           static_cast<off_t>(from - layout_.offset));
  if (got == std::ssize(held)) return;
  fail("{}: cannot read: {}", path_,
       got < 0 ? std::strerror(errno) : "the file changed while in use");
}

void Image::read_at(std::uint64_t position, std::span<std::uint8_t> bytes) const {
  const unsigned word = layout_.swap_bytes;
  if (word == 1) return read_in_file_order(position, bytes);
  const std::size_t lead = position % word;
  std::vector<std::uint8_t> words((lead + bytes.size() + word - 1) / word * word);
  read_in_file_order(position - lead, words);
  layout_.reorder(words);
  std::copy_n(words.data() + lead, bytes.size(), bytes.data());
}

std::vector<Extent> Image::extents() const {
  const std::uint64_t page_bytes = layout_.geometry.page_bytes;
  const auto main_address = [&](std::uint64_t position) {
    return position / layout_.stride * page_bytes + std::min(position % layout_.stride, page_bytes);
  };
  std::vector<Extent> main;
  for (const Extent& extent : extents_) {
    const std::uint64_t start = main_address(extent.address);
    const std::uint64_t size = main_address(extent.end()) - start;
    if (!main.empty() && main.back().end() == start) {
      main.back().size += size;
    } else if (size > 0) {
      main.push_back({start, size});
    }
  }
  return main;
}

void Image::read(std::uint64_t address, std::span<std::uint8_t> bytes) const {
  if (!has_spare()) return read_at(address, bytes);
  ImageLayout main = layout_;
  main.stride = layout_.geometry.page_bytes;
  main.for_each_page(address, bytes, [&](auto page, auto column, std::span<std::uint8_t> piece) {
    read_at(page * layout_.stride + column, piece);
  });
}

void Image::store(Model& model, const ImageBlocks& blocks) const {
  std::vector<std::uint8_t> present(layout_.stride);
  const auto store_page = [&](auto page, auto column, std::span<std::uint8_t> piece) {
    const std::uint64_t address = blocks.raw_address(page) + column;
    // Most of a full dump is erased, and should cost no memory.
    if (is_erased(piece)) {
      const std::span<std::uint8_t> before = std::span(present).first(piece.size());
      model.back_door().peek(address, before);
      if (is_erased(before)) return;
    }
    model.back_door().poke(address, piece);
  };

  // Batches end on page boundaries, so that the model gets each page in one piece.
  const std::uint64_t batch = std::uint64_t{layout_.stride} * 256;
  std::vector<std::uint8_t> bytes;
  const auto for_each_batch = [&](auto visit) {
    for (const Extent& extent : extents_) {
      for (std::uint64_t at = extent.address; at < extent.end(); at += bytes.size()) {
        bytes.resize(std::min(extent.end() - at, batch - at % batch));
        visit(at);
      }
    }
  };

  // A raw file may fail half way, so the chip gets nothing until all of it has been read. The
  // copy gives its memory back as the chip takes the data over.
  SparseArray copy(layout_.capacity, 4096);
  for_each_batch([&](std::uint64_t at) {
    read_at(at, bytes);
    layout_.for_each_page(at, bytes, [&](auto page, auto column, std::span<std::uint8_t> piece) {
      if (!is_erased(piece)) copy.write(page * layout_.stride + column, piece);
    });
  });
  for_each_batch([&](std::uint64_t at) {
    copy.read(at, bytes);
    copy.erase(at, bytes.size());
    layout_.for_each_page(at, bytes, store_page);
  });
}

void load_image(Model& model, const std::string& path, const ImageOptions& options) {
  const ImageBlocks blocks(model, options);
  Image(path, blocks.geometry(), options).store(model, blocks);
}

}  // namespace veriflash
