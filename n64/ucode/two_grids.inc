# Two grids of positions, so that one is filled while DMA sends the other to RDRAM.

.symbol VERTEX_STRIDE, 8

.include "commands.inc"

.symbol ROW,       9*VERTEX_STRIDE
.symbol TO_CENTRE, 40*VERTEX_STRIDE
.symbol GRID_A,    WORKSPACE
.symbol GRID_B,    GRID_A + 81*VERTEX_STRIDE
.symbol GRIDS_END, GRID_B + 81*VERTEX_STRIDE

# The middle of the grid being filled: from there, sdv's short offset reaches every vertex.
.name centre, $17

.macro first_grid
    li      centre, GRID_A + TO_CENTRE
.endm

# Hands the grid to "save vertices". The other may still be on its way out, until the engine
# has been seen idle.
.macro offer_grid
    addiu   grid, centre, -TO_CENTRE
    li      unsettled, DMA_BUSY | DMA_FULL
.endm

# Runs the next command, which must be decoded by now, and turns to the other grid.
.macro leave
    jr      handler
    xori    centre, centre, (GRID_A + TO_CENTRE) ^ (GRID_B + TO_CENTRE)
.endm

# Stores half of a register (0 or 8) as a vertex, numbered row by row.
.macro put register, half, vertex
    sdv     $v(\register)[\half], VERTEX_STRIDE*(\vertex) - TO_CENTRE(centre)
.endm

# Loads a control point, numbered row by row, into half of a register.
.macro get_point register, half, point
    ldv     $v(\register)[\half], CONTROL_POINTS + 8*(\point)($0)
.endm
