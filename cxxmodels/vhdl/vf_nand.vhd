-- A parallel NAND chip that checks its host against the datasheet. rb_n is open drain.
library ieee;
use ieee.std_logic_1164.all;

entity vf_nand is
  generic (
    IO_WIDTH : positive := 8;
    PART     : string := "";
    IMAGE    : string := "";
    OPTIONS  : string := ""
  );
  port (
    vcc  : in    std_logic;
    ce_n : in    std_logic;
    cle  : in    std_logic;
    ale  : in    std_logic;
    we_n : in    std_logic;
    re_n : in    std_logic;
    wp_n : in    std_logic;
    pt   : in    std_logic;
    io   : inout std_logic_vector(IO_WIDTH - 1 downto 0);
    rb_n : out   std_logic
  );
end entity;

architecture ghdl of vf_nand is
  signal error_count               : natural;
  signal dbg_command, dbg_state    : std_logic_vector(7 downto 0);
  signal dbg_address, dbg_findings : std_logic_vector(31 downto 0);
  signal dbg_busy                  : std_logic;
  signal dbg_rule                  : std_logic_vector(255 downto 0);
  signal dbg_time_ps, dbg_since_ps : std_logic_vector(63 downto 0);
begin
  vf_body : entity work.vf_shell
    generic map (
      FAMILY => "nand", SPLIT => false, PIN_COUNT => 8, LANES => IO_WIDTH,
      PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS)
    port map (
      pins(0) => vcc, pins(1) => ce_n, pins(2) => cle, pins(3) => ale, pins(4) => we_n,
      pins(5) => re_n, pins(6) => wp_n, pins(7) => pt,
      sensed => io, host_oe => open, drive => io, enable => open, joined => open, ready => rb_n,
      errors => error_count, command => dbg_command, address => dbg_address, state => dbg_state,
      busy => dbg_busy, rule => dbg_rule, findings => dbg_findings, time_ps => dbg_time_ps,
      since_ps => dbg_since_ps);
end architecture;
