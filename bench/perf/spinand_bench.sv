// Programs and reads back +pages=N pages of a SPI NAND on four lanes, at 100 MHz in mode 0.
// With PLAIN defined, the chip is the baseline.
`timescale 1ns / 1ps
module spinand_bench;
  logic cs_n = 1, sclk = 0, driving = 1;
  logic [3:0] out = 4'hC, in;
  wire [3:0] sio;
  logic quad = 0;

  // On one lane, SIO1 belongs to the chip.
  assign {sio[3:2], sio[0]} = driving ? {out[3:2], out[0]} : 'z;
  assign sio[1] = driving && quad ? out[1] : 'z;

`ifdef PLAIN
  plain_spinand flash (.cs_n, .sclk, .sio);
`else
  vf_spinand #(.PART("MX35UF1GE4AC")) flash (.vcc(1'b1), .cs_n, .sclk, .sio);
`endif

  `include "workload.svh"

  // The chip's answer comes 8 ns after SCLK falls, so it is taken as SCLK falls again.
  task automatic clock;
    #5 sclk = 1;
    #5 in = sio;
    sclk = 0;
  endtask

  task automatic send(logic [31:0] value, int bits);
    cs_n = 0;
    for (int i = bits - 1; i >= 0; i--) begin
      out = {3'b110, value[i]};
      clock();
    end
  endtask

  task automatic deselect;
    #5 cs_n = 1;
    #30 {driving, quad, out} = 6'b10_1100;
    #5;
  endtask

  task automatic command(logic [31:0] value, int bits);
    send(value, bits);
    deselect();
  endtask

  // Callers sleep through the busy time first, as a driver does, so that both chips see the same
  // polls.
  task automatic await;
    do begin
      send(32'h0FC0, 16);
      repeat (8) clock();
      deselect();
    end while (in[1]);
  endtask

  task automatic power_up;
    #2_000_100 command(32'h1FA000, 24);  // Unlock all blocks
    command(32'h1FB011, 24);  // ECC and four lanes
  endtask

  task automatic program_page(int page);
    logic [7:0] value;
    command(32'h06, 8);
    send(32'h320000, 24);
    quad = 1;
    for (int i = 0; i < PageBytes; i++) begin
      value = pattern(page, i);
      out = value[7:4];
      clock();
      out = value[3:0];
      clock();
    end
    deselect();
    command(32'h10000000 | page, 32);
    #360_000 await();
  endtask

  task automatic read_page(int page);
    logic [3:0] high;
    command(32'h13000000 | page, 32);
    #80_000 await();
    send(32'h6B0000, 24);
    driving = 0;
    repeat (8) clock();
    for (int i = 0; i < PageBytes; i++) begin
      clock();
      high = in;
      clock();
      if ({high, in} !== pattern(page, i)) mismatches++;
    end
    deselect();
  endtask
endmodule
