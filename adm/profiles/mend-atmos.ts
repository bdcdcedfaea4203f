// Brings a repaired document to the Atmos profile, as far as that can be done without changing its sound.
import { blocksOf, packBlocks } from "../model/block-table.js";
import type { ObjectsBlock } from "../model/blocks.js";
import type { AdmDocument, AudioObject, Channel } from "../model/document.js";
import { addTimes, fromSeconds, SAME_INSTANT, TIME_ZERO, type Time, toSeconds } from "../model/time.js";
import type { Extra } from "../model/values.js";
import { BED_CHANNELS, LENGTH_TOLERANCE, RAMP, zoneName } from "./atmos-tables.js";
import { ROUNDING } from "./rule.js";
import type { WrittenAudio } from "./written-document.js";

/** Attributes and children that only describe, or only tell a receiver what it may do. */
const UNHEARD = new Set([
  ...["maxDuckingDepth", "interact", "disableDucking", "authoringInformation", "audioObjectInteraction"],
  ...["audioProgrammeLabel", "audioContentLabel", "audioObjectLabel"],
]);
const FULL_IMPORTANCE = 10;

function dropUnheard({ extra }: { extra?: Extra | undefined }): void {
  if (!extra) return;
  extra.attributes = Object.fromEntries(Object.entries(extra.attributes).filter(([name]) => !UNHEARD.has(name)));
  extra.children = extra.children.filter(({ name }) => !UNHEARD.has(name));
}

function mendDescriptions({ programmes, contents, objects }: AdmDocument): void {
  for (const element of [...programmes, ...contents, ...objects]) dropUnheard(element);
  for (const content of contents)
    Object.assign(content, { language: undefined, loudness: [], dialogue: { value: 2, mixedContentKind: 0 } });
  for (const object of objects) {
    delete object.dialogue;
    if (object.importance === FULL_IMPORTANCE) delete object.importance;
    if (object.gain === 1) delete object.gain;
    if (object.mute === false) delete object.mute;
    if (object.headLocked === false) delete object.headLocked;
  }
}

/** An object may be given the programme's length only if it is heard for that long already. */
function mendLengths({ programmes, objects }: AdmDocument, audioSeconds: number): void {
  const heard = ({ duration }: AudioObject) => Math.min(duration ? toSeconds(duration) : Infinity, audioSeconds);
  const shortest = objects.reduce((least, object) => Math.min(least, heard(object)), audioSeconds);
  const missing = audioSeconds - shortest;
  const seconds = missing > ROUNDING && missing <= LENGTH_TOLERANCE * audioSeconds ? shortest : audioSeconds;
  const length = fromSeconds(Number(seconds.toFixed(5)));
  for (const programme of programmes) {
    programme.start ??= TIME_ZERO;
    programme.end = addTimes(programme.start, length);
  }
  for (const object of objects) {
    object.start ??= TIME_ZERO;
    if (Math.abs(heard(object) - seconds) <= ROUNDING) object.duration = length;
  }
}

/** The first block has nothing to ramp from, and no ramp outlasts its block. */
function mendedJump({ jumpPosition, duration }: ObjectsBlock, index: number): ObjectsBlock["jumpPosition"] {
  if (index === 0) return { value: true, interpolationLength: 0 };
  const length = duration ? toSeconds(duration) : Infinity;
  const ramp = jumpPosition?.value ? (jumpPosition.interpolationLength ?? 0) : length;
  if (jumpPosition?.value && ramp >= RAMP.least && ramp <= RAMP.most) return jumpPosition;
  const isAlike = Math.abs(ramp - Math.min(RAMP.seconds, length)) <= ROUNDING / 2 + SAME_INSTANT;
  return isAlike ? { value: true, interpolationLength: RAMP.seconds } : jumpPosition;
}

function* mendedBlocks(channel: Channel & { type: "Objects" }, length: Time | undefined): Generator<ObjectsBlock> {
  let index = 0;
  for (const block of blocksOf(channel.blocks)) {
    const { zoneExclusion, objectDivergence } = block;
    yield {
      ...block,
      rtime: block.rtime ?? TIME_ZERO,
      duration: block.duration ?? length,
      jumpPosition: mendedJump(block, index++),
      screenRef: block.screenRef || undefined,
      headLocked: block.headLocked || undefined,
      objectDivergence: objectDivergence?.value ? objectDivergence : undefined,
      zoneExclusion: zoneExclusion && {
        ...zoneExclusion,
        zones: zoneExclusion.zones.map((zone) => ({ ...zone, label: zoneName(zone) ?? zone.label })),
      },
    };
  }
}

function mendBed(channel: Channel & { type: "DirectSpeakers" }, audioSeconds: number): void {
  const [block, another] = channel.blocks;
  if (!block || another) return;
  const [label = ""] = block.speakerLabels;
  channel.name = BED_CHANNELS.get(label)?.name ?? channel.name;
  // The label alone marks an Atmos LFE.
  if (label === "RC_LFE") delete channel.lowPass;
  if (block.position && "X" in block.position) block.cartesian = true;
  if (block.headLocked === false) delete block.headLocked;
  if (block.importance === FULL_IMPORTANCE) delete block.importance;
  const { rtime = TIME_ZERO, duration } = block;
  if (rtime.numerator === 0 && (!duration || toSeconds(duration) >= audioSeconds - ROUNDING))
    Object.assign(block, { rtime: undefined, duration: undefined });
}

/** Everything but IDs and references. `isBroken` tells by a rule's name whether the file breaks it. */
export function mendForAtmos(document: AdmDocument, audio: WrittenAudio, isBroken: (rule: string) => boolean): void {
  const audioSeconds = audio.frameCount / audio.format.sampleRate;
  mendDescriptions(document);
  if (isBroken("programme-length") || isBroken("object-times")) mendLengths(document, audioSeconds);
  const length = document.objects[0]?.duration;
  for (const channel of document.channels) {
    if (channel.type === "Objects") channel.blocks = packBlocks(mendedBlocks(channel, length));
    else if (channel.type === "DirectSpeakers") mendBed(channel, audioSeconds);
  }
}
