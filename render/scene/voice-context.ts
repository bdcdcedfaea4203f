import type { Block } from "../../adm/model/blocks.js";
import type { Item, TrackInput } from "../../adm/select/item.js";
import type { Taps } from "../dsp/mixer.js";
import type { SignalBank } from "../dsp/signal-bank.js";
import type { Buses } from "./buses.js";
import type { Target } from "./target.js";

/** A block, or the shape that Objects blocks share. */
export type BlockSettings = Pick<Block, "importance" | "headLocked" | "extra">;

/** Says what a graph plays, where a mix is made of several. */
export interface Part {
  plays(item: Item, block: BlockSettings): boolean;
  /** Stands in for the target's panning of beds. */
  readonly bedGains?: Float64Array | undefined;
}

/** What the voices of one mix are built from. */
export interface VoiceContext {
  readonly target: Target;
  readonly bank: SignalBank;
  readonly buses: Buses;
  /** Blocks of a lower importance are silent. */
  readonly importance: number;
  readonly part?: Part | undefined;
}

/** Tap number d·inputs.length + i is input i at `extraDelays[d]` frames. */
export function inputTaps(
  { bank, target }: VoiceContext,
  inputs: readonly TrackInput[],
  extraDelays: readonly number[] = [0],
): Taps {
  // A half rounds down, as in the reference renderer.
  const frames = (milliseconds: number) => Math.ceil((target.sampleRate * milliseconds) / 1000 - 0.5);
  return bank.taps(
    extraDelays.flatMap((extra) =>
      inputs.map(({ track, delays }) => ({
        signal: track,
        delay: delays.reduce((sum, delay) => sum + frames(delay), extra),
      })),
    ),
  );
}

/** The gain that a block plays at, with its object's. */
export function levelOf(context: VoiceContext, item: Item, gain: number, block: BlockSettings): number {
  const isLeftOut = (block.importance ?? 10) < context.importance || context.part?.plays(item, block) === false;
  return isLeftOut ? 0 : gain * item.gain;
}
