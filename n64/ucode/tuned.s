# The arithmetic of article.s, scheduled for the chip. Its positions are the same to the bit, even
# where they saturate.
#
# - A register holds one field of two vertices that mirror each other, in columns c and 8 - c, so a
#   split does both sides of the patch and no lane ever moves.
# - The last round makes only the fields that positions depend on.
# - No operation reads a result less than four cycles old, and loads and stores issue beside them.
# - Only positions are saved, and they leave by DMA while the next patch is worked on.

.symbol CENTRAL_DIFFERENCING, 1

.include "two_grids.inc"

# In the first two rounds a vertex is four registers in a row.
.symbol Q,     0
.symbol QUU,   1
.symbol QVV,   2
.symbol QUUVV, 3

# Those rounds leave 3 columns of 5 vertices in DMEM, named here by their place in the 9x9 grid.
.name kept, $1
.symbol KEPT_FIELD,  16                     # bytes
.symbol KEPT_VERTEX, 4*KEPT_FIELD

.macro keep register, field, column, row
    sqv     $v(\register), KEPT_VERTEX*((\column)/2*5 + (\row)/2) + KEPT_FIELD*(\field)(kept)
.endm

.macro recall register, field, column, row
    lqv     $v(\register), KEPT_VERTEX*((\column)/2*5 + (\row)/2) + KEPT_FIELD*(\field)(kept)
.endm

.name constants, $v0
.symbol HALF,      0                        # its lanes
.symbol MINUS_TWO, 1
.symbol SIX,       2
.symbol ROUND_1,   3                        # h*h/2, h being the distance to either end of a split
.symbol ROUND_2,   4
.symbol ROUND_3,   5

.data
.align 16
numbers:    .half 0x8000, -2, 6, 0x10000/8, 0x10000/32, 0x10000/128, 0, 0

.text

# ---- The corners

.symbol TOP,    4                           # the vertices at the ends of row 0,
.symbol BOTTOM, 8                           # and of row 8
.symbol ENDS,   12                          # 2: the ends of the two inner rows of control points,
.symbol BENDS,  14                          # 2: and their second derivatives
.symbol NEAR,   16                          # 4: in each row, the point next to the end,
.symbol FAR,    20                          # 4: and the one after that

.macro get_row ends, row
    get_point \ends,       0, 4*\row
    get_point \ends,       8, 4*\row + 3
    get_point FAR + \row,  0, 4*\row + 2
    get_point FAR + \row,  8, 4*\row + 1
    get_point NEAR + \row, 0, 4*\row + 1
    get_point NEAR + \row, 8, 4*\row + 2
.endm

# One of the four steps of out = 6(a - 2b + c). Four of these take turns.
.macro bend step, out, a, b, c, spare
    .if \step == 0
        vadd    $v(\out), $v(\a), $v(\c)
    .endif
    .if \step == 1
        vmudh   $v(\spare), $v(\b), constants[MINUS_TWO]
    .endif
    .if \step == 2
        vadd    $v(\out), $v(\out), $v(\spare)
    .endif
    .if \step == 3
        vmudh   $v(\out), $v(\out), constants[SIX]
    .endif
.endm

# ---- Rounds 1 and 2

.symbol SAG,           1                    # 2: what a split has still to subtract
.symbol SIDE,          12                   # five more vertices
.symbol BOTTOM_MIDDLE, 16
.symbol TOP_MIDDLE,    20
.symbol CENTRE,        24
.symbol SPARE,         28

# A split ends during the next one, which fills the wait for its products.
.macro subtract_sag
    vsub    $v(LAST), $v(LAST), $v(SAG)
    beside_splits
    vsub    $v(LAST + LAST_ACROSS), $v(LAST + LAST_ACROSS), $v(SAG + 1)
    beside_splits
.endm

.macro keep_last field
    .if LAST
        keep    LAST + \field, \field, LAST_COLUMN, LAST_ROW
    .endif
.endm

