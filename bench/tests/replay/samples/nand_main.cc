// Verilator 5.006's own main() does not turn tracing on.
#include "Vtb.h"

int main() {
  VerilatedContext context;
  context.traceEverOn(true);
  Vtb tb(&context);
  for (tb.eval(); !context.gotFinish(); tb.eval()) context.time(tb.nextTimeSlot());
  tb.final();
}
