# Triangle setup: writes an RDP command for each visible triangle, four quads at a time. n64/host_triangles.go does
# the same in floating point.
#
# Stages 1 to 6 have a triangle in each lane: ABC of the four quads in lanes 0 to 3, and ACE in lanes 4 to 7.
#   1 sort the corners by y    2 major edge    3 factors for the gradients
#   4 upper edge               5 lower edge    6 width, and the command's first word
# Stages 7 to 11 take one triangle at a time, with an attribute in each lane: r, g, b, a, s, t, w and z.
#   7 find and load a triangle    8 d/de    9 d/dx    10 start value and d/dy    11 store
#
# Stages are interleaved to avoid stalls. Where they are, a line's comment starts with its stage: [3].
# A corner's x and y are s13.2 pixels, so y counts sub-lines. The major edge runs from the top corner to the lowest,
# the upper edge from the top to the middle, and the lower edge from the middle to the lowest.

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
    constant RECORD,    0x0ff0              # masks a tag down to the address of its vertex's record

.name corner_b, $17                         # in XS, where `at` is A
.name corner_c, $18
.name corner_e, $19
.name at_step,  $21

.text
# Visits each byte of MASKS, which covers half a row of quads, and skips those with no visible triangle.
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

# A corner is three registers: x, y and tag. After sort_by_y, this moves x (part 0) or the tag (part 2) the same way.
.macro sort part, a, b, top, bottom
    vmrg    $v(\top + \part), $v(\a + \part), $v(\b + \part)
    vmrg    $v(\bottom + \part), $v(\b + \part), $v(\a + \part)
.endm

# Puts the smaller y of corners a and b in corner top, and the other in bottom. VCC keeps the choice, for sort.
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
.name upper_x, $v10                         # from the top to the middle corner
.name upper_y, $v17
.name up,      $v18                         # twice the sub-lines from the top corner to its row's start: 0 or less
.name width_hi, $v19                        # from the major edge across to the middle corner
.name width_lo, $v23
.name step_hi, $v24
.name step_lo, $v25

# SET_UP holds three blocks of eight vectors: the command's words 0 and 1, its words 2 and 3, and the factors. Each
# block is written with a triangle in each lane, and then transposed so that each vector is one triangle's.
.symbol FACTORS,    2*BATCH
.symbol PER_HEIGHT, 0                       # 2 lanes: 2^27 / the height in pixels
.symbol BACK_SLOPE, 2                       # 2 lanes: minus the major edge's dx/dy, s15.16
.symbol BACK_SHARE, 4                       # -(mid_y - top_y) / (low_y - top_y), s.15
.symbol ROW_START,  5                       # how far the top corner is below its row's start, 0.16 pixels
.name blocks, $2

# step = across * out >> 16, where across is an edge's change in x and out is 2^31 / (4 * its change in y). That is
# half of the edge's step in x for each sub-line, in s15.16 pixels. The two triangles at an edge get the same steps
# from the same start, so they leave no gap.
.macro half_step across
    vmudh   scratch, \across, out_hi
    vmadm   scratch, \across, out_lo
    vsar    step_lo, zero, zero[1]
    vsar    step_hi, zero, zero[0]
.endm

# Makes the command word of an edge that starts at the top corner. Both numbers are s15.16 pixels.
#   $v26, $v27 = top_x + step * up          x at the start of the top corner's row
#   $v28, $v29 = 8 * step                   dx/dy
.macro edge_from_top
    vmudm   scratch, top_x, k[QUARTER]
    vmadn   $v27, step_lo, up
    vmadh   $v26, step_hi, up
    vmudn   $v29, step_lo, k[TIMES_8]
    vmadh   $v28, step_hi, k[TIMES_8]
.endm

# Stores one of $v26 to $v29 as a 16-bit part of a command word: 1 is the lower edge, 2 the major and 3 the upper.
.macro store_edge word, part
    sqv     $v(26 + \part), 64*\word + 16*\part(blocks)
.endm

