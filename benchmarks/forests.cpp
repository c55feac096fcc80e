// Minimum spanning forests of small graphs, as fast as we can find them on one CPU core.
// Like a hardware core, the program is built for one number of vertices: -DVERTICES=256.
//
// Reads a pool of graphs as 16-bit words: for each, its number of edges, then all u, all v and all
// weights. Times each method for as many rounds as its argument says. For each method it prints a
// line with the name, a line with the nanoseconds of one graph alone and of one graph among many,
// and two lines for each graph: the forest's positions and the vertices' labels.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <type_traits>
#include <vector>
#ifdef __AVX2__
#include <immintrin.h>
#endif

constexpr int MAX_EDGES = (1 << 16) - 1, WEIGHTS = 1 << 16;
using Vertex = std::conditional_t<VERTICES <= 256, uint8_t, uint16_t>;
using Key = uint32_t;  // weight above position, so that ties go to the earlier edge

// Passed by value, so that the compiler knows that no store changes it.
struct Graph {
    int edges;
    const uint16_t *u, *v, *weight;

    Key key(int at) const { return Key{weight[at]} << 16 | at; }
};

struct Forest {
    alignas(64) Vertex label[VERTICES];  // one vertex of the component, the same for all of it
    uint16_t positions[VERTICES];
    int size;

    void clear() { std::iota(label, label + VERTICES, 0), size = 0; }
    bool spans() const { return size == VERTICES - 1; }
    bool apart(Graph graph, uint16_t at) const { return label[graph.u[at]] != label[graph.v[at]]; }
};

// Filtering, with few branches on the data.

using Eight = uint16_t __attribute__((vector_size(16)));

static const auto SET_BITS = [] {  // for each byte, the places of its ones
    std::array<Eight, 256> table{};
    for (int byte = 0; byte < 256; ++byte)
        for (int bit = 0, found = 0; bit < 8; ++bit)
            if (byte >> bit & 1) table[byte][found++] = bit;
    return table;
}();

// Appends base + i to a list for each bit i that is set. May write 8 entries past the new end.
static uint16_t* append(uint16_t* end, uint64_t bits, uint16_t base) {
    Eight bases = Eight{} + base;
    for (int i = 0; i < 8; ++i, bits >>= 8, bases += 8) {
        const Eight places = bases + SET_BITS[bits & 255];
        memcpy(end, &places, sizeof places);
        end += __builtin_popcountll(bits & 255);
    }
    return end;
}

