// Sends one command to a NAND chip. Its WE# pulse is 10 ns, or what +pulse= says.
`timescale 1ns / 1ps
module tb;
  logic ce_n = 1, cle = 0, we_n = 1;
  wire [7:0] io = cle ? 8'hFF : 'z;
  tri1 rb_n;
  real pulse = 10;

  vf_nand #(.PART("MX30LF1G18AC")) flash (
      .vcc(1'b1), .ce_n, .cle, .ale(1'b0), .we_n, .re_n(1'b1), .wp_n(1'b1), .pt(1'b0), .io, .rb_n);

  initial begin
    if ($value$plusargs("pulse=%f", pulse)) $display("WE# pulse: %.3f ns", pulse);
    #1000000 {ce_n, cle} = 2'b01;  // After the power-up time: FFh, reset
    #20 we_n = 0;
    #(pulse) we_n = 1;
    #20 {ce_n, cle} = 2'b10;
    @(posedge rb_n) $finish;
  end
endmodule
