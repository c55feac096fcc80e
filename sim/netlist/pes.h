// The PEs' state and the wires between them. gates.py explains the banks, and lanes.py the vectors.

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <iterator>
#include <string>

using u64 = unsigned long long;
using Vector = u64 __attribute__((vector_size(8 * VECTOR_WORDS), may_alias));

inline bool any(Vector lanes) {
    u64 set = 0;
#pragma GCC unroll 8
    for (int word = 0; word < VECTOR_WORDS; ++word) set |= lanes[word];
    return set;
}

// Some lanes of a vector take the lanes of another, from a fixed distance.
struct Move {
    int64_t is_whole, is_face, source, word_step, left, right;
    u64 mask[VECTOR_WORDS];
};

struct Place {
    int64_t vector, lane;
};

struct Pes {
    Vector *banks[std::size(ROWS)], *spares[OUTPUTS];
    u64 control[CONTROL_WORDS] = {}, instruction[CONTROL_WORDS] = {};
    u64 face[LANES] = {};

    void load(const std::string& path) {
        for (size_t bank = 0; bank < std::size(ROWS); ++bank) banks[bank] = allocate(ROWS[bank]);
        for (int bank = 0; bank < OUTPUTS; ++bank) spares[bank] = allocate(ROWS[bank]);
        face_bank = allocate(ROWS[DOWN_BANK]);

        std::ifstream file(path, std::ios::binary);
        file.exceptions(std::ios::failbit);
        auto read = [&](auto* into, long count) { file.read((char*)into, count * sizeof *into); };
        read(low_face, LANES);
        read(high_face, LANES);
        read(banks[COORDINATES_BANK], VECTORS * ROWS[COORDINATES_BANK]);
        for (int wire = 0; wire < WIRES; ++wire) {
            read(starts[wire] = new int64_t[VECTORS + 1], VECTORS + 1);
            read(moves[wire] = new Move[starts[wire][VECTORS]], starts[wire][VECTORS]);
        }
    }

    // What a vector of PEs hears on a wire. Most hear one other vector, which needs no copy.
    template <int WIDTH>
    const Vector* hear(int wire, int bank, long at, Vector (&gathered)[WIDTH]) const {
        const Move* move = moves[wire] + starts[wire][at];
        const Move* stop = moves[wire] + starts[wire][at + 1];
        if (move < stop && move->is_whole) return rows(*move, bank, WIDTH);
        gather<WIDTH>(move, stop, bank, gathered);
        return gathered;
    }

    u64 token() const { return word(TOKEN_BANK, low_face[0]); }
    u64 face_out(int lane) const { return word(DOWN_BANK, low_face[lane]); }

    void slice_face() {
        for (int lane = 0; lane < LANES; ++lane) {
            const Place place = high_face[lane];
            for (u64 changed = face[lane] ^ sliced[lane]; changed; changed &= changed - 1) {
                Vector& row = face_bank[place.vector * ROWS[DOWN_BANK] + __builtin_ctzll(changed)];
                row[place.lane / 64] ^= 1ull << place.lane % 64;
            }
            sliced[lane] = face[lane];
        }
    }

private:
    Vector* face_bank;
    u64 sliced[LANES] = {};
    Place low_face[LANES], high_face[LANES];
    int64_t* starts[WIRES];
    Move* moves[WIRES];

    // With a vector to spare at each end, since a move reads past its rows and then masks that off.
    static Vector* allocate(long rows) {
        const size_t bytes = (VECTORS * rows * sizeof(Vector) + 255) / 64 * 64;
        void* zeros = memset(aligned_alloc(64, bytes), 0, bytes);
        return static_cast<Vector*>(zeros) + 64 / sizeof(Vector);
    }

    const Vector* rows(const Move& move, int bank, int width) const {
        return (move.is_face ? face_bank : banks[bank]) + move.source * width;
    }

    template <int WIDTH>
    __attribute__((noinline)) void gather(
        const Move* move, const Move* stop, int bank, Vector* gathered) const {
        if (move == stop) std::fill_n(gathered, WIDTH, Vector{});
        else apply<WIDTH, false>(*move++, bank, gathered);
        while (move < stop) apply<WIDTH, true>(*move++, bank, gathered);
    }

    template <int WIDTH, bool ADDS>
    void apply(const Move& move, int bank, Vector* gathered) const {
        const u64* source = (const u64*)rows(move, bank, WIDTH) + move.word_step;
        const Vector left = Vector{} + u64(move.left), right = Vector{} + u64(move.right);
        Vector mask, row;
        memcpy(&mask, move.mask, sizeof mask);
#pragma GCC unroll 64
        for (int n = 0; n < WIDTH; ++n) {
            memcpy(&row, source + n * VECTOR_WORDS, sizeof row);
            gathered[n] = (row << left >> right & mask) | (ADDS ? gathered[n] : Vector{});
        }
    }

    __attribute__((noinline)) u64 word(int bank, Place place) const {
        const Vector* rows = banks[bank] + place.vector * ROWS[bank];
        u64 value = 0;
        for (int n = 0; n < ROWS[bank]; ++n)
            value |= (rows[n][place.lane / 64] >> place.lane % 64 & 1) << n;
        return value;
    }
};

// One clock cycle of a range of vectors, for the instructions that have `value` under `mask`.
struct Step {
    u64 mask[CONTROL_WORDS], value[CONTROL_WORDS];
    void (*run)(Pes&, long first, long stop);  // null if nothing changes
    int swapped;                               // a bit for each output that it writes to its spare
    bool hears_face;

    bool matches(const u64* instruction) const {
        for (int n = 0; n < CONTROL_WORDS; ++n)
            if ((instruction[n] & mask[n]) != value[n]) return false;
        return true;
    }
};
