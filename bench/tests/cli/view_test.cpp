// `veriflash view` with a stand-in for GTKWave, and the views in waves/ against real waves.
#include <algorithm>
#include <cstdlib>

#include "chip/catalog.hpp"
#include "cli/program.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

using Lines = std::vector<std::string>;

std::string source(const std::string& name) { return read_file(source_path(name), 1 << 20); }

Lines lines_of(const std::string& text) {
  const auto lines = split(text, '\n');
  return {lines.begin(), lines.end()};
}

/// The lines of a save file that name signals.
Lines traces_in(const std::string& save_file) {
  Lines lines = lines_of(save_file);
  std::erase_if(lines, [](const std::string& line) { return line.find_first_of("[*@^-") == 0; });
  return lines;
}

/// Its gtkwave keeps the name of the wave that it was given, and the save file.
class Desktop : public Terminal {
 public:
  Desktop() {
    write("gtkwave",
          "#!/bin/sh\nprintf %s \"$1\" >given\ncp \"$1\" wave\ncp \"$2\" saved\n"
          "echo \"$2\" >temporary\nexit ${STATUS:-0}\n");
    expect(0, "chmod +x gtkwave");
  }

  static std::string view(const std::string& words) {
    return "PATH=$PWD:$PATH DISPLAY=stand-in veriflash view " + words;
  }
  /// The cursor, and the markers that are set.
  Lines markers() const {
    const std::string saved = read("saved");
    const auto line = saved.find("\n*") + 1;
    const auto words =
        split(std::string_view(saved).substr(line, saved.find('\n', line) - line), ' ');
    Lines times(words.begin() + 1, words.end());
    std::erase(times, "-1");
    return times;
  }
};

/// A logic analyser's capture in steps of 10 ns. Its status read comes 40 ns after WE# rose at
/// 2020 ns, where tWHR is 60 ns.
std::string capture(const std::string& select = "NAND_CEn") {
  std::string vcd = format(
      "$timescale 10 ns $end $scope module la $end $var wire 1 c {} $end\n"
      "$var wire 1 l NAND_CLE $end $var wire 1 a NAND_ALE $end\n"
      "$var wire 1 w NAND_WEn $end $var wire 1 r NAND_REn $end\n",
      select);
  for (int bit = 0; bit < 8; ++bit) vcd += format("$var wire 1 {0} NAND_D{0} $end\n", bit);
  return vcd +
         "$upscope $end $enddefinitions $end\n#0 1c 0l 0a 1w 1r z0 z1 z2 z3 z4 z5 z6 z7\n"
         "#190 0c\n#200 1l 0w 00 01 02 03 14 15 16 07\n#202 1w\n"
         "#203 0l z0 z1 z2 z3 z4 z5 z6 z7\n#206 0r\n#208 00 01 02 03 04 15 16 17\n#210 1r\n"
         "#212 z0 z1 z2 z3 z4 z5 z6 z7\n#220 1c\n#300\n";
}

struct Bench {
  std::string part;
  std::string family;
  std::string controller;
};

}  // namespace

TEST_CASE("the filters name each family's commands and states", "[docs]") {
  for (const Family* family : families()) {
    std::string commands;
    std::string states;
    for (const auto& [opcode, name] : family->commands) {
      commands += format("{0:02X} {0:02X}h {1}\n", opcode, name);
    }
    for (std::size_t i = 0; i < family->states.size(); ++i) {
      states += format("{} {}\n", i, family->states[i]);
    }
    for (const auto& [kind, text] : {std::pair("command", commands), std::pair("state", states)}) {
      const std::string name = format("waves/filters/{}-{}.txt", family->name, kind);
      if (std::getenv("VERIFLASH_UPDATE_DOCS") != nullptr) write_file(source_path(name), text);
      CHECK(source(name) == text);
    }
  }
}

