// A flash chip as a plain C++ object.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "veriflash/finding.hpp"
#include "veriflash/pins.hpp"
#include "veriflash/time.hpp"

namespace veriflash {

class Instance;

/// Bad arguments and bad files throw `Error`, and change nothing.
class Chip {
 public:
  /// `options` is "key=value key=value"; `name` is the instance name in findings and reports.
  explicit Chip(const std::string& part, const std::string& options = "",
                const std::string& name = "flash");
  Chip(Chip&&) noexcept;
  Chip& operator=(Chip&&) noexcept;
  /// Calls `finish()` if nobody has.
  ~Chip();

  /// Gives the chip its pins as they are from `now` on. Call it when a pin changes, and at the
  /// `next` of the last answer. Time must not go back; several calls may share one instant.
  Outputs step(Time now, const Pins& pins);

  /// Says that the host's register takes the data bus now, which is at the time of the last `step`
  /// or, behind a shell, the design's. The rules capture-setup and capture-hold check it.
  void sample();

  /// Ends the run: judges the last instant and writes the report, log and saved state.
  void finish();

  /// The findings so far, at most ten per rule; `finish()` adds a rule's worst. An instant is
  /// judged once it is over, so these calls do not see the edges of the last `step` until a later
  /// one, or `finish()`.
  const std::vector<Finding>& findings() const;
  std::uint64_t errors() const;
  std::uint64_t warnings() const;
  /// How often `rule` was broken, waived or not.
  std::uint64_t count(const std::string& rule) const;

  // The back door takes no simulated time and obeys no protection. Addresses count bytes; on NAND
  // each page is followed by its spare area.
  std::vector<std::uint8_t> read(std::uint64_t address, std::size_t size) const;
  void write(std::uint64_t address, const std::vector<std::uint8_t>& bytes);
  /// `options` are `spare` and the `image_` keys.
  void load(const std::string& file, const std::string& options = "");
  void dump(const std::string& file, const std::string& options = "") const;
  /// `faults` are the fault keys, such as "erase_fail=7".
  void inject(const std::string& faults);
  void save_state(const std::string& file) const;

  // For the library's own use.
  explicit Chip(std::unique_ptr<Instance> instance);
  Instance& instance() const { return *instance_; }

 private:
  std::unique_ptr<Instance> instance_;
};

}  // namespace veriflash
