# The command loop that the Bézier microcodes share: all of the five commands but "tessellate".
#
# Include this first. Define the symbol VERTEX_STRIDE, and two routines:
#   setup       is called once, and returns with jr $ra
#   tessellate  turns CONTROL_POINTS into 81 vertices, points `grid` at them, and ends in next_command
#
# Yours to use: $1-$17, $ra, every vector register, .data up to CONTROL_POINTS, and DMEM from
# WORKSPACE up to COMMANDS.
#
# Loading only asks for a transfer, and saving does not wait for its own. So tessellate starts with
# wait_for_dma or, if it does not write the last grid, with await_points.

# DMEM
.symbol CONTROL_POINTS, 0x180               # 16 times x, y, z, j
.symbol WORKSPACE,      0x200
.symbol COMMANDS,       0xe30               # a page of the list
.symbol PAGE_COMMANDS,  48
.symbol PAGE_END,       COMMANDS + 8*PAGE_COMMANDS
.symbol LIST_ADDRESS,   0xff0               # the caller puts the list's physical address here

.symbol DMA_BUSY, 4                         # bits of the status register
.symbol DMA_FULL, 8
.symbol SET_SIGNAL_2, 0x4000                # tells libultra that a task is done

.name dma_near,   $c0
.name dma_far,    $c1
.name dma_read,   $c2
.name dma_write,  $c3
.name sp_status,  $c4
.name dma_queued, $c5

.name grid,          $18                    # where "save vertices" takes them from
.name grid_length,   $19
.name points,        $20
.name points_length, $21
.name unsettled,     $22                    # the status bits that tessellate must see clear
.name list,          $23                    # the next page, in RDRAM
.name cursor,        $24                    # the next command, in DMEM
.name handler,       $25
.name address,       $26                    # a command's second word,
.name base,          $27                    # and the start of the segment that it names
.name far,           $28
.name status,        $29

.data
handlers:   .half end_list, set_segment, load_points, tessellate, save_vertices
            .half end_list, end_list, fetch_page
segments:   .space 4*16

.symbol FETCH_PAGE, 14                      # no command of the list's: it stands after each page

.text

# Decoding a command, in steps that a handler can spread over the cycles it would lose anyway.
# Steps 0, 3 and 4 find its handler; 1, 5, 6 and 7 its address and that segment's base; 2 moves on.
.macro decode step
    .if \step == 0
        lbu     handler, 0(cursor)
    .endif
    .if \step == 1
        lw      address, 4(cursor)
    .endif
    .if \step == 2
        addiu   cursor, cursor, 8
    .endif
    .if \step == 3
        andi    handler, handler, 0x0e      # an opcode is its offset in handlers
    .endif
    .if \step == 4
        lhu     handler, handlers(handler)
    .endif
    .if \step == 5
        srl     base, address, 22           # bits 27-24, times four
    .endif
    .if \step == 6
        andi    base, base, 0x3c
    .endif
    .if \step == 7
        lw      base, segments(base)
    .endif
.endm

.macro next_command
    .rept 7, STEP
        decode  STEP
    .endr
    jr      handler
    decode  7
.endm

# Waits until no transfer is running or queued.
.macro wait_for_dma
wait\@:
    mfc0    status, sp_status
    andi    status, status, DMA_BUSY | DMA_FULL
    bnez    status, wait\@
    nop
.endm

# Waits until the control points are in, and any grid but the last has left. That is mostly known
# already. `again` is where this macro stands.
.macro await_points again
    bnez    unsettled, settle_transfers
    li      status, \again
.endm

start:
    lw      list, LIST_ADDRESS($0)
    li      grid, WORKSPACE
    li      grid_length, 81*VERTEX_STRIDE - 1
    li      points, CONTROL_POINTS
    li      points_length, 16*8 - 1
    li      handler, FETCH_PAGE
    sb      handler, PAGE_END($0)
    jal     setup
    ctc2    $0, $vco                        # vadd would add a carry that the last task left

fetch_page:
    mfc0    status, dma_queued
    li      cursor, COMMANDS
    li      far, 8*PAGE_COMMANDS - 1
    bnez    status, fetch_page
    li      unsettled, DMA_BUSY | DMA_FULL
    mtc0    cursor, dma_near
    mtc0    list, dma_far
    mtc0    far, dma_read
    addiu   list, list, 8*PAGE_COMMANDS
    wait_for_dma
    next_command

set_segment:
    lhu     base, -8(cursor)
    srl     base, base, 1                   # bits 22-19 of the first word, times four
    andi    base, base, 0x3c
    sw      address, segments(base)
    next_command

load_points:
    decode  0
    mfc0    status, dma_queued
    addu    far, address, base              # the engine ignores the top byte, segment number and all
    decode  3
    bnez    status, load_points
    li      unsettled, DMA_BUSY | DMA_FULL
    mtc0    points, dma_near
    mtc0    far, dma_far
    mtc0    points_length, dma_read
    decode  1
    decode  4
    decode  2
    decode  5
    decode  6
    jr      handler
    decode  7

# FULL clears before the running transfer has ended, so only an idle engine shows that the control
# points are in. Waiting for that here lets the next patch be made while this one leaves.
save_vertices:
    decode  0
    addu    far, address, base
    decode  1
    decode  3
    decode  4
    decode  2
    decode  5
    decode  6
save_when_idle:
    mfc0    unsettled, sp_status
    andi    unsettled, unsettled, DMA_BUSY | DMA_FULL
    bnez    unsettled, save_when_idle
    nop
    mtc0    grid, dma_near
    mtc0    far, dma_far
    mtc0    grid_length, dma_write
    jr      handler
    decode  7

settle_transfers:
    mfc0    unsettled, sp_status
    andi    unsettled, unsettled, DMA_BUSY | DMA_FULL
    jr      status
    nop

end_list:
    wait_for_dma
.if defined(LIBULTRA)
    li      status, SET_SIGNAL_2
    mtc0    status, sp_status
.endif
    break
