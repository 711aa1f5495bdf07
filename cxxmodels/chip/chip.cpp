#include "veriflash/chip.hpp"

#include <algorithm>
#include <cstdio>

#include "chip/catalog.hpp"
#include "chip/instance.hpp"
#include "core/text.hpp"
#include "image/image.hpp"
#include "image/state.hpp"

namespace veriflash {
namespace {

std::unique_ptr<Instance> instance_for(const std::string& part, const std::string& options,
                                       const std::string& name) {
  Setup setup;
  setup.options.part = part;
  setup.options.parse(options);
  return std::make_unique<Instance>(name, load_part(setup.options.part), setup);
}

Options options_in(OptionGroup group, const std::string& text) {
  Options options;
  options.parse(text, group);
  return options;
}

Instance& up_to_date(Instance& instance) {
  if (instance.before_query) instance.before_query();
  return instance;
}

void require_inside(const Instance& instance, std::uint64_t address, std::uint64_t size) {
  const std::uint64_t end = instance.geometry().raw_bytes();
  if (address > end || size > end - address) {
    fail("{} bytes at {} do not fit: the last address of the {} is {}", size, hex(address),
         instance.part().name(), hex(end - 1));
  }
}

}  // namespace

Chip::Chip(const std::string& part, const std::string& options, const std::string& name)
    : Chip(instance_for(part, options, name)) {}

Chip::Chip(std::unique_ptr<Instance> instance) : instance_(std::move(instance)) {}

Chip::Chip(Chip&&) noexcept = default;

Chip& Chip::operator=(Chip&& other) noexcept {
  Chip replaced(std::move(other));
  instance_.swap(replaced.instance_);
  return *this;
}

Chip::~Chip() {
  try {
    if (instance_) finish();
  } catch (const Error& error) {
    std::fprintf(stderr, "veriflash: %s: %s\n", instance_->name().c_str(), error.what());
  }
}

Outputs Chip::step(Time now, const Pins& pins) { return instance_->model().step(now, pins); }

void Chip::sample() { up_to_date(*instance_).model().sample(); }

void Chip::finish() { instance_->finish(); }

const std::vector<Finding>& Chip::findings() const {
  return up_to_date(*instance_).checker().findings();
}

std::uint64_t Chip::errors() const { return up_to_date(*instance_).checker().errors(); }

std::uint64_t Chip::warnings() const { return up_to_date(*instance_).checker().warnings(); }

std::uint64_t Chip::count(const std::string& rule) const {
  const auto rules = instance_->family().rules;
  const auto row = std::ranges::find(rules, rule, &RuleInfo::name);
  if (row == rules.end()) {
    fail("unknown rule {}; did you mean '{}'?", quoted(rule),
         nearest(rule, rule_names(instance_->family())));
  }
  return up_to_date(*instance_).checker().tally(row - rules.begin()).violations;
}

std::vector<std::uint8_t> Chip::read(std::uint64_t address, std::size_t size) const {
  require_inside(*instance_, address, size);
  std::vector<std::uint8_t> bytes(size);
  up_to_date(*instance_).model().back_door().peek(address, bytes);
  return bytes;
}

void Chip::write(std::uint64_t address, const std::vector<std::uint8_t>& bytes) {
  require_inside(*instance_, address, bytes.size());
  up_to_date(*instance_).model().back_door().poke(address, bytes);
}

void Chip::load(const std::string& file, const std::string& options) {
  load_image(up_to_date(*instance_).model(), file,
             options_in(OptionGroup::image, options).image_options);
}

void Chip::dump(const std::string& file, const std::string& options) const {
  dump_image(up_to_date(*instance_).model(), file,
             options_in(OptionGroup::image, options).image_options);
}

void Chip::inject(const std::string& faults) {
  up_to_date(*instance_)
      .model()
      .context()
      .faults.add(options_in(OptionGroup::fault, faults).faults);
  instance_->model().back_door().faults_changed();
}

void Chip::save_state(const std::string& file) const {
  veriflash::save_state(up_to_date(*instance_).model(), instance_->part().name(), file);
}

}  // namespace veriflash
