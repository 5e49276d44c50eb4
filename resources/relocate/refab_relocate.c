/* A frame of the partial is the static design's, with the template's bits inverted. docs/slots.md has the formats. */
#include "refab_relocate.h"

#define TABLE_MARK 0x52465331u  /* RFS1 */
#define MODULE_MARK 0x52464d31u /* RFM1 */

enum { FRAME_WORDS = 101, ROUTING_FRAMES = 26, CONTENT_FRAMES = 128, FIRST_LUT_FRAME = 32 };
enum { ECC_WORD = 50, ECC_BITS = 0x1fff };

/* A SLICEM keeps its tables in the same four frames as a SLICEL. For each of its own, this is the SLICEL's. */
static const uint8_t SLICEL_FRAMES[] = {35, 34, 32, 33};

/* From UG470, chapter 5. */
enum { CRC = 0, FAR = 1, FDRI = 2, CMD = 4, CTL0 = 5, MASK = 6, IDCODE = 12 };
enum { NULL_COMMAND = 0, WCFG = 1, START = 5, RCRC = 7, GRESTORE = 10, SHUTDOWN = 11, DESYNC = 13 };
enum { GLUTMASK_B = 1 << 8, NO_FALLBACK = 1 << 10 };
#define NOOP 0x20000000u
#define TYPE_1_WRITE 0x30000000u
#define TYPE_2_WRITE 0x50000000u
#define CRC_POLYNOMIAL 0x82f63b78u
#define PARKED_ADDRESS 0x03be0000u

struct column {
  uint32_t letter, address, frames, control_frame;
  /* For block RAM: its contents, and how many frames must follow to flush them. */
  uint32_t content_address, content_pads;
  uint32_t routing[ROUTING_FRAMES * FRAME_WORDS];
};

struct slot {
  uint32_t x, y;
  struct column columns[2];
};

/* Word 50 of each control frame follows the slots. */
struct table {
  uint32_t mark, idcode, control_address, control_frames, slot_count;
  struct slot slots[];
};

/* A letter for each column follows, and then the frames. */
struct module {
  uint32_t mark, columns, rows, socket_column, cleared_bits;
  uint32_t rest[];
};

struct position {
  const struct table *table;
  const struct module *module;
  const struct slot *first;
};

struct stream {
  refab_sink *sink;
  void *context;
  uint32_t crc;
};

static int has_slices(uint32_t letter) { return letter == 'L' || letter == 'M'; }

/* The columns of a position are counted from left to right, and then upward. Gives 0 where the area has no slot. */
static const struct slot *slot_of(const struct position *at, uint32_t index) {
  uint32_t x = at->first->x + (index % at->module->columns & ~1u);
  uint32_t y = at->first->y + index / at->module->columns;
  for (uint32_t slot = 0; slot < at->table->slot_count; slot++)
    if (at->table->slots[slot].x == x && at->table->slots[slot].y == y) return &at->table->slots[slot];
  return 0;
}

static const struct column *column_of(const struct position *at, uint32_t index) {
  return &slot_of(at, index)->columns[index % 2];
}

static uint32_t column_count(const struct position *at) { return at->module->columns * at->module->rows; }

static uint32_t letter_of(const struct position *at, uint32_t index) {
  return at->module->rest[index % at->module->columns];
}

/* How many logic frames the template has for a column. */
static uint32_t logic_frames(const struct position *at, uint32_t index) {
  return letter_of(at, index) == '-' ? ROUTING_FRAMES : column_of(at, index)->frames;
}

static const uint32_t *changes_to(const struct position *at, uint32_t index) {
  const uint32_t *changes = at->module->rest + at->module->columns;
  for (uint32_t before = 0; before < index; before++)
    changes += FRAME_WORDS * (logic_frames(at, before) + (letter_of(at, before) == 'B' ? CONTENT_FRAMES : 0));
  return changes;
}

