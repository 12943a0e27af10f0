#include "go_asm.h"
#include "textflag.h"

#define AT_MOST $2

// GAP adds to Y0 the squared gap along one axis. Y7 is zero.
#define GAP(axis) \
	VBROADCASTSS (4*axis)(BX), Y1             \
	VMOVUPS      (node_low+32*axis)(AX), Y2   \
	VSUBPS       Y1, Y2, Y2                   \
	VSUBPS       (node_high+32*axis)(AX), Y1, Y1 \
	VMAXPS       Y1, Y2, Y1                   \
	VMAXPS       Y7, Y1, Y1                   \
	VMULPS       Y1, Y1, Y1                   \
	VADDPS       Y1, Y0, Y0

TEXT ·avxSquaredDistances(SB), NOSPLIT, $0-36
	MOVQ         n+0(FP), AX
	MOVQ         point+8(FP), BX
	MOVQ         distances+24(FP), CX
	VXORPS       Y7, Y7, Y7
	VXORPS       Y0, Y0, Y0
	GAP(0)
	GAP(1)
	GAP(2)
	VMOVUPS      Y0, (CX)
	VBROADCASTSS bound+16(FP), Y1
	VCMPPS       AT_MOST, Y1, Y0, Y0
	VMOVMSKPS    Y0, AX
	VZEROUPPER
	MOVL         AX, ret+32(FP)
	RET

// SLAB finds where the line enters and leaves along one axis.
#define SLAB(axis, enters, leaves) \
	VBROADCASTSS (line_origin+4*axis)(BX), Y4  \
	VBROADCASTSS (line_inverse+4*axis)(BX), Y5 \
	VMOVUPS      (node_low+32*axis)(AX), Y6    \
	VMOVUPS      (node_high+32*axis)(AX), Y7   \
	VSUBPS       Y4, Y6, Y6                    \
	VSUBPS       Y4, Y7, Y7                    \
	VMULPS       Y5, Y6, Y6                    \
	VMULPS       Y5, Y7, Y7                    \
	VMINPS       Y6, Y7, enters                \
	VMAXPS       Y6, Y7, leaves

TEXT ·avxLineDistances(SB), NOSPLIT, $0-36
	MOVQ         n+0(FP), AX
	MOVQ         l+8(FP), BX
	MOVQ         distances+24(FP), CX
	SLAB(0, Y0, Y1)
	SLAB(1, Y2, Y3)
	VMAXPS       Y2, Y0, Y0
	VMINPS       Y3, Y1, Y1
	SLAB(2, Y2, Y3)
	VMAXPS       Y2, Y0, Y0
	VMINPS       Y3, Y1, Y1
	VCMPPS       AT_MOST, Y1, Y0, Y2 // it enters before it leaves
	VXORPS       Y7, Y7, Y7
	VSUBPS       Y1, Y7, Y1
	VMAXPS       Y1, Y0, Y0
	VMAXPS       Y7, Y0, Y0
	VMOVUPS      Y0, (CX)
	VBROADCASTSS bound+16(FP), Y1
	VCMPPS       AT_MOST, Y1, Y0, Y0
	VANDPS       Y2, Y0, Y0
	VMOVMSKPS    Y0, AX
	VZEROUPPER
	MOVL         AX, ret+32(FP)
	RET

DATA one<>(SB)/4, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $4

// The ways from each triangle's first corner: to the point, and to the other two corners.
#define APX Y0
#define APY Y1
#define APZ Y2
#define AB(axis) (leaf_ab+32*axis)(AX)
#define AC(axis) (leaf_ac+32*axis)(AX)
// Their dot products.
#define PB Y3
#define PC Y4
#define BB Y5
#define BC Y6
#define CC Y7
#define ZERO Y8
#define ONE Y9
#define LEAST Y10
#define U Y11
#define V Y12

#define PRODUCTS(axis, ap) \
	VBROADCASTSS (4*axis)(BX), ap         \
	VSUBPS       (leaf_a+32*axis)(AX), ap, ap \
	VMOVUPS      AB(axis), Y13            \
	VMOVUPS      AC(axis), Y14            \
	VFMADD231PS  ap, Y13, PB              \
	VFMADD231PS  ap, Y14, PC              \
	VFMADD231PS  Y13, Y13, BB             \
	VFMADD231PS  Y13, Y14, BC             \
	VFMADD231PS  Y14, Y14, CC

// CLAMP also turns NaN into 0.
#define CLAMP(t) \
	VMAXPS ZERO, t, t \
	VMINPS ONE, t, t

#define OFFSET(axis, ap, u, v) \
	VMOVAPS      ap, Y14          \
	VFNMADD231PS AB(axis), u, Y14 \
	VFNMADD231PS AC(axis), v, Y14 \
	VFMADD231PS  Y14, Y14, Y13

// TRY lowers LEAST to the squared distance of the triangle's point with these weights.
#define TRY(u, v) \
	VXORPS Y13, Y13, Y13  \
	OFFSET(0, APX, u, v)  \
	OFFSET(1, APY, u, v)  \
	OFFSET(2, APZ, u, v)  \
	VMINPS LEAST, Y13, LEAST

// It tries four points of each triangle: the projection onto its plane, clamped, and onto each edge.
TEXT ·avxNearestLane(SB), NOSPLIT, $0-32
	MOVQ         l+0(FP), AX
	MOVQ         point+8(FP), BX
	VXORPS       ZERO, ZERO, ZERO
	VBROADCASTSS one<>(SB), ONE
	VMOVAPS      ZERO, PB
	VMOVAPS      ZERO, PC
	VMOVAPS      ZERO, BB
	VMOVAPS      ZERO, BC
	VMOVAPS      ZERO, CC
	PRODUCTS(0, APX)
	PRODUCTS(1, APY)
	PRODUCTS(2, APZ)
	VDIVPS       ZERO, ONE, LEAST

	VMULPS       BB, CC, Y15
	VFNMADD231PS BC, BC, Y15 // the determinant
	VMULPS       CC, PB, U
	VFNMADD231PS BC, PC, U
	VMULPS       BB, PC, V
	VFNMADD231PS BC, PB, V
	VDIVPS       Y15, U, U
	VDIVPS       Y15, V, V
	CLAMP(U)
	VSUBPS       U, ONE, Y15
	VMAXPS       ZERO, V, V
	VMINPS       Y15, V, V
	TRY(U, V)

	VDIVPS BB, PB, U
	CLAMP(U)
	TRY(U, ZERO)

	VDIVPS CC, PC, V
	CLAMP(V)
	TRY(ZERO, V)

	VSUBPS BC, BB, BB
	VSUBPS BC, CC, CC
	VSUBPS PB, PC, V
	VADDPS BB, V, V
	VADDPS BB, CC, CC // the third edge's squared length
	VDIVPS CC, V, V
	CLAMP(V)
	VSUBPS V, ONE, U
	TRY(U, V)

	// Spread the least over all lanes, and see which had it.
	VPERM2F128 $1, LEAST, LEAST, Y0
	VMINPS     LEAST, Y0, Y0
	VPERMILPS  $0x4e, Y0, Y1
	VMINPS     Y1, Y0, Y0
	VPERMILPS  $0xb1, Y0, Y1
	VMINPS     Y1, Y0, Y0
	VCMPPS     AT_MOST, Y0, LEAST, Y1
	VMOVMSKPS  Y1, AX
	BSFL       AX, AX
	VMOVSS     X0, squaredDistance+16(FP)
	VZEROUPPER
	MOVQ       AX, lane+24(FP)
	RET
