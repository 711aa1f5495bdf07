#include "core/options.hpp"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "core/text.hpp"

namespace veriflash {
namespace {

using Text = std::string_view;

constexpr std::size_t kLongestOptions = 1 << 20;

template <typename T>
T choose(Text value, std::initializer_list<std::pair<Text, T>> choices) {
  std::vector<std::string> names;
  for (const auto& [name, choice] : choices) {
    if (equal_ignoring_case(value, name)) return choice;
    names.emplace_back(name);
  }
  fail("unknown value {}; did you mean '{}'? The values are {}", quoted(value),
       nearest(value, names), join(names));
}

bool yes_or_no(Text value) { return choose<bool>(value, {{"no", false}, {"yes", true}}); }

std::uint64_t number_within(Text value, std::uint64_t min, std::uint64_t max) {
  const std::uint64_t number = parse_number(value);
  if (number < min || number > max) fail("{} is not from {} to {}", quoted(value), min, max);
  return number;
}

double real_up_to(Text value, double max) {
  const double number = parse_real(value);
  if (number < 0 || number > max) fail("{} is not from 0 to {}", quoted(value), max);
  return number;
}

Time time_up_to(Text value, Time max) {
  const Time time = parse_time(value);
  if (time > max) fail("{} is more than {}", quoted(value), in_best_unit(max));
  return time;
}

void set_bad_blocks(Options& o, Text value) {
  constexpr Text kRandom = "random:";
  const bool random = lower_case(value).starts_with(kRandom);
  if (!random && value.find_first_of("rR") == 0) fail("give a count too, as in random:5");
  o.faults.random_bad_blocks = random ? parse_number(value.substr(kRandom.size())) : 0;
  o.faults.bad_blocks = parse_ranges(random ? "" : value);
}

/// "PAGE:COLUMN:BIT" or "ADDRESS:BIT", then perhaps "@MODE".
std::vector<FlipOption> parse_flips(Text value) {
  std::vector<FlipOption> flips;
  for (const Text item : split(value, ',')) {
    const std::size_t at = item.find('@');
    const Text place = item.substr(0, at);
    const std::vector<Text> fields = split(place, ':');
    if (fields.size() < 2 || fields.size() > 3 ||
        std::ranges::count(place, ':') + 1 != std::ssize(fields)) {
      fail("{} is neither PAGE:COLUMN:BIT nor ADDRESS:BIT", quoted(item));
    }
    FlipOption flip;
    if (fields.size() == 3) flip.page = parse_number(fields[0]);
    flip.byte = parse_number(fields[fields.size() - 2]);
    flip.bit = number_within(fields.back(), 0, 7);
    if (at != Text::npos) flip.cured_by = number_within(item.substr(at + 1), 1, 255);
    flips.push_back(flip);
  }
  return flips;
}

/// "erase" or "erase:3"
void set_hang(Options& o, Text value) {
  const std::size_t colon = value.find(':');
  HangOption hang;
  hang.activity =
      choose<std::optional<Activity>>(value.substr(0, colon), {{"any", std::nullopt},
                                                               {"read", Activity::read},
                                                               {"program", Activity::program},
                                                               {"erase", Activity::erase},
                                                               {"reset", Activity::reset},
                                                               {"power_up", Activity::power_up}});
  if (colon != Text::npos) hang.nth = number_within(value.substr(colon + 1), 1, UINT32_MAX);
  o.faults.hang = hang;
}

void set_timing(Options& o, Text value) {
  constexpr int kDatasheet = -1;
  constexpr int kOff = -2;
  const int mode = choose<int>(value, {{"datasheet", kDatasheet},
                                       {"onfi0", 0},
                                       {"onfi1", 1},
                                       {"onfi2", 2},
                                       {"onfi3", 3},
                                       {"onfi4", 4},
                                       {"onfi5", 5},
                                       {"off", kOff}});
  o.timing = mode == kDatasheet ? TimingMode::datasheet
             : mode == kOff     ? TimingMode::off
                                : TimingMode::onfi;
  o.onfi_mode = std::max(mode, 0);
}

/// "rise", "rise+20ns" or "next-2ns"
void set_sample(Options& o, Text value) {
  const std::size_t sign = value.find_first_of("+-");
  const auto edge =
      choose<std::optional<SampleEdge>>(trim(value.substr(0, sign)), {{"none", std::nullopt},
                                                                      {"fall", SampleEdge::fall},
                                                                      {"rise", SampleEdge::rise},
                                                                      {"next", SampleEdge::next}});
  if (!edge && sign != Text::npos) fail("'none' takes no time");
  const Time size = sign == Text::npos ? Time() : time_up_to(trim(value.substr(sign + 1)), 1_ms);
  o.sample.reset();
  if (edge) o.sample = {*edge, sign != Text::npos && value[sign] == '-' ? Time() - size : size};
}

void set_image_offset(Options& o, Text value) {
  const bool negative = value.starts_with('-');
  const auto size = static_cast<std::int64_t>(number_within(value.substr(negative), 0, 1ULL << 62));
  o.image_options.offset = negative ? -size : size;
}

void set_unique_id(Options& o, Text value) {
  if (value.size() != 32 || value.find_first_not_of("0123456789abcdefABCDEF") != Text::npos) {
    fail("{} is not 32 hexadecimal digits", quoted(value));
  }
  o.unique_id.clear();
  for (std::size_t i = 0; i < value.size(); i += 2) {
    o.unique_id.push_back(parse_number(format("{}h", value.substr(i, 2))));
  }
}

struct Key {
  Text name;
  OptionGroup group;
  void (*set)(Options&, Text);
};

constexpr auto kGeneral = OptionGroup::general;
constexpr auto kImage = OptionGroup::image;
constexpr auto kFault = OptionGroup::fault;

// clang-format off
constexpr Key kKeys[] = {
    {"part", kGeneral, [](Options& o, Text v) { o.part = v; }},
    {"image", kGeneral, [](Options& o, Text v) { o.image = v; }},
    {"power_up", kGeneral, [](Options& o, Text v) {
       o.power_up_done = choose<bool>(v, {{"wait", false}, {"done", true}}); }},
    {"busy", kGeneral, [](Options& o, Text v) {
       o.busy = choose<BusyMode>(v, {{"typ", BusyMode::typical}, {"max", BusyMode::maximum},
                                     {"random", BusyMode::random}}); }},
    {"busy_scale", kGeneral, [](Options& o, Text v) { o.busy_scale = real_up_to(v, 1000); }},
    {"timing", kGeneral, set_timing},
    {"board_delay", kGeneral, [](Options& o, Text v) { o.board_delay = time_up_to(v, 1_us); }},
    {"windows", kGeneral, [](Options& o, Text v) {
       o.windows = choose<Windows>(v, {{"datasheet", Windows::datasheet},
                                       {"ideal", Windows::ideal}}); }},
    {"sample", kGeneral, set_sample},
    {"sample_setup", kGeneral, [](Options& o, Text v) { o.sample_setup = time_up_to(v, 1_us); }},
    {"sample_hold", kGeneral, [](Options& o, Text v) { o.sample_hold = time_up_to(v, 1_us); }},
    {"tick", kGeneral, [](Options& o, Text v) { o.tick = time_up_to(v, 1_ms); }},
    {"waive", kGeneral, [](Options& o, Text v) {
       const std::vector<Text> names = split(v, ',');
       o.waive.assign(names.begin(), names.end()); }},
    {"on_error", kGeneral, [](Options& o, Text v) {
       o.on_error = choose<OnError>(v, {{"fail", OnError::fail}, {"stop", OnError::stop},
                                        {"continue", OnError::carry_on}}); }},
    {"seed", kGeneral, [](Options& o, Text v) { o.seed = parse_number(v); }},
    {"report", kGeneral, [](Options& o, Text v) { o.report = v; }},
    {"log", kGeneral, [](Options& o, Text v) { o.log = v; }},
    {"load_state", kGeneral, [](Options& o, Text v) { o.load_state = v; }},
    {"save_state", kGeneral, [](Options& o, Text v) { o.save_state = v; }},

    {"spare", kImage, [](Options& o, Text v) {
       o.image_options.spare = choose<Spare>(v, {{"auto", Spare::automatic}, {"yes", Spare::yes},
                                                 {"no", Spare::no}}); }},
    {"image_format", kImage, [](Options& o, Text v) {
       o.image_options.format = choose<ImageFormat>(
           v, {{"auto", ImageFormat::automatic}, {"raw", ImageFormat::raw},
               {"ihex", ImageFormat::ihex}, {"srec", ImageFormat::srec},
               {"memh", ImageFormat::memh}}); }},
    {"image_offset", kImage, set_image_offset},
    {"image_width", kImage, [](Options& o, Text v) {
       o.image_options.width = choose<unsigned>(v, {{"8", 8}, {"16", 16}, {"32", 32}, {"64", 64}}); }},
    {"image_order", kImage, [](Options& o, Text v) {
       o.image_options.order = choose<ByteOrder>(v, {{"little", ByteOrder::little},
                                                     {"big", ByteOrder::big}}); }},
    {"image_skip_bad", kImage, [](Options& o, Text v) { o.image_options.skip_bad = yes_or_no(v); }},

    {"bad_blocks", kFault, set_bad_blocks},
    {"program_fail", kFault, [](Options& o, Text v) { o.faults.program_fail = parse_ranges(v); }},
    {"program_fail_rate", kFault, [](Options& o, Text v) {
       o.faults.program_fail_rate = real_up_to(v, 1); }},
    {"erase_fail", kFault, [](Options& o, Text v) { o.faults.erase_fail = parse_ranges(v); }},
    {"erase_fail_rate", kFault, [](Options& o, Text v) {
       o.faults.erase_fail_rate = real_up_to(v, 1); }},
    {"flips", kFault, [](Options& o, Text v) { o.faults.flips = parse_flips(v); }},
    {"disturb", kFault, [](Options& o, Text v) { o.faults.disturb = parse_flips(v); }},
    {"flip_rate", kFault, [](Options& o, Text v) { o.faults.flip_rate = real_up_to(v, 0.5); }},
    {"wear_out", kFault, [](Options& o, Text v) { o.faults.wear_out = parse_number(v); }},
    {"hang", kFault, set_hang},

    // These act on the parts that have the feature, so that one plusarg can serve a mixed design.
    {"unique_id", kGeneral, set_unique_id},
    {"ecc_parity", kGeneral, [](Options& o, Text v) {
       o.ecc_parity_visible = choose<bool>(v, {{"hidden", false}, {"visible", true}}); }},
    {"low_vcc", kGeneral, [](Options& o, Text v) { o.low_vcc = yes_or_no(v); }},
    {"factory_locked", kGeneral, [](Options& o, Text v) { o.factory_locked = yes_or_no(v); }},
};
// clang-format on

std::vector<std::string> keys_in(OptionGroup group) {
  std::vector<std::string> names;
  for (const Key& key : kKeys) {
    if (group == OptionGroup::any || key.group == group) names.emplace_back(key.name);
  }
  return names;
}

}  // namespace

std::vector<NumberRange> parse_ranges(std::string_view text) {
  std::vector<NumberRange> result;
  for (const Text item : split(text, ',')) {
    const std::size_t dash = item.find('-');
    const Text first = item.substr(0, dash);
    const Text last = dash == Text::npos ? first : item.substr(dash + 1);
    if (first.empty() || last.empty()) fail("{} is no range, such as 1-100", quoted(item));
    const NumberRange range{parse_number(first), parse_number(last)};
    if (range.last < range.first) fail("the range {} runs backwards", quoted(item));
    result.push_back(range);
  }
  return result;
}

void refuse_onfi_timing(const Options& options) {
  if (options.timing != TimingMode::onfi) return;
  fail("timing=onfi{} is for parallel NAND; this part takes datasheet or off", options.onfi_mode);
}

std::vector<std::string> option_keys() { return keys_in(OptionGroup::any); }

void Options::set(std::string_view assignment, OptionGroup group) {
  const std::size_t equals = assignment.find('=');
  const Text name = trim(assignment.substr(0, equals));
  const Key* key = std::ranges::find(kKeys, name, &Key::name);
  if (key == std::end(kKeys)) {
    fail("unknown option {}; did you mean '{}'?", quoted(name), nearest(name, keys_in(group)));
  }
  if (group != OptionGroup::any && key->group != group) {
    fail("option {} does not apply here; these do: {}", name, join(keys_in(group)));
  }
  if (equals == Text::npos) fail("option {0} has no value; write {0}=VALUE, with no spaces", name);
  try {
    key->set(*this, trim(assignment.substr(equals + 1)));
  } catch (const Error& error) {
    fail("option {}: {}", name, error.what());
  }
}

void Options::parse(std::string_view text, OptionGroup group) {
  if (text.size() > kLongestOptions) {
    fail("the options have {} bytes, the limit is {}", text.size(), kLongestOptions);
  }
  std::string word;
  char quote = 0;
  for (const char c : std::string(text) + ' ') {
    if (quote != 0 && c == quote) {
      quote = 0;
    } else if (quote == 0 && (c == '"' || c == '\'') && word.ends_with('=')) {
      quote = c;
    } else if (quote != 0 || !trim({&c, 1}).empty()) {
      word += c;
    } else if (!word.empty()) {
      set(std::exchange(word, {}), group);
    }
  }
  if (quote != 0) fail("the option {} lacks its closing quote", quoted(trim(word)));
}

}  // namespace veriflash
