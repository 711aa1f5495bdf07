// Built-in parts and users' own part files.
#include <algorithm>
#include <utility>
#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "support/probe.hpp"
#include "support/property/property.hpp"
#include "support/scratch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

const std::string kBase = "base = \"MX30LF1G18AC\"\n";
const std::string kSmallPage = kBase + R"(name = "K9F1208"
geometry = { page_bytes = 512, spare_bytes = 16, pages_per_block = 32, blocks = 4096 })";

/// A part's template with every value uncommented.
std::string spelt_out(const std::string& part) {
  std::string text;
  const std::string commented = part_template(load_part(part), part);
  for (const std::string_view line : split(commented, '\n')) {
    const bool value = line.starts_with("# ") && line.find(" = ") != std::string_view::npos;
    text += std::string(line.substr(value ? 2 : 0)) + "\n";
  }
  return text;
}

}  // namespace

TEST_CASE("every part of the contract is found, in any case and by ordering number") {
  for (const char* name :
       {"MX30LF1G18AC", "MX30UF4G18AC", "MX30UF4G16AC", "MX60LF8G28AD", "MX35UF1GE4AC",
        "MX35UF2GE4AC", "MX29GL512FH-10Q", "MX29GL512FL-10Q", "MX29GL512FH-11G", "MX29GL512FL-11G",
        "MX29GL512FU-11G", "MX29GL512FD-11G", "MX29GL512FU-12G", "MX29GL512FD-12G"}) {
    CHECK(Chip(lower_case(name)).instance().part().name() == name);
  }
  CHECK(load_part("MX29GL512F").name() == "MX29GL512FH-10Q");
  CHECK(load_part("mx30lf1g18ac-xkj").name() == "MX30LF1G18AC");
  CHECK_THROWS_WITH(load_part("MX30LF1G18"), contains("did you mean 'MX30LF1G18AC'?"));
  CHECK_THROWS_WITH(load_part(""), contains("no part is given"));
}

TEST_CASE("every built-in part has a row in vectors/, which puts it on its family's benches") {
  Names listed;
  for (const char* table : {"nand/parts.tsv", "spinand/parts.tsv", "nor/variants.tsv"}) {
    for (const std::string& part : parts_in(table)) listed.push_back(part);
  }
  std::ranges::sort(listed);
  Names built_in = part_names();
  std::ranges::sort(built_in);
  CHECK(built_in == listed);
}

TEST_CASE("a base and the values that differ make a new chip") {
  const Scratch scratch;
  scratch.write("slow.toml", kBase + "name = \"SLOW\"\n[ac]\ntWP = \"15ns\"\n");
  Probe probe(scratch.write("small.toml", "base = \"slow.toml\"\ngeometry.blocks = 512\n"));
  CHECK(probe.timing("tWP").limit == 15_ns);
  CHECK(probe.timing("tWH").limit == 7_ns);
  CHECK(probe.chip().instance().geometry().blocks == 512);
  CHECK(probe.chip().instance().part().name() == "SLOW");
}

TEST_CASE("a part has its base's summary only while it changes none of its values") {
  const auto [text, summary] = GENERATE(table<std::string, std::string>({
      {kBase + "name = 'MINE'\ngeometry.blocks = 1024", "1 Gbit parallel NAND, 3 V, x8"},
      {kBase + "summary = 'Mine'\ngeometry.blocks = 512", "Mine"},
      {kSmallPage, "512 Mbit parallel NAND, based on MX30LF1G18AC"},
      {kBase + "geometry.bus_bits = 16", "1 Gbit parallel NAND, based on MX30LF1G18AC"},
      {"base = 'MX35UF2GE4AC'\ngeometry.blocks = 1536",
       "1536 Mbit SPI NAND, based on MX35UF2GE4AC"},
      {"base = 'MX29GL512F'\nac.Taa = '120ns'", "512 Mbit parallel NOR, based on MX29GL512F"},
      {"base = 'small.toml'", "512 Mbit parallel NAND, based on small.toml"},
  }));
  const Scratch scratch;
  scratch.write("small.toml", kSmallPage);
  CHECK(summary_of(load_part(scratch.write("p.toml", text))) == summary);
}

TEST_CASE("every built-in part has a summary of its own, which begins with its size") {
  for (const std::string& name : part_names()) {
    const Chip chip(name);
    const std::uint64_t mbit = chip.instance().geometry().main_bytes() >> 17;
    const std::string summary = chip.instance().part().text("summary");
    CAPTURE(name, summary);
    CHECK(summary.starts_with(mbit < 1024 ? format("{} Mbit", mbit)
                                          : format("{} Gbit", mbit / 1024)));
  }
}

TEST_CASE("only a parallel NAND with 512-byte pages has a remark") {
  const Scratch scratch;
  const Names remarks = remarks_on(load_part(scratch.write("p.toml", kSmallPage)));
  REQUIRE(remarks.size() == 1);
  CHECK_THAT(remarks[0], contains("small-page commands are not modelled"));
  CHECK(remarks_on(load_part(scratch.write("p.toml",
                                           "base = 'MX35UF1GE4AC'\n"
                                           "geometry.page_bytes = 512")))
            .empty());
  for (const std::string& name : part_names()) CHECK(remarks_on(load_part(name)).empty());
}

