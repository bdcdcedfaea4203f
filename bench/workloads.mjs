// The benchmark masters: 48 kHz, 24 bit, noise on the tracks, the same bytes on every run.
// Usage: node bench/workloads.mjs <broadcast|cinema|dense|sparse|stems> <out.wav> [seconds]
import { closeSync, openSync, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createDocument, encodeChna, WaveWriter, writeDocument } from "periphon";

const RATE = 48000;
const TYPE_LABELS = { DirectSpeakers: "0001", Objects: "0003" };

const hex = (number, digits) => number.toString(16).padStart(digits, "0");
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const rounded = (value, digits = 6) => Number(value.toFixed(digits));

/** A linear congruential generator: uniform numbers between two bounds. */
function createRandom() {
  let state = 2127;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + ((high - low) * state) / 2 ** 32;
  };
}

/** In each second the object either rests, in one long block, or moves, in blocks of `step` seconds. */
function movingObject({ seconds, random }, step, chanceOfMoving, valuesAt) {
  const blocks = [];
  let travelled = 0;
  for (let second = 0; second < seconds; second++) {
    if (random() < chanceOfMoving) {
      for (let part = 0; part < Math.round(1 / step); part++) {
        travelled += step;
        blocks.push({ rtime: second + part * step, duration: step, ...valuesAt(travelled) });
      }
    } else if (blocks.at(-1)?.duration >= 1) blocks.at(-1).duration++;
    else blocks.push({ rtime: second, duration: 1, ...valuesAt(travelled) });
  }
  return { type: "Objects", channels: [{ blocks }] };
}

function polarObject(context, step, chanceOfMoving, { wide, diffuse }) {
  const [phase, speed, width] = [context.random(0, 360), context.random(10, 60), context.random(20, 120)];
  return movingObject(context, step, chanceOfMoving, (time) => ({
    position: {
      azimuth: rounded(((phase + speed * time) % 360) - 180),
      elevation: rounded(20 + 25 * Math.sin(time + phase)),
    },
    ...(wide && { width: rounded(width + 10 * Math.sin(time), 3), height: 20 }),
    diffuse: diffuse ? 0.5 : 0,
  }));
}

function roomObject(context, size) {
  const [phase, speed] = [context.random(0, 2 * Math.PI), context.random(0.3, 1.5)];
  return movingObject(context, 0.04, 0.1, (time) => {
    const angle = phase + speed * time;
    const [X, Y, Z] = [0.9 * Math.sin(angle), 0.9 * Math.cos(angle), Math.max(0, Math.sin(2 * angle + phase))];
    const position = { X: rounded(X), Y: rounded(Y), Z: rounded(Z) };
    return {
      cartesian: true,
      position,
      width: size,
      height: size,
      depth: size,
      jumpPosition: { value: true, interpolationLength: 0.005208 },
    };
  });
}

function roomBed() {
  const pair = (suffix, Y, Z) => [
    [`L${suffix}`, -1, Y, Z],
    [`R${suffix}`, 1, Y, Z],
  ];
  const speakers = [
    ...pair("", 1, 0),
    ["C", 0, 1, 0],
    ["LFE", -1, 1, -1],
    ...pair("ss", 0, 0),
    ...pair("rs", -1, 0),
    ...pair("ts", 0, 1),
  ];
  const channels = speakers.map(([name, X, Y, Z]) => ({
    lowPass: name === "LFE" ? 120 : undefined,
    blocks: [{ speakerLabels: [`RC_${name}`], cartesian: true, position: { X, Y, Z } }],
  }));
  return { type: "DirectSpeakers", channels };
}

const commonPack = (packId, numbers) => ({
  packId,
  channelIds: numbers.map((number) => `AC_${packId.slice(3, 7)}${hex(number, 4)}`),
});
const cinemaObjects = (context) => [
  roomBed(),
  ...times(118, (index) => roomObject(context, index % 5 === 0 ? 0.25 : 0)),
];

