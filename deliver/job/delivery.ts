// Decides everything about a render before any audio is touched: its stretch, its mixes, and its files and headers.

import { SAMPLE_BYTES } from "../../adm/bw64/audio-format.js";
import { type BextLoudness, bextForRender } from "../../adm/bw64/bext.js";
import { concatenate } from "../../adm/bw64/bytes.js";
import { encodeChna } from "../../adm/bw64/chna.js";
import { waveHeader } from "../../adm/bw64/wave-header.js";
import { describeLayout } from "../../adm/master/describe-layout.js";
import type { Master } from "../../adm/master/master.js";
import { startTimecode } from "../../adm/master/start-timecode.js";
import { clockText, frameRateOf } from "../../adm/master/timecode-summary.js";
import type { Programme } from "../../adm/model/document.js";
import { DocumentIndex } from "../../adm/model/document-index.js";
import type { Item } from "../../adm/select/item.js";
import { chooseProgramme } from "../../adm/select/object-paths.js";
import { writeDocument } from "../../adm/xml/write-document.js";
import { at } from "../../findings/expect.js";
import type { FindingLog } from "../../findings/log.js";
import { channelFileLabel } from "../../layouts/channel-order.js";
import { fromDecibels } from "../../render/dsp/gain-vector.js";
import { Shoebox } from "../../render/effects/shoebox.js";
import { chooseDownmix } from "../../render/scene/choose-downmix.js";
import { chooseItems, warnOfLosses } from "../../render/scene/content.js";
import { channelsByOutput } from "../../render/scene/output-stage.js";
import { SCENE_OPTIONS } from "../../render/scene/settings.js";
import { checkOptions } from "../../settings/option.js";
import type { FrameRate } from "../../settings/timecode.js";
import { distinctNames, type NameParts, safeName } from "./file-names.js";
import { type LevelAims, levelAims } from "./level-options.js";
import { withLevelControl } from "./level-plan.js";
import { type DeliveryOptions, type NamedLayout, wantsStems } from "./options.js";
import type { FilePlan, MixPlan, RenderPlan } from "./plan.js";
import { stemsOf } from "./stems.js";
import { stretchOf } from "./stretch.js";

export interface DeliveryFile extends FilePlan {
  /** Its mix in the plan. */
  readonly mix: number;
  readonly name: NameParts;
  readonly dataBytes: number;
  /** The same length, whatever the loudness. */
  header(loudness: BextLoudness | null): Uint8Array;
}

export interface Delivery {
  readonly programme: Programme | undefined;
  /** The timecode of the master's first frame, in samples since midnight. */
  readonly timeReference: number;
  readonly frameRate: FrameRate | undefined;
  readonly aims: LevelAims;
  readonly items: readonly Item[];
  readonly plan: RenderPlan;
  /** In the order of their sinks. */
  readonly files: readonly DeliveryFile[];
}

/** Of a frame of the master. */
export const timecodeAt = ({ timeReference, frameRate, plan }: Delivery, frame: number): string =>
  clockText((timeReference + frame) / plan.input.format.sampleRate, frameRate);

/** Without a room, this is long enough for the diffusers. */
const DIFFUSE_TAIL_SECONDS = 0.25;
/** Keeps the dither of different mixes apart: more than any mix has channels. */
const SEEDS_PER_MIX = 4096;

function lastFrameOf({ format, frameCount }: Master, options: DeliveryOptions): number {
  const room = options.room && new Shoebox(options.room);
  const ringOut = room ? room.lateOnset + 1.5 * room.reverbTime : DIFFUSE_TAIL_SECONDS;
  return frameCount + Math.round((options.tail === true ? ringOut : options.tail || 0) * format.sampleRate);
}

