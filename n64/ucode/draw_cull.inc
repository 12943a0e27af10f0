# Finds the triangles that face the eye and are in view, and the batches of vertices that those need.

.name row,        $16                       # the row's offset in MASKS
.name rows_end,   $22
.name lanes,      $19                       # a bit for each quad that a row has
.name mask,       $20
.name row_bits,   $21
.name last_lanes, $23

# A quad's corners are A and B above, and E and C below. Its triangles are ABC and ACE.
.name a_x, $v8
.name a_y, $v9
.name a_tag, $v10
.name ab_x, $v11                            # B less A
.name ab_y, $v12
.name ab_tag, $v13                          # the AND of their tags
.name e_x, $v14
.name e_y, $v15
.name e_tag, $v16
.name c_x, $v17
.name c_y, $v18
.name c_tag, $v19
.name depth_lanes, $v30

.text
# Each turn tests a row of quads, one in each lane. Its lower corners E and C become the next turn's A and B.
# Coordinates are quarter pixels, and areas saturate to 16 bits.
#   $v24 = FACING * cross(B - A, C - A);  $v25 = FACING * cross(C - A, E - A)
#   a triangle is drawn if that is above 0, and the AND of its tags has USABLE and no side of the screen
# The bits for ABC collect in `mask`, and those for ACE in $2.
cull_triangles:
    li      $2, 1
    sllv    $2, $2, level
    srl     lanes, all_batches, 1
    sll     rows_end, $2, 1
    lqv     depth_lanes, DEPTH($0)
    li      at, XS
    li      row, -2                         # the first turn only loads
    li      row_bits, 0
    li      last_lanes, 0
    li      wanted, 0
cull_quads:
    addiu   $1, at, 2
    load_any c_x, 0, $1
    load_any c_y, TO_YS, $1
    load_any e_x, 0, at
    ldv     e_y[0], TO_YS(at)
    vsub    $v20, a_x, c_x
    ldv     e_y[8], TO_YS + 8(at)
    vsub    $v21, c_y, a_y
    ldv     c_tag[0], TO_TAGS($1)
    vsub    $v22, a_x, e_x
    ldv     c_tag[8], TO_TAGS + 8($1)
    ldv     e_tag[0], TO_TAGS(at)
    vmudh   $v20, $v20, depth_lanes[FACING]
    ldv     e_tag[8], TO_TAGS + 8(at)
    vsub    $v23, a_y, e_y
    addiu   at, at, ROW
    vmudh   $v21, $v21, depth_lanes[FACING]
    vand    c_tag, c_tag, c[SIDES_AND_USABLE]
    vor     a_x, zero, e_x
    vmudh   scratch, ab_y, $v20
    vmadh   $v24, ab_x, $v21                # twice an area, or at least its sign
    vand    $v26, ab_tag, c_tag
    vand    ab_tag, e_tag, c_tag
    vmudh   scratch, $v23, $v20
    vmadh   $v25, $v22, $v21
    veq     scratch, $v26, k[USABLE]        # all are usable, and no side has them all
    cfc2    $1, $vcc
    vand    $v26, ab_tag, a_tag
    vlt     scratch, zero, $v24
    cfc2    mask, $vcc
    vlt     scratch, zero, $v25
    cfc2    $2, $vcc
    vor     a_y, zero, e_y
    and     $1, $1, lanes
    veq     scratch, $v26, k[USABLE]
    cfc2    $3, $vcc
    vsub    ab_x, c_x, e_x
    and     mask, mask, $1
    vsub    ab_y, c_y, e_y
    and     $2, $2, lanes
    vor     a_tag, zero, e_tag
    and     $2, $2, $3

    # Triangle setup takes four quads at a time, so nibbles are swapped: each byte of MASKS has ABC low and ACE high.
    srl     $1, mask, 4
    xor     $1, $1, $2
    andi    $1, $1, 0xf
    xor     $3, $2, $1
    sb      $3, MASKS + 1(row)
    sll     $1, $1, 4
    xor     $1, mask, $1
    or      mask, mask, $2
    beqz    mask, quads_culled
    sb      $1, MASKS(row)
    or      last_lanes, last_lanes, mask
    or      wanted, wanted, row_bits
quads_culled:
    addiu   row, row, 2
    srl     $1, row, 1
    li      row_bits, 3
    bne     row, rows_end, cull_quads
    sllv    row_bits, row_bits, $1

    # A visible quad in lane 7 needs the ninth column (batch 10), and in the last row its corner (batch 9) too.
    lhu     $2, LOD_LENGTH($0)
    andi    last_lanes, last_lanes, 0x80
    sll     last_lanes, last_lanes, 3
    andi    mask, mask, 0x80
    sll     mask, mask, 2
    beqz    wanted, rows_known
    lhu     $1, ALWAYS_LIT($0)
    or      wanted, wanted, last_lanes
    beqz    $2, rows_known                  # stitching may have brought a vertex from any row
    or      wanted, wanted, mask
    move    wanted, all_batches
rows_known:
    or      wanted, wanted, $1
    and     wanted, wanted, all_batches
    beqz    wanted, next_patch
