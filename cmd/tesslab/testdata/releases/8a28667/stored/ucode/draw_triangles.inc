# The eight triangles of four quads are sorted and get their edges across the lanes. Then each that is
# drawn gets its gradients, with its eight attributes across the lanes.

.data
.align 16
triangle_constants:
    constant FOUR,        4
    constant MINUS_FOUR,  -4
    constant TIMES_8,     8
    constant MINUS_EIGHT, -8
    constant QUARTER,     0x4000
    constant SUB_LINES,   3
    constant MINUS_TWO,   -2
    constant SURE_BITS,   0xff80            # emulators differ below these, in two entries of the table

    constant COMMAND,   0x0f00              # a triangle with shade, texture and depth
    constant TIMES_256, 256
    constant TIMES_32,  32
    constant TIMES_128, 128
    constant RECORD,    0x0ff0              # of a tag

.name corner_b, $17                         # in XS, where `at` is A
.name corner_c, $18
.name corner_e, $19
.name at_step,  $21

.text
draw_triangles:
    li      at, XS
    li      at_step, 8
    use_constants triangle_constants
    li      row, 0
next_row:
    lbu     mask, MASKS(row)
    addiu   row, row, 1
    addiu   corner_b, at, 2
    bnez    mask, set_up_row
    addiu   corner_c, at, ROW + 2
row_done:
    addu    at, at, at_step
    bne     row, rows_end, next_row
    xori    at_step, at_step, 8 ^ (ROW - 8)
    j       next_patch

# Of the corners at a and b, each three registers, puts the higher's x (0) or tag (2) at top and the other's at bottom.
.macro sort part, a, b, top, bottom
    vmrg    $v(\top + \part), $v(\a + \part), $v(\b + \part)
    vmrg    $v(\bottom + \part), $v(\b + \part), $v(\a + \part)
.endm

.macro sort_by_y a, b, top, bottom
    vlt     $v(\top + 1), $v(\a + 1), $v(\b + 1)
    vmrg    $v(\bottom + 1), $v(\b + 1), $v(\a + 1)
.endm

.name top_x,   $v14
.name top_y,   $v15
.name top_tag, $v16
.name mid_x,   $v20
.name mid_y,   $v21
.name mid_tag, $v22
.name low_x,   $v11
.name low_y,   $v12
.name low_tag, $v13
.name major_x, $v8                          # from the top to the lowest corner
.name major_y, $v9
.name upper_x, $v10                         # and to the middle one
.name upper_y, $v17
.name up,      $v18                         # twice the sub-lines from the top corner to its row's start: 0 or less
.name width_hi, $v19                        # at the middle corner
.name width_lo, $v23
.name step_hi, $v24
.name step_lo, $v25

# SET_UP holds three blocks of eight rows, which are transposed: a command's first four words, and its factors.
.symbol FACTORS,    2*BATCH
.symbol PER_HEIGHT, 0                       # 2 lanes each
.symbol BACK_SLOPE, 2
.symbol BACK_SHARE, 4                       # how far down the middle corner is, negated
.symbol ROW_START,  5                       # how far the top corner is into its row
.name blocks, $2

# Half of an edge's step for each sub-line, from the reciprocal of four times its height. The two triangles at an
# edge get the same steps from the same place, so they leave no gap.
.macro half_step across
    vmudh   scratch, \across, out_hi
    vmadm   scratch, \across, out_lo
    vsar    step_lo, zero, zero[1]
    vsar    step_hi, zero, zero[0]
.endm

# The start and the slope of an edge from the top corner, in $v26 to $v29.
.macro edge_from_top
    vmudm   scratch, top_x, k[QUARTER]
    vmadn   $v27, step_lo, up
    vmadh   $v26, step_hi, up
    vmudn   $v29, step_lo, k[TIMES_8]
    vmadh   $v28, step_hi, k[TIMES_8]
.endm

.macro store_edge word, part
    sqv     $v(26 + \part), 64*\word + 16*\part(blocks)
