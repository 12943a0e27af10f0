# From Bézier patches and a camera to the RDP's triangles: lit, textured, Z-buffered and culled.
#
# A patch goes through these stages, each in a file of its own. No vertex leaves DMEM.
#
#   draw_net.inc        its control points to clip space; whether it is in view; its edges' levels
#   draw_place.inc      its grid to the screen, with each edge stitched to its own level
#   draw_cull.inc       which triangles face the eye and are in view
#   draw_shade.inc      normals, light and texture coordinates, for the rows that those use
#   draw_triangles.inc  their commands, which leave by DMA
#
# The lanes hold eight vertices, or eight triangles. A number of 32 bits is two registers, _hi and _lo.

.symbol DRAWS, 1

# The job, which docs/draw.md describes.
.symbol JOB_ADDRESS, 0xff0                  # the caller puts its physical address here
.symbol TASK_TEXT,   0xfd0                  # under libultra, that of this program
.symbol JOB,         0x070
.symbol MATRIX,      JOB                    # a row each for X, Y and W
.symbol SCREEN,      JOB + 48
.symbol DEPTH,       JOB + 64
.symbol LOD_LENGTH,  DEPTH + 8
.symbol ALWAYS_LIT,  DEPTH + 10
.symbol FACING,      6                      # a lane of DEPTH
.symbol LIGHTS,      JOB + 80               # two vectors of directions, then one each for red, green and blue
.symbol PATCHES,     JOB + 160              # first and end
.symbol FIFO,        JOB + 168              # first and end
.symbol JOB_BYTES,   176
.symbol PATCH_BYTES, 144

# The grid, 9 entries to a row. Its ninth column is made after the rows, and then copied into them.
.symbol ROW,      18
.symbol XS,       JOB + JOB_BYTES + 32      # quarter pixels
.symbol TO_YS,    200
.symbol TO_TAGS,  400                       # a tag is the address of a vertex's record, its outcode, and USABLE
.symbol LEVELS,   XS + 596                  # log2 of each edge's segments
.symbol MASKS,    LEVELS + 12               # for each four quads, the lanes of their triangles that are drawn
.symbol RECORDS,  MASKS + 16                # r, g, b, a, s, t, w and z; 8 vertices to a batch
.symbol BATCH,    128
.symbol WORKSPACE, RECORDS + 11*BATCH

# The workspace, while vertices are made,
.symbol PATCH,         WORKSPACE
.symbol SPARE,         PATCH + PATCH_BYTES  # transposed when only the reciprocal is wanted
.symbol INVERSES,      SPARE + BATCH        # 1/W, by batch
.symbol CURVES,        INVERSES + 12*32     # for each lane's u, the control points of curves along v
.symbol NET,           CURVES + 384         # 3 components, 32 bits, 16 points
# and then, for eight triangles.
.symbol TRIANGLE_BYTES, 176
.symbol SOURCES,        WORKSPACE - 7*16    # the records of their corners; the last batch has only one vertex
.symbol SET_UP,         SOURCES + 48
.symbol COMMANDS,       SET_UP + 3*BATCH
.symbol WIDTHS,         JOB + JOB_BYTES     # within lsv's reach of SET_UP/8

.symbol DMA_RUNNING,  12                    # BUSY and FULL
.symbol SET_SIGNAL_2, 0x4000
.symbol RDP_FROM_RDRAM,  1
.symbol RDP_START_VALID, 0x400

.name dma_near,    $c0
.name dma_far,     $c1
.name dma_read,    $c2
.name dma_write,   $c3
.name sp_status,   $c4
.name rdp_start,   $c8
.name rdp_end,     $c9
.name rdp_current, $c10
.name rdp_status,  $c11

# $1 to $3 are for anyone. These last from stage to stage:
.name next_record, $4                       # of a patch, in RDRAM
.name fifo,        $5                       # where the next commands go, in RDRAM
.name level,       $8                       # log2 of the grid's segments
.name all_batches, $9                       # a bit for each batch of eight vertices that the grid has
.name wanted,      $10                      # a bit for each batch to visit
.name visit,       $11                      # what a loop calls for each item
.name loop_return, $12
.name visit_return, $13
.name at,          $14                      # in XS
.name pointer,     $15

.name zero,    $v0
.name one,     $v1
.name k,       $v2                          # the stage's constants, by the names that follow
.name c,       $v3
.name in_hi,   $v4                          # the input and output of look_up
.name in_lo,   $v5
.name out_hi,  $v6
.name out_lo,  $v7
.name scratch, $v31

# Names the next lane of a vector of constants.
.macro constant name, value
    .symbol \name, .%16/2
    .half   \value
.endm

