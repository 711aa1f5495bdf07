#include "nand_common/array.hpp"

#include <algorithm>

namespace veriflash::nand_common {

Geometry read_geometry(const PartFile& file) {
  Geometry geometry;
  geometry.page_bytes = file.power_of_two("geometry.page_bytes", 512, 16384);
  geometry.spare_bytes = file.number("geometry.spare_bytes", 2, 4096);
  geometry.pages_per_block = file.power_of_two("geometry.pages_per_block", 2, 1024);
  geometry.blocks = file.number("geometry.blocks", 2, 65536);
  geometry.first_good_blocks = file.number("geometry.first_good_blocks", 0, 255);
  geometry.max_bad_blocks = file.number("geometry.max_bad_blocks", 0, 65535);
  if (geometry.first_good_blocks + geometry.max_bad_blocks > geometry.blocks) {
    file.refuse({"geometry.blocks", "geometry.max_bad_blocks", "geometry.first_good_blocks"},
                "first_good_blocks and max_bad_blocks together are more than blocks");
  }
  return geometry;
}

Array::Array(Context& context)
    : Pages(context.geometry.pages(), context.geometry.raw_page_bytes()),
      context_(context),
      geometry_(context.geometry),
      erases_(std::uint64_t{geometry_.blocks} * 4, 256, 0),
      bad_(geometry_.blocks, 256, 0) {}

void Array::sense(std::uint64_t page, std::span<std::uint8_t> bytes, unsigned special_read) const {
  read(page, bytes);
  if (!context_.faults.any_flips()) return;
  for (const Flip& flip : context_.faults.flips(page)) {
    const bool cured = flip.cured_by != 0 && special_read >= flip.cured_by;
    if (!cured) bytes[flip.column] ^= static_cast<std::uint8_t>(1U << flip.bit);
  }
}

std::optional<std::uint64_t> Array::programmed_above(std::uint64_t page) const {
  for (std::uint64_t above = first_page(block_of(page) + 1) - 1; above > page; --above) {
    if (programs(above) > 0) return above;
  }
  return std::nullopt;
}

bool Array::program(std::uint64_t page, Bytes data) {
  const bool fails = context_.faults.program_fails(page) || is_bad(block_of(page));
  store(page, data, fails ? geometry_.page_bytes : 0, coin("half-programmed", page));
  return !fails;
}

bool Array::erase(std::uint32_t block) {
  const bool fails = context_.faults.erase_fails(block, erases(block)) || is_bad(block);
  if (fails) {
    fade_block(block);
    write_marks(block, 0xFF);
  } else {
    wipe(first_page(block), geometry_.pages_per_block);
    context_.faults.erased(block);
  }
  erases_.set32(block, std::max(erases(block), erases(block) + 1));
  return !fails;
}

void Array::interrupt_program(std::uint64_t page, Bytes data) {
  store(page, data, data.size(), coin("half-programmed", page));
  set_interrupted(page, true);
}

void Array::interrupt_erase(std::uint32_t block) {
  fade_block(block);
  for (std::uint64_t page = first_page(block); page < first_page(block + 1); ++page) {
    set_interrupted(page, true);
  }
}

void Array::peek(std::uint64_t address, std::span<std::uint8_t> bytes) const {
  data_.read(address, bytes);
}

void Array::poke(std::uint64_t address, Bytes bytes) {
  data_.write(address, bytes);
  const std::uint32_t size = geometry_.raw_page_bytes();
  while (!bytes.empty()) {
    const std::uint64_t page = address / size;
    const Bytes piece = bytes.first(std::min<std::size_t>(bytes.size(), size - address % size));
    if (piece.size() >= geometry_.page_bytes) set_interrupted(page, false);
    if (!blank(piece)) {
      if (programs(page) == 0) set_programs(page, 1);
    } else if (piece.size() == size) {
      wipe(page, 1);
    }
    address += piece.size();
    bytes = bytes.subspan(piece.size());
  }
}

void Array::faults_changed() {
  for (const std::uint32_t block : context_.faults.bad_blocks()) {
    if (is_bad(block)) continue;
    bad_.set(block, 1);
    write_marks(block, 0x00);
  }
}

std::vector<Store> Array::stores() {
  return {{"array", &data_},
          {"array-history", &history_},
          {"erase-counts", &erases_},
          {"bad-blocks", &bad_}};
}

// The same page comes out differently after each erase and each program, but the same in each run.
Random Array::coin(std::string_view purpose, std::uint64_t page) const {
  const std::uint64_t age = std::uint64_t{erases(block_of(page))} << 8 | programs(page);
  return {context_.options.seed, purpose, age << 28 ^ page};
}

void Array::fade_block(std::uint32_t block) {
  for (std::uint64_t page = first_page(block); page < first_page(block + 1); ++page) {
    fade(page, coin("half-erased", page));
  }
}

// The mark is the first byte, or on a 16-bit part the first word, of two spare areas.
void Array::write_marks(std::uint32_t block, std::uint8_t value) {
  const std::uint8_t mark[] = {value, value};
  for (const std::uint64_t page : {first_page(block), first_page(block) + 1}) {
    data_.write(page * geometry_.raw_page_bytes() + geometry_.page_bytes,
                Bytes(mark, geometry_.bus_bits == 16 ? 2 : 1));
  }
}

}  // namespace veriflash::nand_common
