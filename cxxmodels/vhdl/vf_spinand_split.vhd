-- vf_spinand for designs without tristates. With the host's enable in view it sees every
-- contention.
library ieee;
use ieee.std_logic_1164.all;

entity vf_spinand_split is
  generic (
    PART    : string := "";
    IMAGE   : string := "";
    OPTIONS : string := ""
  );
  port (
    vcc         : in  std_logic;
    cs_n        : in  std_logic;
    sclk        : in  std_logic;
    sio_i       : in  std_logic_vector(3 downto 0);
    sio_host_oe : in  std_logic_vector(3 downto 0);
    sio_o       : out std_logic_vector(3 downto 0);
    sio_oe      : out std_logic_vector(3 downto 0)
  );
end entity;

architecture ghdl of vf_spinand_split is
  signal sio : std_logic_vector(3 downto 0);  -- The resolved bus, for waves

  signal error_count               : natural;
  signal dbg_command, dbg_state    : std_logic_vector(7 downto 0);
  signal dbg_address, dbg_findings : std_logic_vector(31 downto 0);
  signal dbg_busy                  : std_logic;
  signal dbg_rule                  : std_logic_vector(255 downto 0);
  signal dbg_time_ps, dbg_since_ps : std_logic_vector(63 downto 0);
begin
  vf_body : entity work.vf_shell
    generic map (
      FAMILY => "spinand", SPLIT => true, PIN_COUNT => 3, LANES => 4,
      PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS)
    port map (
      pins(0) => vcc, pins(1) => cs_n, pins(2) => sclk,
      sensed => sio_i, host_oe => sio_host_oe, drive => sio_o, enable => sio_oe, joined => sio,
      ready => open,
      errors => error_count, command => dbg_command, address => dbg_address, state => dbg_state,
      busy => dbg_busy, rule => dbg_rule, findings => dbg_findings, time_ps => dbg_time_ps,
      since_ps => dbg_since_ps);
end architecture;
