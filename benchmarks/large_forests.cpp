// Minimum spanning forests of graphs of up to 65,536 vertices, as fast as we can find them on one core.
//
// WEIGHT_BITS must be defined as 16, 32 or 64.
// Reads graphs as 64-bit words: for each, its vertices and edges, then all u, all v and all weights.
// For each graph and method it prints a line with the name, a line with the least nanoseconds, a
// line with the forest's positions and a line with the vertices' labels.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <type_traits>
#include <vector>

constexpr int MAX_VERTICES = 1 << 16, MAX_EDGES = 1 << 20;

using Weight = std::conditional_t<WEIGHT_BITS == 16, uint16_t, std::conditional_t<WEIGHT_BITS == 32, uint32_t, uint64_t>>;

struct Graph {
    int vertices, edges;
    const uint16_t *u, *v;
    const Weight* weight;
};

struct Forest {
    uint16_t parent[MAX_VERTICES];  // never above the vertex itself; in the end, its label
    uint32_t positions[MAX_VERTICES];
    int size;

    void clear(Graph graph) { std::iota(parent, parent + graph.vertices, 0), size = 0; }
    bool spans(Graph graph) const { return size == graph.vertices - 1; }

    // Rem's union-find with splicing.
    void join(unsigned u, unsigned v, uint32_t position) {
        unsigned above_u = parent[u], above_v = parent[v];
        while (above_u != above_v) {
            const unsigned flip = above_u < above_v ? u ^ v : 0;
            const unsigned higher = std::max(above_u, above_v), lower = std::min(above_u, above_v);
            u ^= flip, v ^= flip;
            parent[u] = lower;
            if (u == higher) return void(positions[size++] = position);
            u = higher, above_u = parent[u], above_v = lower;
        }
    }

    void flatten(Graph graph) {
        for (int vertex = 0; vertex < graph.vertices; ++vertex) parent[vertex] = parent[parent[vertex]];
    }
};

// The weight above the position, so that ties go to the earlier edge.
using Key = std::conditional_t<WEIGHT_BITS <= 32, uint64_t, unsigned __int128>;
static Key keys[MAX_EDGES + 1], spare[MAX_EDGES + 1];

static Key key_of(Graph graph, uint32_t at) { return Key{graph.weight[at]} << 32 | at; }

// By weight, and stably. A digit in which all weights agree costs no pass.
template <int DIGIT_BITS>
static const Key* radix_sort(int count) {
    constexpr int DIGITS = (WEIGHT_BITS + DIGIT_BITS - 1) / DIGIT_BITS, VALUES = 1 << DIGIT_BITS;
    const auto digit = [](Key key, int place) { return Weight(key >> 32) >> DIGIT_BITS * place & (VALUES - 1); };
    uint32_t starts[DIGITS][VALUES] = {};
    for (int i = 0; i < count; ++i)
#pragma GCC unroll 8
        for (int place = 0; place < DIGITS; ++place) ++starts[place][digit(keys[i], place)];
    Key *from = keys, *to = spare;
#pragma GCC unroll 8
    for (int place = 0; place < DIGITS && count; ++place) {
        uint32_t* start = starts[place];
        if (start[digit(from[0], place)] == uint32_t(count)) continue;
        std::exclusive_scan(start, start + VALUES, start, 0);
        for (int i = 0; i < count; ++i) to[start[digit(from[i], place)]++] = from[i];
        std::swap(from, to);
    }
    return from;
}

template <int DIGIT_BITS>
static void join_sorted(Graph graph, Forest& forest, int count) {
    const Key* sorted = radix_sort<DIGIT_BITS>(count);
    for (int i = 0; i < count && !forest.spans(graph); ++i) {
        const uint32_t at = sorted[i];
        forest.join(graph.u[at], graph.v[at], at);
    }
}

static bool is_in_order(Graph graph) {
    for (int from = 1; from < graph.edges; from += 256) {
        int falls = 0;
        for (int at = from, stop = std::min(from + 256, graph.edges); at < stop; ++at)
            falls += graph.weight[at] < graph.weight[at - 1];
        if (falls) return false;
    }
    return true;
}

// Edges that come in order, as those of an unweighted graph do, need no sort.
template <int DIGIT_BITS>
static void radix_kruskal(Graph graph, Forest& forest) {
    forest.clear(graph);
    if (is_in_order(graph)) {
        for (int at = 0; at < graph.edges && !forest.spans(graph); ++at)
            forest.join(graph.u[at], graph.v[at], at);
    } else {
        for (int at = 0; at < graph.edges; ++at) keys[at] = key_of(graph, at);
        join_sorted<DIGIT_BITS>(graph, forest, graph.edges);
    }
    forest.flatten(graph);
}

// Splits the weights at a guess from a sample. It calls solve(count) with the light edges in `keys`,
// and then with those of the others that still join two components.
template <class Solve>
static void in_two_bands(Graph graph, Forest& forest, Solve solve) {
    constexpr int SAMPLE = 128;
    Weight sample[SAMPLE];
    for (int i = 0; i < SAMPLE; ++i) sample[i] = graph.weight[int64_t{i} * graph.edges / SAMPLE];
    const int light = int64_t{SAMPLE} * graph.vertices * 3 / 2 / graph.edges;
    const bool splits = light < SAMPLE * 2 / 3;
    if (splits) std::nth_element(sample, sample + light, sample + SAMPLE);
    const Weight pivot = splits ? sample[light] : Weight(-1);

    forest.clear(graph);
    int count = 0;
    for (int at = 0; at < graph.edges; ++at) keys[count] = key_of(graph, at), count += graph.weight[at] <= pivot;
    solve(count);
    if (count == graph.edges || forest.spans(graph)) return;
    count = 0;
    for (int at = 0; at < graph.edges; ++at)
        if (forest.parent[graph.u[at]] != forest.parent[graph.v[at]]) keys[count++] = key_of(graph, at);
    solve(count);
}

