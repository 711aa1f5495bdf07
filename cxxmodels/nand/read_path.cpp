#include "nand/read_path.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

constexpr std::uint8_t kIdAddress = 0x00, kOnfiAddress = 0x20, kJedecAddress = 0x40;

/// Anything but page data uses I/O7-0 alone.
constexpr Word byte_wide(std::uint8_t value) { return {value, 0xFF00}; }

}  // namespace

void ReadPath::power_on() {
  die_ = 0;
  show(Output::cache);
  column_changed_ = findings_suppressed_ = false;
  last_bad_read_.reset();
}

void ReadPath::show(Output output) {
  output_ = data_output_ = output;
  resumed_ = false;
}

void ReadPath::show_reply(std::vector<std::uint8_t> bytes, std::optional<std::uint8_t> filler) {
  reply_ = {std::move(bytes), filler};
  show(Output::reply);
}

void ReadPath::on_command(Opcode opcode) {
  end_data_out();
  last_command_ = opcode;
  last_bad_read_.reset();
  column_changed_ = false;
}

void ReadPath::on_sequence(Opcode opener) {
  if (opener == Opcode::read) {
    resumed_ = output_ == Output::status;
    output_ = data_output_;
  } else {
    output_ = Output::none;
    if (opener != Opcode::read_status_enhanced) data_output_ = Output::cache;
  }
}

void ReadPath::on_address() {
  end_data_out();
  output_ = Output::none;
}

// Commands

void ReadPath::read_status(Time now) {
  output_ = Output::status;
  status_plane_.reset();
  status_contended_ = engine_.interleaving();
  if (status_contended_) {
    checker_.report(Rule::interleave, now,
                    "70h (read status) makes interleaved dies answer at once; use 78h");
  }
  context_.log({now, now, "read-status"});
}

bool ReadPath::answer(const Sequence& sequence, Time now) {
  const std::uint32_t row = sequence.row;
  const auto feature = static_cast<std::uint8_t>(sequence.address);
  switch (sequence.opener) {
    case Opcode::read_status_enhanced:
      output_ = Output::status;
      status_plane_ = part_.plane_of(row);
      status_contended_ = false;
      context_.log({sequence.began, now, "read-status-enhanced", row});
      return true;
    case Opcode::read_protection:
      if (part_.page_of(row) != 0) {
        checker_.report(
            Rule::address_bits, now,
            format("row {} has page bits set, which must be low after 7Ah", hex(row, 4)));
      }
      show_reply({}, features_.protection_status(part_.block_of(row), now));
      context_.log({sequence.began, now, "read-block-protection", row});
      return true;
    case Opcode::get_feature:
      show_reply({features_.get(feature, now), 0, 0, 0}, std::nullopt);
      engine_.start_on_chip({Job::feature, "get-feature", sequence.began, {{feature, {}, 4}}},
                            part_.busy.tFEAT, now);
      return true;
    case Opcode::read_id:
      return read_id(sequence, now);
    default:
      return read_identity(sequence, now);
  }
}

bool ReadPath::read_id(const Sequence& sequence, Time now) {
  const std::uint64_t address = sequence.address;
  const auto undefined = [address] {
    return format("90h (read ID) takes address 00h or 20h, not {}", hex(address));
  };
  if (address == kIdAddress) {
    show_reply(part_.id, 0x00);
  } else if (address == kOnfiAddress) {
    show_reply({'O', 'N', 'F', 'I'}, 0x00);
  } else if (address == kJedecAddress) {  // Drivers probe it.
    checker_.warn(Rule::address_range, now, undefined());
    show_reply({}, 0x00);
  } else {
    checker_.report(Rule::address_range, now, undefined());
    return false;
  }
  context_.log({sequence.began, now, "read-id", address});
  return true;
}

bool ReadPath::read_identity(const Sequence& sequence, Time now) {
  if (sequence.address != 0) {
    checker_.report(
        Rule::address_range, now,
        format("{} takes address 00h, not {}", describe(sequence.opener), hex(sequence.address)));
    return false;
  }
  const bool parameters = sequence.opener == Opcode::read_parameter_page;
  const nand_common::UniqueIdPage unique_id = nand_common::unique_id_page(context_.unique_id());
  const nand_common::Bytes bytes =
      parameters ? nand_common::Bytes(part_.parameter_page) : unique_id;
  // In every die, since a poll with 78h may select any of them.
  for (unsigned die = 0; die < part_.dies(); ++die) {
    check_cache_read_ended(die, now);
    engine_.empty_cache(die, "");
    engine_.die(die).cache = {
        parameters ? Cache::Content::parameter_page : Cache::Content::unique_id,
        {bytes.begin(), bytes.end()}};
  }
  show(Output::cache);
  engine_.start_on_chip(
      {Job::identify, parameters ? "read-parameter-page" : "read-unique-id", sequence.began},
      part_.busy.tR, now);
  return true;
}

