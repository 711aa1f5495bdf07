// The baseline for spinand_bench: load, program, page read and read from cache on four lanes, with
// no delay and no check.
`timescale 1ns / 1ps
module plain_spinand (
    input wire cs_n,
    input wire sclk,
    inout wire [3:0] sio
);
  /* verilator lint_off BLKSEQ */
  /* verilator lint_off MULTIDRIVEN */
  /* verilator lint_off UNUSEDSIGNAL */
  logic [7:0] cells[1024*2048];
  logic [7:0] cache[2048];
  bit [7:0] opcode;
  bit [23:0] shifted;
  bit [9:0] row;
  bit [10:0] column;
  bit [3:0] out;
  bit answering, polled;
  int clocks;

  assign sio = answering ? out : 'z;
  assign sio[1] = polled ? 1'b0 : 1'bz;

  always @(posedge sclk) begin
    clocks++;
    if (opcode == 8'h32 && clocks > 24) begin
      shifted = {shifted[19:0], sio};
      if (!clocks[0]) begin
        cache[column] = shifted[7:0];
        column++;
      end
    end else if (clocks <= 32) begin
      shifted = {shifted[22:0], sio[0]};
      if (clocks == 8) opcode = shifted[7:0];
      if (clocks == 24) column = shifted[10:0];
    end
  end

  always @(negedge sclk) begin
    if (opcode == 8'h6B && clocks >= 32) begin
      answering = 1;
      out = clocks[0] ? cells[{row, column}][3:0] : cells[{row, column}][7:4];
      if (clocks[0]) column++;
    end else if (opcode == 8'h0F) begin
      polled = clocks >= 16;
    end
  end

  always @(posedge cs_n) begin
    if (opcode == 8'h10) for (int i = 0; i < 2048; i++) cells[{shifted[9:0], i[10:0]}] = cache[i];
    if (opcode == 8'h13) row = shifted[9:0];
    {opcode, answering, polled} = 0;
    clocks = 0;
  end
endmodule