.endm

.name source,   $24                         # a triangle's place in SET_UP, over 8
.name lane,     $25
.name last,     $26
.name out,      $27                         # the end of its command
.name along,    $v10                        # the change in its attributes down the major edge
.name middle,   $v11                        # and to the middle corner
.name next_top, $v12
.symbol TO_SOURCES, SOURCES - SET_UP/8

set_up_row:
    ldv     $v9[0], TO_YS(at)
    ldv     $v9[8], TO_YS(at)
    ldv     $v12[0], TO_YS(corner_b)
    ldv     $v12[8], TO_YS(corner_c)
    ldv     $v8[0], 0(at)
    ldv     $v8[8], 0(at)
    ldv     $v11[0], 0(corner_b)
    ldv     $v11[8], 0(corner_c)
    vlt     $v18, $v9, $v12
    addiu   corner_e, at, ROW
    vmrg    $v21, $v12, $v9
    ldv     $v10[0], TO_TAGS(at)
    ldv     $v10[8], TO_TAGS(at)
    ldv     $v13[0], TO_TAGS(corner_b)
    vmrg    $v17, $v8, $v11
    ldv     $v13[8], TO_TAGS(corner_c)
    vmrg    $v20, $v11, $v8
    ldv     $v15[0], TO_YS(corner_c)
    ldv     $v15[8], TO_YS(corner_e)
    ldv     $v14[0], 0(corner_c)
    vmrg    $v19, $v10, $v13
    ldv     $v14[8], 0(corner_e)
    vmrg    $v22, $v13, $v10
    ldv     $v16[0], TO_TAGS(corner_c)
    ldv     $v16[8], TO_TAGS(corner_e)
    sort_by_y 20, 14, 8, 11
    sort    0, 20, 14, 8, 11
    li      blocks, SET_UP
    sort    2, 20, 14, 8, 11
    sll     mask, mask, 1
    sort_by_y 17, 8, 14, 20
    ori     mask, mask, 1                   # a last bit, after those of the lanes, ends the search
    sort    0, 17, 8, 14, 20
    sll     mask, mask, 22
    vmudh   scratch, low_y, k[FOUR]
    sqv     low_y, 16(blocks)
    vmadh   in_lo, top_y, k[MINUS_FOUR]
    sqv     top_y, 48(blocks)
    sort    2, 17, 8, 14, 20
    sqv     mid_y, 32(blocks)
    vor     in_hi, zero, zero
    li      pointer, SET_UP + FACTORS
    vsub    major_x, low_x, top_x
    li      source, SET_UP/8 + 16
    vsub    upper_y, mid_y, top_y
    li      last, SET_UP/8 - 2
    vand    up, top_y, k[SUB_LINES]
    jal     invert_and_transpose
    vsub    upper_x, mid_x, top_x

    vmudh   in_lo, upper_y, k[FOUR]
    vmudh   $v30, upper_y, k[MINUS_FOUR]
    half_step major_x
    sqv     out_hi, 16*PER_HEIGHT(pointer)
    vmudn   width_hi, up, k[QUARTER]
    sqv     out_lo, 16*PER_HEIGHT + 16(pointer)
    vmudh   up, up, k[MINUS_TWO]
    vmudm   scratch, $v30, out_lo
    vmadh   $v30, $v30, out_hi
    vmudn   out_lo, step_lo, k[MINUS_EIGHT]
    sqv     width_hi, 16*ROW_START(pointer)
    vmadh   out_hi, step_hi, k[MINUS_EIGHT]
    edge_from_top
    sqv     $v30, 16*BACK_SHARE(pointer)
    vmudh   scratch, upper_x, one
    sqv     out_lo, 16*BACK_SLOPE + 16(pointer)
    vmadn   width_lo, out_lo, upper_y
    sqv     out_hi, 16*BACK_SLOPE(pointer)
    vmadh   width_hi, out_hi, upper_y
    store_edge 2, 0
    vsub    major_y, top_y, low_y
    store_edge 2, 1
    vand    top_tag, top_tag, c[RECORD]
    store_edge 2, 2
    vand    mid_tag, mid_tag, c[RECORD]
    jal     invert_and_transpose
    store_edge 2, 3

    vand    low_tag, low_tag, c[RECORD]
    sqv     top_tag, SOURCES - SET_UP(blocks)
    vmudh   scratch, low_y, k[FOUR]
    sqv     mid_tag, SOURCES - SET_UP + 16(blocks)
    vmadh   in_lo, mid_y, k[MINUS_FOUR]
    li      pointer, SET_UP + BATCH
    half_step upper_x
    sqv     low_tag, SOURCES - SET_UP + 32(blocks)
