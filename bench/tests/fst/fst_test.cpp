// The FST reader, on files from other people's writers and against GTKWave's fst2vcd.
#include <numeric>

#include "core/random.hpp"
#include "fst/vcd_text.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"
#include "support/vcd.hpp"

namespace veriflash::test {
namespace {

using namespace std::string_literals;

std::string output_of(const Scratch& files, const std::string& script) {
  const Outcome outcome = run_script(files, "set -eo pipefail\n" + script);
  INFO(script << '\n' << outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

/// The changes of `nets`, or of all.
std::string as_vcd(const std::string& path, std::vector<std::uint32_t> nets = {}) {
  const fst::Archive archive(path);
  const fst::Hierarchy hierarchy(archive);
  if (nets.empty()) {
    nets.resize(hierarchy.nets());
    std::iota(nets.begin(), nets.end(), 0);
  }
  std::string text = fst::vcd_header(archive, hierarchy);
  fst::VcdChanges changes(archive, nets);
  for (auto more = changes.more(); !more.empty(); more = changes.more()) text += more;
  return text;
}

/// Reals and strings have no changes in our text.
void check_like_gtkwave(const Scratch& files) {
  CHECK(Vcd(as_vcd(files.path("w.fst"))) == Vcd(output_of(files, "fst2vcd w.fst | grep -v ^[rs]")));
}

/// It has an alias, twins that share their changes, a net that never changes, all nine digits, and
/// a bus that repeats itself from far back, for which FastLZ needs its second level.
std::string busy_vcd(unsigned instants) {
  std::string vcd =
      "$timescale 10ns $end\n$scope module t $end\n$var wire 1 a bit $end\n$var real 64 r real "
      "$end\n"
      "$var wire 1 b twin $end\n$var wire 1 c triplet $end\n$var wire 3 q quiet [2:0] $end\n"
      "$var string 0 s text $end\n$scope module u $end\n$var wire 1 a alias $end\n"
      "$var wire 70 w wide [69:0] $end\n$var wire 9 n nine [8:0] $end\n$upscope $end\n"
      "$upscope $end\n$enddefinitions $end\n";
  Random random(1, "wave");
  std::uint64_t time = 7;
  for (unsigned i = 0; i < instants; ++i) {
    const char digit = "01xzhuwl-"[random.below(9)];
    vcd += format("#{0}\n{1}a\n{1}b\n{1}c\n", time += 1 + (random.next() >> (30 + i % 34)), digit);
    vcd += format("b{:070b} w\n", Random(i % 1500, "bus").next());
    if (i % 7 == 0) vcd += format("b1{}0000{:03b} n\nr{}.5 r\nsword s\n", digit, i % 8, i);
  }
  return vcd;
}

TEST_CASE("every packing of vcd2fst reads as in GTKWave") {
  const std::string packing = GENERATE("--fourpack", "--fastpack", "--zlibpack", "--compress");
  const unsigned instants = GENERATE(3, 500, 8000);
  INFO(packing << ", " << instants << " instants");
  const Scratch files;
  files.write("w.vcd", busy_vcd(instants));
  output_of(files, format("vcd2fst {} w.vcd w.fst", packing));
  check_like_gtkwave(files);
}

TEST_CASE("names of more than 4 MiB, which are packed twice, are read") {
  const Scratch files;
  std::string vcd = "$timescale 1ns $end\n$scope module t $end\n";
  for (int i = 0; i < 9000; ++i) vcd += format("$var wire 1 c{0} s{0:0500} $end\n", i);
  files.write("w.vcd", vcd + "$upscope $end\n$enddefinitions $end\n#0\n1c8999\n#5\n0c8999\n");
  output_of(files, "vcd2fst w.vcd w.fst");
  REQUIRE(fst::Archive(files.path("w.fst")).names().type == fst::BlockType::names_lz4_twice);
  check_like_gtkwave(files);
}

TEST_CASE("a wave of several blocks is read across them, with its pause") {
  const Scratch files;
  files.write("t.v", R"(`timescale 1ns/1ns
    module t;
      reg [11:0] count = 0;
      reg rare = 0;
      initial begin
        #3 $dumpfile("w.fst"); $dumpvars;
        repeat (5) begin repeat (50) #1 count = count + 1; $dumpflush; end
        #1 rare = 1; #10 $dumpoff; #10 $dumpon; #10 rare = 0; #10 $finish;
      end
    endmodule)");
  output_of(files, "iverilog t.v && vvp a.out "s + GENERATE("-fst", "-fst-speed", "-fst-space"));
  REQUIRE(fst::Archive(files.path("w.fst")).changes().size() > 4);
  check_like_gtkwave(files);
  CHECK_THAT(as_vcd(files.path("w.fst")), contains("#264\n$dumpoff") && contains("#274\n$dumpon"));
}

TEST_CASE("only the nets that are asked for are read, even one that shares another's changes") {
  const Scratch files;
  files.write("w.vcd", busy_vcd(100));
  output_of(files, "vcd2fst w.vcd w.fst");
  const Vcd triplet(as_vcd(files.path("w.fst"), {3}));
  CHECK(triplet.changes("t.triplet") == Vcd(files.read("w.vcd")).changes("t.triplet"));
  CHECK(triplet.changes("t.bit").empty());
}

std::string word(std::uint64_t value) {
  std::string bytes;
  for (int shift = 56; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
  return bytes;
}

std::string block(char type, const std::string& body) {
  return type + word(8 + body.size()) + body;
}

// No writer in Debian makes these any more, so the file is put together here.
TEST_CASE("the index of older writers reads as in GTKWave, and so do first values") {
  const Scratch files;
  files.write("w.vcd",
              "$timescale 1ns $end\n$var wire 1 a a $end\n$var wire 1 b b $end\n"
              "$var wire 1 c c $end\n$enddefinitions $end\n#0\n0a\n#9\n1a\n");
  output_of(files, "vcd2fst w.vcd w.fst");
  const fst::Extent old = fst::Archive(files.path("w.fst")).changes().at(0).body;
  const std::string first_values = "\3\3\3"s + "01z";
  const std::string chains = "\3Z\0\2\4"s;  // 1 at the first time, and 0 at the next
  const std::string index = "\3\2\0\1"s;    // A chain, a still net, and a share of the first
  const std::string times = "\4\5"s + word(2) + word(2) + word(2);
  files.write("w.fst", files.read("w.fst").replace(
                           old.at - 9, old.size + 9,
                           block(5, word(0) + word(9) + word(2) + first_values + chains + index +
                                        word(index.size()) + times)));
  check_like_gtkwave(files);
  const std::vector<Vcd::Change> wanted = {{0_ns, "z"}, {4_ns, "1"}, {9_ns, "0"}};
  CHECK(Vcd(as_vcd(files.path("w.fst"))).changes(".c") == wanted);
}

TEST_CASE("a file with any one byte changed is read or refused") {
  const Scratch files;
  files.write("w.vcd", busy_vcd(40));
  output_of(files, "vcd2fst w.vcd w.fst "s + GENERATE("-4", "-F", "-Z", "-c"));
  const std::string whole = files.read("w.fst");
  unsigned refused = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    for (const char flip : {'\x01', '\x80', '\xFF'}) {
      const File file(std::fopen(files.path("w.fst").c_str(), "r+b"));
      std::string bytes = whole;
      bytes[at] = static_cast<char>(bytes[at] ^ flip);
      std::fwrite(bytes.data(), 1, bytes.size(), file.get());
      std::fflush(file.get());
      try {
        as_vcd(files.path("w.fst"));
      } catch (const Error&) {
        ++refused;
      }
    }
  }
  CHECK(refused > whole.size() / 4);
}

TEST_CASE("a size that the packed bytes cannot have is refused before it is allocated") {
  const auto packing = GENERATE(fst::Packing::deflate, fst::Packing::lz4, fst::Packing::fastlz);
  CHECK_THROWS_AS(fst::unpack(packing, "some bytes", std::uint64_t{1} << 50), fst::Damage);
}

}  // namespace
}  // namespace veriflash::test
