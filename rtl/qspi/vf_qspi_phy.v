// Puts frames on the pins and keeps every gap by itself.
//
// A frame is the items offered while frame_i is high. An item is item_periods_i SCLK periods that
// send a byte, receive one, or do neither (dummy clocks). Without an item SCLK pauses.
//
// Promises, whatever the items are
//   - Each SCLK period is divider_i + 1 clocks, low and then high. Lanes change only as one begins,
//     or after the last.
//   - The five gaps of the GAPS register are never shorter than programmed.
//   - A lane that a dummy or receive item has left to the chip is not driven again until release_i
//     clocks after CS# has risen. After a reset that holds for all four.
//   - WP# and HOLD# are driven except by four-lane items, HOLD# always high.
//
// Assumes that the settings stand still unless idle_o is high and frame_i low, that frame_i is high
// while an item is offered and, once low, stays low until idle_o, and that the receive items of a
// frame come last and have the same lanes.
//
//            |setup|  period |  period |hold |   cs_high   |
//   cs_n   ‾‾\_______________________________/‾‾‾‾‾‾‾‾‾‾‾‾‾\___
//   sclk   _____________/‾‾‾‾\____/‾‾‾‾\_______________________   (mode 3 rests high)
//   sio    ========X  sent   >-----< chip's bit >-----<========
//                                            |release |
`default_nettype none

module vf_qspi_phy (
    input wire clk_i,
    input wire rst_ni,

    input wire [7:0] divider_i,
    input wire [4:0] capture_i,
    input wire       mode3_i,
    input wire       wp_n_i,
    input wire [3:0] cs_setup_i,
    input wire [3:0] cs_hold_i,
    input wire [7:0] cs_high_i,
    input wire [7:0] release_i,
    input wire [7:0] settle_i,

    input  wire       frame_i,
    input  wire       item_valid_i,
    output wire       item_taken_o,
    input  wire [7:0] item_byte_i,
    input  wire [5:0] item_periods_i,  // 1 or more.
    input  wire [1:0] item_lanes_i,
    input  wire       item_send_i,
    input  wire       item_receive_i,
    input  wire       item_last_i,     // Comes back as rx_last_o.
    output wire       idle_o,          // CS# is high and no bit is on its way back.

    output reg       rx_valid_o,
    output reg [7:0] rx_byte_o,   // Stays until the next receive item.
    output reg       rx_last_o,

    // To vf_qspi_ddr, which describes these.
    output reg        cs_n_o,
    output reg  [1:0] sclk_o,
    output reg  [3:0] sio_o,
    output reg  [3:0] sio_oe_o,
    output wire [1:0] phase_o,
    input  wire [3:0] sio_i
);

  `include "vf_qspi_regs.vh"

  reg selected_q;  // CS# is low.
  reg running_q;   // An SCLK period is under way.

  // ---- Gaps ----
  // One counter times them all, since each runs from the latest event on the bus. It starts at 2
  // because its comparisons are registered and take another clock to act.

  localparam [7:0] GAP_START = 8'd2;

  reg [7:0] gap_q;
  reg       cs_setup_done_q;  // Stays high for the rest of the frame.
  reg       cs_hold_done_q;
  reg       cs_high_done_q;
  reg       release_done_q;
  reg       settle_done_q;
  reg       mode3_q;          // The resting levels that the pins have.
  reg       wp_n_q;
  reg       stale_q;          // They are not the programmed ones.
  reg       settling_q;       // They have just changed.
  reg [3:0] tristated_q;      // Lanes that the chip may be driving.
  reg       any_tristated_q;

  wire may_select = cs_high_done_q && !stale_q && !settling_q && !any_tristated_q;
  wire select = !selected_q && frame_i && may_select;
  wire deselect = selected_q && !frame_i && !running_q && cs_hold_done_q;
  wire set_levels = !selected_q && stale_q && settle_done_q;
  wire restart = select || deselect || set_levels || running_q;

  always @(posedge clk_i) begin
    if (!rst_ni || restart) begin
      gap_q <= GAP_START;
      {cs_hold_done_q, cs_high_done_q, release_done_q, settle_done_q} <= 4'd0;
    end else begin
      if (gap_q != 8'hFF) gap_q <= gap_q + 8'd1;
      cs_hold_done_q <= gap_q >= {4'd0, cs_hold_i};
      cs_high_done_q <= gap_q >= cs_high_i;
      release_done_q <= gap_q >= release_i;
      settle_done_q  <= gap_q >= settle_i;
    end
    cs_setup_done_q <= rst_ni && selected_q && frame_i &&
                       (cs_setup_done_q || gap_q >= {4'd0, cs_setup_i});
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {selected_q, mode3_q, wp_n_q, stale_q, settling_q} <= 5'd0;
    end else begin
      selected_q <= select || (selected_q && !deselect);
      if (set_levels) {mode3_q, wp_n_q} <= {mode3_i, wp_n_i};
      stale_q    <= !set_levels && {mode3_q, wp_n_q} != {mode3_i, wp_n_i};
      settling_q <= set_levels || (settling_q && !settle_done_q);
    end
  end

  // ---- SCLK and the shift register ----

  reg [7:0] clocks_q;       // Clocks of this period after the present one.
  reg       period_over_q;  // There are none, or SCLK is paused.
  reg [5:0] periods_q;      // Periods of this item, with the present one.
  reg       item_over_q;    // The present one is the last, or SCLK is paused.
  reg       risen_q;
  reg [7:0] shift_q;
  reg [1:0] lanes_q;
  reg       send_q;
  reg       receive_q;
  reg       last_q;

  assign item_taken_o = item_valid_i && cs_setup_done_q && period_over_q && item_over_q;

  wire next_period = period_over_q && !item_over_q;
  wire begin_period = item_taken_o || next_period;
  // A period of an odd number of clocks rises in the middle of this clock, others as it begins.
  wire rise = running_q && clocks_q == divider_i >> 1;

  always @(posedge clk_i) begin
    clocks_q <= period_over_q ? divider_i : clocks_q - 8'd1;
    risen_q  <= !period_over_q && (risen_q || rise);

    if (item_taken_o) begin
      shift_q   <= item_byte_i;
      periods_q <= item_periods_i;
      lanes_q   <= item_lanes_i;
      receive_q <= item_receive_i;
      last_q    <= item_last_i;
    end else if (next_period) begin
      shift_q   <= lanes_q == LANES_1 ? shift_q << 1 : lanes_q == LANES_2 ? shift_q << 2 : shift_q << 4;
      periods_q <= periods_q - 6'd1;
    end

    if (!rst_ni) begin
      running_q     <= 1'b0;
      period_over_q <= 1'b1;
      item_over_q   <= 1'b1;
      send_q        <= 1'b0;
    end else begin
      running_q <= begin_period || !period_over_q;
      if (begin_period) period_over_q <= divider_i == 8'd0;
      else if (!period_over_q) period_over_q <= clocks_q == 8'd1;
      if (item_taken_o) item_over_q <= item_periods_i == 6'd1;
      else if (next_period) item_over_q <= periods_q == 6'd2;
      if (item_taken_o) send_q <= item_send_i;
      else if (!selected_q) send_q <= 1'b0;
    end
  end

  // ---- The pins ----

  wire [3:0] chip_lanes = lanes_q == LANES_1 ? 4'b0010 : lanes_q == LANES_2 ? 4'b0011 : 4'b1111;
  wire listening = running_q && !send_q;
  wire [3:0] tristated = tristated_q | (listening ? chip_lanes : 4'b0000);
  wire sending = send_q && selected_q;
  wire high = risen_q || rise;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {any_tristated_q, tristated_q} <= 5'b11111;
    end else if (!selected_q && release_done_q) begin
      {any_tristated_q, tristated_q} <= 5'b00000;
    end else begin
      {any_tristated_q, tristated_q} <= {any_tristated_q || listening, tristated};
    end

    if (!rst_ni) begin
      cs_n_o   <= 1'b1;
      sclk_o   <= 2'b00;
      sio_oe_o <= 4'b0000;
    end else begin
      cs_n_o   <= !selected_q;
      sclk_o   <= running_q ? {high, risen_q || (rise && divider_i[0])} : {2{mode3_q}};
      sio_oe_o <= ~tristated & {2'b11, sending && lanes_q != LANES_1, 1'b1};
    end

    if (!sending) sio_o <= {1'b1, wp_n_q, 2'b00};
    else if (lanes_q == LANES_1) sio_o <= {1'b1, wp_n_q, 1'b0, shift_q[7]};
    else if (lanes_q == LANES_2) sio_o <= {1'b1, wp_n_q, shift_q[7:6]};
    else sio_o <= shift_q[7:4];
  end

  // ---- Capture ----
  // Each rising edge of a receive item sends a token down a delay line, to arrive together with its
  // bits. A rise takes two clocks to reach the pins, and a sample two to come back; the whole
  // clocks of the capture delay come on top, and vf_qspi_ddr picks the quarter.

  localparam LINE = 10;

  reg            rose_q;
  reg            rose_byte_end_q;
  reg            rose_last_q;
  reg [LINE-1:0] sample_line_q;
  reg [LINE-1:0] byte_end_line_q;
  reg [LINE-1:0] last_line_q;
  reg            in_flight_q;

  wire [LINE-1:0] entry = 10'b100 << capture_i[4:2];

  assign phase_o = capture_i[1:0];
  assign idle_o  = !selected_q && !in_flight_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {rose_q, rose_byte_end_q, rose_last_q} <= 3'd0;
      {sample_line_q, byte_end_line_q, last_line_q} <= {(3 * LINE) {1'b0}};
      {in_flight_q, rx_valid_o, rx_byte_o} <= 10'd0;
    end else begin
      rose_q          <= rise && receive_q;
      rose_byte_end_q <= rise && receive_q && item_over_q;
      rose_last_q     <= rise && receive_q && item_over_q && last_q;
      sample_line_q   <= sample_line_q >> 1 | (rose_q ? entry : {LINE{1'b0}});
      byte_end_line_q <= byte_end_line_q >> 1 | (rose_byte_end_q ? entry : {LINE{1'b0}});
      last_line_q     <= last_line_q >> 1 | (rose_last_q ? entry : {LINE{1'b0}});
      in_flight_q     <= rose_q || |sample_line_q;
      rx_valid_o      <= byte_end_line_q[0];
      if (sample_line_q[0]) begin
        rx_byte_o <= lanes_q == LANES_1 ? {rx_byte_o[6:0], sio_i[1]} :
                     lanes_q == LANES_2 ? {rx_byte_o[5:0], sio_i[1:0]} : {rx_byte_o[3:0], sio_i};
      end
    end
    rx_last_o <= last_line_q[0];
  end

endmodule

`default_nettype wire
