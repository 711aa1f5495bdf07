// Images and states on the real parts, through the public interface.

#include "chip/catalog.hpp"
#include "chip/instance.hpp"
#include "models/image/memory.hpp"
#include "support/catch.hpp"
#include "support/vectors.hpp"
#include "veriflash/chip.hpp"

namespace veriflash::test {

TEST_CASE("every part loads an image at its very end, and dumps it again") {
  const std::string part = GENERATE(from_range(part_names()));
  CAPTURE(part);
  const Scratch files;
  Chip chip(part);
  const Geometry& geometry = chip.instance().geometry();
  const std::string offset = "image_offset=" + std::to_string(geometry.main_bytes() - 4);
  chip.load(files.write("a.hex", ":02000200414279\n:00000001FF\n"), offset);
  CHECK(as_text(chip.read(geometry.raw_bytes() - geometry.spare_bytes - 3, 3)) ==
        "\xFF"
        "AB");
  chip.dump(files.path("a.bin"), offset);
  CHECK(files.read("a.bin") ==
        "\xFF\xFF"
        "AB");
}

TEST_CASE("every store of every part survives into the next run") {
  const std::string part = GENERATE(from_range(part_names()));
  CAPTURE(part);
  const Scratch files;
  const std::string path = files.path("a.state");
  Chip first(part, "save_state='" + path + "'");
  for (const Store& store : first.instance().model().back_door().stores()) {
    store.bytes->set(store.bytes->size() - 1, store.bytes->blank() ^ 1);
  }
  first.finish();
  CHECK(files.read("a.state").size() < 10'000);

  const Chip second(part, "load_state='" + path + "'");
  for (const Store& store : second.instance().model().back_door().stores()) {
    CAPTURE(store.name);
    CHECK(store.bytes->get(store.bytes->size() - 1) == (store.bytes->blank() ^ 1));
  }
}

// Each was saved after writing "veriflash" at 1000000h, on NAND with bad_blocks=9.
TEST_CASE("states of format version 1 still load, on their own part alone") {
  const std::string part = GENERATE("MX30LF1G18AC", "MX35UF1GE4AC", "MX29GL512FH-10Q");
  CAPTURE(part);
  const std::string option =
      "load_state='" + source_path("bench/tests/models/image/samples/v1-" + part + ".state'");
  const Chip chip(part, option);
  CHECK(as_text(chip.read(0x1000000, 10)) == "veriflash\xFF");
  CHECK(chip.instance().model().back_door().is_bad_block(9) ==
        (chip.instance().geometry().spare_bytes > 0));
  CHECK_THROWS_WITH(Chip("MX35UF2GE4AC", option), contains("from another part"));
}

TEST_CASE("a part file may be UTF-16, or have a legacy code page in a comment but not in a value") {
  const Scratch files;
  const std::string text = "# 25 \xB5s\rbase = \"MX30LF1G18AC\"\r\nname = \"MINE\"";
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) utf16 += {c, '\0'};
  CHECK(load_part(files.write("a.toml", text)).name() == "MINE");
  CHECK(load_part(files.write("a.toml", utf16)).name() == "MINE");
  CHECK_THROWS_WITH(load_part(files.write("a.toml", text + "\nsummary = \"25 \xB5s\"")),
                    contains("a.toml:4: this line has a character in an unknown encoding"));
}

}  // namespace veriflash::test
