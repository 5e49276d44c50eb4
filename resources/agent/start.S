/* Entry on a Cortex-A9 whose MMU and data cache are off, as the first-stage boot loader and XSCT leave them. */
  .arm
  .section .text.start, "ax"
  .global _start
_start:
  cpsid aif
  mrc p15, 0, r0, c0, c0, 5 /* MPIDR: only the first core goes on */
  tst r0, #3
  bne park

  mov r0, #0
  mcr p15, 0, r0, c7, c5, 0 /* ICIALLU: empty the instruction cache */
  mrc p15, 0, r1, c1, c0, 0
  orr r1, r1, #(1 << 12)    /* SCTLR.I: and use it */
  bic r1, r1, #(1 << 13)    /* SCTLR.V: take exceptions at VBAR */
  mcr p15, 0, r1, c1, c0, 0
  ldr r1, =vectors
  mcr p15, 0, r1, c12, c0, 0 /* VBAR */
  isb

  ldr sp, =stack_top
  ldr r1, =bss_start
  ldr r2, =bss_end
clear:
  cmp r1, r2
  strlo r0, [r1], #4
  blo clear
  bl main
park:
  wfe
  b park