.name source,   $24                         # SET_UP/8 + 2 * the triangle's lane
.name lane,     $25                         # 8 * source: the triangle's vector in the first block
.name last,     $26                         # the value of source after lane 0
.name out,      $27                         # the end of the triangle's command
.name along,    $v10                        # attributes: the lowest corner's minus the top's
.name middle,   $v11                        # attributes: the middle corner's minus the top's
.name next_top, $v12
.symbol TO_SOURCES, SOURCES - SET_UP/8

# Stage 1 loads the corners, and sorts them with three compare-and-swaps. Each number is the first of three registers.
#   8 = A;  11 = B or C;  14 = C or E
#   17, 20 = sort(8, 11);  8, low = sort(20, 14);  top, mid = sort(17, 8)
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
    sll     mask, mask, 1                   # [7]
    sort_by_y 17, 8, 14, 20
    ori     mask, mask, 1                   # [7] a sentinel bit, after those of the lanes, ends the search
    sort    0, 17, 8, 14, 20
    sll     mask, mask, 22                  # [7] lane 7 is now bit 30
    vmudh   scratch, low_y, k[FOUR]         # [2]
    sqv     low_y, 16(blocks)               # [6] YL
    vmadh   in_lo, top_y, k[MINUS_FOUR]     # [2] in = 4 * (low_y - top_y)
    sqv     top_y, 48(blocks)               # [6] YH
    sort    2, 17, 8, 14, 20                # [1]
    sqv     mid_y, 32(blocks)               # [6] YM
    vor     in_hi, zero, zero               # [2]
    li      pointer, SET_UP + FACTORS       # [3]
    vsub    major_x, low_x, top_x           # [2]
    li      source, SET_UP/8 + 16           # [7]
    vsub    upper_y, mid_y, top_y           # [4]
    li      last, SET_UP/8 - 2              # [7]
    vand    up, top_y, k[SUB_LINES]         # [2] the top corner's sub-line, 0 to 3
    jal     invert_and_transpose            # [2] out = 2^31 / in; the block transposed is not yet in use
    vsub    upper_x, mid_x, top_x           # [4]

    # Stage 2 makes the major edge's word. Stage 3 stores the four factors that are described at FACTORS.
    vmudh   in_lo, upper_y, k[FOUR]         # [4] in = 4 * upper_y
    vmudh   $v30, upper_y, k[MINUS_FOUR]    # [3]
    half_step major_x                       # [2]
    sqv     out_hi, 16*PER_HEIGHT(pointer)  # [3]
    vmudn   width_hi, up, k[QUARTER]        # [3] ROW_START = up / 4, in a borrowed register
    sqv     out_lo, 16*PER_HEIGHT + 16(pointer) # [3]
    vmudh   up, up, k[MINUS_TWO]            # [2]
    vmudm   scratch, $v30, out_lo           # [3]
    vmadh   $v30, $v30, out_hi              # [3] BACK_SHARE = -4 * upper_y * out >> 16
    vmudn   out_lo, step_lo, k[MINUS_EIGHT] # [3]
    sqv     width_hi, 16*ROW_START(pointer) # [3]
    vmadh   out_hi, step_hi, k[MINUS_EIGHT] # [3] out = BACK_SLOPE = -8 * step
    edge_from_top                           # [2]
    sqv     $v30, 16*BACK_SHARE(pointer)    # [3]
    vmudh   scratch, upper_x, one           # [6] width = upper_x + BACK_SLOPE * upper_y,
    sqv     out_lo, 16*BACK_SLOPE + 16(pointer) # [3]
    vmadn   width_lo, out_lo, upper_y       # [6] in s15.16 quarter pixels
    sqv     out_hi, 16*BACK_SLOPE(pointer)  # [3]
    vmadh   width_hi, out_hi, upper_y       # [6]
    store_edge 2, 0                         # [2]
    vsub    major_y, top_y, low_y           # [6] negated, for the cross product
    store_edge 2, 1                         # [2]
    vand    top_tag, top_tag, c[RECORD]     # [7]
    store_edge 2, 2                         # [2]
    vand    mid_tag, mid_tag, c[RECORD]     # [7]
    jal     invert_and_transpose            # [4] out = 2^31 / in, and [3] the factors are transposed
    store_edge 2, 3                         # [2]

    # Stage 4 makes the upper edge's word. Stage 7 stores the addresses of the sorted corners' records in SOURCES,
    # and shifts mask to find the first visible triangle, from lane 7 down.
    vand    low_tag, low_tag, c[RECORD]     # [7]
    sqv     top_tag, SOURCES - SET_UP(blocks) # [7]
    vmudh   scratch, low_y, k[FOUR]         # [5]
    sqv     mid_tag, SOURCES - SET_UP + 16(blocks) # [7]
    vmadh   in_lo, mid_y, k[MINUS_FOUR]     # [5] in = 4 * (low_y - mid_y)
    li      pointer, SET_UP + BATCH         # [4]
    half_step upper_x                       # [4]
    sqv     low_tag, SOURCES - SET_UP + 32(blocks) # [7]
