# The grid, at the level of its finest edge, goes to the screen.
#
# The weights at eighths are exact, and so is each point of an edge. So neighbours agree to the bit, whichever way
# they lie.

.name slot_step, $24
.name last_row,  $25
.name prepare, $23                          # what each_batch calls for each new u

.name u,      $v15                          # in eighths
.name v,      $v16
.name v_step, $v17
.name tags,   $v22

.text
# Evaluates and projects every batch of eight vertices. Level 3 also has batches 8 to 10: the ninth row and column.
place_grid:
    lbu     all_batches, batches_by_level(level)
    la      prepare, place_columns
    andi    $1, all_batches, 0xe0
    sll     $1, $1, 3
    or      all_batches, all_batches, $1
    move    wanted, all_batches
    jal     each_batch
    la      visit, place_batch

.name from, $19
.name span, $20
.macro get_vertex
    lhu     $1, 0(from)
    lhu     $2, TO_YS(from)
    lhu     $3, TO_TAGS(from)
.endm

    # At level 3, the ninth column was made as a batch of its own. Its x, y and tags are copied to the ends of the rows.
    li      edge, 3
    bne     level, edge, stitch
    li      from, XS + 10*ROW + 12
    li      at, XS + 8*ROW + 16
    li      end, XS + 16
copy_ninth_column:
    get_vertex
    addiu   at, at, -ROW
    addiu   from, from, -2
    sh      $1, 0(at)
    sh      $2, TO_YS(at)
    bne     at, end, copy_ninth_column
    sh      $3, TO_TAGS(at)

# A vertex that a coarser edge lacks becomes the nearest that it has. Triangles then fan out, or have no area.
stitch:
    lhu     $1, LOD_LENGTH($0)
    beqz    $1, observe_grid
stitch_edge:
    lbu     span, LEVELS(edge)
    lbu     stride, grid_strides(edge)
    lbu     from, grid_starts(edge)
    subu    span, level, span
    beqz    span, edge_stitched
    sllv    span, stride, span
    sllv    from, from, level
    addiu   from, from, XS
    sllv    end, stride, level
    addu    end, end, from                  # the far corner, which only becomes itself
    move    at, from
stitch_vertex:
    addu    at, at, stride
    subu    $1, at, from
    sll     $1, $1, 1
    slt     $1, span, $1
    beqz    $1, nearest_found
    nop
    addu    from, from, span
nearest_found:
    get_vertex
    sh      $1, 0(at)
    sh      $2, TO_YS(at)
    bne     at, end, stitch_vertex
    sh      $3, TO_TAGS(at)
edge_stitched:
    bnez    edge, stitch_edge
    addiu   edge, edge, -1
observe_grid:                               # tesslab stops at each such nop, to see what has been made
    nop
    j       cull_triangles

# Visits the batches that are wanted: up to 9 rows, then the last corner, then the rest of the ninth column.
each_batch:
    li      $1, 8
    srlv    $1, $1, level
    mtc2    $1, scratch[0]
    lqv     u, lane_numbers($0)
    move    loop_return, $ra
    li      at, XS
    vor     v_step, zero, scratch[0]
    li      slot, 0
    li      slot_step, BATCH
    vmudh   u, u, scratch[0]
    li      last_row, XS + 8*ROW
    vor     v, zero, zero
    jalr    prepare
    vlt     u, u, k[EIGHT]
# In a row's batch, lane n has u = min(n * 8 / segments, 8), and all lanes have the same v. Both are in eighths.
next_batch:
    andi    $1, wanted, 1
    beqz    $1, batch_done
    srl     wanted, wanted, 1
    jr      visit
    li      pointer, CURVES
batch_done:
    beqz    wanted, end_loop
    addu    slot, slot, slot_step
    vadd    v, v, v_step
    bne     at, last_row, next_batch
    addiu   at, at, ROW
    li      slot, 10*BATCH
    li      slot_step, -BATCH
    lqv     v_step, lane_numbers($0)
    vor     u, zero, k[EIGHT]
    addiu   at, at, -2
    vor     v, zero, k[EIGHT]
    la      $ra, next_batch
    jr      prepare
    vsub    v_step, v_step, k[EIGHT]
end_loop:
    jr      loop_return

# Evaluates the net's four rows at each lane's u, which gives the lane the control points of its curve along v:
#   CURVES[component][row] = the sum over i of WEIGHTS[i] * NET[component][row][i]
# Each result is s15.16, as a vector of high halves and one of low, and is halved as the weights are.
place_columns:
    vor     eighths, zero, u
    move    visit_return, $ra
    li      $1, NET + 16
    li      pointer, CURVES
    li      $2, CURVES + 384
    lqv     $v8, -16($1)
    lqv     $v9, 16($1)
    jal     exact_weights
    li      $3, 48
