// The commands that change something: program, erase and set feature.
#pragma once

#include "nand/commands.hpp"
#include "nand/engine.hpp"
#include "nand/rules.hpp"

namespace veriflash::nand {

/// False from a public function means that the sequence must be dropped, and has been reported.
class WritePath {
 public:
  WritePath(Checker& checker, const Part& part, Features& features, Cells& cells, Engine& engine)
      : checker_(checker), part_(part), features_(features), cells_(cells), engine_(engine) {}

  void write_protect(Level wp);
  void set_feature(const Sequence& sequence, Time now);

  // The steps of a program or an erase, in their order.
  void open(Job job, Time now);
  bool check_second_plane(std::uint32_t row, Time now) const;
  void add_target(std::uint32_t row, Time now);
  void set_column(std::uint32_t column, Time now);
  void load(std::uint16_t word, Time now);
  bool queue_plane(Opcode opcode, Time now);
  void check_between_planes(Opcode opcode, Time now);
  bool confirm_program(Opcode opcode, Time now);
  void confirm_erase(Time now);

  void discard() { write_ = {}; }
  Job job() const { return write_.job; }
  bool awaits_plane() const { return write_.awaits_plane; }

 private:
  /// A program or an erase that is being put together.
  struct Write {
    Job job = Job::none;
    Time began;
    std::vector<Target> targets;
    bool awaits_plane = false;  ///< Between the halves of a two-plane operation.
    bool wp_was_low = false;
  };

  std::uint32_t target_row(std::uint32_t row) const {
    return write_.job == Job::program ? row : row - part_.page_of(row);
  }
  bool confirm_otp_program(Task task, Time now);
  Task take_write(Job job, std::string_view one_plane, std::string_view two_planes);
  bool refused_by_wp(Task& task, bool wp_was_low, Time now);
  bool refused_by_lock(Task& task, Time now);

  Checker& checker_;
  const Part& part_;
  Features& features_;
  Cells& cells_;
  Engine& engine_;
  const std::uint32_t columns_ = part_.columns();

  Level wp_ = Level::unknown;
  Write write_;
  std::uint32_t column_ = 0;
  bool overflow_reported_ = false;
};

}  // namespace veriflash::nand
