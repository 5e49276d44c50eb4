// A model of the 7-series configuration logic (UG470 chapter 5), which takes one word at a time as silicon does.
// It throws nothing: a bad stream shows in the status register or in the frames. It deliberately shares no code
// with the file decoder, so that each checks the other.
import {
  CTL0_GLUTMASK_B,
  CTL1_PER_FRAME_CRC,
  Command,
  Opcode,
  Register,
  SYNC_WORD,
  Status,
  TYPE1_MAX_WORDS,
  TYPE2_MAX_WORDS,
  crcOfWord,
  partIdcode,
} from '#engines/xc7/bitstream'
import { sameIdcode, type Device } from '#engines/xc7/device'
import type { Fabric } from './fabric.ts'
import { FrameMemory } from './frame-memory.ts'

const ERRORS = Status.CRC_ERROR | Status.ID_ERROR
const RUNNING = Status.DONE | Status.EOS

// The CRC is linear, so one step is the sum of what each byte and the register's number do on their own.
const BYTE_EFFECT = Int32Array.from({ length: 1024 }, (_, index) =>
  crcOfWord(0, 0, (index & 255) << (8 * (index >> 8))),
)
const REGISTER_EFFECT = Int32Array.from({ length: 32 }, (_, register) => crcOfWord(0, register, 0))

function crcStep(crc: number, register: number, word: number): number {
  const mixed = crc ^ word
  return (
    BYTE_EFFECT[mixed & 255]! ^
    BYTE_EFFECT[256 + ((mixed >>> 8) & 255)]! ^
    BYTE_EFFECT[512 + ((mixed >>> 16) & 255)]! ^
    BYTE_EFFECT[768 + (mixed >>> 24)]! ^
    REGISTER_EFFECT[register]!
  )
}

export class ConfigurationLogic {
  readonly fabric: Fabric
  readonly #clockRuns: () => boolean
  readonly #device: Device
  readonly #memory: FrameMemory
  readonly #registers = new Uint32Array(32)
  #synced = false
  #identified = false
  #starting = false
  #everStarted = false
  #wroteFrames = false
  #status = 0
  /** The register of the last type 1 header. */
  #target = 0
  #wordsToWrite = 0
  #wordsToRead = 0

  constructor(fabric: Fabric, clockRuns: () => boolean) {
    this.#clockRuns = clockRuns
    this.fabric = fabric
    this.#device = fabric.device
    this.#memory = new FrameMemory(fabric.device.frameMap, fabric)
  }

  /** A stream has begun to write frames, and has not ended. */
  get isLoading(): boolean {
    return this.#synced && this.#wroteFrames
  }

  get status(): number {
    return this.#status | (this.#status & ERRORS ? 0 : Status.INIT_B)
  }

  abort(): void {
    this.#synced = this.#starting = this.#identified = false
    this.#wordsToWrite = this.#wordsToRead = 0
  }

  writeWord(word: number): void {
    if (!this.#synced) {
      this.#synced = word === SYNC_WORD
      this.#wroteFrames = false
    } else if (this.#wordsToWrite > 0) {
      this.#wordsToWrite--
      this.#writeRegister(this.#target, word)
    } else if (word === 0 && this.#target === Register.LOUT) {
      // Vivado's debug streams send their pad frames like this, with no header.
      this.#writeRegister(Register.FDRI, word)
    } else {
      this.#takeHeader(word)
    }
  }

  readWord(): number {
    if (this.#wordsToRead === 0) return 0
    this.#wordsToRead--
    if (this.#target === Register.FDRO) {
      const masked = !(this.#registers[Register.CTL0]! & CTL0_GLUTMASK_B)
      return this.#command === Command.RCFG ? this.#memory.shiftOut(masked) : 0
    }
    if (this.#target === Register.STAT) return this.status
    return this.#target === Register.IDCODE ? this.#device.idcode : this.#registers[this.#target]!
  }

  get #command(): number {
    return this.#registers[Register.CMD]!
  }

  #takeHeader(header: number): void {
    const type = header >>> 29
    const opcode = (header >>> 27) & 3
    if ((type !== 1 && type !== 2) || opcode === Opcode.NOOP) return
    if (type === 1) this.#target = (header >>> 13) & 31
    const count = header & (type === 1 ? TYPE1_MAX_WORDS : TYPE2_MAX_WORDS)
    this.#wordsToWrite = opcode === Opcode.WRITE ? count : 0
    this.#wordsToRead = opcode === Opcode.READ ? count : 0
  }

  #writeRegister(register: number, word: number): void {
    const registers = this.#registers
    if (register === Register.CRC) {
      if (word !== registers[Register.CRC]) this.#status |= Status.CRC_ERROR
      registers[Register.CRC] = 0
      return
    }
    if (register !== Register.LOUT)
      registers[Register.CRC] = crcStep(registers[Register.CRC]!, register, word)

    const masked = register === Register.CTL0 || register === Register.CTL1
    const mask = masked ? registers[Register.MASK]! : ~0
    registers[register] = (registers[register]! & ~mask) | (word & mask)

    switch (register) {
      case Register.CMD:
        return this.#execute(word)
      case Register.IDCODE:
        // The one departure from silicon, which refuses the IDCODE of a simulation image.
        this.#identified = sameIdcode(partIdcode(word), this.#device.idcode)
        if (!this.#identified) this.#status |= Status.ID_ERROR
        return
      case Register.FAR: {
        const onlyLabels = registers[Register.CTL1]! & CTL1_PER_FRAME_CRC && this.#memory.inBurst
        if (this.#command === Command.MFW) this.#memory.seek(word)
        else if (!onlyLabels) this.#memory.startBurst(word)
        return
      }
      case Register.FDRI:
        this.#wroteFrames = true
        if (!this.#identified) this.#status |= Status.ID_ERROR
        if (this.#accepts(Command.WCFG)) this.#memory.shiftIn(word)
        return
      case Register.MFWR:
        if (this.#accepts(Command.MFW)) this.#memory.storeBuffer()
    }
  }

  #accepts(command: number): boolean {
    return this.#command === command && !(this.#status & ERRORS)
  }

  #startUp(): void {
    this.#status |= RUNNING
    if (!this.#everStarted) this.fabric.start()
    this.#everStarted = true
  }

  #execute(command: number): void {
    switch (command) {
      case Command.WCFG:
      case Command.RCFG:
        return this.#memory.startBurst(this.#registers[Register.FAR]!)
      case Command.RCRC:
        this.#registers[Register.CRC] = 0
        this.#status &= ~Status.CRC_ERROR
        return
      case Command.GCAPTURE:
        return this.fabric.capture()
      case Command.GRESTORE:
        return this.fabric.restore()
      case Command.SHUTDOWN:
        this.#status &= ~RUNNING
        return
      case Command.START:
        this.#starting = true
        return
      case Command.DESYNC:
        this.fabric.endStream(this.#everStarted && this.#clockRuns())
        if (this.#starting && !(this.#status & ERRORS)) this.#startUp()
        this.#synced = this.#starting = this.#identified = false
        this.#wordsToWrite = 0
    }
  }
}
