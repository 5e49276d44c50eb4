/* The protocol core, as docs/serial-protocol.md in Refab specifies it. */
#include "agent.h"

enum { FLAG = 0x7e, ESCAPE = 0x7d, ESCAPE_FLIP = 0x20 };
enum { CODE_REPLY = 0x80, CODE_COMPRESSED = 0x40, CODE_VALUE = 0x3f };
enum { IDENTIFY = 0x01, PUT = 0x10, GET = 0x11, SEND = 0x12, RECEIVE = 0x13, CLOCK = 0x14, PINS = 0x15, BUS = 0x16 };
enum { DONE = 0, UNKNOWN_COMMAND = 1, BAD_PAYLOAD = 2, HARDWARE_FAILED = 3 };
enum { STEP_CLEAR = 1, STEP_CONNECT = 2 };
enum { VERSION = 1, KIND_CONFIGURATION_PORT = 1, OFFERS_COMPRESSION = 1, READS_NEED_DONE = 4, HAS_BUS = 16 };
enum { PIN_DONE = 1, PIN_INIT = 2 };
enum { BUS_ALL_MADE = 0, BUS_FAILED = 1, BUS_UNREACHABLE = 2 };

#define HEADER_BYTES 3u
#define CHECKSUM_BYTES 4u
#define MOST_PAYLOAD 32768u
#define BUFFER_WORDS 2097152u
#define CRC_START 0xffffffffu
#define CRC_RESIDUE 0xdebb20e3u
/* A count of zeros or literals that goes on in further bytes. */
#define LONG_COUNT 15u
#define RUN_HEADER_BYTES 5u
#define RUN_WRITES (1u << 31)
#define RUN_RISES (1u << 30)
#define BUS_BYTES (1u << 30)
#define MAX_TRANSFERS 255u

struct payload {
  uint32_t size;
  uint8_t bytes[MOST_PAYLOAD];
};

static struct {
  uint32_t size;
  uint32_t crc;
  bool escaped;
  uint8_t bytes[HEADER_BYTES + MOST_PAYLOAD + CHECKSUM_BYTES];
} frame;

/* The last reply, for a request that comes again. A reply's code is never zero. */
static struct {
  uint8_t header[HEADER_BYTES];
  struct payload payload;
} kept;

/* A request's payload once expanded, and then a reply's before it is compressed. */
static struct payload plain;

/* Aligned for DMA engines. */
static _Alignas(64) uint32_t buffer[BUFFER_WORDS];

static uint32_t crc_step(uint32_t crc, uint8_t byte) {
  crc ^= byte;
  for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1u ? 0xedb88320u : 0u);
  return crc;
}

