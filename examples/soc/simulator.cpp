// Runs the system's clock and prints its bytes. A byte 0 or 1 ends the run, and is its status.

#include <cstdio>

#include "Vsoc.h"

int main() {
    Vsoc soc;
    soc.takes_byte = 1;
    for (long cycle = 0; cycle < 20'000'000; ++cycle) {
        soc.rst = cycle < 16;
        soc.clk = 0;
        soc.eval();
        if (soc.has_byte && soc.byte_out <= 1) return soc.byte_out;
        if (soc.has_byte) putchar(soc.byte_out);
        soc.clk = 1;
        soc.eval();
    }
    puts("the firmware did not finish");
    return 1;
}
