// What the chip puts out: the commands that give the host something to read, and the read cycles.
#pragma once

#include "nand/commands.hpp"
#include "nand/engine.hpp"
#include "nand/rules.hpp"

namespace veriflash::nand {

/// What a read cycle puts out.
struct Word {
  std::uint16_t value = 0;
  std::uint16_t undefined = 0xFFFF;  ///< The lanes that carry nothing.

  bool defined() const { return undefined != 0xFFFF; }
};

enum class Output { none, status, cache, reply };

class ReadPath {
 public:
  ReadPath(Context& context, const Part& part, const AcTable& ac, Features& features,
           const Cells& cells, Engine& engine)
      : context_(context),
        part_(part),
        ac_(ac),
        features_(features),
        cells_(cells),
        engine_(engine) {}

  void power_on();
  /// The die that was addressed last answers all reads.
  void select(unsigned die) { die_ = die; }
  unsigned die() const { return die_; }
  void show(Output output);
  Output output() const { return output_; }
  /// The status register changes while RE# stays low, unlike other output.
  bool shows_status() const { return output_ == Output::status; }

  // Write cycles end or redirect the output.
  void on_command(Opcode opcode);
  void on_sequence(Opcode opener);
  void on_address();
  Opcode last_command() const { return last_command_; }

  // Commands. False means that the sequence must be dropped, and the cause has been reported.
  void read_status(Time now);
  /// For the commands that need no confirm, and answer after their last address cycle.
  bool answer(const Sequence& sequence, Time now);
  bool read_page(const Sequence& sequence, Time now);
  bool read_cache(Opcode opcode, const Sequence& sequence, Time now);
  void change_column(const Sequence& sequence, Time now);
  void check_cache_read_ended(unsigned die, Time now);

  /// What the next read cycle gives, while WP# is at `wp`.
  Word peek(Level wp) const;
  /// A read of anything but the status. False if it gives no data and that needs a finding.
  bool read(Time now);
  void report_bad_read(const Sequence& sequence, Time now);
  /// Reads after a rejected command give no data, which is the same mistake and no new finding.
  void suppress_findings(bool suppress) { findings_suppressed_ = suppress; }
  /// The rule for the gap from the last write cycle to a read.
  Rule rule_before_read() const {
    return gap_rule(Rule::tWHR, ac_.tWHR, ac_.tCCS, column_changed_);
  }
  bool in_data_out() const { return data_out_.length > 0; }
  /// Logs the reads since the last write cycle.
  void end_data_out();
  void follow_status(std::uint8_t status, Time asked, Time now);

 private:
  /// A short answer that does not pass through the cache.
  struct Reply {
    std::vector<std::uint8_t> bytes;
    std::optional<std::uint8_t> filler;  ///< What follows the bytes.
    std::size_t position = 0;
  };

  bool read_id(const Sequence& sequence, Time now);
  bool read_identity(const Sequence& sequence, Time now);
  void show_reply(std::vector<std::uint8_t> bytes, std::optional<std::uint8_t> filler);
  Word data_word() const;

  Context& context_;
  Checker& checker_ = context_.checker;
  const Part& part_;
  const AcTable& ac_;
  Features& features_;
  const Cells& cells_;
  Engine& engine_;
  const std::uint32_t columns_ = part_.columns();

  unsigned die_ = 0;
  Opcode last_command_ = Opcode::read;
  Output output_ = Output::none;
  Output data_output_ = Output::cache;  ///< What 00h returns to.
  std::optional<unsigned> status_plane_;
  bool status_contended_ = false;
  Reply reply_;
  bool resumed_ = false;
  bool column_changed_ = false;  ///< The last command was an E0h that the chip executed.
  Operation data_out_;           ///< The reads since the last write cycle, for the log.
  bool findings_suppressed_ = false;
  std::optional<Rule> last_bad_read_;
};

}  // namespace veriflash::nand
