// What only a VHDL testbench can do to a shell: its levels, deltas, names, endings and back door.
#include <algorithm>

#include "core/text.hpp"
#include "ghdl/ghdl.hpp"
#include "report/report.hpp"
#include "support/catch.hpp"

namespace veriflash::test {
namespace {

/// A VHDL-2008 bench with the NOR chip `flash`, whose main process runs `statements`.
std::string nor_bench(const std::string& statements, const std::string& concurrent = "") {
  return format(R"(
    library ieee;
    use ieee.std_logic_1164.all;
    use std.textio.all;
    use work.vf_back_door.all;
    entity tb is
      generic (CHOICE : natural := 0; OPTIONS : string := "seed=1");
    end;
    architecture bench of tb is
      signal ce_n, oe_n, we_n : std_logic := '1';
      signal a : std_logic_vector(24 downto 0) := (others => '0');
      signal dq : std_logic_vector(15 downto 0) := (others => 'Z');
      signal late : std_logic_vector(0 to 8);
      procedure print(message : string) is
      begin
        write(output, "> " & message & LF);
      end;
    begin
      host : process begin {0} wait; end process;
      {1}
      flash : entity work.vf_nor
        generic map (PART => "MX29GL512FH-10Q", OPTIONS => "power_up=done " & OPTIONS)
        port map ('1', ce_n, oe_n, we_n, '1', '1', '1', '0', '0', a, dq, open);
    end;)",
                statements, concurrent);
}

Ghdl on_nor(const std::string& statements, const std::string& concurrent = "") {
  return {"tb", nor_bench(statements, concurrent), "--std=08"};
}

/// A reset command whose WE# pulse ends at 234 ns, 1 ns short of Twp.
const std::string kShortPulse = R"(
  wait for 200 ns;
  ce_n <= '0'; we_n <= '0'; dq <= x"00F0";
  wait for 34 ns;
  we_n <= '1';)";

}  // namespace

TEST_CASE("with a hold time of 0, the edge that ends the data samples it, also some deltas later") {
  const Ghdl ghdl = on_nor(R"(
    ce_n <= '0';
    wait for 100 ns; oe_n <= '0';
    wait for 100 ns; oe_n <= '1';
    wait until oe_n = '1';    print(to_hstring(dq));
    wait until late(8) = '1'; print(to_hstring(dq));
    wait for 1 fs;            print(to_hstring(dq));
    wait for 100 ns;          print(to_hstring(dq));)",
                           "late <= oe_n & late(0 to 7);");
  CHECK(ghdl.run().lines("> ") == Lines{"> FFFF", "> FFFF", "> XXXX", "> ZZZZ"});
}