place_two_rows:
    vmudl   scratch, $v(WEIGHTS), $v9[0]
    sqv     $v28, -16(pointer)              # stores the previous turn's second row
    vmadn   scratch, $v(WEIGHTS), $v8[0]
    sqv     $v27, -32(pointer)
    .rept 3, N
        vmadl   scratch, $v(WEIGHTS + N + 1), $v9[N + 1]
        vmadn   $v26, $v(WEIGHTS + N + 1), $v8[N + 1]
    .endr
    vmadh   $v25, zero, zero
    addiu   pointer, pointer, 64
    vmudl   scratch, $v(WEIGHTS), $v9[4]
    vmadn   scratch, $v(WEIGHTS), $v8[4]
    vmadl   scratch, $v(WEIGHTS + 1), $v9[5]
    sqv     $v26, -48(pointer)
    vmadn   scratch, $v(WEIGHTS + 1), $v8[5]
    sqv     $v25, -64(pointer)
    vmadl   scratch, $v(WEIGHTS + 2), $v9[6]
    vmadn   scratch, $v(WEIGHTS + 2), $v8[6]
    vmadl   scratch, $v(WEIGHTS + 3), $v9[7]
    lqv     $v9, 32($1)
    vmadn   $v28, $v(WEIGHTS + 3), $v8[7]
    lqv     $v8, 0($1)
    vmadh   $v27, zero, zero
    addu    $1, $1, $3
    bne     pointer, $2, place_two_rows
    xori    $3, $3, 16 ^ 48
    sqv     $v28, -16(pointer)
    jr      visit_return
    sqv     $v27, -32(pointer)

# Evaluates each lane's curve at its v:  w, x, y = the sum over rows of WEIGHTS[row] * CURVES[component][row].
# They are s15.16, and after two halvings a quarter of the control points' scale. Loads run four steps ahead.
place_batch:
    vor     eighths, zero, v
    lqv     $v4, 256(pointer)
    lqv     $v5, 272(pointer)
    lqv     $v6, 288(pointer)
    jal     exact_weights
    lqv     $v7, 304(pointer)
    .rept 24, N
        .symbol RESULT, 8 + (N/8 + 2)%3*2
        .if N%8 == 0
            vmudm   scratch, $v(4 + N%4), $v(WEIGHTS)
        .else
            .if N%2
                vmadl   $v(RESULT + 1), $v(4 + N%4), $v(WEIGHTS + N%8/2)
            .else
                vmadm   scratch, $v(4 + N%4), $v(WEIGHTS + N%8/2)
            .endif
        .endif
        .if N < 20
            lqv     $v(4 + N%4), 16*((N + 20)%24)(pointer)
        .endif
        .if N%8 == 7
            vmadh   $v(RESULT), zero, zero
        .endif
    .endr
    la      $ra, batch_done
observe_positions:
    nop

# Projects eight vertices, one in each lane. x, y and w are s15.16. The results go to the grid at `at`, and the
# inverse to INVERSES for the batch at `slot`.
#   inverse = 2^28 / w, in 32 bits
#   screen_x, screen_y = 4096 x / w, 4096 y / w, in quarter pixels (s13.2)
#   tag = the address of the vertex's record + its outcode + USABLE
.name inverse_hi, $v23
.name inverse_lo, $v24
.name screen_x,   $v25
.name screen_y,   $v26
project:
    vmudl   scratch, w_lo, k[OVER_128]
    move    visit_return, $ra
    vmadm   in_hi, w_hi, k[OVER_128]
    lqv     tags, lane_numbers($0)
    vmadn   in_lo, zero, zero
    jal     invert_and_transpose
    li      pointer, SPARE

    # out is about 2^22 / w, so the low 16 bits of w * out are its error. One step of Newton's method removes that:
    #   inverse = 64 * out - (error * out >> 16)
    # In between, the tags get their records' addresses, and $v29 becomes GUARD where w is nearer than NEAR, or else 0.
    vmudl   scratch, w_lo, out_lo
    addiu   $1, slot, RECORDS
    vmadm   scratch, w_hi, out_lo
    mtc2    $1, $v28[0]
    vmadn   $v26, zero, zero
    srl     $1, slot, 2
    vmudh   tags, tags, c[RECORD_BYTES]
    addiu   $1, $1, INVERSES
    vge     scratch, w_hi, screen[NEAR]
    vmrg    $v29, zero, k[GUARD]
    vsub    $v26, zero, $v26
    vadd    tags, tags, $v28[0]
    vmudh   scratch, out_lo, k[TIMES_64]
    vmadm   scratch, $v26, out_lo
    vsar    inverse_lo, zero, zero[1]
    vsar    inverse_hi, zero, zero[0]
    multiply screen_x, scratch, x_hi, x_lo, inverse_hi, inverse_lo
    sqv     inverse_hi, 0($1)
    multiply screen_y, scratch, y_hi, y_lo, inverse_hi, inverse_lo
    sqv     inverse_lo, 16($1)

    # The outcode has LEFT or RIGHT in $v27, and ABOVE or BELOW in $v28.
    # A vertex is USABLE if max(|screen_x|, |screen_y|, $v29) < GUARD.
    vabs    $v23, screen_x, screen_x
    sdv     screen_x[0], 0(at)
    vge     scratch, screen_x, zero
    sdv     screen_x[8], 8(at)
    vmrg    $v27, zero, c[LEFT]
    vabs    $v24, screen_y, screen_y
    sdv     screen_y[0], TO_YS(at)
    vge     $v23, $v23, $v29
    sdv     screen_y[8], TO_YS + 8(at)
    vge     scratch, screen_y, zero
    vmrg    $v28, zero, c[ABOVE]
    vge     $v23, $v23, $v24
    vlt     scratch, screen_x, screen[WIDTH]
    vmrg    $v27, $v27, c[RIGHT]
    vlt     scratch, screen_y, screen[HEIGHT]
    vmrg    $v28, $v28, c[BELOW]
    vlt     scratch, $v23, k[GUARD]
    vmrg    $v23, one, zero
    vmudn   scratch, tags, one
    vmadn   scratch, $v27, one
    vmadn   scratch, $v28, one
    vmadn   tags, $v23, k[USABLE]
    sdv     tags[0], TO_TAGS(at)
    jr      visit_return
    sdv     tags[8], TO_TAGS + 8(at)
