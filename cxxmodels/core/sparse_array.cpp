#include "core/sparse_array.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>

namespace veriflash {
namespace {

bool all_equal(std::span<const std::uint8_t> bytes, std::uint8_t value) {
  return std::ranges::all_of(bytes, [value](std::uint8_t byte) { return byte == value; });
}

}  // namespace

SparseArray::SparseArray(std::uint64_t size, std::uint32_t chunk_bytes, std::uint8_t blank)
    : size_(size),
      chunk_bytes_(chunk_bytes),
      blank_(blank),
      groups_(size / chunk_bytes / kChunksPerGroup + 1) {}

/// Calls `visit(chunk, offset in chunk, offset in range, length)` for each chunk of a range.
template <typename Visit>
void SparseArray::for_each_piece(std::uint64_t address, std::uint64_t size, Visit visit) const {
  if (address > size_ || size > size_ - address) throw std::out_of_range("SparseArray");
  std::uint64_t index = address / chunk_bytes_;
  std::uint64_t offset = address % chunk_bytes_;
  for (std::uint64_t done = 0; done < size; ++index, offset = 0) {
    const std::uint64_t length = std::min(size - done, chunk_bytes_ - offset);
    visit(index, offset, done, length);
    done += length;
  }
}

std::uint8_t* SparseArray::writable_chunk(std::uint64_t index) {
  std::vector<Chunk>& group = groups_[index / kChunksPerGroup];
  group.resize(kChunksPerGroup);
  Chunk& bytes = group[index % kChunksPerGroup];
  if (!bytes) {
    bytes = std::make_unique_for_overwrite<std::uint8_t[]>(chunk_bytes_);
    std::memset(bytes.get(), blank_, chunk_bytes_);
  }
  return bytes.get();
}

void SparseArray::read(std::uint64_t address, std::span<std::uint8_t> bytes) const {
  for_each_piece(address, bytes.size(), [&](auto index, auto offset, auto done, auto length) {
    if (const std::uint8_t* stored = chunk(index)) {
      std::memcpy(&bytes[done], stored + offset, length);
    } else {
      std::memset(&bytes[done], blank_, length);
    }
  });
}

void SparseArray::write(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  for_each_piece(address, bytes.size(), [&](auto index, auto offset, auto done, auto length) {
    if (!chunk(index) && all_equal(bytes.subspan(done, length), blank_)) return;
    std::memcpy(writable_chunk(index) + offset, &bytes[done], length);
  });
}

void SparseArray::program(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  for_each_piece(address, bytes.size(), [&](auto index, auto offset, auto done, auto length) {
    const auto piece = bytes.subspan(done, length);
    if (all_equal(piece, 0xFF)) return;
    std::uint8_t* stored = writable_chunk(index) + offset;
    for (const std::uint8_t byte : piece) *stored++ &= byte;
  });
}

void SparseArray::erase(std::uint64_t address, std::uint64_t size) {
  for_each_piece(address, size, [&](auto index, auto offset, auto /*done*/, auto length) {
    if (!chunk(index)) return;
    if (length == chunk_bytes_) {
      groups_[index / kChunksPerGroup][index % kChunksPerGroup].reset();
    } else {
      std::memset(writable_chunk(index) + offset, blank_, length);
    }
  });
}

std::uint8_t SparseArray::get(std::uint64_t address) const {
  if (address >= size_) throw std::out_of_range("SparseArray");
  const std::uint8_t* stored = chunk(address / chunk_bytes_);
  return stored ? stored[address % chunk_bytes_] : blank_;
}

std::uint32_t SparseArray::get32(std::uint64_t index) const {
  std::array<std::uint8_t, 4> b{};
  read(index * 4, b);
  return b[0] | b[1] << 8 | b[2] << 16 | static_cast<std::uint32_t>(b[3]) << 24;
}

void SparseArray::set32(std::uint64_t index, std::uint32_t value) {
  std::array<std::uint8_t, 4> bytes{};
  for (unsigned i = 0; i < 4; ++i) bytes[i] = static_cast<std::uint8_t>(value >> 8 * i);
  write(index * 4, bytes);
}

std::vector<std::uint64_t> SparseArray::used_chunks() const {
  std::vector<std::uint64_t> used;
  for (std::uint64_t group = 0; group < groups_.size(); ++group) {
    for (std::uint64_t i = 0; i < groups_[group].size(); ++i) {
      if (groups_[group][i]) used.push_back(group * kChunksPerGroup + i);
    }
  }
  return used;
}

}  // namespace veriflash
