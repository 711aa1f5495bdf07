// Nothing here is particular to a simulator: a chip select that is too short, and the back door.
`timescale 1ps / 1ps
module tb;
  logic cs_n = 1;
  wire [3:0] sio_o, sio_oe;

  vf_spinand_split #(.PART("MX35UF1GE4AC"), .OPTIONS("power_up=done on_error=continue")) flash (
      .vcc(1'b1), .cs_n, .sclk(1'b0), .sio_i(4'b1100), .sio_host_oe(4'b1101), .sio_o, .sio_oe);

  initial begin
    #100ns cs_n = 0;
    #100ns cs_n = 1;
    #29ns cs_n = 0;
    #100ns $display("tCS broken %0d times; driven %b", flash.count("tCS"), sio_o & sio_oe);
    $finish;
  end
endmodule
