// The address map, and the command sequences of commands.ts as C99. Users' names appear only as identifiers.
import type { RegisterEntry } from '#engines/adapters'
import { legalIdentifiers, plural } from '#engines/base/text'
import type { BusModule } from '#shared/bus/types.ts'
import { ENTRY, OPERAND_BITS, OPERATION, STEP, windowOf } from '../commands.ts'
import { busSummary } from '../hardware/recobus.ts'
import type { Bus } from '../parameters.ts'

/** A partition, or a module that the file places. */
export interface NamedSlot {
  name: string
  slot: number
  requestLine?: number
}

const ROUTINES = `/* Define this first to reach the bus some other way, such as through a driver. */
#ifndef RECOBUS_WRITE
#define RECOBUS_WRITE(address, value) (*(volatile recobus_word *)(address) = (value))
#endif

typedef struct {
  unsigned address;   /* its select value: give a second copy of a module another */
  uint64_t multicast; /* bit n: it answers at n too */
  int interrupt;      /* its bit of irq_o, or RECOBUS_NONE */
  unsigned slots;
  int zero_wait;
} recobus_module;

static inline void recobus_command(uintptr_t base, unsigned command) {
  RECOBUS_WRITE(base + (uintptr_t)RECOBUS_WINDOW(RECOBUS_OWN), (recobus_word)command);
}

static inline void recobus_describe(uintptr_t base, unsigned address, unsigned entry) {
  recobus_command(base, RECOBUS_POINT | address);
  recobus_command(base, RECOBUS_DESCRIBE | entry);
}

static inline void recobus_mark(uintptr_t base, unsigned first, unsigned count, int except) {
  for (unsigned slot = RECOBUS_SLOTS; slot-- > 0;) {
    int marked = slot >= first && slot < first + count && (int)slot != except;
    recobus_command(base, RECOBUS_STEP_MARK | (marked ? RECOBUS_STEP_SELECT : 0u));
  }
}

/* Programs the select generators of the marked slots. The leading 0 locks them when it has gone right through. */
static inline void recobus_program(uintptr_t base, const recobus_module *module, int request_bit) {
  uint64_t table = module->multicast | (uint64_t)1 << module->address;
  recobus_command(base, RECOBUS_STEP_SHIFT);
  for (int entry = (int)RECOBUS_OWN; entry >= 0; entry--)
    recobus_command(base, RECOBUS_STEP_SHIFT | (table >> entry & 1 ? RECOBUS_STEP_SELECT : 0u) |
                              (entry == module->interrupt ? RECOBUS_STEP_INTERRUPT : 0u) |
                              (entry == request_bit ? RECOBUS_STEP_REQUEST : 0u));
}

/* Call this for the module that is leaving, before its slots are loaded. base is where the bus is mapped. */
static inline void recobus_isolate(uintptr_t base, const recobus_module *module, unsigned slot) {
  recobus_mark(base, slot, module->slots, RECOBUS_NONE);
  for (unsigned entry = 0; entry <= RECOBUS_OWN; entry++) recobus_command(base, RECOBUS_STEP_ARM | RECOBUS_STEP_SELECT);
  recobus_describe(base, module->address, 0);
}

/* First fit: the lowest line that passes through these slots and has no bit in used, or RECOBUS_NONE. */
static inline int recobus_free_request_line(uint64_t used, unsigned slot, unsigned slots) {
  for (unsigned line = 0; line < RECOBUS_MODULES; line++)
    for (unsigned each = slot; each < slot + slots; each++)
      if (!(used >> line & 1) && each % RECOBUS_CHAINS == line % RECOBUS_CHAINS) return (int)line;
  return RECOBUS_NONE;
}

/* Call this after loading. It releases the module's reset. request_line is RECOBUS_NONE for a slave. */
static inline void recobus_connect(uintptr_t base, const recobus_module *module, unsigned slot, int request_line) {
  int requester = RECOBUS_NONE;
  for (unsigned group = 0; group < RECOBUS_OWN; group++)
    if (module->multicast >> group & 1) recobus_describe(base, group, RECOBUS_ENTRY_PRESENT | RECOBUS_ENTRY_WAITS);
  recobus_describe(base, module->address,
                   RECOBUS_ENTRY_PRESENT | (module->zero_wait ? 0u : RECOBUS_ENTRY_WAITS) | slot % RECOBUS_LANES);
  if (request_line != RECOBUS_NONE) {
    recobus_command(base, RECOBUS_ROUTE | (unsigned)request_line);
    requester = (int)(slot + ((unsigned)request_line + RECOBUS_CHAINS - slot % RECOBUS_CHAINS) % RECOBUS_CHAINS);
  }
  if (module->slots > 1 || requester == RECOBUS_NONE) {
    recobus_mark(base, slot, module->slots, requester);
    recobus_program(base, module, RECOBUS_NONE);
  }
  if (requester != RECOBUS_NONE) {
    recobus_mark(base, (unsigned)requester, 1, RECOBUS_NONE);
    recobus_program(base, module, request_line / (int)RECOBUS_CHAINS);
  }
}`

