// A large array of bytes whose memory follows what was written.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace veriflash {

/// Ranges may cross chunks. One that leaves the array throws std::out_of_range.
class SparseArray {
 public:
  /// Memory is taken `chunk_bytes` at a time; bytes never written read as `blank`.
  SparseArray(std::uint64_t size, std::uint32_t chunk_bytes, std::uint8_t blank = 0xFF);

  std::uint64_t size() const { return size_; }
  std::uint32_t chunk_bytes() const { return chunk_bytes_; }
  std::uint8_t blank() const { return blank_; }

  void read(std::uint64_t address, std::span<std::uint8_t> bytes) const;
  void write(std::uint64_t address, std::span<const std::uint8_t> bytes);
  /// ANDs `bytes` in, as flash cells do.
  void program(std::uint64_t address, std::span<const std::uint8_t> bytes);
  /// Makes the range blank again and gives its memory back.
  void erase(std::uint64_t address, std::uint64_t size);

  std::uint8_t get(std::uint64_t address) const;
  void set(std::uint64_t address, std::uint8_t value) { write(address, {&value, 1}); }
  /// The array as 32-bit little-endian counters.
  std::uint32_t get32(std::uint64_t index) const;
  void set32(std::uint64_t index, std::uint32_t value);

  /// The chunks that hold memory, in rising order. All others are blank.
  std::vector<std::uint64_t> used_chunks() const;
  /// The bytes of chunk `index`, or null if it holds no memory.
  const std::uint8_t* chunk(std::uint64_t index) const {
    const std::vector<Chunk>& group = groups_.at(index / kChunksPerGroup);
    return group.empty() ? nullptr : group[index % kChunksPerGroup].get();
  }

 private:
  using Chunk = std::unique_ptr<std::uint8_t[]>;
  static constexpr std::uint64_t kChunksPerGroup = 512;

  std::uint8_t* writable_chunk(std::uint64_t index);
  template <typename Visit>
  void for_each_piece(std::uint64_t address, std::uint64_t size, Visit visit) const;

  std::uint64_t size_;
  std::uint32_t chunk_bytes_;
  std::uint8_t blank_;
  std::vector<std::vector<Chunk>> groups_;
};

}  // namespace veriflash
