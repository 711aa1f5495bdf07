// The wave readers and the pin finder.
#include <algorithm>
#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "replay/replay.hpp"
#include "support/catch.hpp"
#include "support/property/property.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {
namespace {

using replay::WaveReader;

/// Every change as "time name=digits".
class Transcript final : replay::WaveListener {
 public:
  explicit Transcript(std::string_view bytes) {
    const Scratch scratch;
    wave_ = WaveReader::open(scratch.write("wave", bytes));
    std::vector<std::uint32_t> nets;
    for (const replay::Signal& signal : wave_->signals()) {
      if (signal.width != 0) nets.push_back(signal.net);
    }
    wave_->read(nets, *this);
  }

  std::string text;

 private:
  bool on_time(Time now) override {
    text += format("@{} ", now.ps());
    return true;
  }
  void on_change(std::uint32_t net, const replay::Value& value, std::string_view) override {
    const auto signal = std::ranges::find(wave_->signals(), net, &replay::Signal::net);
    text += signal->path() + '=';
    for (unsigned bit = std::min(signal->width, 64U); bit-- > 0;) {
      const auto has = [bit](std::uint64_t bits) { return (bits >> bit & 1) != 0; };
      text +=
          has(value.high) ? '1' : (has(value.unknown) ? 'x' : (has(value.floating) ? 'z' : '0'));
    }
    text += ' ';
  }
  void on_gap() override { text += "gap "; }

