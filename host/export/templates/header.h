/* The records of @NAME@_core, for C99 and C++ on a processor of either byte order.
 *
 * A packet is an array of records, with byte 0 in bits 7:0 of tdata. Offsets are in bits.
 * The set_ and get_ functions reach one field of the record at `index`.
 *
 * WATCHDOG_CYCLES: if a beat is on offer to the core or an answer is due, and the core neither
 * takes nor offers a beat for more cycles than this, reset it. For a stream core with banks, that
 * limit covers the slowest inputs that are known, but it is not proved.
 */
#ifndef @UPPER@_H
#define @UPPER@_H

#include <stddef.h>
#include <stdint.h>

/* Writes whole bytes. The caller must see that the value fits its field. */
static inline void @NAME@_store(void *records, size_t at, unsigned bits, uint64_t value) {
    for (unsigned low = 0; low < bits; low += 8) ((uint8_t *)records)[at++] = (uint8_t)(value >> low);
}

static inline uint64_t @NAME@_load(const void *records, size_t at, unsigned bits) {
    uint64_t value = 0;
    for (unsigned low = 0; low < bits; low += 8) value |= (uint64_t)((const uint8_t *)records)[at++] << low;
    return bits < 64 ? value & ((UINT64_C(1) << bits) - 1) : value;
}

@LAYOUTS@

#endif
