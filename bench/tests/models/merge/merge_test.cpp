#include "report/merge.hpp"

#include <algorithm>
#include <set>

#include "core/random.hpp"
#include "core/text.hpp"
#include "report/junit.hpp"
#include "support/catch.hpp"

namespace veriflash::test {
namespace {

DeviceReport device_with(std::vector<TimingRow> timing) {
  DeviceReport device{"tb.flash", "PART"};
  device.timing = std::move(timing);
  return device;
}

Report shard(const std::string& passed, const std::string& missing = "") {
  return {{}, {{"PART", "", SeedSet::parse(passed), {}, SeedSet::parse(missing)}}};
}

Report sum_of(const std::vector<Report>& reports) {
  Report total;
  for (const Report& report : reports) merge(total, report);
  return total;
}

Report random_seed_report(std::uint64_t seed) {
  Random random(seed, "report");
  const Time limit = 1_ns * (1 + random.below(3));
  const Time worst = limit + 1_ns * random.below(2);
  Report report = shard(std::to_string(seed));
  DeviceReport& device =
      report.devices.emplace_back(device_with({{"tWP", false, limit, worst, 5}}));
  device.part = random.chance(0.5) ? "A" : "B";
  const std::string rule = random.chance(0.5) ? "busy" : "protected";
  device.breaches = {{rule, 0, 4}};
  for (int i = 0; i < 4; ++i) {
    device.findings.push_back(
        {rule, Severity::warning, 1_ns * random.below(9), format("{}", seed)});
  }
  report.regressions[0].operations[rule] = seed;
  return report;
}

TEST_CASE("seeds are read in any order and written as sorted ranges") {
  CHECK(SeedSet::parse("7").text() == "7");
  CHECK(SeedSet::parse("42, 1 - 10,11,5-6,0").text() == "0-11,42");
  CHECK(SeedSet::parse("1-100,90-120").size() == 120);
  CHECK_THROWS_WITH(SeedSet::parse("9-3"), contains("runs backwards"));
  CHECK_THROWS_WITH(SeedSet::parse("-3"), contains("no range"));
  CHECK_THROWS_WITH(SeedSet::parse("1-0xFFFFFFFFFFFFFFFF"), contains("largest seed"));
  CHECK_THROWS_AS(SeedSet::parse("1..5"), Error);
}

TEST_CASE("seed sets subtract and intersect as plain sets do") {
  Random random(1, "sets");
  for (int round = 0; round < 300; ++round) {
    SeedSet sets[2];
    std::set<std::uint64_t> plain[2];
    for (int i = 0; i < 10; ++i) {
      const std::uint64_t first = random.below(50);
      const std::uint64_t last = first + random.below(8);
      sets[i % 2].add({first, last});
      for (auto seed = first; seed <= last; ++seed) plain[i % 2].insert(seed);
    }
    SeedSet only;
    SeedSet both;
    for (const auto seed : plain[0]) (plain[1].contains(seed) ? both : only).add(seed);
    REQUIRE(sets[0].size() == plain[0].size());
    REQUIRE(sets[0].without(sets[1]).text() == only.text());
    REQUIRE(sets[0].shared_with(sets[1]).text() == both.text());
  }
}

TEST_CASE("merging adds counts and keeps the gap with the least slack") {
  const Report total = sum_of({
      {{device_with({{"tWP", false, 10_ns, 12_ns, 3, 0},
                     {"fC", false, 9_ns, 10_ns, 1, 0},
                     {"tCEM", true, 8_us, 2_us, 1, 0},
                     {"tWW", false, 100_ns, {}, 0, 0}})}},
      {{device_with({{"tWP", false, 10_ns, 9_ns, 4, 2},
                     {"fC", false, 50_ns, 50_ns, 1, 0},
                     {"tCEM", true, 8_us, 7_us, 1, 0},
                     {"tWW", false, 100_ns, 300_ns, 1, 0}})}},
  });
  REQUIRE(total.devices.size() == 1);
  const std::vector<TimingRow>& rows = total.devices[0].timing;
  CHECK(rows[0].worst == 9_ns);
  CHECK(rows[0].count == 7);
  CHECK(rows[0].violations == 2);
  CHECK((rows[1].limit == 50_ns && rows[1].worst == 50_ns));
  CHECK(rows[2].worst == 7_us);
  CHECK(rows[3].worst == 300_ns);
}

TEST_CASE("the sum depends neither on order nor on grouping, and survives JSON") {
  std::vector<Report> seeds;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) seeds.push_back(random_seed_report(seed));
  const Report whole = sum_of(seeds);
  CHECK(whole.devices.size() == 2);
  CHECK(whole.devices[0].warnings() + whole.devices[1].warnings() == 160);
  CHECK(whole.devices[0].findings.size() == 20);

