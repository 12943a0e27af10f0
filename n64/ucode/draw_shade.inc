# A normal is the cross product of the two tangents. Along an edge that has collapsed to a pole, one has no length,
# so it takes the direction that the next row of control points gives it.

.data
shade_constants:
    constant EIGHT,      8                  # in the same lane as for placing
    constant EIGHTH,     4096
    constant INSET,      32                 # for where two control points are one
    constant ALMOST_ONE, 32767
    constant BRIGHTEST,  255
    constant GLOSS,      -8                 # a highlight is (1 - 8 d^2)^4, at d from the halfway vector
batches_by_level:                           # a bit for each of the first 8 rows
    .byte 0x03, 0x07, 0x1f, 0xff

# The parts of a patch's record, after its points
.symbol TEXTURE,  96
.symbol COLOUR,   112
.symbol U_POLES,  128                       # how far inside u = 0 and u = 1 tangents are taken
.symbol V_POLES,  132
.symbol U_SCALE,  136                       # what makes its steps fill 16 bits, and the same negated
.symbol V_SCALE,  140
# The lanes of DEPTH
.symbol DEPTH_SCALE,  0                     # 2 lanes
.symbol DEPTH_OFFSET, 2
# The lanes of a channel's light
.symbol AMBIENT, 0
.symbol KEY,     1
.symbol KEY_SQUARED, 2
.symbol SKY,     3
.symbol SHINE,   4

.name nearest, $v14                         # W, in lane 0
.name shift, $17
.name patch, $18
.symbol PATCH_BASE, 176                     # from where loads reach both the record and the net's W

.text
# Finds nearest = max(the least W of the control points, NET_NEAR), and then shades each wanted batch.
shade_grid:
    li      patch, PATCH + PATCH_BASE
    lqv     $v8, NET + 128 - PATCH - PATCH_BASE(patch)
    lqv     $v9, NET + 144 - PATCH - PATCH_BASE(patch)
    lqv     $v10, SCREEN($0)
    lqv     k, shade_constants($0)
    vlt     nearest, $v8, $v9
    la      prepare, shade_columns
    vlt     nearest, nearest, nearest[1q]
    la      visit, shade_batch
    vlt     nearest, nearest, nearest[2h]
    la      $ra, draw_triangles
    vlt     nearest, nearest, nearest[4]
    j       each_batch
    vge     nearest, nearest, $v10[NET_NEAR]

# Gives each lane, at its u, the control points of two curves along v, as 16-bit vectors in CURVES:
#   the tangent along v:  for each axis, 3 differences between rows, blended by WEIGHTS
#   the tangent along u:  for each axis and each of the 4 rows, its 3 differences, blended by SLOPES
# The differences are multiplied by V_SCALE or U_SCALE first, to fill 16 bits.
shade_columns:
    vmudh   parameter, u, k[EIGHTH]
    move    visit_return, $ra
    llv     hint[0], U_POLES - PATCH_BASE(patch)
    jal     basis
    li      shift, 8
    llv     hint[0], V_SCALE - PATCH_BASE(patch)
    jal     difference_rows
    li      pointer, CURVES + 192 - 32
    .rept 3, N
        vor     $v(WEIGHTS + N), zero, $v(SLOPES + N)
    .endr
    llv     hint[0], U_SCALE - PATCH_BASE(patch)
    vor     $v(WEIGHTS + 3), zero, zero
    li      shift, 2
    li      pointer, CURVES - 32
    move    $ra, visit_return

# Blends along the net's rows the steps between points that are `shift` bytes apart. The first turn only loads.
difference_rows:
    li      $1, PATCH
    li      $3, PATCH + TEXTURE + 16
