// Builds an ADM document and writes it, with its audio, as a master. It needs no Node, so the viewer plays it too.
import { createDocument, encodeChna, WaveWriter, writeDocument } from "periphon";
import { bed, bell, createWind, marimba, RATE, SECONDS, strings, voice } from "./sounds.mjs";

/** 10:00:00:00, in seconds. */
const PROGRAMME_START = 10 * 3600;

const CONTENTS = [
  { id: "ACO_1001", name: "Dialogue", dialogue: { value: 1, dialogueContentKind: 1 } },
  { id: "ACO_1002", name: "Music", dialogue: { value: 0, nonDialogueContentKind: 1 } },
  { id: "ACO_1003", name: "Effects", dialogue: { value: 0, nonDialogueContentKind: 2 } },
];

const hex = (number, digits) => number.toString(16).padStart(digits, "0");
const rounded = (value) => Number(value.toFixed(3));
const still = (values) => [{ rtime: 0, duration: SECONDS, ...values }];

/** Ten blocks a second from `start` on. Each holds the values that the object reaches at its end. */
function moving(start, valuesAt) {
  const count = (SECONDS - start) * 10;
  return Array.from({ length: count }, (_, index) => ({
    rtime: start + index / 10,
    duration: 0.1,
    ...valuesAt((index + 1) / count),
  }));
}

/** An object has either the blocks of its one channel, or a pack and channels from the common definitions. */
const createScene = () => [
  {
    name: "Music bed",
    content: "Music",
    packId: "AP_00010003",
    channelIds: [1, 2, 3, 4, 5, 6].map((number) => `AC_0001${hex(number, 4)}`),
    sounds: [0, 1, 2, 3, 4, 5].map(bed),
  },
  { name: "Dialogue", content: "Dialogue", sounds: [voice], blocks: still({ position: { azimuth: 0, elevation: 0 } }) },
  {
    name: "Wide strings",
    content: "Music",
    sounds: [strings],
    blocks: still({ position: { azimuth: 0, elevation: 0 }, width: 100, height: 20 }),
  },
  {
    name: "Circling marimba",
    content: "Music",
    sounds: [marimba],
    blocks: moving(2, (share) => ({
      position: {
        azimuth: rounded(((180 + 540 * share) % 360) - 180),
        elevation: rounded(40 * Math.sin(Math.PI * share)),
      },
    })),
  },
  {
    name: "Near bell",
    content: "Effects",
    sounds: [bell],
    blocks: moving(4, (share) => ({ position: { azimuth: -70, elevation: 0, distance: rounded(1 - 0.8 * share) } })),
  },
  {
    name: "Diffuse wind",
    content: "Effects",
    sounds: [createWind()],
    blocks: still({ position: { azimuth: 150, elevation: 45 }, width: 180, height: 60, diffuse: 0.9 }),
  },
];

function describe(scene, seconds) {
  const [objects, packs, channels, trackUids] = [[], [], [], []];
  for (const [index, { name, blocks, ...common }] of scene.entries()) {
    const number = hex(0x1001 + index, 4);
    const { packId = `AP_0003${number}`, channelIds = [`AC_0003${number}`] } = common;
    if (blocks) {
      const numbered = blocks.map((block, count) => ({ id: `AB_0003${number}_${hex(count + 1, 8)}`, ...block }));
      packs.push({ id: packId, name, type: "Objects", channelIds });
      channels.push({ id: channelIds[0], name, type: "Objects", blocks: numbered });
    }
    const own = channelIds.map((channelId, n) => ({
      id: `ATU_${hex(trackUids.length + n + 1, 8)}`,
      channelId,
      packId,
    }));
    trackUids.push(...own);
    objects.push({ id: `AO_${number}`, name, packIds: [packId], trackUids: own.map(({ id }) => id) });
  }
  const contents = CONTENTS.map((content) => ({
    ...content,
    objectIds: objects.filter((_, index) => scene[index].content === content.name).map(({ id }) => id),
  })).filter(({ objectIds }) => objectIds.length > 0);
  const programme = {
    id: "APR_1001",
    name: "Periphon demo",
    start: PROGRAMME_START,
    end: PROGRAMME_START + seconds,
    contentIds: contents.map(({ id }) => id),
  };
  const version = "ITU-R_BS.2076-2";
  return createDocument({ version, programmes: [programme], contents, objects, packs, channels, trackUids });
}

function secondOfAudio(sounds, second) {
  const bytes = new Uint8Array(RATE * sounds.length * 3);
  for (let frame = 0, offset = 0; frame < RATE; frame++) {
    for (const sound of sounds) {
      const sample = Math.round(sound(second + frame / RATE) * 2 ** 23);
      for (let shift = 0; shift < 24; shift += 8) bytes[offset++] = sample >> shift;
    }
  }
  return bytes;
}

/** Returns the names of the objects. */
export async function writeExample(sink, scene = createScene(), seconds = SECONDS) {
  const sounds = scene.flatMap((object) => object.sounds);
  const document = describe(scene, seconds);
  const chna = document.trackUids.map(({ id, channelId, packId }, index) => ({
    track: index + 1,
    uid: id,
    formatId: channelId,
    packId,
  }));
  const writer = new WaveWriter(sink, {
    format: { sampleFormat: "s24", sampleRate: RATE, channelCount: sounds.length },
    chunks: [{ id: "chna", body: encodeChna(chna) }],
  });
  for (let second = 0; second < seconds; second++) await writer.writeAudio(secondOfAudio(sounds, second));
  await writer.writeChunk("axml", writeDocument(document));
  await writer.finish();
  return scene.map(({ name }) => name);
}
