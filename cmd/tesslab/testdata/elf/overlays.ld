ENTRY(main)
SECTIONS {
    .data 0xa4000000 : { *(.data) }
    .text 0xa4001080 : { *(.text) }
    .first 0xa4001200 : AT(0x2000) { *(.first) }
    .second 0xa4001200 : AT(0x2100) { *(.second) }
    /DISCARD/ : { *(.MIPS.abiflags) *(.reginfo) }
}
