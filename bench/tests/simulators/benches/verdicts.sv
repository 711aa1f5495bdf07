// Hosts with one fault each, chosen by +case=NAME. Each drives an inout shell and its twin.
`timescale 1ns / 1ps
/* verilator lint_off PINCONNECTEMPTY */
module verdicts;
  logic ce_n = 1, cle = 0, ale = 0, we_n = 1, re_n = 1, io_enable = 0;
  logic [7:0] io_value = 0;
  wire [7:0] io = io_enable ? io_value : 'z;
  wire [7:0] io_o;
  `define NAND .vcc(1'b1), .ce_n, .cle, .ale, .we_n, .re_n, .wp_n(1'b1), .pt(1'b0), .rb_n()
  vf_nand #(.PART("MX30LF1G18AC")) nand_inout (`NAND, .io);
  vf_nand_split #(.PART("MX30LF1G18AC")) nand_split (
      `NAND, .io_i(io_value), .io_host_oe({8{io_enable}}), .io_o, .io_oe());

  task automatic nand_write(logic command, logic [7:0] value, int low = 50);
    {cle, ale, io_value, io_enable, we_n} = {command, !command, value, 2'b10};
    #(low) we_n = 1;
    #20 {cle, ale, io_enable} = 0;
    #130;
  endtask

  // Ends as RE# rises.
  task automatic nand_read_id;
    ce_n = 0;
    nand_write(1, 8'h90);
    nand_write(0, 8'h00);
    re_n = 0;
    #50 re_n = 1;
  endtask

  task automatic nand_sample;
    nand_inout.sample();
    nand_split.sample();
  endtask

  logic nor_ce_n = 1, oe_n = 1, nor_we_n = 1, dq_enable = 0;
  logic [24:0] a = 0;
  logic [15:0] dq_value = 0;
  wire [15:0] dq = dq_enable ? dq_value : 'z;
  wire [15:0] dq_o;
  `define NOR .vcc(1'b1), .ce_n(nor_ce_n), .oe_n, .we_n(nor_we_n), .reset_n(1'b1), .wp_n(1'b1), \
      .byte_n(1'b1), .acc_hv(1'b0), .a9_hv(1'b0), .a, .ry_by_n()
  vf_nor #(.PART("MX29GL512F")) nor_inout (`NOR, .dq);
  vf_nor_split #(.PART("MX29GL512F")) nor_split (
      `NOR, .dq_i(dq_value), .dq_host_oe({16{dq_enable}}), .dq_o, .dq_oe());

  // Ends with the data valid.
  task automatic nor_read(logic [24:0] address);
    {a, nor_ce_n, oe_n} = {address, 2'b00};
    #130;
  endtask

  // Two SPI NANDs on each bus.
  logic [1:0] cs_n = 2'b11;
  logic sclk = 0, mosi = 0, miso_enable = 0;
  wire [3:0] sio;
  assign sio[0] = mosi;
  assign sio[1] = miso_enable ? 1'b1 : 1'bz;
  assign sio[3:2] = 2'b11;
  `define SPI .vcc(1'b1), .sclk, .sio_i({3'b111, mosi}), .sio_host_oe({2'b11, miso_enable, 1'b1})
  vf_spinand #(.PART("MX35UF1GE4AC")) spi_inout0 (.vcc(1'b1), .cs_n(cs_n[0]), .sclk, .sio);
  vf_spinand #(.PART("MX35UF2GE4AC")) spi_inout1 (.vcc(1'b1), .cs_n(cs_n[1]), .sclk, .sio);
  vf_spinand_split #(.PART("MX35UF1GE4AC")) spi_split0 (`SPI, .cs_n(cs_n[0]), .sio_o(), .sio_oe());
  vf_spinand_split #(.PART("MX35UF2GE4AC")) spi_split1 (`SPI, .cs_n(cs_n[1]), .sio_o(), .sio_oe());

  task automatic spi_read_id(logic [1:0] chips);
    logic [31:0] bits;
    bits = 32'h9F00_0000;
    cs_n = ~chips;
    repeat (32) begin
      mosi = bits[31];
      #20 bits = {bits[30:0], sio[1]};
      sclk = 1;
      #20 sclk = 0;
    end
    #20 cs_n = 2'b11;
    #50 $display("> %h", bits[15:0]);
  endtask

  string name;
  real after;
  logic [7:0] value;

  initial begin
    if (!$value$plusargs("case=%s", name)) $fatal(1, "no +case");
    if (!$value$plusargs("after=%f", after)) after = 20;
    if (!$value$plusargs("value=%h", value)) value = 0;
    #100;
    if (name == "sample" || name == "late") begin
      nand_read_id();
      #(after) $display("> %h %h", io, io_o);
      if (name == "sample") nand_sample();
    end
    if (name == "early_drive") begin
      nand_read_id();
      #30 {io_value, io_enable} = {value, 1'b1};
      nor_read(0);
      {oe_n, dq_value, dq_enable} = {1'b1, value, value, 1'b1};
    end
    if (name == "early_write") begin
      // WE# rises while the chip still drives.
      nand_read_id();
      #40 nand_write(1, 8'h70, 15);
      re_n = 0;
      #50 $display("> %h %h", io, io_o);
      re_n = 1;
      // The CFI query, whose data would seem to come too late for Tds if the chip hid it.
      nor_inout.write_byte('hAA, 0);
      nor_read('h55);
      {oe_n, nor_we_n, dq_value, dq_enable} = {2'b10, 16'h0098, 1'b1};
      #35 nor_we_n = 1;
      #20 dq_enable = 0;
      #100 nor_read('h10);
      $display("> %h %h", dq, dq_o);
    end
    if (name == "both_selected") spi_read_id(2'b11);
    if (name == "one_by_one") begin
      spi_read_id(2'b01);
      spi_read_id(2'b10);
    end
    if (name == "host_on_miso") begin
      miso_enable = 1;
      spi_read_id(2'b01);
    end
    #200 $finish;
  end
endmodule