TEST_CASE("a pulse of no duration is no edge, and leaves no glitch on the bus") {
  const Ghdl ghdl = on_nor(R"(
    ce_n <= '0';
    wait for 200 ns; oe_n <= '0'; wait for 0 ns; oe_n <= '1';
    wait for 200 ns; we_n <= '0'; wait for 0 ns; we_n <= '1';
    wait for 200 ns; print(to_string(dq'last_event > now));)");
  const Transcript run = ghdl.run();
  CHECK(run.lines("> ") == Lines{"> true"});
  CHECK_THAT(run.text, contains("MX29GL512FH-10Q: 1 warning\n  note: 0 bus cycles"));
  CHECK_THAT(run.text, contains(": no-activity: "));
}

TEST_CASE("the HTML report is written from the exit handler") {
  const Ghdl ghdl = on_nor(kShortPulse + "wait for 10 ns;");
  CHECK(ghdl.run("+veriflash+report=r.html").status == 1);
  CHECK_THAT(ghdl.files().read("r.html"), contains("<h4>Twp</h4>"));
}

TEST_CASE("sample() checks read capture") {
  const Ghdl ghdl = on_nor(R"(
    ce_n <= '0'; oe_n <= '0';
    wait for 200 ns; oe_n <= '1';
    wait for 100 ns; oe_n <= '0';
    wait for 25 ns - CHOICE * 1 ps; sample("flash");
    wait for 100 ns; oe_n <= '1';)");
  CHECK(ghdl.run().status == 0);
  const Transcript early = ghdl.run("-gCHOICE=1");
  CHECK(early.status == 1);
  CHECK_THAT(early.text, contains("capture-setup: data valid to sample is -0.001 ns"));
  CHECK_THAT(early.text, contains("from 325.000 ns (Toe)"));
}

TEST_CASE("a write that begins while the chip still drives is latched as the host drove it") {
  const Ghdl ghdl = on_nor(R"(
    a(7 downto 0) <= x"55";
    wait for 100 ns; ce_n <= '0'; oe_n <= '0';
    wait for 200 ns; oe_n <= '1'; we_n <= '0'; dq <= x"0098";
    wait for 35 ns; we_n <= '1';
    wait for 20 ns; dq <= (others => 'Z');
    wait for 100 ns; a(7 downto 0) <= x"10"; oe_n <= '0';
    wait for 200 ns; print(to_hstring(dq));)");
  const Transcript run = ghdl.run();
  CHECK(run.lines("> ") == Lines{"> 0051"});
  CHECK(run.lines("veriflash: error").empty());
}

TEST_CASE("U, X, W, - and Z on a pin are unknown, and H and L are levels") {
  const Ghdl ghdl = on_nor(R"(
    write_byte("flash", 0, x"00");
    write_byte("flash", 2, x"11");
    for level in std_ulogic loop
      wait for 200 ns; a(0) <= level; ce_n <= '0'; oe_n <= '0';
      wait for 200 ns; print(to_string(level) & " " & to_hstring(dq)); ce_n <= '1'; oe_n <= '1';
    end loop;)");
  CHECK(ghdl.run().lines("> ") == Lines{"> U XXXX", "> X XXXX", "> 0 FF00", "> 1 FF11", "> Z XXXX",
                                        "> W XXXX", "> L FF00", "> H FF11", "> - XXXX"});
}

TEST_CASE(
    "pull-ups on the bus are no contention, even if the run ends as the chip begins to drive") {
  const Ghdl ghdl = on_nor(R"(
    write_byte("flash", 0, x"5A");
    wait for 200 ns; ce_n <= '0'; oe_n <= '0';
    wait for 200 ns; print(to_string(dq)); oe_n <= '1';
    wait for 200 ns; print(to_string(dq)); oe_n <= '0';
    wait for 0 ns; wait for 0 ns;
    std.env.finish;)",
                           "dq <= (others => 'H');");
  const Transcript run = ghdl.run();
  INFO(run.text);
  CHECK(run.lines("> ") == Lines{"> 1111111101011010", "> HHHHHHHHHHHHHHHH"});
  CHECK(run.status == 0);
}

TEST_CASE("however the run ends, the chip gives its verdict and writes its files") {
  const Ghdl ghdl = on_nor(kShortPulse + R"(
    wait for 10 ns;
    case CHOICE is
      when 0 => std.env.finish;
      when 1 => std.env.stop;
      when 2 => std.env.finish(7);
      when 3 => assert false severity failure;
      when 4 => loop wait for 1 ns; end loop;
      when 5 => print(to_string(a(now / 1 ns)));  -- Out of range
      when others => null;
    end case;)");
  const std::vector<std::pair<std::string, int>> endings{
      {"0", 1}, {"1", 1}, {"2", 7}, {"3", 1}, {"4 --stop-time=1us", 1}, {"5", 1}, {"6", 1}};
  for (const auto& [ending, status] : endings) {
    run_in(ghdl.files(), "rm -f r.json ops.log chip.state");
    const Transcript run = ghdl.run(
        format("-gCHOICE={} '-gOPTIONS=report=r.json log=ops.log save_state=chip.state'", ending));
    INFO(ending << '\n' << run.text);
    CHECK(run.status == status);
    CHECK(run.lines("veriflash: error: tb.flash: 234.000 ns: Twp").size() == 1);
    CHECK(run.lines("veriflash: tb.flash: MX29GL512FH-10Q: 1 error").size() == 1);
    CHECK(from_json(ghdl.files().read("r.json"), "r.json").devices.at(0).errors() == 1);
    CHECK_THAT(ghdl.files().read("ops.log"), contains("reset"));
    CHECK(run_in(ghdl.files(), "test -s chip.state").status == 0);
  }
}

TEST_CASE("a run that only elaborates leaves the files of the last one alone") {
  const Ghdl ghdl = on_nor("");
  ghdl.files().write("chip.state", "precious");
  const Transcript run = ghdl.run("-gOPTIONS=save_state=chip.state --no-run");
  CHECK(run.status == 0);
  CHECK(run.text.empty());
  CHECK(ghdl.files().read("chip.state") == "precious");
}

TEST_CASE("the back door works from time 0, in a process before or after the shell") {
  std::string source = nor_bench(R"(
    print(to_string(errors("flash")));
    write_byte("FLASH", 1, "HLHL0101");
    load(":tb:flash", "in.bin", "image_offset=2");
    inject("flash", "flips=2:0");
    dump("flash", "out.bin");
    save_state("flash", "chip.state");
    wait for 0 ns;
    print(to_hstring(read_byte("tb.flash", 67108863)));
    wait for 10 ns; ce_n <= '0'; oe_n <= '0'; a(0) <= '1';
    wait for 200 ns; print(to_hstring(dq)); ce_n <= '1'; oe_n <= '1';)" +
                                 kShortPulse + R"(
    wait for 1 ps;
    print(to_string(errors("flash")) & to_string(warnings("flash")) & to_string(findings("flash")) &
          to_string(count("flash", "Twp")) & to_string(count("flash", "Tds")));
    print(finding("flash", 0));)");
  source.insert(source.rfind("end;"),
                R"(process begin write_byte("flash", 0, x"3C"); wait; end process;)");
  const Ghdl ghdl("tb", source, "--std=08");
  ghdl.files().write("in.bin", "\x34\x12");
  const Transcript run = ghdl.run("-gOPTIONS=save_state=end.state");
  INFO(run.text);
  CHECK(run.lines("> ") ==
        Lines{"> 0", "> FF", "> 1235", "> 10110",
              "> " + run.lines("veriflash: error: tb.flash: 444.000 ns: Twp").at(0)});
  CHECK(ghdl.files().read("out.bin").substr(1, 3) == "\xA5\x34\x12");

  const Ghdl later = on_nor(R"(wait for 0 ns; print(to_hstring(read_byte("flash", CHOICE)));)");
  for (const char* name : {"chip.state", "end.state"})
    later.files().write(name, ghdl.files().read(name));
  CHECK(later.run("-gCHOICE=1 -gOPTIONS=load_state=chip.state").lines("> ") == Lines{"> A5"});
  CHECK(later.run("-gCHOICE=0 -gOPTIONS=load_state=end.state").lines("> ") == Lines{"> 3C"});
}

TEST_CASE("read_byte before the shell has started is right, or on one back end says what to do") {
  const Ghdl ghdl =
      on_nor(R"(write_byte("flash", 7, x"5A"); print(to_hstring(read_byte("flash", 7)));)");
  const Transcript run = ghdl.run();
  INFO(run.text);
  // The mcode back end of GHDL 2 still elaborates by compiled code.
  const bool may_lack_names =
      ghdl_is_mcode() && run_in(ghdl.files(), "ghdl --version | grep '^GHDL 2'").status != 0;
  if (may_lack_names && run.status == 2) {
    CHECK_THAT(run.text, contains("wait for 0 ns first"));
  } else {
    CHECK(run.lines("> ") == Lines{"> 5A"});
  }
}

TEST_CASE("a bad call of the back door ends the run with status 2 and the cause") {
  const Ghdl ghdl = on_nor(R"(
    case CHOICE is
      when 0 => inject("flush", "erase_fail=1");
      when 1 => write_byte("flash", 0, "0000000X");
      when 2 => write_byte("flash", 67108864, x"00");
      when 3 => load("flash", "missing.bin");
      when others => report finding("flash", 0);
    end case;
    wait for 0 ns;
    print("went on");)");
  const Lines causes{"inject(): no shell is named 'flush'; there are tb.flash",
                     "tb.flash.write_byte(): the value has a bit that is neither high nor low",
                     "tb.flash.write_byte(): ", "missing.bin: cannot read",
                     "there is no finding 0"};
  for (std::size_t i = 0; i < causes.size(); ++i) {
    const Transcript run = ghdl.run(format("-gCHOICE={}", i));
    CHECK(run.status == 2);
    CHECK_THAT(run.text, contains(causes[i]));
    CHECK(run.lines("> ").empty());
  }
}

TEST_CASE("a component declaration binds, and each shell is named by its path") {
  const Ghdl ghdl("tb", R"(
    library ieee;
    use ieee.std_logic_1164.all;
    entity wrapper is end;
    architecture bench of wrapper is begin
      \Odd:Name\ : entity work.vf_spinand generic map ("MX35UF1GE4AC") port map ('1', '1', '0');
    end;

    library ieee;
    use ieee.std_logic_1164.all;
    use work.vf_back_door.all;
    use work.vf_nand;  -- Strict VHDL-93 binds only an entity that is visible.
    entity tb is end;
    architecture bench of tb is
      component vf_nand
        generic (IO_WIDTH : positive := 8; PART, IMAGE, OPTIONS : string := "");
        port (vcc, ce_n, cle, ale, we_n, re_n, wp_n, pt : in std_logic;
              io : inout std_logic_vector(IO_WIDTH - 1 downto 0);
              rb_n : out std_logic);
      end component;
      signal io : std_logic_vector(15 downto 0);
      signal rb_n : std_logic;
    begin
      Board : for i in 0 to 1 generate
        Flash : vf_nand
          generic map (IO_WIDTH => 16, PART => "MX30UF4G16AC", IMAGE => "in.bin")
          port map ('1', '1', '0', '0', '1', '1', '1', '0', io, rb_n);
      end generate;
      Deep : entity work.wrapper;
      process begin
        assert io = (io'range => 'Z') and rb_n = 'Z' severity failure;
        write_byte("board(1).flash", 0, x"00");
        wait for 0 ns;
        assert read_byte("board(0).flash", 0) = x"41" severity failure;
        assert read_byte("board(1).flash", 0) = x"00" severity failure;
        wait;
      end process;
    end;)",
                  GENERATE("--std=93", "--std=08"));
  ghdl.files().write("in.bin", "AB");
  const Transcript run = ghdl.run("+veriflash+waive=no-activity");
  INFO(run.text);
  CHECK(run.status == 0);
  Lines verdicts = run.lines("veriflash: ");
  std::ranges::sort(verdicts);
  CHECK(verdicts == Lines{"veriflash: tb.board(0).flash: MX30UF4G16AC: no findings, 1 waived",
                          "veriflash: tb.board(1).flash: MX30UF4G16AC: no findings, 1 waived",
                          R"(veriflash: tb.deep.\Odd:Name\: MX35UF1GE4AC: no findings, 1 waived)"});
}

TEST_CASE("an IO_WIDTH beyond any part's is refused like any other wrong one") {
  const Ghdl ghdl("tb", R"(
    library ieee;
    use ieee.std_logic_1164.all;
    entity tb is end;
    architecture bench of tb is
      signal io : std_logic_vector(31 downto 0) := (others => '0');
    begin
      flash : entity work.vf_nand_split generic map (32, "MX30LF1G18AC")
        port map ('1', '1', '0', '0', '1', '1', '1', '0', io, io);
    end;)",
                  "--std=93");
  const Transcript run = ghdl.run();
  CHECK(run.status == 2);
  CHECK_THAT(run.text, contains("has 8 data pins, but IO_WIDTH is 32"));
}

