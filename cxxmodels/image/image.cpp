#include "image/image.hpp"

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash {

void load_image(Model& model, const std::string& path, const ImageOptions& options) {
  const Geometry& geometry = model.context().geometry;
  const bool spare = options.spare == Spare::yes;
  const std::uint32_t stride = spare ? geometry.raw_page_bytes() : geometry.page_bytes;
  const std::string bytes = read_file(path, geometry.pages() * stride);
  for (std::uint64_t page = 0; page * stride < bytes.size(); ++page) {
    const std::string_view piece = std::string_view(bytes).substr(page * stride, stride);
    model.poke(page * geometry.raw_page_bytes(),
               {reinterpret_cast<const std::uint8_t*>(piece.data()), piece.size()});
  }
}

void dump_image(const Model& /*model*/, const std::string& path, const ImageOptions& /*options*/) {
  fail("{}: dumping is not supported", path);
}

}  // namespace veriflash