static uint32_t word_at(const uint8_t *bytes) {
  return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* Counts a byte that does not fit, so that the caller can check once at the end. */
static void append(struct payload *payload, uint32_t byte) {
  if (payload->size < MOST_PAYLOAD) payload->bytes[payload->size] = (uint8_t)byte;
  payload->size++;
}

static void append_word(struct payload *payload, uint32_t word) {
  for (int shift = 24; shift >= 0; shift -= 8) append(payload, word >> shift);
}

static void copy(struct payload *payload, const uint8_t *bytes, uint32_t size) {
  for (uint32_t at = 0; at < size; at++) append(payload, bytes[at]);
}

static bool extend_count(uint32_t *count, const uint8_t **next, const uint8_t *end) {
  for (bool more = *count == LONG_COUNT; more; more = *(*next)++ == 255) {
    if (*next == end) return false;
    *count += **next;
  }
  return true;
}

static bool expand(struct payload *payload, const uint8_t *next, const uint8_t *end) {
  while (next < end) {
    uint32_t zeros = (uint32_t)*next >> 4, literals = *next & LONG_COUNT;
    next++;
    if (!extend_count(&zeros, &next, end) || !extend_count(&literals, &next, end)) return false;
    if (literals > (uint32_t)(end - next) || payload->size + zeros + literals > MOST_PAYLOAD) return false;
    while (zeros-- > 0) append(payload, 0);
    copy(payload, next, literals);
    next += literals;
  }
  return true;
}

static void append_extension(struct payload *payload, uint32_t count) {
  if (count < LONG_COUNT) return;
  for (count -= LONG_COUNT; count >= 255; count -= 255) append(payload, 255);
  append(payload, count);
}

/* False if the bytes get no shorter. */
static bool compress(struct payload *packed, const struct payload *source) {
  const uint8_t *bytes = source->bytes;
  for (uint32_t at = 0, size = source->size; at < size;) {
    uint32_t zeros = 0, literals = 0;
    for (; at < size && bytes[at] == 0; at++) zeros++;
    for (; at < size && (bytes[at] != 0 || (at + 1 < size && bytes[at + 1] != 0)); at++) literals++;
    append(packed, (zeros < LONG_COUNT ? zeros : LONG_COUNT) << 4 | (literals < LONG_COUNT ? literals : LONG_COUNT));
    append_extension(packed, zeros);
    append_extension(packed, literals);
    copy(packed, bytes + at - literals, literals);
  }
  return packed->size < source->size;
}

static bool in_buffer(uint32_t offset, uint32_t count) {
  return offset <= BUFFER_WORDS && count <= BUFFER_WORDS - offset;
}

static uint8_t identify(void) {
  const uint8_t flags = OFFERS_COMPRESSION | READS_NEED_DONE | HAS_BUS;
  const uint8_t common[] = {VERSION, KIND_CONFIGURATION_PORT, flags, MOST_PAYLOAD >> 8, MOST_PAYLOAD & 255};
  copy(&kept.payload, common, sizeof common);
  append_word(&kept.payload, device_idcode());
  return DONE;
}

static uint8_t put(uint32_t offset, const uint8_t *bytes, uint32_t count) {
  if (!in_buffer(offset, count)) return BAD_PAYLOAD;
  for (uint32_t index = 0; index < count; index++) buffer[offset + index] = word_at(bytes + 4 * index);
  return DONE;
}

static uint8_t get(uint32_t offset, uint32_t count) {
  if (!in_buffer(offset, count) || count > MOST_PAYLOAD / 4) return BAD_PAYLOAD;
  plain.size = 0;
  for (uint32_t index = 0; index < count; index++) append_word(&plain, buffer[offset + index]);
  if (compress(&kept.payload, &plain)) return DONE | CODE_COMPRESSED;
  kept.payload.size = 0;
  copy(&kept.payload, plain.bytes, plain.size);
  return DONE;
}

static uint8_t send(uint32_t count, uint8_t steps) {
  if (!in_buffer(0, count) || steps > (STEP_CLEAR | STEP_CONNECT)) return BAD_PAYLOAD;
  if (steps & STEP_CLEAR && !device_clear()) return HARDWARE_FAILED;
  if (count > 0 && !device_write(buffer, count)) return HARDWARE_FAILED;
  if (steps & STEP_CONNECT) device_connect();
  return DONE;
}

static uint8_t receive(uint32_t count) {
  if (!in_buffer(0, count)) return BAD_PAYLOAD;
  return count == 0 || device_read(buffer, count) ? DONE : HARDWARE_FAILED;
}

static uint8_t set_clock(uint8_t running) {
  if (running > 1) return BAD_PAYLOAD;
  device_set_clock(running);
  return DONE;
}

static uint8_t pins(void) {
  append(&kept.payload, (device_done() ? PIN_DONE : 0u) | (device_init() ? PIN_INIT : 0u));
  return DONE;
}

struct run {
  bool writes;
  uint32_t address, stride, count;
  const uint8_t *values;
};

/* Takes the run at `*next`, and moves on. False if it is cut short, empty, unaligned or leaves the bus. */
static bool take_run(struct run *run, const uint8_t **next, const uint8_t *end) {
  if ((uint32_t)(end - *next) < RUN_HEADER_BYTES) return false;
  uint32_t header = word_at(*next);
  run->writes = header & RUN_WRITES;
  run->address = header % BUS_BYTES;
  run->stride = header & RUN_RISES ? 4 : 0;
  run->count = (*next)[4];
  run->values = *next + RUN_HEADER_BYTES;
  uint32_t value_bytes = run->writes ? 4 * run->count : 0;
  if (run->count == 0 || value_bytes > (uint32_t)(end - run->values)) return false;
  *next = run->values + value_bytes;
  return run->address % 4 == 0 && run->address + run->stride * (run->count - 1) < BUS_BYTES;
}

static bool runs_are_valid(const uint8_t *next, const uint8_t *end) {
  uint32_t total = 0;
  for (struct run run; next < end; total += run.count) {
    if (!take_run(&run, &next, end)) return false;
  }
  return total <= MAX_TRANSFERS;
}

/* Reads that are not made give 0, so the host knows the reply's length beforehand. */
static uint8_t bus(uint8_t has_processor, const uint8_t *next, const uint8_t *end) {
  if (has_processor > 1 || !runs_are_valid(next, end)) return BAD_PAYLOAD;
  uint32_t outcome = has_processor && bus_ready() ? BUS_ALL_MADE : BUS_UNREACHABLE, made = 0;
  for (struct run run; take_run(&run, &next, end);) {
    for (uint32_t index = 0; index < run.count; index++) {
      uint32_t address = run.address + run.stride * index, value = 0;
      if (outcome == BUS_ALL_MADE) {
        if (run.writes ? bus_write(address, word_at(run.values + 4 * index)) : bus_read(address, &value)) made++;
        else outcome = BUS_FAILED;
      }
      if (!run.writes) append_word(&kept.payload, outcome == BUS_ALL_MADE ? value : 0);
    }
  }
  append(&kept.payload, made);
  append(&kept.payload, outcome);
  return DONE;
}

/* Leaves the reply's payload in `kept`, and gives the rest of its code. */
static uint8_t execute(uint8_t code, const uint8_t *bytes, uint32_t size) {
  kept.payload.size = plain.size = 0;
  if (code & CODE_COMPRESSED) {
    if (!expand(&plain, bytes, bytes + size)) return BAD_PAYLOAD;
    bytes = plain.bytes;
    size = plain.size;
  }
  switch (code & CODE_VALUE) {
    case IDENTIFY: return size == 0 ? identify() : BAD_PAYLOAD;
    case PUT: return size >= 4 && size % 4 == 0 ? put(word_at(bytes), bytes + 4, size / 4 - 1) : BAD_PAYLOAD;
    case GET: return size == 8 ? get(word_at(bytes), word_at(bytes + 4)) : BAD_PAYLOAD;
    case SEND: return size == 5 ? send(word_at(bytes), bytes[4]) : BAD_PAYLOAD;
    case RECEIVE: return size == 4 ? receive(word_at(bytes)) : BAD_PAYLOAD;
    case CLOCK: return size == 1 ? set_clock(bytes[0]) : BAD_PAYLOAD;
    case PINS: return size == 0 ? pins() : BAD_PAYLOAD;
    case BUS: return size >= 1 ? bus(bytes[0], bytes + 1, bytes + size) : BAD_PAYLOAD;
    default: return UNKNOWN_COMMAND;
  }
}

static uint32_t send_escaped(uint32_t crc, uint8_t byte) {
  bool special = byte == FLAG || byte == ESCAPE;
  if (special) line_send(ESCAPE);
  line_send(special ? (uint8_t)(byte ^ ESCAPE_FLIP) : byte);
  return crc_step(crc, byte);
}

static void send_kept_reply(void) {
  uint32_t crc = CRC_START;
  line_send(FLAG);
  for (uint32_t at = 0; at < HEADER_BYTES; at++) crc = send_escaped(crc, kept.header[at]);
  for (uint32_t at = 0; at < kept.payload.size; at++) crc = send_escaped(crc, kept.payload.bytes[at]);
  for (int shift = 0; shift < 32; shift += 8) send_escaped(0, (uint8_t)(~crc >> shift));
  line_send(FLAG);
}

static void end_frame(void) {
  const uint8_t *bytes = frame.bytes;
  if (frame.size < HEADER_BYTES + CHECKSUM_BYTES || frame.size > sizeof frame.bytes) return;
  if (frame.crc != CRC_RESIDUE || bytes[2] & CODE_REPLY) return;
  bool repeated = kept.header[2] != 0 && bytes[0] == kept.header[0] && bytes[1] == kept.header[1];
  if (!repeated || bytes[2] == IDENTIFY) {
    kept.header[0] = bytes[0];
    kept.header[1] = bytes[1];
    kept.header[2] = CODE_REPLY | execute(bytes[2], bytes + HEADER_BYTES, frame.size - HEADER_BYTES - CHECKSUM_BYTES);
  }
  send_kept_reply();
}

void agent_receive(uint8_t byte) {
  if (byte == FLAG) {
    end_frame();
    frame.size = 0;
    frame.crc = CRC_START;
  } else if (byte != ESCAPE && frame.size <= sizeof frame.bytes) {
    uint8_t value = frame.escaped ? (uint8_t)(byte ^ ESCAPE_FLIP) : byte;
    if (frame.size < sizeof frame.bytes) frame.bytes[frame.size] = value;
    frame.size++;
    frame.crc = crc_step(frame.crc, value);
  }
  frame.escaped = byte == ESCAPE;
}
