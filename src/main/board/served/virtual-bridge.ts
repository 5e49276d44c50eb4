// A virtual board's bridge, reached within this process through the same TAP that a served board has.
import { openBridge } from '../bridge/driver.ts'
import type { JtagCable } from '../jtag/cable.ts'
import { chooseTarget, scanChain } from '../jtag/chain.ts'
import type { BusLink } from '../port.ts'
import type { VirtualBoard } from '../virtual/board.ts'
import { runAsVectors } from '../xvc/client.ts'
import { chainOf } from './xc7-tap.ts'

/** It only scales limits, since a model has no rate. */
const NOMINAL_HZ = 25_000_000

export async function openVirtualBridge(board: VirtualBoard): Promise<BusLink | undefined> {
  const chain = chainOf(board)
  const cable: JtagCable = {
    address: 'the virtual board',
    hz: NOMINAL_HZ,
    run: (clockings) => runAsVectors(clockings, async (...vectors) => chain.shift(...vectors)),
    close: async () => {},
  }
  return openBridge(cable, chooseTarget(await scanChain(cable), cable.address), true)
}
