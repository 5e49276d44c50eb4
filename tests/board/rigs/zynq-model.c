/* Runs the agent's core and its PCAP driver on the host. The line is the terminal named by the first argument. The
 * registers are a model that ends the program at anything that a Zynq would not take. The fabric
 * is whatever answers on standard input and output: a letter and a word, with more words for W and after R and D. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "agent.h"
#include "zynq.h"

static uint32_t slcr[0x400] = {[0x168 / 4] = 0x501}, devcfg[0x40] = {[0] = 0x42000000, [0x80 / 4] = 0x10};
static bool unlocked, devcfg_unlocked;
static uint8_t outgoing[1 << 17];
static size_t outgoing_size;

static void require(bool holds, const char *rule) {
  if (holds) return;
  fprintf(stderr, "broken rule: %s\n", rule);
  exit(3);
}

static void tell(char letter, uint32_t word) {
  putchar(letter);
  fwrite(&word, 4, 1, stdout);
}

static void take(uint32_t *words, uint32_t count) {
  fflush(stdout);
  if (fread(words, 4, count, stdin) != count) exit(0);
}

enum { DONE = 1, REFUSED = 2, HUNG = 4 };

/* The flag for DONE stays set until it is cleared. */
static uint32_t sense(void) {
  uint32_t fabric;
  tell('D', 0);
  take(&fabric, 1);
  if (fabric & DONE) devcfg[3] |= 4;
  return fabric;
}

static void run_dma(uint32_t from, uint32_t to, uint32_t from_count, uint32_t to_count) {
  require((devcfg[0] & 0x4e000000) == 0x4c000000, "PCAP is selected, at full rate, with PROG_B high");
  require(!(devcfg[0x80 / 4] & 0x10), "loopback is off");
  require(!(devcfg[3] & 0x1000), "the last transfer's flag was cleared");
  uint32_t memory = from == UINT32_MAX ? to : from;
  require((memory & 63) == 1, "the buffer starts on 64 bytes, and is marked as the last");
  require(slcr[0x168 / 4] & 1, "PCAP's clock is on");
  uint32_t *words = (uint32_t *)(uintptr_t)(memory - 1);
  if (to == UINT32_MAX) {
    tell('W', from_count);
    fwrite(words, 4, from_count, stdout);
  } else {
    require(devcfg[3] & 4, "nothing is read before DONE");
    /* Four bytes in every other cycle of a 1000 MHz PLL, divided. */
    require(2000 / (slcr[0x168 / 4] >> 8 & 63) < 145, "PCAP gives no more than the DMA can take");
    tell('R', to_count);
    take(words, to_count);
  }
  if (!(sense() & HUNG)) devcfg[3] |= 0x3000;
}

static void write_slcr(uint32_t offset, uint32_t value) {
  if (offset == 4 || offset == 8) {
    require(value == (offset == 8 ? 0xdf0d : 0x767b), "the SLCR's key is right");
    unlocked = offset == 8;
    return;
  }
  require(unlocked, "the SLCR is unlocked");
  slcr[offset / 4] = value;
  if (offset == 0x178) tell('C', value == 0);
  if (offset == 0x240) tell('J', value == 0 && slcr[0x900 / 4] == 0xf);
}

void register_write(uint32_t address, uint32_t value) {
  uint32_t offset = address & 0xfff;
  if (address >> 12 == 0xf8000) return write_slcr(offset, value);
  require(address >> 8 == 0xf80070, "the address is a register");
  if (offset == 0x34) {
    require(value == 0x757bdf0d, "devcfg's key is right");
    devcfg_unlocked = true;
  }
  require(devcfg_unlocked, "devcfg is unlocked");
  if (offset == 0 && devcfg[0] & ~value & 1u << 30) {
    require(slcr[0x240 / 4] == 0xf && slcr[0x900 / 4] != 0xf, "the fabric is parted before it is cleared");
    tell('P', 0);
  }
  devcfg[offset / 4] = offset == 0xc ? devcfg[3] & ~value : value;
  if (offset == 0x24) run_dma(devcfg[6], devcfg[7], devcfg[8], devcfg[9]);
}

uint32_t register_read(uint32_t address) {
  if (address >> 12 == 0xf8000) return slcr[(address & 0xfff) / 4];
  require(address >> 8 == 0xf80070, "the address is a register");
  /* INIT follows PROG_B until a stream is refused, and the queue is empty. */
  if (address == 0xf8007014) return 1u << 30 | (devcfg[0] >> 30 & 1 && !(sense() & REFUSED)) << 4;
  return devcfg[(address & 0xff) / 4];
}

/* GP0 leads to what request-slave.v has: a memory, a counter of reads, and from 30000000 errors. */
static uint32_t bus_memory[256], bus_counter;

static bool access_gp0(uint32_t address) {
  require(address >> 30 == 1 && address % 4 == 0, "the address is a word of GP0");
  require(sense() & DONE && slcr[0x900 / 4] == 0xf && slcr[0x178 / 4] == 0, "GP0 can answer");
  tell('B', address);
  return address < 0x70000000;
}

bool guarded_read(uint32_t address, uint32_t *value) {
  *value = 0xbad;
  if (!access_gp0(address)) return false;
  *value = address < 0x50000000 ? bus_memory[address / 4 % 256] : bus_counter++;
  return true;
}

bool guarded_write(uint32_t address, uint32_t value) {
  if (!access_gp0(address)) return false;
  if (address < 0x50000000) bus_memory[address / 4 % 256] = value;
  return true;
}

void line_send(uint8_t byte) { outgoing[outgoing_size++] = byte; }

int main(int count, char **arguments) {
  require(count == 3, "the arguments are a terminal and an IDCODE");
  int line = open(arguments[1], O_RDWR | O_NOCTTY);
  slcr[0x530 / 4] = (uint32_t)strtoul(arguments[2], NULL, 0);
  uint8_t incoming[4096];
  for (ssize_t size; (size = read(line, incoming, sizeof incoming)) > 0;) {
    for (ssize_t at = 0; at < size; at++) {
      agent_receive(incoming[at]);
      if (outgoing_size == 0) continue;
      /* The fabric has seen everything before the host hears of it. */
      sense();
      if (write(line, outgoing, outgoing_size) < 0) return 0;
      outgoing_size = 0;
    }
  }
  return 0;
}
