// Follows a byte stream through the layout of a page:
//
//   | step 0: 512 | step 1: 512 | ... | free | parity 0 | parity 1 | ... |
//   |<------------- data ------------>|<------------ spare ------------->|
//
// The outputs describe the byte that advance_i takes next. Assumes at least two free bytes.
`default_nettype none

module vf_bch_cursor (
    input wire clk_i,
    input wire rst_ni,

    input wire [3:0] steps_i,
    input wire [8:0] free_bytes_i,
    input wire [3:0] parity_bytes_i,

    input  wire advance_i,
    output reg  in_data_o,
    output reg  in_parity_o,
    output reg  field_end_o,  // The last byte of a step's data or parity, or the last free one.
    output wire page_end_o
);

  reg [9:0] left_q;  // Bytes left in this field.
  reg [3:0] step_q;  // Counts from 1.
  reg       last_step_q;

  assign page_end_o = in_parity_o && field_end_o && last_step_q;

  always @(posedge clk_i) begin
    last_step_q <= step_q == steps_i;
    if (!rst_ni) begin
      in_data_o   <= 1'b1;
      in_parity_o <= 1'b0;
      field_end_o <= 1'b0;
      left_q      <= 10'd512;
      step_q      <= 4'd1;
    end else if (advance_i) begin
      field_end_o <= left_q == 10'd2;
      if (!field_end_o) begin
        left_q <= left_q - 1'b1;
      end else if (!in_data_o && !in_parity_o) begin
        in_parity_o <= 1'b1;
        left_q      <= {6'd0, parity_bytes_i};
      end else if (!last_step_q) begin
        step_q <= step_q + 1'b1;
        left_q <= in_data_o ? 10'd512 : {6'd0, parity_bytes_i};
      end else begin
        step_q      <= 4'd1;
        in_data_o   <= !in_data_o;
        in_parity_o <= 1'b0;
        left_q      <= in_data_o ? {1'b0, free_bytes_i} : 10'd512;
      end
    end
  end

endmodule

`default_nettype wire
