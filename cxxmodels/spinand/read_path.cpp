#include "spinand/read_path.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::spinand {
namespace {

constexpr std::string_view kContinuousReadEnd = "the end of a continuous read";

}  // namespace

void ReadPath::power_on(bool history_unknown) {
  ecc_status_ = {};
  power_on_read_due_ = true;
  fetched_ = history_unknown ? std::optional(Place{}) : std::nullopt;
}

void ReadPath::reset() {
  if (!registers_.continuous()) ecc_status_ = {};
  fetched_.reset();
  cache_.invalidate("a reset");
}

/// This waits for the first command, so that it sees what a testbench has put into the array since
/// time 0. The host did not ask for it, so it makes no finding.
void ReadPath::read_power_on_page() {
  if (!std::exchange(power_on_read_due_, false)) return;
  ecc_status_.add(0, fetch({}).ecc.errors, registers_.bit_flip_threshold(),
                  registers_.continuous());
}

void ReadPath::start_page_read(const Transfer& transfer, Time now) {
  const Place place = transfer.place();
  cells_.exists(place) ? check_address_bits(transfer, part_.geometry, checker_, now)
                       : report_missing_page(place, now);
  fetched_ = place;
  engine_.start(Task::page_read, place.otp ? part_.busy.tRD_OTP : part_.busy.tRD, transfer, now,
                place);
}

/// Each of 30h, 31h and 3Fh delivers the page that the command before it fetched.
bool ReadPath::start_cache_read(const Transfer& transfer, Time now) {
  const Command& command = *transfer.command;
  if (registers_.continuous() || !fetched_) {
    checker_.report(Rule::command_sequence, now,
                    describe(command) + " is ignored: " +
                        (registers_.continuous() ? "there is no cache read while CONT is 1"
                                                 : "a cache read must begin with 13h (page read)"));
    return false;
  }
  const Place place = *fetched_;
  if (!cells_.exists(place)) report_missing_page(place, now);
  if (command.action == Action::cache_read_random) {
    fetched_ = transfer.place();
    if (cells_.exists(*fetched_)) check_address_bits(transfer, part_.geometry, checker_, now);
  }
  if (command.action == Action::cache_read_sequential) fetched_ = Place{place.row + 1, place.otp};
  if (command.action == Action::cache_read_end) fetched_.reset();
  engine_.start(Task::cache_read, part_.busy.tRCBSY, transfer, now, place);
  return true;
}

std::string_view ReadPath::finish(const Job& job, Time now) {
  if (job.task == Task::page_read) ecc_status_ = {};
  const PageReport report = fetch(job.place);
  deliver(report, now);
  if (!cells_.exists(job.place)) return "undefined";
  if (report.ecc.errors == kUncorrectable) return "uncorrectable";
  return report.ecc.errors > 0 ? "corrected" : "ok";
}

PageReport ReadPath::fetch(Place place) {
  cached_ = place;
  if (cells_.exists(place)) return cells_.read(place, registers_.ecc_enabled(), cache_.refill());
  cache_.invalidate({});
  return {};
}

/// The page in the cache now counts as read.
void ReadPath::deliver(const PageReport& report, Time now) {
  ecc_status_.add(cached_.row, report.ecc.errors, registers_.bit_flip_threshold(),
                  registers_.continuous());
  if (report.interrupted) {
    checker_.report(
        Rule::half_done, now,
        describe(cached_, part_.geometry) + " is read, but a reset or power cut left it half done");
  } else if (report.ecc.parity_missing) {
    checker_.report(Rule::ecc_parity_missing, now,
                    describe(cached_, part_.geometry) +
                        " was programmed with ECC off, and reads as uncorrectable with ECC on");
  }
}

void ReadPath::report_missing_page(Place place, Time now) {
  const std::uint64_t last = place.otp ? part_.otp.last_row : part_.geometry.pages() - 1;
  checker_.report(Rule::address_range, now,
                  format("{} does not exist, and reads as undefined data; the last row is {}",
                         describe(place, part_.geometry), hex(last, place.otp ? 2 : 6)));
}