.macro use_constants first
    lqv     k, \first($0)
    lqv     c, \first + 16($0)
.endm

# Keeps bits 47 to 16 of the product.
.macro multiply hi, lo, a_hi, a_lo, b_hi, b_lo
    vmudl   scratch, \a_lo, \b_lo
    vmadm   scratch, \a_hi, \b_lo
    vmadn   \lo, \a_lo, \b_hi
    vmadh   \hi, \a_hi, \b_hi
.endm

# Loads 16 bytes from any address.
.macro load_any register, offset, base
    ldv     \register[0], \offset(\base)
    ldv     \register[8], \offset + 8(\base)
.endm

# One of the 17 steps that take each lane of in to its reciprocal, or reciprocal square root, in out.
# The table is exact for inputs of up to 10 bits, and else within 0.2%.
.macro look_up high, low, step
    .if \step%2
        \low    out_lo[\step/2], in_lo[\step/2]
    .else
        \high   out_hi[(\step/2 + 7)%8], in_hi[\step/2%8]
    .endif
.endm

.data
lane_numbers:
    .half 0, 1, 2, 3, 4, 5, 6, 7

# libultra's boot microcode keeps the first 0x80 bytes of IMEM, so its text ends with those, and they are fetched.
.text
    j       start
.include "draw_weights.inc"
.org 0x80
start:
.if defined(LIBULTRA)
    lw      $2, TASK_TEXT($0)
    li      $1, 0x1000
    addiu   $2, $2, 0xf80
    jal     fetch
    li      $3, 0x7f
.endif
    lw      $2, JOB_ADDRESS($0)
    li      $1, JOB
    jal     fetch
    li      $3, JOB_BYTES - 1
    vsubc   zero, zero, zero                # which also clears any borrow that the last task left
    vnor    one, zero, zero
    lw      next_record, PATCHES($0)
    j       restart_fifo
    vsub    one, zero, one

# When the FIFO has no room for a patch's commands, waits until the RDP has read it all, and starts it again.
wait_for_rdp:
    mfc0    $1, rdp_current
    bne     $1, fifo, wait_for_rdp
restart_fifo:
    mfc0    $1, rdp_status
    lw      fifo, FIFO($0)
    andi    $1, $1, RDP_START_VALID
    bnez    $1, restart_fifo
    li      $1, RDP_FROM_RDRAM
    mtc0    $1, rdp_status
    mtc0    fifo, rdp_start

# Fetches the next patch's record, and hands the RDP the commands so far.
next_patch:
    li      $1, PATCH
    move    $2, next_record
    jal     fetch                           # queued behind the last commands, so those have left too
    li      $3, PATCH_BYTES - 1
    lw      $2, FIFO + 4($0)
    mtc0    fifo, rdp_end
    addiu   $1, fifo, 128*TRIANGLE_BYTES
    sltu    $1, $2, $1
    bnez    $1, wait_for_rdp
    lw      $1, PATCHES + 4($0)
    beq     $1, next_record, finish
    addiu   next_record, next_record, PATCH_BYTES

.include "draw_net.inc"
.include "draw_place.inc"
.include "draw_cull.inc"
.include "draw_shade.inc"
.include "draw_triangles.inc"

.text
finish:
.if defined(LIBULTRA)
    li      $1, SET_SIGNAL_2
    mtc0    $1, sp_status
.endif
    break

# Brings $3 + 1 bytes from $2 to $1.
fetch:
    mtc0    $1, dma_near
    mtc0    $2, dma_far
    mtc0    $3, dma_read
wait_for_dma:
    mfc0    $1, sp_status
    andi    $1, $1, DMA_RUNNING
    bnez    $1, wait_for_dma
    nop
    jr      $ra

# Does two things, which take different units and so the time of one:
#   out = 2^31 / in
#   the 8 by 8 halves at pointer are transposed, through $v24 to $v31. Each ltv turns its row by as many lanes as
#   there are rows above it, and each sqv turns one back.
invert_and_transpose:
    .rept 17, N
        .if N < 8
            ltv     $v24[(16 - 2*N)%16], 16*N(pointer)
        .endif
        .if N >= 11
            sqv     $v(24 + N - 11)[2*(N - 11)], 16*(N - 11)(pointer)
        .endif
        look_up vrcph, vrcpl, N
    .endr
    sqv     $v30[12], 96(pointer)
    jr      $ra
    sqv     $v31[14], 112(pointer)

.if COMMANDS + 8*TRIANGLE_BYTES > JOB_ADDRESS || XS%8 || RECORDS%16 || NET%32
    .error "DMEM's layout does not fit"
.endif
.data
.if . > JOB
    .error "the constants run into the job"
.endif
