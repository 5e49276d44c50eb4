/* What the Zynq's drivers need of the processor. */
#ifndef ZYNQ_H
#define ZYNQ_H

#include <stdbool.h>
#include <stdint.h>

uint32_t register_read(uint32_t address);
void register_write(uint32_t address, uint32_t value);
/* These give false if the access is answered with an error. */
bool guarded_read(uint32_t address, uint32_t *value);
bool guarded_write(uint32_t address, uint32_t value);

#endif
