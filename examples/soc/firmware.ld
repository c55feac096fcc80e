INCLUDE generated/regions.ld
SECTIONS {
    .text : { *(.start) *(.text* .rodata* .srodata*) } > rom
    .bss : { *(.bss* .sbss*) } > sram
    .data : { *(.data* .sdata*) } > sram
}
ASSERT(SIZEOF(.data) == 0, "nothing copies initial values into memory")
stack_top = ORIGIN(sram) + LENGTH(sram);
