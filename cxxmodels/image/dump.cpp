#include "image/format.hpp"
#include "image/image.hpp"
#include "image/text_formats.hpp"

namespace veriflash {
namespace {

/// Text dumps leave out the erased pieces of this size.
constexpr std::size_t kDumpPieceBytes = 1024;

/// Null for a raw dump. Refuses what the format cannot hold, or what could not be loaded again.
std::unique_ptr<ImageWriter> writer_for(const std::string& path, const ImageLayout& layout,
                                        ImageFormat file_format) {
  const std::uint64_t size = layout.capacity - layout.start();
  const unsigned bus_bits = layout.geometry.bus_bits == 16 ? 16 : 8;
  const unsigned word = file_format == ImageFormat::memh
                            ? (layout.options.width != 0 ? layout.options.width : bus_bits) / 8
                            : layout.swap_bytes;
  if (layout.offset % word != 0 || size % word != 0) {
    fail("{}: from image_offset on, the array is not a whole number of {}-bit words", path,
         8 * word);
  }
  if (file_format == ImageFormat::memh) return memh_writer(word);
  if (file_format == ImageFormat::raw) {
    if (layout.spare_is_in_doubt(size)) {
      fail(
          "{}: a dump of {} bytes could be taken for one with spare areas; set spare=no or "
          "spare=yes",
          path, size);
    }
    return nullptr;
  }
  if (layout.capacity - layout.offset > std::uint64_t{1} << 32) {
    fail("{}: the addresses do not fit this format's 32 bits; set image_format=raw or memh", path);
  }
  return file_format == ImageFormat::ihex ? ihex_writer() : srec_writer();
}

}  // namespace

void dump_image(Model& model, const std::string& path, const ImageOptions& options) {
  const ImageFormat file_format = format_to_write(path, options.format);
  const ImageBlocks blocks(model, options);
  const ImageLayout layout(path, blocks.geometry(), options, file_format);
  const std::unique_ptr<ImageWriter> writer = writer_for(path, layout, file_format);

  AtomicFile file(path);
  std::uint8_t buffer[kDumpPieceBytes];
  for (std::uint64_t at = layout.start(); at < layout.capacity; at += kDumpPieceBytes) {
    const std::span bytes(buffer, std::min<std::uint64_t>(kDumpPieceBytes, layout.capacity - at));
    layout.for_each_page(at, bytes, [&](auto page, auto column, std::span<std::uint8_t> piece) {
      model.back_door().peek(blocks.raw_address(page) + column, piece);
    });
    layout.reorder(bytes);
    if (!writer) {
      file.write({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
      continue;
    }
    // The first piece always goes in, since a file without data is refused.
    if (at != layout.start() && is_erased(bytes)) continue;
    for (std::size_t i = 0; i < bytes.size(); i += ImageWriter::kLineBytes) {
      writer->line(at + i - layout.offset,
                   bytes.subspan(i, std::min(ImageWriter::kLineBytes, bytes.size() - i)));
    }
    file.write(writer->text);
    writer->text.clear();
  }
  if (writer) {
    writer->finish();
    file.write(writer->text);
  }
  file.commit();
}

}  // namespace veriflash