# Makes the vertex between a and b. `along` is QUU for a split in u, and QVV for one in v.
# If a or b is the last split's result, the two must split the same way.
.macro split out, a, b, along, round, column, row
    .symbol ACROSS, QUU + QVV - \along
    vadd    $v(\out + \along), $v(\a + \along), $v(\b + \along)
    beside_splits
    vadd    $v(\out + QUUVV), $v(\a + QUUVV), $v(\b + QUUVV)
    beside_splits
    .if LAST
        subtract_sag
    .else
        beside_splits
        beside_splits
    .endif
    vmudm   $v(\out + \along), $v(\out + \along), constants[HALF]
    beside_splits
    vmudm   $v(\out + QUUVV), $v(\out + QUUVV), constants[HALF]
    beside_splits
    vadd    $v(\out + Q), $v(\a + Q), $v(\b + Q)
    vadd    $v(\out + ACROSS), $v(\a + ACROSS), $v(\b + ACROSS)
    vmudm   $v(SAG), $v(\out + \along), constants[\round]
    keep_last Q
    vmudm   $v(SAG + 1), $v(\out + QUUVV), constants[\round]
    keep_last QUU
    vmudm   $v(\out + Q), $v(\out + Q), constants[HALF]
    keep_last QVV
    vmudm   $v(\out + ACROSS), $v(\out + ACROSS), constants[HALF]
    keep_last QUUVV
    .symbol LAST,        \out
    .symbol LAST_ACROSS, ACROSS
    .symbol LAST_COLUMN, \column
    .symbol LAST_ROW,    \row
.endm

# The scalar work beside the 13 splits, six instructions to each.
.macro beside_splits
    .if SLOT < 8                            # keep the corners,
        keep    TOP + SLOT/2 + SLOT%2*4, SLOT/2, 0, SLOT%2*8
    .endif
    .if SLOT >= 8 && SLOT < 24              # read them back with halves swapped: the far end of each row,
        .symbol CORNER, (SLOT - 8)/8        # top, then bottom
        .symbol FIELD,  SLOT%8/2
        .symbol LANES,  SLOT%2*8
        .symbol FROM,   KEPT_VERTEX*4*CORNER + KEPT_FIELD*FIELD
        ldv     $v(TOP_MIDDLE - 4*CORNER + FIELD)[LANES], FROM + 8 - LANES(kept)
    .endif
    .if SLOT >= 66 && SLOT < 78             # and in the last two splits, fetch row 0 for round 3
        recall_row 0, SLOT - 66
    .endif
    .symbol SLOT, SLOT + 1
.endm

# ---- Round 3, a row at a time

.symbol BETWEEN, 1                          # 5: positions of the row between two others
.symbol ODD,     6                          # 10: Q of columns 0 to 4, then Qvv
.symbol SECONDS, 16                         # 6: Quu of columns 0, 2 and 4, then Quuvv
.symbol EVEN,    22                         # 10: as ODD; rows take turns

# The 12 loads of a row: Qvv, Q, Quu and Quuvv of its three columns.
.macro recall_row row, n
    .symbol SET,    EVEN + (\row)/2%2*(ODD - EVEN)
    .symbol COLUMN, (\n)%3*2
    .symbol GROUP,  (\n)/3
    .if GROUP == 0
        recall  SET + 5 + COLUMN, QVV, COLUMN, \row
    .endif
    .if GROUP == 1
        recall  SET + COLUMN, Q, COLUMN, \row
    .endif
    .if GROUP == 2
        recall  SECONDS + COLUMN/2, QUU, COLUMN, \row
    .endif
    .if GROUP == 3
        recall  SECONDS + 3 + COLUMN/2, QUUVV, COLUMN, \row
    .endif
.endm

# The 9 stores of a row, from its ends inwards.
.macro put_row registers, row, n
    .symbol PAIR, (\n)/2
    .if (\n)%2 == 0
        put     \registers + PAIR, 0, 9*(\row) + PAIR
    .else
        put     \registers + PAIR, 8, 9*(\row) + 8 - PAIR
    .endif
.endm

# One of the six steps of a split of one cubic: `value` is the mean of a and b, less the sag that
# the second derivatives give. Those are `second`, which is overwritten, and `other`.
.macro split_step step, value, a, b, second, other
    .if \step == 0
        vadd    $v(\second), $v(\second), $v(\other)
    .endif
    .if \step == 1
        vmudm   $v(\second), $v(\second), constants[HALF]
    .endif
    .if \step == 2
        vadd    $v(\value), $v(\a), $v(\b)
    .endif
    .if \step == 3
        vmudm   $v(\second), $v(\second), constants[ROUND_3]
    .endif
    .if \step == 4
        vmudm   $v(\value), $v(\value), constants[HALF]
    .endif
    .if \step == 5
        vsub    $v(\value), $v(\value), $v(\second)
    .endif
.endm

