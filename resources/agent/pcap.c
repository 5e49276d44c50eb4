/* The fabric of a Zynq-7000, through PCAP and the SLCR (UG585, chapters 6 and 25).
 * Registers and the order of a load are checked against Linux's drivers/fpga/zynq-fpga.c, readback against
 * XDcfg_PcapReadback in Xilinx's embeddedsw, and the clock gates against Linux's drivers/clk/zynq/clkc.c.
 * DMA goes past the data cache, which must be off. UG585's "PL Bitstream Readback" adds three rules: nothing can be read
 * before DONE, a buffer starts on 64 bytes, and a read that outruns the DMA leaves it hung for good. */
#include "agent.h"
#include "zynq.h"

#define SLCR_LOCK 0xf8000004u
#define SLCR_UNLOCK 0xf8000008u
#define PCAP_CLK_CTRL 0xf8000168u
#define FPGA_THR_CTRL(clock) (0xf8000174u + 0x10u * (clock))
#define FPGA_THR_CNT(clock) (0xf8000178u + 0x10u * (clock))
#define FPGA_RST_CTRL 0xf8000240u
#define PSS_IDCODE 0xf8000530u
#define LVL_SHFTR_EN 0xf8000900u

#define LOCK_KEY 0x767bu
#define UNLOCK_KEY 0xdf0du
/* On, at a fortieth of the I/O PLL. Reads have no flow control, and the usual fifth gives 400 MB/s to a DMA that takes 145. */
#define SLOW_PCAP_CLOCK (40u << 8 | 1u)
#define FABRIC_CLOCKS 4u
#define ALL_RESETS 0xfu
#define SHIFTERS_TO_FABRIC 0xau
#define SHIFTERS_BOTH_WAYS 0xfu

#define DEVCFG_CTRL 0xf8007000u
#define DEVCFG_INT_STS 0xf800700cu
#define DEVCFG_STATUS 0xf8007014u
#define DEVCFG_DMA_SRC_ADDR 0xf8007018u
#define DEVCFG_DMA_DST_ADDR 0xf800701cu
#define DEVCFG_DMA_SRC_LEN 0xf8007020u
#define DEVCFG_DMA_DST_LEN 0xf8007024u
#define DEVCFG_UNLOCK 0xf8007034u
#define DEVCFG_MCTRL 0xf8007080u

/* The boot ROM should have written it already. Linux writes it again. */
#define DEVCFG_KEY 0x757bdf0du
#define CTRL_PROG_B (1u << 30)
#define CTRL_PCAP_PR (1u << 27)
#define CTRL_PCAP_MODE (1u << 26)
#define CTRL_QUARTER_RATE (1u << 25)
#define MCTRL_LOOPBACK (1u << 4)
#define STATUS_QUEUE_FULL (1u << 31)
#define STATUS_INIT (1u << 4)
#define INT_DMA_AND_PCAP_DONE (1u << 12)
#define INT_FABRIC_DONE (1u << 2)
/* Linux's set, and an overflow of the receive FIFO. */
#define INT_ERRORS 0x00f4c860u
#define INT_ALL 0xf8f7f87fu
/* As an address: PCAP. In an address's low bits: wait for PCAP as well as for memory. */
#define DMA_PCAP 0xffffffffu
#define DMA_LAST 1u

#define GP0_BASE 0x40000000u

/* Microseconds at the least, where PROGRAM_B needs 250 ns. */
#define PULSE_READS 1000u

/* Something near a second, which is many times the longest transfer. */
#ifndef MOST_POLLS
#define MOST_POLLS 5000000u
#endif

static void change(uint32_t address, uint32_t set, uint32_t clear) {
  register_write(address, (register_read(address) | set) & ~clear);
}

static void write_slcr(uint32_t address, uint32_t value) {
  register_write(SLCR_UNLOCK, UNLOCK_KEY);
  register_write(address, value);
  register_write(SLCR_LOCK, LOCK_KEY);
}

static bool wait_for(uint32_t address, uint32_t bits, bool set) {
  for (uint32_t poll = 0; poll < MOST_POLLS; poll++) {
    if (((register_read(address) & bits) != 0) == set) return true;
  }
  return false;
}

/* A refused stream leaves INIT low until this pulse. So, as in U-Boot's zynqpl.c and unlike in Linux, INIT is not waited
 * for beforehand. Nor can its fall then time the pulse. */