bool ReadPath::read_page(const Sequence& sequence, Time now) {
  const std::uint32_t row = sequence.row;
  const bool otp = features_.otp_mode();
  if (otp && !cells_.check_otp_row(row, now)) return false;
  check_cache_read_ended(die_, now);
  findings_suppressed_ = !cells_.check_column(sequence.column, now);
  cells_.check_read(row, now);
  Die& die = engine_.die(die_);
  die.fetched = row;
  die.cache.column = sequence.column;
  die.cache.partly_read = false;
  engine_.start({Job::read,
                 otp ? "otp-read" : "page-read",
                 sequence.began,
                 {{row, {}, part_.geometry.raw_page_bytes()}}},
                now);
  show(Output::cache);
  return true;
}

bool ReadPath::read_cache(Opcode opcode, const Sequence& sequence, Time now) {
  Die& die = engine_.die(die_);
  if (!die.fetched) {
    const bool history_unknown = die.cache.content == Cache::Content::history_unknown;
    if (history_unknown) {
      show(Output::cache);
    } else if (!findings_suppressed_) {
      checker_.report(
          Rule::command_sequence, now,
          format("{} comes with no page read (00h-30h) or cache read for {} to go on from",
                 describe(opcode), describe_die(part_, die_)));
    }
    return history_unknown;
  }
  const std::uint32_t row = *die.fetched;
  Task task{Job::cache_read, "cache-read-end", now, {{row, {}, part_.geometry.raw_page_bytes()}}};
  if (sequence.open) {
    task.name = "cache-read-random";
    task.issued = sequence.began;
    task.next_row = sequence.row;
  } else if (opcode == Opcode::cache_read && (row + 1) % part_.rows_per_die() == 0) {
    checker_.report(Rule::die_boundary, now,
                    format("31h (cache read) would fetch the page after {}, the last of its die; "
                           "use 3Fh",
                           describe_row(part_, row)));
    findings_suppressed_ = true;
  } else if (opcode == Opcode::cache_read) {
    task.name = "cache-read";
    task.next_row = row + 1;
  }
  for (unsigned other = 0; other < part_.dies(); ++other) {
    if (other == die_ || !engine_.busy(other)) continue;
    checker_.warn(
        Rule::interleave, now,
        format("cache read is not among the operations listed for use while die {} is busy",
               other));
  }
  if (task.next_row) cells_.check_read(*task.next_row, now);
  die.cache_reading = task.next_row.has_value();
  die.cache.column = 0;
  die.cache.partly_read = false;
  engine_.start(std::move(task), now);
  show(Output::cache);
  return true;
}

void ReadPath::change_column(const Sequence& sequence, Time now) {
  Cache& cache = engine_.die(die_).cache;
  if (!cells_.check_column(sequence.column, now)) findings_suppressed_ = true;
  cache.column = sequence.column;
  cache.partly_read = false;
  column_changed_ = true;
  context_.log({sequence.began, now, "random-data-out", sequence.column});
  show(Output::cache);
}

void ReadPath::check_cache_read_ended(unsigned die, Time now) {
  if (!std::exchange(engine_.die(die).cache_reading, false)) return;
  checker_.report(Rule::unfinished_command, now,
                  format("{} leaves a cache read that 3Fh has not ended", describe(last_command_)));
}

// Read cycles

Word ReadPath::peek(Level wp) const {
  if (output_ != Output::status) return data_word();
  if (status_contended_) return {};
  Word word = byte_wide(engine_.status(die_, status_plane_));
  if (wp != Level::high) word.value &= ~kUnprotected;
  if (wp == Level::unknown) word.undefined |= kUnprotected;
  return word;
}

