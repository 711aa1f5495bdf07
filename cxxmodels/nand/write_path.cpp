#include "nand/write_path.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace veriflash::nand {

void WritePath::write_protect(Level wp) {
  wp_ = wp;
  if (wp == Level::low) write_.wp_was_low = true;
}

void WritePath::set_feature(const Sequence& sequence, Time now) {
  const auto feature = static_cast<std::uint8_t>(sequence.address);
  const bool was_otp = features_.otp_mode();
  const bool taken = features_.set(feature, sequence.first_word, wp_ == Level::high, now);
  for (unsigned die = 0; die < part_.dies(); ++die) {
    if (features_.otp_mode() != was_otp) engine_.die(die).fetched.reset();
    // Linux reads SR[7] before every erase and program, and would give up on a stale 60h.
    if (feature == kBlockProtection) engine_.die(die).refused = false;
  }
  engine_.start_on_chip(
      {Job::feature, "set-feature", sequence.began, {{feature, {}, 4}}, taken ? "ok" : "ignored"},
      part_.busy.tFEAT, now);
}

void WritePath::open(Job job, Time now) {
  if (!std::exchange(write_.awaits_plane, false)) write_ = {job, now};
  write_.wp_was_low = write_.wp_was_low || wp_ == Level::low;
}

bool WritePath::check_second_plane(std::uint32_t row, Time now) const {
  if (write_.targets.empty()) return true;
  const std::uint32_t first = write_.targets.front().row, second = target_row(row);
  std::string_view problem;
  if (part_.page_of(first) != part_.page_of(second)) problem = "have different page numbers";
  if (part_.plane_of(first) == part_.plane_of(second)) problem = "are in the same plane";
  if (part_.die_of(first) != part_.die_of(second)) problem = "are on different dies";
  if (problem.empty()) return true;
  checker_.report(
      Rule::two_plane, now,
      format("{} and {} {}", describe_row(part_, first), describe_row(part_, second), problem));
  return false;
}

void WritePath::add_target(std::uint32_t row, Time now) {
  write_.targets.push_back({target_row(row)});
  if (write_.job != Job::program) {
    return engine_.empty_cache(part_.die_of(row), "an erase emptied the cache");
  }
  write_.targets.back().data.assign(part_.geometry.raw_page_bytes(), 0xFF);
  for (unsigned die = 0; die < part_.dies(); ++die) {
    const Job job = engine_.task_of(die).job;
    const bool reading = job == Job::read || job == Job::cache_read || job == Job::fetch;
    if (reading && engine_.die(die).fetched) {
      checker_.report(Rule::interleave, now,
                      format("80h (page program) clears the cache of die {}, which is reading; "
                             "start the program first",
                             die));
    }
    engine_.empty_cache(die, "80h (page program) cleared the cache");
  }
}

void WritePath::set_column(std::uint32_t column, Time now) {
  column_ = column;
  overflow_reported_ = !cells_.check_column(column, now);
}

void WritePath::load(std::uint16_t word, Time now) {
  if (column_ >= columns_) [[unlikely]] {
    if (std::exchange(overflow_reported_, true)) return;
    checker_.report(Rule::write_past_end, now,
                    format("column {} is loaded, and the page ends at {}", column_, columns_ - 1));
    return;
  }
  Target& target = write_.targets.back();
  const unsigned size = part_.word_bytes();
  std::uint8_t* bytes = &target.data[std::size_t{column_++} * size];
  bytes[0] = static_cast<std::uint8_t>(word);
  if (size == 2) bytes[1] = static_cast<std::uint8_t>(word >> 8);
  target.length += size;
}

bool WritePath::queue_plane(Opcode opcode, Time now) {
  if (write_.targets.size() == part_.planes) {
    checker_.report(Rule::two_plane, now, format("{} asks for a third plane", describe(opcode)));
    return false;
  }
  write_.awaits_plane = true;
  if (opcode != Opcode::erase) {
    engine_.start({Job::next_plane, "change of plane", now, {{write_.targets.front().row}}}, now);
  }
  return true;
}

