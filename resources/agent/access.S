/* Loads and stores that survive an error from the fabric, which reaches a Cortex-A9 as a data abort.
 * The abort may be asynchronous, as for a store, and then its return address says little. So such aborts are unmasked
 * only around the access and its barriers, and the handler leaves by the failure exit from wherever it was taken. */
  .arm
  .text

  .global guarded_read, guarded_write, vectors
  .type guarded_read, %function
  .type guarded_write, %function

/* bool guarded_read(uint32_t address, uint32_t *value) */
guarded_read:
  cpsie a
  ldr r2, [r0]
  str r2, [r1]
  b settle

/* bool guarded_write(uint32_t address, uint32_t value) */
guarded_write:
  cpsie a
  str r1, [r0]
settle:
  dsb
  isb
  cpsid a
  mov r0, #1
  bx lr
aborted:
  cpsid a
  mov r0, #0
  bx lr

/* Abort mode has its own lr and sp, so no register of the caller's is touched. Any other abort is a fault in the agent. */
data_abort:
  sub lr, lr, #8
  adr sp, guarded_read
  cmp lr, sp
  blo halt
  adr sp, aborted
  cmp lr, sp
  bhs halt
  mov lr, sp
  movs pc, lr

halt:
  wfe
  b halt

  .balign 32
vectors:
  b halt /* reset */
  b halt /* undefined instruction */
  b halt /* supervisor call */
  b halt /* prefetch abort */
  b data_abort
  b halt /* unused */
  b halt /* IRQ */
  b halt /* FIQ */