/** `bext` is the master's own chunk, if it has one. */
export function planDelivery(
  master: Master,
  bext: Uint8Array | undefined,
  layouts: readonly NamedLayout[],
  options: DeliveryOptions,
  log: FindingLog,
): Delivery {
  const { sampleRate, sampleFormat } = master.format;
  const items = chooseItems(master, options, log);
  const targets = layouts.map(({ layout }) => layout);
  warnOfLosses(items, targets, options, log);
  const downmix = chooseDownmix(master, items, targets, options, log);
  const format = options.format ?? (sampleFormat === "f64" ? "f32" : sampleFormat);
  const programme = chooseProgramme(new DocumentIndex(master.document), options.programme);
  const timeReference = startTimecode(bext, programme, sampleRate, log);
  const [frameRate, lastFrame] = [frameRateOf(master.dolby, options.frameRate), lastFrameOf(master, options)];
  const { start, end } = stretchOf(options, { master, timeReference, frameRate, lastFrame }, log);
  const date = new Date();
  const hasStems = wantsStems(options);
  const whole = !hasStems || options.withMix ? [{ name: "mix", items }] : [];
  const stems = [...whole, ...(hasStems ? stemsOf(items, master.document, options, log) : [])];
  const stemNames = distinctNames(stems.map(({ name }) => name));
  const mixes: MixPlan[] = [];
  const files: DeliveryFile[] = [];

  for (const { layout, label, routing } of layouts) {
    const carried = channelsByOutput(routing);
    const groups = options.split
      ? carried.flatMap((channel, firstOutput) =>
          channel === undefined ? [] : [{ firstOutput, outputCount: 1, channel: channelFileLabel(layout, channel) }],
        )
      : [{ firstOutput: 0, outputCount: routing.outputCount, channel: undefined }];
    for (const [stemNumber, stem] of stems.entries()) {
      const own = groups.map(({ firstOutput, outputCount, channel }, group): DeliveryFile => {
        const title = [programme?.name, hasStems && stem.name].filter(Boolean).join(": ") || undefined;
        const { document, chna } = describeLayout(layout, carried.slice(firstOutput, firstOutput + outputCount), {
          name: title,
        });
        const adm = [
          { id: "chna", body: encodeChna(chna) },
          { id: "axml", body: concatenate([...writeDocument(document)]) },
        ];
        const audio = {
          sampleFormat: format,
          sampleRate,
          channelCount: outputCount,
          channelMask: options.split ? 0 : routing.mask,
        };
        const dataBytes = (end - start) * outputCount * SAMPLE_BYTES[format];
        const origin = { format: audio, layoutName: layout.name, timeReference: timeReference + start, date };
        const header = (loudness: BextLoudness | null) => {
          const chunks = [{ id: "bext", body: bextForRender(bext, origin, loudness) }, ...adm];
          return waveHeader({ format: audio, chunks, largeTag: options.largeTag }, dataBytes);
        };
        const name = { layout: safeName(label), stem: hasStems ? at(stemNames, stemNumber) : undefined, channel };
        return {
          sink: files.length + group,
          firstOutput,
          outputCount,
          dataOffset: header(null).length,
          mix: mixes.length,
          name,
          dataBytes,
          header,
        };
      });
      files.push(...own);
      mixes.push({
        layout,
        items: stem.items,
        routing,
        gain: fromDecibels(options.gainDb ?? 0),
        ditherSeed: options.dither ? 1 + stemNumber * SEEDS_PER_MIX : 0,
        files: own.map(({ sink, firstOutput, outputCount, dataOffset }) => ({
          sink,
          firstOutput,
          outputCount,
          dataOffset,
        })),
      });
    }
  }
  const { dataOffset, dataParts, frameCount } = master;
  const input = { format: master.format, dataOffset, dataParts, frameCount };
  const metered = options.loudness === true || options.normalise !== undefined || options.maxTruePeak !== undefined;
  // Only these, since the plan is sent to threads.
  const settings = checkOptions(SCENE_OPTIONS, { ...options, ...downmix });
  const plan = { input, start, end, settings, importance: options.importance ?? 0, format, metered, mixes };
  const aims = levelAims(options, (end - start) / sampleRate);
  return withLevelControl({ programme, timeReference, frameRate, aims, items, files, plan }, master, lastFrame);
}
