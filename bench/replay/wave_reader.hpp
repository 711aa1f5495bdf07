// A recorded wave, VCD or FST: its signals, and their changes as a stream.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash::replay {

struct Signal {
  std::string scope;  ///< "tb.flash"; empty at the top.
  std::string name;   ///< "io", without its range or the backslashes of an escaped name.
  std::string spelt;  ///< "io[7:0]": name and range as the file has them, and as viewers want them.
  unsigned width = 1;   ///< 0 for a real or a string.
  bool ranged = false;  ///< The file gives `left` and `right`.
  int left = 0;
  int right = 0;
  std::uint32_t net = 0;  ///< Aliases share it.

  /// "tb.flash.io"
  std::string path() const { return scope.empty() ? name : scope + '.' + name; }
  /// The declared index of the bit that stands `bit` places from the right.
  int index_of(unsigned bit) const {
    return left >= right ? right + static_cast<int>(bit) : right - static_cast<int>(bit);
  }
};

/// The lowest 64 bits of a value. A bit is set in at most one of the three.
struct Value {
  std::uint64_t high = 0;
  std::uint64_t unknown = 0;
  std::uint64_t floating = 0;

  bool operator==(const Value&) const = default;
};

/// Decodes "10xz", or VHDL's nine values, and extends a shortened vector. Nothing for other text.
std::optional<Value> decode_value(std::string_view digits);

class WaveListener {
 public:
  virtual ~WaveListener() = default;
  /// The changes that follow happen at `now`, which is later than the last. False stops the
  /// reading.
  virtual bool on_time(Time now) = 0;
  /// `digits` is the whole value, for signals of more than 64 bits.
  virtual void on_change(std::uint32_t net, const Value& value, std::string_view digits) = 0;
  /// `$dumpoff`: nothing is known until the next change.
  virtual void on_gap() {}
};

/// All members throw Error for a file that is damaged or cut short, and say how far they got.
class WaveReader {
 public:
  /// Reads the header. The format goes by the content. A `tick` replaces the file's timescale.
  static std::unique_ptr<WaveReader> open(const std::string& path, Time tick = Time());
  virtual ~WaveReader() = default;

  virtual const std::vector<Signal>& signals() const = 0;
  /// The sample period, if the file states one, as sigrok's do; else zero.
  virtual Time sample_period() const = 0;
  /// The unit that the timescale is written in, in femtoseconds: 1000 for "6666 ps".
  virtual std::uint64_t unit_fs() const = 0;
  /// Streams the changes of `nets` from the start, in constant memory. It may be called again.
  virtual void read(std::span<const std::uint32_t> nets, WaveListener& listener) = 0;
};

}  // namespace veriflash::replay