void ReadPath::begin(Action action) {
  column_ = 0;
  reported_ = false;
  switch (action) {
    case Action::read_id:
      answer_ = part_.id;
      break;
    case Action::read_ecc_status:
      answer_ = {ecc_status_.counts()};
      break;
    case Action::read_links:
      answer_ = cells_.links().table();
      break;
    case Action::read_ecc_warning:
      answer_.clear();
      if (const auto& rows = ecc_status_.warning_rows()) {
        for (const std::uint32_t row : {rows->last, rows->first}) {
          for (const int shift : {16, 8, 0})
            answer_.push_back(static_cast<std::uint8_t>(row >> shift));
        }
      }
      break;
    default:
      break;
  }
}

OutputByte ReadPath::next_byte(const Transfer& transfer) const {
  switch (transfer.action()) {
    case Action::read_from_cache:
      if (column_ >= readable_bytes()) return kUndefinedByte;
      return transfer.while_busy ? kUndefinedByte : cache_.at(column_);
    case Action::get_feature:
    case Action::read_status:
      if (transfer.reads_status()) return {status()};
      return {registers_.get(transfer.address.value_or(0)).value_or(0)};
    default:
      return transfer.bytes < answer_.size() ? OutputByte{answer_[transfer.bytes]} : kUndefinedByte;
  }
}

std::uint8_t ReadPath::status() const {
  unsigned bits = ecc_status_.bits() << kEccShift | write_path_.status();
  if (engine_.job().task == Task::cache_read) bits |= kCrbsy;
  if (part_.links > 0 && cells_.links().full()) bits |= kBbmtF;
  if (engine_.busy()) bits |= kOip;
  return static_cast<std::uint8_t>(bits);
}

std::uint32_t ReadPath::readable_bytes() const {
  return registers_.continuous() ? part_.geometry.page_bytes : cache_.size();
}

// Only bytes that the host clocks whole are checked: the falling edge that ends a frame in
// mode 0 already puts out a bit of the next one.
void ReadPath::cache_byte_read(const Transfer& transfer, Time now) {
  if (streamed_) {
    deliver(*streamed_, now);
    streamed_.reset();
    if (!cells_.exists(cached_) && !std::exchange(reported_, true)) {
      report_missing_page(cached_, now);
    }
  }
  if (column_ >= readable_bytes()) {
    if (registers_.configuration_known() && !std::exchange(reported_, true)) {
      checker_.report(Rule::read_past_end, now,
                      format("{} reads column {}, beyond the page's last column {}",
                             describe(*transfer.command), column_, cache_.size() - 1));
    }
    return;
  }
  if (!cache_.at(column_).defined && !cache_.undefined_since().empty() &&
      !std::exchange(reported_, true)) {
    const std::string message =
        format("{} reads the cache, which is undefined after {}; send 13h (page read) first",
               describe(*transfer.command), cache_.undefined_since());
    // The datasheet says that CS# ends a continuous read. Of the other cases it says nothing.
    cache_.undefined_since() == kContinuousReadEnd
        ? checker_.report(Rule::cache_undefined, now, message)
        : checker_.warn(Rule::cache_undefined, now, message);
  }
  if (++column_ == part_.geometry.page_bytes && registers_.continuous()) {
    column_ = 0;
    const Place next{cached_.row + 1, cached_.otp};
    if (cache_.at(0).defined) streamed_ = fetch(next);
    cached_ = next;
  }
}

bool ReadPath::end_continuous_read(const Transfer& transfer, Time now, bool lost) {
  streamed_.reset();
  if (transfer.while_busy || transfer.bytes == 0) return false;
  if (column_ != 0 && !reported_ && !lost) {
    checker_.report(Rule::partial_continuous_read, now,
                    format("a continuous read ends after {} of the {} bytes of {}", column_,
                           part_.geometry.page_bytes, describe(cached_, part_.geometry)));
  }
  fetched_.reset();
  cache_.invalidate(kContinuousReadEnd);
  return true;
}

}  // namespace veriflash::spinand
