// A small controller that stands for yours: it reads the first byte of a NAND chip's ID.
`default_nettype none
module id_reader (
    input  wire       clk,
    input  wire       rst,
    input  wire [3:0] turnaround,  // Clocks from WE# high to RE# low
    output reg        ce_n,
    output reg        cle,
    output reg        ale,
    output reg        we_n,
    output reg        re_n,
    output reg  [7:0] io_o,
    output reg        io_oe,
    input  wire [7:0] io_i,
    output reg  [7:0] id,
    output reg        done
);
  reg  [4:0] step;
  wire [4:0] read = 5'd6 + turnaround;

  always @(posedge clk) begin
    if (rst) begin
      {ce_n, cle, ale, we_n, re_n, io_oe, done} <= 7'b1001100;
      step <= 0;
    end else if (!done) begin
      step <= step + 1;
      ce_n <= step > read + 2;
      cle <= step < 4;
      ale <= step >= 4 && step < 7;
      io_o <= step < 4 ? 8'h90 : 8'h00;
      io_oe <= step < 7;
      we_n <= step != 1 && step != 5;
      re_n <= step < read || step > read + 1;
      if (step == read + 2) id <= io_i;
      done <= step > read + 2;
    end
  end
endmodule
`default_nettype wire