  std::ranges::reverse(seeds);
  std::vector<Report> shards(3);
  for (std::size_t i = 0; i < seeds.size(); ++i) merge(shards[i % 3], seeds[i]);
  for (Report& report : shards) report = from_json(to_json(report), "shard");
  CHECK(to_json(sum_of(shards)) == to_json(whole));
}

TEST_CASE("one report's warnings cannot hide another's error") {
  DeviceReport mild = device_with({});
  mild.findings.assign(10, {"misuse", Severity::warning, 1_ns, "mild"});
  DeviceReport grave = device_with({});
  grave.findings = {{"misuse", Severity::error, 2_ns, "grave"}};
  const Report total = sum_of({{{mild}}, {{grave}}});
  REQUIRE(total.devices.at(0).findings.size() == 10);
  CHECK(total.devices[0].findings.back().message == "grave");
}

TEST_CASE("a seed is never counted twice") {
  Report total = shard("1-10");
  Report again = shard("8-12");
  again.devices = {device_with({})};
  const std::string before = to_json(total);
  CHECK_THROWS_WITH(merge(total, again), contains("seeds 8-10 of PART"));
  CHECK(to_json(total) == before);

  again.regressions[0].options = "--byte-mode";
  merge(total, again);
  CHECK(total.regressions.size() == 2);
}

TEST_CASE("missing seeds stay missing until a later shard has run them") {
  Report total = sum_of({shard("1-3", "4-10"), shard("4-8")});
  CHECK(total.regressions[0].missing.text() == "9-10");
  CHECK_FALSE(total.regressions[0].clean());
  merge(total, shard("9-10"));
  CHECK(total.regressions[0].clean());
}

TEST_CASE("a report that both passes and fails a seed is refused") {
  Report report = shard("1-10");
  report.regressions[0].failures = {{5, "cause", "command"}};
  CHECK_THROWS_WITH(from_json(to_json(report), "s.json"), contains("more than one result"));
}

TEST_CASE("JUnit has a case for each rule and each seed") {
  Report report = shard("1-2", "4-9");
  report.regressions[0].failures = {{3, "wrong byte", "veriflash regress --seeds 3"}};
  DeviceReport& device = report.devices.emplace_back(device_with({
      {"tWP", false, 10_ns, 9_ns, 4, 1},
      {"tWH", false, 7_ns, 10_ns, 4, 0},
      {"tWW", false, 100_ns, {}, 0, 0},
  }));
  device.failed = true;
  device.breaches = {{"tWP", 1}, {"protected", 0, 2}};
  device.findings = {{"tWP", Severity::error, 5_ns, "too short", {"WE# fell"}}};

  const std::string xml = to_junit(report);
  CHECK_THAT(xml, contains(R"(name="veriflash" tests="8" failures="2" errors="1" skipped="1")"));
  CHECK_THAT(xml, contains(R"(name="seed 2" time="0"/>)"));
  CHECK_THAT(xml, contains("repeat: veriflash regress --seeds 3"));
  CHECK_THAT(xml, contains(R"(<failure message="too short">)"));
  CHECK_THAT(xml, contains("error: 5.000 ns: too short\n  note: WE# fell"));
  CHECK_THAT(xml, contains("slack 3.000 ns"));

  device.failed = false;  // on_error=continue
  CHECK_THAT(to_junit(report), contains(R"(tests="8" failures="1")"));
}

TEST_CASE("any text stays text in JUnit") {
  Report report;
  report.devices.push_back({"a<b>&\"c\"]]>\x01\xFF\xED\xA0\x80 µ€😀\xE2\x82", "P"});
  CHECK_THAT(to_junit(report),
             contains("name=\"a&lt;b&gt;&amp;&quot;c&quot;]]&gt;����� µ€😀�� (P)\""));
}

}  // namespace
}  // namespace veriflash::test
