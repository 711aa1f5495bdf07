// What the three benches share: how much to move, the data, and the verdict.

localparam int PageBytes = 2048;

int pages = 1000;
int mismatches = 0;

function automatic logic [7:0] pattern(int page, int column);
  return 8'(page * 29 + column * 167 + (column >> 8));
endfunction

initial begin
  if (!$value$plusargs("pages=%d", pages)) pages = 1000;
  power_up();
  for (int page = 0; page < pages; page++) program_page(page);
  for (int page = 0; page < pages; page++) read_page(page);
  if (mismatches != 0) $fatal(1, "%0d mismatches", mismatches);
  $finish;
end
