// The harness's device for Verilator: the Verilated core, and probes into its PEs.
//
// Its arguments are paths of variables. The first is a flag that is set in each cycle in which no
// instruction ends. The others are watched; `PATH@N` is read N cycles ahead. The first line of input
// lists the cycles whose state is wanted; an empty one means all. After each such cycle in which an
// instruction ends, it prints
//   state CYCLE WORD...

#include <deque>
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

class Probe {
    const VerilatedVar* variable;
    size_t lead, newest = 0;
    std::vector<std::string> history;  // a ring, of the last `lead` + 1 cycles

    const char* bytes() const { return static_cast<const char*>(variable->datap()); }

public:
    explicit Probe(const std::string& argument) {
        const size_t at = argument.find('@');
        variable = &find(argument.substr(0, at));
        lead = at == std::string::npos ? 0 : std::stoul(argument.substr(at + 1));
        if (lead) history.assign(lead + 1, std::string(variable->totalSize(), 0));
    }

    bool has_lead() const { return lead; }

    void sample() {
        newest = (newest + 1) % history.size();
        history[newest].assign(bytes(), variable->totalSize());
    }

    void print() const {
        const char* data = lead ? history[(newest + 1) % history.size()].data() : bytes();
        for (size_t at = 0; at < variable->totalSize(); at += variable->entSize())
            print_hex(data + at, variable->entSize());
    }
};

class Device : public Vcore {
    std::deque<Probe> probes;
    std::vector<Probe*> early;
    std::set<long> wanted;
    const CData* none_ends = nullptr;
    bool one_ended = false;

public:
    explicit Device(const std::vector<std::string>& paths) {
        if (!paths.empty()) none_ends = static_cast<const CData*>(find(paths[0]).datap());
        for (size_t place = 1; place < paths.size(); ++place)
            if (probes.emplace_back(paths[place]).has_lead()) early.push_back(&probes.back());
        std::string line;
        std::getline(std::cin, line);
        std::istringstream listed(line);
        wanted.insert(std::istream_iterator<long>(listed), {});
        aclk = 0;
    }

    ~Device() { final(); }

    void tick() {
        one_ended = none_ends && !*none_ends;
        aclk = 1;
        eval();
        aclk = 0;
        eval();
        for (auto* probe : early) probe->sample();
    }

    void observe(long cycle) {
        if (!one_ended || cycle < 0 || !(wanted.empty() || wanted.count(cycle))) return;
        printf("state %ld", cycle);
        for (const auto& probe : probes) probe.print();
        putchar('\n');
    }
};