static uint32_t count_cleared_bits(const struct position *at) {
  uint32_t count = 0;
  for (uint32_t index = 0; index < column_count(at); index++) {
    const uint32_t *routing = column_of(at, index)->routing;
    const uint32_t *changes = changes_to(at, index);
    for (uint32_t word = 0; word < ROUTING_FRAMES * FRAME_WORDS; word++) {
      uint32_t cleared = routing[word] & changes[word];
      if (word % FRAME_WORDS == ECC_WORD) cleared &= ~(uint32_t)ECC_BITS;
      for (; cleared; cleared &= cleared - 1) count++;
    }
  }
  return count;
}

static int find_position(struct position *at, const uint32_t *table, const uint32_t *module, uint32_t slot) {
  at->table = (const struct table *)table;
  at->module = (const struct module *)module;
  if (at->table->mark != TABLE_MARK || at->module->mark != MODULE_MARK) return REFAB_BAD_DATA;
  if (slot >= at->table->slot_count) return REFAB_NO_POSITION;
  at->first = &at->table->slots[slot];
  for (uint32_t index = 0; index < column_count(at); index++) {
    if (!slot_of(at, index)) return REFAB_NO_POSITION;
    uint32_t wanted = letter_of(at, index);
    uint32_t found = column_of(at, index)->letter;
    if (wanted != '-' && wanted != found && !(wanted == 'L' && found == 'M')) return REFAB_NO_POSITION;
  }
  /* A socket is in the first column of its slot that has slices. */
  const struct slot *socket = slot_of(at, at->module->socket_column);
  if (at->module->socket_column % 2 == 1 && has_slices(socket->columns[0].letter)) return REFAB_NO_POSITION;
  if (count_cleared_bits(at) != at->module->cleared_bits) return REFAB_OTHER_SOCKET;
  return (int)(socket - at->table->slots);
}

static void put(struct stream *out, uint32_t word, uint32_t times) {
  while (times--) out->sink(out->context, word);
}

static uint32_t shift_crc(uint32_t crc, uint32_t bits) {
  while (bits--) crc = crc >> 1 ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  return crc;
}

static void put_data(struct stream *out, uint32_t reg, uint32_t word) {
  put(out, word, 1);
  out->crc = shift_crc(shift_crc(out->crc ^ word, 32) ^ reg, 5);
}

static void write_register(struct stream *out, uint32_t reg, uint32_t value) {
  put(out, TYPE_1_WRITE | reg << 13 | 1, 1);
  put_data(out, reg, value);
  if (reg == CRC || (reg == CMD && value == RCRC)) out->crc = 0;
}

static void command(struct stream *out, uint32_t code) {
  write_register(out, CMD, code);
  put(out, NOOP, 1);
}

static void write_control(struct stream *out, uint32_t mask, uint32_t value) {
  write_register(out, MASK, mask);
  write_register(out, CTL0, value);
}

static void start_burst(struct stream *out, uint32_t address, uint32_t frames) {
  command(out, WCFG);
  write_register(out, FAR, address);
  put(out, NOOP, 1);
  put(out, TYPE_1_WRITE | FDRI << 13, 1);
  put(out, TYPE_2_WRITE | frames * FRAME_WORDS, 1);
}

/* Either may be 0, for a frame of zeros. */
static void put_frame(struct stream *out, const uint32_t *frame, const uint32_t *changes) {
  for (uint32_t word = 0; word < FRAME_WORDS; word++)
    put_data(out, FDRI, (frame ? frame[word] : 0) ^ (changes ? changes[word] : 0));
}

