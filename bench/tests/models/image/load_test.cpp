#include <unistd.h>

#include "core/text.hpp"
#include "image/content.hpp"
#include "image/text_file.hpp"
#include "models/image/memory.hpp"
#include "support/catch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using namespace std::string_literals;

std::string sample(const std::string& name) {
  return read_file(source_path("bench/tests/models/image/samples/" + name), 1 << 20);
}

std::string counting(std::size_t size) {
  std::string bytes;
  for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(i % 251);
  return bytes;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string widened(const std::string& ascii, std::size_t unit_bytes, bool big_endian) {
  const std::string zeros(unit_bytes - 1, '\0');
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? zeros + c : c + zeros;
  return bytes;
}

struct ToolSample {
  const char* name;
  std::uint64_t address;
  const char* options = "";
};

const std::vector<ToolSample> kToolSamples = {
    {"objcopy-segment.hex", 0x1FFE0},
    {"objcopy-linear.hex", 0x20FFE0},
    {"objcopy.srec", 0x100},
    {"objcopy.vh", 0x100},
    {"srec_cat-linear.mcs", 0x20FFE8},
    {"srec_cat-segment.hex", 0x1FFE8},
    {"srec_cat.s19", 0x100},
    {"srec_cat.s28", 0x20FFE8},
    {"srec_cat.s37", 0x200FFE8},
    {"srec_cat-16.vmem", 0x100, "image_order=big"},
    {"srec_cat-32.vmem", 0x100, "image_width=32 image_order=big"}};

}  // namespace

TEST_CASE("files from objcopy and srec_cat load, however they were saved since") {
  const ToolSample tool = GENERATE(from_range(kToolSamples));
  const std::string clean = replaced(sample(tool.name), "\r", "");
  const std::string dos = replaced(clean, "\n", "\r\n");
  const std::vector<std::string> forms = {sample(tool.name),
                                          dos + "\x1A",
                                          replaced(clean, "\n", "\r"),
                                          lower_case(clean),
                                          clean.substr(0, clean.size() - 1),
                                          "\n \n" + replaced(clean, "\n", " \t\n\n  "),
                                          replaced(clean, "\n", "\xC2\xA0\n"),
                                          "// 25 \xB5s in Latin-1\n" + clean,
                                          "\xEF\xBB\xBF" + dos,
                                          "\xFF\xFE" + widened(dos, 2, false),
                                          "\xFE\xFF" + widened(dos, 2, true),
                                          widened(dos, 2, false),
                                          widened(clean, 2, true),
                                          "\xFF\xFE\0\0"s + widened(clean, 4, false),
                                          "\0\0\xFE\xFF"s + widened(clean, 4, true)};
  for (std::size_t form = 0; form < forms.size(); ++form) {
    CAPTURE(tool.name, form);
    Memory chip(kLargeNor);
    chip.load(tool.name, forms[form], tool.options);
    CHECK(chip.at(tool.address - 1, 82) == "\xFF" + sample("pattern.bin") + "\xFF");
  }
}

TEST_CASE("text is decoded to UTF-8 with LF") {
  const std::string text = "\xC2\xB5 \xE2\x82\xAC \xF0\x9F\x98\x80\n";
  CHECK(decode_text(text) == text);
  CHECK(decode_text("\xFF\xFE\xB5\0 \0\xAC\x20 \0\x3D\xD8\x00\xDE\r\0\n\0"s) == text);
  CHECK(decode_text("a\xB5z\xE2\x82") == "a\xEF\xBF\xBDz\xEF\xBF\xBD\xEF\xBF\xBD");
  CHECK(decode_text("\xFF\xFE\x3D\xD8z\0"s) == "\xEF\xBF\xBDz");
  CHECK(decode_text("\xC0\x80") == "\xEF\xBF\xBD\xEF\xBF\xBD");
}

TEST_CASE("a character or a line end may lie across two reads of a long file") {
  for (std::size_t pad = 131'060; pad < 131'075; ++pad) {
    Memory chip;
    const std::string text = std::string(pad, ' ') + "\xE2\x80\x8B" + "12\r\n34\r\nzz";
    CHECK_THROWS_WITH(chip.load("a.mem", text), contains("a.mem:3: 'zz'"));
  }
}