difference_two_rows:
    .rept 8, N
        .if N%4 == 0
            vmulf   scratch, $v(WEIGHTS), $v8[N]
        .else
            vmacf   $v(10 + N/4), $v(WEIGHTS + N%4), $v8[N]
        .endif
        .if N == 0
            addu    $2, $1, shift
        .endif
        .if N == 1
            lqv     $v12, 0($1)
        .endif
        .if N == 2 || N == 3
            ldv     $v9[8*(N - 2)], 8*(N - 2)($2)
        .endif
        .if N == 4
            addiu   $1, $1, 16
        .endif
        .if N == 5
            addiu   pointer, pointer, 32
        .endif
    .endr
    vmudh   scratch, $v9, hint[0]
    sqv     $v10, -32(pointer)
    vmadh   $v8, $v12, hint[1]
    bne     $1, $3, difference_two_rows
    sqv     $v11, -16(pointer)
    jr      $ra

.name normal_x, $v9
.name normal_y, $v11
.name normal_z, $v13
.name key,   $v18
.name sky,   $v20
.name gloss, $v21

.macro dot result, directions, first
    vmulf   scratch, normal_x, \directions[\first]
    vmacf   scratch, normal_y, \directions[\first + 1]
    vmacf   \result, normal_z, \directions[\first + 2]
.endm

# Loads the Nth of the 12 points of the curves along u, and the 9 along v.
.macro get_curve_point n
    .if \n < 21
        lqv     $v(4 + (\n)%4), 16*(\n + (\n >= 15) + (\n >= 18))(pointer)
    .endif
.endm

.symbol ALONG_U, 23                         # 3 registers
# Makes the records of eight vertices, one in each lane. First the tangents at v, by s.15 weights: the one along u
# goes to ALONG_U, and the one along v to x_hi, y_hi and w_hi.
shade_batch:
    llv     hint[0], V_POLES - PATCH_BASE(patch)
    vmudh   parameter, v, k[EIGHTH]
    get_curve_point 0
    get_curve_point 1
    get_curve_point 2
    jal     basis
    get_curve_point 3
    .rept 21, N
        .symbol TERM,   N%4
        .symbol WEIGHT, WEIGHTS + TERM
        .symbol RESULT, ALONG_U + N/4
        .if N >= 12
            .symbol TERM,   N%3
            .symbol WEIGHT, SLOPES + TERM
            .symbol RESULT, 8 + (N - 12)/3*2
        .endif
        .if TERM == 0
            vmulf   scratch, $v(4 + N%4), $v(WEIGHT)
        .else
            vmacf   $v(RESULT), $v(4 + N%4), $v(WEIGHT)
        .endif
        get_curve_point N + 4
    .endr

    # normal = cross(tangent along u, tangent along v) >> 15;  in = its squared length, in 32 bits
    .rept 3, N
        vsub    $v(26 + N), zero, $v(ALONG_U + N)
    .endr
    vmulf   scratch, $v(ALONG_U + 2), x_hi
    vmacf   normal_y, $v26, w_hi
    vmulf   scratch, $v(ALONG_U), y_hi
    vmacf   normal_z, $v27, x_hi
    vmulf   scratch, $v(ALONG_U + 1), w_hi
    vmacf   normal_x, $v28, y_hi
    srl     $1, slot, 2
    vmudh   scratch, normal_y, normal_y
    addiu   $1, $1, INVERSES
    vmadh   scratch, normal_z, normal_z
    lqv     $v23, 0($1)
    vmadh   scratch, normal_x, normal_x
    lqv     $v24, 16($1)
    vsar    in_hi, zero, zero[0]
    lqv     $v25, DEPTH($0)
    vsar    in_lo, zero, zero[1]

    # The other attributes, from the vertices' inverse (2^30 / W) in $v23 and $v24:
    #   w ($v30) = 2^14 * nearest / W
    #   z ($v27) = inverse * DEPTH_SCALE (s15.16) + DEPTH_OFFSET, modulo 2^16
    #   s, t ($v28, $v29) = bilinear in u and v (s10.5), times w / 2^15
    #   a ($v26) = 255
    # In between, out = 2^31 / sqrt(in), and normal = normal * out >> 16, which is a unit vector in s.15.
    vmudn   parameter, v, k[EIGHTH]
    lqv     $v18, TEXTURE - PATCH_BASE(patch)
    vmudn   $v19, u, k[EIGHTH]
    vmudl   scratch, $v24, nearest[0]
    vmadm   scratch, $v23, nearest[0]
    vmadn   $v30, zero, zero
    vmudl   $v20, $v19, parameter
    vmudl   scratch, $v24, $v25[DEPTH_SCALE + 1]
    addiu   pointer, slot, RECORDS
    vmadm   scratch, $v23, $v25[DEPTH_SCALE + 1]
    lqv     $v8, LIGHTS($0)
    vmadh   scratch, $v23, $v25[DEPTH_SCALE]
    lqv     $v10, LIGHTS + 16($0)
    vmadn   scratch, $v24, $v25[DEPTH_SCALE]
    lqv     $v12, COLOUR - PATCH_BASE(patch)
    vmadn   $v27, one, $v25[DEPTH_OFFSET]
    .rept 2, N
        vmudn   scratch, $v19, $v18[4*N + 1]
        vmadn   scratch, parameter, $v18[4*N + 2]
        vmadn   scratch, $v20, $v18[4*N + 3]
        vmadh   $v(28 + N), one, $v18[4*N]
    .endr
    vor     $v26, zero, k[BRIGHTEST]
    sqv     $v30, 96(pointer)
    .rept 16, N
        look_up vrsqh, vrsql, N
    .endr
    sqv     $v27, 112(pointer)
    look_up vrsqh, vrsql, 16
    sqv     $v26, 48(pointer)
    vmulf   $v28, $v28, $v30
    lqv     $v23, LIGHTS + 32($0)
    vmulf   $v29, $v29, $v30
    lqv     $v24, LIGHTS + 48($0)
    .rept 3, N
        vmudm   scratch, $v(9 + 2*N), out_lo
        vmadh   $v(9 + 2*N), $v(9 + 2*N), out_hi
    .endr
    lqv     $v25, LIGHTS + 64($0)
    sqv     $v28, 64(pointer)
    sqv     $v29, 80(pointer)
