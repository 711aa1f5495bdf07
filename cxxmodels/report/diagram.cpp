#include "report/diagram.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "core/text.hpp"
#include "report/markup.hpp"
#include "report/time_axis.hpp"

namespace veriflash {
namespace {

constexpr double kLabelWidth = 78, kPlotWidth = 900, kRightMargin = 10;
constexpr double kRowPitch = 22, kRowHeight = 14, kBarPitch = 20, kBarHeight = 8;
constexpr double kCharacterWidth = 6.7;
/// A bus of at most this many lanes is serial, and is drawn lane by lane.
constexpr unsigned kSerialLanes = 4;
/// Pins that are usually tied off, and are drawn only when they have something to show.
constexpr std::string_view kStraps[] = {"vcc",    "wp_n",   "pt",   "reset_n",
                                        "byte_n", "acc_hv", "a9_hv"};

/// How a row looks during one sample.
struct Look {
  enum Shape { nothing, low, high, floating, box };

  Shape shape = nothing;
  std::string_view style;  ///< A CSS class.
  std::string label;
  std::string short_label;  ///< For a box that is too narrow for `label`.

  bool operator==(const Look&) const = default;
};

struct Row {
  std::string name;
  bool named_by_rule = false;
  std::function<Look(const Sample&)> look;
};

Look value_look(std::string_view style, std::uint32_t value, unsigned bits) {
  if (bits == 1) return {value != 0 ? Look::high : Look::low, style};
  return {Look::box, style, format("{:0{}X}", value, (bits + 3) / 4), format("{:X}", value)};
}

Look pin_look(const Sample& sample, Pin pin) {
  if (!sample.pins.known(pin)) return {Look::box, "unknown", "X"};
  return value_look("host", sample.pins.get(pin), pin.width);
}

Look bus_look(const Sample& sample, unsigned first_lane, unsigned lanes, bool chip_data_known) {
  const auto of = [&](unsigned word) { return word >> first_lane & ((1U << lanes) - 1); };
  const unsigned host = of(sample.pins.bus_driven);
  const unsigned chip = of(sample.outputs.driven);
  if ((host & chip) != 0) return {Look::box, "clash", "both drive", "!"};
  if (chip != 0) {
    if (of(sample.outputs.invalid) != 0) return {Look::box, "invalid"};
    if (!chip_data_known) return {Look::box, "chip"};
    return value_look("chip", (of(sample.outputs.bus) & chip) | of(sample.pins.bus), lanes);
  }
  if (of(sample.pins.bus_unknown) != 0) return {Look::box, "unknown", "X"};
  if (host == 0) return {Look::floating, "floating"};
  return value_look("host", of(sample.pins.bus), lanes);
}

Look command_look(const Sample& sample, const Family& family) {
  if (!sample.command) return {};
  const std::string opcode = hex(*sample.command);
  const auto known = std::ranges::find(family.commands, *sample.command, &CommandName::opcode);
  if (known == family.commands.end()) return {Look::box, "decoded", opcode};
  return {Look::box, "decoded", format("{} {}", opcode, known->name), opcode};
}

std::vector<Row> rows_of(const Recording& recording, const TimeAxis& axis, const RuleInfo& rule) {
  const Family& family = *recording.family;
  const auto named = [&](std::uint64_t pins) { return (rule.pins() & pins) != 0; };
  std::vector<Row> rows;
  for (const PinInfo& info : family.pins) {
    const Pin pin = info.pin;
    const bool idle = std::ranges::all_of(axis.stretches(), [&](const TimeAxis::Stretch& s) {
      return !s.sample ||
             (s.sample->pins.known(pin) && s.sample->pins.get(pin) == family.idle.get(pin));
    });
    if (idle && !named(pin.mask()) && std::ranges::count(kStraps, info.name) != 0) continue;
    rows.push_back({std::string(info.name), named(pin.mask()),
                    [pin](const Sample& s) { return pin_look(s, pin); }});
  }
  const bool serial = recording.bus_bits <= kSerialLanes;
  const unsigned lanes = serial ? 1 : recording.bus_bits;
  for (unsigned lane = 0; lane < recording.bus_bits; lane += lanes) {
    rows.push_back({serial ? format("{}[{}]", family.bus_name, lane) : std::string(family.bus_name),
                    named(kBusPin.mask() | kHostEnablePin.mask()) || is_capture_rule(rule.name),
                    [lane, lanes, known = recording.chip_data_known](const Sample& s) {
                      return bus_look(s, lane, lanes, known);
                    }});
  }
  if (!family.ready_name.empty()) {
    rows.push_back({std::string(family.ready_name), named(kReadyPin.mask()), [](const Sample& s) {
                      return value_look("chip", s.outputs.ready ? 1 : 0, 1);
                    }});
  }
  rows.push_back({"command", false, [&](const Sample& s) { return command_look(s, family); }});
  return rows;
}

double width_of(std::string_view text) {
  return kCharacterWidth * static_cast<double>(text.size());
}

class Drawing {
 public:
  explicit Drawing(const TimeAxis& axis) : axis_(axis) {}

