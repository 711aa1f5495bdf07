// Times one gap from an event on the pins, and ties the PHY's timer to it for the induction.
`default_nettype none

module vf_onfi_gap_props (
    input wire       clk_i,
    input wire       checking_i,
    input wire       event_i,  // Happened at the last clock edge.
    input wire [7:0] count_i,

    output wire [8:0] age_o,   // The gap that an action at the next edge would leave.
    output wire       kept_o,  // An action at the last edge kept the gap,
    output wire       tight_o, // and had no clock to spare.

    input wire       timer_runs_i,
    input wire [7:0] timer_left_i,
    input wire       timer_done_i
);

  reg [8:0] age_q;
  always @(posedge clk_i) age_q <= age_o;

  assign age_o   = event_i ? 9'd1 : age_q + !(&age_q);
  assign kept_o  = age_q >= count_i;
  assign tight_o = age_q == count_i && count_i > 1;

  always @* begin
    if (checking_i && timer_runs_i) begin
      if (timer_done_i) assert (age_o >= count_i);
      else assert (timer_left_i >= 2 && 10'(age_o) + timer_left_i > count_i);
    end
  end

endmodule

`default_nettype wire
