// The commands inside the five protection sets: lock register, password, SPB, SPB lock and DPB.
#pragma once

#include "nor/engine.hpp"
#include "nor/protection.hpp"
#include "nor/sequence.hpp"

namespace veriflash::nor {

class CommandSets {
 public:
  CommandSets(Context& context, const Part& part, Journal& journal, Protection& protection,
              Engine& engine, Sequence& sequence)
      : context_(context),
        part_(part),
        journal_(journal),
        protection_(protection),
        engine_(engine),
        sequence_(sequence) {}

  void reset() { last_attempt_ = Time::never(); }
  /// Begins the command of set `mode` whose first cycle this is. False if there is none.
  bool begin(Mode mode, const Cycle& cycle);
  /// Takes a later cycle of that command.
  void write(Mode mode, Step step, const Cycle& cycle);

 private:
  void program(Mode mode, const Cycle& cycle);
  void program_lock_register(const Cycle& cycle);
  void program_password(const Cycle& cycle);
  void check_password_bits(Time now);
  void program_spb(const Cycle& cycle);
  void start_program(SparseArray* target, Time now);
  SparseArray* spbs_if_free(const Cycle& cycle);
  void try_password(const Cycle& cycle);

  Context& context_;
  Checker& checker_ = context_.checker;
  const Part& part_;
  Journal& journal_;
  Protection& protection_;
  Engine& engine_;
  Sequence& sequence_;

  Program load_;
  Protection::Password attempt_{};
  std::uint32_t writes_left_ = 0;
  Time last_attempt_ = Time::never();
};

}  // namespace veriflash::nor