first_triangle:
    sll     mask, mask, 1                   # [7]
    vmudh   scratch, major_x, upper_y       # [6] the cross product of the major and upper edges
    addiu   source, source, -2              # [7]
    vmadh   $v30, major_y, upper_x          # [6] is below 0 if the major edge is on the left
    bgez    mask, first_triangle            # [7]
    sll     lane, source, 3                 # [7]
    edge_from_top                           # [4]
    lhu     $1, TO_SOURCES(source)          # [7] the top corner's record
    vlt     scratch, $v30, zero             # [6]
    lhu     $3, TO_SOURCES + 16(source)     # [7] the middle corner's
    vmrg    major_y, one, zero              # [6] major_y = 1 if the major edge is on the left, else 0
    lhu     out, TO_SOURCES + 32(source)    # [7] the lowest corner's
    vsub    major_x, low_x, mid_x           # [5] major_x is now the lower edge's change in x
    store_edge 3, 1                         # [4] as are the other three
    store_edge 3, 0
    store_edge 3, 3
    jal     invert_and_transpose            # [5] out = 2^31 / in, and [4] words 2 and 3 are transposed
    store_edge 3, 2

    # Stage 5 makes the lower edge's word, which starts at the middle corner: x = mid_x, dx/dy = 8 * step.
    # Stage 6 inverts the width as a whole number of 128ths of a pixel, made odd so that it is never 0.
    vmudl   scratch, width_lo, c[TIMES_32]  # [6]
    lqv     next_top, 0($1)                 # [7]
    vmadm   in_hi, width_hi, c[TIMES_32]    # [6]
    lqv     middle, 0($3)                   # [7]
    vmadn   in_lo, zero, zero               # [6] in = 32 * width
    lqv     along, 0(out)                   # [7]
    half_step major_x                       # [5]
    move    pointer, blocks                 # [6]
    vmudh   scratch, one, c[COMMAND]        # [6]
    vmadh   major_y, major_y, c[TIMES_128]  # [6] the opcode, and the bit for a major edge on the left
    vmudm   $v26, mid_x, k[QUARTER]         # [5] as are the next three lines
    vmadn   $v27, zero, zero
    vmudn   $v29, step_lo, k[TIMES_8]
    vmadh   $v28, step_hi, k[TIMES_8]
    sqv     major_y, 0(blocks)              # [6]
    vor     in_lo, in_lo, one               # [6]
    store_edge 1, 0                         # [5] as are the other three
    vsub    along, along, next_top          # [7]
    store_edge 1, 1
    vsub    middle, middle, next_top        # [7]
    store_edge 1, 3
    jal     invert_and_transpose            # [6] out = 2^24 / the width in pixels; transposes words 0 and 1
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

    # Stage 6 ends by storing 1/width. The last commands must have left by DMA before COMMANDS is written again;
    # the RDP is then told of them.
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