/* They close every other column to the chip-wide GRESTORE, which leaves the neighbours' registers as they are. */
static void write_control_frames(struct stream *out, const struct position *at) {
  const uint32_t *marks = (const uint32_t *)&at->table->slots[at->table->slot_count];
  start_burst(out, at->table->control_address, at->table->control_frames);
  for (uint32_t frame = 0; frame < at->table->control_frames; frame++) {
    uint32_t mark = marks[frame];
    for (uint32_t index = 0; index < column_count(at); index++)
      if (column_of(at, index)->control_frame == frame) mark = 0;
    for (uint32_t word = 0; word < FRAME_WORDS; word++) put_data(out, FDRI, word == ECC_WORD ? mark : 0);
  }
}

static void write_column(struct stream *out, const struct position *at, uint32_t index, int loads) {
  const struct column *column = column_of(at, index);
  const uint32_t *changes = changes_to(at, index);
  uint32_t changed_frames = loads ? logic_frames(at, index) : 0;
  int is_reordered = letter_of(at, index) == 'L' && column->letter == 'M';

  /* The device holds the last frame of a burst in its buffer, so one more must follow to flush it. */
  start_burst(out, column->address, column->frames + 1);
  for (uint32_t minor = 0; minor < column->frames; minor++) {
    uint32_t own = is_reordered && minor >= FIRST_LUT_FRAME ? SLICEL_FRAMES[minor - FIRST_LUT_FRAME] : minor;
    put_frame(out, minor < ROUTING_FRAMES ? column->routing + minor * FRAME_WORDS : 0,
              minor < changed_frames ? changes + own * FRAME_WORDS : 0);
  }
  put_frame(out, 0, 0);
  if (column->letter != 'B') return;

  uint32_t content_frames = loads && letter_of(at, index) == 'B' ? CONTENT_FRAMES : 0;
  start_burst(out, column->content_address, CONTENT_FRAMES + column->content_pads);
  for (uint32_t minor = 0; minor < CONTENT_FRAMES + column->content_pads; minor++)
    put_frame(out, 0, minor < content_frames ? changes + (column->frames + minor) * FRAME_WORDS : 0);
}

/* In the sequence of Vivado's RESET_AFTER_RECONFIG. */
static int write_partial(const uint32_t *table, const uint32_t *module, uint32_t slot, int loads, struct stream *out) {
  struct position at;
  int socket = find_position(&at, table, module, slot);
  if (socket < 0) return socket;

  put(out, 0xffffffffu, 8);
  put(out, 0x000000bbu, 1);
  put(out, 0x11220044u, 1);
  put(out, 0xffffffffu, 2);
  put(out, 0xaa995566u, 1);
  put(out, NOOP, 1);
  command(out, RCRC);
  put(out, NOOP, 1);
  write_register(out, IDCODE, at.table->idcode);
  write_control_frames(out, &at);
  write_register(out, CRC, out->crc);
  command(out, SHUTDOWN);
  write_register(out, CRC, out->crc);
  put(out, NOOP, 4);

  write_register(out, CMD, NULL_COMMAND);
  write_control(out, GLUTMASK_B, GLUTMASK_B);
  write_control(out, NO_FALLBACK, NO_FALLBACK);
  for (uint32_t index = 0; index < column_count(&at); index++) write_column(out, &at, index, loads);
  command(out, GRESTORE);
  write_control(out, GLUTMASK_B, 0);
  command(out, START);
  write_register(out, FAR, PARKED_ADDRESS);
  write_register(out, CRC, out->crc);
  command(out, DESYNC);
  put(out, NOOP, 15);
  return socket;
}

int refab_socket(const uint32_t *table, const uint32_t *module, uint32_t slot) {
  struct position at;
  return find_position(&at, table, module, slot);
}

int refab_load(const uint32_t *table, const uint32_t *module, uint32_t slot, refab_sink *sink, void *context) {
  struct stream out = {sink, context, 0};
  return write_partial(table, module, slot, 1, &out);
}

int refab_unload(const uint32_t *table, const uint32_t *module, uint32_t slot, refab_sink *sink, void *context) {
  struct stream out = {sink, context, 0};
  return write_partial(table, module, slot, 0, &out);
}
