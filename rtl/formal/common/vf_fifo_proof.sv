// vf_fifo loses, repeats and reorders nothing, and moves a word every clock.
//
// The solver picks one word as it enters. The proof counts the words ahead of it, and asserts that
// it comes out unchanged when they have gone.
//
// prove: depth=4 cover=16
`default_nettype none

module vf_fifo_proof (
    input wire       clk_i,
    input wire       rst_ni,
    input wire       clear_i,
    input wire [3:0] in_data_i,
    input wire       in_valid_i,
    input wire       out_ready_i,
    input wire       pick_i
);

  localparam WORDS = 4;

  wire in_ready_o, out_valid_o;
  wire [3:0] out_data_o;
  wire [2:0] level_o;

  vf_fifo #(.WIDTH(4), .DEPTH_LOG2(2)) dut (.*);
  vf_channel_props #(4, 0) out (clk_i, rst_ni, clear_i, out_valid_o, out_ready_i, out_data_o);

  reg started_q = 1'b0;
  always @(posedge clk_i) started_q <= 1'b1;
  always @* if (!started_q) assume (!rst_ni);

  wire push = in_valid_i && in_ready_o;
  wire pop = out_valid_o && out_ready_i;

  reg [2:0] count_q;
  reg [2:0] ahead_q;
  reg [3:0] picked_q;
  reg following_q;

  always @(posedge clk_i) begin
    count_q <= count_q + push - pop;
    if (following_q && pop) begin
      following_q <= ahead_q != 0;
      ahead_q     <= ahead_q - 1;
    end else if (!following_q && push && pick_i) begin
      following_q <= 1'b1;
      ahead_q     <= count_q - pop;
      picked_q    <= in_data_i;
    end
    if (!rst_ni || clear_i) {count_q, following_q} <= 0;
  end

  always @(posedge clk_i) begin
    if (started_q) begin
      assert (level_o == count_q && count_q <= WORDS);
      assert (in_ready_o == (count_q < WORDS));
      if (out_valid_o) assert (count_q != 0);
      if (count_q > 1 || (count_q == 1 && !$past(push))) assert (out_valid_o);
      if (following_q && ahead_q == 0 && out_valid_o) assert (out_data_o == picked_q);

      cover (following_q && ahead_q == WORDS - 1);
      cover (following_q && ahead_q == 0 && pop && $past(ahead_q, 3) == WORDS - 1);
      cover (push && pop && $past(push && pop) && $past(push && pop, 2) && $past(started_q, 2));
    end
  end

  // Induction needs to know where the picked word lies inside the queue.
  (* hierconn *) wire [3:0] \dut.ram[0] , \dut.ram[1] , \dut.ram[2] , \dut.ram[3] ;
  (* hierconn *) wire [1:0] \dut.write_q , \dut.read_q ;
  (* hierconn *) wire \dut.stored_q ;

  wire [15:0] ram = {\dut.ram[3] , \dut.ram[2] , \dut.ram[1] , \dut.ram[0] };
  wire [1:0] stored = \dut.write_q - \dut.read_q ;
  wire [1:0] place = \dut.read_q + ahead_q - out_valid_o;

  always @* begin
    if (started_q) begin
      assert (stored + out_valid_o == count_q && \dut.stored_q == (stored != 0));
      if (following_q) assert (ahead_q < count_q);
      if (following_q && ahead_q >= out_valid_o) assert (ram[4*place+:4] == picked_q);
    end
  end

endmodule

`default_nettype wire
