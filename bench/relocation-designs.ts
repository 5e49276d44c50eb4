// A module with every kind of state, which changes at every cycle, and a model of it in plain arithmetic.

/** `seen` has its age and a sum that any wrong bit of state spoils for good. The block RAM is read only now and then. */
export const MIXER = `
module mixer #(parameter BLOCK = 0, PRODUCT = 0) (input clk, input [7:0] note, output [7:0] echo, output [31:0] seen, output lamp);
  reg [15:0] age = 0, sum = 1, product = 0;
  reg [7:0] factor = 0, word = 0;
  reg [18:0] line = 0;
  (* ram_style = "distributed" *) reg [3:0] pad [0:31];
  integer i;
  initial for (i = 0; i < 32; i = i + 1) pad[i] = i;
  assign lamp = sum[0];
  assign echo = note;
  assign seen = {age, sum};
  always @(posedge clk) begin
    age <= age + 1;
    sum <= {sum[14:0], sum[15]} + ({word, 3'b0, line[18], pad[sum[4:0]]} ^ product ^ age);
    line <= {line[17:0], sum[3]};
    pad[age[4:0]] <= sum[7:4];
    if (PRODUCT) begin factor <= sum[15:8]; product <= factor * sum[7:0]; end
  end
  if (BLOCK) begin : memory
    (* ram_style = "block" *) reg [7:0] block [0:63];
    integer j;
    initial for (j = 0; j < 64; j = j + 1) block[j] = 3 * j;
    always @(posedge clk) begin
      if (age[1:0] == 0) word <= block[sum[5:0]];
      if (age[1:0] == 2) block[age[7:2]] <= sum[11:4];
    end
  end
endmodule`

export const MIXERS = {
  plain: { BLOCK: 0, PRODUCT: 0 },
  stored: { BLOCK: 1, PRODUCT: 0 },
  product: { BLOCK: 0, PRODUCT: 1 },
}
export type MixerName = keyof typeof MIXERS

export class MixerModel {
  age = 0
  sum = 1
  #product = 0
  #factor = 0
  #word = 0
  #line = 0
  readonly #pad = Array.from({ length: 32 }, (_, index) => index & 15)
  readonly #block = Array.from({ length: 64 }, (_, index) => 3 * index)
  readonly #kind: (typeof MIXERS)[MixerName]

  constructor(name: MixerName) {
    this.#kind = MIXERS[name]
  }

  /** Gives the cycles that it took. */
  runTo(age: number): number {
    let cycles = 0
    for (; this.age !== age; cycles++) this.#clock()
    return cycles
  }

  #clock(): void {
    const { age, sum } = this
    const stored = (this.#word << 8) | (((this.#line >> 18) & 1) << 4) | this.#pad[sum & 31]!
    this.age = (age + 1) & 0xffff
    this.sum = (((sum << 1) | (sum >> 15)) + (stored ^ this.#product ^ age)) & 0xffff
    this.#line = (this.#line << 1) | ((sum >> 3) & 1)
    this.#pad[age & 31] = (sum >> 4) & 15
    if (this.#kind.BLOCK && age % 4 === 0) this.#word = this.#block[sum & 63]!
    if (this.#kind.BLOCK && age % 4 === 2) this.#block[(age >> 2) & 63] = (sum >> 4) & 255
    if (!this.#kind.PRODUCT) return
    this.#product = this.#factor * (sum & 255)
    this.#factor = sum >> 8
  }
}

/** The files of a project with the three mixers, on a Basys 3. */
export function mixerProject(runtime: object, otherModules: object = {}): Record<string, string> {
  const mixers = Object.entries(MIXERS).map(
    ([name, parameters]) => [name, { sources: 'mixer.v', parameters, pins: { lamp: 'led0' } }] as const,
  )
  const modules = { ...Object.fromEntries(mixers), ...otherModules }
  const spec = { format: 1, board: 'basys3', flow: 'native', bus: { clockMHz: 25 }, modules, runtime }
  return { 'refab.yaml': JSON.stringify(spec, null, 1), 'mixer.v': MIXER }
}
