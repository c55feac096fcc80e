// A DMA driver for the examples in docs/generate.md. It reads edges, and prints the forest's weight.

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "Vcore.h"
#include "example.c"

size_t transfer(const void* packet, size_t bytes, void* answer, size_t room) {
    Vcore core;
    size_t sent = 0, received = 0;
    core.m_axis_tready = 1;
    core.s_axis_tkeep = 0xff;
    for (int cycle = 0; cycle < 100000; ++cycle) {
        core.aresetn = cycle >= 8;
        core.s_axis_tvalid = core.aresetn && sent < bytes;
        core.s_axis_tlast = sent + MESHFOREST_IN_BEAT_BYTES == bytes;
        if (sent < bytes) memcpy(&core.s_axis_tdata, (char*)packet + sent, MESHFOREST_IN_BEAT_BYTES);
        core.aclk = 0;
        core.eval();
        if (core.s_axis_tvalid && core.s_axis_tready) sent += MESHFOREST_IN_BEAT_BYTES;
        if (core.m_axis_tvalid) {
            if (received + MESHFOREST_OUT_BEAT_BYTES > room) break;
            memcpy((char*)answer + received, &core.m_axis_tdata, MESHFOREST_OUT_BEAT_BYTES);
            received += MESHFOREST_OUT_BEAT_BYTES;
            if (core.m_axis_tlast) return received;
        }
        core.aclk = 1;
        core.eval();
    }
    puts("the answer overran its buffer, or never ended");
    exit(1);
}

int main() {
    struct edge edges[100];
    size_t count = 0;
    while (scanf("%u %u %u", &edges[count].u, &edges[count].v, &edges[count].weight) == 3) ++count;
    printf("%ld", forest_weight(edges, count));
}
