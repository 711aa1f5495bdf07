// A chip's options. The table in options.cpp is the one place that defines a key.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash {

enum class Spare { automatic, yes, no };
enum class ImageFormat { automatic, raw, ihex, srec, memh };
enum class ByteOrder { little, big };

struct ImageOptions {
  Spare spare = Spare::automatic;
  ImageFormat format = ImageFormat::automatic;
  std::int64_t offset = 0;
  unsigned width = 0;  ///< Bits per word; 0 if not given.
  std::optional<ByteOrder> order;
  bool skip_bad = false;
};

/// What a chip is busy with.
enum class Activity { other, power_up, reset, read, program, erase };

struct NumberRange {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
};

std::vector<NumberRange> parse_ranges(std::string_view text);  ///< "3,17,100-102"

struct FlipOption {
  std::optional<std::uint64_t> page;  ///< Without it, `byte` is a raw address.
  std::uint64_t byte = 0;
  unsigned bit = 0;
  unsigned cured_by = 0;
};

struct HangOption {
  std::optional<Activity> activity;  ///< Without it, any read, program or erase.
  std::uint64_t nth = 1;
};

struct FaultOptions {
  std::vector<NumberRange> bad_blocks;
  std::uint64_t random_bad_blocks = 0;
  std::vector<NumberRange> program_fail;
  std::vector<NumberRange> erase_fail;
  std::vector<FlipOption> flips;
  std::vector<FlipOption> disturb;
  std::optional<double> program_fail_rate;
  std::optional<double> erase_fail_rate;
  std::optional<double> flip_rate;
  std::optional<std::uint64_t> wear_out;
  std::optional<HangOption> hang;
};

enum class BusyMode { typical, maximum, random };
enum class TimingMode { datasheet, onfi, off };
enum class Windows { datasheet, ideal };
enum class OnError { fail, stop, carry_on };
enum class OptionGroup { any, general, image, fault };

enum class SampleEdge { fall, rise, next };

/// When the host samples a word.
struct SamplePoint {
  SampleEdge edge = SampleEdge::rise;
  Time offset;
};

struct Options {
  std::string part;
  std::string image;
  ImageOptions image_options;
  std::string load_state;
  std::string save_state;
  bool power_up_done = false;
  BusyMode busy = BusyMode::typical;
  double busy_scale = 1;
  TimingMode timing = TimingMode::datasheet;
  unsigned onfi_mode = 0;
  Windows windows = Windows::datasheet;
  Time board_delay;
  std::optional<SamplePoint> sample;
  Time sample_setup;
  Time sample_hold;
  Time tick;  ///< Zero: the simulator's time is real time.
  std::vector<std::string> waive;
  OnError on_error = OnError::fail;
  std::uint64_t seed = 1;
  std::string report;
  std::string log;
  FaultOptions faults;
  std::vector<std::uint8_t> unique_id;  ///< 16 bytes, or empty for one drawn from the seed.
  bool low_vcc = false;
  bool factory_locked = false;
  bool ecc_parity_visible = false;

  /// Takes one "key=value". A key outside `group` is refused.
  void set(std::string_view assignment, OptionGroup group = OptionGroup::any);
  /// Takes "key=value key=value". A value with spaces goes in single or double quotes.
  void parse(std::string_view text, OptionGroup group = OptionGroup::any);
};

/// For the families that have no ONFI timing modes.
void refuse_onfi_timing(const Options& options);

/// Every key, in the table's order.
std::vector<std::string> option_keys();

}  // namespace veriflash
