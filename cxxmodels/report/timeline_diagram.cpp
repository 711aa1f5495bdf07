#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "report/diagram.hpp"
#include "report/markup.hpp"

namespace veriflash {
namespace {

constexpr double kNameWidth = 190, kLaneWidth = 770, kLanePitch = 18;
constexpr double kThinnestBar = 1.2;
constexpr int kShades = 4;

/// Maps the times from the first event to the last onto a lane.
struct LaneScale {
  Time start;
  Time end;

  double x_of(Time time) const {
    return kLaneWidth * static_cast<double>((std::clamp(time, start, end) - start).ps()) /
           static_cast<double>((end - start).ps());
  }
  /// A stroke along the lane at `y`.
  std::string stroke(Time from, Time to, double y) const {
    return format("M{:.1f} {}h{:.1f}", x_of(from), y,
                  std::max(x_of(to) - x_of(from), kThinnestBar));
  }
};

std::string single_operations(const Timeline& timeline, std::string_view name,
                              const LaneScale& scale, double y) {
  std::string svg;
  for (const Operation& op : timeline.listed()) {
    if (op.name != name) continue;
    svg += format(R"(<path class="op {}" d="{}"><title>{}: {}{}, {}, {}</title></path>)",
                  op.outcome == "ok" ? "shade3" : "troubled", scale.stroke(op.start, op.end, y),
                  in_ns(op.start), op.name, op.address ? " " + hex(*op.address) : "", op.outcome,
                  in_best_unit(op.end - op.start));
  }
  return svg;
}

/// The fuller a slice, the darker. Neighbours that look alike are one stroke.
std::string shaded_slices(const Timeline& timeline, const Timeline::Lane& lane,
                          const LaneScale& scale, double y) {
  const auto shade_of = [&](std::size_t index) -> int {
    const Timeline::Slice& slice = lane.slices[index];
    if (!slice.touched) return -1;
    if (slice.troubled) return kShades;
    const auto share = slice.occupied.ps() / (timeline.slice_length().ps() / kShades);
    return static_cast<int>(std::min<std::int64_t>(share, kShades - 1));
  };
  const auto start_of = [&](std::size_t index) {
    return timeline.origin() + timeline.slice_length() * static_cast<std::int64_t>(index);
  };
  std::array<std::string, kShades + 1> strokes;
  for (std::size_t first = 0, next = 0; first < Timeline::kSlices; first = next) {
    const int shade = shade_of(first);
    while (next < Timeline::kSlices && shade_of(next) == shade) ++next;
    if (shade >= 0) strokes[shade] += scale.stroke(start_of(first), start_of(next), y);
  }
  std::string svg;
  for (int shade = 0; shade <= kShades; ++shade) {
    if (strokes[shade].empty()) continue;
    svg += format(R"(<path class="op {}" d="{}"/>)",
                  shade == kShades ? "troubled" : format("shade{}", shade), strokes[shade]);
  }
  return svg;
}

std::string grid(const LaneScale& scale, double bottom) {
  const Time step = round_step(static_cast<double>((scale.end - scale.start).ps()) / 7);
  std::string svg;
  for (Time at = step * ((scale.start + step - 1_ps).ps() / step.ps()); at <= scale.end;
       at += step) {
    svg += format(R"(<path class="grid" d="M{0:.1f} 0V{1}"/>)"
                  R"(<text class="faint middle" x="{0:.1f}" y="{2}">{3}</text>)",
                  scale.x_of(at), bottom, bottom + 13, in_best_unit(at));
  }
  return svg;
}

std::string lane_name(std::string_view name, double y) {
  return format(R"(<text class="pin end" x="-10" y="{}">{}</text>)", y + 4, name);
}

}  // namespace

std::string timeline_diagram(const Timeline& timeline, const std::vector<Finding>& findings,
                             const std::string& anchor) {
  LaneScale scale{timeline.start(), timeline.end()};
  for (const Finding& finding : findings) {
    scale = {std::min(scale.start, finding.time), std::max(scale.end, finding.time)};
  }
  scale.end = std::max(scale.end, scale.start + 1_ns);

  std::string lanes;
  double y = kLanePitch / 2;
  if (!findings.empty()) {
    lanes += lane_name("findings", y);
    for (std::size_t i = findings.size(); i-- > 0;) {
      lanes += format(R"(<a href="#{}{}"><path class="bar {}" d="M{:.1f} {}l-5 -10h10z"/>)"
                      R"(<title>{}: {}</title></a>)",
                      anchor, i, name_of(findings[i].severity), scale.x_of(findings[i].time), y + 5,
                      in_ns(findings[i].time), markup_text(findings[i].rule));
    }
    y += kLanePitch;
  }
  const bool all_listed = timeline.count() == timeline.listed().size();
  for (const Timeline::Lane& lane : timeline.lanes()) {
    lanes += lane_name(lane.name, y);
    lanes += all_listed ? single_operations(timeline, lane.name, scale, y)
                        : shaded_slices(timeline, lane, scale, y);
    y += kLanePitch;
  }
  const double bottom = y - kLanePitch / 2;
  return format(R"(<svg class="timeline" aria-label="Timeline" viewBox="{} 0 {} {}">{}{}</svg>)",
                -kNameWidth, kNameWidth + kLaneWidth + 28, bottom + 18, grid(scale, bottom), lanes);
}

}  // namespace veriflash
