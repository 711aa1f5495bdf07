// Loads the write buffer, and starts programs and erases of the sectors that are not protected.
#pragma once

#include "nor/engine.hpp"
#include "nor/protection.hpp"
#include "nor/sequence.hpp"

namespace veriflash::nor {

class WritePath {
 public:
  WritePath(Checker& checker, const Part& part, Journal& journal, Cells& cells,
            const Protection& protection, Engine& engine, Sequence& sequence)
      : checker_(checker),
        part_(part),
        journal_(journal),
        cells_(cells),
        protection_(protection),
        engine_(engine),
        sequence_(sequence) {}

  /// Whether WP#/ACC is at high voltage.
  bool accelerated() const { return acc_; }
  void set_accelerated(bool acc) { acc_ = acc; }

  void program_word(const Cycle& cycle);
  void open_buffer(const Cycle& cycle);
  /// Takes the count, a data write or the confirm.
  void write_buffer(Step step, const Cycle& cycle);
  bool in_buffer_sector(const Cycle& cycle) const {
    return part_.sector_of(cycle.address) == buffer_sector_;
  }
  /// Whether `cycle` is in the page that the first data write chose.
  bool in_buffer_page(const Cycle& cycle) const {
    return load_.length > 0 && cycle.address - load_.offset < load_.size;
  }
  void erase_sector(const Cycle& cycle);
  void erase_chip(const Cycle& cycle);

 private:
  void abort_buffer(const Cycle& cycle, const std::string& cause);
  void program_array(const Cycle& cycle, BusyTime time);
  std::string_view protected_by(std::uint32_t sector) const;

  Checker& checker_;
  const Part& part_;
  Journal& journal_;
  Cells& cells_;
  const Protection& protection_;
  Engine& engine_;
  Sequence& sequence_;

  bool acc_ = false;
  std::uint32_t buffer_sector_ = 0;
  std::uint32_t writes_left_ = 0;
  Program load_;
};

}  // namespace veriflash::nor
