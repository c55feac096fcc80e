// Runs a board's top level, with its serial line on a pseudo-terminal, until it is killed.
//
// usage: board FILE_DESCRIPTOR HERTZ BAUD FAST_BAUD
//
// The far end of the line runs at FAST_BAUD while the terminal is set to that, and else at BAUD.

#include <asm/termbits.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

#include "Vcore.h"

const int BITS = 10;  // start, 8 of data, stop

int main(int, char** argv) {
    const int terminal = atoi(argv[1]);
    const double hertz = atof(argv[2]), baud = atof(argv[3]), fast_baud = atof(argv[4]);
    Vcore board;
    board.rx = 1;
    double bits_a_cycle = baud / hertz;
    unsigned sending = ~0u, heard = 0;
    double sent = 0;      // bits of the byte that is being sent
    double hearing = -1;  // bits since the start bit began
    int sampled = 0;
    double quiet = 0;  // bits for which nothing has happened

    for (long cycle = 0;; ++cycle) {
        board.locked = cycle > 0;
        if ((sent += bits_a_cycle) >= BITS) {
            sent -= BITS;
            // The clock stops while the board is idle, so that it costs no processor time.
            pollfd input{terminal, POLLIN, 0};
            poll(&input, 1, quiet > 2 * BITS ? -1 : 0);
            unsigned char byte;
            sending = ~0u;
            if (read(terminal, &byte, 1) == 1) {
                termios2 settings;
                ioctl(terminal, TCGETS2, &settings);
                bits_a_cycle = (settings.c_ospeed == fast_baud ? fast_baud : baud) / hertz;
                sending = 1 << (BITS - 1) | byte << 1;
                quiet = 0;
            }
        }
        board.rx = sending >> int(sent) & 1;

        if (hearing >= 0) hearing += bits_a_cycle;
        else if (!board.tx) hearing = bits_a_cycle, sampled = 0;
        if (hearing >= sampled + 0.5) {
            heard = heard >> 1 | board.tx << (BITS - 1);
            if (++sampled == BITS) {
                // As on a real line, a byte is lost if nobody reads and the buffer is full.
                const unsigned char byte = heard >> 1;
                (void)write(terminal, &byte, 1);
                hearing = -1;
            }
        }
        quiet = board.busy || hearing >= 0 ? 0 : quiet + bits_a_cycle;

        board.clk = 0;
        board.eval();
        board.clk = 1;
        board.eval();
    }
}
