// Virtual boards on which one of Refab's beliefs about the chip is false. Each changes the model's fabric for the length of
// one test, or wraps its port.
import { onTestFinished, vi } from 'vitest'
import { Fabric } from '#board/virtual/fabric.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { controlAddress } from '#engines/recobus'
import { sitesIn } from '#engines/xc7/context'
import { BLOCK_CONTENT, BLOCK_CONTROL, BLOCK_LOGIC, columnsIn } from '#engines/xc7/device'
import {
  CONTENT_DATA_MASK,
  FLIP_FLOP_MINOR,
  LUTS,
  ROUTING_MINORS,
  changeableBits,
  isSliceM,
  lutModeBit,
} from '#engines/xc7/features'
import { createVirtualBoard } from '#library/board/attach.ts'

/** `replacement` is given the fabric, the method as it was, and the arguments. */
function replaceMethod(name, replacement) {
  const original = Fabric.prototype[name]
  const spy = vi.spyOn(Fabric.prototype, name).mockImplementation(function (...args) {
    return replacement(this, original.bind(this), ...args)
  })
  onTestFinished(() => spy.mockRestore())
}

function describeFrame({ device }, index) {
  const { block, column, frameIndex } = device.frameMap.runAt(index)
  return { index, block, column, minor: index - frameIndex }
}

/** `change` may alter the words. It gives the index of the frame that they go to instead, or null to drop them. */
function onWrite(change) {
  replaceMethod('writeFrame', (fabric, write, index, words) => {
    const copy = words.slice()
    const target = change(describeFrame(fabric, index), copy, fabric)
    if (target !== null) write(typeof target === 'number' ? target : index, copy)
  })
}

function onRead(change) {
  replaceMethod('readFrame', (fabric, read, index, words, masked) => {
    read(index, words, masked)
    change(describeFrame(fabric, index), words)
  })
}

/** The fabrics that have had a capture since their full load. */
function watchCaptures() {
  const captured = new WeakSet()
  replaceMethod('capture', (fabric, capture) => {
    captured.add(fabric)
    capture()
  })
  return captured
}

const regionOf = ({ backEnd, places }, name) => backEnd.partitions[places[name]].region
const columnsOf = (design, name) => columnsIn(design.device, regionOf(design, name))
const isFlipFlopFrame = ({ block, column, minor }) =>
  block === BLOCK_LOGIC && column.resources.ff > 0 && minor === FLIP_FLOP_MINOR
const clearNonData = (words) => CONTENT_DATA_MASK.forEach((mask, word) => (words[word] &= mask))

/** Minors 32 and 33 change places with 34 and 35, which garbles the LUTs of the first slices. */
function swapLutFrames(columns) {
  onWrite(({ index, block, column, minor }) =>
    block === BLOCK_LOGIC && columns.includes(column) && minor >= 32 ? index - minor + (minor ^ 2) : index,
  )
}

function ignoreLutMode(design, mode) {
  const sites = sitesIn(design.device, regionOf(design, 'lutMemory'), 'SLICE').filter(isSliceM)
  const bits = sites.flatMap((site) => LUTS.map((lut) => lutModeBit(design.device, site, lut, mode)))
  onWrite(({ index }, words) => {
    for (const { frameIndex, bit } of bits) if (frameIndex === index) words[bit >> 5] &= ~(1 << bit)
  })
}

