// Page read, cache read and continuous read (section 8-3).
#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "spinand/device.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {
namespace {

constexpr std::string_view kContinuousReadEnd = "the end of a continuous read";

}  // namespace

/// This waits for the first command, so that it sees what a testbench has put into the array since
/// time 0. The host did not ask for it, so it makes no finding.
void Device::read_power_on_page() {
  ecc_status_.add(0, fetch({}).ecc.errors, registers_.bit_flip_threshold(),
                  registers_.continuous());
}

void Device::start_page_read(Time now) {
  const Place place = addressed_place();
  if (!storage_.exists(place)) report_missing_page(place, now);
  check_row_bits(now);
  fetched_ = place;
  start_job(Task::page_read, Activity::read, place.otp ? part_.busy.tRD_OTP : part_.busy.tRD, now,
            place);
}

/// Each of 30h, 31h and 3Fh delivers the page that the command before it fetched.
void Device::start_cache_read(Time now) {
  const Command& command = *transfer_.command;
  if (registers_.continuous()) {
    return ignore(Rule::command_sequence, now,
                  describe(command) + " is ignored: there is no cache read while CONT is 1");
  }
  if (!fetched_) {
    return ignore(Rule::command_sequence, now,
                  describe(command) + " is ignored: a cache read must begin with 13h (page read)");
  }
  const Place place = *fetched_;
  if (!storage_.exists(place)) report_missing_page(place, now);
  if (command.action == Action::cache_read_random) {
    check_row_bits(now);
    fetched_ = addressed_place();
  }
  if (command.action == Action::cache_read_sequential) fetched_ = Place{place.row + 1, place.otp};
  if (command.action == Action::cache_read_end) fetched_.reset();
  start_job(Task::cache_read, Activity::read, part_.busy.tRCBSY, now, place);
}

std::string_view Device::finish_read(Time now) {
  if (job_.task == Task::page_read) ecc_status_ = {};
  const PageReport report = fetch(job_.place);
  deliver(report, now);
  if (!storage_.exists(job_.place)) return "undefined";
  if (report.ecc.errors == kUncorrectable) return "uncorrectable";
  return report.ecc.errors > 0 ? "corrected" : "ok";
}

PageReport Device::fetch(Place place) {
  cached_ = place;
  if (storage_.exists(place))
    return storage_.read(place, registers_.ecc_enabled(), cache_.refill());
  invalidate_cache({});
  return {};
}

/// The page in the cache now counts as read.
void Device::deliver(const PageReport& report, Time now) {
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

void Device::report_missing_page(Place place, Time now) {
  const std::uint64_t last = place.otp ? part_.otp.last_row : part_.geometry.pages() - 1;
  checker_.report(Rule::address_range, now,
                  format("{} does not exist, and reads as undefined data; the last row is {}",
                         describe(place, part_.geometry), hex(last, place.otp ? 2 : 6)));
}

bool Device::streaming() const {
  return transfer_.command->action == Action::read_from_cache && registers_.continuous();
}

std::uint32_t Device::readable_bytes() const {
  return registers_.continuous() ? part_.geometry.page_bytes : cache_.size();
}

// The host is held only to the bytes that it clocks whole: the falling edge that ends a frame in
// mode 0 already puts out a bit of the next one.
void Device::cache_byte_read(Time now) {
  if (streamed_) {
    deliver(*streamed_, now);
    streamed_.reset();
    if (!storage_.exists(cached_) && !std::exchange(transfer_.reported, true)) {
      report_missing_page(cached_, now);
    }
  }
  if (column_ >= readable_bytes()) {
    if (registers_.configuration_known() && !std::exchange(transfer_.reported, true)) {
      checker_.report(Rule::read_past_end, now,
                      format("{} reads column {}, beyond the page's last column {}",
                             describe(*transfer_.command), column_, cache_.size() - 1));
    }
    return;
  }
  if (!cache_.at(column_).defined && !undefined_since_.empty() &&
      !std::exchange(transfer_.reported, true)) {
    const std::string message =
        format("{} reads the cache, which is undefined after {}; send 13h (page read) first",
               describe(*transfer_.command), undefined_since_);
    // The datasheet says that CS# ends a continuous read. Of the other cases it says nothing.
    undefined_since_ == kContinuousReadEnd ? checker_.report(Rule::cache_undefined, now, message)
                                           : checker_.warn(Rule::cache_undefined, now, message);
  }
  if (++column_ == part_.geometry.page_bytes && registers_.continuous()) {
    column_ = 0;
    const Place next{cached_.row + 1, cached_.otp};
    if (cache_.at(0).defined) streamed_ = fetch(next);
    cached_ = next;
  }
}

void Device::end_continuous_read(Time now) {
  streamed_.reset();
  if (transfer_.refused || transfer_.bytes == 0) return;
  if (column_ != 0 && !transfer_.reported) {
    checker_.report(Rule::partial_continuous_read, now,
                    format("a continuous read ends after {} of the {} bytes of {}", column_,
                           part_.geometry.page_bytes, describe(cached_, part_.geometry)));
  }
  fetched_.reset();
  invalidate_cache(kContinuousReadEnd);
  // This wait is the host's duty (section 8-3-4), so `busy` and `busy_scale` leave it alone.
  job_ = {Task::read_recovery, transfer_.command, now, now + part_.busy.tRST_read.maximum, {}, 0};
  recovery_start_ = now;
  cont_cleared_ = false;
}

void Device::invalidate_cache(std::string_view cause) {
  cache_.invalidate();
  undefined_since_ = cause;
}

}  // namespace veriflash::spinand
