// Programs and reads back +pages=N pages of a parallel NAND at its shortest cycle, 20 ns.
// With PLAIN defined, the chip is the baseline.
`timescale 1ns / 1ps
module nand_bench;
  logic ce_n = 1, cle = 0, ale = 0, we_n = 1, re_n = 1, driving = 0;
  logic [7:0] out = 0;
  wire [7:0] io = driving ? out : 'z;
  tri1 rb_n;

`ifdef PLAIN
  /* verilator lint_off WAITCONST */
  plain_nand flash (.ce_n, .cle, .ale, .we_n, .re_n, .io, .rb_n);
`else
  vf_nand #(.PART("MX30LF1G18AC")) flash (
      .vcc(1'b1), .ce_n, .cle, .ale, .we_n, .re_n, .wp_n(1'b1), .pt(1'b0), .io, .rb_n);
`endif

  `include "workload.svh"

  task automatic write(logic is_command, logic is_address, logic [7:0] value);
    cle = is_command;
    ale = is_address;
    out = value;
    we_n = 0;
    #10 we_n = 1;
    #10;
  endtask

  task automatic start(logic [7:0] opcode, logic [15:0] row);
    ce_n = 0;
    driving = 1;
    #10 write(1, 0, opcode);
    write(0, 1, 0);
    write(0, 1, 0);
    write(0, 1, row[7:0]);
    write(0, 1, row[15:8]);
  endtask

  task automatic confirm(logic [7:0] opcode);
    write(1, 0, opcode);
    cle = 0;
    driving = 0;
    #100 wait (rb_n);
    #20;
  endtask

  task automatic power_up;
    #1_000_100;
  endtask

  task automatic program_page(int page);
    start(8'h80, 16'(page));
    #50;
    for (int i = 0; i < PageBytes; i++) write(0, 0, pattern(page, i));
    confirm(8'h10);
    ce_n = 1;
    #20;
  endtask

  // At this speed the data comes after RE# has risen, so it is taken as RE# falls again (EDO).
  task automatic read_page(int page);
    start(8'h00, 16'(page));
    confirm(8'h30);
    for (int i = 0; i < PageBytes; i++) begin
      re_n = 0;
      #10 re_n = 1;
      #10 if (io !== pattern(page, i)) mismatches++;
    end
    ce_n = 1;
    #60;
  endtask
endmodule