# Stages 7 to 11, once for each visible triangle. Attributes are 16-bit integers; de, dx, dy and v are s15.16, and
# the lengths here are in pixels.
#    8   de = along / height                            the change down the major edge, for each row
#    9   across = middle + along * BACK_SHARE           the change from the major edge to the middle corner
#        dx = across / width
#   10   v = top - de * ROW_START                       the value where the major edge starts
#        dy = de + dx * BACK_SLOPE
#   11   lanes 0 to 3 go to the shade block, and 4 to 7 to the texture block. Lane 7 of v, dx, de and dy is
#        also gathered in `depth`, which the next turn finishes and stores.
# Every put and vmov is stage 11. Stage 7 finds and loads the triangle of the next turn.
.align 8
next_triangle:
    vmudm   wide_hi, along, c[TIMES_32]     # [8] wide = 32 * along, in 32 bits
    lsv     per_width[0], WIDTHS - SET_UP/8(source) # [9]
    vmadn   wide_lo, zero, zero             # [8]
    lsv     per_width[2], WIDTHS + 16 - SET_UP/8(source) # [9]
    vmov    depth[6], dy_hi[7]
    lqv     $v24, 0(lane)                   # [11] words 0 and 1
    vmov    depth[7], dy_lo[7]
    lqv     $v25, BATCH(lane)               # [11] words 2 and 3
find_triangle:
    vmulf   scratch, along, factors[BACK_SHARE] # [9]
    sll     mask, mask, 1                   # [7]
    vmadh   across, middle, one             # [9]
    addiu   source, source, -2              # [7]
    vor     top, zero, next_top             # [10]
    bgez    mask, find_triangle             # [7]
    vmudl   scratch, wide_lo, factors[PER_HEIGHT + 1] # [8] de = wide * PER_HEIGHT >> 16
    vmadm   scratch, wide_hi, factors[PER_HEIGHT + 1] # [8]
    lhu     $1, TO_SOURCES(source)          # [7]
    vmadn   de_lo, wide_lo, factors[PER_HEIGHT] # [8]
    lhu     $2, TO_SOURCES + 16(source)     # [7]
    vmadh   de_hi, wide_hi, factors[PER_HEIGHT] # [8]
    lhu     $3, TO_SOURCES + 32(source)     # [7]
    vmudm   wide_hi, across, c[TIMES_256]   # [9] wide = 256 * across
    lqv     next_top, 0($1)                 # [7]
    vmadn   wide_lo, zero, zero             # [9]
    lqv     middle, 0($2)                   # [7]
    vmudl   scratch, de_lo, factors[ROW_START] # [10] v = de * ROW_START
    lqv     along, 0($3)                    # [7]
    vmadm   v_hi, de_hi, factors[ROW_START] # [10]
    sll     lane, source, 3                 # [7]
    vmadn   v_lo, zero, zero                # [10]
    addiu   out, out, TRIANGLE_BYTES        # [11]
    vmudl   scratch, wide_lo, per_width[1]  # [9] dx = wide * per_width >> 16
    sqv     depth, -16 - TRIANGLE_BYTES(out) # [11] the previous triangle's
    vmadm   scratch, wide_hi, per_width[1]  # [9]
    sqv     $v24, -TRIANGLE_BYTES(out)      # [11]
    vmadn   dx_lo, wide_lo, per_width[0]    # [9]
    sqv     $v25, 16 - TRIANGLE_BYTES(out)  # [11]
    vmadh   dx_hi, wide_hi, per_width[0]    # [9]
    put     de_lo, 6, 0
    vsubc   v_lo, zero, v_lo                # [10] v = top - v
    put     de_lo, 6, 1
    vsub    v_hi, top, v_hi                 # [10]
    put     de_hi, 4, 0
    vmudn   scratch, de_lo, one             # [10] dy = de + dx * BACK_SLOPE
    put     de_hi, 4, 1
    vmadh   scratch, de_hi, one             # [10]
    put     dx_lo, 3, 0
    vmadl   scratch, dx_lo, factors[BACK_SLOPE + 1] # [10]
    put     dx_lo, 3, 1
    vmadm   scratch, dx_hi, factors[BACK_SLOPE + 1] # [10]
    put     dx_hi, 1, 0
    vmadn   dy_lo, dx_lo, factors[BACK_SLOPE] # [10]
    put     dx_hi, 1, 1
    vmadh   dy_hi, dx_hi, factors[BACK_SLOPE] # [10]
    put     v_lo, 2, 0
    vsub    along, along, next_top          # [7]
    put     v_lo, 2, 1
    vsub    middle, middle, next_top        # [7]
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
    lqv     factors, FACTORS(lane)          # [7]

    # Finishes the last triangle's depth, and starts the DMA of all the commands to the FIFO.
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
