// Changes a mix while it plays. Two mixers share the voices and the buses: one has the old gains and one the new, and
// their tiles are crossfaded ahead of the filters, so that whatever rings in those goes on ringing.
import { TILE, type Workspace } from "../kernels/workspace.js";
import { type Bus, Mixer, type Voice } from "./mixer.js";

/** Puts the voices in the state from which they compute their gains. It is called for every tile of a fade. */
export type MixState = () => void;

export class FadingMixer {
  readonly fed: boolean[];
  #current: { mixer: Mixer; state: MixState };
  #previous: { mixer: Mixer; state: MixState };
  #wanted: MixState;
  #tilesLeft = 0;
  /** The old mix of a tile, bus after bus. */
  readonly #old: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    voices: readonly Voice[],
    private readonly buses: readonly Bus[],
    private readonly fadeTiles: number,
    state: MixState,
  ) {
    this.#current = { mixer: new Mixer(workspace, voices, buses), state };
    this.#previous = { mixer: new Mixer(workspace, voices, buses), state };
    this.#wanted = state;
    this.#old = new Float32Array(TILE * buses.reduce((sum, { channelCount }) => sum + channelCount, 0));
    this.fed = buses.map(() => false);
    state();
  }

  /** The fade starts with the next tile, or when the one under way has ended. */
  fadeTo(state: MixState): void {
    this.#wanted = state;
  }

  /** Takes up the latest state at once. */
  reset(): void {
    this.#tilesLeft = 0;
    this.#current.state = this.#wanted;
    this.#current.state();
    this.#current.mixer.reset();
  }

  mix(tile: number): void {
    if (this.#tilesLeft === 0 && this.#wanted !== this.#current.state) {
      [this.#previous, this.#current] = [this.#current, this.#previous];
      this.reset();
      this.#tilesLeft = this.fadeTiles;
    }
    const fading = this.#tilesLeft > 0;
    if (fading) {
      this.#previous.state();
      this.#previous.mixer.mix(tile);
      this.#eachChannel(tile, this.#keep);
      this.#current.state();
    }
    this.#current.mixer.mix(tile);
    for (let bus = 0; bus < this.fed.length; bus++) {
      this.fed[bus] = this.#current.mixer.fed[bus] === true || (fading && this.#previous.mixer.fed[bus] === true);
    }
    if (!fading) return;
    this.#eachChannel(tile, this.#blend);
    this.#tilesLeft--;
  }

  #eachChannel(tile: number, visit: (word: number, kept: number) => void): void {
    let kept = 0;
    for (const bus of this.buses) {
      for (let channel = 0; channel < bus.channelCount; channel++, kept += TILE) {
        visit((bus.address(tile) + channel * bus.stride) / 4, kept);
      }
    }
  }

  readonly #keep = (word: number, kept: number): void => {
    this.#old.set(this.workspace.f32.subarray(word, word + TILE), kept);
  };

  readonly #blend = (word: number, kept: number): void => {
    const [{ f32 }, old] = [this.workspace, this.#old];
    const [framesLeft, step] = [this.#tilesLeft * TILE, 1 / (this.fadeTiles * TILE)];
    for (let frame = 0; frame < TILE; frame++) {
      const fresh = f32[word + frame] ?? 0;
      f32[word + frame] = fresh + (framesLeft - frame) * step * ((old[kept + frame] ?? 0) - fresh);
    }
  };
}
