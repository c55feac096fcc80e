// Drives a Verilated core: one packet for each line of hexadecimal beats on standard input.
//
// usage: harness IDLE_CYCLES CYCLE_LIMIT [PE_SCOPE...]
//
// The first line of input lists the cycles whose state is wanted; an empty one means all.
//
// It prints, a line each:
//   tick CYCLE          now and then
//   state CYCLE WORD... if PEs are named, after each cycle that is not a wait
//   beat HEX            for each beat of an answer
//   done COUNT...       after an answer: the cycles under each value of `phase`

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "Vcore.h"
#include "probes.h"  // defines PES, PHASES and the names in PROBES
#include "verilated.h"
#include "verilated_syms.h"

namespace {

// Verilator stores every port little-endian, whether as an integer or as an array of words.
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
    while (size--) printf("%02x", static_cast<const unsigned char*>(value)[size]);
}

const VerilatedVar& find(const std::string& scope_name, const char* name) {
    const auto* scope = Verilated::scopeFind(("TOP.meshforest_core." + scope_name).c_str());
    const auto* variable = scope ? scope->varFind(name) : nullptr;
    if (!variable) {
        fprintf(stderr, "the design has no %s in %s\n", name, scope_name.c_str());
        exit(1);
    }
    return *variable;
}

void print_state(long cycle, const std::vector<const VerilatedVar*>& probes) {
    printf("state %ld", cycle);
    for (const auto* probe : probes) {
        const auto* data = static_cast<const char*>(probe->datap());
        for (size_t at = 0; at < probe->totalSize(); at += probe->entSize())
            print_hex(data + at, probe->entSize());
    }
    putchar('\n');
}

void tick(Vcore& core) {
    core.aclk = 1;
    core.eval();
    core.aclk = 0;
    core.eval();
}

}  // namespace

int main(int argc, char** argv) {
    const long idle_cycles = atol(argv[1]), cycle_limit = atol(argv[2]);
    Vcore core;
    std::vector<const VerilatedVar*> probes;
    for (int pe = 3; pe < argc; ++pe)
        for (const char* name : PROBES) probes.push_back(&find(argv[pe], name));
    const auto* waiting = static_cast<const CData*>(find("mesh", "waiting").datap());

    core.aclk = core.aresetn = core.s_axis_tvalid = 0;
    core.m_axis_tready = 1;
    core.eval();
    tick(core);
    core.aresetn = 1;

    std::string line;
    std::getline(std::cin, line);
    std::istringstream listed(line);
    const std::set<long> wanted(std::istream_iterator<long>(listed), {});

    while (std::getline(std::cin, line)) {
        std::istringstream words(line);
        const std::vector<std::string> beats(std::istream_iterator<std::string>(words), {});
        for (long idle = 0; idle < idle_cycles; ++idle) tick(core);

        std::vector<long> phases(PHASES + 1);
        size_t sent = 0;
        bool answered = false;
        for (long cycle = 0; !answered; ++cycle) {
            if (cycle > cycle_limit) {
                fprintf(stderr, "the core gave no answer in %ld cycles\n", cycle_limit);
                return 1;
            }
            core.s_axis_tvalid = sent < beats.size();
            if (core.s_axis_tvalid) {
                set_hex(core.s_axis_tdata, beats[sent]);
                core.s_axis_tlast = sent + 1 == beats.size();
                sent += core.s_axis_tready;
                core.eval();
            }
            if (core.m_axis_tvalid) {
                if (core.m_axis_tuser) {
                    fprintf(stderr, "the core refused the packet with error %d\n", core.m_axis_tuser);
                    return 1;
                }
                printf("beat");
                print_hex(&core.m_axis_tdata, sizeof core.m_axis_tdata);
                putchar('\n');
                answered = core.m_axis_tlast;
            }
            ++phases[core.phase];
            const bool works = !*waiting;
            tick(core);
            if (works && !probes.empty() && (wanted.empty() || wanted.count(cycle)))
                print_state(cycle, probes);
            if (cycle % (1 + (1 << 20) / PES) == 0) {
                printf("tick %ld\n", cycle);
                fflush(stdout);
            }
        }
        printf("done");
        for (long count : phases) printf(" %ld", count);
        putchar('\n');
    }
    core.final();
}
