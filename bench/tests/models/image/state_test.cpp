#include "image/state.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "models/image/memory.hpp"
#include "support/catch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

std::string state_sample(const std::string& name) {
  return source_path("bench/tests/models/image/samples/" + name + ".state");
}

}  // namespace

// The sample was put together from the table in docs/images.md, with zlib's CRC-32.
TEST_CASE("a state file has the documented layout") {
  Memory chip;
  chip.array.set(0, 0x00);
  load_state(chip, "tiny", state_sample("v1-layout"));
  CHECK(chip.all() == std::string(600, '\xFF') + "hello" + std::string(16291, '\xFF'));
  CHECK(chip.wear.get(99) == 7);
  save_state(chip, "TINY", chip.files.path("a.state"));
  CHECK(chip.files.read("a.state") == read_file(state_sample("v1-layout"), 1000));
}

TEST_CASE("a state from before a store existed leaves that store blank") {
  Memory old;
  old.has_wear = false;
  old.array.set(5, 0x12);
  save_state(old, "TINY", old.files.path("a.state"));
  Memory chip;
  load_state(chip, "TINY", old.files.path("a.state"));
  CHECK(chip.all() == old.all());
  CHECK(chip.wear.used_chunks().empty());
}

TEST_CASE("a state that is not this chip's is refused with the reason") {
  const std::string path = state_sample("v1-layout");
  const std::string good = read_file(path, 1000);
  Memory chip;
  const auto load = [&](const std::string& bytes) {
    load_state(chip, "TINY", chip.put("a.state", bytes));
  };
  const auto changed = [&](std::size_t at, char value) {
    return good.substr(0, at) + value + good.substr(at + 1);
  };
  CHECK_THROWS_WITH(load_state(chip, "OTHER", path), contains("another part: 'TINY', not 'OTHER'"));
  CHECK_THROWS_WITH(load(""), contains("a.state: this is not a veriflash state file"));
  CHECK_THROWS_WITH(load(changed(8, 2)), contains("format version 2"));
  CHECK_THROWS_WITH(load(changed(14, 'X')), contains("damaged: its checksum does not match"));
  CHECK_THROWS_WITH(load(changed(good.find("hello"), 'j')), contains("checksum does not match"));
  CHECK_THROWS_WITH(load(changed(good.find("hello") - 1, 1)), contains("data is out of place"));
  CHECK_THROWS_WITH(load(good.substr(0, good.size() - 1)), contains("it ends too soon"));
  CHECK_THROWS_WITH(load(good + "x"), contains("it goes on after its end"));
  CHECK_THROWS_WITH(load(good + std::string(2 << 20, 'x')), contains("the limit for this part"));

  Memory reshaped({512, 16, 8, 4});
  CHECK_THROWS_WITH(load_state(reshaped, "TINY", path), contains("8 blocks of 4 pages of 512+16"));
  chip.wear = SparseArray(200, 64, 0);
  CHECK_THROWS_WITH(load(good), contains("'wear' does not fit this part"));
  chip.has_wear = false;
  CHECK_THROWS_WITH(load(good), contains("'wear' does not fit this part"));
  CHECK(chip.untouched());
}

TEST_CASE("a save that runs out of space leaves the old state as it was") {
  Memory chip;
  const std::string path = chip.put("a.state", "old");
  chip.array.write(0, std::vector<std::uint8_t>(16'000, 0));

  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{1000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &tight);
  std::string message;
  try {
    save_state(chip, "TINY", path);
  } catch (const Error& error) {
    message = error.what();
  }
  ::setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  CHECK_THAT(message, contains("a.state: cannot write"));
  CHECK(chip.files.read("a.state") == "old");
}

}  // namespace veriflash::test
