// Drives a simulated core: one packet for each line of hexadecimal beats on standard input.
//
// usage: harness IDLE_CYCLES CYCLE_LIMIT WATCHDOG [DEVICE_ARGUMENT...]
//
// It prints, a line each:
//   tick CYCLE MOVED LENGTH  now and then: the beats in and out so far, and those of the packet
//   beat HEX                 for each beat of an answer
//   done COUNT...            after an answer: the cycles under each value of `phase`
//   hung                     and then it ends: no beat has moved for WATCHDOG cycles

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

// Every port is stored little-endian, whether as an integer or as an array of words.
template <typename Port>
void set_hex(Port& port, const std::string& hex) {
    auto* bytes = reinterpret_cast<unsigned char*>(&port);
    std::fill_n(bytes, sizeof port, 0);
    for (size_t digit = 0; digit < hex.size(); ++digit) {
        const char text = hex[hex.size() - 1 - digit];
        bytes[digit / 2] |= (text <= '9' ? text - '0' : text - 'a' + 10) << digit % 2 * 4;
    }
}

void print_hex(const void* value, size_t size) {
    putchar(' ');
    while (size--) {
        const auto byte = static_cast<const unsigned char*>(value)[size];
        for (int digit : {byte >> 4, byte & 15}) putchar_unlocked("0123456789abcdef"[digit]);
    }
}

// Each engine has its own. It defines PHASES, CYCLES_A_TICK, and a Device with the core's ports.
#include "device.h"

int main(int argc, char** argv) {
    const long idle_cycles = atol(argv[1]), cycle_limit = atol(argv[2]), watchdog = atol(argv[3]);
    std::ios::sync_with_stdio(false);
    Device core({argv + 4, argv + argc});
    core.aresetn = core.s_axis_tvalid = 0;
    core.m_axis_tready = 1;
    core.eval();
    core.tick();
    core.aresetn = 1;

    std::string line;
    while (std::getline(std::cin, line)) {
        std::istringstream words(line);
        const std::vector<std::string> beats(std::istream_iterator<std::string>(words), {});
        for (long idle = 0; idle < idle_cycles; ++idle) core.tick();

        std::vector<long> phases(PHASES + 1);
        size_t sent = 0, given = 0;
        bool answered = false;
        for (long cycle = 0, moved_at = 0; !answered; ++cycle) {
            if (cycle - moved_at > watchdog) return puts("hung"), 0;
            if (cycle > cycle_limit) {
                fprintf(stderr, "the core gave no answer in %ld cycles\n", cycle_limit);
                return 1;
            }
            core.s_axis_tvalid = sent < beats.size();
            if (core.s_axis_tvalid) {
                set_hex(core.s_axis_tdata, beats[sent]);
                core.s_axis_tlast = sent + 1 == beats.size();
                if (core.s_axis_tready) ++sent, moved_at = cycle + 1;
                core.eval();
            }
            if (core.m_axis_tvalid) {
                if (core.m_axis_tuser) {
                    const int error = core.m_axis_tuser;
                    fprintf(stderr, "the core refused the packet with error %d\n", error);
                    return 1;
                }
                printf("beat");
                print_hex(&core.m_axis_tdata, sizeof core.m_axis_tdata);
                putchar('\n');
                answered = core.m_axis_tlast;
                ++given, moved_at = cycle + 1;
            }
            ++phases[core.phase];
            core.tick();
            core.observe(cycle - phases[0]);  // a core that is still starting has no phase
            if (cycle % CYCLES_A_TICK == 0) {
                printf("tick %ld %zu %zu\n", cycle, sent + given, beats.size());
                fflush(stdout);
            }
        }
        printf("done");
        for (long count : phases) printf(" %ld", count);
        putchar('\n');
    }
}
