// The commands that give the host something to read, and the read cycles themselves.
#include <utility>

#include "core/text.hpp"
#include "nand/device.hpp"

namespace veriflash::nand {
namespace {

constexpr std::uint8_t kIdAddress = 0x00, kOnfiAddress = 0x20, kJedecAddress = 0x40;

/// Anything but page data uses I/O7-0 alone.
constexpr Word byte_wide(std::uint8_t value) { return {value, 0xFF00}; }

}  // namespace

void Device::read_status(Time now) {
  output_ = Output::status;
  status_plane_.reset();
  status_contended_ = engine_.interleaving();
  if (status_contended_) {
    checker_.report(Rule::interleave, now,
                    "70h (read status) makes interleaved dies answer at once; use 78h");
  }
  context_.log({now, now, "read-status"});
}

void Device::read_status_enhanced(Time now) {
  if (!take_row(now)) return;
  sequence_.open = false;
  output_ = Output::status;
  status_plane_ = part_.plane_of(sequence_.row);
  status_contended_ = false;
  context_.log({sequence_.began, now, "read-status-enhanced", sequence_.row});
}

void Device::read_id(Time now) {
  const std::uint64_t address = sequence_.address;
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
    return reject(Rule::address_range, now, undefined());
  }
  context_.log({sequence_.began, now, "read-id", address});
}

void Device::read_protection(Time now) {
  if (!take_row(now)) return;
  if (part_.page_of(sequence_.row) != 0) {
    checker_.report(
        Rule::address_bits, now,
        format("row {} has page bits set, which must be low after 7Ah", hex(sequence_.row, 4)));
  }
  show_reply({}, features_.protection_status(part_.block_of(sequence_.row), now));
  context_.log({sequence_.began, now, "read-block-protection", sequence_.row});
}

void Device::read_identity(Time now) {
  if (sequence_.address != 0) {
    return reject(
        Rule::address_range, now,
        format("{} takes address 00h, not {}", describe(sequence_.opener), hex(sequence_.address)));
  }
  const bool parameters = sequence_.opener == Opcode::read_parameter_page;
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
  sequence_.open = false;
  show(Output::cache);
  engine_.start_on_chip(
      {Job::identify, parameters ? "read-parameter-page" : "read-unique-id", sequence_.began},
      part_.busy.tR, now);
}

void Device::get_feature(Time now) {
  const auto feature = static_cast<std::uint8_t>(sequence_.address);
  show_reply({features_.get(feature, now), 0, 0, 0}, std::nullopt);
  engine_.start_on_chip({Job::feature, "get-feature", sequence_.began, {{feature, {}, 4}}},
                        part_.busy.tFEAT, now);
}

void Device::read_page(Time now) {
  const std::uint32_t row = sequence_.row;
  const bool otp = features_.otp_mode();
  if (otp && !check_otp_row(row, now)) return;
  check_cache_read_ended(die_, now);
  reads_excused_ = !check_column(now);
  cells_.check_read(row, now);
  Die& die = engine_.die(die_);
  die.fetched = row;
  die.cache.column = sequence_.column;
  die.cache.partly_read = false;
  engine_.start({Job::read,
                 otp ? "otp-read" : "page-read",
                 sequence_.began,
                 {{row, {}, part_.geometry.raw_page_bytes()}}},
                now);
  sequence_ = {};
  show(Output::cache);
}

