# The weights of a cubic's four control points, for eight parameters.

.symbol WEIGHTS, 18                         # 4 registers
.symbol SLOPES,  27                         # 3: those of the steps between the points
.name parameter, $v22
.name hint,      $v30                       # of a patch's record

.name eighths, $v29

# At so many eighths, halved and unsigned, which makes them exact.
exact_weights:
    vsub    $v27, eighths, k[EIGHT]
    vmudh   $v23, eighths, eighths
    vmudh   $v24, eighths, k[END_WEIGHT]
    vmudh   $v25, eighths, k[MID_WEIGHT]
    vmudh   $v26, $v27, $v27
    vmudh   $v30, $v27, c[MINUS_END_WEIGHT]
    vmudh   $v28, $v27, c[MINUS_MID_WEIGHT]
    vmudn   $v(WEIGHTS + 3), $v24, $v23
    vmudn   $v(WEIGHTS + 1), $v25, $v26
    vmudn   $v(WEIGHTS), $v30, $v26
    jr      $ra
    vmudn   $v(WEIGHTS + 2), $v28, $v23

# From a parameter in 32,768ths, signed, and with SLOPES. Next to an end, the inner point counts as the hint says.
basis:
    vxor    $v24, parameter, k[ALMOST_ONE]
    vmulf   $v(SLOPES + 2), parameter, parameter
    vge     $v25, parameter, hint[0]
    vge     $v23, parameter, k[INSET]
    vmulf   $v(SLOPES), $v24, $v24
    vge     $v26, $v24, hint[1]
    vge     $v(SLOPES + 1), $v24, k[INSET]
    vmulf   $v(WEIGHTS + 3), $v(SLOPES + 2), parameter
    vmulf   $v(WEIGHTS), $v(SLOPES), $v24
    vmulf   scratch, $v(SLOPES), $v25
    vmacf   scratch, $v(SLOPES), $v25
    vmacf   $v(WEIGHTS + 1), $v(SLOPES), $v25
    vmulf   scratch, $v(SLOPES + 2), $v26
    vmacf   scratch, $v(SLOPES + 2), $v26
    vmacf   $v(WEIGHTS + 2), $v(SLOPES + 2), $v26
    vmulf   scratch, $v(SLOPES + 1), $v23
    jr      $ra
    vmacf   $v(SLOPES + 1), $v(SLOPES + 1), $v23
