// A SPI master that samples as SCLK rises. The chip's data is valid 8 ns (tV) after SCLK falls, so
// this works up to 62.5 MHz, although the chip's clock may run at 104 MHz.
`timescale 1ns / 1ps
module tb;
  logic cs_n = 1, sclk = 0, mosi = 0;
  logic [23:0] bits = 24'h9F_0000;  // Read ID, a dummy byte, and room for the answer
  real half_period;
  wire [3:0] sio;
  assign sio[0]   = mosi;
  assign sio[3:2] = 2'b11;

  vf_spinand #(.PART("MX35UF1GE4AC"), .OPTIONS("power_up=done")) flash (
      .vcc(1'b1), .cs_n, .sclk, .sio);

  initial begin
    if (!$value$plusargs("half_period=%f", half_period)) half_period = 10;
    #100 cs_n = 0;
    for (int clock = 0; clock < 24; clock++) begin
      mosi = bits[23];
      #(half_period) bits = {bits[22:0], sio[1]};
      if (clock >= 16 && $test$plusargs("call")) flash.sample();
      sclk = 1;
      #(half_period) sclk = 0;
    end
    #10 cs_n = 1;
    $display("ID %h", bits[7:0]);
    #100 $finish;
  end
endmodule
