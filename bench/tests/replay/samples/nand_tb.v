// A host and a stand-in for a fast MX30LF1G18AC, with no veriflash in it: reset, a program that is
// polled by status, and a read that waits for R/B#. The last status read comes 50 ns after its
// command, where tWHR is 60 ns. Nothing else is wrong.
`timescale 1ns / 1ps
`ifndef WAVE
`define WAVE "nand.vcd"
`endif
// It is written as quick testbenches are.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSEDSIGNAL */
/* verilator lint_off BLKSEQ */

module chip (
    input wire nCE,
    input wire CLE,
    input wire nWE,
    input wire nRE,
    inout wire [7:0] IO,
    output wire RnB
);
  reg busy;
  reg [7:0] command;
  initial {busy, command} = 0;
  wire #12 reading = !nCE && !nRE;
  assign IO  = !reading ? 8'bz : command != 8'h70 ? 8'hA5 : busy ? 8'h80 : 8'hE0;
  assign RnB = !busy;

  always @(posedge nWE) if (!nCE && CLE) command <= IO;
  always @(command)
    if (command == 8'hFF || command == 8'h10 || command == 8'h30) begin
      #40 busy = 1;
      #2000 busy = 0;
    end
endmodule

module tb;
  reg NAND_CEn = 1, NAND_CLE = 0, NAND_ALE = 0, NAND_WEn = 1, NAND_REn = 1, driving = 0;
  reg [7:0] value = 0;
  wire [7:0] NAND_DQ = driving ? value : 8'bz;
  wire NAND_RBn;
  real temperature = 21.5;
  reg \odd.name[3] = 0;

  chip flash (NAND_CEn, NAND_CLE, NAND_WEn, NAND_REn, NAND_DQ, NAND_RBn);

  task cycle(input cle, input ale, input [7:0] data);
    begin
      {NAND_CLE, NAND_ALE, value, driving, NAND_WEn} = {cle, ale, data, 2'b10};
      #20 NAND_WEn = 1;
      #10{NAND_CLE, NAND_ALE, driving} = 0;
      #10;
    end
  endtask

  task read_after(input integer pause);
    begin
      repeat (pause) #1;
      NAND_REn = 0;
      #25 value = NAND_DQ;
      NAND_REn = 1;
      #100;
    end
  endtask

  initial begin
    $dumpfile(`WAVE);
    $dumpvars;
    #100 NAND_CEn = 0;
    #20 cycle(1, 0, 8'hFF);
    @(posedge NAND_RBn) #50 cycle(1, 0, 8'h80);
    repeat (4) cycle(0, 1, 0);
    #70 repeat (4) cycle(0, 0, 8'hA5);
    cycle(1, 0, 8'h10);
    #100 cycle(1, 0, 8'h70);
    repeat (6) read_after(300);
    cycle(1, 0, 8'h00);
    repeat (4) cycle(0, 1, 0);
    cycle(1, 0, 8'h30);
    @(posedge NAND_RBn) repeat (4) read_after(30);
    temperature = 22;
    cycle(1, 0, 8'h70);
    read_after(30);
    NAND_CEn = 1;
    #100 $finish;
  end
endmodule