# Q and Qvv in columns 1 and 3 of row AT.
.macro split_along_row
    .rept 24, SLOT
        .symbol FIELD, SLOT%4/2
        .symbol LEFT,  THIS + 5*FIELD + SLOT%2*2
        split_step SLOT/4, LEFT + 1, LEFT, LEFT + 2, SECONDS + 3*FIELD + SLOT%2*2, SECONDS + 3*FIELD + 1
        .if AT == 0 && SLOT >= 4 && SLOT < 8
            keep_last SLOT - 4
        .endif
        .if AT > 0 && SLOT < 3
            recall_row AT, SLOT
        .endif
        .if AT > 2 && SLOT >= 5 && SLOT < 14
            put_row BETWEEN, AT - 3, SLOT - 5
        .endif
    .endr
.endm

# The row before AT, if there is one. Beside it, row AT is stored and the next one is fetched.
.macro split_between_rows
    .rept 30, SLOT
        .symbol N, SLOT%5
        .if AT > 0
            split_step SLOT/5, BETWEEN + N, ABOVE + N, THIS + N, ABOVE + 5 + N, THIS + 5 + N
        .endif
        .if SLOT >= 2 && SLOT < 11
            put_row THIS, AT, SLOT - 2
        .endif
        .if AT < 8 && SLOT >= 15 && SLOT < 24
            recall_row AT + 2, SLOT - 12
        .endif
        .if AT == 8 && SLOT >= 12 && SLOT < 28 && SLOT%2 == 0
            decode  (SLOT - 12)/2
        .endif
    .endr
.endm

setup:
    lqv     constants, numbers($0)
    li      kept, GRIDS_END
    jr      $ra
    first_grid

tessellate:
    await_points tessellate
    get_row TOP + Q, 0
    get_row ENDS, 1
    get_row ENDS + 1, 2
    get_row BOTTOM + Q, 3
    .rept 4, STEP
        bend    STEP, TOP + QUU,    TOP + Q,    NEAR,     FAR,     NEAR
        bend    STEP, BENDS,        ENDS,       NEAR + 1, FAR + 1, NEAR + 1
        bend    STEP, BENDS + 1,    ENDS + 1,   NEAR + 2, FAR + 2, NEAR + 2
        bend    STEP, BOTTOM + QUU, BOTTOM + Q, NEAR + 3, FAR + 3, NEAR + 3
    .endr
    .rept 4, STEP
        bend    STEP, TOP + QUUVV,    TOP + QUU,    BENDS,     BENDS + 1, NEAR
        bend    STEP, TOP + QVV,      TOP + Q,      ENDS,      ENDS + 1,  NEAR + 1
        bend    STEP, BOTTOM + QVV,   BOTTOM + Q,   ENDS + 1,  ENDS,      NEAR + 2
        bend    STEP, BOTTOM + QUUVV, BOTTOM + QUU, BENDS + 1, BENDS,     NEAR + 3
    .endr

    # A result replaces a vertex that no later split needs.
    .symbol LAST, 0
    .symbol SLOT, 0
    #       into           from        and            along round    column, row
    split   SIDE,          TOP,        BOTTOM,        QVV,  ROUND_1, 0, 4
    split   CENTRE,        TOP,        SIDE,          QVV,  ROUND_2, 0, 2
    split   SPARE,         SIDE,       BOTTOM,        QVV,  ROUND_2, 0, 6
    split   TOP_MIDDLE,    TOP,        TOP_MIDDLE,    QUU,  ROUND_1, 4, 0
    split   BOTTOM_MIDDLE, BOTTOM,     BOTTOM_MIDDLE, QUU,  ROUND_1, 4, 8
    split   TOP,           TOP,        TOP_MIDDLE,    QUU,  ROUND_2, 2, 0
    split   CENTRE,        TOP_MIDDLE, BOTTOM_MIDDLE, QVV,  ROUND_1, 4, 4
    split   BOTTOM,        BOTTOM,     BOTTOM_MIDDLE, QUU,  ROUND_2, 2, 8
    split   TOP_MIDDLE,    TOP_MIDDLE, CENTRE,        QVV,  ROUND_2, 4, 2
    split   SIDE,          SIDE,       CENTRE,        QUU,  ROUND_2, 2, 4
    split   BOTTOM_MIDDLE, CENTRE,     BOTTOM_MIDDLE, QVV,  ROUND_2, 4, 6
    split   TOP,           TOP,        SIDE,          QVV,  ROUND_2, 2, 2
    split   BOTTOM,        SIDE,       BOTTOM,        QVV,  ROUND_2, 2, 6
    subtract_sag

    .rept 5, TURN
        .symbol AT,    2*TURN
        .symbol THIS,  EVEN + TURN%2*(ODD - EVEN)
        .symbol ABOVE, EVEN + ODD - THIS
        split_along_row
        split_between_rows
    .endr
    .rept 9, N
        put_row BETWEEN, 7, N
    .endr
    offer_grid
    leave
