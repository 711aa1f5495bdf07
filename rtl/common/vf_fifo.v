// A first-in first-out queue of 2**DEPTH_LOG2 words that maps to block RAM.
//
// Promises
//   - One word a clock, in and out at once (from DEPTH_LOG2 = 2 up).
//   - A word that enters an empty queue shows at the output two clocks later.
//   - level_o counts every word inside, the one at the output too.
//   - in_ready_o, out_valid_o and level_o come straight from registers, and out_data_o from the
//     RAM's read register. It keeps the last word while out_valid_o is low.
//   - clear_i empties the queue, and drops a word offered in the same clock.
//
// Assumes DEPTH_LOG2 >= 1.
`default_nettype none

module vf_fifo #(
    parameter WIDTH      = 8,
    parameter DEPTH_LOG2 = 4
) (
    input wire clk_i,
    input wire rst_ni,
    input wire clear_i,

    input  wire [WIDTH-1:0] in_data_i,
    input  wire             in_valid_i,
    output wire             in_ready_o,

    output reg  [WIDTH-1:0] out_data_o,
    output reg              out_valid_o,
    input  wire             out_ready_i,

    output reg [DEPTH_LOG2:0] level_o
);

  // A word is never read in the clock that writes it, so the RAM needs no bypass logic.
  (* no_rw_check *)
  reg [     WIDTH-1:0] ram      [0:(1<<DEPTH_LOG2)-1];
  reg [DEPTH_LOG2-1:0] write_q;
  reg [DEPTH_LOG2-1:0] read_q;
  reg                  stored_q;  // The RAM holds a word that has not reached the output.

  wire push = in_valid_i && in_ready_o;
  wire pop = out_valid_o && out_ready_i;
  wire fetch = stored_q && (!out_valid_o || out_ready_i);
  // Of two or more words one is always at the output, so the RAM holds several from three up.
  wire several_stored = |(level_o >> 2) || &level_o[1:0];

  assign in_ready_o = !level_o[DEPTH_LOG2];

  always @(posedge clk_i) begin
    if (push) ram[write_q] <= in_data_i;
    if (fetch) out_data_o <= ram[read_q];
  end

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      write_q     <= {DEPTH_LOG2{1'b0}};
      read_q      <= {DEPTH_LOG2{1'b0}};
      level_o     <= {(DEPTH_LOG2 + 1) {1'b0}};
      stored_q    <= 1'b0;
      out_valid_o <= 1'b0;
    end else begin
      if (push) write_q <= write_q + 1'b1;
      if (fetch) read_q <= read_q + 1'b1;
      if (push != pop) level_o <= level_o + {{DEPTH_LOG2{!push}}, 1'b1};
      stored_q    <= push || several_stored || (stored_q && !fetch);
      out_valid_o <= stored_q || (out_valid_o && !out_ready_i);
    end
  end

endmodule

`default_nettype wire
