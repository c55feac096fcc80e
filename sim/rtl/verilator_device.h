// The harness's device for Verilator: the Verilated core, and probes into its PEs.
//
// Its arguments are the paths of the variables to watch. The first line of input lists the cycles
// whose state is wanted; an empty one means all. After each such cycle that is not a wait, it prints
//   state CYCLE WORD...

#include <set>

#include "Vcore.h"
#include "sizes.h"  // defines WORKERS and PHASES
#include "verilated.h"
#include "verilated_syms.h"

const long CYCLES_A_TICK = 1 + (1 << 20) / WORKERS;

const VerilatedVar& find(const std::string& path) {
    const size_t dot = path.rfind('.');
    const auto* scope = Verilated::scopeFind(("TOP.meshforest_core." + path.substr(0, dot)).c_str());
    const auto* variable = scope ? scope->varFind(path.c_str() + dot + 1) : nullptr;
    if (!variable) {
        fprintf(stderr, "the design has no %s\n", path.c_str());
        exit(1);
    }
    return *variable;
}

class Device : public Vcore {
    std::vector<const VerilatedVar*> probes;
    std::set<long> wanted;
    const CData* waiting = nullptr;
    bool worked = false;

public:
    explicit Device(const std::vector<std::string>& paths) {
        for (const auto& path : paths) probes.push_back(&find(path));
        if (!paths.empty()) waiting = static_cast<const CData*>(find("mesh.waiting").datap());
        std::string line;
        std::getline(std::cin, line);
        std::istringstream listed(line);
        wanted.insert(std::istream_iterator<long>(listed), {});
        aclk = 0;
    }

    ~Device() { final(); }

    void tick() {
        worked = waiting && !*waiting;
        aclk = 1;
        eval();
        aclk = 0;
        eval();
    }

    void observe(long cycle) {
        if (!worked || !(wanted.empty() || wanted.count(cycle))) return;
        printf("state %ld", cycle);
        for (const auto* probe : probes) {
            const auto* data = static_cast<const char*>(probe->datap());
            for (size_t at = 0; at < probe->totalSize(); at += probe->entSize())
                print_hex(data + at, probe->entSize());
        }
        putchar('\n');
    }
};
