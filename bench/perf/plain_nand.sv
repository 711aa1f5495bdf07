// The baseline for nand_bench: page program and page read, with no delay and no check.
`timescale 1ns / 1ps
module plain_nand (
    input wire ce_n,
    input wire cle,
    input wire ale,
    input wire we_n,
    input wire re_n,
    inout wire [7:0] io,
    output wire rb_n
);
  /* verilator lint_off BLKSEQ */
  /* verilator lint_off MULTIDRIVEN */
  /* verilator lint_off UNUSEDSIGNAL */
  logic [7:0] cells[1024*2048];
  bit [31:0] address;
  bit [7:0] out;
  bit [20:0] at;
  bit reading;

  always @(posedge ce_n) reading = 0;

  assign io = reading && !ce_n ? out : 'z;
  assign rb_n = 1'bz;

  always @(posedge we_n) begin
    if (!ce_n && cle) begin
      reading = io == 8'h30;
    end else if (!ce_n && ale) begin
      address = {io, address[31:8]};
      at = {address[25:16], address[10:0]};
    end else if (!ce_n) begin
      cells[at] = io;
      at++;
    end
  end

  always @(negedge re_n) begin
    if (!ce_n) begin
      out = cells[at];
      at++;
    end
  end
endmodule
