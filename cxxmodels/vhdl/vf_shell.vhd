-- The body that all shells share: it hands the pins to the chip, and shows its answers. This entity
-- is private, and each shell gives its instance the label vf_body.
library ieee;
use ieee.std_logic_1164.all;
use work.vf_foreign.all;

entity vf_shell is
  generic (
    FAMILY               : string;
    SPLIT                : boolean;
    PIN_COUNT, LANES     : positive;
    PART, IMAGE, OPTIONS : string
  );
  port (
    pins     : in  std_logic_vector(PIN_COUNT - 1 downto 0);  -- As in veriflash/pins.hpp
    sensed   : in  std_logic_vector(LANES - 1 downto 0);  -- The bus, or on a twin the host's value
    host_oe  : in  std_logic_vector(LANES - 1 downto 0) := (others => '0');
    drive    : out std_logic_vector(LANES - 1 downto 0) := (others => 'Z');
    enable   : out std_logic_vector(LANES - 1 downto 0) := (others => '0');
    joined   : out std_logic_vector(LANES - 1 downto 0) := (others => 'Z');  -- On a twin
    ready    : out std_logic := 'Z';

    errors   : out natural := 0;
    command  : out std_logic_vector(7 downto 0) := (others => '0');
    address  : out std_logic_vector(31 downto 0) := (others => '0');
    state    : out std_logic_vector(7 downto 0) := (others => '0');
    busy     : out std_logic := '0';
    rule     : out std_logic_vector(255 downto 0) := (others => '0');
    findings : out std_logic_vector(31 downto 0) := (others => '0');
    time_ps  : out std_logic_vector(63 downto 0) := (others => '0');
    since_ps : out std_logic_vector(63 downto 0) := (others => '0')
  );
end entity;

architecture ghdl of vf_shell is
  -- What an edge does to the outputs at once shows only when the pins have been still for this many
  -- delta cycles. So a strobe that reaches the host's register through a few signal assignments
  -- still samples the data that it ends, and a pulse of no duration leaves no glitch.
  constant QUIET_DELTAS : positive := 10;

  constant UNDRIVEN : vf_outputs := ((others => 'Z'), (others => '0'), 'Z');

  signal alarm    : time := 0 ns;            -- Takes the time of each deadline when it comes
  signal again    : boolean := false;        -- Changes to ask for a step in the next delta cycle
  signal stopping : boolean := false;
  signal shown    : vf_outputs := UNDRIVEN;  -- For the twin's bus

  impure function declared return integer is
  begin
    vf_send(vf_shell'path_name);
    vf_send(FAMILY);
    vf_send(integer'image(LANES));
    vf_send(boolean'image(SPLIT));
    vf_send(PART);
    vf_send(IMAGE);
    vf_send(OPTIONS);
    vf_send(integer'image(time'pos(1 ns)));
    return vf_declare;
  end function;
begin
  step : process (pins, sensed, host_oe, alarm, again)
    -- An initial value, so that the chip is known before any process uses the back door.
    variable shell   : integer := declared;
    variable started : boolean := false;
    variable inputs  : vf_inputs := ((others => '0'), (others => 'Z'), (others => '0'));
    variable outputs : vf_outputs := UNDRIVEN;
    variable answer  : vf_answer := (0 ns, 0, UNDRIVEN, false, false);
    variable news    : vf_news;
    variable due     : time := 0 ns;
    variable moved   : boolean;
    variable to_wait : natural := 0;  -- Delta cycles until the outputs show

    procedure show_outputs is
    begin
      outputs := answer.outputs;
      drive <= outputs.drive(drive'range);
      enable <= outputs.enable(enable'range);
      ready <= outputs.ready;
      if SPLIT then
        shown <= outputs;
      end if;
    end procedure;

    procedure show_news is
      constant findings_before : std_logic_vector(findings'range) := news.findings;
    begin
      vf_get_news(shell, news);
      command <= news.command;
      address <= news.address;
      state <= news.state;
      busy <= news.busy;
      if news.findings /= findings_before then
        errors <= answer.errors;
        rule <= news.rule;
        findings <= news.findings;
        time_ps <= news.time_ps;
        since_ps <= news.since_ps;
      end if;
    end procedure;

    procedure ask_chip is
    begin
      inputs.pins(pins'range) := pins;
      inputs.sensed(sensed'range) := sensed;
      inputs.host_oe(host_oe'range) := host_oe;
      vf_step(shell, now, inputs, outputs, answer);
      if answer.has_news then
        show_news;
      end if;
      if answer.stop then
        stopping <= true after time'val(1);  -- So that a wave has the finding
      end if;
    end procedure;
  begin
    if not started then
      vf_send(vf_shell'path_name);
      vf_start(shell);
      started := true;
    end if;

    moved := pins'event or sensed'event or host_oe'event;
    if moved or to_wait = 0 then
      ask_chip;
    end if;

    if answer.alarm > alarm and answer.alarm /= due then
      due := answer.alarm;
      alarm <= due after due - now;  -- The inertial delay cancels the alarm that was set before.
    end if;

    if answer.outputs = outputs then
      to_wait := 0;
    else
      if moved then
        to_wait := QUIET_DELTAS;
      elsif to_wait > 0 then
        to_wait := to_wait - 1;
      end if;
      if to_wait = 0 then
        show_outputs;
      end if;
      -- New outputs change what an inout bus shows of the host, even if the bus stays as it is.
      again <= not again;
    end if;
  end process;

  -- VHDL-93 has no other way to end a run, and GHDL closes its waves after this one.
  stop : process
  begin
    wait until stopping;
    report "veriflash: stopped at the first error, by on_error=stop" severity failure;
    vf_exit;  -- Under --assert-level=none
  end process;

  twin : if SPLIT generate
    resolve : process (sensed, host_oe, shown)
      function pad(value, enabled : std_ulogic) return std_ulogic is
      begin
        case to_x01(enabled) is
          when '1' => return to_x01(value);
          when '0' => return 'Z';
          when others => return 'X';
        end case;
      end function;
    begin
      for i in joined'range loop
        joined(i) <= resolved((pad(sensed(i), host_oe(i)), pad(shown.drive(i), shown.enable(i))));
      end loop;
    end process;
  end generate;
end architecture;
