// The harness's device for the netlist engine. Its arguments: the file of tables, the threads, and
// optionally any word, which makes the second thread work even on a busy machine.

#include "constants.h"
#include "pes.h"
// These build on pes.h.
#include "core.h"
#include "helper.h"

extern const Step STEPS[];  // in steps.cpp, which is compiled beside this

const long CYCLES_A_TICK = 1 + (1 << 20) / VECTORS;

class Device : public Core {
    Helper helper;

public:
    explicit Device(const std::vector<std::string>& arguments)
        : helper(arguments[1] != "1", arguments.size() > 2) {
        pes.load(arguments[0]);
    }

    void tick() {
        const Step* step = STEPS;
        while (!step->matches(pes.instruction)) ++step;
        if (step->hears_face) offer_face(), pes.slice_face();
        clock();  // before the PEs change, as it reads them
        if (step->run) helper.run(*step, pes);
        for (int bank = 0; bank < OUTPUTS; ++bank)
            if (step->swapped >> bank & 1) std::swap(pes.banks[bank], pes.spares[bank]);
        std::copy_n(pes.control, CONTROL_WORDS, pes.instruction);
        eval();
    }

    void observe(long) {}
};