TEST_CASE("the filters name the controllers' operations and states as their RTL does") {
  struct Filter {
    std::string name, rtl, prefix;
    bool one_hot = false;
  };
  const Filter filters[] = {{"onfi-ctrl-op", "onfi/vf_onfi_regs.vh", "OP_"},
                            {"onfi-ctrl-state", "onfi/vf_onfi_sequencer.v", ""},
                            {"qspi-ctrl-state", "qspi/vf_qspi_sequencer.v", ""},
                            {"nor-ctrl-op", "nor/vf_nor_regs.vh", "OP_"},
                            {"nor-ctrl-result", "nor/vf_nor_regs.vh", "RESULT_"},
                            {"nor-ctrl-state", "nor/vf_nor_sequencer.v", ""},
                            {"nor-ctrl-phase", "nor/vf_nor_phy.v", "", true}};
  for (const Filter& filter : filters) {
    // The states are the paragraph of localparams that begins with IDLE.
    std::string rtl = source("rtl/" + filter.rtl);
    if (filter.prefix.empty()) {
      const auto first = rtl.find(" IDLE = ");
      rtl = rtl.substr(first, rtl.find("\n\n", first) - first);
    }
    std::string wanted;
    for (auto at = rtl.find(" = "); at != rtl.npos; at = rtl.find(" = ", at + 1)) {
      const auto start = rtl.rfind(' ', at - 1) + 1;
      const std::string name = rtl.substr(start, at - start);
      if (!name.starts_with(filter.prefix)) continue;
      const int value = std::stoi(rtl.substr(at + (rtl[at + 4] == '\'' ? 6 : 3)));
      wanted +=
          format("{} {}\n", filter.one_hot ? format("{:02X}", 1 << value) : std::to_string(value),
                 name.substr(filter.prefix.size()));
    }
    CHECK(source("waves/filters/" + filter.name + ".txt") == wanted);
  }
}

TEST_CASE("a run's wave has every signal of its two views, and view shows them all",
          "[verilator]") {
  const Bench bench = GENERATE(Bench{"MX30LF1G18AC", "nand", "onfi-ctrl"},
                               Bench{"MX35UF1GE4AC", "spinand", "qspi-ctrl"},
                               Bench{"MX29GL512F", "nor", "nor-ctrl"});
  const Desktop desktop;
  desktop.expect(0, format("veriflash run --part {} --size 16 --set busy_scale=0.001 "
                           "--wave run.fst --wave-controller",
                           bench.part));
  CHECK_THAT(desktop.expect(0, Desktop::view("run.fst")), contains("There is no finding."));
  const std::string saved = desktop.read("saved");
  // `view` takes its names from the wave, and leaves out what the wave lacks.
  CHECK(traces_in(saved) == traces_in(source("waves/" + bench.family + ".gtkw") +
                                      source("waves/" + bench.controller + ".gtkw")));
  CHECK_THAT(saved, contains(bench.family + "-state.txt"));
  for (const std::string& line : lines_of(saved)) {
    if (line.starts_with('^')) CHECK(!read_file(line.substr(line.find(' ') + 1), 1 << 20).empty());
  }
  CHECK(desktop.read("wave") == desktop.read("run.fst"));
}

TEST_CASE("a shell's wave opens at the finding of the live run, with no part given") {
  const Desktop desktop;
  // The 15 ns pulse is legal by the datasheet, so only the live run knows of this finding.
  desktop.write("tb.sv", R"(`timescale 1ns/100ps
    module board;
      logic ce_n = 1, we_n = 1;
      wire [15:0] io = 'hFF;
      vf_nand #(.IO_WIDTH(16), .PART("MX30UF4G16AC"), .OPTIONS("power_up=done timing=onfi0")) u7 (
          1'b1, ce_n, 1'b1, 1'b0, we_n, 1'b1, 1'b1, 1'b0, io, );
      initial begin
        $dumpfile("tb.vcd"); $dumpvars;
        #900 ce_n = 0; #100 we_n = 0; #15 we_n = 1; #500 $finish;
      end
    endmodule)");
  desktop.expect(1,
                 "iverilog -g2012 tb.sv $(veriflash flags iverilog) && "
                 "vvp $(veriflash flags vvp) a.out");
  CHECK_THAT(desktop.expect(0, Desktop::view("tb.vcd")), contains("tWP at 1015.000 ns"));
  CHECK(desktop.markers() == Lines{"1015000", "1000000", "1015000"});
  CHECK_THAT(desktop.read("saved"), contains("\nboard.u7.io[15:0]\n") &&
                                        contains("\nboard.u7.dbg_rule[255:0]\n") &&
                                        contains("BtWP: WE# rose") && !contains("Controller"));
}

