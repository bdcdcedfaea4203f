// Turns a flow of Serial ADM frames (ITU-R BS.2125) into one document, so that nothing after it need know of frames.

import { FindingLog } from "../../findings/log.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument } from "../model/document.js";
import { formatClock, SAME_INSTANT } from "../model/time.js";
import { FRAME_JITTER } from "./block-timeline.js";
import { type CarriedFrame, frameDamaged } from "./carrier.js";
import { ChannelHistory, type FrameSpan } from "./channel-history.js";
import { BURST_DELAY, DocumentClock } from "./document-clock.js";
import { flowDocument } from "./flow-document.js";
import { FlowState } from "./flow-state.js";
import { type BlockRun, durationOf, startOf } from "./frame-block.js";
import { buildsOnOthers } from "./frame-header.js";
import { FrameReader } from "./frame-reader.js";
import { cannotChange, ObjectHistory } from "./object-history.js";
import { type Damage, LostFrames, type PlacedFrame, placedFrames } from "./placed-frames.js";

export interface FlowOptions {
  /** Absent for frames with no audio. */
  readonly audio: { readonly seconds: number; readonly sampleRate: number } | undefined;
  /** The file's chna rows, which serve if the frames list no tracks. */
  readonly rows: readonly ChnaRow[];
  readonly transport: string | undefined;
  /** Whether a frame that comes alone is meant for the whole of the audio. */
  readonly oneFrameHolds: boolean;
}

export interface Flow {
  /** Not yet repaired. */
  readonly document: AdmDocument;
  readonly rows: readonly ChnaRow[];
  readonly listsTracks: boolean;
  readonly frameCount: number;
  readonly lostFrames: number;
}

const USUAL_RATE = 48_000;

/** Whether blocks in total time are over before their frame starts, but would fit it if they were in local time. */
function looksLocal(run: BlockRun | undefined, objectStart: number, frame: FrameSpan): boolean {
  const last = run?.timed.at(-1);
  if (!last || last.isLocal || frame.isWhole) return false;
  const end = startOf(last) + durationOf(last);
  return end <= frame.duration + FRAME_JITTER && objectStart + frame.shift + end <= frame.position + FRAME_JITTER;
}

class FlowBuilder {
  readonly state: FlowState;
  readonly history: ObjectHistory;
  readonly clock = new DocumentClock();
  readonly channels = new Map<string, ChannelHistory>();
  /** The channels that the last frame had in use. */
  active = new Set<ChannelHistory>();
  /** The channels whose blocks seem to count from their frames without saying so, and when that first shows. */
  readonly mistimed = new Map<string, number>();
  readonly #types = new Map<string, string>();

  constructor(private readonly options: FlowOptions) {
    this.state = new FlowState(options.rows, options.transport);
    this.history = new ObjectHistory(this.state);
  }

