/*
 * Relocates a module on the board's own processor. It needs no heap and no C library.
 *
 * `table` describes the static design's slots, and `module` is one template. Refab writes both, as 32-bit words.
 * A position is named by its first slot. The words of a partial go to `sink` one at a time, as numbers: a port that takes
 * bytes needs them highest first. Isolate the slots on the bus before a load, and connect the socket's slot after it.
 */
#ifndef REFAB_RELOCATE_H
#define REFAB_RELOCATE_H

#include <stdint.h>

#define REFAB_BAD_DATA (-1)     /* The table or the module is not one, or is of another version. */
#define REFAB_NO_POSITION (-2)  /* The module's shape does not fit at that slot. */
#define REFAB_OTHER_SOCKET (-3) /* The module was built for a static design with other ports. */

typedef void refab_sink(void *context, uint32_t word);

/* Each gives the slot whose ports the module uses there. On an error, nothing has gone to the sink. */
int refab_socket(const uint32_t *table, const uint32_t *module, uint32_t slot);

/* The slots that it covers must be empty, or hold only modules that it covers wholly. */
int refab_load(const uint32_t *table, const uint32_t *module, uint32_t slot, refab_sink *sink, void *context);

/* Empties the slots that the module covers there. */
int refab_unload(const uint32_t *table, const uint32_t *module, uint32_t slot, refab_sink *sink, void *context);

#endif
