// Turns items into the voices and filters of one mix.
import type { Block } from "../../adm/model/blocks.js";
import { type BlockSpans, objectSpans, steppedSpans } from "../../adm/select/block-spans.js";
import type { DirectSpeakersItem, HoaItem, Item, ObjectsItem, TrackInput } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import { fromN3d, orderOf } from "../ambisonics/harmonics.js";
import { foldedGraph } from "../dsp/fold.js";
import { Graph } from "../dsp/graph.js";
import type { Voice } from "../dsp/mixer.js";
import type { SignalBank } from "../dsp/signal-bank.js";
import { SpanTimeline } from "../dsp/timeline.js";
import { RoomFilter } from "../effects/room-filter.js";
import type { Workspace } from "../kernels/workspace.js";
import { Buses } from "./buses.js";
import { blockLevel, ObjectVoice } from "./object-voice.js";
import type { Target } from "./target.js";
import { inputTaps, levelOf, type Part, type VoiceContext } from "./voice-context.js";

/** Gains for some of the mixer's outputs. */
interface Send {
  readonly gains: Float64Array;
  readonly outputs: readonly number[];
  readonly firstOutput: number;
}

function sendingVoice(
  context: VoiceContext,
  inputs: readonly TrackInput[],
  spans: BlockSpans,
  level: (block: number) => number,
  sends: (block: number) => readonly Send[],
): Voice {
  return {
    taps: inputTaps(context, inputs),
    timeline: new SpanTimeline(spans),
    gains(block, list) {
      list.clear();
      for (const { gains, outputs, firstOutput } of sends(block)) {
        for (const [tap, input] of inputs.entries())
          list.addVector(tap, gains, outputs, firstOutput, level(block) * input.gain);
      }
    },
  };
}

function steppedVoice(
  context: VoiceContext,
  item: Item,
  channel: { inputs: readonly TrackInput[]; blocks: readonly Block[] },
  sends: (block: number) => readonly Send[],
): Voice {
  const { inputs, blocks } = channel;
  const level = (block: number) => levelOf(context, item, at(blocks, block).gain, at(blocks, block));
  return sendingVoice(context, inputs, steppedSpans(item, blocks, context.target.sampleRate), level, sends);
}

function bedVoice(context: VoiceContext, item: DirectSpeakersItem): Voice {
  const { beds, layout } = context.target;
  const outputs = [...layout.channels.keys()];
  return steppedVoice(context, item, item, (block) => [
    { gains: context.part?.bedGains ?? beds.gains(item, at(item.blocks, block)), outputs, firstOutput: 0 },
  ]);
}

function hoaVoices(context: VoiceContext, item: HoaItem): Voice[] {
  const { hoa, speakers } = context.target;
  let turned = { rotate: hoa.rotate, bands: hoa.gains(item) };
  const lowBand = turned.bands.length > 1 ? context.buses.lowBand() : undefined;
  return item.components.map((component, index) =>
    steppedVoice(context, item, component, () => {
      if (turned.rotate !== hoa.rotate) turned = { rotate: hoa.rotate, bands: hoa.gains(item) };
      const { bands } = turned;
      const high = at(at(bands, bands.length - 1), index);
      const sends = [{ gains: high, outputs: speakers, firstOutput: 0 }];
      if (lowBand !== undefined) {
        const gains = at(at(bands, 0), index).map((low, speaker) => low - at(high, speaker));
        sends.push({ gains, outputs: speakers, firstOutput: lowBand });
      }
      return sends;
    }),
  );
}

/** Each object's signal, at its level and only while it has a block, goes to its own input of the room. */
function roomSends(
  workspace: Workspace,
  context: VoiceContext,
  objects: readonly { item: ObjectsItem; spans: BlockSpans }[],
): Voice[] {
  const { room, layout, speakers, sampleRate, placer, method } = context.target;
  if (!room || objects.length === 0) return [];
  const diffuseLevels = Float64Array.from(speakers, (channel) =>
    layout.kind === "ambisonic" ? fromN3d("SN3D", orderOf(channel), 0) : 1 / Math.sqrt(speakers.length),
  );
  const setup = {
    workspace,
    sampleRate,
    room,
    placer,
    method,
    speakers,
    outputCount: layout.channels.length,
    diffuseLevels,
  };
  const firstOutput = context.buses.add(new RoomFilter(setup, objects));
  return objects.map(({ item, spans }, index) => {
    const sends = [{ gains: Float64Array.of(1), outputs: [index], firstOutput }];
    return sendingVoice(
      context,
      item.inputs,
      spans,
      (block) => blockLevel(context, item, block),
      () => sends,
    );
  });
}

/** The bank's lines must be allocated after this, and before the graph runs. */
export function buildGraph(
  workspace: Workspace,
  bank: SignalBank,
  target: Target,
  items: readonly Item[],
  importance = 0,
  part?: Part,
): Graph {
  const context = { target, bank, buses: new Buses(workspace, target), importance, part };
  const objects: { item: ObjectsItem; spans: BlockSpans }[] = [];
  const voices = items.flatMap((item): Voice[] => {
    if (item.gain === 0) return [];
    if (item.type === "HOA") return hoaVoices(context, item);
    if (item.inputs.length === 0 || item.blocks.length === 0) return [];
    if (item.type === "DirectSpeakers") return [bedVoice(context, item)];
    const spans = objectSpans(item, target.sampleRate);
    objects.push({ item, spans });
    return [new ObjectVoice(context, item, spans)];
  });
  const sends = roomSends(workspace, context, objects);
  if (target.matrix) return foldedGraph(workspace, target.matrix, [...voices, ...sends], context.buses.filters);
  return new Graph(workspace, target.layout.channels.length, [...voices, ...sends], context.buses.filters);
}
