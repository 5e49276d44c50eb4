import type { Job } from '#shared/job.ts'

export interface Transfer {
  /** Heeded wherever stopping leaves the device in a known state. */
  signal?: AbortSignal
  progress?(fraction: number): void
  /** Called by `load` just before the device is first changed. */
  changing?(): void
}

/** Gives the board a word of a request, and takes one of a reply. It may work for `busyMs` before it answers. */
export type MailboxLink = (word: number, busyMs?: number) => Promise<number>

/** One word at a byte address of the static design's bus. It is a write if it has a value. */
export interface BusTransfer {
  address: number
  value?: number
}

export interface BusAnswer {
  /** Unsigned. It is 0 for a write, and for a transfer that failed. */
  value: number
  failed: boolean
  /** Only from a model: the bits that were neither 0 nor 1. They are 0 in `value`. */
  unknownBits?: number
}

export interface BusLink {
  /** Makes each transfer exactly once, in order. It ends after the first that failed, whose answer is the last. */
  transfer(transfers: BusTransfer[], signal?: AbortSignal): Promise<BusAnswer[]>
  /** Lets roughly that many cycles of the bus's clock pass with no transfer. It may return early or late. */
  idle(cycles: number, signal?: AbortSignal): Promise<void>
}

/** A way to the configuration logic of one 7-series device. It moves words, and knows nothing of their meaning. */
export interface ConfigurationPort {
  /** A model and not silicon, by whichever link it is reached. */
  readonly virtual: boolean
  /** Set where nothing checks the bits on their way, as on JTAG. */
  readonly unchecked?: boolean
  idcode(): Promise<number>
  /** PCAP can read nothing until DONE has risen. Until then, this gives the bit of STAT that is known: INIT_B. */
  statusWhileUnreadable?(): Promise<number | undefined>
  /** Whole packets. */
  write(words: Uint32Array, transfer?: Transfer): Promise<void>
  /** All the words that a read packet has asked for. PCAP cannot give them in parts. */
  read(count: number, transfer?: Transfer): Promise<Uint32Array>
  /**
   * A whole stream, and the start-up after it. A full one clears the device first, as PROGRAM_B does. If this is
   * cancelled after `changing`, the device is left blank.
   */
  load(words: Uint32Array, kind: 'full' | 'partial', transfer?: Transfer): Promise<void>
  /** Starts or stops the fabric clock. False, with nothing done, if the design has no gate that this link can reach. */
  setClock(running: boolean): Promise<boolean>
  /** A warning for the user, where `setClock` gives true but cannot know that it has reached the design's clock. */
  readonly clockCaveat?: string
  /**
   * Undefined if the design has no master that this link can reach. `processor` says that the loaded design is known
   * to have `refab_processor`. Without one, an access by a real processor would hang it.
   */
  bus?(options: { processor: boolean }): Promise<BusLink | undefined>
  /** Only to a virtual board at the far end of a link. */
  mailbox?: MailboxLink
  close(): Promise<void>
}

export type ProgressOptions = Partial<Pick<Job, 'signal' | 'progress'>>
