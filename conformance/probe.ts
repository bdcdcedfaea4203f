// Measures gains from outside: XML goes through the parser and the renderer, and an impulse through each track.
import { bytesSource } from "../adm/bw64/bytes.js";
import { readBareXml } from "../adm/master/metadata.js";
import { emptyDocument } from "../adm/model/document.js";
import { DocumentIndex } from "../adm/model/document-index.js";
import { hex } from "../adm/model/ids.js";
import { slotsOf } from "../adm/select/pack-slots.js";
import { at } from "../findings/expect.js";
import { FindingLog } from "../findings/log.js";
import type { Layout } from "../layouts/layout.js";
import { orderOf } from "../render/ambisonics/harmonics.js";
import { Renderer, type RendererInput } from "../render/renderer.js";
import type { MethodName } from "../render/scene/settings.js";
import { invalidFixture } from "./fixture.js";

/** One audioObject, with all that it refers to. */
export interface Probe {
  readonly trackCount: number;
  /** Tracks count from 1. */
  xml(firstTrack: number): string;
}

const TYPE_LABELS = { DirectSpeakers: "0001", Objects: "0003", HOA: "0004" } as const;
/** The impulses take the square of this in memory. */
export const PROBES_PER_RENDER = 1000;

const idNumber = (track: number) => hex(0x1000 + track, 4);
const reference = (name: string, id: string) => `<${name}Ref>${id}</${name}Ref>`;

function objectXml(firstTrack: number, packId: string, channelIds: readonly string[], silentTracks = 0): string {
  const uid = (index: number) => `ATU_${hex(firstTrack + index, 8)}`;
  const pack = reference("audioPackFormatID", packId);
  const uids = [...channelIds.map((_, index) => uid(index)), ...Array(silentTracks).fill("ATU_00000000")];
  const tracks = channelIds.map(
    (id, index) => `<audioTrackUID UID="${uid(index)}">${reference("audioChannelFormatID", id)}${pack}</audioTrackUID>`,
  );
  const uses = uids.map((id) => reference("audioTrackUID", id)).join("");
  return `<audioObject audioObjectID="AO_${idNumber(firstTrack)}">${pack}${uses}</audioObject>${tracks.join("")}`;
}

/** A pack with a channel for each block. `extra` stands beside the block. */
function packProbe(type: keyof typeof TYPE_LABELS, blocks: readonly string[], extra = ""): Probe {
  const label = TYPE_LABELS[type];
  const typed = `typeLabel="${label}" typeDefinition="${type}"`;
  return {
    trackCount: blocks.length,
    xml(firstTrack) {
      const packId = `AP_${label}${idNumber(firstTrack)}`;
      const ids = blocks.map((_, index) => `AC_${label}${idNumber(firstTrack + index)}`);
      const channels = ids.map((id, index) => {
        const block = `<audioBlockFormat audioBlockFormatID="AB${id.slice(2)}_00000001">${blocks[index]}</audioBlockFormat>`;
        return `<audioChannelFormat audioChannelFormatID="${id}" ${typed}>${block}${extra}</audioChannelFormat>`;
      });
      const members = ids.map((id) => reference("audioChannelFormatID", id)).join("");
      const pack = `<audioPackFormat audioPackFormatID="${packId}" ${typed}>${members}</audioPackFormat>`;
      return objectXml(firstTrack, packId, ids) + pack + channels.join("");
    },
  };
}

export const objectProbe = (block: string): Probe => packProbe("Objects", [block]);
export const bedProbe = (block: string, extra: string): Probe => packProbe("DirectSpeakers", [block], extra);

/** A track for each harmonic, in ACN order. */
export function hoaProbe(highestOrder: number, normalization: string): Probe {
  const blocks = Array.from({ length: (highestOrder + 1) ** 2 }, (_, acn) => {
    const order = orderOf(acn);
    return `<order>${order}</order><degree>${acn - order * (order + 1)}</degree><normalization>${normalization}</normalization>`;
  });
  return packProbe("HOA", blocks);
}

/** One channel of a common pack, whose other channels are silent. */
export function commonProbe(packId: string, channelId: string): Probe {
  const index = new DocumentIndex(emptyDocument());
  const pack = index.packs.find(packId);
  const slots = pack ? slotsOf(index, pack) : [];
  if (!slots.some(({ channel }) => channel.id === channelId))
    throw invalidFixture(`no common pack ${packId} holds a channel ${channelId}`);
  return { trackCount: 1, xml: (track) => objectXml(track, packId, [channelId], slots.length - 1) };
}

export async function probeMaster(probes: readonly Probe[], sampleRate = 48000): Promise<RendererInput> {
  let channelCount = 0;
  const elements = probes.map((probe) => {
    channelCount += probe.trackCount;
    return probe.xml(channelCount - probe.trackCount + 1);
  });
  const xml = `<ebuCoreMain><coreMetadata><format><audioFormatExtended>${elements.join("")}</audioFormatExtended></format></coreMetadata></ebuCoreMain>`;
  const { document, chna } = await readBareXml(bytesSource(new TextEncoder().encode(xml)), {}, new FindingLog());
  return { document, chna, format: { channelCount, sampleRate } };
}

/** The whole output for some tracks, fed in blocks of `blockFrames`. */
export function renderWhole(renderer: Renderer, tracks: readonly Float32Array[], blockFrames?: number): Float32Array[] {
  const frames = at(tracks, 0).length;
  const output = Array.from({ length: renderer.outputCount }, () => new Float32Array(frames));
  let written = 0;
  const append = (block: readonly Float32Array[]) => {
    for (const [channel, samples] of block.entries()) at(output, channel).set(samples, written);
    written += at(block, 0).length;
  };
  const step = blockFrames ?? frames;
  for (let done = 0; done < frames; done += step)
    append(renderer.process(tracks.map((track) => track.subarray(done, done + step))));
  append(renderer.flush());
  return output;
}

/** For each track of a master with nothing diffuse, a gain per channel of the layout. */
export function measureGains(master: RendererInput, layout: Layout, method: MethodName): number[][] {
  const { channelCount } = master.format;
  const impulse = new Float32Array(2 * channelCount);
  impulse[channelCount] = 1;
  // Track n sounds at frame n alone.
  const tracks = Array.from({ length: channelCount }, (_, n) =>
    impulse.subarray(channelCount - n, 2 * channelCount - n),
  );
  const output = renderWhole(new Renderer(master, { layout: { ...layout, wiring: undefined }, method }), tracks);
  return tracks.map((_, frame) => output.map((channel) => at(channel, frame)));
}
