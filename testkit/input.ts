// Files that describe their channels without ADM, and where a render sends each track.
import { Renderer } from "../render/renderer.js";
import { chunk, fmtChunk, join, pcm24, readBytesAsMaster, riff, u16, u32 } from "./master.js";

export function bFormatChunk(tracks: number, { bits = 24, tag = 1, mask = 0 } = {}): Buffer {
  const plain = fmtChunk(tracks, { bits, tag, mask: 1 }).subarray(8, 28);
  return chunk("fmt ", join(plain, u32(mask), u16(tag), Buffer.from("00002107d3118644c8c1ca000000", "hex")));
}

export const ixmlTrack = (name: string, index: number) =>
  `<TRACK><INTERLEAVE_INDEX>${index + 1}</INTERLEAVE_INDEX><NAME>${name}</NAME></TRACK>`;
export const ixmlText = (names: string[]) =>
  `<BWFXML><TRACK_LIST>${names.map(ixmlTrack).join("")}</TRACK_LIST></BWFXML>`;

/** `names` go into iXML, unless `ixml` gives its bytes. */
export function plainFile(tracks: number, parts = {}): Buffer {
  const { mask = 0, names, ixml = names && ixmlText(names), audio = pcm24(tracks, 8) } = parts;
  const { format = fmtChunk(tracks, { mask }) } = parts;
  return riff([format, ixml ? chunk("iXML", ixml) : "", chunk("data", audio)]);
}

/**
 * For each track, the channels that it reaches: the name alone at gain 1, and otherwise `name:gain` with three decimals,
 * joined by commas. A dash is silence. Track n is sampled at frame n.
 */
export async function routesOf(bytes: Uint8Array, { inputLayout, inputOrder, strict, ...options }) {
  const master = await readBytesAsMaster(bytes, { inputLayout, inputOrder, strict });
  const renderer = new Renderer(master, options);
  const count = master.format.channelCount;
  const tracks = Array.from({ length: count }, (_, track) => new Float32Array(count).fill(1, track, track + 1));
  const first = renderer.process(tracks).map((samples) => [...samples]);
  const output = renderer.flush().map((rest, channel) => [...first[channel], ...rest]);
  const routes = tracks.map((_, track) => {
    const heard = output.flatMap((samples, channel) => {
      const [name, gain] = [renderer.layout.channels[channel].name, Number(samples[track].toFixed(3))];
      return gain === 0 ? [] : [gain === 1 ? name : `${name}:${gain}`];
    });
    return heard.join() || "-";
  });
  const findings = [...new Map([...master.findings, ...renderer.findings].map((each) => [each.code, each])).values()];
  return { routes: routes.join(" "), codes: findings.map(({ code }) => code), findings };
}

/** The channels of a render of a master whose track n holds 1/n throughout, with the findings attached. */
export async function steadyRender(bytes: Uint8Array, { strict = false, ...options } = {}) {
  const master = await readBytesAsMaster(bytes, { strict });
  const renderer = new Renderer(master, { layout: "5.1", ...options });
  const { format, frameCount } = master;
  const tracks = Array.from({ length: format.channelCount }, (_, track) =>
    new Float32Array(frameCount).fill(1 / (track + 1)),
  );
  const first = renderer.process(tracks).map((samples) => [...samples]);
  const channels = renderer.flush().map((rest, channel) => [...first[channel], ...rest]);
  const findings = [
    ...new Map([...master.findings, ...renderer.findings].map((each) => [each.message, each])).values(),
  ];
  return { channels, findings, codes: findings.map(({ code }) => code) };
}
