// The style sheet of the HTML report and its diagrams.
#pragma once

#include <string_view>

namespace veriflash {

// A class that names a meaning (error, host, ...) only sets --ink; shapes say how to use it.
constexpr std::string_view kHtmlStyle = R"css(
:root { color-scheme: light dark;
  --page: #fff; --panel: #f5f6f8; --text: #1b1f24; --faint: #5d6672; --rule: #d6dae0;
  --error: #c62828; --warning: #a35f00; --undecidable: #7445b8; --met: #1d7a3e;
  --host: #1d5fb8; --chip: #0b7d70; }
@media (prefers-color-scheme: dark) { :root {
  --page: #12151a; --panel: #1b2027; --text: #dfe3e8; --faint: #929ba7; --rule: #323943;
  --error: #ff7068; --warning: #e8ab3c; --undecidable: #bd98f5; --met: #56c47c;
  --host: #6aabff; --chip: #45cdb8; } }
* { box-sizing: border-box; }
body { max-width: 1064px; margin: 0 auto; padding: 20px 24px 48px; background: var(--page);
  color: var(--text); font: 13px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h2, h4, td.c, td.n, time, code, svg {
  font-family: ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; }
h1 { display: flex; gap: 14px; align-items: center; margin: 0 0 14px; font-size: 17px; }
h1 small { margin-left: auto; }
h2 { margin: 30px 0 0; padding-bottom: 5px; border-bottom: 2px solid var(--text); font-size: 16px; }
h3 { margin: 22px 0 6px; font-size: 14px; }
small { color: var(--faint); font-size: 12px; font-weight: 400; margin-left: 6px; }
a { color: var(--host); }
code { color: var(--faint); font-size: 12px; }
summary { cursor: pointer; padding: 4px 0; color: var(--faint); }
.verdict { padding: 4px 14px; border-radius: 4px; background: var(--ink); color: var(--page); }
.wide { overflow-x: auto; }

.error, .on-error, .clash, .unknown { --ink: var(--error); }
.warning, .on-warning, .troubled { --ink: var(--warning); }
.undecidable, .on-undecidable { --ink: var(--undecidable); }
.met, .on-met { --ink: var(--met); }
.waived, .on-waived, .limit, .on-limit, .floating, .invalid, .decoded { --ink: var(--faint); }
.host { --ink: var(--host); }
.chip { --ink: var(--chip); }
[class^="on-"] { color: var(--ink); fill: var(--ink); }

table { width: 100%; border-collapse: collapse; overflow-wrap: break-word; }
th, td { padding: 3px 8px; border-bottom: 1px solid var(--rule); text-align: left; }
th { color: var(--faint); font-size: 12px; font-weight: 600; white-space: nowrap; }
tr:hover td { background: var(--panel); }
td.c, td.n { font-size: 12px; white-space: nowrap; }
td span { white-space: nowrap; }
.n { text-align: right; }
.b { width: 170px; min-width: 110px; }
.slack { position: relative; height: 10px; background: var(--panel); }
.slack i { position: absolute; height: 100%; background: var(--ink); }
.slack::after { content: ""; position: absolute; inset: -3px auto -3px 50%;
  border-left: 1px solid var(--text); }

article { margin: 10px 0; border: 1px solid var(--rule); border-left: 4px solid var(--ink);
  border-radius: 4px; }
article header { display: flex; gap: 12px; align-items: baseline; padding: 6px 12px;
  background: var(--panel); }
article h4 { margin: 0; font-size: 14px; flex: none; }
article header p { margin: 0; flex: 1; color: var(--faint); }
.finding { padding: 0 12px; border-top: 1px solid var(--rule); }
.finding > summary { color: var(--text); }
.finding > div { scroll-margin-top: 80px; }
.finding time { margin: 0 12px; font-size: 12px; }
.note { margin: 0 0 6px 15px; color: var(--faint); }
article > .note { margin: 0; padding: 4px 27px; border-top: 1px solid var(--rule); }
.legend { margin: 0; color: var(--faint); font-size: 12px; }
.legend i { display: inline-block; width: 16px; height: 10px; margin: 0 5px 0 14px;
  border: 1px solid var(--ink, var(--faint)); }
.legend i:first-child { margin-left: 0; }
.legend .invalid { background: var(--rule); }
.legend .clash { background: var(--error); }
.legend .cut { width: 5px; border-style: none dashed; }
.legend .omitted { border-style: dotted; background: var(--panel); }

svg { display: block; width: 100%; min-width: 760px; margin: 6px 0; font-size: 11px;
  fill: var(--text); }
text.end { text-anchor: end; }
text.middle { text-anchor: middle; }
.pin, .faint { fill: var(--faint); }
.pin.named { fill: var(--text); font-weight: 700; }
.line { fill: none; stroke: var(--ink); stroke-width: 1.4; stroke-linecap: square; }
.line.floating { stroke-width: 1; }
.box { stroke: var(--ink); fill: var(--ink); fill-opacity: .1; }
.box.invalid, .box.clash, .box.unknown { fill-opacity: .35; }
.box.decoded { stroke-opacity: .5; fill-opacity: .05; }
.high { fill: var(--ink); fill-opacity: .08; }
.span { fill: var(--ink); fill-opacity: .11; }
.bar { fill: var(--ink); }
.edge { stroke: var(--text); stroke-width: .8; }
.marker { stroke: var(--ink); stroke-width: 1.6; }
.due { stroke: var(--faint); stroke-dasharray: 4 3; }
path.cut { stroke: var(--faint); stroke-width: .7; stroke-dasharray: 2 2; }
rect.omitted { fill: var(--panel); stroke: var(--faint); stroke-width: .7; stroke-dasharray: 1 2; }
.scale { fill: none; stroke: var(--faint); }
.grid { stroke: var(--rule); }
.op { stroke: var(--host); stroke-width: 11; }
.op.troubled { stroke: var(--warning); stroke-width: 17; }
.shade0 { stroke-opacity: .4; }
.shade1 { stroke-opacity: .6; }
.shade2 { stroke-opacity: .8; }
@media print { article, tr { break-inside: avoid; } * { print-color-adjust: exact; } }
)css";

}  // namespace veriflash
