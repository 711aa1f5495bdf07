// An FST file as VCD. Reals and strings are declared, but have no changes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fst/changes.hpp"
#include "fst/hierarchy.hpp"

namespace veriflash::fst {

/// Up to and with $enddefinitions.
std::string vcd_header(const Archive& archive, const Hierarchy& hierarchy);

/// What follows the header, for some nets. It lists only the times at which one of them changes,
/// and the last. All members throw Damage.
class VcdChanges {
 public:
  VcdChanges(const Archive& archive, std::span<const std::uint32_t> nets);

  /// The next lines, which last until the next call. Empty at the end.
  std::string_view more();

 private:
  struct Pause {
    std::uint64_t time;
    bool ends;
  };

  void read_pauses(const std::string& body);
  void move_to(std::uint64_t time);
  void write_time(std::uint64_t time);

  Changes changes_;
  std::uint64_t end_time_;
  std::vector<Pause> pauses_;
  std::size_t pauses_written_ = 0;
  std::optional<std::uint64_t> time_;
  std::string text_;
};

}  // namespace veriflash::fst
