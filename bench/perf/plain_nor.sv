// The baseline for nor_bench: buffer program and read, with no delay and no check.
`timescale 1ns / 1ps
module plain_nor (
    input wire ce_n,
    input wire oe_n,
    input wire we_n,
    input wire [19:0] a,
    inout wire [15:0] dq,
    output wire ry_by_n
);
  /* verilator lint_off BLKSEQ */
  logic [15:0] cells[1024*1024];
  bit counting;
  int words;

  assign dq = !ce_n && !oe_n ? cells[a] : 'z;
  assign ry_by_n = 1'bz;

  always @(posedge we_n) begin
    if (!ce_n && words != 0) begin
      cells[a] = dq;
      words--;
    end else if (!ce_n) begin
      if (counting) words = 32'(dq) + 1;
      counting = !counting && dq == 'h25;
    end
  end
endmodule
