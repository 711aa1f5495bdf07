// Measures one gap of the NAND bus.
//
// Promises: if restart_i is last high at clock edge e, done_o first allows an action at edge
// e + count_i. A count of 0 acts as 1. Reset starts the longest gap, as the bus may just have moved.
`default_nettype none

module vf_onfi_timer (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       restart_i,
    input  wire [7:0] count_i,
    output reg        done_o
);

  reg [7:0] left_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      left_q <= 8'hFF;
      done_o <= 1'b0;
    end else if (restart_i) begin
      left_q <= count_i;
      done_o <= count_i[7:1] == 7'd0;
    end else if (!done_o) begin
      left_q <= left_q - 8'd1;
      done_o <= left_q == 8'd2;
    end
  end

endmodule

`default_nettype wire
