#include "report/html.hpp"

#include <cmath>
#include <cstdlib>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "report/recorder.hpp"
#include "support/probe.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {
namespace {

const std::string kHostile = "<script>alert(\"&\")</script>\xFF\x01";

Probe recorded(const std::string& part, const std::string& options = "") {
  Probe probe(part, options);
  probe.chip().instance().record();
  return probe;
}

DeviceReport device_of(Probe& probe) {
  probe.findings();
  return probe.chip().instance().report();
}

std::string html_of(const Report& report) { return to_html(report, families()); }
std::string page_of(Probe probe) { return html_of({{device_of(probe)}}); }

void nand_cycle(Probe& probe, Pin latch, std::uint8_t byte) {
  probe.set(latch, 1).set(nand::we_n, 0).drive(byte).wait(20_ns);
  probe.set(nand::we_n, 1).wait(10_ns).set(latch, 0).release().wait(10_ns);
}

void nand_read(Probe& probe) {
  probe.set(nand::re_n, 0).wait(25_ns).set(nand::re_n, 1).wait(15_ns);
}

/// Reads the ID, and then the status `gap` after WE# rose. tWHR is 60 ns.
Probe status_read_after(Time gap, const std::string& options = "", int times = 1) {
  Probe probe = recorded("MX30LF1G18AC", options);
  probe.wait(1_us).set(nand::ce_n, 0).wait(20_ns);
  nand_cycle(probe, nand::cle, 0x90);
  nand_cycle(probe, nand::ale, 0x00);
  probe.wait(60_ns);
  for (int byte = 0; byte < 2; ++byte) nand_read(probe);
  for (int i = 0; i < times; ++i) {
    probe.wait(100_ns);
    nand_cycle(probe, nand::cle, 0x70);
    probe.wait(gap - 20_ns);
    nand_read(probe);
  }
  probe.wait(30_ns).set(nand::ce_n, 1).wait(1_us);
  return probe;
}

void spi_frame(Probe& probe, std::uint8_t opcode) {
  probe.set(spinand::cs_n, 0);
  for (int bit = 7; bit >= 0; --bit) {
    probe.drive(0xC | (opcode >> bit & 1), 0xD).wait(10_ns);
    probe.set(spinand::sclk, 1).wait(10_ns).set(spinand::sclk, 0);
  }
  probe.wait(10_ns).set(spinand::cs_n, 1);
}

/// Selects the chip 400 us after power-up, with SCLK running for another chip all the while.
Probe selected_before_power_up() {
  Probe probe = recorded("MX35UF1GE4AC", "power_up=wait");
  probe.set(vcc, 0).wait(1_us).set(vcc, 1);
  for (int edge = 1; edge <= 20'000; ++edge) probe.wait(20_ns).set(spinand::sclk, edge % 2);
  spi_frame(probe.wait(20_ns), 0x06);
  probe.wait(1_us);
  return probe;
}

/// OE# rises 12 ns after WE# fell, where it must rise first.
Probe write_before_read_ended() {
  Probe probe = recorded("MX29GL512F");
  probe.wait(1_us).set(nor::a, 0x555).set(nor::ce_n, 0).set(nor::oe_n, 0).wait(120_ns);
  probe.set(nor::we_n, 0).wait(12_ns).set(nor::oe_n, 1).wait(30_ns).drive(0xF0).wait(50_ns);
  probe.set(nor::we_n, 1).wait(20_ns).set(nor::ce_n, 1).release().wait(1_us);
  return probe;
}

/// BYTE# falls 30 ns after CE#, and may take 5 ns at most.
Probe late_byte_pin() {
  Probe probe = recorded("MX29GL512F");
  probe.wait(1_us).set(nor::ce_n, 0).wait(30_ns).set(nor::byte_n, 0).wait(200_ns);
  probe.set(nor::ce_n, 1).wait(1_us);
  return probe;
}

Probe unknown_serial_command() {
  Probe probe = recorded("MX35UF1GE4AC");
  spi_frame(probe.wait(1_us), 0x06);
  spi_frame(probe.wait(29_ns), 0xE7);
  probe.wait(1_us);
  return probe;
}

Probe with_operations(std::uint64_t count) {
  Probe probe = recorded("MX30LF1G18AC");
  Time now;
  for (std::uint64_t i = 0; i < count; ++i) {
    const bool erase = i % 65 == 0 && i < count / 2;
    const std::string_view name = erase           ? "block-erase"
                                  : i < count / 2 ? "page-program"
                                                  : "page-read";
    const Time length = erase ? 1_ms : i < count / 2 ? 300_us : 25_us;
    probe.model().context().log(
        {now, now + length, name, i, erase ? 0U : 2048U, i == count / 4 + 1 ? "failed" : "ok"});
    now += length + 20_us * static_cast<std::int64_t>(i * i % 7);
  }
  return probe;
}

Report hostile_report() {
  Probe probe = status_read_after(50_ns);
  DeviceReport device = device_of(probe);
  device.instance = device.part = device.timing[0].rule = device.timing.back().rule = kHostile;
  device.findings.push_back({kHostile, Severity::error, 1_us, kHostile, {kHostile}});
  device.breaches.push_back({kHostile, 1});
  Regression regression{kHostile, kHostile, SeedSet::parse("1-9"), {{10, kHostile, kHostile}}};
  regression.operations[kHostile] = 1;
  return {{device}, {regression}};
}

std::size_t count_of(const std::string& page, const std::string& text) {
  std::size_t count = 0;
  for (auto at = page.find(text); at != page.npos; at = page.find(text, at + 1)) ++count;
  return count;
}

/// From `start` up to `end`.
std::string part_of(const std::string& page, const std::string& start, const std::string& end) {
  const auto at = page.find(start);
  INFO(start);
  REQUIRE(at != page.npos);
  return page.substr(at, page.find(end, at + start.size()) - at);
}

std::string card_of(const std::string& page, const std::string& rule) {
  return part_of(page, format("<h4>{}</h4>", rule), "</article>");
}

struct Bar {
  double left = 0;
  double right = 0;
};

Bar bar_in(const std::string& card, const std::string& style) {
  const std::string rect = part_of(card, format("<rect class=\"bar {}\"", style), ">");
  const auto number = [&](const std::string& name) {
    return std::stod(rect.substr(rect.find(format(" {}=\"", name)) + name.size() + 3));
  };
  return {number("x"), number("x") + number("width")};
}

bool near(double a, double b) { return std::abs(a - b) < 0.25; }

}  // namespace

TEST_CASE("a clean run passes, with its slack and the rules that it never exercised") {
  const std::string page = page_of(status_read_after(60_ns));
  CHECK_THAT(page, contains("<title>PASS") && contains("no findings") && !contains("<article"));
  const std::string timing = part_of(page, "<h3>Timing", "<h3>");
  CHECK_THAT(part_of(timing, ">tWHR<", "</tr>"), contains("&ge; 60 ns") && contains(">0 ns<"));
  // A 25 ns pulse against 10 ns fills the bar, and a 15 ns pause against 7 ns too.
  CHECK_THAT(part_of(timing, ">tRP<", "</tr>"),
             contains("+15 ns") && contains("left:50.0%;width:50.0%"));
  CHECK(timing.find(">tWHR<") < timing.find(">tRP<"));
  CHECK_THAT(timing, !contains(">tADL<"));
  CHECK_THAT(part_of(page, "<h3>Never exercised", "<h3>"),
             contains(">tADL<") && !contains(">tWHR<"));
  CHECK_THAT(part_of(page, "<h3>Operations", "</section>"), contains("read-id"));
}

TEST_CASE("a short gap is drawn to scale against its limit, between the edges of its pins") {
  const std::string page = page_of(status_read_after(45_ns));
  CHECK_THAT(page, contains("<title>FAIL"));
  CHECK_THAT(page, contains("class=\"error\" style=\"left:37.5%;width:12.5%\""));
  const std::string card = card_of(page, "tWHR");
  const Bar gap = bar_in(card, "error");
  const Bar limit = bar_in(card, "limit");
  CHECK(gap.left == limit.left);
  CHECK(near(gap.right - gap.left, (limit.right - limit.left) * 45 / 60));
  CHECK_THAT(card, contains("45 ns: 15 ns too short") && contains("tWHR at least 60 ns"));
  CHECK_THAT(card, contains("WE# rose at 1360.000 ns") && contains("RE# fell at 1405.000 ns"));
  CHECK_THAT(card, contains(">70<") && contains(">E0<") && contains("70h read status"));
  CHECK_THAT(card, !contains(">wp_n<"));

  // An edge is "M x from V to"; y grows downwards.
  const auto edge_at = [&](const std::string& pin, double x) {
    const std::string row = part_of(card, format("named end\" x=\"-10.0\" y=\"{}", pin), "/>");
    double from = 0;
    double to = 0;
    const std::string edge = part_of(row, format("M{:.1f} ", x), "H");
    REQUIRE(std::sscanf(edge.c_str(), "M%*f %lfV%lf", &from, &to) == 2);
    return from - to;
  };
  CHECK(edge_at("113.0\">we_n", gap.left) > 0);
  CHECK(edge_at("135.0\">re_n", limit.left + (gap.right - gap.left)) < 0);
}

TEST_CASE("a long gap keeps both its edges, however much happened between them") {
  const std::string card = card_of(page_of(selected_before_power_up()), "tVSL");
  const Bar gap = bar_in(card, "error");
  const Bar limit = bar_in(card, "limit");
  CHECK(gap.left == limit.left);
  CHECK(gap.right + 20 < limit.right);
  CHECK(limit.right <= 900);
  CHECK_THAT(card, contains("400.02 us") && contains("class=\"omitted\""));
  CHECK_THAT(part_of(card, ">vcc<", "/>"), contains(format("M{:.1f} 50.0V36.0", gap.left)));
  CHECK(card.size() < 20'000);
}

TEST_CASE("a negative gap runs backwards from its first event") {
  const std::string card = card_of(page_of(write_before_read_ended()), "Tghwl");
  const Bar gap = bar_in(card, "error");
  CHECK(gap.right - gap.left > 50);
  CHECK(near(gap.right, bar_in(card, "limit").left));
  CHECK_THAT(card, contains("-12 ns: 12 ns too short"));
}

TEST_CASE("a gap beyond a maximum is drawn longer than its limit") {
  const std::string card = card_of(page_of(late_byte_pin()), "Telfl");
  const Bar gap = bar_in(card, "warning");
  const Bar limit = bar_in(card, "limit");
  CHECK(near((gap.right - gap.left) / 6, limit.right - limit.left));
  CHECK_THAT(card, contains("25 ns too long") && contains("at most 5 ns") && contains(">byte_n<"));
}

TEST_CASE("a protocol finding gets a marker and no bars, and errors come before warnings") {
  const std::string page = page_of(unknown_serial_command());
  const std::string card = card_of(page, "unknown-command");
  CHECK_THAT(card, contains("marker warning") && contains(">sio[0]<") && !contains("bar limit"));
  CHECK(page.find("<h4>tCS<") < page.find("<h4>unknown-command<"));
}

TEST_CASE("every printed finding has a diagram, and the rest are counted") {
  const std::string card = card_of(page_of(status_read_after(50_ns, "", 25)), "tWHR");
  CHECK(count_of(card, "<svg") == 10);
  CHECK(count_of(card, " open>") == 1);
  CHECK_THAT(card, contains("25 errors") && contains("15 more"));
}

TEST_CASE("a finding at the last instant of a run shows its edge") {
  Probe probe = recorded("MX30LF1G18AC");
  probe.wait(1_us).set(nand::ce_n, 0).set(nand::cle, 1).drive(0x70).wait(50_ns);
  probe.set(nand::we_n, 0).wait(9_ns).set(nand::we_n, 1);
  const std::string card = card_of(page_of(std::move(probe)), "tWP");
  CHECK_THAT(part_of(card, ">we_n<", "/>"), contains("116.0V102.0"));
}

TEST_CASE("waived and continued errors pass, and the page says why") {
  CHECK_THAT(page_of(status_read_after(50_ns, "waive=tWHR")),
             contains("<title>PASS") && contains("1 waived"));
  CHECK_THAT(page_of(status_read_after(50_ns, "on_error=continue")),
             contains("<title>PASS") && contains("on_error=continue") && contains("1 error"));
}

TEST_CASE("an undecidable margin is no pass, and a run that did nothing says so") {
  DeviceReport device{"flash", "P"};
  CHECK_THAT(html_of({{device}}), contains("no timing rule was exercised"));
  device.breaches.push_back({.rule = "tWP", .undecidable = 1});
  CHECK_THAT(html_of({{device}}), contains("<title>UNDECIDED") && !contains("PASS"));
}

TEST_CASE("only an HTML report makes a chip record") {
  const Scratch files;
  for (const std::string name : {"r.json", "r.HTML"}) {
    Probe probe("MX30LF1G18AC", "report=" + files.path(name));
    CHECK((device_of(probe).recording != nullptr) == (name == "r.HTML"));
    probe.chip().finish();
  }
  CHECK(files.read("r.HTML").starts_with("<!DOCTYPE html>"));
}

TEST_CASE("a report from JSON has everything but the diagrams") {
  Probe probe = write_before_read_ended();
  const std::string page = html_of(from_json(to_json({{device_of(probe)}}), "r.json"));
  CHECK_THAT(card_of(page, "Tghwl"), contains("OE# must rise before WE# begins a write."));
  CHECK_THAT(page, contains("class=\"slack\"") && !contains("<svg"));
}

TEST_CASE("a regression with a lost seed fails") {
  const std::string page =
      html_of({{}, {{"P", "", SeedSet::parse("1-9"), {}, SeedSet::parse("10")}}});
  CHECK_THAT(page, contains("<title>FAIL") && contains("9 seeds passed") && contains("result: 10"));
}

TEST_CASE("users' text stays text, and the page refers to nothing outside itself") {
  const std::string page = html_of(hostile_report());
  CHECK_THAT(page, contains("&lt;script&gt;alert(&quot;&amp;&quot;)"));
  for (const char* text :
       {"<script", "\xFF", "\x01", "src=", "url(", "@import", "http:", "https:"}) {
    CHECK(count_of(page, text) == 0);
  }
  CHECK(count_of(page, "href=") == count_of(page, "href=\"#"));
}

TEST_CASE("a million operations make a small page, in which one failure still shows") {
  const std::string page = page_of(with_operations(1'000'000));
  CHECK(page.size() < 120'000);
  CHECK_THAT(page, contains("1,000,000") && contains("1 failed") && contains("op troubled"));
  CHECK_THAT(part_of(page, "\"c\">page-read<", "</tr>"),
             contains(">500,000<") && contains(">1,024,000,000<"));
}

TEST_CASE("the timeline keeps each operation's time, in whatever order they end") {
  Timeline timeline;
  timeline.add({10_s, 10_s + 50_ns, "read"});
  timeline.add({1_s, 11_s, "erase"});
  timeline.add({200_s, 200_s, "read"});
  CHECK(timeline.start() == 1_s);
  CHECK(timeline.end() == 200_s);
  const auto slice_at = [&](int lane, Time time) {
    return timeline.lanes()[lane].slices.at((time - timeline.origin()).ps() /
                                            timeline.slice_length().ps());
  };
  CHECK(timeline.slice_length() < 1_s);
  CHECK(slice_at(0, 10_s).occupied == 50_ns);
  CHECK(slice_at(0, 200_s).touched);
  CHECK(slice_at(1, 5_s).occupied == timeline.slice_length());
  CHECK(!slice_at(1, 13_s).touched);
}

TEST_CASE("pages for ci/browser, written to the current folder", "[.pages]") {
  write_file("clean.html", page_of(status_read_after(60_ns)));
  write_file("short.html", page_of(status_read_after(45_ns, "", 12)));
  write_file("long.html", page_of(selected_before_power_up()));
  write_file("negative.html", page_of(write_before_read_ended()));
  write_file("maximum.html", page_of(late_byte_pin()));
  write_file("protocol.html", page_of(unknown_serial_command()));
  write_file("million.html", page_of(with_operations(1'000'000)));
  write_file("hostile.html", html_of(hostile_report()));
}

}  // namespace veriflash::test
