// Text, options, faults, files and the sparse array.
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "core/faults.hpp"
#include "core/options.hpp"
#include "core/sparse_array.hpp"
#include "core/text.hpp"
#include "support/probe.hpp"
#include "support/property/property.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {
namespace {

constexpr Geometry kSmallChip{2048, 64, 64, 100, 8, 8, 20};

Options parsed(const std::string& text) {
  Options options;
  options.parse(text);
  return options;
}

Faults faults_of(const std::string& text, std::uint64_t seed = 1) {
  Faults faults(kSmallChip, seed);
  faults.add(parsed(text).faults);
  return faults;
}

}  // namespace

TEST_CASE("times are read exactly, and periods are rounded down") {
  CHECK(parse_time("9.999ns") == 9999_ps);
  CHECK(parse_time(" 3.5 MS ") == 3500_us);
  CHECK(parse_time("50\u00B5s") == 50_us);
  CHECK(parse_time(".5ns") == 500_ps);
  CHECK(parse_time("1.0000ns") == 1_ns);
  CHECK(parse_time("0") == 0_ns);
  CHECK(parse_period("104MHz") == 9615_ps);
  CHECK(parse_period("33.333mhz") == 30000_ps);
  CHECK(parse_period(" .1 GHz ") == 10_ns);
  CHECK(parse_hertz("1e8Hz") == 100'000'000);
  CHECK(parse_hertz("133.33333333MHz") == 133'333'333);
  for (const char* bad :
       {"", "ns", "10", "1.0001ns", "-1ns", "1..2ns", "1e3ns", "9999999s", "5m"}) {
    CHECK_THROWS_WITH(parse_time(bad), contains("is not a time"));
  }
  for (const char* bad : {"100", "0MHz", "fast", "100MH", "2000GHz"}) {
    CHECK_THROWS_WITH(parse_period(bad), contains("is not a frequency"));
  }
}

TEST_CASE("times and text are printed as the contract shows them") {
  CHECK(in_ns(1042500_ps) == "1042.500 ns");
  CHECK(in_ns(Time() - 1_ps) == "-0.001 ns");
  CHECK(in_best_unit(60_ns) == "60 ns");
  CHECK(in_best_unit(0_ns) == "0 ns");
  CHECK(in_best_unit(3500_us) == "3.5 ms");
  CHECK(in_best_unit(200_s) == "200 s");
  CHECK(veriflash::quoted("a\n\x1B") == R"('a\x0A\x1B')");
  CHECK(nearest("twp", {"Twp", "tWP", "tWH"}) == "tWP");
}

TEST_CASE("options take quotes, any white space and any case of value; the last one counts") {
  const Options options =
      parsed("busy=typ\timage='my boot.bin'\r\n  log=it's.log busy=MAX seed=0x10");
  CHECK(options.image == "my boot.bin");
  CHECK(options.log == "it's.log");
  CHECK(options.busy == BusyMode::maximum);
  CHECK(options.seed == 16);
  CHECK(parsed("image_offset=-0x100").image_options.offset == -256);
  CHECK(parsed("timing=onfi3").onfi_mode == 3);
}

TEST_CASE("a bad option is refused with its key, the cause and the nearest spelling") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"powerup=done", "unknown option 'powerup'; did you mean 'power_up'?"},
      {"on_error=stopp", "option on_error: unknown value 'stopp'; did you mean 'stop'?"},
      {"busy = max", "option busy has no value"},
      {"board_delay=3", "option board_delay: '3' is not a time"},
      {"board_delay=1ms", "is more than 1 us"},
      {"busy_scale=-1", "is not from 0 to 1000"},
      {"busy_scale=nan", "is not a number"},
      {"seed=99999999999999999999", "does not fit in 64 bits"},
      {"seed=-1", "is not a whole number"},
      {"image=\"a b", "lacks its closing quote"},
      {"bad_blocks=9-3", "runs backwards"},
      {"bad_blocks=random", "give a count"},
      {"flips=1::2", "neither PAGE:COLUMN:BIT nor ADDRESS:BIT"},
      {"flips=1:2:8", "'8' is not from 0 to 7"},
      {"hang=erase:0", "'0' is not from 1"},
      {"unique_id=1234", "is not 32 hexadecimal digits"},
      {std::string(2 << 20, ' '), "the limit is 1048576"},
  }));
  CHECK_THROWS_WITH(parsed(text), contains(message));
}

TEST_CASE("no option string crashes or hangs") {
  const std::vector<std::string> keys = option_keys();
  const std::vector<std::string> pieces{"0",  "1",  "7",       "99", "18446744073709551615",
                                        "-",  ",",  ":",       "@",  "=",
                                        "\"", " ",  "random:", "ns", ".",
                                        "e9", "0x", "\xFF"};
  check_property(3000, [&] {
    std::string text = draw_one_of(keys) + "=";
    for (auto n = draw(0, 7); n > 0; --n) text += draw_one_of(pieces);
    try {
      faults_of(text).flips(0);
    } catch (const Error& error) {
      expect(std::string(error.what()).find("option") != std::string::npos, error.what());
    }
  });
  SUCCEED();
}