TEST_CASE("a run on a part with 512-byte pages has one hint, and no error") {
  const Scratch scratch;
  Probe probe(scratch.write("p.toml", kSmallPage));
  probe.chip().finish();
  probe.chip().finish();
  const std::string start = "veriflash: hint: flash: K9F1208 has 512-byte pages, but small-page";
  CHECK_THAT(probe.text(), contains(start));
  CHECK(probe.text().find(start) == probe.text().rfind(start));
  CHECK(probe.errors().empty());
}

TEST_CASE("a mistyped key is refused in a base of the user's own too") {
  const Scratch scratch;
  scratch.write("slow.toml", kBase + "[ac]\ntWPP = \"15ns\"\n");
  CHECK_THROWS_WITH(Chip(scratch.write("small.toml", "base = \"slow.toml\"\n")),
                    contains("slow.toml:3: unknown key 'ac.tWPP'; did you mean 'ac.tWP'?"));
}

TEST_CASE("a switch that is turned off leaves its base's keys unread, and that is no mistake") {
  const Scratch scratch;
  scratch.write("a.toml", "base = \"MX60LF8G28AD\"\nbusy.tPROG_RAND.typ = \"350us\"\n");
  CHECK_NOTHROW(Chip(scratch.write("b.toml", "base = \"a.toml\"\nfeatures.randomizer = false\n")));
}

TEST_CASE("a part file loads however it was saved") {
  const std::string clean = kBase + "\n[ac]\ntWP = \"15ns\"";
  std::string utf16 = "\xFF\xFE";
  std::string crlf = "\xEF\xBB\xBF";
  for (const char c : clean) {
    utf16 += {c, '\0'};
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
  }
  const Scratch scratch;
  for (const std::string& text : {clean, utf16, crlf}) {
    CHECK(load_part(scratch.write("PART.TOML", text)).time("ac.tWP") == 15_ns);
  }
}

TEST_CASE("a part file with a mistake is refused with file and line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {kBase + "[ac]\ntWPP = \"1ns\"", "p.toml:3: unknown key 'ac.tWPP'; did you mean 'ac.tWP'?"},
      {kBase + "[ac]\ntWP = 10", "p.toml:3: ac.tWP: it takes a time with its unit"},
      {kBase + "[ac]\ntWP = 2.5", "p.toml:3: ac.tWP: a value is"},
      {kBase + "[ac]\ntWP = \"-1ns\"", "p.toml:3: ac.tWP: '-1ns' is not a time"},
      {kBase + "[geometry]\nblocks = 0", "p.toml:3: geometry.blocks: 0 is not from"},
      {kBase + "[busy]\ntPROG.typ = \"1s\"", "p.toml:3: busy.tPROG.typ: the typical time, 1 s"},
      {kBase + "[busy]\ntPROG.max = \"1us\"", "p.toml:3: busy.tPROG.max: the typical time"},
      {kBase + "[busy]\ntPROG = \"1ms\"", "p.toml:3: busy.tPROG: it takes a table"},
      {kBase + "id = [1, 2, 256]", "p.toml:2: id: "},
      {kBase + "name = \"\"", "p.toml:2: name: "},
      {kBase + "family = \"dram\"", "p.toml:2: family: unknown family 'dram'"},
      {kBase + "format = 2", "p.toml:2: format: this release reads formats up to 1"},
      {kBase + "[ac", "p.toml:2: "},
      {kBase + std::string(5000, '.'), "p.toml:2: the line has more than 200 dots"},
      {"base = \"MX30LF1G18\"", "p.toml:1: base: unknown part"},
      {"base = \"p.toml\"", "p.toml:1: base: the bases form a loop"},
      {"", "p.toml: the file names no part to start from"},
      {"family = \"nand\"\nname = \"x\"", "is missing"},
      {std::string(2 << 20, '\n'), "1048576"},
  }));
  const Scratch scratch;
  CHECK_THROWS_WITH(Chip(scratch.write("p.toml", text)), contains(message));
}

TEST_CASE("a part's template is that part again, as printed and with every line uncommented") {
  const Scratch scratch;
  for (const std::string& name : part_names()) {
    INFO(name);
    const std::string report = to_json({{Chip(name).instance().report()}});
    for (const std::string& text : {part_template(load_part(name), name), spelt_out(name)}) {
      DeviceReport own = Chip(scratch.write("p.toml", text)).instance().report();
      CHECK(std::exchange(own.part, name) == "MY-PART");
      CHECK(to_json({{own}}) == report);
    }
  }
}

TEST_CASE("no damaged part file crashes or hangs") {
  const Scratch scratch;
  const std::vector<std::string> files{spelt_out("MX60LF8G28AD"), spelt_out("MX35UF1GE4AC"),
                                       spelt_out("MX29GL512F")};
  const std::vector<std::string> pieces{"0",  "1", "9999", "-", "\"", "[",    "]", "{",
                                        "\n", "=", ".",    "#", "",   "\xFF", "'", "\\"};
  check_property(300, [&] {
    std::string text = draw_one_of(files);
    for (auto n = draw(1, 3); n > 0; --n) {
      const std::size_t at = draw(0, text.size() - 1);
      text.replace(draw(0, 1) != 0 ? at : std::min(text.find("= ", at), text.size() - 3) + 2,
                   draw(0, 2), draw_one_of(pieces));
    }
    try {
      Probe(scratch.write("p.toml", text)).wait(10_ms);
    } catch (const Error& error) {
      expect(std::string(error.what()).find("p.toml") != std::string::npos, error.what());
    }
  });
  SUCCEED();
}

}  // namespace veriflash::test