TEST_CASE("the format follows the option, then the name, then the content") {
  const std::string ihex = ":020000001234B8\n:00000001FF\n";
  const auto [name, text, options, first] =
      GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
          {"a.HEX", ihex, "", "\x12\x34"},
          {"a.hex", "12 34", "", "\x12\x34"},
          {"a.hex", "S10500001234B4", "", "\x12\x34"},
          {"a.hex", "; made by a linker\n# for a board\n" + ihex, "", "\x12\x34"},
          {"a.txt", "12\n34\n", "", "\x12\x34"},
          {"a.eep", ihex, "", "\x12\x34"},
          {"a", "S10500001234B4", "", "\x12\x34"},
          {"a.dat", "12 34\n", "image_format=memh", "\x12\x34"},
          {"a.bin", ihex, "image_format=ihex", "\x12\x34"},
          {"a.bin", ihex, "", ":0"},
          {"a.hex", ihex, "image_format=raw", ":0"},
          {"a.ubi", ":0\x01\x02", "", ":0"},
          {"a", "Some prose\n", "", "So"},
      }));
  CAPTURE(name, text);
  Memory chip;
  chip.load(name, text, options);
  CHECK(chip.at(0, 2) == first);
}

TEST_CASE("a raw image fills main areas, and with spare=yes the spare areas too") {
  Memory chip;
  const std::string bytes = counting(1056);
  SECTION("main areas") {
    chip.load("a.bin", bytes, "spare=no");
    CHECK(chip.at(0, 528) == bytes.substr(0, 512) + std::string(16, '\xFF'));
    CHECK(chip.at(1056, 33) == bytes.substr(1024) + "\xFF");
  }
  SECTION("a dump, at an offset that counts main areas") {
    chip.load("a.bin", bytes, "spare=yes image_offset=1024");
    CHECK(chip.at(1055, 1058) == "\xFF" + bytes + "\xFF");
  }
  SECTION("up to the last byte") {
    chip.load("a.bin", "ab", "image_offset=16382");
    CHECK(chip.at(31 * 528 + 510, 3) == "ab\xFF");
  }
}

TEST_CASE("an image overwrites what it holds and leaves the rest alone") {
  Memory chip;
  chip.load("a.bin", "abcde");
  chip.load("b.mem", "@1 FF @3 58");
  CHECK(chip.at(0, 5) ==
        "a\xFF"
        "cXe");
}

TEST_CASE("erased pages of an image never reach an erased chip") {
  Memory chip;
  chip.load("a.bin", std::string(16'000, '\xFF') + "x");
  CHECK(chip.array.used_chunks() == std::vector<std::uint64_t>{31});
  CHECK(chip.pokes == 1);
}

TEST_CASE("words, offsets and addresses land where they should") {
  const auto [name, text, options, expected] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"a.mem", "1234 5678", "", "\x34\x12\x78\x56"},
          {"a.mem", "12 34", "", "\x12\x34\xFF\xFF"},
          {"a.mem", "@1 1234", "", "\xFF\xFF\x34\x12"},
          {"a.mem", "1 2", "image_width=16", "\x01\x00\x02\x00"s},
          {"a.mem", "0012", "image_width=8", "\x12\xFF\xFF\xFF"},
          {"a.mem", "1234", "image_order=big", "\x12\x34\xFF\xFF"},
          {"a.mem", "1234_5678", "image_width=32 image_order=little", "\x78\x56\x34\x12"},
          {"a.mem", "0102030405060708", "image_width=64 image_order=big", "\x01\x02\x03\x04"},
          {"a.mem", "01/* 02\n**/03//04\n/*/*/05", "", "\x01\x03\x05\xFF"},
          {"a.mem", "@2 03 04 @0 01 02 03", "", "\x01\x02\x03\x04"},
          {"a.mem", "1234", "image_offset=1", "\xFF\x34\x12\xFF"},
          {"a.bin", "abcd", "image_order=big", "badc"},
          {"a.bin", "abcd", "image_width=32 image_order=big", "dcba"},
          {"a.hex", ":020000001234B8\n:00000001FF", "image_order=big", "\x34\x12\xFF\xFF"},
          {"a.s37", "S30760000001123451", "image_offset=-0x60000000", "\xFF\x12\x34\xFF"},
      }));
  CAPTURE(text, options);
  Memory chip(kTinyWideNand);
  chip.load(name, text, options);
  CHECK(chip.at(0, 4) == expected);
}

TEST_CASE("an Intel HEX record wraps within a segment, but not after a linear address") {
  Memory chip(kLargeNor);
  chip.load("a.hex",
            ":020000021000EC\n:02FFFF001234BA\n:020000040003F7\n:02FFFF00567832\n:00000001FF");
  CHECK(chip.at(0x1FFFF, 2) == "\x12\xFF");
  CHECK(chip.at(0x10000, 1) == "\x34");
  CHECK(chip.at(0x3FFFF, 2) == "\x56\x78");
}