TEST_CASE("a capture opens under its own names, with markers on the two edges in its own unit") {
  const Desktop desktop;
  desktop.write("la.vcd", capture());
  CHECK_THAT(desktop.expect(0, Desktop::view("la.vcd --part MX30LF1G18AC")),
             contains("2060.000 ns: tWHR"));
  CHECK(desktop.markers() == Lines{"2060", "2020", "2060"});
  const std::string saved = desktop.read("saved");
  const std::string bus =
      "#{io} la.NAND_D7 la.NAND_D6 la.NAND_D5 la.NAND_D4 la.NAND_D3 la.NAND_D2 la.NAND_D1 "
      "la.NAND_D0";
  CHECK(traces_in(saved) ==
        Lines{"la.NAND_CEn", "la.NAND_CLE", "la.NAND_ALE", "la.NAND_WEn", "la.NAND_REn", bus});
  CHECK_THAT(saved, contains("[markername] AWE# rose\n") && !contains("Decoded"));
  const int start = std::stoi(saved.substr(saved.find("[timestart] ") + 12));
  CHECK((start > 1700 && start < 2020));
  desktop.expect(1, "test -e \"$(dirname \"$(cat temporary)\")\"");

  CHECK_THAT(desktop.expect(0, Desktop::view("la.vcd")), contains("give --part"));
  CHECK(desktop.markers() == Lines{"1900"});
}

TEST_CASE("view takes --pin as check does, and opens a wave that is cut short") {
  const Desktop desktop;
  const std::string vcd = capture("probe7");
  desktop.write("la.vcd", vcd.substr(0, vcd.find("#220")) + "#220 b10");
  desktop.expect_refusal(Desktop::view("la.vcd --pin ce_n=probe8"), "probe8");
  desktop.expect(0, Desktop::view("la.vcd --part MX30LF1G18AC --pin ce_n=probe7"));
  CHECK(traces_in(desktop.read("saved")).at(0) == "la.probe7");
  CHECK(desktop.markers() == Lines{"2060", "2020", "2060"});
}

TEST_CASE("names of files and signals reach GTKWave as text") {
  const Desktop desktop;
  const std::string name = "-a b;$(touch ran)\".vcd";
  desktop.write(name, capture());
  desktop.expect(0, Desktop::view("'./" + name + "'"));
  CHECK(desktop.read("given").ends_with('/' + name));

  desktop.expect(0, "gzip './" + name + "' && " + Desktop::view("'./" + name + ".gz'"));
  CHECK(desktop.read("given").ends_with("/wave.vcd.gz"));
  desktop.expect(1, "test -e ran");

  std::string vcd = capture();
  desktop.write("la.vcd", vcd.replace(vcd.find(" la "), 4, " ^>1 "));
  desktop.expect(0, Desktop::view("la.vcd"));
  CHECK_THAT(desktop.read("saved"), !contains("\n^"));
}

TEST_CASE("view says what is missing") {
  const Desktop desktop;
  desktop.write("la.vcd", capture());
  desktop.expect_refusal(Desktop::view("none.vcd"), "none.vcd");
  desktop.expect_refusal("PATH=$(dirname \"$(command -v veriflash)\") veriflash view la.vcd",
                         "gtkwave is not on the PATH");
  desktop.expect_refusal("PATH=$PWD:$PATH DISPLAY= WAYLAND_DISPLAY= veriflash view la.vcd",
                         "there is no display");
  const Outcome refused = desktop.run("STATUS=1 " + Desktop::view("la.vcd"));
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains("can it open the display 'stand-in'?"));
}

}  // namespace veriflash::test