observe_normals:
    nop

    # Lighting, in s.15. The weights are halved and the colour is doubled, so that the light may exceed 1.
    #   key = max(dot(normal, key direction), 0);  sky = dot(normal, sky direction)
    #   gloss = max(1 - 8 |normal - halfway|^2, 0)^4
    #   r, g, b (0 to 255) = colour * (AMBIENT + SKY sky + KEY key + KEY_SQUARED key^2) + SHINE gloss
    # The eight attribute vectors are then transposed, so that each vertex has one record.
    .rept 3, N
        vsub    $v(27 + N), $v(9 + 2*N), $v10[N]
    .endr
    dot     key, $v8, 0
    vmulf   scratch, $v27, $v27
    vmacf   scratch, $v28, $v28
    vmacf   gloss, $v29, $v29
    vge     key, key, zero
    dot     sky, $v8, 4
    vmudh   scratch, one, k[ALMOST_ONE]
    vmadh   gloss, gloss, k[GLOSS]
    vmulf   $v27, key, key
    .rept 3, N
        vmudh   scratch, one, $v(23 + N)[AMBIENT]
        vmacf   scratch, sky, $v(23 + N)[SKY]
        vmacf   scratch, key, $v(23 + N)[KEY]
        vmacf   $v(28 + N), $v27, $v(23 + N)[KEY_SQUARED]
        .if N == 0
            vge     gloss, gloss, zero
        .else
            vmulf   gloss, gloss, gloss
        .endif
    .endr
    .rept 3, N
        vmulf   scratch, $v(28 + N), $v12[N]
        vmacf   $v(28 + N), gloss, $v(23 + N)[SHINE]
    .endr
    la      $ra, batch_done
    sqv     $v28, 0(pointer)
    sqv     $v29, 16(pointer)
    j       invert_and_transpose
    sqv     $v30, 32(pointer)
