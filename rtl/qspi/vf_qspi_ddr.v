// The registers at the pins: all of the QSPI controller that works between two rising clock edges.
// It has no tristates, so it also serves where the I/O buffers are instantiated by hand.
//
// Promises
//   - What the core offers in one clock is on the pins throughout the next. sclk_i[0] is SCLK's
//     level in the first half of that clock and sclk_i[1] in the second. SCLK has no glitches.
//   - sio_o gives the lanes as they were phase_i quarters into the clock before the last.
//
// clk90_i is clk_i a quarter period later, as a PLL gives it. Only odd phases use it. Tied to clk_i
// it makes each odd phase repeat the even one before it.
//
//   clk_i     /‾‾‾‾‾‾‾\_______/‾‾
//   clk90_i   ____/‾‾‾‾‾‾‾\______
//   phase     0   1   2   3   0
`default_nettype none

module vf_qspi_ddr (
    input wire clk_i,
    input wire clk90_i,

    // To vf_qspi_ctrl.
    input  wire       cs_n_i,
    input  wire [1:0] sclk_i,
    input  wire [3:0] sio_i,
    input  wire [3:0] sio_oe_i,
    input  wire [1:0] phase_i,
    output reg  [3:0] sio_o,

    output reg        pin_cs_n_o,
    output wire       pin_sclk_o,
    output reg  [3:0] pin_sio_o,
    output reg  [3:0] pin_sio_oe_o,
    input  wire [3:0] pin_sio_i
);

  // SCLK is the XOR of a register on each clock edge, so only one input ever changes at a time and
  // no clock is used as data. Any starting values do: a reset would only add a stray pulse.
  // The two loops are written with `if`, or an X from before the core's reset would circle for ever.
  reg first_half_q, second_half_q, second_level_q;

  initial begin
    first_half_q   = 1'b0;
    second_half_q  = 1'b0;
    second_level_q = 1'b0;
    pin_cs_n_o     = 1'b1;
    pin_sio_o      = 4'b0000;
    pin_sio_oe_o   = 4'b0000;
  end

  assign pin_sclk_o = first_half_q ^ second_half_q;

  always @(posedge clk_i) begin
    if (sclk_i[0] != second_half_q) first_half_q <= 1'b1;
    else first_half_q <= 1'b0;
    second_level_q <= sclk_i[1];
    pin_cs_n_o     <= cs_n_i;
    pin_sio_o      <= sio_i;
    pin_sio_oe_o   <= sio_oe_i;
  end

  always @(negedge clk_i) begin
    if (second_level_q != first_half_q) second_half_q <= 1'b1;
    else second_half_q <= 1'b0;
  end

  // Each sample reaches the rising edge in steps of half a clock or more.
  reg [3:0] sample0_q, sample1_q, sample2_q, sample3_q;
  reg [3:0] early_q, late_q;

  always @(posedge clk_i) sample0_q <= pin_sio_i;
  always @(posedge clk90_i) sample1_q <= pin_sio_i;
  always @(negedge clk_i) sample2_q <= pin_sio_i;
  always @(negedge clk90_i) sample3_q <= pin_sio_i;

  always @(posedge clk_i) early_q <= phase_i[1] ? sample2_q : phase_i[0] ? sample1_q : sample0_q;
  always @(negedge clk_i) late_q <= sample3_q;
  always @(posedge clk_i) sio_o <= &phase_i ? late_q : early_q;

endmodule

`default_nettype wire
