# A bicubic Bézier patch to 9x9 positions by direct evaluation, in two passes.
#
# A point of a cubic is four multiply-accumulates, and a register holds two points. The Bernstein
# weights at eighths are exact in s1.15, so each pass rounds once: a vertex is within one unit, and
# nothing can overflow. On an edge one pass only copies, which is why neighbours agree.
#
# The 46 blends keep the vector unit busy for 184 cycles. All the rest issues beside them: stores on
# odd cycles and loads on even ones, as a store stalls two cycles after a load.

.include "two_grids.inc"

# Vector registers
.symbol WEIGHTS, 0                          # 4: four lanes for each eighth from 1 to 7
.symbol LEFT,    4                          # 4: control points 0 and 1 of each row
.symbol RIGHT,   8                          # 4: control points 2 and 3
.symbol CURVES,  12                         # 2 sets of 4: one in use while the other loads
.symbol RESULTS, 20                         # 3, in turn
.symbol NOTHING, -1

.data
.align 16
weights:
    .rept 7, N
        .symbol T, N + 1
        .symbol S, 8 - T
        .half 64*S*S*S, 64*3*S*S*T, 64*3*S*T*T, 64*T*T*T    # 64 is 32768 over 8 cubed
    .endr
    .space 8

.text

# A result is ready four cycles late, so it is stored during the second blend after its own. The
# assembler keeps the queue of two: the register, and the vertices that its halves are.
.macro enqueue register, low, high
    .symbol OLDER,      NEWER
    .symbol OLDER_LOW,  NEWER_LOW
    .symbol OLDER_HIGH, NEWER_HIGH
    .symbol NEWER,      \register
    .symbol NEWER_LOW,  \low
    .symbol NEWER_HIGH, \high
.endm

.macro put_older half, vertex
    .if OLDER != NOTHING
        put     OLDER, \half, \vertex
    .endif
.endm

# Evaluates two curves at an eighth, to become vertices low and high. The macro `beside` is given
# two cycles, numbered 2*turn and 2*turn + 1.
.macro blend curves, eighth, low, high, beside, turn
    .symbol BLENDS, BLENDS + 1
    .symbol OUT,    RESULTS + BLENDS%3
    .symbol WEIGHT, WEIGHTS + (\eighth - 1)/2
    .symbol LANE,   (\eighth - 1)%2*4
    vmulf   $v(OUT), $v(\curves),     $v(WEIGHT)[LANE]
    put_older 0, OLDER_LOW
    vmacf   $v(OUT), $v(\curves + 1), $v(WEIGHT)[LANE + 1]
    \beside (2*(\turn))
    vmacf   $v(OUT), $v(\curves + 2), $v(WEIGHT)[LANE + 2]
    put_older 8, OLDER_HIGH
    vmacf   $v(OUT), $v(\curves + 3), $v(WEIGHT)[LANE + 3]
    \beside (2*(\turn) + 1)
    enqueue OUT, \low, \high
.endm

.macro get_points register, first
    lqv     $v(\register), CONTROL_POINTS + 8*(\first)($0)
.endm

# Beside the first pass: the rest of the control points, the curves of rows 0 and 8, and the corners.
.macro prepare_outer_rows slot
    .if \slot < 4
        get_points RIGHT + \slot, 4*\slot + 2
    .endif
    .symbol LOWER, \slot%2                  # odd slots work on row 8, in the high half
    .if \slot >= 4 && \slot < 12
        .symbol POINT, (\slot - 4)/2
        get_point CURVES + POINT, 8*LOWER, POINT + 12*LOWER
    .endif
    .if \slot >= 14 && \slot < 18
        .symbol FAR_END, (\slot - 14)/2
        put     CURVES + 3*FAR_END, 8*LOWER, 8*FAR_END + 9*8*LOWER
    .endif
.endm

# Beside the second pass: the curves of rows PAIR + 1 and 7 - PAIR, which the first pass left in
# columns 0, 1, 7 and 8. The middle row has no partner, so it is paired with itself reversed.
.macro load_next_rows slot
    .if \slot >= 4 && \slot < 12
        .symbol POINT, (\slot - 4)/2
        .symbol COLUMN, POINT + POINT/2*5
        .symbol VERTEX, 9*(PAIR + 1) + COLUMN
        .if \slot%2
            .symbol VERTEX, 9*(7 - PAIR) + COLUMN + (PAIR == 3)*(8 - 2*COLUMN)
        .endif
        .symbol NEXT_CURVES, CURVES + (PAIR + 1)%2*4
        ldv     $v(NEXT_CURVES + POINT)[\slot%2*8], VERTEX_STRIDE*VERTEX - TO_CENTRE(centre)
    .endif
.endm

setup:
    .rept 4, N
        lqv     $v(WEIGHTS + N), weights + 16*N($0)
    .endr
    jr      $ra
    first_grid

tessellate:
    mfc0    status, sp_status
    get_points LEFT, 0                      # if DMA has not finished, these are loaded again
    get_points LEFT + 1, 4
    get_points LEFT + 2, 8
    and     status, status, unsettled
    bnez    status, tessellate
    get_points LEFT + 3, 12

    # Down the four columns of control points, which gives each row its curve. The ends are
    # vertices already; the two points between wait in columns 1 and 7.
    .symbol BLENDS, 0
    .symbol NEWER, NOTHING
    .symbol NEWER_LOW, 0
    .symbol NEWER_HIGH, 0
    enqueue NOTHING, 0, 0
    .rept 7, N
        blend   LEFT, N + 1, 9*(N + 1), 9*(N + 1) + 1, prepare_outer_rows, N
    .endr
    .rept 7, N
        blend   RIGHT, N + 1, 9*(N + 1) + 7, 9*(N + 1) + 8, prepare_outer_rows, 7 + N
    .endr

    # Along the rows, two at a time from the outside in.
    .rept 4, PAIR
        .rept 7, N
            blend   CURVES + PAIR%2*4, N + 1, 9*PAIR + N + 1, 9*(8 - PAIR) + N + 1, load_next_rows, N
        .endr
    .endr

    # Along the middle row from both ends, while the next command is decoded.
    .rept 4, N
        blend   CURVES, N + 1, 9*4 + 1 + N, 9*4 + 7 - N, decode, N
    .endr
    put     OLDER, 0, OLDER_LOW
    put     OLDER, 8, OLDER_HIGH
    offer_grid
    put     NEWER, 0, NEWER_LOW
    leave