/** Each is given the self-test's design, a sound port and its board. It may give methods to replace the port's. */
const FALSE_BELIEFS = {
  'never starts up': (_, port) => ({
    load: (words, kind) => port.load(words.subarray(0, 8), kind),
  }),
  'has no bridge': () => ({ bus: async () => undefined }),
  'takes no LUTs from a partial': (design) => {
    const columns = columnsOf(design, 'home')
    onWrite(({ block, column, minor }) =>
      block === BLOCK_LOGIC && columns.includes(column) && minor >= 32 ? null : undefined,
    )
  },
  'steps one cycle too many': (_, port) => ({
    async bus(options) {
      const link = await port.bus(options)
      const lengthen = (each) =>
        each.address === controlAddress('step') && each.value ? { ...each, value: each.value + 1 } : each
      return {
        transfer: (transfers) => link.transfer(transfers.map(lengthen)),
        idle: (cycles) => link.idle(cycles),
      }
    },
  }),
  'reads a wrong bit back': () =>
    onRead(({ block, minor }, words) => {
      if (block === BLOCK_LOGIC && minor === 0) words[7] ^= 1
    }),
  'resets the columns beside a load': (design, port, board) => {
    const written = new Set()
    onWrite(({ block, column }) => void (block === BLOCK_LOGIC && written.add(column)))
    return {
      async load(words, kind) {
        written.clear()
        await port.load(words, kind)
        const isBeside = ({ x }) => [...written].some((column) => Math.abs(column.x - x) <= 2)
        for (const column of columnsOf(design, 'home'))
          if (!written.has(column) && isBeside(column)) board.logic.cells.restore(column)
      },
    }
  },
  'has control frames that mask nothing': () =>
    onWrite(({ block }, words) => void (block === BLOCK_CONTROL && words.fill(0))),
  'captures nothing': () => replaceMethod('capture', () => {}),
  'captures with the other polarity': (design) => {
    const blank = { device: design.device, at: () => undefined }
    onRead((frame, words) => {
      if (isFlipFlopFrame(frame))
        changeableBits(blank, frame.index).forEach((bits, word) => (words[word] ^= bits))
    })
  },
  'masks nothing after a capture': () => {
    const captured = watchCaptures()
    onWrite(({ block }, words, fabric) => {
      if (block === BLOCK_CONTROL && captured.has(fabric)) words.fill(0)
    })
  },
  'restores what was last captured, whatever is written': () => {
    const captured = watchCaptures()
    onWrite((frame, _, fabric) => (isFlipFlopFrame(frame) && captured.has(fabric) ? null : undefined))
  },
  'has no shift registers': (design) => ignoreLutMode(design, 'shift'),
  'ignores GLUTMASK_B': () => replaceMethod('readFrame', (_, read, index, words) => read(index, words, true)),
  'has a slot that is unlike its twin': (design) => swapLutFrames(columnsOf(design, 'twin')),
  'has the LUTs of SLICEMs in another order': (design) => swapLutFrames(columnsOf(design, 'unlike')),
  'restores nothing in SLICEMs': (design) => {
    const columns = columnsOf(design, 'unlike')
    const blank = { device: design.device, at: () => undefined }
    // A set bit is a flip-flop at 0.
    onWrite((frame, words) => {
      if (isFlipFlopFrame(frame) && columns.includes(frame.column))
        changeableBits(blank, frame.index).forEach((bits, word) => (words[word] |= bits))
    })
  },
  'takes no settings for block RAM': () =>
    onWrite(({ block, column, minor }) =>
      block === BLOCK_LOGIC && column.kind === 'BRAM' && minor >= ROUTING_MINORS ? null : undefined,
    ),
  'has a block RAM that ignores a restore': () => {
    const captured = watchCaptures()
    onWrite(({ block }, _, fabric) => (block === BLOCK_CONTENT && captured.has(fabric) ? null : undefined))
  },
  'sets no bit in a readback of block RAM': () =>
    onRead(({ block }, words) => void (block === BLOCK_CONTENT && clearNonData(words))),
  'takes a write of block RAM with that bit': () =>
    onWrite(({ block }, words) => void (block === BLOCK_CONTENT && clearNonData(words))),
}

/** With no `fault`, every belief holds. */
export function boardThat(design, fault) {
  const board = createVirtualBoard(design.device)
  const port = virtualPort(design.device, board)
  return { board, port: { ...port, ...(fault && FALSE_BELIEFS[fault](design, port, board)) } }
}
