// What the command line needs from each controller. A folder bench/rigs/X supplies it:
//
//   board.*          the Rig: the Verilated top, and what firmware would know of the chip on it
//   scenario.*       one seed of `regress`: operations drawn by a Trial, and InjectedFaults
//   scoreboard.hpp   what the chip must answer, on top of Scoreboard or NandScoreboard
//   controller.cpp   the classes below, and
//                    std::unique_ptr<Controller> veriflash::bench::make_X_controller();
//
// Bad input throws veriflash::Error (exit status 2). Any other exception is a failure of the run
// (exit status 1), and its text should name the place: "page 130 is uncorrectable".
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/part_file.hpp"
#include "harness/rig.hpp"
#include "harness/trial.hpp"

namespace veriflash::bench {

/// What the datasheet's times allow, in MB/s (10^6 bytes) of main data.
struct RateLimits {
  double program = 0;
  double read = 0;
};

struct CycleCount {
  CycleCount(const char* count_name, auto count, const char* what)
      : name(count_name), clocks(count), meaning(what) {}

  std::string name;
  double clocks;
  std::string meaning;  ///< "WE# low; covers tWP"
};

struct TimingRegister {
  std::string name;
  std::uint32_t offset = 0;
};

/// A rig whose driver has identified the chip and set the timing for the clock.
///
/// Addresses count main data from 0, and leave out bad blocks. They come in rising order, at the
/// start of a block; sizes are whole pages, and at most 4 MiB in one call.
class Session {
 public:
  virtual ~Session() = default;

  virtual Rig& rig() = 0;

  /// Erases every block that the range touches. It is not timed, so this is also the place to look
  /// for bad blocks. Throws Error if the range does not fit although no block has failed.
  virtual void erase(std::uint64_t address, std::uint64_t size) = 0;
  /// These two are timed. They return when the chip has finished.
  virtual void program(std::uint64_t address, std::span<const std::uint8_t> bytes) = 0;
  virtual void read(std::uint64_t address, std::span<std::uint8_t> bytes) = 0;

  /// For the commands in use at this clock, and the busy times that the chip's options choose.
  virtual RateLimits limits() const = 0;
  /// Lines for the end of `run`, such as "ECC corrected 12 bits" or "skipped bad blocks 1, 3".
  virtual std::vector<std::string> remarks() { return {}; }

  // For `timing`, which shows the slack that the model measures over a short erase, program and
  // read, and over `exercise()`.
  virtual std::vector<CycleCount> counts() = 0;
  virtual std::vector<TimingRegister> registers() const = 0;
  /// Harmless operations that reach the AC rules which erase, program and read do not.
  virtual void exercise() {}
};

class Controller {
 public:
  virtual ~Controller() = default;

  virtual std::string_view module() const = 0;  ///< "vf_onfi_ctrl"
  virtual std::string_view family() const = 0;  ///< The `family` key of the parts that it serves.
  /// A clock at which the controller reaches the part's limit.
  virtual std::uint32_t default_clock_hz(const PartFile& part) const = 0;

  virtual std::unique_ptr<Session> open(const PartFile& part, const RigOptions& options) const = 0;
  /// One seed of `regress`: makes a rig from `trial.options()` and runs a random mix of operations.
  /// An exception or an error finding fails the seed. It should take about half a second.
  virtual void regress(const PartFile& part, Trial& trial) const = 0;
};

}  // namespace veriflash::bench
