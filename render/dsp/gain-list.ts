import type { Workspace } from "../kernels/workspace.js";

const ROW_WORDS = 3;
/** −200 dB: rounding residue, which would cost a term each and could make products denormal. */
const NEGLIGIBLE = 1e-10;

/** The non-zero gains from some signals (taps) to some outputs, laid out for the mixing kernel. */
export class GainList {
  address = 0;
  count = 0;
  /** What the gains were computed from, by which a voice can tell that they still hold. */
  key: string | number | undefined;
  #capacity = 0;

  constructor(private readonly workspace: Workspace) {}

  clear(key?: string | number): void {
    this.key = key;
    this.count = 0;
  }

  /** At most once for each pair of tap and output. */
  add(tap: number, output: number, gain: number): void {
    if (!(Math.abs(gain) > NEGLIGIBLE)) return;
    if (this.count === this.#capacity) this.#grow();
    const word = (this.address >>> 2) + ROW_WORDS * this.count++;
    this.workspace.i32[word] = tap;
    this.workspace.i32[word + 1] = output;
    this.workspace.f32[word + 2] = gain;
  }

  /** Adds `scale`·gains[i] for outputs[i] + `firstOutput`. */
  addVector(tap: number, gains: Float64Array, outputs: readonly number[], firstOutput: number, scale: number): void {
    if (scale === 0) return;
    while (this.count + gains.length > this.#capacity) this.#grow();
    const { i32, f32 } = this.workspace;
    for (let i = 0; i < gains.length; i++) {
      const gain = scale * (gains[i] ?? 0);
      if (!(Math.abs(gain) > NEGLIGIBLE)) continue;
      const word = (this.address >>> 2) + ROW_WORDS * this.count++;
      i32[word] = tap;
      i32[word + 1] = firstOutput + (outputs[i] ?? 0);
      f32[word + 2] = gain;
    }
  }

  forEach(visit: (tap: number, output: number, gain: number) => void): void {
    for (let row = 0; row < this.count; row++) {
      const { i32, f32 } = this.workspace;
      const word = (this.address >>> 2) + ROW_WORDS * row;
      visit(i32[word] ?? 0, i32[word + 1] ?? 0, f32[word + 2] ?? 0);
    }
  }

  equals(other: GainList): boolean {
    if (this.count !== other.count) return false;
    const { i32 } = this.workspace;
    for (let word = 0; word < ROW_WORDS * this.count; word++) {
      if (i32[(this.address >>> 2) + word] !== i32[(other.address >>> 2) + word]) return false;
    }
    return true;
  }

  #grow(): void {
    this.#capacity = Math.max(16, 2 * this.#capacity);
    const address = this.workspace.allocate(this.#capacity * ROW_WORDS * 4);
    this.workspace.u8.copyWithin(address, this.address, this.address + this.count * ROW_WORDS * 4);
    this.address = address;
  }
}
