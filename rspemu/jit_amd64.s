//go:build unix || windows

#include "go_asm.h"
#include "textflag.h"

#define LOW  (RSP_State+State_AccLow)(DI)
#define MID  (RSP_State+State_AccMid)(DI)
#define HIGH (RSP_State+State_AccHigh)(DI)

// NARROW stores the eight 32-bit lanes of Y0, which must be below 1<<16.
#define NARROW(to) \
	VEXTRACTI128 $1, Y0, X1 \
	VPACKUSDW    X1, X0, X0 \
	VMOVDQU      X0, to

// Translated code keeps the chip in DI, the code's start in R8, the links in R9, the budget in
// R10, the instruction count in R11 and the accumulator in Y6 and Y7. It returns its exit in DX.
// It uses no stack and calls nothing, and the runtime never stops a goroutine at an address that
// it does not know, so signals and the garbage collector pass it by.
TEXT ·enter(SB), NOSPLIT, $16-56
	MOVQ      m+0(FP), DI
	MOVQ      code+8(FP), R8
	MOVQ      entry+16(FP), AX
	MOVQ      links+24(FP), R9
	MOVQ      budget+32(FP), R10
	MOVQ      RSP_Instructions(DI), R11
	VPMOVZXWD LOW, Y6
	VPMOVZXWD MID, Y0
	VPMOVZXWD HIGH, Y7
	VPSLLD    $16, Y7, Y7
	VPOR      Y0, Y7, Y7

	CALL AX

	VPSRLD   $16, Y6, Y0
	VPADDD   Y0, Y7, Y7
	VPXOR    Y2, Y2, Y2
	VPBLENDW $0xaa, Y2, Y6, Y0
	NARROW(LOW)
	VPBLENDW $0xaa, Y2, Y7, Y0
	NARROW(MID)
	VPSRLD   $16, Y7, Y0
	NARROW(HIGH)
	VZEROUPPER
	MOVQ     R11, RSP_Instructions(DI)
	MOVL     DX, exit+40(FP)
	MOVQ     R10, left+48(FP)
	RET