const define = (name: string, value: string | number): string =>
  `#define RECOBUS_${name.toUpperCase()} ${value}`
const unsigned = (value: number): string => `0x${value.toString(16).padStart(2, '0')}u`
const wide = (value: bigint): string => `UINT64_C(0x${value.toString(16)})`

function moduleLines(bus: Bus, modules: BusModule[]): string[] {
  const identifiers = legalIdentifiers(modules.map(({ name }) => name))
  return modules.flatMap(({ address, multicast, interrupt, slots, zeroWait }, index) => {
    const name = identifiers[index]!
    if (address === undefined)
      return `/* ${name} has no address of its own. Give it a free one when it is loaded. */`
    const groups = multicast.reduce((bits, group) => bits | (1n << BigInt(group)), 0n)
    const fields = [address, wide(groups), interrupt ?? 'RECOBUS_NONE', slots, Number(zeroWait)]
    return [
      define(`offset_${name}`, wide(windowOf(bus, address))),
      ...(interrupt === undefined ? [] : [define(`irq_${name}`, interrupt)]),
      define(`module_${name}`, `{${fields.join(', ')}}`),
    ]
  })
}

/** A block for each module that has generated registers. */
function registerBlocks(modules: BusModule[], registers: Map<string, RegisterEntry[]>): string[][] {
  const moduleNames = legalIdentifiers(modules.map(({ name }) => name))
  const maps = modules.map(({ name }) => registers.get(name) ?? [])
  // All at once, since the register b_c of a and the register c of a_b would otherwise be one name.
  const names = legalIdentifiers(
    maps.flatMap((map, index) => map.map(({ name }) => `${moduleNames[index]}_${name}`)),
  )
  return maps.map((map, index) => {
    const ownNames = names.splice(0, map.length)
    const lines = map.map(
      ({ offset, width, access }, at) =>
        `${define(`reg_${ownNames[at]}`, unsigned(offset))} /* ${access}, ${plural(width, 'bit')} */`,
    )
    return lines.length > 0
      ? [`/* The registers of ${moduleNames[index]}, in bytes from its offset. */`, ...lines]
      : []
  })
}

/** `registers` has the generated registers, by module. */
export function cHeader(
  bus: Bus,
  modules: BusModule[],
  places: NamedSlot[],
  registers = new Map<string, RegisterEntry[]>(),
): string {
  const identifiers = legalIdentifiers(places.map(({ name }) => name))
  const groups = [...new Set(modules.flatMap(({ multicast }) => multicast))].sort((a, b) => a - b)
  const { slots, chains, lanes, ownAddress: own } = bus
  const blocks = [
    [
      `/* ${busSummary(bus)} Generated by Refab. */`,
      '#ifndef RECOBUS_H',
      '#define RECOBUS_H',
      '',
      '#include <stdint.h>',
    ],
    [
      ...Object.entries({ slots, chains, lanes, modules: bus.modules, own }).map(([name, value]) =>
        define(name, `${value}u`),
      ),
      define('none', '(-1)'),
      `#define RECOBUS_WINDOW(address) ((uint64_t)(address) << ${bus.offsetBits})`,
      `typedef uint${Math.min(2 ** Math.ceil(Math.log2(bus.dataWidth)), 32)}_t recobus_word;`,
    ],
    [
      "/* The address map, from the bus's base. It does not depend on where a module is loaded. */",
      ...moduleLines(bus, modules),
      ...groups.map((group) => define(`multicast_${group}`, wide(windowOf(bus, group)))),
    ],
    ...registerBlocks(modules, registers),
    places.flatMap(({ slot, requestLine }, index) => [
      define(`slot_${identifiers[index]}`, `${slot}u`),
      ...(requestLine === undefined ? [] : [define(`request_${identifiers[index]}`, requestLine)]),
    ]),
    [
      ...(['point', 'describe', 'route'] as const).map((name) =>
        define(name, unsigned(OPERATION[name] << OPERAND_BITS)),
      ),
      ...Object.entries(STEP).map(([name, bit]) => define(`step_${name}`, unsigned(1 << bit))),
      ...Object.entries(ENTRY).map(([name, bit]) => define(`entry_${name}`, unsigned(1 << bit))),
    ],
    [ROUTINES],
    ['#endif'],
  ]
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`
}