template <int DIGIT_BITS>
static void filter_kruskal(Graph graph, Forest& forest) {
    in_two_bands(graph, forest, [&](int count) {
        join_sorted<DIGIT_BITS>(graph, forest, count);
        forest.flatten(graph);
    });
}

// Boruvka's algorithm sorts nothing, and has hardly a branch that depends on the data.
static void filter_boruvka(Graph graph, Forest& forest) {
    constexpr Key NONE = ~Key{0};
    static uint32_t ends[MAX_EDGES + 1];  // the roots of each key's two ends
    static Key lightest[MAX_VERTICES];    // a weight above a place in `keys`
    static uint16_t roots[MAX_VERTICES + 1], merged[MAX_VERTICES + 1];
    uint16_t* label = forest.parent;
    int left = graph.vertices;
    std::iota(roots, roots + left, 0);
    std::fill_n(lightest, left, NONE);

    in_two_bands(graph, forest, [&](int count) {
        for (int i = 0; i < count; ++i) ends[i] = graph.u[uint32_t(keys[i])] << 16 | graph.v[uint32_t(keys[i])];
        while (!forest.spans(graph)) {
            int live = 0;
            for (int i = 0; i < count; ++i) {
                const uint32_t u = label[ends[i] >> 16], v = label[ends[i] & 65535];
                keys[live] = keys[i], ends[live] = u << 16 | v;
                live += u != v;
            }
            if (!(count = live)) break;
            for (int i = 0; i < count; ++i) {
                const Key link = keys[i] >> 32 << 32 | i;
                Key &at_u = lightest[ends[i] >> 16], &at_v = lightest[ends[i] & 65535];
                const Key for_u = std::min(at_u, link), for_v = std::min(at_v, link);
                at_u = for_u, at_v = for_v;
            }
            const int before = forest.size, were_left = left;
            int size = before;
            left = 0;
            for (int i = 0; i < were_left; ++i) {
                const int root = roots[i];
                const Key link = lightest[root];
                const bool is_alone = link == NONE;
                const uint32_t place = uint32_t(link) & (is_alone - 1), pair = ends[place];
                const int other = uint16_t(pair >> 16 ^ pair ^ root);
                // Of two roots that picked the same edge, the smaller stays a root.
                const bool stays = is_alone | ((lightest[other] == link) & (root < other));
                label[root] = other ^ ((other ^ root) & -stays);
                roots[left] = merged[size] = root;
                forest.positions[size] = keys[place];
                left += stays, size += !stays;
            }
            for (int i = 0; i < left; ++i) lightest[roots[i]] = NONE;
            for (int i = before; i < size; ++i) {
                int root = label[label[label[label[merged[i]]]]];  // nearly always far enough
                while (label[root] != root) root = label[root];
                label[merged[i]] = root;
            }
            forest.size = size;
        }
        // Latest first, so that each vertex's old root already has its final label.
        for (int i = forest.size; i--;) label[merged[i]] = label[label[merged[i]]];
    });
}

int main(int, char** arguments) {
    std::vector<std::vector<uint16_t>> ends;
    std::vector<std::vector<Weight>> weights;
    std::vector<Graph> graphs;
    for (uint64_t sizes[2]; fread(sizes, 8, 2, stdin) == 2;) {
        const int edges = sizes[1];
        std::vector<uint64_t> words(3 * edges);
        if (fread(words.data(), 8, words.size(), stdin) != words.size()) return 1;
        const uint16_t* u = ends.emplace_back(words.begin(), words.end() - edges).data();
        const Weight* weight = weights.emplace_back(words.end() - edges, words.end()).data();
        graphs.push_back({int(sizes[0]), edges, u, u + edges, weight});
    }

    using Method = void(Graph, Forest&);
    const std::pair<const char*, Method*> methods[] = {
        {"radix Kruskal", radix_kruskal<8>},   {"radix Kruskal", radix_kruskal<11>},
        {"filter-Kruskal", filter_kruskal<8>}, {"filter-Kruskal", filter_kruskal<11>},
        {"filter-Boruvka", filter_boruvka}};
    static Forest forest;
    std::vector<std::vector<double>> times(graphs.size() * std::size(methods));
    // The graphs take turns, so that the branch predictor cannot learn one. Each is read first,
    // which brings it into the caches.
    for (int round = atoi(arguments[1]); round--;) {
        auto timed = times.begin();
        for (auto [name, method] : methods)
            for (Graph graph : graphs) {
                volatile Weight sum = std::accumulate(graph.u, graph.u + 2 * graph.edges, 0u) +
                                      std::accumulate(graph.weight, graph.weight + graph.edges, Weight{});
                Method* volatile solve = method;  // hidden from the optimiser
                const auto start = std::chrono::steady_clock::now();
                solve(graph, forest);
                const auto taken = std::chrono::steady_clock::now() - start;
                timed++->push_back(std::chrono::duration<double, std::nano>(taken).count());
            }
    }
    for (size_t number = 0; number < graphs.size(); ++number)
        for (size_t method = 0; method < std::size(methods); ++method) {
            auto& own = times[method * graphs.size() + number];
            methods[method].second(graphs[number], forest);
            printf("%s\n%f\n", methods[method].first, *std::min_element(own.begin(), own.end()));
            for (int i = 0; i < forest.size; ++i) printf("%u ", forest.positions[i]);
            puts("");
            for (int vertex = 0; vertex < graphs[number].vertices; ++vertex) printf("%d ", forest.parent[vertex]);
            puts("");
        }
}