inline Word ReadPath::data_word() const {
  if (output_ == Output::none || engine_.busy(die_)) return {};
  if (output_ == Output::reply) {
    if (reply_.position < reply_.bytes.size()) return byte_wide(reply_.bytes[reply_.position]);
    return reply_.filler ? byte_wide(*reply_.filler) : Word{};
  }
  const Cache& cache = engine_.die(die_).cache;
  const std::uint8_t* bytes = cache.bytes.data();
  const std::size_t column = cache.column;
  switch (cache.content) {
    case Cache::Content::page:
      if (column >= columns_) return {};
      if (part_.word_bytes() == 1) return byte_wide(bytes[column]);
      return {static_cast<std::uint16_t>(bytes[2 * column] | bytes[2 * column + 1] << 8), 0};
    case Cache::Content::parameter_page:
      return byte_wide(bytes[column % cache.bytes.size()]);
    case Cache::Content::unique_id:
      return column < cache.bytes.size() ? byte_wide(bytes[column]) : Word{};
    default:
      return {};
  }
}

bool ReadPath::read(Time now) {
  Die& die = engine_.die(die_);
  if (data_out_.length == 0) {
    data_out_ = {now, now, "data-out"};
    if (output_ == Output::cache && die.cache.content == Cache::Content::page) {
      data_out_.address = die.cache.row;
    }
  }
  if (!data_word().defined()) {
    return findings_suppressed_ ||
           (output_ == Output::cache && die.cache.content == Cache::Content::history_unknown);
  }
  // A host that reads right through the busy time has been told so.
  if (last_bad_read_ == Rule::read_while_busy) die.ready_at = Time::never();
  checker_.require(Rule::tRR, std::exchange(die.ready_at, Time::never()), now);
  data_out_.end = now;
  data_out_.length += data_out_.address ? part_.word_bytes() : 1;
  if (output_ == Output::reply) {
    ++reply_.position;
    return true;
  }
  if (std::exchange(resumed_, false) && die.cache.partly_read) {
    checker_.report(
        Rule::resume_mid_page, now,
        format("00h resumes a read that a status poll interrupted at column {}", die.cache.column));
  }
  die.cache.partly_read = true;
  if (++die.cache.column == columns_) end_data_out();
  return true;
}

void ReadPath::report_bad_read(const Sequence& sequence, Time now) {
  const Cache& cache = engine_.die(die_).cache;
  const bool from_cache = output_ == Output::cache;
  const bool busy = engine_.busy(die_);
  const bool empty =
      output_ == Output::none || (from_cache && cache.content == Cache::Content::none);
  const Rule rule = busy ? Rule::read_while_busy : empty ? Rule::no_data : Rule::read_past_end;
  if (std::exchange(last_bad_read_, rule) == rule) return;
  if (busy) {
    std::vector<std::string> notes{engine_.busy_note(die_)};
    if (engine_.ready()) {
      notes.push_back(format("R/B# is still high: it may take {} (tWB) to fall after WE# rises",
                             in_best_unit(ac_.tWB)));
    }
    checker_.report(
        rule, now,
        format("RE# falls while {} is busy and not in status mode", describe_die(part_, die_)),
        std::move(notes));
  } else if (output_ == Output::none && sequence.open &&
             (sequence.opener == Opcode::read || sequence.opener == Opcode::random_data_out)) {
    const Opcode confirm =
        sequence.opener == Opcode::read ? Opcode::read_confirm : Opcode::random_data_out_confirm;
    checker_.report(rule, now,
                    format("RE# falls after {} and its address, without {}",
                           describe(sequence.opener), describe(confirm)));
  } else if (output_ == Output::none) {
    checker_.report(rule, now,
                    format("RE# falls after {}, which gives no data", describe(last_command_)));
  } else if (empty) {
    checker_.report(rule, now, format("RE# falls with nothing to read: {}", cache.why_empty));
  } else if (from_cache) {
    const bool page = cache.content == Cache::Content::page;
    checker_.report(
        rule, now,
        format("column {} is read, and the {} ends at {}", cache.column,
               page ? "page" : "unique ID", (page ? columns_ : cache.bytes.size()) - 1));
  } else {
    checker_.report(rule, now, "a fifth byte is read, and a feature has four");
  }
}

void ReadPath::end_data_out() {
  if (data_out_.length > 0) context_.log(data_out_);
  data_out_.length = 0;
}

void ReadPath::follow_status(std::uint8_t status, Time asked, Time now) {
  if (!status_contended_) engine_.follow_status(die_, status, asked, now);
}

}  // namespace veriflash::nand
