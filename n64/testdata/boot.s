# Starts a task as libultra's boot microcode does: the data to the start of DMEM, all of IMEM above this stub from
# the text, and then a jump there with the task's header in $1.
.name task, $1
.name value, $2

.macro fetch near, field
    li      $3, \near
    mtc0    $3, $c0
    lw      $3, \field(task)
    mtc0    $3, $c1
    mtc0    value, $c2
wait\@:
    mfc0    $3, $c6
    bnez    $3, wait\@
    nop
.endm

    li      task, 0xfc0
    lw      value, 0x1c(task)
    addiu   value, value, -1
    fetch   0, 0x18
    li      value, 0xf7f
    fetch   0x1080, 0x10
    j       0x80
    mtc0    $0, $c7
