// Runs a board's top level, with its serial line on a pseudo-terminal, until it is killed.
//
// usage: board FILE_DESCRIPTOR CYCLES_A_BIT

#include <poll.h>
#include <unistd.h>

#include <cstdlib>

#include "Vcore.h"

const int BITS = 10;  // start, 8 of data, stop

int main(int, char** argv) {
    const int terminal = atoi(argv[1]), divisor = atoi(argv[2]), byte_cycles = BITS * divisor;
    Vcore board;
    board.rx = 1;
    unsigned sending = 0, heard = 0;
    int hearing = -1;  // cycles since the start bit began
    long quiet = 0;    // cycles in which nothing has happened

    for (long cycle = 0;; ++cycle) {
        board.locked = cycle > 0;
        if (cycle % byte_cycles == 0) {
            // The clock stops while the board is idle, so that it costs no processor time.
            pollfd input{terminal, POLLIN, 0};
            poll(&input, 1, quiet > 2 * byte_cycles ? -1 : 0);
            unsigned char byte;
            const bool has_byte = cycle > 0 && read(terminal, &byte, 1) == 1;
            sending = has_byte ? 1 << (BITS - 1) | byte << 1 : ~0u;
            if (has_byte) quiet = 0;
        }
        board.rx = sending >> cycle % byte_cycles / divisor & 1;

        if (hearing >= 0 || !board.tx) ++hearing;
        if (hearing >= 0 && hearing % divisor == divisor / 2) {
            heard = heard >> 1 | board.tx << (BITS - 1);
            if (hearing / divisor == BITS - 1) {
                // As on a real line, a byte is lost if nobody reads and the buffer is full.
                const unsigned char byte = heard >> 1;
                (void)write(terminal, &byte, 1);
                hearing = -1;
            }
        }
        quiet = board.busy || hearing >= 0 ? 0 : quiet + 1;

        board.clk = 0;
        board.eval();
        board.clk = 1;
        board.eval();
    }
}