  std::unique_ptr<WaveReader> wave_;
};

std::string small_vcd(const std::string& body, const std::string& timescale = "1ns") {
  return "$timescale " + timescale +
         " $end\n$scope module t $end\n$var wire 1 ! a $end\n$var wire 4 !! v [3:0] $end\n"
         "$var real 64 # r $end\n$upscope $end\n$enddefinitions $end\n" +
         body;
}

std::string changes(const std::string& body, const std::string& timescale = "1ns") {
  return Transcript(small_vcd(body, timescale)).text;
}

std::string sample(const std::string& name) { return read_file(VF_SAMPLES + name, 1 << 20); }

TEST_CASE("any timescale gives picoseconds") {
  CHECK(changes("#3 1!\n", "6666 ps") == "@19998 t.a=1 ");
  CHECK(changes("#3 1!\n", "\n 10\n us\n") == "@30000000 t.a=1 ");
  CHECK(changes("#2 1!\n", "2.5ns") == "@5000 t.a=1 ");
  CHECK(changes("#1000 1!\n#1999 0!\n#200000000000000000 1!\n", "1 fs") ==
        "@1 t.a=1 t.a=0 @200000000000000 t.a=1 ");
  CHECK_THROWS_WITH(changes("", "1 parsec"), contains("timescale '1parsec'"));
  CHECK_THROWS_WITH(changes("#99999999 1!\n", "1s"), contains("13 days"));
  CHECK_THROWS_WITH(Transcript("$var wire 1 ! a $end $enddefinitions $end\n"),
                    contains("tick=1ns"));
}

TEST_CASE("shortened vectors are extended, and VHDL's nine values become four") {
  CHECK(changes("#0 b1 !! bx0 !! bz !! B10 !!\n") == "@0 t.v=0001 t.v=xxx0 t.v=zzzz t.v=0010 ");
  CHECK(changes("#0 bUWLH !! b-Z !! H! l! U! b1 !\n") ==
        "@0 t.v=xx01 t.v=xxxz t.a=1 t.a=0 t.a=x t.a=1 ");
}

TEST_CASE("reals, comments, sections and repeated timestamps are passed over") {
  CHECK(changes("$dumpvars 0! r1.5 # $end #0 #5 $comment 1! $end #5 sab # $dumpall 1! $end\n") ==
        "@0 t.a=0 @5000 t.a=1 ");
  CHECK(changes("#1 $dumpoff x! $end #2 $dumpon 1! $end\n") == "@1000 gap @2000 t.a=1 ");
}

TEST_CASE("a VCD reads the same however it was saved") {
  const std::string clean = sample("icarus.vcd");
  const std::string wanted = Transcript(clean).text;
  std::string crlf;
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char c : clean) {
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
    little += {c, '\0'};
    big += {'\0', c};
  }
  const std::string long_comment = "$comment " + std::string(300'000, 'c') + " $end\n";
  for (const std::string& bytes :
       {crlf, little, big, "\xEF\xBB\xBF" + clean, clean + '\x1A', "META samplerate: 5\n" + clean,
        long_comment + clean, clean.substr(0, clean.size() - 1)}) {
    CHECK(Transcript(bytes).text == wanted);
  }
}

TEST_CASE("a VCD that is cut short or damaged is refused, with how far it got") {
  const std::string header = small_vcd("");
  for (std::size_t size = 1; size + 1 < header.size(); ++size) {
    CHECK_THROWS_WITH(Transcript(header.substr(0, size)), contains("ends inside its header"));
  }
  for (const char* end : {"#", "#1", "#10", "1", "1!", "b", "b10", "b10 ", "b10 !", "r1.", "$dump",
                          "$dumpall 1! ", "$comment a "}) {
    INFO(end);
    CHECK_THROWS_WITH(changes(std::string("#10 0!\n") + end),
                      contains("wave:9: the file ends inside") && contains("up to 10.000 ns"));
  }
  CHECK_THROWS_WITH(changes("#10 #9\n"), contains("earlier"));
  CHECK_THROWS_WITH(changes("#10 1?\n"), contains("not the code of any signal"));
  CHECK_THROWS_WITH(changes("#10 b12 !!\n"), contains("not a binary value"));
  CHECK_THROWS_WITH(changes("#10\n" + std::string(9, '\0')), contains("not text"));
  CHECK_THROWS_WITH(changes("#10\n" + header), contains("two files in one"));
  CHECK_THROWS_WITH(Transcript("time,a,b\n0,1,1\n"), contains("neither a VCD nor an FST"));
}

TEST_CASE("an FST file that is cut short anywhere is refused") {
  for (const char* name : {"verilator.fst", "icarus.fst", "ghdl.fst"}) {
    const std::string whole = sample(name);
    for (std::size_t size = 1; size < whole.size(); size += 3) {
      INFO(name << " cut at " << size);
      REQUIRE_THROWS_WITH(Transcript(whole.substr(0, size)),
                          contains("the file ends") && contains(format("of {}", size)));
    }
  }
}

TEST_CASE("no damaged wave crashes or hangs the replay") {
  const Scratch scratch;
  check_property(150, [&] {
    const auto [name, part] =
        draw_one_of<std::pair<const char*, const char*>>({{"icarus.vcd", "MX30LF1G18AC"},
                                                          {"icarus.fst", "MX30LF1G18AC"},
                                                          {"verilator.fst", "MX30LF1G18AC"},
                                                          {"ghdl.vcd", "MX29GL512F"},
                                                          {"ghdl.fst", "MX29GL512F"},
                                                          {"sigrok.vcd", "MX35UF1GE4AC"}});
    std::string bytes = sample(name);
    for (std::uint64_t edits = draw(1, 3); edits > 0; --edits) {
      const std::size_t at = draw(0, bytes.size() - 1);
      bytes[at] =
          draw(0, 1) == 0 ? static_cast<char>(draw(0, 255)) : bytes[draw(0, bytes.size() - 1)];
    }
    try {
      const auto wave = WaveReader::open(scratch.write("wave", bytes));
      replay::Request request;
      request.part = load_part(part);
      const replay::Wiring wiring = replay::find_pins(wave->signals(), {&family_of(request.part)});
      const replay::Outcome outcome = replay::replay(*wave, wiring, request);
      expect(outcome.cycles != 0 || !outcome.failure.empty(), "a verdict rests on some cycles");
    } catch (const Error& error) {
      expect(*error.what() != 0, "a refusal names its cause");
    }
  });
}

/// `names` is like "tb: a b[7:0] tb.u: c=a", where c is an alias of a.
std::string pins_of(const std::string& names, const replay::PinRequest& request = {}) {
  std::string vcd = "$timescale 1ns $end\n";
  int code = 0;
  for (const std::string_view word : split(names, ' ')) {
    const std::vector<std::string_view> sides = split(word, '=');
    int left = 0;
    int right = 0;
    if (const auto open = word.find('['); open != word.npos) {
      if (std::sscanf(&word[open], "[%d:%d]", &left, &right) != 2) left = right;
    }
    const std::string id = sides.size() > 1 ? std::string(sides[1]) : std::to_string(++code);
    vcd += word.ends_with(':')
               ? format("$upscope $end $scope module {} $end\n", word.substr(0, word.size() - 1))
               : format("$var wire {} {} {} $end\n", std::abs(left - right) + 1, id, sides[0]);
  }
  const Scratch scratch;
  const auto wave = WaveReader::open(scratch.write("wave", vcd + "$enddefinitions $end\n"));
  const replay::Wiring wiring = replay::find_pins(wave->signals(), request);
  std::string text = format("{} {}:", wiring.family->name, wiring.scope);
  for (const replay::Connection& pin : wiring.connections) {
    if (pin.recorded()) text += format(" {}={}", pin.pin, pin.text(wiring.scope));
  }
  return text;
}

TEST_CASE("pins are found under their usual names") {
  for (const std::string select : {"ce_n", "CEn", "nCE", "CE#", "/CE", "ce_b", "CE0_N", "ce_no",
                                   "o_ce_n", "ce_n_o", "NandCeN", "cs_n", "ce_n[0]"}) {
    CHECK(pins_of("t: clk rst_n cle ale we_n " + select) ==
          "nand t: ce_n=" + select + " cle=cle ale=ale we_n=we_n");
  }
  CHECK(pins_of("t: \\CE# CLE ALE WE# R/B# IO1 IO0 \\io[2]") ==
        "nand t: ce_n=CE# cle=CLE ale=ALE we_n=WE# io=io[2],IO1,IO0 rb_n=R/B#");
  CHECK(pins_of("t: clk spi_sck spi_csb spi_mosi spi_miso spi_wp_n spi_hold_n data[7:0]") ==
        "spinand t: cs_n=spi_csb sclk=spi_sck sio=spi_hold_n,spi_wp_n,spi_miso,spi_mosi");
  CHECK(pins_of("t: rst_n busy ce_n oe_n dq_oe_n we_n A[25:1] DQ[15:0] RY/BY#") ==
        "nor t: ce_n=ce_n oe_n=oe_n we_n=we_n a=A dq=DQ ry_by_n=RY/BY#");
}

TEST_CASE("a logic analyser's unnamed channels are the bus, unless that has names") {
  CHECK_THAT(pins_of("la: NAND_CLE NAND_ALE NAND_WEn D[0] D[1]"), contains("io=D[1],D[0]"));
  CHECK(pins_of("la: MOSI MISO D2 D3 CS CLK") == "spinand la: cs_n=CS sclk=CLK sio=MISO,MOSI");
}

TEST_CASE("a controller's outputs are the host's value, and a split shell's inputs are") {
  CHECK(pins_of("t: cs_n_o sclk_o io_o[3:0] io_i[3:0] io_t") ==
        "spinand t: cs_n=cs_n_o sclk=sclk_o sio_i=io_o sio_host_oe=~io_t sio_o=io_i");
  CHECK(pins_of("t: cs_n sclk sio_o[3:0] sio_i[3:0] sio_oe[3:0] sio_host_oe[3:0]") ==
        "spinand t: cs_n=cs_n sclk=sclk sio_i=sio_i sio_host_oe=sio_host_oe sio_o=sio_o");
}

TEST_CASE("one chip that shows in several scopes is one candidate, and a shell is preferred") {
  CHECK_THAT(pins_of("t: cs_n sclk mosi t.u: cs_n sclk mosi"), contains("spinand t:"));
  CHECK_THAT(pins_of("a: cs_n=c sclk mosi b: cs_n=c sclk mosi miso"), contains("spinand b:"));
  CHECK_THAT(
      pins_of("t: cs_n sclk mosi miso t.u: cs_n sclk sio[3:0] dbg_command dbg_busy dbg_findings"),
      contains("spinand t.u:"));
}

TEST_CASE("where the pins are unsure, the options that settle it are listed, and they work") {
  const std::string two = "t.a: cs_n sclk mosi t.b: cs_n sclk mosi";
  CHECK_THROWS_WITH(pins_of(two), contains("--scope t.a") && contains("--scope t.b"));
  CHECK_THAT(pins_of(two, {.scope = "b"}), contains("spinand t.b:"));
  CHECK_THAT(pins_of(two, {.pins = {"cs_n=t.b.cs_n"}}), contains("spinand t.b:"));
  CHECK_THROWS_WITH(pins_of(two, {.scope = "t.bb"}), contains("did you mean 't.b'"));

  const std::string shared = "t: ce_n[1:0] rb_n[1:0] cle ale we_n";
  CHECK_THROWS_WITH(pins_of(shared), contains("--pin ce_n=t.ce_n[0]") && contains("t.ce_n[1]"));
  CHECK_THAT(pins_of(shared, {.pins = {"ce_n=t.ce_n[1]"}}), contains("rb_n=rb_n[1]"));
  CHECK_THROWS_WITH(pins_of("t: ce_n oe_n we_n addr[31:0]"), contains("a=t.addr[24:0]"));
  CHECK_THROWS_WITH(pins_of("t: ce_n cle strobe we_n", {&family_of(load_part("MX30LF1G18AC"))}),
                    contains("for ale") && contains("t.strobe"));
}

TEST_CASE("a part of the wrong family is refused") {
  CHECK_THROWS_WITH(
      pins_of("t: clk ce_n cle ale we_n re_n io[7:0]", {&family_of(load_part("MX35UF1GE4AC"))}),
      contains("look like those of parallel NAND"));
}

TEST_CASE("--pin takes lanes, slices, lists, inversions and constants") {
  CHECK(
      pins_of("la: D0 D1 D2 D3 D4", {.pins = {"cs_n=~D0", "sclk=D1", "mosi=la.D2", "sio[1]=d3"}}) ==
      "spinand la: cs_n=~D0 sclk=D1 sio=D3,D2");
  CHECK(pins_of("t: oe_n we_n x[31:0] dq[7:0] wp_n",
                {.pins = {"ce_n=0", "a=x[25:3],x[1],x[2]", "dq15=x[0]", "wp_n=none"}}) ==
        "nor t: ce_n=0 oe_n=oe_n we_n=we_n a=x[25:3],x[1],x[2] "
        "dq=x[0],none,none,none,none,none,none,none,dq");
  const Family* spi = &family_of(load_part("MX35UF1GE4AC"));
  const auto with = [&](const char* pin) {
    return pins_of("t: sel[1:0] sclk mosi", {spi, "", {pin}});
  };
  CHECK_THROWS_WITH(with("cs_n=sell"), contains("did you mean 'sel'"));
  CHECK_THROWS_WITH(with("cs_n=sel"), contains("has 2 bits"));
  CHECK_THROWS_WITH(with("cs_n=sel[2]"), contains("has no bit 2"));
  CHECK_THROWS_WITH(with("cle=sclk"), contains("has no pin 'cle'"));
  CHECK_THROWS_WITH(with("cs_n"), contains("PIN=SIGNAL"));
}

}  // namespace
}  // namespace veriflash::test
