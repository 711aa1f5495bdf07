// A gap of count_i + 1 clocks that begins anew in each clock that has begin_i.
`default_nettype none

module vf_nor_gap (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       begin_i,
    input  wire [7:0] count_i,
    output wire       runs_o,   // This clock is part of the gap.
    output wire [7:0] rest_o,   // So many more are.
    output wire       ended_o   // Any earlier gap was over by the edge that began this clock.
);

  reg ran_q;
  reg [7:0] rest_q;

  assign ended_o = !ran_q || rest_q == 0;
  assign runs_o  = begin_i || !ended_o;
  assign rest_o  = begin_i ? count_i : rest_q - 8'd1;

  always @(posedge clk_i) begin
    ran_q  <= rst_ni && runs_o;
    rest_q <= rest_o;
  end

endmodule

`default_nettype wire
