#include "nand_common/identity.hpp"

#include <algorithm>
#include <bit>

namespace veriflash::nand_common {
namespace {

// The bits of bytes 6 and 7 that follow from the geometry.
constexpr unsigned kSixteenBits = 0x01, kSeveralDies = 0x02, kSeveralPlanes = 0x08;

class PageWriter {
 public:
  explicit PageWriter(const PartFile& file) : file_(file) {}

  /// Low byte first. A value too large for its field gives the largest that fits.
  void number(std::size_t at, std::size_t size, std::uint64_t value) {
    value = std::min(value, (std::uint64_t{1} << 8 * size) - 1);
    for (std::size_t i = 0; i < size; ++i) page[at + i] = static_cast<std::uint8_t>(value >> 8 * i);
  }
  void time(std::size_t at, Time value, Time unit) {
    number(at, 2, (value.ps() + unit.ps() - 1) / unit.ps());
  }
  void text(std::size_t at, std::size_t size, std::string value) {
    value.resize(size, ' ');
    std::copy(value.begin(), value.end(), page.begin() + at);
  }
  void number_key(std::size_t at, std::size_t size, const std::string& name) {
    const std::string key = "parameter_page." + name;
    if (file_.has(key)) number(at, size, file_.number(key, 0, (1U << 8 * size) - 1));
  }
  void bytes_key(std::size_t at, std::size_t min, std::size_t max, const std::string& name) {
    const std::string key = "parameter_page." + name;
    if (!file_.has(key)) return;
    const std::vector<std::uint8_t> bytes = file_.bytes(key, min, max);
    std::copy(bytes.begin(), bytes.end(), page.begin() + at);
  }

  ParameterPage page{};

 private:
  const PartFile& file_;
};

}  // namespace

ParameterPage parameter_page(const PartFile& file, const ParameterFacts& facts) {
  const Geometry& geometry = facts.geometry;
  PageWriter out(file);

  out.text(0, 4, "ONFI");
  out.number_key(4, 2, "revision");
  out.number_key(6, 2, "features");
  out.page[6] &= static_cast<std::uint8_t>(~(kSixteenBits | kSeveralDies | kSeveralPlanes));
  if (geometry.bus_bits == 16) out.page[6] |= kSixteenBits;
  if (geometry.dies > 1) out.page[6] |= kSeveralDies;
  if (facts.planes > 1) out.page[6] |= kSeveralPlanes;
  out.number_key(8, 2, "optional_commands");

  out.text(32, 12, file.text("parameter_page.manufacturer"));
  out.text(44, 20, file.name());
  out.number(64, 1, facts.manufacturer_id);

  out.number(80, 4, geometry.page_bytes);
  out.number(84, 2, geometry.spare_bytes);
  out.number(86, 4, geometry.page_bytes / facts.programs_per_page);
  out.number(90, 2, geometry.spare_bytes / facts.programs_per_page);
  out.number(92, 4, geometry.pages_per_block);
  out.number(96, 4, geometry.blocks / geometry.dies);
  out.number(100, 1, geometry.dies);
  out.number(101, 1, facts.column_cycles << 4 | facts.row_cycles);
  out.number(102, 1, 1);  // bits per cell
  out.number(103, 2, geometry.max_bad_blocks / geometry.dies);
  out.bytes_key(105, 2, 2, "endurance");
  out.number(107, 1, geometry.first_good_blocks);
  out.bytes_key(108, 2, 2, "first_blocks_endurance");
  out.number(110, 1, facts.programs_per_page);
  out.number_key(112, 1, "ecc_bits");
  out.number(113, 1, std::countr_zero(facts.planes));
  out.number_key(114, 1, "plane_attributes");

  out.number_key(128, 1, "capacitance");
  out.number_key(129, 2, "timing_modes");
  out.number_key(131, 2, "cache_timing_modes");
  out.time(133, facts.tPROG, 1_us);
  out.time(135, facts.tERASE, 1_us);
  out.time(137, facts.tR, 1_us);
  out.time(139, facts.tCCS, 1_ns);

  out.bytes_key(164, 0, 90, "vendor");
  out.number(254, 2, onfi_crc(std::span(out.page).first(254)));
  return out.page;
}

std::uint16_t onfi_crc(std::span<const std::uint8_t> bytes) {
  unsigned crc = 0x4F4E;
  for (const std::uint8_t byte : bytes) {
    crc ^= static_cast<unsigned>(byte) << 8;
    for (int bit = 0; bit < 8; ++bit)
      crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? 0x8005 : 0)) & 0xFFFF;
  }
  return static_cast<std::uint16_t>(crc);
}

UniqueIdPage unique_id_page(const std::array<std::uint8_t, 16>& id) {
  UniqueIdPage page{};
  for (std::size_t i = 0; i < page.size(); ++i) page[i] = id[i % 16] ^ (i % 32 < 16 ? 0x00 : 0xFF);
  return page;
}

}  // namespace veriflash::nand_common
