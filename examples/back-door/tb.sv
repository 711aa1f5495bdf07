// Loads an image, changes it, injects a fault and saves the chip, all in no simulated time.
`timescale 1ns / 1ps
module tb;
  tri1 [3:0] sio;

  vf_spinand #(.PART("MX35UF1GE4AC")) flash (.vcc(1'b1), .cs_n(1'b1), .sclk(1'b0), .sio);

  localparam longint PageBytes = 2048 + 64;

  initial begin
    if ($test$plusargs("prepare")) begin
      flash.load("boot.hex");
      flash.write_byte(0, "V");
      flash.inject("bad_blocks=3");
      flash.dump("array.hex");
      flash.save_state("chip.state");
    end
    $display("first bytes: %c%c", flash.read_byte(0), flash.read_byte(1));
    $display("mark of block 3: %h", flash.read_byte(3 * 64 * PageBytes + 2048));
    $display("%0d errors, %0d warnings", flash.errors(), flash.warnings());
    $finish;
  end
endmodule