TEST_CASE("one line analyses and runs a bench") {
  if (!ghdl_is_mcode()) {
    WARN("this back end cannot run from -c");
    return;
  }
  const Scratch files;
  files.write("tb.vhd", nor_bench(kShortPulse));
  const Transcript run = run_in(files, "ghdl -c --std=08 $(veriflash flags ghdl) tb.vhd -r tb");
  INFO(run.text);
  CHECK(run.status == 1);
  CHECK(run.lines("veriflash: tb.flash: MX29GL512FH-10Q: 1 error").size() == 1);
}

TEST_CASE("the flags replace a stale link to the library, and never a file") {
  const Scratch files;
  CHECK(run_in(files,
               "ln -s gone veriflash_ghdl.so; veriflash flags ghdl && test -f veriflash_ghdl.so")
            .status == 0);
  CHECK(run_in(files, "ls").text == "veriflash_ghdl.so\n");

  const Transcript refused =
      run_in(files, "rm veriflash_ghdl.so; echo mine >veriflash_ghdl.so; veriflash flags ghdl");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.text, contains("is in the way"));
  CHECK(files.read("veriflash_ghdl.so") == "mine\n");

  const Transcript nowhere =
      run_in(files, "mkdir gone; cd gone; rmdir ../gone; veriflash flags ghdl");
  CHECK(nowhere.status == 2);
  CHECK_THAT(nowhere.text, contains("cannot make the link"));
}

}  // namespace veriflash::test
