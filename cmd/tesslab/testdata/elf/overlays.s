# For GNU as. It calls two overlays at one address, and sends the RDP the two words at `result`.
    .set noreorder
    .data
result: .word 40, 0

    .text
    .globl main
unused: break
main:
    jal     call
    li      $4, 0x2000
    jal     call
    li      $4, 0x2100
    li      $2, 2
    mtc0    $2, $11
    li      $2, 8
    mtc0    $2, $9
    break

call:
    li      $2, 0x1200
    mtc0    $2, $0
    mtc0    $4, $1
    li      $2, 31
    mtc0    $2, $2
wait:
    mfc0    $2, $6
    bnez    $2, wait
    lw      $3, %lo(result)($0)
    j       add_two
    nop

    .section .first, "ax"
add_two:
    addiu   $3, $3, 2
    jr      $31
    sw      $3, %lo(result)($0)

    .section .second, "ax"
double:
    addu    $3, $3, $3
    jr      $31
    sw      $3, %lo(result)($0)