TEST_CASE("image_skip_bad moves each block on to the next good one") {
  Geometry geometry = kTinyNand;
  geometry.max_bad_blocks = 4;
  Memory chip(geometry, "bad_blocks=1,3,4,7");
  const std::string bytes = counting(3 * 2048);
  SECTION("from the offset on") {
    chip.load("a.bin", bytes, "image_skip_bad=yes image_offset=4096");
    CHECK(chip.at(2 * 2112, 512) == bytes.substr(0, 512));
    CHECK(chip.at(3 * 2112, 2 * 2112) == std::string(2 * 2112, '\xFF'));
    CHECK(chip.at(5 * 2112, 512) == bytes.substr(2048, 512));
    CHECK(chip.at(6 * 2112, 512) == bytes.substr(4096, 512));
  }
  SECTION("but not by default") {
    chip.load("a.bin", bytes);
    CHECK(chip.at(2112, 512) == bytes.substr(2048, 512));
  }
  SECTION("and refuses what no longer fits") {
    CHECK_THROWS_WITH(chip.load("a.bin", bytes + "x", "image_skip_bad=yes image_offset=4096"),
                      contains("good blocks end at 17FFh"));
    CHECK_THROWS_WITH(chip.load("a.bin", "x", "image_skip_bad=yes image_offset=14336"),
                      contains("no good block from block 7 on"));
    CHECK(chip.untouched());
  }
}

TEST_CASE("Image gives the main areas of a file without a chip") {
  const Scratch files;
  const std::string bytes = counting(1056);
  const Image dump(files.write("a.bin", bytes), kTinyNand,
                   options_from("spare=yes image_offset=512").image_options);
  CHECK(dump.extents() == std::vector<Extent>{{512, 1024}});
  std::vector<std::uint8_t> read(1026);
  dump.read(511, read);
  CHECK(as_text(read) == "\xFF" + bytes.substr(0, 512) + bytes.substr(528, 512) + "\xFF");

  const Image words(files.write("a.mem", "0102 0304 @8 0506"), kTinyWideNand,
                    options_from("image_order=big").image_options);
  CHECK(words.extents() == std::vector<Extent>{{0, 4}, {16, 2}});
  read.resize(4);
  words.read(1, read);
  CHECK(as_text(read) == "\x02\x03\x04\xFF");
}

