# The weights of a cubic's four control points, for eight parameters.

.symbol WEIGHTS, 18                         # 4 registers
.symbol SLOPES,  27                         # 3 registers: the weights of the differences between points
.name parameter, $v22
.name hint,      $v30                       # of a patch's record

.name eighths, $v29

# Bernstein weights at t = e/8, where each lane of `eighths` has its own e. They are unsigned 0.16 and halved, so
# that they are exact and a weight of 1 fits:
#   WEIGHTS = 64 (8 - e)^3,  192 e (8 - e)^2,  192 e^2 (8 - e),  64 e^3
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

# Weights for tangents, all s.15, where each lane of `parameter` has its own t, and s = 1 - t:
#   WEIGHTS = s^3,  3 s^2 max(t, hint[0]),  3 t^2 max(s, hint[1]),  t^3
#   SLOPES  = s^2,  2 max(s, INSET) max(t, INSET),  t^2
# The lower bounds keep some weight on the inner points, so that a tangent does not vanish where points coincide.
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