  void text(std::string_view style, double x, double y, std::string_view words) {
    svg_ += format(R"(<text class="{}" x="{:.1f}" y="{:.1f}">{}</text>)", style, x, y,
                   markup_text(words));
  }
  void rect(std::string_view style, double x, double y, double width, double height) {
    svg_ += format(R"(<rect class="{}" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"/>)",
                   style, x, y, width, height);
  }
  void path(std::string_view style, const std::string& steps) {
    svg_ += format(R"(<path class="{}" d="{}"/>)", style, steps);
  }
  void rule(std::string_view style, double x, double top, double bottom) {
    path(style, format("M{:.1f} {:.1f}V{:.1f}", x, top, bottom));
  }

  /// Writes beside `x`: on the wanted side if there is room, else on the other side of `other_x`.
  void beside(std::string_view style, double x, double other_x, bool left, double y,
              std::string_view words) {
    const auto fits_left = [&](double at) { return at - 6 - width_of(words) >= -kLabelWidth; };
    const auto fits_right = [&](double at) { return at + 6 + width_of(words) <= kPlotWidth; };
    if (!(left ? fits_left(x) : fits_right(x))) {
      left = !left;
      x = other_x;
    }
    text(format("{}{}", style, left ? " end" : ""), left ? x - 6 : x + 6, y, words);
  }

  void bar(std::string_view style, Time from, Time to, double y, const std::string& label) {
    const double left = axis_.x_of(std::min(from, to));
    const double right = axis_.x_of(std::max(from, to));
    rect(format("bar {}", style), left, y, std::max(right - left, 1.5), kBarHeight);
    beside(format("on-{}", style), bars_end_, bars_begin_, false, y + kBarHeight, label);
  }
  /// The bars' labels stand clear of these times.
  void let_bars_span(Time time) {
    bars_begin_ = std::min(bars_begin_, axis_.x_of(time));
    bars_end_ = std::max(bars_end_, axis_.x_of(time));
  }

  void row(const Row& row, double top) {
    text(row.named_by_rule ? "pin named end" : "pin end", -10, top + kRowHeight - 3, row.name);
    const auto look_at = [&](auto stretch) {
      return stretch->sample ? row.look(*stretch->sample) : Look{};
    };
    std::map<std::string_view, std::string> lines;
    std::map<std::string_view, std::string> fills;
    double last_y = -1;
    const auto& stretches = axis_.stretches();
    for (auto stretch = stretches.begin(); stretch != stretches.end();) {
      const Look look = look_at(stretch);
      const double from = stretch->x;
      while (stretch != stretches.end() && look_at(stretch) == look) ++stretch;
      const double to = stretch == stretches.end() ? axis_.width() : stretch->x;
      if (look.shape == Look::box) box(look, from, to, top);
      if (look.shape == Look::box || look.shape == Look::nothing) {
        last_y = -1;
        continue;
      }
      const double depth = look.shape == Look::high ? 0 : look.shape == Look::low ? 1 : 0.5;
      const double y = top + depth * kRowHeight;
      lines[look.style] +=
          format("M{:.1f} {:.1f}V{:.1f}H{:.1f}", from, last_y < 0 ? y : last_y, y, to);
      last_y = y;
      // A pin that never moves would not show whether it is high or low.
      if (look.shape == Look::high) {
        fills[look.style] += format("M{0:.1f} {1}H{2:.1f}v{3}H{0:.1f}z", from, top, to, kRowHeight);
      }
    }
    for (const auto& [style, steps] : lines) path(format("line {}", style), steps);
    for (const auto& [style, steps] : fills) path(format("high {}", style), steps);
  }