// Lists the positions of the edges with low <= weight < low + span, and says how many there are.
static int select_band(Graph graph, int low, int span, uint16_t* band) {
    uint16_t* end = band;
    int at = 0;
#ifdef __AVX2__
    const __m256i lows = _mm256_set1_epi16(low), widest = _mm256_set1_epi16(span - 1);
    const auto test_16 = [&](int from) {
        const auto* weights = reinterpret_cast<const __m256i*>(graph.weight + from);
        const __m256i above = _mm256_sub_epi16(_mm256_loadu_si256(weights), lows);
        return _mm256_cmpeq_epi16(_mm256_min_epu16(above, widest), above);
    };
    const auto test_32 = [&](int from) -> uint64_t {
        const __m256i bytes = _mm256_packs_epi16(test_16(from), test_16(from + 16));
        return uint32_t(_mm256_movemask_epi8(_mm256_permute4x64_epi64(bytes, 0b11'01'10'00)));
    };
    const bool narrow = span < WEIGHTS / 24;  // so that 64 edges seldom have over 5 in the band
    for (; at + 64 <= graph.edges; at += 64) {
        uint64_t bits = test_32(at) | test_32(at + 32) << 32;
        const int found = __builtin_popcountll(bits);
        if (narrow && found <= 5)
            for (int i = 0; i < 5; ++i, bits &= bits - 1) end[i] = at + _tzcnt_u64(bits);
        else
            append(end, bits, at);
        end += found;
    }
#endif
    for (; at < graph.edges; ++at) *end = at, end += uint16_t(graph.weight[at] - low) < span;
    return end - band;
}

// Lists each i below `count` that passes the test, and says how many did.
template <class Test>
static int where(int count, uint16_t* passed, Test test) {
    uint16_t* end = passed;
    for (int from = 0; from < count; from += 64) {
        uint64_t bits = 0;
        for (int i = std::min(count, from + 64); i-- > from;) bits = 2 * bits + test(i);
        end = append(end, bits, from);
    }
    return end - passed;
}

// Splits the weights into bands, each twice as wide as the last. From the lightest band up, calls
// solve(keys, count) with the band's edges that join two components, until the forest is one tree.
// The bands' widths suit evenly spread weights. Other weights take longer, for the same forest.
template <class Solve>
static void for_each_band(Graph graph, Forest& forest, Solve solve) {
    static uint16_t band[MAX_EDGES + 8], live[MAX_EDGES + 8];
    static Key keys[MAX_EDGES];
    // Each band costs a pass over all weights, so a dense graph's first aims to be its only one.
    const int first_edges = graph.edges > 32 * VERTICES ? VERTICES * 9 / 2 : VERTICES;
    int span = int64_t{WEIGHTS} * first_edges / std::max(graph.edges, 1) + 1;
    for (int low = 0; low < WEIGHTS && !forest.spans(); low += span, span *= 2) {
        span = std::min(span, WEIGHTS - low);
        int count = select_band(graph, low, span, band);
        if (low == 0) {
            for (int i = 0; i < count; ++i) keys[i] = graph.key(band[i]);
        } else {
            count = where(count, live, [&](int i) { return forest.apart(graph, band[i]); });
            for (int i = 0; i < count; ++i) keys[i] = graph.key(band[live[i]]);
        }
        solve(keys, count);
    }
}

// Kruskal's algorithm.

// Sorts by weight, and leaves equal weights in their order. One pass counts both bytes.
static void radix_sort(Key* keys, int count) {
    static Key spare[MAX_EDGES];
    uint32_t low[256] = {}, high[256] = {};
    for (int i = 0; i < count; ++i) ++low[keys[i] >> 16 & 255], ++high[keys[i] >> 24];
    std::exclusive_scan(low, low + 256, low, 0);
    std::exclusive_scan(high, high + 256, high, 0);
    for (int i = 0; i < count; ++i) spare[low[keys[i] >> 16 & 255]++] = keys[i];
    for (int i = 0; i < count; ++i) keys[high[spare[i] >> 24]++] = spare[i];
}

// Sorts a few keys without a branch on their values: a key's place is the number of smaller keys.
template <int MOST>
static void rank_sort(Key* keys, int count) {
    int32_t given[MOST] = {}, rank[MOST] = {};  // signed, since that is what AVX2 compares
    for (int i = 0; i < count; ++i) given[i] = keys[i] ^ 1u << 31;
    for (int i = 0; i < count; ++i)
        for (int j = 0; j < MOST; ++j) rank[j] += given[i] < given[j];
    for (int i = 0; i < count; ++i) keys[rank[i]] = given[i] ^ 1u << 31;
}

static void sort(Key* keys, int count) {
    if (count <= 32) rank_sort<32>(keys, count);
    else if (count <= 64) rank_sort<64>(keys, count);
    else if (count <= 96) rank_sort<96>(keys, count);
    else radix_sort(keys, count);
}

// Adds each of the sorted edges that closes no cycle. A join rewrites all labels with a few vector
// instructions, which at these sizes is faster than union-find and its mispredicted branches.
static void join(Graph graph, Forest& forest, const Key* sorted, int count) {
    constexpr int BATCH = 32;  // edges filtered at once, before any of them is joined
    uint16_t live[BATCH + 8], joined[BATCH];
    for (; count > 0 && !forest.spans(); sorted += BATCH, count -= BATCH) {
        const int tried = where(std::min(count, BATCH), live, [&](int i) {
            return forest.apart(graph, sorted[i]);
        });
        for (int i = 0; i < tried; ++i) {
            const uint16_t at = sorted[live[i]];
            const Vertex kept = forest.label[graph.u[at]], lost = forest.label[graph.v[at]];
#pragma GCC unroll 32
            for (int vertex = 0; vertex < VERTICES; ++vertex)
                forest.label[vertex] = forest.label[vertex] == lost ? kept : forest.label[vertex];
            joined[i] = kept != lost;
        }
        int size = forest.size;
        for (int i = 0; i < tried; ++i) forest.positions[size] = sorted[live[i]], size += joined[i];
        forest.size = size;
    }
}

static void radix_kruskal(Graph graph, Forest& forest) {
    static Key keys[MAX_EDGES];
    forest.clear();
    for (int at = 0; at < graph.edges; ++at) keys[at] = graph.key(at);
    radix_sort(keys, graph.edges);
    join(graph, forest, keys, graph.edges);
}

static void filter_kruskal(Graph graph, Forest& forest) {
    forest.clear();
    for_each_band(graph, forest, [&](Key* keys, int count) {
        sort(keys, count);
        join(graph, forest, keys, count);
    });
}

// Boruvka's algorithm sorts nothing. In each round, every component takes its lightest edge.
// A component goes by its root, which is the vertex that is its own label.
static void filter_boruvka(Graph graph, Forest& forest) {
    using Link = uint64_t;  // an edge's key above the roots of its two ends
    constexpr Link NONE = ~Link{0};  // its ends are equal, so a root with no edge picks itself
    static Link links[MAX_EDGES];
    Link lightest[VERTICES];
    Vertex roots[VERTICES], merged[VERTICES];  // merged: former roots, in the order that they went
    Vertex* label = forest.label;
    forest.clear();
    std::iota(roots, roots + VERTICES, 0);
    std::fill_n(lightest, VERTICES, NONE);

    const auto select_lightest = [&](int count) {
        for (int i = 0; i < count; ++i) {
            const Link link = links[i];
            const uint16_t u = link >> 16, v = link;
            const Link at_u = std::min(lightest[u], link), at_v = std::min(lightest[v], link);
            lightest[u] = at_u, lightest[v] = at_v;
        }
    };
    const auto merge = [&] {
        const int before = forest.size;
        int size = before, left = 0;
        for (int i = 0; i < VERTICES - before; ++i) {
            const int root = roots[i];
            const Link link = lightest[root];
            const int other = uint16_t(link >> 16 ^ link ^ root);
            // Of two roots that picked the same edge, the smaller stays a root.
            const bool stays = (lightest[other] == link) & (root <= other);
            label[root] = other ^ ((other ^ root) & -stays);  // GCC would branch on `?:`
            roots[left] = merged[size] = root;
            forest.positions[size] = link >> 32;
            left += stays, size += !stays;
        }
        for (int i = 0; i < left; ++i) lightest[roots[i]] = NONE;
        for (int i = before; i < size; ++i) {
            int root = label[label[label[label[merged[i]]]]];  // nearly always far enough
            while (label[root] != root) root = label[root];
            label[merged[i]] = root;
        }
        forest.size = size;
    };
    const auto contract = [&](int count) {
        int live = 0;
        for (int i = 0; i < count; ++i) {
            const Link link = links[i];
            const uint32_t u = label[uint16_t(link >> 16)], v = label[uint16_t(link)];
            links[live] = link >> 32 << 32 | u << 16 | v;
            live += u != v;
        }
        return live;
    };

    for_each_band(graph, forest, [&](const Key* keys, int count) {
        for (int i = 0; i < count; ++i) {
            const uint16_t at = keys[i];
            links[i] = Link{keys[i]} << 32 | Link{label[graph.u[at]]} << 16 | label[graph.v[at]];
        }
        while (count > 0) {
            select_lightest(count);
            merge();
            count = forest.spans() ? 0 : contract(count);
        }
        // Latest first, so that each vertex's old root already has its final label.
        for (int i = forest.size; i--;) label[merged[i]] = label[label[merged[i]]];
    });
}

// Prim's algorithm on a matrix of keys. The loop over a row is one that the compiler vectorises.
static void matrix_prim(Graph graph, Forest& forest) {
    constexpr Key NONE = ~Key{0};
    alignas(64) static Key matrix[VERTICES][VERTICES + 16];  // padded to spread over cache sets
    alignas(64) Key nearest[VERTICES], done[VERTICES] = {};  // done is NONE once in the forest
    memset(matrix, 0xFF, sizeof matrix);
    for (int at = 0; at < graph.edges; ++at) {
        const int u = graph.u[at], v = graph.v[at];
        matrix[u][v] = matrix[v][u] = std::min(matrix[u][v], graph.key(at));
    }
    std::fill_n(nearest, VERTICES, NONE);
    forest.size = 0;
    for (int root = 0; root < VERTICES; ++root) {
        for (int vertex = root; !done[vertex];) {
            done[vertex] = NONE;
            forest.label[vertex] = root;
            Key best = NONE;
            for (int other = 0; other < VERTICES; ++other) {
                nearest[other] = std::min(nearest[other], matrix[vertex][other]) | done[other];
                best = std::min(best, nearest[other]);
            }
            if (best == NONE) break;
            const uint16_t at = forest.positions[forest.size++] = best;
            vertex = done[graph.u[at]] ? graph.v[at] : graph.u[at];
        }
    }
}

using Method = void(Graph, Forest&);

template <class Work>
static double nanoseconds(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const auto taken = std::chrono::steady_clock::now() - start;
    return std::chrono::duration<double, std::nano>(taken).count();
}

static double median(std::vector<double> times) {
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

static void measure(const char* name, Method* method, const std::vector<Graph>& pool, int rounds) {
    Method* volatile solve = method;  // hidden from the optimiser, which so cannot drop any work
    static Forest forest;
    std::vector<double> alone, together, clock;  // clock: what timing nothing takes
    for (int round = 0; round < rounds; ++round) {
        together.push_back(nanoseconds([&] { for (Graph graph : pool) solve(graph, forest); }));
        for (Graph graph : pool) {
            alone.push_back(nanoseconds([&] { solve(graph, forest); }));
            clock.push_back(nanoseconds([] {}));
        }
    }
    printf("%s\n%f %f\n", name, median(alone) - median(clock), median(together) / pool.size());
    for (Graph graph : pool) {
        solve(graph, forest);
        for (int i = 0; i < forest.size; ++i) printf("%d ", forest.positions[i]);
        puts("");
        for (Vertex label : forest.label) printf("%d ", label);
        puts("");
    }
}

int main(int, char** arguments) {
    std::vector<std::vector<uint16_t>> columns;
    std::vector<Graph> pool;
    for (uint16_t edges; fread(&edges, 2, 1, stdin) == 1;) {
        uint16_t* u = columns.emplace_back(3 * edges).data();
        if (fread(u, 2, 3 * edges, stdin) != 3u * edges) return 1;
        pool.push_back({edges, u, u + edges, u + 2 * edges});
    }
    const int rounds = atoi(arguments[1]);
    measure("radix Kruskal", radix_kruskal, pool, rounds);
    measure("filter-Kruskal", filter_kruskal, pool, rounds);
    measure("filter-Boruvka", filter_boruvka, pool, rounds);
    measure("matrix Prim", matrix_prim, pool, rounds);
}
