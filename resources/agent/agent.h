/* Refab's agent: the far end of its serial protocol. The core in agent.c is freestanding C11 that knows no hardware.
 * A port feeds it bytes, and supplies the functions below. */
#ifndef AGENT_H
#define AGENT_H

#include <stdbool.h>
#include <stdint.h>

/* Takes one byte from the line. When the byte completes a request, this executes it and sends the reply. */
void agent_receive(uint8_t byte);

void line_send(uint8_t byte);

/* Each of these ends in bounded time. Those that return false have failed. */
uint32_t device_idcode(void);
/* The levels of DONE and INIT_B. The host reads nothing else until DONE is high. */
bool device_done(void);
bool device_init(void);
/* Parts the fabric from the processor, and clears its configuration. */
bool device_clear(void);
/* `words` starts on a multiple of 64 bytes. */
bool device_write(const uint32_t *words, uint32_t count);
bool device_read(uint32_t *words, uint32_t count);
/* Joins the fabric to the processor again, if its configuration is done. */
void device_connect(void);
void device_set_clock(bool running);

/* False while an access to the fabric's bus would hang the processor, as far as it can tell. */
bool bus_ready(void);
/* `address` is a multiple of 4, below 1 GiB. These give false if the bus answers with an error. */
bool bus_read(uint32_t address, uint32_t *value);
bool bus_write(uint32_t address, uint32_t value);

#endif
