#include "report/html.hpp"

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "report/diagram.hpp"
#include "report/html_style.hpp"
#include "report/markup.hpp"

namespace veriflash {
namespace {

constexpr std::size_t kMostFailedSeeds = 200;

constexpr std::string_view kLegend =
    R"(<p class="legend"><i class="host"></i>host drives <i class="chip"></i>chip drives )"
    R"(<i class="invalid"></i>driven, not valid <i class="clash"></i>both drive, or X )"
    R"(<i class="cut"></i>time shortened <i class="omitted"></i>not shown</p>)";

using Cells = std::vector<std::string>;

std::string plural(std::uint64_t count, std::string_view noun) {
  return format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

/// `columns` has a letter for each, which is its CSS class: text, code, number or bar.
/// The cells are markup.
std::string table(std::string_view columns, const Cells& head, const std::vector<Cells>& rows) {
  const auto line = [&](std::string_view tag, const Cells& cells) {
    std::string html = "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      html += format(R"(<{0} class="{1}">{2}</{0}>)", tag, columns[i], cells[i]);
    }
    return html + "</tr>\n";
  };
  std::string html = R"(<div class="wide"><table>)";
  if (!head.empty()) html += line("th", head);
  for (const Cells& row : rows) html += line("td", row);
  return html + "</table></div>\n";
}

std::string coloured(std::string_view style, std::string_view text) {
  return format(R"(<span class="on-{}">{}</span>)", style, text);
}

/// "2 errors, 1 waived"
std::string breach_counts(const BreachRow& row) {
  std::vector<std::string> counts;
  if (row.errors != 0) counts.push_back(coloured("error", plural(row.errors, "error")));
  if (row.warnings != 0) counts.push_back(coloured("warning", plural(row.warnings, "warning")));
  if (row.undecidable != 0) {
    counts.push_back(coloured("undecidable", grouped(row.undecidable) + " undecidable"));
  }
  if (row.waived != 0) counts.push_back(coloured("waived", grouped(row.waived) + " waived"));
  return join(counts);
}

std::string_view worst_of(const BreachRow& row) {
  if (row.errors != 0) return "error";
  if (row.warnings != 0) return "warning";
  return row.undecidable != 0 ? "undecidable" : "waived";
}

/// A report from JSON names no family, so it is the one that knows most of the report's rules.
const Family& family_in(const DeviceReport& device, std::span<const Family* const> families) {
  if (device.recording) return *device.recording->family;
  return **std::ranges::max_element(families, {}, [&](const Family* family) {
    const auto known = [&](const auto& row) {
      return std::ranges::count(family->rules, row.rule, &RuleInfo::name) != 0;
    };
    return std::ranges::count_if(device.timing, known) +
           std::ranges::count_if(device.breaches, known);
  });
}

std::string operation_table(const std::vector<Operation>& operations) {
  std::vector<Cells> rows;
  rows.reserve(operations.size());
  for (const Operation& op : operations) {
    rows.push_back({in_ns(op.start), std::string(op.name), op.address ? hex(*op.address) : "",
                    grouped(op.length), in_ns(op.end - op.start),
                    op.outcome == "ok" ? "ok" : coloured("warning", op.outcome)});
  }
  return table("ncnnnc", {"Began", "Operation", "Address", "Bytes", "Duration", "Outcome"}, rows);
}

/// The slack as a share of the limit: a full bar is a gap of twice the limit, or of none at all.
std::string slack_bar(const TimingRow& row, std::string_view style) {
  const auto slack = static_cast<double>(row.slack()->ps());
  // Against a limit of 0, any slack would fill the bar.
  const Time whole = row.limit > Time() ? row.limit : 10_ns;
  const double share = std::min(std::abs(slack) / static_cast<double>(whole.ps()), 1.0);
  const double width = std::max(50 * share, 1.0);
  return format(R"(<div class="slack"><i class="{}" style="left:{:.1f}%;width:{:.1f}%"></i></div>)",
                style, slack < 0 ? 50 - width : 50, width);
}

class DevicePage {
 public:
  DevicePage(const DeviceReport& device, const Family& family, std::size_t number)
      : device_(device), family_(family), anchor_(format("d{}f", number)) {}

  std::string html() const {
    return findings() + timing() + capture() + unexercised() + unchecked() + operations();
  }

 private:
  /// A blank row for a rule that no model knows, such as a run's data-mismatch.
  RuleInfo rule_named(std::string_view name) const {
    const auto rule = std::ranges::find(family_.rules, name, &RuleInfo::name);
    return rule != family_.rules.end() ? *rule : RuleInfo{};
  }

