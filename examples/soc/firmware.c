/* Solves one random graph on the core and with Kruskal's algorithm, and compares them. */

#include <stdbool.h>

#include <generated/csr.h>
#include <system.h>

#include "meshforest.h"

#define VERTICES MESHFOREST_OUT_MAX_RECORDS /* a stream core answers once for each vertex */
#define EDGES (4 * VERTICES)
#define TRIES 2
/* The reader runs 8 edges ahead of the core, and its offset does not show them being taken. */
#define BUFFER_CYCLES 1000

/* An input record, as a little-endian processor sees it. */
typedef struct { uint16_t u, v, weight, spare; } Edge;
_Static_assert(sizeof(Edge) == MESHFOREST_IN_RECORD_BYTES && MESHFOREST_IN_WEIGHT_OFFSET == 32, "");

static _Alignas(8) Edge edges[EDGES];
static _Alignas(8) uint8_t answer[MESHFOREST_OUT_MAX_RECORDS * MESHFOREST_OUT_RECORD_BYTES];
static uint16_t forest[VERTICES], parent[VERTICES];

static uint32_t now(void) {
    timer0_uptime_latch_write(1);
    return timer0_uptime_cycles_read();
}

/* False if the core has hung: neither engine has moved a word for longer than the core may take. */
static bool wait_for_answer(void) {
    uint32_t moved = 0, moved_at = now();
    while (!forest_writer_done_read()) {
        uint32_t time = now(), words = forest_reader_offset_read() + forest_writer_offset_read();
        if (words != moved) moved = words, moved_at = now();
        else if (time - moved_at > MESHFOREST_WATCHDOG_CYCLES + BUFFER_CYCLES) return false;
    }
    return true;
}

/* Gives the number of records in `answer`, or 0 if the core hung. It has then been reset. */
static size_t solve_on_core(void) {
    __asm__ volatile("" ::: "memory"); /* or the compiler may store an edge after the start */
    /* The writer goes first, since it drops what comes while it is off. */
    forest_writer_base_write((uintptr_t)answer);
    forest_writer_length_write(sizeof answer);
    forest_writer_enable_write(1);
    forest_reader_base_write((uintptr_t)edges);
    forest_reader_length_write(sizeof edges);
    forest_reader_enable_write(1);
    size_t words = wait_for_answer() ? forest_writer_offset_read() : 0;
    forest_reader_enable_write(0);
    forest_writer_enable_write(0);
    if (!words) forest_abort_write(1), forest_abort_write(0);
    flush_cpu_dcache(); /* the engine wrote behind the cache's back */
    __asm__ volatile("" ::: "memory");
    return words * CONFIG_BUS_DATA_WIDTH / 8 / MESHFOREST_OUT_RECORD_BYTES;
}

static inline unsigned root_of(unsigned vertex) {
    while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
}

/* A stable radix sort by weight, then union by rank with path halving.
 * Gives the number of edges, whose positions are in `forest`. */
static size_t solve_by_kruskal(void) {
    static uint32_t by_low[EDGES];
    static uint16_t sorted[EDGES], low[257], high[257];
    static uint8_t rank[VERTICES];
    for (unsigned n = 0; n <= 256; n++) low[n] = high[n] = 0;
    for (unsigned n = 0; n < EDGES; n++) {
        unsigned weight = edges[n].weight;
        low[weight % 256 + 1]++, high[weight / 256 + 1]++;
    }
    for (unsigned n = 0; n < 256; n++) low[n + 1] += low[n], high[n + 1] += high[n];
    for (unsigned n = 0; n < EDGES; n++) {
        unsigned weight = edges[n].weight;
        by_low[low[weight % 256]++] = weight << 16 | n;
    }
    for (unsigned n = 0; n < EDGES; n++) sorted[high[by_low[n] >> 24]++] = (uint16_t)by_low[n];

    size_t size = 0;
    for (unsigned n = 0; n < VERTICES; n++) parent[n] = n, rank[n] = 0;
    for (unsigned n = 0; n < EDGES && size < VERTICES - 1; n++) {
        unsigned a = root_of(edges[sorted[n]].u), b = root_of(edges[sorted[n]].v);
        if (a == b) continue;
        if (rank[a] < rank[b]) parent[a] = b;
        else parent[b] = a, rank[a] += rank[a] == rank[b];
        forest[size++] = sorted[n];
    }
    return size;
}

/* The same edges, and one label for each component, which is a vertex of it. */
static bool agree(size_t records, size_t size) {
    static bool is_chosen[EDGES];
    static uint16_t label_of[VERTICES]; /* of each root, plus 1 */
    for (size_t n = 0; n < size; n++) is_chosen[forest[n]] = true;
    for (size_t n = 0; n < records; n++) {
        if (meshforest_get_error(answer, n)) return false;
        unsigned label = meshforest_get_label(answer, n), vertex = meshforest_get_vertex(answer, n);
        if (label >= VERTICES || vertex >= VERTICES) return false;
        unsigned root = root_of(vertex);
        if (!label_of[root]) label_of[root] = label + 1;
        if (root_of(label) != root || label_of[root] != label + 1) return false;
        if (!meshforest_get_in_forest(answer, n)) continue;
        size_t position = meshforest_get_position(answer, n);
        if (position >= EDGES || !is_chosen[position]) return false;
        is_chosen[position] = false, size--;
    }
    return size == 0;
}

static uint32_t next_random(void) {
    static uint32_t state;
    state = state * 1664525 + 1013904223;
    return state >> 16;
}

static void put(char letter) {
    while (uart_txfull_read()) continue;
    uart_rxtx_write(letter);
}

static void put_text(const char *text) {
    while (*text) put(*text++);
}

static void put_number(uint32_t number) {
    if (number >= 10) put_number(number / 10);
    put('0' + number % 10);
}

static void report(const char *name, uint32_t number) {
    put_text(name), put_text(": "), put_number(number), put('\n');
}

int main(void) {
    for (size_t n = 0; n < EDGES; n++) {
        meshforest_set_u(edges, n, next_random() % VERTICES);
        meshforest_set_v(edges, n, next_random() % VERTICES);
        meshforest_set_weight(edges, n, next_random());
    }
    uint32_t start = now();
    size_t records = 0;
    for (int try = 0; try < TRIES && !(records = solve_on_core()); try++)
        put_text("the core hung, and was reset\n");
    if (!records) put(1); /* ends the simulation, as a failure */
    uint32_t middle = now();
    size_t size = solve_by_kruskal();
    uint32_t end = now(), weight = 0;

    for (size_t n = 0; n < size; n++) weight += edges[forest[n]].weight;
    report("vertices", VERTICES), report("edges", EDGES);
    report("forest edges", size), report("weight", weight);
    report("cycles on the core", middle - start), report("cycles of Kruskal", end - middle);
    bool is_right = agree(records, size);
    put_text(is_right ? "the forests agree\n" : "THE FORESTS DIFFER\n");
    put(!is_right); /* ends the simulation, as its status */
    for (;;) continue;
}

/* In place of a C library's start. The simulated memory begins as zeros, as statics must. */
__asm__(".section .start, \"ax\"; .global _start; _start: la sp, stack_top; j main");
