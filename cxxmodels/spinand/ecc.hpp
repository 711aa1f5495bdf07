// The on-die ECC. The chip's code is not published, so the model keeps no parity: it remembers how
// each segment's cells differ from the data that the parity was made for.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/faults.hpp"
#include "core/model.hpp"
#include "nand_common/pages.hpp"
#include "spinand/part.hpp"

namespace veriflash::spinand {

using nand_common::Bytes;

/// What 7Ch gives for a segment with more errors than the ECC corrects.
constexpr unsigned kUncorrectable = 0xF;

/// A page of the array or of the OTP area.
struct EccPage {
  nand_common::Pages& pages;
  std::uint32_t row;
  std::uint64_t slot;  ///< Its number among the pages of both.
};

class Ecc {
 public:
  struct Result {
    unsigned errors = 0;          ///< In the worst segment, or kUncorrectable.
    bool parity_missing = false;  ///< A segment was written while the ECC was off.
  };

  Ecc(const EccLayout& layout, std::uint64_t slots);

  /// Corrects `sensed`, which is the page with `flips` applied.
  Result correct(const EccPage& page, const std::vector<Flip>& flips,
                 std::span<std::uint8_t> sensed) const;

  /// The first segment to which `data` would give a second, different parity. `cells` is the page.
  std::optional<unsigned> reprogrammed(const EccPage& page, Bytes cells, Bytes data) const;
  /// Notes a program of `data` that took the page's cells from `before` to `after`.
  void programmed(const EccPage& page, Bytes before, Bytes data, Bytes after, bool enabled);
  /// Notes that a failed erase left `cells`.
  void erase_failed(const EccPage& page, Bytes cells) const;
  /// Gives the segments that these columns touch a good parity.
  void restore_parity(const EccPage& page, std::uint32_t column, std::uint32_t size) const;

  /// The first column of a segment's parity bytes.
  std::uint32_t parity_column(unsigned segment) const;
  /// Puts bytes that depend on each segment's data in place of its parity bytes.
  void write_parity_filler(std::span<std::uint8_t> data) const;

  Store store() { return {"ecc-drift", &drift_}; }

 private:
  /// Two bits per segment of a page's tag. Saved states hold these values.
  enum class Parity : std::uint32_t {
    matches,  ///< An erased segment is a code word too.
    drifted,  ///< A few cells differ; `drift_` lists them.
    missing,  ///< Many cells were written with the ECC off.
    corrupt,
  };
  /// A segment's protected bytes, main area first. Bits are numbered through it.
  using Segment = std::vector<std::uint8_t>;

  static Parity parity(const EccPage& page, unsigned segment);
  static void set_parity(const EccPage& page, unsigned segment, Parity parity);
  std::uint32_t protected_bytes() const;
  std::uint32_t column_of(unsigned segment, std::uint32_t offset) const;
  Segment extract(Bytes page, unsigned segment) const;
  /// The data that the segment's parity was made for, if that is known.
  std::optional<Segment> reference(const EccPage& page, Bytes cells, unsigned segment) const;
  std::uint64_t record(const EccPage& page, unsigned segment) const;
  std::vector<std::uint32_t> drift(const EccPage& page, unsigned segment) const;
  void set_drift(const EccPage& page, unsigned segment, const Segment& cells,
                 const Segment& reference, Parity beyond_repair);

  EccLayout layout_;
  SparseArray drift_;  ///< Per segment, as 32-bit words: a count, then that many bit numbers.
};

}  // namespace veriflash::spinand