  BreachRow breaches_of(const std::string& rule) const {
    const auto row = std::ranges::find(device_.breaches, rule, &BreachRow::rule);
    return row != device_.breaches.end() ? *row : BreachRow{rule};
  }

  /// A rule's name, which leads to its first finding.
  std::string rule_link(const std::string& rule) const {
    const auto first = std::ranges::find(device_.findings, rule, &Finding::rule);
    if (first == device_.findings.end()) return markup_text(rule);
    return format(R"(<a href="#{}{}">{}</a>)", anchor_, first - device_.findings.begin(),
                  markup_text(rule));
  }

  const Excerpt* excerpt_of(const Finding& finding) const {
    if (!device_.recording) return nullptr;
    for (const Excerpt& excerpt : device_.recording->excerpts) {
      if (excerpt.rule == finding.rule && excerpt.time == finding.time) return &excerpt;
    }
    return nullptr;
  }

  std::string finding(std::size_t index, bool open) const {
    const Finding& finding = device_.findings[index];
    std::string body;
    for (const std::string& note : finding.notes) {
      body += format(R"(<p class="note">{}</p>)", markup_text(note));
    }
    if (const Excerpt* excerpt = excerpt_of(finding)) {
      body +=
          format(R"(<div class="wide">{}</div>)",
                 finding_diagram(*device_.recording, *excerpt, rule_named(finding.rule), finding));
      if (!excerpt->operations.empty()) {
        body += format("<details><summary>The operations before it</summary>{}</details>",
                       operation_table(excerpt->operations));
      }
    }
    return format(
        R"(<details class="finding"{0}><summary><b class="on-{1}">{1}</b><time>{2}</time>)"
        "<span>{3}</span></summary><div id=\"{4}{5}\">{6}</div></details>\n",
        open ? " open" : "", name_of(finding.severity), in_ns(finding.time),
        markup_text(finding.message), anchor_, index, body);
  }

  /// A card for each broken rule, errors first, with its worst and earliest finding unfolded.
  std::string findings() const {
    if (device_.findings.empty() && device_.breaches.empty()) return "";
    std::map<std::string, std::vector<std::size_t>> by_rule;
    for (std::size_t i = 0; i < device_.findings.size(); ++i) {
      by_rule[device_.findings[i].rule].push_back(i);
    }
    for (const BreachRow& row : device_.breaches) by_rule[row.rule];

    const auto rank = [&](std::size_t i) { return std::pair(device_.findings[i].severity, i); };
    std::multimap<std::pair<Severity, std::size_t>, std::string> cards;
    for (const auto& [rule, indices] : by_rule) {
      const BreachRow counts = breaches_of(rule);
      const auto lead = std::ranges::min_element(indices, {}, rank);
      std::string card =
          format(R"(<article class="{}"><header><h4>{}</h4><p>{}</p><span>{}</span></header>)",
                 worst_of(counts), markup_text(rule), markup_text(rule_named(rule).explanation),
                 breach_counts(counts));
      for (const std::size_t index : indices) card += finding(index, index == *lead);
      const std::uint64_t all = counts.errors + counts.warnings + counts.undecidable;
      if (all > indices.size()) {
        card +=
            format(R"(<p class="note">{} more, only counted</p>)", grouped(all - indices.size()));
      }
      cards.emplace(indices.empty() ? std::pair(Severity::undecidable, SIZE_MAX) : rank(*lead),
                    card + "</article>\n");
    }
    std::string html = "<h3>Findings</h3>\n";
    if (device_.recording && !device_.recording->excerpts.empty()) html += kLegend;
    for (const auto& [order, card] : cards) html += card;
    return html;
  }

  std::string timing() const {
    std::vector<TimingRow> measured;
    std::ranges::copy_if(device_.timing, std::back_inserter(measured),
                         [](const TimingRow& row) { return row.worst.has_value(); });
    if (measured.empty()) return "";
    std::ranges::stable_sort(measured, {}, [](const TimingRow& row) { return *row.slack(); });
    std::vector<Cells> rows;
    for (const TimingRow& row : measured) {
      const BreachRow counts = breaches_of(row.rule);
      const std::string broken = breach_counts(counts);
      const std::string_view style = broken.empty() ? "met" : worst_of(counts);
      const std::string slack = (*row.slack() > Time() ? "+" : "") + in_best_unit(*row.slack());
      rows.push_back({rule_link(row.rule), markup_text(rule_named(row.rule).gap), limit_of(row),
                      in_best_unit(*row.worst), broken.empty() ? slack : coloured(style, slack),
                      slack_bar(row, style), grouped(row.count), broken});
    }
    return "<h3>Timing <small>least slack first; a bar is the slack as a share of the limit"
           "</small></h3>\n" +
           table("ctnnnbnt", {"Rule", "Gap", "Limit", "Worst", "Slack", "", "Measured", "Broken"},
                 rows);
  }

