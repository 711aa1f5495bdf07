-- A SPI NAND chip that checks its host against the datasheet.
-- sio(2) is WP# and sio(3) is HOLD#.
library ieee;
use ieee.std_logic_1164.all;

entity vf_spinand is
  generic (
    PART    : string := "";
    IMAGE   : string := "";
    OPTIONS : string := ""
  );
  port (
    vcc  : in    std_logic;
    cs_n : in    std_logic;
    sclk : in    std_logic;
    sio  : inout std_logic_vector(3 downto 0)
  );
end entity;

architecture ghdl of vf_spinand is
  signal error_count               : natural;
  signal dbg_command, dbg_state    : std_logic_vector(7 downto 0);
  signal dbg_address, dbg_findings : std_logic_vector(31 downto 0);
  signal dbg_busy                  : std_logic;
  signal dbg_rule                  : std_logic_vector(255 downto 0);
  signal dbg_time_ps, dbg_since_ps : std_logic_vector(63 downto 0);
begin
  vf_body : entity work.vf_shell
    generic map (
      FAMILY => "spinand", SPLIT => false, PIN_COUNT => 3, LANES => 4,
      PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS)
    port map (
      pins(0) => vcc, pins(1) => cs_n, pins(2) => sclk,
      sensed => sio, host_oe => open, drive => sio, enable => open, joined => open, ready => open,
      errors => error_count, command => dbg_command, address => dbg_address, state => dbg_state,
      busy => dbg_busy, rule => dbg_rule, findings => dbg_findings, time_ps => dbg_time_ps,
      since_ps => dbg_since_ps);
end architecture;
