// A second thread that takes half of each cycle's vectors, for as long as that pays.
//
// A cycle lasts microseconds, so the two must spin to meet. On a busy machine that would waste the
// time of both. So after any long wait the helper sleeps, for many times as long as the wait.

#include <atomic>
#include <chrono>
#include <thread>

class Helper {
    using Clock = std::chrono::steady_clock;
    static constexpr auto LONG_WAIT = std::chrono::microseconds(1000 + VECTORS / 2);
    static constexpr auto NAP = std::chrono::milliseconds(2);
    static constexpr int REST_FACTOR = 30;
    static constexpr long MOST_SPINS = 1 << 20;  // with nothing to do, as while the mesh loads

    enum State { IDLE, OFFERED, TAKEN };
    alignas(64) std::atomic<State> state{IDLE};
    const Step* step = nullptr;
    Pes* pes = nullptr;
    alignas(64) std::atomic<bool> resting{false}, ended{false};
    alignas(64) Clock::time_point last_cycle = Clock::now(), rest_ends;
    std::thread thread;
    const bool insists;

    bool take() {
        State offered = OFFERED;
        if (state != OFFERED || !state.compare_exchange_strong(offered, TAKEN)) return false;
        step->run(*pes, VECTORS / 2, VECTORS);
        state = IDLE;
        return true;
    }

public:
    // For tests, `insists` leaves the second half to the helper however long that takes.
    Helper(bool is_wanted, bool insists) : insists(insists) {
        if (!is_wanted) return;
        thread = std::thread([this] {
            for (long spins = 0; !ended; spins = take() ? 0 : spins + 1)
                if (resting || spins > MOST_SPINS) std::this_thread::sleep_for(NAP);
        });
    }

    ~Helper() {
        ended = true;
        if (thread.joinable()) thread.join();
    }

    void run(const Step& next, Pes& all) {
        if (!thread.joinable()) return next.run(all, 0, VECTORS);
        const auto now = Clock::now();
        const auto wait = std::min<Clock::duration>(now - last_cycle, 10 * LONG_WAIT);
        if (!resting && !insists && wait > LONG_WAIT) rest_ends = now + REST_FACTOR * wait;
        last_cycle = now;
        if (resting != (now < rest_ends)) resting = now < rest_ends;
        if (resting) return next.run(all, 0, VECTORS);

        step = &next, pes = &all;
        state = OFFERED;
        next.run(all, 0, VECTORS / 2);
        if (!insists) take();  // unless the helper has
        while (state != IDLE) continue;
    }
};
