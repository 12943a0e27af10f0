# A patch's control points go to clip space, where X/W and Y/W are places on the screen in 4,096 quarter pixels.

.data
.align 16
place_constants:
    constant EIGHT,      8
    constant END_WEIGHT, 64                 # 32,768 over 8 cubed
    constant MID_WEIGHT, 192
    constant KEPT_BITS,  0xf800             # few enough that an edge's points are exact
    constant OVER_128,   512
    constant TIMES_64,   64
    constant GUARD,      4000               # quarter pixels, within which slopes fit the RDP's 30 bits
    constant USABLE,     0x8000

    constant LEFT,   1                      # a vertex is beyond these sides of the screen
    constant RIGHT,  2
    constant ABOVE,  4
    constant BELOW,  8
    constant RECORD_BYTES, 16
    constant SIDES_AND_USABLE, 0x800f
    constant MINUS_END_WEIGHT, -64
    constant MINUS_MID_WEIGHT, -192

# By edge: u = 0, v = 0, u = 1 and v = 1.
net_starts:   .byte 0, 0, 6, 24
net_strides:  .byte 8, 2, 8, 2
grid_starts:  .byte 0, 0, 2, ROW            # for each segment
grid_strides: .byte ROW, 2, ROW, 2

# The lanes of SCREEN
.symbol WIDTH,       0
.symbol HEIGHT,      1
.symbol RIGHT_SHARE, 2                      # of W
.symbol BOTTOM_SHARE, 3
.symbol SIDE_LIMIT,  4                      # a patch is culled if it is all below these
.symbol NEAR_LIMIT,  5
.symbol NEAR,        6                      # a vertex's W, which is a quarter of a control point's
.symbol NET_NEAR,    7

# These are project's inputs.
.name x_hi, $v8
.name x_lo, $v9
.name y_hi, $v10
.name y_lo, $v11
.name w_hi, $v12
.name w_lo, $v13
.name screen, $v14
.name slot, $16                             # a batch's offset in RECORDS

.name matrix_row, $v15

# Leaves the patch if all of two vectors are below a limit.
.macro cull_below first, second, limit
    vge     scratch, \first, \second
    vlt     scratch, scratch, screen[\limit]
    cfc2    $1, $vcc
    beq     $1, $2, next_patch
.endm

.text
transform_net:
    use_constants place_constants
    li      pointer, NET
    li      $1, MATRIX

# Each turn makes one of X, Y and W for eight control points, one in each lane:
#   result (s15.16) = the sum of coordinate (16 bits) * factor (signed 0.32), plus the offset (s15.16)
# Only five bits of the fraction are kept. NET gets 64 bytes for each component: 16 high halves, then 16 low.
transform_eight:
    lqv     matrix_row, 0($1)
    andi    $2, pointer, 16
    addiu   $3, $2, PATCH
    .rept 3, AXIS
        lqv     $v(16 + AXIS), 32*AXIS($3)
    .endr
    vmudh   scratch, one, matrix_row[7]
    addu    $1, $1, $2
    .rept 3, AXIS
        vmadm   scratch, $v(16 + AXIS), matrix_row[4 + AXIS]
        vmadh   scratch, $v(16 + AXIS), matrix_row[AXIS]
    .endr
    sll     $2, $2, 1
    vsar    x_hi, zero, zero[0]
    li      $3, MATRIX + 48
    vsar    x_lo, zero, zero[1]
    vadd    x_hi, x_hi, matrix_row[3]
    vand    x_lo, x_lo, k[KEPT_BITS]
    sqv     x_hi, 0(pointer)
    sqv     x_lo, 32(pointer)
    addu    pointer, pointer, $2
    bne     $1, $3, transform_eight
    addiu   pointer, pointer, 16

# A patch lies within its control points, so it is out of view if they all are beyond one plane.
# The lanes hold the high halves of control points 0 to 7 (first) and 8 to 15 (second). The tests are
#   W < NEAR_LIMIT;  X < SIDE_LIMIT;  W * RIGHT_SHARE (0.16) - X < SIDE_LIMIT;  and the last two again for Y
.name first_w,  $v10
.name second_w, $v8
cull_patch:
    lqv     first_w, -64(pointer)
    lqv     screen, SCREEN($0)
    li      $2, 0xff
    cull_below first_w, second_w, NEAR_LIMIT
    li      pointer, NET
cull_by_axis:
    lqv     $v16, 0(pointer)
    vmudm   $v20, first_w, screen[RIGHT_SHARE]
    lqv     $v17, 16(pointer)
    vmudm   $v21, second_w, screen[RIGHT_SHARE]
    li      $3, SCREEN
    lsv     screen[2*RIGHT_SHARE], 2*BOTTOM_SHARE($3)
    vsub    $v20, $v20, $v16
    vsub    $v21, $v21, $v17
    cull_below $v16, $v17, SIDE_LIMIT
    li      $3, NET
    cull_below $v20, $v21, SIDE_LIMIT
    lhu     $1, LOD_LENGTH($0)
    beq     pointer, $3, cull_by_axis
    addiu   pointer, pointer, 64

# An edge gets the fewest of 1, 2, 4 or 8 segments that are no longer than LOD_LENGTH on the screen. Its length is
# that of its control polygon, across plus down, in integers, so that the patches on its two sides agree.
#   length = the sum of |dx| + |dy| over the polygon's three sides, in quarter pixels
#   edge's level = 3;  limit = LOD_LENGTH, which is that of four segments
#   while length <= limit and the edge's level > 0:  halve limit, and lower the edge's level
# `level` becomes the greatest of the four. With a LOD_LENGTH of 0 it stays 3, and nothing is measured.
.name edge,   $17
.name stride, $18
.name length, $19
.name usable, $20
.name end,    $21
.name other,  $22
    li      level, 3
    beqz    $1, levels_chosen
    li      at, XS
    li      slot, 0
project_net:
    addiu   pointer, at, NET - XS
    .rept 6, N
        lqv     $v(8 + N), 32*N(pointer)
    .endr
    jal     project
    li      level, 0
    li      $1, XS
    beq     at, $1, project_net
    addiu   at, at, 16

    li      edge, 3
measure_edge:
    lbu     at, net_starts(edge)
    lbu     stride, net_strides(edge)
    li      length, 0
    lh      usable, XS + TO_TAGS(at)
    li      end, 3
measure_segment:
    addu    other, at, stride
    .rept 2, AXIS
        lh      $1, XS + AXIS*TO_YS(at)
        lh      $2, XS + AXIS*TO_YS(other)
        subu    $2, $2, $1
        sra     $1, $2, 31
        xor     $2, $2, $1
        subu    $2, $2, $1
        addu    length, length, $2
    .endr
    lh      $1, XS + TO_TAGS(other)
    addiu   end, end, -1
    move    at, other
    bnez    end, measure_segment
    and     usable, usable, $1

    lhu     $2, LOD_LENGTH($0)
    bgez    usable, edge_measured           # an edge with an unusable control point keeps level 3
    li      $3, 3
try_coarser:
    slt     $1, $2, length
    bnez    $1, edge_measured
    srl     $2, $2, 1
    addiu   $3, $3, -1
    bnez    $3, try_coarser
edge_measured:
    slt     $1, level, $3
    beqz    $1, level_kept
    sb      $3, LEVELS(edge)
    move    level, $3
level_kept:
    bnez    edge, measure_edge
    addiu   edge, edge, -1
levels_chosen:
