// Dumps, and the damage that a good file can come to.

#include "core/text.hpp"
#include "image/state.hpp"
#include "models/image/memory.hpp"
#include "support/catch.hpp"
#include "support/property/property.hpp"

namespace veriflash::test {
namespace {

void draw_content(Memory& chip) {
  for (auto n = draw(0, 4); n > 0; --n) {
    const std::size_t size = draw(1, 3000);
    chip.array.write(draw(0, chip.array.size() - size), draw_bytes(size));
  }
}

std::string draw_image_options() {
  return draw_one_of<std::string>({"spare=no", "spare=yes"}) +
         draw_one_of<std::string>({"", " image_offset=1024", " image_skip_bad=yes"}) +
         draw_one_of<std::string>({"", " image_width=8", " image_width=16 image_order=big",
                                   " image_width=32 image_order=little",
                                   " image_width=64 image_order=big"});
}

std::string draw_damaged(std::string bytes) {
  const std::string likely("0F:S@/*_x#; \n\r\0\xFF\xFE\xD8", 18);
  for (auto n = draw(1, 3); n > 0 && !bytes.empty(); --n) {
    // Headers are short, and matter most.
    const std::size_t at = draw(0, std::min(bytes.size(), draw_one_of<std::size_t>({90, ~0U})) - 1);
    const std::size_t size = draw(1, 60);
    switch (draw(0, 5)) {
      case 0:
        bytes[at] = static_cast<char>(bytes[at] ^ 1 << draw(0, 7));
        break;
      case 1:
        bytes.insert(at, size, likely[draw(0, likely.size() - 1)]);
        break;
      case 2:
        bytes.replace(at, size, as_text(draw_bytes(size)));
        break;
      case 3:
        bytes.insert(draw(0, bytes.size()), bytes.substr(at, size));
        break;
      case 4:
        bytes.erase(at, size);
        break;
      default:
        bytes.resize(at);
    }
  }
  return bytes;
}

/// Whether `load` was refused, which it may only be with the file's name and with nothing loaded.
bool refused(const Memory& chip, const std::function<void()>& load) {
  try {
    load();
    return false;
  } catch (const Error& error) {
    const std::string message = error.what();
    expect(message.starts_with(chip.files.path("")), "the file's name in: " + message);
    expect(message.find('\n') == std::string::npos, "one line: " + message);
    expect(chip.untouched(), "nothing loaded after: " + message);
    return true;
  }
}

}  // namespace

TEST_CASE("a raw dump holds the main areas, or with spare=yes whole pages") {
  Memory chip;
  chip.array.write(511, std::vector<std::uint8_t>(18, 'x'));
  CHECK(chip.dump("a.bin") == std::string(511, '\xFF') + "xx" + std::string(15871, '\xFF'));
  CHECK(chip.dump("a.bin", "spare=yes") == chip.all());
  CHECK(chip.dump("a.bin", "image_offset=512") == "x" + std::string(15871, '\xFF'));
}

TEST_CASE("a text dump has the format's usual lines, and leaves erased stretches out") {
  Memory chip(kLargeNor);
  chip.array.write(0x2010000, std::vector<std::uint8_t>{0x12, 0x34});
  const std::string rest(28, 'F');
  const std::string ihex = chip.dump("a.mcs");
  CHECK_THAT(ihex, contains("\n:020000040201F7\n:100000001234" + rest + "B8\n"));
  CHECK(ihex.ends_with("\n:00000001FF\n"));
  CHECK(ihex.size() < 6000);
  const std::string srec = chip.dump("a.srec");
  CHECK(srec.starts_with("S0030000FC\n"));
  CHECK_THAT(srec, contains("\nS315020100001234" + rest + "AF\n"));
  CHECK(srec.ends_with("\nS50300807C\nS70500000000FA\n"));
  CHECK_THAT(chip.dump("a.mem"), contains("\n@01008000\n3412 FFFF FFFF"));
}

TEST_CASE("no Intel HEX record of a dump crosses 64 KiB") {
  Memory chip(kLargeNor);
  chip.array.write(0xFFFF, std::vector<std::uint8_t>{0x12, 0x34});
  CHECK_THAT(chip.dump("a.hex", "image_offset=-1"),
             contains("\n:020000040001F9\n:0100000012ED\n:1000010034"));
}

TEST_CASE("a dump that could not be loaded again is refused, and the old file stays") {
  Memory chip;
  chip.put("a.bin", "old");
  CHECK_THROWS_WITH(chip.dump("a.bin", "image_offset=15856"), contains("set spare=no"));
  CHECK_THROWS_WITH(chip.dump("a.mem", "image_offset=1 image_width=16"), contains("16-bit words"));
  CHECK_THROWS_WITH(chip.dump("a.hex", "image_offset=-0xFFFFF000"), contains("32 bits"));
  CHECK(chip.files.read("a.bin") == "old");
}

TEST_CASE("a dump loads back the same with the same options") {
  CHECK_NOTHROW(check_property(120, [] {
    Geometry geometry = draw_one_of<Geometry>({kTinyNand, kTinyWideNand});
    geometry.max_bad_blocks = 1;
    Memory chip(geometry, "bad_blocks=2");
    draw_content(chip);
    const auto name = draw_one_of<std::string>({"a.bin", "a.hex", "a.srec", "a.mem"});
    const std::string options = draw_image_options();
    const auto has = [&](const char* option) { return options.find(option) != std::string::npos; };

    std::string expected = chip.all();
    for (std::size_t at = 0; at < expected.size(); ++at) {
      if ((has("spare=no") && at % 528 >= 512) || (has("offset") && at < 1056) ||
          (has("skip_bad") && at / 2112 == 2)) {
        expected[at] = '\xFF';
      }
    }
    Memory copy(geometry, "bad_blocks=2");
    copy.load(name, chip.dump(name, options), options);
    expect(copy.all() == expected, "the same bytes from " + name + " with " + options);
  }));
}

TEST_CASE("a damaged image loads or is refused cleanly, and never crashes or hangs") {
  Memory chip;
  chip.array.write(9000, std::vector<std::uint8_t>(40, 0x5A));
  std::vector<std::pair<std::string, std::string>> files;
  for (const char* name : {"a.hex", "a.srec", "a.mem"}) files.emplace_back(name, chip.dump(name));
  files.emplace_back("a.mem", "/* words */ @10 12_34 // and\n5678\n");
  files.emplace_back("a.hex", ":020000020100FB\n:020000001234B8\n:00000001FF\n");

  int refusals = 0;
  CHECK_NOTHROW(check_property(2000, [&] {
    const auto file = draw_one_of(files);
    const std::string& name = file.first;
    const std::string bytes = draw_damaged(file.second);
    Memory copy(draw_one_of<Geometry>({kTinyNand, kTinyWideNand}));
    const auto loaded_as = draw_one_of<std::string>({name, name, "a.txt", "a"});
    refusals += refused(copy, [&] { copy.load(loaded_as, bytes, draw_image_options()); });
  }));
  CHECK(refusals > 500);
}

TEST_CASE("no single flipped bit changes what an Intel HEX file loads") {
  const std::string good =
      ":020000040000FA\n:0400100012345678D8\n:0400200012345678C8\n:00000001FF\n";
  Memory chip;
  chip.load("a.hex", good);
  for (std::size_t bit = 0; bit < 8 * good.size(); ++bit) {
    std::string text = good;
    text[bit / 8] = static_cast<char>(text[bit / 8] ^ 1 << bit % 8);
    CAPTURE(text);
    Memory copy;
    CHECK((refused(copy, [&] { copy.load("a.hex", text); }) || copy.all() == chip.all()));
  }
}

TEST_CASE("a damaged state is always refused, and nothing loads") {
  Memory chip;
  chip.array.write(500, std::vector<std::uint8_t>(60, 0x5A));
  chip.wear.set32(20, 7);
  save_state(chip, "TINY", chip.files.path("a.state"));
  const std::string good = chip.files.read("a.state");
  CHECK_NOTHROW(check_property(2000, [&] {
    const std::string bytes = draw_damaged(good);
    Memory copy;
    const std::string path = copy.put("a.state", bytes);
    expect(refused(copy, [&] { load_state(copy, "TINY", path); }) == (bytes != good), "a refusal");
    expect(bytes != good || copy.all() == chip.all(), "the same array");
  }));
}

}  // namespace veriflash::test