void WritePath::check_between_planes(Opcode opcode, Time now) {
  if (!write_.awaits_plane) return;
  const bool programs = write_.job == Job::program;
  const bool second_half = programs ? loads_data(opcode) : opcode == Opcode::erase;
  if (second_half || command_of(opcode).dies == Dies::none || opcode == Opcode::read) return;
  checker_.report(Rule::two_plane, now,
                  format("{} comes between the halves of a two-plane {}, whose first half is lost",
                         describe(opcode), programs ? "program" : "erase"));
  write_ = {};
}

bool WritePath::confirm_program(Opcode opcode, Time now) {
  const bool wp_was_low = write_.wp_was_low;
  const bool burns = features_.program_burns();
  Task task = opcode == Opcode::cache_program_confirm
                  ? take_write(Job::cache_program, "cache-program", "two-plane-cache-program")
                  : take_write(Job::program, "page-program", "two-plane-program");
  if (features_.otp_mode()) task.name = "otp-program";
  if (burns) task.name = "configuration-program";
  if (refused_by_wp(task, wp_was_low, now)) return true;

  if (burns && features_.burnt()) {
    checker_.report(Rule::randomizer, now,
                    "ENPGM is set, and the configuration bits have been programmed already");
    task.outcome = "protected";
    engine_.refuse(std::move(task), part_.busy.tPBSY, now);
  } else if (burns) {
    task.job = Job::burn_configuration;
    engine_.start(std::move(task), now);
  } else if (features_.otp_mode()) {
    return confirm_otp_program(std::move(task), now);
  } else if (!refused_by_lock(task, now)) {
    const unsigned die = part_.die_of(task.targets.front().row);
    cells_.check_program(task.targets, engine_.die(die).back.targets, now);
    engine_.start(std::move(task), now);
  }
  return true;
}

bool WritePath::confirm_otp_program(Task task, Time now) {
  const bool locks = features_.array_mode() == ArrayMode::otp_protect;
  if (!locks && !cells_.check_otp_row(task.targets.front().row, now)) return false;
  if (locks) {
    task.job = Job::lock_otp;
    task.name = "otp-protect";
  }
  if (cells_.otp().locked()) {
    checker_.report(Rule::block_protected, now,
                    "the OTP area is locked, and the program does nothing");
    task.outcome = "protected";
    engine_.refuse(std::move(task), part_.busy.tOBSY, now);
    return true;
  }
  if (!locks) cells_.check_program(task.targets, {}, now);
  engine_.start(std::move(task), now);
  return true;
}

void WritePath::confirm_erase(Time now) {
  const bool wp_was_low = write_.wp_was_low;
  Task task = take_write(Job::erase, "block-erase", "two-plane-erase");
  if (refused_by_wp(task, wp_was_low, now) || refused_by_lock(task, now)) return;
  for (const Target& target : task.targets) cells_.check_erase(target.row, now);
  engine_.start(std::move(task), now);
}

Task WritePath::take_write(Job job, std::string_view one_plane, std::string_view two_planes) {
  Write write = std::exchange(write_, {});
  const std::string_view name = write.targets.size() > 1 ? two_planes : one_plane;
  return {job, name, write.began, std::move(write.targets)};
}

bool WritePath::refused_by_wp(Task& task, bool wp_was_low, Time now) {
  if (wp_ == Level::high && !wp_was_low) return false;
  if (wp_was_low) {
    checker_.report(Rule::write_protected, now,
                    format("WP# {}, and the {} does nothing",
                           wp_ == Level::low ? "is low" : "was low during its cycles", task.name));
  } else {
    checker_.report(Rule::unknown_level, now,
                    format("WP# is X or floating, and the {} does nothing", task.name));
  }
  task.outcome = "write-protected";
  engine_.refuse(std::move(task), part_.busy.tPBSY, now);
  return true;
}

bool WritePath::refused_by_lock(Task& task, Time now) {
  const auto locked = std::ranges::find_if(task.targets, [this](const Target& target) {
    return features_.locked(part_.block_of(target.row));
  });
  if (locked == task.targets.end()) return false;
  checker_.report(
      Rule::block_protected, now,
      format("block {} is locked, and the {} does nothing", part_.block_of(locked->row), task.name),
      {format("PT was high at power-on, and feature A0h is {}", hex(features_.protection()))});
  task.outcome = "protected";
  engine_.refuse(std::move(task), part_.busy.tPBSY, now);
  return true;
}

}  // namespace veriflash::nand