TEST_CASE("a damaged or ambiguous image is refused with its place and cause, and nothing loads") {
  const std::string good = ":020000001234B8\r\n";
  const std::string end = ":00000001FF\r\n";
  const std::string s1 = "S10500001234B4\n";
  const auto [name, text, options, message] =
      GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
          {"a.hex", good + ":020002001234B7\n" + end, "",
           "a.hex:2: checksum is B7h, the record's bytes give B6h"},
          {"a.hex", good + "\n:0200020012B6\n" + end, "", "a.hex:3: the record has 12 digits"},
          {"a.hex", good + ":02000200123GB6\n", "", "a.hex:2: expected a hexadecimal digit"},
          {"a.hex", good + ":\n", "", "a.hex:2: the record is cut short"},
          {"a.hex", good + ";020002001234B6\n" + end, "", "a.hex:2: ';020002001234B6' is not an"},
          {"a.hex", good.substr(1) + end, "", "a.hex:1: '020000001234B8' is not an Intel HEX"},
          {"a.hex", good + ":0100010035C9\n" + end, "",
           "a.hex:2: this overlaps earlier data: byte address 01h is 35h here, but was 34h"},
          {"a.hex", good + ":023FFF0012347A\n" + end, "",
           "a.hex:2: address 4000h is beyond the chip, whose array ends at 3FFFh"},
          {"a.hex", good + ":00000006FA\n", "", "a.hex:2: record type 06h"},
          {"a.hex", good + ":0100000400FB\n", "", "a.hex:2: a record of type 04h has 2 data bytes"},
          {"a.hex", good, "", "a.hex:1: the end record :00000001FF is missing"},
          {"a.hex", good + end + good, "", "a.hex:3: the file goes on after its end record"},
          {"a.hex", good + ":" + std::string(700, '0'), "", "a.hex:2: the line is too long"},
          {"a.hex", end, "", "the file holds no data"},
          {"a.hex", good + end, "image_offset=-1", "a.hex:1: image_offset moves address 00h below"},
          {"a.hex", "\x01\x02\0\x03\x04"s, "", "a.hex:1: this is not text"},
          {"a.s19", s1 + "S10500021234B3\n", "", "a.s19:2: checksum is B3h"},
          {"a.s19", s1 + "S5030002FA\n", "", "a.s19:2: the count is 2, but 1 data records"},
          {"a.s19", s1 + "S4030001FB\n", "", "a.s19:2: 'S4030001FB' is not an S-record"},
          {"a.s19", s1 + "S90500021234B2\n", "", "a.s19:2: the length does not suit an S9"},
          {"a.s19", s1 + "S3030000FC\n", "", "a.s19:2: the length does not suit an S3"},
          {"a.s19", s1 + "S00500021234B2\n", "", "a.s19:2: a header record comes after data"},
          {"a.s19", s1 + "S9030000FC\n" + s1, "", "a.s19:3: the file goes on after"},
          {"a.mem", "12\n1234\n", "", "a.mem:2: '1234' is wider than 8 bits"},
          {"a.mem", "12\n12345\n", "image_width=16", "a.mem:2: '12345' is wider than the 16 bits"},
          {"a.mem", "12 10000000000000000", "", "is wider than 64 bits"},
          {"a.mem", "12\n@0 13", "", "a.mem:2: this overlaps earlier data"},
          {"a.mem", "@3FFF 12\n34", "", "a.mem:2: address 4000h is beyond the chip"},
          {"a.mem", "@8000000000000000 1", "image_width=16", "is beyond the chip"},
          {"a.mem", "12\nxx", "", "a.mem:2: 'xx' has X or Z digits"},
          {"a.mem", "0x12", "", "a.mem:1: '0x12' starts with 0x"},
          {"a.mem", "12,34", "", "a.mem:1: '12,34' is not a $readmemh word"},
          {"a.mem", "12 @ 34", "", "a.mem:1: '@' has no digits"},
          {"a.mem", "12\n/* 34\n56", "", "a.mem:2: this /* comment never ends"},
          {"a.mem", "12 /\n34", "", "a.mem:1: a comment starts with // or /*"},
          {"a.mem", std::string(200, '0'), "", "is too long for a word"},
          {"a.mem", "// nothing\n", "", "the file holds no data"},
          {"a.mem", "12345678", "image_width=32", "need image_order=little or image_order=big"},
          {"a.dat", "12 34\n", "", "set image_format=memh or image_format=raw"},
          {"a.elf", "\177ELF", "", "convert it with objcopy"},
          {"a.bin", "", "", "a.bin: the file is empty"},
          {"a.bin", counting(528), "", "set spare=yes if it holds them, or spare=no"},
          {"a.bin", counting(600), "spare=yes", "must hold whole pages of 512+16 bytes"},
          {"a.bin", counting(528), "spare=yes image_offset=528", "multiple of the page's 512"},
          {"a.bin", counting(16385), "", "a.bin: the file is too large"},
          {"a.bin", "ab", "image_offset=16383", "a.bin: the file is too large"},
          {"a.bin", "ab", "image_offset=16384", "image_offset is outside the chip"},
          {"a.bin", "ab", "image_offset=-1", "cannot be negative"},
          {"a.bin", "ab", "image_order=big", "needs image_width"},
          {"a.bin", "abc", "image_width=16 image_order=big", "word at 02h is incomplete"},
          {"a.bin", "ab", "image_width=16 image_order=big image_offset=1", "multiple of the word"},
      }));
  CAPTURE(name, text.substr(0, 80), options);
  Memory chip;
  CHECK_THROWS_WITH(chip.load(name, text, options), contains(message));
  CHECK(chip.untouched());
}

TEST_CASE("a raw image that cannot be read to its end loads nothing") {
  Memory chip(kLargeNor);
  const std::string path = chip.put("a.bin", counting(1 << 20));
  const Image image(path, kLargeNor, {});
  REQUIRE(::truncate(path.c_str(), 1 << 19) == 0);
  CHECK_THROWS_WITH(image.store(chip, ImageBlocks(chip, {})), contains("a.bin: cannot read"));
  CHECK(chip.untouched());
}

TEST_CASE("on a 16-bit chip, values of mixed length need image_width") {
  Memory chip(kTinyWideNand);
  CHECK_THROWS_WITH(chip.load("a.mem", "1234\n56"), contains("a.mem:2: '56' could be a byte or"));
  CHECK_THROWS_WITH(chip.load("a.mem", "56\n1234"), contains("a.mem:2: '1234' is wider than 8"));
  CHECK_THROWS_WITH(chip.load("a.mem", "1 2"), contains("set image_width"));
}

TEST_CASE("a file beyond the limits is refused") {
  Memory chip(kLargeNor);
  SECTION("for its size, without being read") {
    const std::string name = GENERATE("a.hex", "a.bin");
    const std::string path = chip.put(name, ":");
    REQUIRE(::truncate(path.c_str(), Image::kMaxTextBytes + 1) == 0);
    CHECK_THROWS_WITH(load_image(chip, path, {}), contains("4294967297 bytes"));
  }
  SECTION("for its pieces") {
    std::string text;
    for (std::size_t n = 0; n <= ImageContent::kMaxExtents; ++n)
      text += format("@{:X} 00\n", 2 * n);
    CHECK_THROWS_WITH(chip.load("a.mem", text), contains("a.mem:1048577: the data lies in more"));
  }
}

}  // namespace veriflash::test