first_triangle:
    sll     mask, mask, 1
    vmudh   scratch, major_x, upper_y
    addiu   source, source, -2
    vmadh   $v30, major_y, upper_x          # below 0 if the major edge is on the left
    bgez    mask, first_triangle
    sll     lane, source, 3
    edge_from_top
    lhu     $1, TO_SOURCES(source)
    vlt     scratch, $v30, zero
    lhu     $3, TO_SOURCES + 16(source)
    vmrg    major_y, one, zero
    lhu     out, TO_SOURCES + 32(source)
    vsub    major_x, low_x, mid_x
    store_edge 3, 1
    store_edge 3, 0
    store_edge 3, 3
    jal     invert_and_transpose
    store_edge 3, 2

    # The width goes in 128ths of a pixel, and is never 0.
    vmudl   scratch, width_lo, c[TIMES_32]
    lqv     next_top, 0($1)
    vmadm   in_hi, width_hi, c[TIMES_32]
    lqv     middle, 0($3)
    vmadn   in_lo, zero, zero
    lqv     along, 0(out)
    half_step major_x
    move    pointer, blocks
    vmudh   scratch, one, c[COMMAND]
    vmadh   major_y, major_y, c[TIMES_128]  # that bit of the command
    vmudm   $v26, mid_x, k[QUARTER]
    vmadn   $v27, zero, zero
    vmudn   $v29, step_lo, k[TIMES_8]
    vmadh   $v28, step_hi, k[TIMES_8]
    sqv     major_y, 0(blocks)
    vor     in_lo, in_lo, one
    store_edge 1, 0
    vsub    along, along, next_top
    store_edge 1, 1
    vsub    middle, middle, next_top
    store_edge 1, 3
    jal     invert_and_transpose
    store_edge 1, 2

.name top,       $v8
.name across,    $v9                        # the change from the major edge to the middle corner
.name wide_hi,   $v13
.name wide_lo,   $v14
.name v_hi,      $v15
.name v_lo,      $v16
.name dx_hi,     $v17
.name dx_lo,     $v18
.name de_hi,     $v19
.name de_lo,     $v20
.name dy_hi,     $v21
.name dy_lo,     $v22
.name depth,     $v23
.name factors,   $v26
.name per_width, $v27

# Stores the shade (0) or the texture coordinates (1) of a register, as a word of that block of the command.
.macro put register, word, block
    sdv     \register[8*\block], 32 + 64*\block + 8*\word - TRIANGLE_BYTES(out)
.endm

    vand    out_lo, out_lo, k[SURE_BITS]
    sqv     out_hi, WIDTHS($0)
wait_for_commands:
    mfc0    $1, sp_status
    lqv     factors, FACTORS(lane)
    li      out, COMMANDS
    andi    $1, $1, DMA_RUNNING
    bnez    $1, wait_for_commands
    sqv     out_lo, WIDTHS + 16($0)
    mtc0    fifo, rdp_end

