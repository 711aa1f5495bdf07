// What vf_qspi_ctrl promises at its pads ports. A setting counts as it stood three clocks before
// the edge that it governs, since software may change it between frames.
`default_nettype none

module vf_qspi_pin_props (
    input wire clk_i,
    input wire rst_ni,

    input wire       cs_n_i,
    input wire [1:0] sclk_i,
    input wire [3:0] sio_i,
    input wire [3:0] sio_oe_i,

    input wire       clocking_i,    // This clock belongs to an SCLK period.
    input wire [3:0] chip_lanes_i,  // The lanes that the operation gives the chip in that period.
    input wire       quad_i,        // The operation has a phase on four lanes.

    input wire [7:0] divider_i,
    input wire       mode3_i,
    input wire       wp_n_i,
    input wire [3:0] cs_setup_i,
    input wire [3:0] cs_hold_i,
    input wire [7:0] cs_high_i,
    input wire [7:0] release_i,
    input wire [7:0] settle_i,

    // The monitor's state, which induction must tie to the design's.
    output reg  [7:0] into_o,       // Clocks of this period before the present one.
    output reg  [7:0] high_for_o,   // Clocks before the present one with CS# high,
    output reg  [7:0] low_for_o,    // with CS# low,
    output reg  [7:0] quiet_for_o,  // without SCLK,
    output wire [7:0] level_for_o,  // and with the same resting levels.
    output wire [3:0] theirs_o,     // Lanes that the chip may be driving.
    output wire       unsettled_o   // The resting levels have changed too recently for a frame.
);

  function [7:0] more(input [7:0] count);
    more = count + (count != 8'hFF);
  endfunction

  reg [1:0] awake_q = 2'b00;  // There was no reset in the last clock, and in the one before.
  reg [23:0] gaps1_q, gaps2_q, gaps3_q;
  reg was_high_q;
  reg [1:0] levels_q;
  reg [7:0] level_for_q;
  reg [3:0] theirs_q;
  reg unsettled_q;

  wire [7:0] cs_high, release_after, settle;
  wire [1:0] levels = {sclk_i[0], sio_i[2]};
  wire relevelled = &awake_q && cs_n_i && was_high_q && levels != levels_q;

  assign {cs_high, release_after, settle} = gaps3_q;
  assign level_for_o = relevelled ? 8'd0 : level_for_q;
  assign unsettled_o = relevelled || (unsettled_q && level_for_q < settle);
  assign theirs_o = awake_q[0] && cs_n_i && high_for_o >= release_after ? 4'b0000 :
                    theirs_q | chip_lanes_i;

  always @(posedge clk_i) begin
    awake_q                     <= {awake_q[0], rst_ni};
    {gaps3_q, gaps2_q, gaps1_q} <= {gaps2_q, gaps1_q, cs_high_i, release_i, settle_i};
    was_high_q                  <= cs_n_i;
    levels_q                    <= levels;
    into_o                      <= clocking_i && into_o != divider_i ? into_o + 8'd1 : 8'd0;
    high_for_o                  <= cs_n_i ? more(high_for_o) : 8'd0;
    low_for_o                   <= cs_n_i ? 8'd0 : more(low_for_o);
    quiet_for_o                 <= clocking_i ? 8'd0 : more(quiet_for_o);
    level_for_q                 <= more(level_for_o);
    theirs_q                    <= theirs_o;
    unsettled_q                 <= unsettled_o;
    if (!rst_ni) begin
      {into_o, high_for_o, low_for_o, quiet_for_o, level_for_q, unsettled_q} <= 0;
      // The reset may have come in the middle of a read.
      theirs_q <= 4'b1111;
      {gaps3_q, gaps2_q, gaps1_q} <= {72{1'b1}};
    end
  end

  wire selects = was_high_q && !cs_n_i;
  wire deselects = !was_high_q && cs_n_i;
  wire [8:0] half_clocks = {into_o, 1'b0};

  always @(posedge clk_i) begin
    if (awake_q[0]) begin
      // A period is whole, and low for exactly its first half. Between periods SCLK rests.
      if (clocking_i) assert (sclk_i == {half_clocks + 9'd1 > divider_i, half_clocks > divider_i});
      else assert (into_o == 0 && sclk_i[0] == sclk_i[1]);
      if (!clocking_i && !cs_n_i) assert (sclk_i[0] == mode3_i);
      if (into_o != 0) assert ($stable(sio_oe_i) && $stable(sio_i & sio_oe_i));

      if (clocking_i) assert (!cs_n_i && low_for_o >= cs_setup_i && low_for_o >= 2);
      if (deselects) assert (quiet_for_o >= $past(cs_hold_i) && quiet_for_o >= 2);
      if (selects) assert (high_for_o >= cs_high && high_for_o >= 2 && !unsettled_o);
      if (relevelled) assert (high_for_o >= settle);

      assert ((sio_oe_i & theirs_o) == 4'b0000);
      if (!cs_n_i && !quad_i) assert (sio_oe_i[3:2] == 2'b11 && sio_i[3:2] == {1'b1, wp_n_i});
    end
  end

endmodule

`default_nettype wire