void Device::read_cache(Opcode opcode, Time now) {
  Die& die = engine_.die(die_);
  const Sequence sequence = std::exchange(sequence_, {});
  if (!die.fetched) {
    if (die.cache.content == Cache::Content::unseen) return show(Output::cache);
    if (reads_excused_) return drop_sequence();
    return reject(Rule::command_sequence, now,
                  format("{} comes with no page read (00h-30h) or cache read for {} to go on from",
                         describe(opcode), who(die_)));
  }
  const std::uint32_t row = *die.fetched;
  Task task{Job::cache_read, "cache-read-end", now, {{row, {}, part_.geometry.raw_page_bytes()}}};
  if (sequence.open) {
    task.name = "cache-read-random";
    task.ordered = sequence.began;
    task.next_row = sequence.row;
  } else if (opcode == Opcode::cache_read && (row + 1) % part_.rows_per_die() == 0) {
    checker_.report(Rule::die_boundary, now,
                    format("31h (cache read) would fetch the page after {}, the last of its die; "
                           "use 3Fh",
                           describe_row(part_, row)));
    reads_excused_ = true;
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
}

void Device::change_column(Time now) {
  Cache& cache = engine_.die(die_).cache;
  if (!check_column(now)) reads_excused_ = true;
  cache.column = sequence_.column;
  cache.partly_read = false;
  column_changed_ = true;
  context_.log({sequence_.began, now, "random-data-out", sequence_.column});
  sequence_ = {};
  show(Output::cache);
}

void Device::check_cache_read_ended(unsigned die, Time now) {
  if (!std::exchange(engine_.die(die).cache_reading, false)) return;
  checker_.report(Rule::unfinished_command, now,
                  format("{} leaves a cache read that 3Fh has not ended", describe(last_command_)));
}

void Device::show(Output output) {
  output_ = data_output_ = output;
  resumed_ = false;
}

void Device::show_reply(std::vector<std::uint8_t> bytes, std::optional<std::uint8_t> filler) {
  sequence_.open = false;
  reply_ = {std::move(bytes), filler};
  show(Output::reply);
}

// Read cycles

Word Device::peek(Level wp) const {
  if (output_ == Output::status) {
    if (status_contended_) return {};
    Word word = byte_wide(engine_.status(die_, status_plane_));
    if (wp != Level::high) word.value &= ~kUnprotected;
    if (wp == Level::unknown) word.undefined |= kUnprotected;
    return word;
  }
  if (output_ == Output::none || engine_.busy(die_)) return {};
  if (output_ == Output::cache) return cache_word();
  if (reply_.position < reply_.bytes.size()) return byte_wide(reply_.bytes[reply_.position]);
  return reply_.filler ? byte_wide(*reply_.filler) : Word{};
}

Word Device::cache_word() const {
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

void Device::read(Time now) {
  if (output_ == Output::status) {
    if (early_return_) refuse_early_return(now);
    return;
  }
  trust_host(now);
  Die& die = engine_.die(die_);
  if (data_out_.length == 0) {
    data_out_ = {now, now, "data-out"};
    if (output_ == Output::cache && die.cache.content == Cache::Content::page) {
      data_out_.address = die.cache.row;
    }
  }
  if (!peek(wp_).defined()) return report_bad_read(now);
  // A host that reads right through the busy time has been told so.
  if (last_bad_read_ == Rule::read_while_busy) die.ready_at = Time::never();
  checker_.require(Rule::tRR, std::exchange(die.ready_at, Time::never()), now);
  data_out_.end = now;
  data_out_.length += data_out_.address ? part_.word_bytes() : 1;
  if (output_ == Output::reply) {
    ++reply_.position;
    return;
  }
  if (std::exchange(resumed_, false) && die.cache.partly_read) {
    checker_.report(
        Rule::resume_mid_page, now,
        format("00h resumes a read that a status poll interrupted at column {}", die.cache.column));
  }
  die.cache.partly_read = true;
  if (++die.cache.column == columns_) end_data_out();
}

void Device::report_bad_read(Time now) {
  const Cache& cache = engine_.die(die_).cache;
  const bool from_cache = output_ == Output::cache;
  if (reads_excused_ || (from_cache && cache.content == Cache::Content::unseen)) return;
  if (powering_up("a read", now) ||
      (sequence_.open && output_ == Output::none && !addressed("a read", now))) {
    return;
  }
  const bool busy = engine_.busy(die_);
  const bool empty =
      output_ == Output::none || (from_cache && cache.content == Cache::Content::none);
  const Rule rule = busy ? Rule::read_while_busy : empty ? Rule::no_data : Rule::read_past_end;
  if (std::exchange(last_bad_read_, rule) == rule) return;
  if (busy) {
    std::vector<std::string> notes{busy_note(die_)};
    if (engine_.ready()) {
      notes.push_back(format("R/B# is still high: it may take {} (tWB) to fall after WE# rises",
                             in_best_unit(ac_.tWB)));
    }
    checker_.report(rule, now,
                    format("RE# falls while {} is busy and not in status mode", who(die_)),
                    std::move(notes));
  } else if (output_ == Output::none && sequence_.open &&
             (sequence_.opener == Opcode::read || sequence_.opener == Opcode::random_data_out)) {
    const Opcode confirm =
        sequence_.opener == Opcode::read ? Opcode::read_confirm : Opcode::random_data_out_confirm;
    checker_.report(rule, now,
                    format("RE# falls after {} and its address, without {}",
                           describe(sequence_.opener), describe(confirm)));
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

void Device::end_data_out() {
  if (data_out_.length > 0) context_.log(data_out_);
  data_out_.length = 0;
}

// Where a wave lacks R/B#, the host may have seen it rise, and the chip is taken to be ready.
void Device::trust_host(Time now) {
  if (checker_.tally(Rule::command_while_busy).muted) engine_.follow_ready(now);
}

void Device::follow_status(std::uint8_t status, Time asked, Time now) {
  if (!status_contended_) engine_.follow_status(die_, status, asked, now);
}

}  // namespace veriflash::nand