  static std::string limit_of(const TimingRow& row) {
    return format("&{}e; {}", row.is_maximum ? 'l' : 'g', in_best_unit(row.limit));
  }

  std::string capture() const {
    if (!device_.capture || !device_.capture->narrowest) return "";
    const ReadWindow& window = *device_.capture->narrowest;
    const auto bound = [](Time time, const std::string& row) {
      return format("fall+{} ({})", in_best_unit(time), markup_text(row));
    };
    const CaptureCounts& counts = device_.capture->counts;
    return "<h3>Read capture <small>the narrowest window; fall is the edge that launches a word"
           "</small></h3>\n" +
           table("nnnnnnn",
                 {"Valid from", "Until", "Width", "Rise at", "Words read", "Checked",
                  "Stray samples"},
                 {{bound(window.from, window.from_row), bound(window.until, window.until_row),
                   in_best_unit(window.width()), "fall+" + in_best_unit(window.rise),
                   grouped(counts.words), grouped(counts.checked_words),
                   grouped(counts.stray_samples)}});
  }

  std::string unexercised() const {
    std::vector<Cells> rows;
    for (const TimingRow& row : device_.never_exercised()) {
      const RuleInfo rule = rule_named(row.rule);
      rows.push_back({markup_text(row.rule), markup_text(rule.gap), limit_of(row),
                      markup_text(rule.explanation)});
    }
    if (rows.empty()) return "";
    return "<h3>Never exercised <small>this run says nothing about these rules</small></h3>\n" +
           table("ctnt", {"Rule", "Gap", "Limit", "Meaning"}, rows);
  }

  std::string unchecked() const {
    if (device_.unchecked.empty()) return "";
    std::vector<Cells> rows;
    rows.reserve(device_.unchecked.size());
    for (const auto& [rule, lacking] : device_.unchecked) {
      rows.push_back(
          {markup_text(rule), markup_text(lacking), markup_text(rule_named(rule).explanation)});
    }
    return "<h3>Not checked <small>the run lacks what these rules need</small></h3>\n" +
           table("ctt", {"Rule", "Without", "Meaning"}, rows);
  }

  std::string operations() const {
    if (!device_.recording) return "";
    const Timeline& timeline = device_.recording->timeline;
    if (timeline.count() == 0) return "<h3>Operations <small>none</small></h3>\n";
    std::vector<Cells> rows;
    for (const Timeline::Lane& lane : timeline.lanes()) {
      std::vector<std::string> troubles;
      for (const auto& [outcome, count] : lane.troubles) {
        troubles.push_back(coloured("warning", format("{} {}", grouped(count), outcome)));
      }
      rows.push_back({std::string(lane.name), grouped(lane.count), grouped(lane.bytes),
                      brief_time(lane.shortest), brief_time(lane.longest), join(troubles)});
    }
    const bool all_listed = timeline.count() == timeline.listed().size();
    return format(
        "<h3>Operations <small>{}</small></h3>\n<div class=\"wide\">{}</div>\n{}"
        "<details><summary>{}</summary>{}</details>\n",
        all_listed ? "amber where the outcome was not ok"
                   : format("in slices of {}: darker is busier, amber had an outcome other than ok",
                            brief_time(timeline.slice_length())),
        timeline_diagram(timeline, device_.findings, anchor_),
        table("cnnnnt", {"Operation", "Count", "Bytes", "Shortest", "Longest", "Not ok"}, rows),
        all_listed ? "Every operation"
                   : format("The first {}; the option log= lists all", timeline.listed().size()),
        operation_table(timeline.listed()));
  }

  const DeviceReport& device_;
  const Family& family_;
  std::string anchor_;
};

struct Verdict {
  std::string_view word;
  std::string_view style;