  /// Marks where the axis is not linear, with the time that passes there.
  void breaks(double top, double bottom) {
    double written_to = -kLabelWidth;
    for (const TimeAxis::Stretch& stretch : axis_.stretches()) {
      if (!stretch.shortened) continue;
      const double middle = stretch.x + stretch.width / 2;
      if (stretch.sample) {
        rule("cut", middle - 2, top, bottom);
        rule("cut", middle + 2, top, bottom);
      } else {
        rect("omitted", stretch.x, top, stretch.width, bottom - top);
      }
      const std::string length = brief_time(stretch.to - stretch.from);
      if (middle - width_of(length) / 2 < written_to) continue;
      text("faint middle", middle, bottom + 12, length);
      written_to = middle + width_of(length) / 2;
    }
  }

  void scale(double y) {
    const Time step = round_step(16 / axis_.pixels_per_ps());
    const double length = static_cast<double>(step.ps()) * axis_.pixels_per_ps();
    path("scale", format("M-10 {:.1f}v4h{:.1f}v-4", y, -length));
    text("faint end", -10, y + 16, in_best_unit(step));
  }

  const std::string& svg() const { return svg_; }

 private:
  void box(const Look& look, double from, double to, double top) {
    const double slope = std::min(2.5, (to - from) / 2);
    path(format("box {}", look.style),
         format("M{0:.1f} {1:.1f}l{2:.1f} -{3}h{4:.1f}l{2:.1f} {3}l-{2:.1f} {3}h-{4:.1f}z", from,
                top + kRowHeight / 2, slope, kRowHeight / 2, to - from - 2 * slope));
    for (const std::string& label : {look.label, look.short_label}) {
      if (label.empty() || width_of(label) + 3 > to - from) continue;
      text("middle", (from + to) / 2, top + kRowHeight - 3, label);
      return;
    }
  }

  const TimeAxis& axis_;
  std::string svg_;
  double bars_begin_ = kPlotWidth;
  double bars_end_ = 0;
};

/// The two events, the earlier on the first line, so that they cannot overlap.
void name_edges(Drawing& drawing, const TimeAxis& axis, const RuleInfo& rule,
                const Finding& finding, double bottom) {
  const auto edge = [&](std::string_view event, Time time, bool first) {
    const double x = axis.x_of(time);
    const double y = first ? 11 : 26;
    drawing.rule("edge", x, y - 10, bottom);
    drawing.beside("event", x, x, first, y, format("{} at {}", event, in_ns(time)));
  };
  edge(rule.from.text, finding.since, finding.since <= finding.time);
  edge(rule.to.text, finding.time, finding.since > finding.time);
}

/// The valid window as a band behind the rows, and as a bar at `y` with the sample point on it.
void draw_window(Drawing& drawing, const TimeAxis& axis, const SampledWindow& window, double top,
                 double bottom, double y) {
  std::string label = format("valid from {} ({})", in_ns(window.from), window.from_row);
  Time until = std::max(window.from, window.sample);
  if (window.until != Time::never()) {
    label += format(" to {} ({})", in_ns(window.until), window.until_row);
    until = std::max(window.from, window.until);
  }
  if (window.until <= window.from) label = "never valid: it would be " + label;
  const double left = axis.x_of(window.from);
  drawing.rect("span met", left, top, axis.x_of(until) - left, bottom - top);
  drawing.bar("met", window.from, until, y, label);
  const double x = axis.x_of(window.sample);
  drawing.rule("marker error", x, top, y + kBarHeight);
  drawing.path("bar error", format("M{:.1f} {:.1f}l4 7h-8z", x, y + kBarHeight));
}

}  // namespace