export const WORKLOADS = {
  /** 48 tracks: a 5.1.4 bed, third-order HOA and 22 polar objects, a third with extent and a quarter diffuse. */
  broadcast: {
    seconds: 120,
    objects: (context) => [
      commonPack("AP_00010005", [1, 2, 3, 4, 5, 6, 13, 15, 16, 18]),
      commonPack(
        "AP_00040003",
        times(16, (acn) => acn + 1),
      ),
      ...times(22, (index) => polarObject(context, 0.04, 0.15, { wide: index % 3 === 0, diffuse: index % 4 === 0 })),
    ],
  },
  /** 128 tracks: a 7.1.2 room bed and 118 Cartesian objects, a fifth with size. */
  cinema: { seconds: 60, objects: cinemaObjects },
  /** 16 objects with extent and 100 blocks a second each. */
  dense: { seconds: 60, objects: (context) => times(16, () => polarObject(context, 0.01, 1, { wide: true })) },
  /** The 118 objects of cinema, each in a content of its own. */
  stems: { seconds: 1, objects: (context) => cinemaObjects(context).slice(1), separate: true },
  /** As cinema, but each object sounds for one second in ten and is digital silence otherwise. */
  sparse: {
    seconds: 60,
    objects: cinemaObjects,
    silent: (track, second) => track >= 10 && (track + second) % 10 !== 0,
  },
};

function describe(name, objects) {
  const input = { packs: [], channels: [], objects: [], trackUids: [] };
  const chna = [];
  for (const [index, object] of objects.entries()) {
    const label = TYPE_LABELS[object.type];
    const packId = object.packId ?? `AP_${label}${hex(0x1001 + index, 4)}`;
    const channelIds =
      object.channelIds ??
      object.channels.map(({ blocks, lowPass }) => {
        const number = `${label}${hex(0x1001 + input.channels.length, 4)}`;
        const named = blocks.map((block, count) => ({ id: `AB_${number}_${hex(count + 1, 8)}`, ...block }));
        input.channels.push({ id: `AC_${number}`, name: number, type: object.type, lowPass, blocks: named });
        return `AC_${number}`;
      });
    if (!object.packId) input.packs.push({ id: packId, name: packId, type: object.type, channelIds });
    const trackUids = channelIds.map((channelId) => {
      const uid = `ATU_${hex(chna.length + 1, 8)}`;
      chna.push({ track: chna.length + 1, uid, formatId: channelId, packId });
      input.trackUids.push({ id: uid, channelId, packId });
      return uid;
    });
    input.objects.push({
      id: `AO_${hex(0x1001 + index, 4)}`,
      name: `object ${index + 1}`,
      packIds: [packId],
      trackUids,
    });
  }
  const ids = input.objects.map(({ id }) => id);
  const contents = (WORKLOADS[name].separate ? ids.map((id) => [id]) : [ids]).map((objectIds, index) => ({
    id: `ACO_${hex(0x1001 + index, 4)}`,
    name: `content ${index + 1}`,
    objectIds,
  }));
  const programmes = [{ id: "APR_1001", name, contentIds: contents.map(({ id }) => id) }];
  return { chna, document: createDocument({ version: "ITU-R_BS.2076-2", programmes, contents, ...input }) };
}

function silenced(noise, trackCount, isSilent) {
  const audio = Buffer.from(noise);
  for (const track of times(trackCount, (index) => index).filter(isSilent)) {
    for (let offset = 3 * track; offset < audio.length; offset += 3 * trackCount) audio.writeIntLE(0, offset, 3);
  }
  return audio;
}

export async function writeWorkload(name, path, seconds = WORKLOADS[name].seconds) {
  const { objects, silent } = WORKLOADS[name];
  const random = createRandom();
  const { chna, document } = describe(name, objects({ seconds, random }));
  const noise = Buffer.alloc(RATE * chna.length * 3);
  for (let offset = 0; offset < noise.length; offset += 3)
    noise.writeIntLE(Math.round(random(-0.02, 0.02) * 2 ** 23), offset, 3);
  const cycle = silent
    ? times(10, (second) => silenced(noise, chna.length, (track) => silent(track, second)))
    : [noise];
  const file = openSync(path, "w");
  const writer = new WaveWriter(
    { write: (bytes, offset) => void writeSync(file, bytes, 0, bytes.length, offset) },
    {
      format: { sampleFormat: "s24", sampleRate: RATE, channelCount: chna.length },
      chunks: [{ id: "chna", body: encodeChna(chna) }],
    },
  );
  for (let second = 0; second < seconds; second++) await writer.writeAudio(cycle[second % cycle.length]);
  await writer.writeChunk("axml", writeDocument(document));
  await writer.finish();
  closeSync(file);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [name, path, seconds] = process.argv.slice(2);
  if (WORKLOADS[name] && path) await writeWorkload(name, path, seconds && Number(seconds));
  else {
    console.error(`Usage: node bench/workloads.mjs <${Object.keys(WORKLOADS).join("|")}> <out.wav> [seconds]`);
    process.exitCode = 2;
  }
}