  std::string tag() const { return format(R"(<b class="on-{}">{}</b>)", style, word); }
};

Verdict verdict_of(bool failed, const BreachRow& sum = {}) {
  if (failed) return {"FAIL", "error"};
  return sum.undecidable != 0 ? Verdict{"UNDECIDED", "undecidable"} : Verdict{"PASS", "met"};
}

std::string device_overview(const std::vector<DeviceReport>& devices) {
  std::vector<Cells> rows;
  for (const DeviceReport& device : devices) {
    const BreachRow sum = device.totals();
    const std::string counts = breach_counts(sum);
    const TimingRow* tightest = nullptr;
    std::size_t exercised = 0;
    for (const TimingRow& row : device.timing) {
      if (!row.worst) continue;
      ++exercised;
      if (!tightest || *row.slack() < *tightest->slack()) tightest = &row;
    }
    rows.push_back(
        {format(R"(<a href="#d{}">{}</a>)", rows.size(), markup_text(device.instance)),
         markup_text(device.part), verdict_of(device.failed, sum).tag(),
         counts.empty() ? "none" : counts, device.cycles ? grouped(*device.cycles) : "",
         device.timing.empty() ? "not checked"
                               : format("{} of {}", exercised, device.timing.size()),
         tightest ? format("{} {}", markup_text(tightest->rule), in_best_unit(*tightest->slack()))
                  : "",
         device.recording ? grouped(device.recording->timeline.count()) : ""});
  }
  return table("ccttnnnn",
               {"Instance", "Part", "Verdict", "Findings", "Bus cycles", "Timing rules exercised",
                "Least slack", "Operations"},
               rows);
}

std::string regression_section(const Regression& regression) {
  std::string html = format(
      "<section><h2>Regression <small>{} {}</small></h2>\n<p>{} {} passed, {} failed, {} "
      "without a result</p>\n",
      markup_text(regression.part), markup_text(regression.options),
      verdict_of(!regression.clean()).tag(), plural(regression.passed.size(), "seed"),
      grouped(regression.failures.size()), grouped(regression.missing.size()));
  if (!regression.missing.empty()) {
    html += format(R"(<p class="on-error">No result: {}</p>)", regression.missing.text());
  }
  std::vector<Cells> rows;
  for (const auto& [seed, cause, command] : regression.failures) {
    if (rows.size() == kMostFailedSeeds) {
      rows.push_back({"", grouped(regression.failures.size() - kMostFailedSeeds) + " more"});
      break;
    }
    rows.push_back({std::to_string(seed),
                    format("{}<br><code>{}</code>", markup_text(cause), markup_text(command))});
  }
  if (!rows.empty()) html += table("nt", {"Seed", "Cause, and the command that repeats it"}, rows);
  rows.clear();
  for (const auto& [name, count] : regression.operations) {
    rows.push_back({markup_text(name), grouped(count)});
  }
  if (!rows.empty()) {
    html += format("<details><summary>What the seeds did</summary>{}</details>",
                   table("cn", {"Operation", "Count"}, rows));
  }
  return html + "</section>\n";
}

}  // namespace

std::string to_html(const Report& report, std::span<const Family* const> families) {
  bool failed = false;
  BreachRow sum;
  std::string sections;
  for (const Regression& regression : report.regressions) {
    failed |= !regression.clean();
    sections += regression_section(regression);
  }
  for (std::size_t i = 0; i < report.devices.size(); ++i) {
    const DeviceReport& device = report.devices[i];
    failed |= device.failed;
    sum.add(device.totals());
    sections += format("<section id=\"d{}\"><h2>{} <small>{}</small></h2>\n{}</section>\n", i,
                       markup_text(device.instance), markup_text(device.part),
                       DevicePage(device, family_in(device, families), i).html());
  }
  std::string counts = breach_counts(sum);
  if (counts.empty()) counts = failed ? "not every seed passed" : "no findings";
  if (!failed && sum.errors != 0) counts += "; on_error=continue lets errors pass";
  const bool exercised = std::ranges::any_of(report.devices, [](const DeviceReport& device) {
    return std::ranges::any_of(device.timing, [](const TimingRow& row) { return row.count != 0; });
  });
  if (!failed && !exercised) counts += "; no timing rule was exercised";
  const auto has_unchecked = [](const DeviceReport& device) { return !device.unchecked.empty(); };
  if (!failed && std::ranges::any_of(report.devices, has_unchecked)) {
    counts += "; some rules were not checked";
  }
  const Verdict verdict = verdict_of(failed, sum);
  return format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>{0}: veriflash report</title>
<style>{1}</style></head>
<body><h1><b class="verdict {2}">{0}</b><span>{3}</span><small>veriflash report</small></h1>
{4}{5}</body></html>
)",
      verdict.word, kHtmlStyle, verdict.style, counts,
      report.devices.empty() ? "" : device_overview(report.devices), sections);
}

}  // namespace veriflash