TEST_CASE("faults hit what is named and nothing else") {
  Faults faults = faults_of("bad_blocks=3,10-11 program_fail=700,5 erase_fail=20 wear_out=2");
  CHECK(faults.bad_blocks() == std::set<std::uint32_t>{3, 10, 11});
  CHECK(faults.program_fails(5));
  CHECK(faults.program_fails(3 * 64 + 9));
  CHECK_FALSE(faults.program_fails(6));
  CHECK(faults.erase_fails(20, 0));
  CHECK_FALSE(faults.erase_fails(21, 1));
  CHECK(faults.erase_fails(21, 2));

  const auto flips = faults_of("flips=2:5:7@3,4230:0").flips(2);
  REQUIRE(flips.size() == 2);
  CHECK((flips[0].column == 5 && flips[0].bit == 7 && flips[0].cured_by == 3));
  CHECK((flips[1].column == 6 && flips[1].bit == 0));

  Faults hanging = faults_of("hang=erase:2");
  CHECK_FALSE(hanging.hangs(Activity::erase));
  CHECK_FALSE(hanging.hangs(Activity::program));
  CHECK(hanging.hangs(Activity::erase));
  CHECK_FALSE(hanging.hangs(Activity::erase));
}

TEST_CASE("random faults follow the seed and their rate, and spare the guaranteed blocks") {
  const auto drawn = faults_of("bad_blocks=random:20", 4).bad_blocks();
  CHECK(drawn.size() == 20);
  CHECK(drawn == faults_of("bad_blocks=random:20", 4).bad_blocks());
  CHECK(drawn != faults_of("bad_blocks=random:20", 5).bad_blocks());
  CHECK(*faults_of("bad_blocks=random:92").bad_blocks().begin() == 8);

  Faults faults = faults_of("flip_rate=0.01 program_fail_rate=0.25 erase_fail_rate=1");
  const auto flips = faults.flips(7).size();  // 169 expected, give or take 13
  CHECK((flips > 117 && flips < 221));
  CHECK(faults.flips(7).size() == flips);
  int failures = 0;
  for (int i = 0; i < 1000; ++i) failures += faults.program_fails(0) ? 1 : 0;
  CHECK((failures > 195 && failures < 305));
  CHECK(faults.erase_fails(0, 0));
}

TEST_CASE("a fault outside the chip is refused, and adds nothing") {
  Faults faults(kSmallChip, 1);
  CHECK_THROWS_WITH(faults.add(parsed("bad_blocks=5 erase_fail=100").faults),
                    "option erase_fail: there is no block 100; the last block is 99");
  CHECK(faults.bad_blocks().empty());
  CHECK_THROWS_WITH(faults_of("flips=0:2112:0"), contains("the last column is 2111"));
  CHECK_THROWS_WITH(faults_of("bad_blocks=random:93"), contains("only 92"));
}

TEST_CASE("the sparse array behaves like a plain one") {
  check_property(100, [] {
    SparseArray sparse(1000, static_cast<std::uint32_t>(draw(1, 70)));
    std::vector<std::uint8_t> plain(1000, 0xFF);
    for (int i = 0; i < 20; ++i) {
      const auto at = draw(0, 1000);
      const auto bytes = draw_bytes(draw(0, 1000 - at));
      const auto verb = draw(0, 2);
      if (verb == 0) sparse.write(at, bytes);
      if (verb == 1) sparse.program(at, bytes);
      if (verb == 2) sparse.erase(at, bytes.size());
      for (std::size_t n = 0; n < bytes.size(); ++n) {
        plain[at + n] = verb == 0 ? bytes[n] : verb == 1 ? plain[at + n] & bytes[n] : 0xFF;
      }
    }
    std::vector<std::uint8_t> read(1000);
    sparse.read(0, read);
    expect(read == plain && sparse.get(999) == plain[999], "the same bytes");
  });
  SUCCEED();
}

TEST_CASE("the sparse array holds memory only for what is written") {
  SparseArray array(1ULL << 32, 4096);
  array.write(0, std::vector<std::uint8_t>(8192, 0xFF));
  array.set32(1ULL << 29, 0x80010203);
  CHECK(array.used_chunks() == std::vector<std::uint64_t>{1 << 19});
  CHECK(array.get32(1ULL << 29) == 0x80010203);
  CHECK(array.get(1ULL << 31) == 0x03);
  array.erase(0, array.size());
  CHECK(array.used_chunks().empty());
  CHECK_THROWS_AS(array.set(array.size(), 0), std::out_of_range);
}

TEST_CASE("a file is replaced whole or not at all, through its link") {
  const Scratch scratch;
  scratch.write("real", "old");
  REQUIRE(symlink("real", scratch.path("link").c_str()) == 0);
  AtomicFile(scratch.path("link")).write("abandoned");
  CHECK(scratch.read("real") == "old");
  write_file(scratch.path("link"), "new");
  CHECK(scratch.read("real") == "new");
}

TEST_CASE("what is not a readable file is refused at once") {
  const Scratch scratch;
  REQUIRE(mkfifo(scratch.path("pipe").c_str(), 0600) == 0);
  CHECK_THROWS_WITH(read_file(scratch.path("pipe"), 10), contains("not a regular file"));
  CHECK_THROWS_WITH(read_file(scratch.folder(), 10), contains("Is a directory"));
  CHECK_THROWS_WITH(read_file(scratch.write("f", "12345"), 4), contains("the limit is 4"));
  CHECK_THROWS_WITH(require_writable(scratch.path("no/f")), contains("cannot write"));
  CHECK_THROWS_WITH(require_writable(scratch.folder()), contains("Is a directory"));
}

}  // namespace veriflash::test
