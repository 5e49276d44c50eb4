// The run-time manager's side of the bus: select generators, and words to and from modules.
import type { BusAnswer, BusTransfer } from '#board/port.ts'
import { SystemControl } from '#board/system/control.ts'
import { hex } from '#engines/base/text'
import { TRANSFER_LIMIT_BITS, requestAddress, requestOffsetBits, type PartitionedBus } from '#engines/recobus'
import type { BusStep } from '#shared/api/run.ts'
import { InputError } from '#shared/problems.ts'

export type Word = Pick<BusAnswer, 'value' | 'unknownBits'>

/** One transfer of several has failed. Those before it were made. */
export class TransferError extends InputError {
  readonly index: number

  constructor(message: string, index: number) {
    super(message)
    this.index = index
  }
}

export class BusDriver {
  readonly control: SystemControl
  readonly #bus: PartitionedBus['bus']

  constructor(control: SystemControl, { bus }: PartitionedBus) {
    this.control = control
    this.#bus = bus
  }

  isolate({ commands }: BusStep): Promise<unknown> {
    return this.control.carryOut(this.#commandWrites(commands))
  }

  /** Connecting releases the partition's reset, so it need keep its state no longer. */
  connect({ commands }: BusStep, partition: number): Promise<unknown> {
    return this.control.carryOut([...this.#commandWrites(commands), SystemControl.keep(partition, false)])
  }

  /** Takes an isolated partition out of reset, so that state can be restored into it. */
  keepState(partition: number): Promise<unknown> {
    return this.control.carryOut([SystemControl.keep(partition, true)])
  }

  /**
   * With a select value, the addresses are offsets in that window. `owner` names it in messages. Throws a TransferError
   * for the first that fails or cannot be made.
   */
  async access(
    transfers: BusTransfer[],
    window?: { select: number; owner: string },
    signal?: AbortSignal,
  ): Promise<Word[]> {
    const bus = this.#bus
    const size = 2 ** (requestOffsetBits(bus) + (window ? 0 : bus.selectBits))
    const requests = transfers.map(({ address, value }, index) => {
      if (address >= size)
        throw new TransferError(
          `${hex(address)} is beyond the ${size} bytes of ${window ? window.owner : 'the bus'}. Raise bus.addressWidth for more.`,
          index,
        )
      if (value !== undefined && value >= 2 ** bus.dataWidth)
        throw new TransferError(
          `${hex(value)} does not fit the ${bus.dataWidth} data bits of the bus.`,
          index,
        )
      return { address: address + (window ? requestAddress(bus, window.select) : 0), value }
    })
    const answers = await this.control.transfer(requests, signal)
    const index = answers.findIndex(({ failed }) => failed)
    if (index < 0)
      return answers.map(({ value, unknownBits }) => ({ value, ...(unknownBits && { unknownBits }) }))

    const { address, value } = transfers[index]!
    const what = `The ${value === undefined ? 'read of' : 'write to'} ${window ? `${window.owner}+` : ''}${hex(address)}`
    const limit = (await this.control.timedOut()) ? 2 ** TRANSFER_LIMIT_BITS : window && bus.timeout
    throw new TransferError(
      limit
        ? `${what} got no answer in ${limit} cycles. The module does not acknowledge it, or its FIFO is full or empty.`
        : `${what} failed: no module is connected at that address.`,
      index,
    )
  }

  #commandWrites(commands: number[]): BusTransfer[] {
    const address = requestAddress(this.#bus, this.#bus.ownAddress)
    return commands.map((value) => ({ address, value }))
  }
}
