#include "go_asm.h"
#include "textflag.h"

// EIGHT does a step for each of the eight sums, with its offset in bytes.
#define EIGHT(step) \
	step(0, Y0); \
	step(32, Y1); \
	step(64, Y2); \
	step(96, Y3); \
	step(128, Y4); \
	step(160, Y5); \
	step(192, Y6); \
	step(224, Y7)

#define CLEAR(at, sum) VXORPS sum, sum, sum
#define ADD(at, sum) VFMADD231PS at(AX), Y8, sum
#define STORE(at, sum) VMOVUPS sum, at(DI)

// Eight sums at once hide the latency of the multiply-add.
TEXT ·weighAVX2(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	MOVQ stride+48(FP), DX
	MOVQ weights_base+56(FP), R8
	MOVQ weights_len+64(FP), R9

block:
	EIGHT(CLEAR)
	MOVQ SI, AX
	XORQ BX, BX

tap:
	VBROADCASTSS (R8)(BX*4), Y8
	EIGHT(ADD)
	LEAQ (AX)(DX*4), AX
	INCQ BX
	CMPQ BX, R9
	JLT  tap

	EIGHT(STORE)
	ADDQ $(4*const_Width), SI
	ADDQ $(4*const_Width), DI
	SUBQ $const_Width, CX
	JGT  block
	VZEROUPPER
	RET

#define NOT_LESS $13

// HORNER sets sum to sum × x + a coefficient.
#define HORNER(coefficient, x, sum) \
	VBROADCASTSS coefficient, Y7; \
	VFMADD213PS  Y7, x, sum

// The steps are those of powerPortably.
TEXT ·powerAVX2(SB), NOSPLIT, $0-48
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	MOVQ         exponents_base+24(FP), SI
	MOVSS        $(1e-30), X9 // tiny
	MOVL         $const_rootHalfBits, AX
	VMOVD        AX, X8
	VPBROADCASTD X8, Y8
	VBROADCASTSS X9, Y9
	VBROADCASTSS ·expSeries+24(SB), Y10 // 1

next:
	VMOVUPS (DI), Y0
	VCMPPS  NOT_LESS, Y9, Y0, Y6 // not tiny
	VMAXPS  Y9, Y0, Y0

	VPSUBD       Y8, Y0, Y1
	VPSRAD       $const_mantissaBits, Y1, Y1 // octave
	VPSLLD       $const_mantissaBits, Y1, Y2
	VPSUBD       Y2, Y0, Y0 // m
	VADDPS       Y10, Y0, Y2
	VSUBPS       Y10, Y0, Y0
	VDIVPS       Y2, Y0, Y0 // s
	VMULPS       Y0, Y0, Y2 // q
	VBROADCASTSS ·logSeries(SB), Y3
	HORNER(·logSeries+4(SB), Y2, Y3)
	HORNER(·logSeries+8(SB), Y2, Y3)
	HORNER(·logSeries+12(SB), Y2, Y3)
	VCVTDQ2PS    Y1, Y1
	VFMADD231PS  Y0, Y3, Y1
	VMULPS       (SI), Y1, Y1 // log

	VCVTPS2DQ    Y1, Y2 // whole
	VCVTDQ2PS    Y2, Y0
	VSUBPS       Y0, Y1, Y0 // f
	VBROADCASTSS ·expSeries(SB), Y3
	HORNER(·expSeries+4(SB), Y0, Y3)
	HORNER(·expSeries+8(SB), Y0, Y3)
	HORNER(·expSeries+12(SB), Y0, Y3)
	HORNER(·expSeries+16(SB), Y0, Y3)
	HORNER(·expSeries+20(SB), Y0, Y3)
	HORNER(·expSeries+24(SB), Y0, Y3)
	VPSLLD       $const_mantissaBits, Y2, Y2
	VPADDD       Y2, Y3, Y3
	VANDPS       Y6, Y3, Y3
	VMOVUPS      Y3, (DI)

	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $8, CX
	JGT  next
	VZEROUPPER
	RET