  /** The frame has been applied to the state. */
  add(frame: PlacedFrame, isFirst: boolean, followsLoss: boolean): void {
    const { state, clock } = this;
    const { parts, position, duration } = frame;
    const hasChanged = state.settle();
    const followsBreak = clock.follow(frame, state) || followsLoss;
    const isWhole = parts[0].format.type === "all";
    const span: FrameSpan = { position, duration, shift: clock.shift, lag: clock.lag, isFirst, followsBreak, isWhole };
    const before = this.active;
    if (hasChanged) {
      const isTotal = [...state.runs.values()].some(({ timed }) => timed[0]?.isLocal === false);
      this.history.update(span, isTotal ? clock.lag : 0);
      this.active = new Set(
        Array.from(state.uses, ([key, use]) => this.#channel(key, use.channelId, use.objectStart, position)),
      );
      for (const channel of before) if (!this.active.has(channel)) channel.replace(undefined, span);
    }
    const replaces = !buildsOnOthers(parts[0].format.type);
    for (const channel of this.active) {
      const id = channel.channelId;
      const run = state.runs.get(id);
      const isSent = parts.some(({ runs }) => runs.has(id));
      if (isSent && !this.mistimed.has(id) && looksLocal(run, channel.objectStart, span))
        this.mistimed.set(id, position);
      if (replaces || !run || !before.has(channel) || isSent) channel.replace(run, span);
      else
        channel.keep(
          span,
          parts.some(({ body }) => body.changes.get(id) === "extended"),
        );
    }
  }

  #channel(key: string, channelId: string, objectStart: number, time: number): ChannelHistory {
    const type = this.state.ever.channels.get(channelId)?.type ?? "";
    if ((this.#types.get(channelId) ?? type) !== type)
      throw cannotChange("the channel changes its type", channelId, time);
    this.#types.set(channelId, type);
    const channel =
      this.channels.get(key) ?? new ChannelHistory(channelId, objectStart, this.options.audio?.seconds ?? 0);
    this.channels.set(key, channel);
    return channel;
  }
}

function reportAbsences({ absences }: ObjectHistory, log: FindingLog): void {
  for (const [element, time] of absences) {
    const message = `the programme is missing from a part of the flow, first at ${formatClock(time)}, and is silent there`;
    log.warn({
      code: "programme-interrupted",
      element,
      message,
      remedy: "See periphon info for the other programmes.",
    });
  }
}

function reportMistimed({ mistimed }: FlowBuilder, log: FindingLog): void {
  for (const [element, time] of mistimed) {
    log.warn({
      code: "blocks-before-frame",
      element,
      message: `by their rtime, the blocks of the frame at ${formatClock(time)} are over before it, so the channel is silent there`,
      remedy: "If they count from the frame's start, write them with lstart and lduration.",
    });
  }
}

function reportSurplus(count: number, seconds: number, log: FindingLog): void {
  if (count === 0) return;
  const message = `the flow goes on after the audio, which ends at ${formatClock(seconds)}, and the rest is ignored`;
  log.warn({ code: "frames-past-audio", message, remedy: "Check that the frames belong to this audio." }, count);
}

export async function readFlow(
  carried: AsyncIterable<CarriedFrame>,
  options: FlowOptions,
  log: FindingLog,
): Promise<Flow> {
  const { audio, oneFrameHolds } = options;
  const builder = new FlowBuilder(options);
  const [lost, notes] = [new LostFrames(), new FindingLog()];
  const [leading, trailing]: [Damage, Damage] = [{ count: 0 }, { count: 0 }];
  let last: PlacedFrame | undefined;
  let [frameCount, surplus] = [0, 0];
  for await (const frame of placedFrames(carried, new FrameReader(notes), trailing, log)) {
    const { position, duration, damaged } = frame;
    if (last && audio && position > audio.seconds - SAME_INSTANT) surplus++;
    else if (builder.state.apply(frame.parts)) {
      const gap = position - (last?.end ?? 0);
      if (last) lost.add(last.end, Math.round(gap / (last.duration || Number.NaN)), damaged);
      else
        lost.add(0, Math.floor((gap + FRAME_JITTER) / duration), {
          count: leading.count + damaged.count,
          first: leading.first ?? damaged.first,
        });
      builder.add(frame, !last, gap > FRAME_JITTER);
      last = frame;
      frameCount++;
    } else Object.assign(leading, { count: leading.count + damaged.count + 1, first: leading.first ?? damaged.first });
  }
  if (!last) {
    if (leading.count === 0 && trailing.first) throw trailing.first;
    throw frameDamaged(
      leading.count > 0 ? "every frame of the flow builds on others that are not there" : "the flow holds no frame",
    );
  }
  const seconds = audio?.seconds ?? last.end;
  const unframed =
    frameCount === 1 && oneFrameHolds ? 0 : Math.ceil((seconds - last.end - BURST_DELAY) / last.duration);
  if (surplus === 0) lost.add(last.end, last.parts[0].format.type === "all" ? 0 : unframed, trailing);
  for (const note of notes.findings) log[note.severity === "repair" ? "repair" : "warn"](note, note.count);
  lost.report(log);
  reportSurplus(surplus, seconds, log);
  const { state, history, clock, channels } = builder;
  for (const channel of builder.active) channel.holdUntil(seconds);
  history.close(Infinity, clock.shift);
  history.addUnplayed();
  reportAbsences(history, log);
  reportMistimed(builder, log);
  const timelines = new Map(Array.from(channels, ([key, { timeline }]) => [key, timeline]));
  const flowed = { index: state.index(), timelines, seconds, sampleRate: audio?.sampleRate ?? USUAL_RATE };
  return {
    ...flowDocument(state, history, flowed),
    listsTracks: state.hasTransport,
    frameCount,
    lostFrames: lost.count,
  };
}
