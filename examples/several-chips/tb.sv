// Two NAND chips and a NOR chip on one data bus, and an SPI NAND beside them.
`timescale 1ns / 1ps
module tb;
  logic [1:0] ce_n = '1;
  logic nor_ce_n = 1, cle = 0, ale = 0, we_n = 1, re_n = 1;
  wire [15:0] bus = cle ? 16'h0090 : ale ? 16'h0000 : 'z;
  tri1 [3:0] sio;
  tri1 ready;

  vf_nand #(.PART("MX30LF1G18AC")) small_nand (
      .vcc(1'b1), .ce_n(ce_n[0]), .cle, .ale, .we_n, .re_n, .wp_n(1'b1), .pt(1'b0),
      .io(bus[7:0]), .rb_n(ready));
  vf_nand #(.PART("MX60LF8G28AD")) large_nand (
      .vcc(1'b1), .ce_n(ce_n[1]), .cle, .ale, .we_n, .re_n, .wp_n(1'b1), .pt(1'b0),
      .io(bus[7:0]), .rb_n(ready));
  vf_nor #(.PART("MX29GL512F")) boot (
      .vcc(1'b1), .ce_n(nor_ce_n), .oe_n(re_n), .we_n, .reset_n(1'b1), .wp_n(1'b1), .byte_n(1'b1),
      .acc_hv(1'b0), .a9_hv(1'b0), .a(25'd0), .dq(bus), .ry_by_n(ready));
  vf_spinand #(.PART("MX35UF2GE4AC")) serial (.vcc(1'b1), .cs_n(1'b1), .sclk(1'b0), .sio);

  task automatic strobe;
    #20 we_n = 0;
    #20 we_n = 1;
    #20;
  endtask

  task automatic read_id(input bit chip);
    ce_n[chip] = 0;
    cle = 1;
    strobe();
    {cle, ale} = 2'b01;
    strobe();
    ale = 0;
    repeat (2) begin
      #60 re_n = 0;
      #20 $display("NAND %0d: %h", chip, bus[7:0]);
      re_n = 1;
    end
    #100 ce_n[chip] = 1;
  endtask

  initial begin
    boot.write_byte(0, 8'h34);
    boot.write_byte(1, 8'h12);
    #100 wait (ready);  // The slowest chip's power-up
    #100 read_id(0);
    #100 read_id(1);
    #100 {nor_ce_n, re_n} = 0;
    #110 $display("NOR: %h", bus);
    $finish;
  end
endmodule