static bool pulse_program_pin(void) {
  register_write(DEVCFG_UNLOCK, DEVCFG_KEY);
  change(DEVCFG_CTRL, CTRL_PROG_B, 0);
  change(DEVCFG_CTRL, 0, CTRL_PROG_B);
  for (uint32_t read = 0; read < PULSE_READS; read++) register_read(DEVCFG_CTRL);
  bool fell = wait_for(DEVCFG_STATUS, STATUS_INIT, false);
  change(DEVCFG_CTRL, CTRL_PROG_B, 0);
  return fell && wait_for(DEVCFG_STATUS, STATUS_INIT, true);
}

static bool transfer(uint32_t from, uint32_t to, uint32_t count) {
  register_write(DEVCFG_UNLOCK, DEVCFG_KEY);
  if (register_read(PCAP_CLK_CTRL) != SLOW_PCAP_CLOCK) write_slcr(PCAP_CLK_CTRL, SLOW_PCAP_CLOCK);
  change(DEVCFG_CTRL, CTRL_PCAP_PR | CTRL_PCAP_MODE, CTRL_QUARTER_RATE);
  change(DEVCFG_MCTRL, 0, MCTRL_LOOPBACK);
  if (register_read(DEVCFG_STATUS) & STATUS_QUEUE_FULL) return false;
  register_write(DEVCFG_INT_STS, INT_ALL & ~INT_FABRIC_DONE);
  /* The fourth write starts it. */
  register_write(DEVCFG_DMA_SRC_ADDR, from);
  register_write(DEVCFG_DMA_DST_ADDR, to);
  register_write(DEVCFG_DMA_SRC_LEN, from == DMA_PCAP ? 0 : count);
  register_write(DEVCFG_DMA_DST_LEN, to == DMA_PCAP ? 0 : count);
  return wait_for(DEVCFG_INT_STS, INT_DMA_AND_PCAP_DONE | INT_ERRORS, true) &&
         !(register_read(DEVCFG_INT_STS) & INT_ERRORS);
}

uint32_t device_idcode(void) { return register_read(PSS_IDCODE); }

bool device_done(void) { return register_read(DEVCFG_INT_STS) & INT_FABRIC_DONE; }

bool device_init(void) { return register_read(DEVCFG_STATUS) & STATUS_INIT; }

bool device_clear(void) {
  write_slcr(FPGA_RST_CTRL, ALL_RESETS);
  write_slcr(LVL_SHFTR_EN, 0);
  write_slcr(LVL_SHFTR_EN, SHIFTERS_TO_FABRIC);
  device_set_clock(true);
  if (!pulse_program_pin()) return false;
  register_write(DEVCFG_INT_STS, INT_FABRIC_DONE);
  return true;
}

bool device_write(const uint32_t *words, uint32_t count) {
  return transfer((uint32_t)(uintptr_t)words | DMA_LAST, DMA_PCAP, count);
}

bool device_read(uint32_t *words, uint32_t count) {
  return device_done() && transfer(DMA_PCAP, (uint32_t)(uintptr_t)words | DMA_LAST, count);
}

void device_connect(void) {
  if (!wait_for(DEVCFG_INT_STS, INT_FABRIC_DONE, true)) return;
  write_slcr(LVL_SHFTR_EN, SHIFTERS_BOTH_WAYS);
  write_slcr(FPGA_RST_CTRL, 0);
}

/* A throttle count that is not zero holds a clock until it is told to count, and zero lets it run freely. */
void device_set_clock(bool running) {
  for (uint32_t clock = 0; clock < FABRIC_CLOCKS; clock++) {
    write_slcr(FPGA_THR_CTRL(clock), 0);
    write_slcr(FPGA_THR_CNT(clock), running ? 0 : 1);
  }
}

/* A design may clock GP0 from any of the fabric clocks, so none may be held. */
bool bus_ready(void) {
  for (uint32_t clock = 0; clock < FABRIC_CLOCKS; clock++) {
    if (register_read(FPGA_THR_CNT(clock)) != 0) return false;
  }
  return device_done() && (register_read(LVL_SHFTR_EN) & SHIFTERS_BOTH_WAYS) == SHIFTERS_BOTH_WAYS &&
         (register_read(FPGA_RST_CTRL) & ALL_RESETS) == 0;
}

bool bus_read(uint32_t address, uint32_t *value) { return guarded_read(GP0_BASE + address, value); }

bool bus_write(uint32_t address, uint32_t value) { return guarded_write(GP0_BASE + address, value); }
