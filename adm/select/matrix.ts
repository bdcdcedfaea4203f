// Resolves a Matrix pack into the channels of its output pack and the tracks that feed them.
import { PeriphonError } from "../../findings/finding.js";
import type { MatrixBlock } from "../model/blocks.js";
import type { Channel } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import type { Allocation } from "./allocation.js";
import type { TrackInput } from "./item.js";
import { type Slot, slotsOf } from "./pack-slots.js";

export interface FedSlot extends Slot {
  readonly inputs: readonly TrackInput[];
}

function unrenderable(element: string, message: string): PeriphonError {
  return new PeriphonError({
    code: "matrix-unrenderable",
    element,
    message,
    remedy: "Use a constant matrix of gains and delays, with an output pack.",
  });
}

function soleBlock(channel: Channel): MatrixBlock {
  const [block, another] = channel.type === "Matrix" ? channel.blocks : [];
  if (channel.type !== "Matrix")
    throw unrenderable(channel.id, "a matrix takes it as an input, but no track carries it");
  if (!block || another) throw unrenderable(channel.id, "a Matrix channel must have exactly one block");
  return block;
}

function matrixOutputs(index: DocumentIndex, { pack }: Allocation, fed: readonly FedSlot[]): FedSlot[] {
  if (!pack.outputPackId) throw unrenderable(pack.id, "an object names this encode pack, which has no output pack");
  const carried = new Map(fed.map(({ channel, inputs }) => [channel.id, inputs]));
  let terms = 0;
  const signalOf = (channel: Channel, above: readonly Channel[]): readonly TrackInput[] => {
    if (++terms > LIMITS.matrixTerms) throw limitExceeded("the number of matrix terms", LIMITS.matrixTerms, pack.id);
    const own = carried.get(channel.id);
    if (own) return own;
    if (above.includes(channel) || above.length > LIMITS.packNesting)
      throw unrenderable(channel.id, "the matrix feeds this channel from itself");
    const block = soleBlock(channel);
    return (block.matrix?.coefficients ?? []).flatMap((coefficient) => {
      const { inputChannelId, gain, delay = 0, phase, gainVar, delayVar, phaseVar } = coefficient;
      if (phase || gainVar || delayVar || phaseVar || delay < 0) {
        throw unrenderable(channel.id, "phase, gainVar, delayVar, phaseVar and negative delays cannot be rendered");
      }
      return signalOf(index.channels.get(inputChannelId, channel.id), [...above, channel]).map((input) => {
        const delays = delay > 0 ? [...input.delays, delay] : input.delays;
        if (delays.reduce((sum, step) => sum + step, 0) > LIMITS.matrixDelayMilliseconds) {
          throw limitExceeded("the Matrix delay in milliseconds", LIMITS.matrixDelayMilliseconds, channel.id);
        }
        const product = input.gain * gain * block.gain;
        if (!(Math.abs(product) <= LIMITS.gain))
          throw limitExceeded("the gain through the matrix", LIMITS.gain, channel.id);
        return { track: input.track, gain: product, delays };
      });
    });
  };
  const outputs = new Map(
    slotsOf(index, index.packs.get(pack.outputPackId, pack.id)).map((slot) => [slot.channel.id, slot]),
  );
  return slotsOf(index, pack).map(({ channel }) => {
    const output = outputs.get(soleBlock(channel).outputChannelId ?? "");
    if (!output || output.channel.type === "Matrix") {
      throw unrenderable(channel.id, `it does not name a channel of the output pack ${pack.outputPackId}`);
    }
    return { ...output, inputs: signalOf(channel, []) };
  });
}

/** The channels that an allocation plays, each with its signal. */
export function feedSlots(index: DocumentIndex, allocation: Allocation): FedSlot[] {
  const fed = allocation.slots.map(({ channel, packs, track }) => ({
    channel,
    packs,
    inputs: track ? [{ track: track.index, gain: 1, delays: [] }] : [],
  }));
  return allocation.pack.type === "Matrix" ? matrixOutputs(index, allocation, fed) : fed;
}