Time round_step(double ps) {
  for (std::int64_t decade = 1;; decade *= 10) {
    for (const int digit : {1, 2, 5}) {
      if (static_cast<double>(digit * decade) >= ps) return Time::from_ps(digit * decade);
    }
  }
}

std::string finding_diagram(const Recording& recording, const Excerpt& excerpt,
                            const RuleInfo& rule, const Finding& finding) {
  const bool measured = finding.since != Time::never() && finding.limit != Time::never();
  const Time due = finding.since + finding.limit;
  std::vector<Time> marks = {finding.time};
  if (measured) marks = {finding.since, finding.time, due};
  const std::optional<SampledWindow>& window = excerpt.window;
  if (window) marks.push_back(window->from);
  if (window && window->until != Time::never()) marks.push_back(window->until);
  const bool serial = recording.bus_bits <= kSerialLanes;
  const TimeAxis axis(excerpt.samples, marks, kPlotWidth, !serial ? 30 : measured ? 16 : 12);
  const std::vector<Row> rows = rows_of(recording, axis, rule);

  const double top = measured ? 36 : 22;
  const double bottom = top + kRowPitch * static_cast<double>(rows.size()) - 4;
  const double bars = bottom + 20;
  const double height = measured ? bars + (window ? 3 : 2) * kBarPitch : bars + 4;
  const std::string_view severity = name_of(finding.severity);
  const double x = axis.x_of(finding.time);

  Drawing drawing(axis);
  if (measured) {
    const double x_since = axis.x_of(finding.since);
    drawing.rect(format("span {}", severity), std::min(x, x_since), top - 4, std::abs(x - x_since),
                 bottom - top + 4);
  }
  drawing.breaks(top - 4, bottom);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    drawing.row(rows[i], top + kRowPitch * static_cast<double>(i));
  }
  drawing.scale(bottom + 1);
  if (measured) {
    const bool maximum = rule.kind == RuleKind::maximum;
    const Time gap = finding.time - finding.since;
    const Time excess = maximum ? gap - finding.limit : finding.limit - gap;
    std::string verdict = "within the wave's resolution of the limit";
    if (finding.severity != Severity::undecidable) {
      verdict = format("{} too {}", in_best_unit(excess), maximum ? "long" : "short");
    }
    name_edges(drawing, axis, rule, finding, bars + kBarHeight);
    drawing.rule("due", axis.x_of(due), top - 4, bars + kBarPitch + kBarHeight);
    for (const Time mark : marks) drawing.let_bars_span(mark);
    drawing.bar(severity, finding.since, finding.time, bars,
                format("{}: {}", in_best_unit(gap), verdict));
    drawing.bar(
        "limit", finding.since, due, bars + kBarPitch,
        format("{} at {} {}", rule.name, maximum ? "most" : "least", in_best_unit(finding.limit)));
    if (window) draw_window(drawing, axis, *window, top - 4, bottom, bars + 2 * kBarPitch);
  } else {
    drawing.rule(format("marker {}", severity), x, 1, bottom);
    drawing.beside(format("on-{}", severity), x, x, true, 11,
                   format("{} at {}", rule.name, in_ns(finding.time)));
  }
  return format(
      R"(<svg class="pins" role="img" aria-label="The pins around {}" viewBox="{} 0 {} {}">{}</svg>)",
      in_ns(finding.time), -kLabelWidth, kLabelWidth + kPlotWidth + kRightMargin, height,
      drawing.svg());
}

}  // namespace veriflash