# Each triangle finishes the depth of the one before, and finds and loads the next.
.align 8
next_triangle:
    vmudm   wide_hi, along, c[TIMES_32]
    lsv     per_width[0], WIDTHS - SET_UP/8(source)
    vmadn   wide_lo, zero, zero
    lsv     per_width[2], WIDTHS + 16 - SET_UP/8(source)
    vmov    depth[6], dy_hi[7]
    lqv     $v24, 0(lane)
    vmov    depth[7], dy_lo[7]
    lqv     $v25, BATCH(lane)
find_triangle:
    vmulf   scratch, along, factors[BACK_SHARE]
    sll     mask, mask, 1
    vmadh   across, middle, one
    addiu   source, source, -2
    vor     top, zero, next_top
    bgez    mask, find_triangle
    vmudl   scratch, wide_lo, factors[PER_HEIGHT + 1]
    vmadm   scratch, wide_hi, factors[PER_HEIGHT + 1]
    lhu     $1, TO_SOURCES(source)
    vmadn   de_lo, wide_lo, factors[PER_HEIGHT]
    lhu     $2, TO_SOURCES + 16(source)
    vmadh   de_hi, wide_hi, factors[PER_HEIGHT]
    lhu     $3, TO_SOURCES + 32(source)
    vmudm   wide_hi, across, c[TIMES_256]
    lqv     next_top, 0($1)
    vmadn   wide_lo, zero, zero
    lqv     middle, 0($2)
    vmudl   scratch, de_lo, factors[ROW_START]
    lqv     along, 0($3)
    vmadm   v_hi, de_hi, factors[ROW_START]
    sll     lane, source, 3
    vmadn   v_lo, zero, zero
    addiu   out, out, TRIANGLE_BYTES
    vmudl   scratch, wide_lo, per_width[1]
    sqv     depth, -16 - TRIANGLE_BYTES(out)
    vmadm   scratch, wide_hi, per_width[1]
    sqv     $v24, -TRIANGLE_BYTES(out)
    vmadn   dx_lo, wide_lo, per_width[0]
    sqv     $v25, 16 - TRIANGLE_BYTES(out)
    vmadh   dx_hi, wide_hi, per_width[0]
    put     de_lo, 6, 0
    vsubc   v_lo, zero, v_lo
    put     de_lo, 6, 1
    vsub    v_hi, top, v_hi
    put     de_hi, 4, 0
    vmudn   scratch, de_lo, one
    put     de_hi, 4, 1
    vmadh   scratch, de_hi, one
    put     dx_lo, 3, 0
    vmadl   scratch, dx_lo, factors[BACK_SLOPE + 1]
    put     dx_lo, 3, 1
    vmadm   scratch, dx_hi, factors[BACK_SLOPE + 1]
    put     dx_hi, 1, 0
    vmadn   dy_lo, dx_lo, factors[BACK_SLOPE]
    put     dx_hi, 1, 1
    vmadh   dy_hi, dx_hi, factors[BACK_SLOPE]
    put     v_lo, 2, 0
    vsub    along, along, next_top
    put     v_lo, 2, 1
    vsub    middle, middle, next_top
    put     v_hi, 0, 0
    vmov    depth[0], v_hi[7]
    put     v_hi, 0, 1
    vmov    depth[1], v_lo[7]
    put     dy_lo, 7, 0
    vmov    depth[2], dx_hi[7]
    put     dy_lo, 7, 1
    vmov    depth[3], dx_lo[7]
    put     dy_hi, 5, 0
    vmov    depth[4], de_hi[7]
    put     dy_hi, 5, 1
    vmov    depth[5], de_lo[7]
    bne     source, last, next_triangle
    lqv     factors, FACTORS(lane)

    vmov    depth[6], dy_hi[7]
    li      $1, COMMANDS
    vmov    depth[7], dy_lo[7]
    mtc0    $1, dma_near
    mtc0    fifo, dma_far
    addiu   $1, out, -COMMANDS - 1
    addu    fifo, fifo, $1
    sqv     depth, -16(out)
    mtc0    $1, dma_write
    j       row_done
    addiu   fifo, fifo, 1
