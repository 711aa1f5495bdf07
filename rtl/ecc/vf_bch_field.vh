// Arithmetic in GF(2^13) with the polynomial 201Bh, for modules that have a parameter MAX_T.
// Bit n of an element is its coefficient of alpha^n.

// Wide enough for an element shifted up by 8 * MAX_T, the largest constant factor in use.
localparam WIDE = 13 + 8 * MAX_T;

function [12:0] times_alpha(input [12:0] element);
  times_alpha = {element[11:0], 1'b0} ^ (element[12] ? 13'h001B : 13'h0000);
endfunction

// Bit n of row r is bit r of alpha^n.
function [13*WIDE-1:0] power_rows(input [12:0] one);
  reg [12:0] power;
  integer exponent, row;
  begin
    power = one;
    for (exponent = 0; exponent < WIDE; exponent = exponent + 1) begin
      for (row = 0; row < 13; row = row + 1) power_rows[row*WIDE+exponent] = power[row];
      power = times_alpha(power);
    end
  end
endfunction

localparam [13*WIDE-1:0] POWER_ROWS = power_rows(13'd1);

// The element that equals a polynomial in alpha. Each bit is one shallow XOR tree.
// Inlined, it would be slow to compile. It can stay a function only while `row` is automatic.
function automatic [12:0] reduce(input [WIDE-1:0] polynomial);
  /* verilator no_inline_task */
  integer row;
  begin
    reduce = 13'd0;
    for (row = 0; row < 13; row = row + 1) begin
      reduce = {^(polynomial & POWER_ROWS[row*WIDE+:WIDE]), reduce[12:1]};
    end
  end
endfunction

// element * alpha^exponent, not yet reduced, so that a sum of them needs one reduction.
function [WIDE-1:0] raise(input [12:0] element, input integer exponent);
  raise = {{(WIDE - 13) {1'b0}}, element} << exponent;
endfunction
