// Every attribute and element of the model is heard, or has no effect on sound, or gets a finding.
import { expect, it } from "vitest";
import * as z from "zod/mini";
import { steadyRender } from "../../testkit/input.js";
import { buildMaster, uid } from "../../testkit/master.js";
import { writeDocument } from "../xml/write-document.js";
import * as blocks from "./blocks.js";
import * as model from "./document.js";

const [HEARD, NO_EFFECT] = ["heard", "no effect"];
const [MISSING, IGNORED] = ["reference-missing", "parameter-ignored"];
const TYPES = ["DirectSpeakers", "Matrix", "Objects", "HOA", "Binaural"];
const [CENTRE, MONO] = ["AC_00010003", "AP_00010001"];
const FRONT = { azimuth: 10, elevation: 0 };

/** One track through one of each element. The block is the channel's only one. */
function partsOf(type) {
  const number = `000${TYPES.indexOf(type) + 1}1001`;
  const [packId, channelId] = [`AP_${number}`, `AC_${number}`];
  const matrix = { coefficients: [{ inputChannelId: CENTRE }] };
  const block = { HOA: { order: 1, degree: 1 }, Matrix: { outputChannelId: CENTRE, matrix }, Binaural: {} }[type];
  const routing = type === "Matrix" && { inputPackId: MONO, outputPackId: MONO };
  return {
    document: { version: "ITU-R_BS.2076-2" },
    programme: { id: "APR_1001", contentIds: ["ACO_1001"] },
    content: { id: "ACO_1001", objectIds: ["AO_1001"] },
    object: { id: "AO_1001", packIds: [packId], trackUids: [uid(1)] },
    pack: { id: packId, type, channelIds: [channelId], ...routing },
    channel: { id: channelId, type },
    block: block ?? { position: FRONT },
    stream: { id: `AS_${number}`, channelId: type === "Matrix" ? CENTRE : channelId },
    trackFormat: { id: `AT_${number}_01`, streamId: `AS_${number}` },
    trackUid: { id: uid(1), trackFormatId: `AT_${number}_01`, packId },
  };
}

const kept = (attributes, ...names) => ({
  attributes,
  children: names.map((name) => ({ name, attributes: {}, children: [] })),
});
const SET = { "object.alternativeValueSets": [{ id: "AVS_1001_0001" }] };
const CHOSEN_SET = { ...SET, "programme.alternativeValueSetIds": ["AVS_1001_0001"] };
const QUIET_SET = { "object.alternativeValueSets": [{ id: "AVS_1001_0001", gain: 0.5 }] };
const ON_SCREEN = { "block.screenRef": true, "programme.referenceScreen": screenOf(0, 58) };
const DIVERGED = { "block.objectDivergence": { value: 1, azimuthRange: 10 } };
const IN_ROOM = { "block.position": { X: 0, Y: 1 }, "block.objectDivergence": { value: 1, positionRange: 0.1 } };
/** The block follows one that is elsewhere. */
const SECOND = { before: { position: { azimuth: -90, elevation: 0 }, rtime: 0, duration: 0.002 } };
const MOVING = { ...SECOND, "block.rtime": 0.002, "block.duration": 0.008 };
const LOUDNESS = [{ integratedLoudness: -30, maxTruePeak: -9, loudnessMethod: "ITU-R BS.1770" }];
const OFFSET = { Objects: HEARD, else: "offset-ignored" };

function screenOf(azimuth, width) {
  return { aspectRatio: 1.78, centre: { azimuth, elevation: 0, distance: 1 }, width: { azimuth: width } };
}

/** By path: a value to try, what becomes of it (perhaps by type), and what else it needs in order to count. */
const OF_ANY_TYPE = {
  "object.gain": [0.5, HEARD],
  "object.mute": [true, HEARD],
  "object.positionOffset": [{ azimuth: 40 }, OFFSET],
  "object.headLocked": [true, HEARD, { rotated: true }],
  "object.start": [0.002, HEARD],
  "object.duration": [0.002, HEARD],
  "object.importance": [1, "nothing-to-render"],
  "object.alternativeValueSets.gain": [0.5, HEARD, CHOSEN_SET],
  "object.alternativeValueSets.mute": [true, HEARD, CHOSEN_SET],
  "object.alternativeValueSets.positionOffset": [{ azimuth: 40 }, OFFSET, CHOSEN_SET],
  "object.alternativeValueSets.headLocked": [true, HEARD, { ...CHOSEN_SET, rotated: true }],
  "pack.importance": [1, "nothing-to-render"],
  "pack.absoluteDistance": [4, { Objects: HEARD, else: NO_EFFECT }, { inRoom: true }],
  "pack.normalization": ["N3D", { HOA: HEARD, else: NO_EFFECT }],
  "pack.nfcRefDist": [2, { HOA: "hoa-parameter-ignored", else: IGNORED }],
  "pack.screenRef": [true, { HOA: "hoa-parameter-ignored", else: IGNORED }],
  "channel.lowPass": [120, { DirectSpeakers: HEARD, else: "frequency-ignored" }],
  "channel.highPass": [120, "frequency-ignored"],
  "block.id": ["AB_00031001_00000007", NO_EFFECT],
  "block.rtime": [0.002, { Matrix: IGNORED, else: HEARD }],
  "block.duration": [0.002, { Matrix: IGNORED, else: HEARD }],
  "block.gain": [0.5, HEARD],
  "block.importance": [1, { Matrix: IGNORED, else: HEARD }],
  "block.headLocked": [true, { Matrix: IGNORED, else: HEARD }, { rotated: true }],
};

const BY_TYPE = {
  Objects: {
    "document.version": ["ITU-R_BS.2076-1", HEARD, { "block.objectDivergence": { value: 1 } }],
    "document.extra": [kept({}, "profileList", "tagList"), NO_EFFECT],
    "programme.id": ["APR_1002", NO_EFFECT],
    "programme.name": ["a", NO_EFFECT],
    "programme.language": ["fi", NO_EFFECT],
    "programme.start": [0.002, NO_EFFECT],
    "programme.end": [0.002, NO_EFFECT],
    "programme.contentIds": [["ACO_1009"], MISSING],
    "programme.loudness": [LOUDNESS, NO_EFFECT],
    "programme.referenceScreen.aspectRatio": [1, HEARD, { ...ON_SCREEN, "block.position": { ...FRONT, elevation: 9 } }],
    "programme.referenceScreen.centre": [screenOf(20).centre, HEARD, ON_SCREEN],
    "programme.referenceScreen.width": [{ azimuth: 30 }, HEARD, ON_SCREEN],
    "programme.alternativeValueSetIds": [["AVS_1001_0001"], HEARD, QUIET_SET],
    "programme.extra": [kept({ maxDuckingDepth: "-9" }, "audioProgrammeLabel", "authoringInformation"), NO_EFFECT],
    "content.id": ["ACO_1009", MISSING],
    "content.name": ["a", NO_EFFECT],
    "content.language": ["fi", NO_EFFECT],
    "content.objectIds": [["AO_1009"], MISSING],
    "content.loudness": [LOUDNESS, NO_EFFECT],
    "content.dialogue": [{ value: 1, dialogueContentKind: 2 }, NO_EFFECT],
    "content.alternativeValueSetIds": [["AVS_1001_0001"], HEARD, QUIET_SET],
    "content.extra": [kept({}, "audioContentLabel"), NO_EFFECT],
    "object.id": ["AO_1009", MISSING],
    "object.name": ["a", NO_EFFECT],
    "object.dialogue": [1, NO_EFFECT],
    "object.packIds": [["AP_00031009"], MISSING],
    "object.objectIds": [["AO_1001"], "object-cycle"],
    "object.complementaryIds": [["AO_1009"], MISSING],
    "object.trackUids": [[uid(9)], MISSING],
    "object.alternativeValueSets.id": ["AVS_1001_0002", MISSING, CHOSEN_SET],
    "object.extra": [kept({ interact: "1", disableDucking: "1" }, "audioObjectInteraction"), NO_EFFECT],
    "pack.id": ["AP_00031009", MISSING],
    "pack.name": ["a", NO_EFFECT],
    "pack.type": ["HOA", "pack-type-mismatch"],
    "pack.channelIds": [["AC_00031009"], MISSING],
    "pack.packIds": [["AP_00031001"], "pack-cycle"],
    "pack.extra": [kept({ importnace: "1" }), "attribute-unknown"],
    "channel.id": ["AC_00031009", MISSING],
    "channel.name": ["a", NO_EFFECT],
    "channel.type": ["DirectSpeakers", "pack-type-mismatch"],
    "channel.extra": [kept({}, "gain"), "element-unknown"],
    "stream.id": ["AS_00031009", MISSING],
    "stream.name": ["a", NO_EFFECT],
    "stream.formatLabel": ["0002", "track-coded"],
    "stream.formatDefinition": ["AC3", "track-coded"],
    "stream.channelId": [CENTRE, HEARD],
    "stream.packId": ["AP_00031001", "stream-names-pack"],
    "stream.trackFormatIds": [["AT_00031001_01"], NO_EFFECT],
    "trackFormat.id": ["AT_00031009_01", MISSING],
    "trackFormat.name": ["a", NO_EFFECT],
    "trackFormat.formatLabel": ["0002", "track-coded"],
    "trackFormat.formatDefinition": ["AC3", "track-coded"],
    "trackFormat.streamId": ["AS_00010001", HEARD],
    "trackUid.id": [uid(9), "track-without-channel"],
    "trackUid.sampleRate": [44100, "sample-rate-differs"],
    "trackUid.bitDepth": [16, NO_EFFECT],
    "trackUid.trackFormatId": ["AT_00010001_01", HEARD],
    "trackUid.channelId": [CENTRE, HEARD],
    "trackUid.packId": [MONO, "track-pack-wrong"],
    "block.position": [{ azimuth: 70, elevation: 0 }, HEARD],
    "block.screenEdgeLock": [{ horizontal: "right" }, HEARD],
    "block.cartesian": [true, "cartesian-flag-wrong"],
    "block.width": [90, HEARD],
    "block.height": [120, HEARD],
    "block.depth": [0.9, HEARD, { "block.width": 30 }],
    "block.diffuse": [1, HEARD],
    "block.channelLock.value": [true, HEARD, { "block.channelLock": { value: false } }],
    "block.channelLock.maxDistance": [0.01, HEARD, { "block.channelLock": { value: true } }],
    "block.objectDivergence.value": [0.3, HEARD, DIVERGED],
    "block.objectDivergence.azimuthRange": [60, HEARD, DIVERGED],
    "block.objectDivergence.positionRange": [0.9, HEARD, IN_ROOM],
    "block.jumpPosition.value": [true, HEARD, { ...MOVING, "block.jumpPosition": { value: false } }],
    "block.jumpPosition.interpolationLength": [0.004, HEARD, { ...MOVING, "block.jumpPosition": { value: true } }],
    "block.screenRef": [true, HEARD, { "programme.referenceScreen": screenOf(20, 58) }],
    "block.zoneExclusion": [{ zones: [{ minAzimuth: -40, maxAzimuth: 40, minElevation: -9, maxElevation: 9 }] }, HEARD],
  },
  DirectSpeakers: {
    "block.speakerLabels": [["M-110"], HEARD],
    "block.position": [{ azimuth: 70, elevation: 0 }, HEARD],
    "block.minimum": [{ azimuth: -5 }, HEARD],
    "block.maximum": [{ azimuth: 35 }, HEARD],
    "block.screenEdgeLock": [{ horizontal: "right" }, HEARD],
    "block.cartesian": [true, "cartesian-flag-wrong"],
  },
  HOA: {
    "block.order": [2, HEARD],
    "block.degree": [-1, HEARD],
    "block.normalization": ["N3D", HEARD],
    "block.nfcRefDist": [2, "hoa-parameter-ignored"],
    "block.screenRef": [true, "hoa-parameter-ignored"],
    "block.equation": ["cos(A)", "hoa-unrenderable"],
  },
  Matrix: {
    "pack.inputPackId": ["AP_00010002", "tracks-do-not-fit"],
    "pack.outputPackId": ["AP_00010002", "matrix-unrenderable"],
    "pack.encodePackIds": [["AP_00021009"], MISSING],
    "pack.decodePackIds": [["AP_00021009"], NO_EFFECT],
    "block.outputChannelId": ["AC_00010001", HEARD, { "pack.outputPackId": "AP_00010003" }],
    "block.matrix.coefficients.inputChannelId": ["AC_00010001", "matrix-unrenderable"],
    "block.matrix.coefficients.gain": [0.5, HEARD],
    "block.matrix.coefficients.delay": [1, HEARD],
    "block.matrix.coefficients.phase": [90, "matrix-unrenderable"],
    "block.matrix.coefficients.gainVar": ["a", "matrix-unrenderable"],
    "block.matrix.coefficients.delayVar": ["a", "matrix-unrenderable"],
    "block.matrix.coefficients.phaseVar": ["a", "matrix-unrenderable"],
  },
  Binaural: { "channel.name": ["RightEar", HEARD] },
};

/** A path goes on through the first element of a list. */
function assign(parts, path, value) {
  const steps = path.split(".");
  const last = steps.pop();
  steps.reduce((holder, step) => [holder[step]].flat()[0], parts)[last] = structuredClone(value);
}

const renders = new Map();

/** The samples and the findings' codes; only the code, if the master is refused. */
function outcomeOf(type, method, changes) {
  const key = JSON.stringify([type, method, changes]);
  if (renders.has(key)) return renders.get(key);
  const parts = partsOf(type);
  for (const [path, value] of Object.entries(changes)) assign(parts, path, value);
  const { document, block, before, rotated, inRoom, ...elements } = parts;
  elements.channel.blocks = before ? [before, block] : [block];
  const lists = Object.entries(elements).map(([name, element]) => [`${name}s`, [element]]);
  const xml = Buffer.concat([
    ...writeDocument(z.parse(model.documentSchema, { ...document, ...Object.fromEntries(lists) })),
  ]);
  // On loudspeakers, headLocked holds only a bed still.
  const target = rotated && ["Objects", "HOA"].includes(type) ? { layout: "binaural" } : { layout: "5.1.4", method };
  const options = {
    ...target,
    importance: 5,
    rotate: rotated && { yaw: 50, pitch: 0, roll: 0 },
    room: inRoom && { size: [9, 12, 4] },
  };
  const outcome = steadyRender(buildMaster({ xml, tracks: 1, frames: 480 }), options).catch((error) => {
    if (!error.code) throw error;
    return { codes: [error.code] };
  });
  return renders.set(key, outcome).get(key);
}

async function fateOf(type, method, path, value, needs) {
  const before = await outcomeOf(type, method, needs);
  const after = await outcomeOf(type, method, { ...needs, [path]: value });
  if (!before.channels) return `no render to compare with: ${before.codes}`;
  if (after.channels && String(after.channels) !== String(before.channels)) return HEARD;
  return after.codes.findLast((code) => !before.codes.includes(code)) ?? NO_EFFECT;
}

it.each([...TYPES.map((type) => [type, "ambisonic"]), ["Objects", "bs2127"]])(
  "treats each value of %s as listed, with the method %s",
  async (type, method) => {
    const [found, listed] = [{}, {}];
    for (const [path, [value, fate, needs = {}]] of Object.entries({ ...OF_ANY_TYPE, ...BY_TYPE[type] })) {
      found[path] = await fateOf(type, method, path, value, needs);
      listed[path] = fate[type] ?? fate.else ?? fate;
    }
    expect(found).toEqual(listed);
  },
  60_000,
);

const SCHEMAS = { ...model, ...blocks };

/** The paths to a schema's values, but for `extra`, which holds what the model does not read. */
function pathsOf({ def }, path) {
  const inner = def.innerType ?? def.element;
  if (inner) return pathsOf(inner, path);
  if (!def.shape) return [path];
  return Object.entries(def.shape).flatMap(([key, schema]) =>
    key === "extra" ? [] : pathsOf(schema, `${path}.${key}`),
  );
}

it("lists every value of the model", () => {
  const isIn = (list) => (path) => Object.keys(list).some((key) => `${path}.`.startsWith(`${key}.`));
  const isListed = isIn(Object.assign({}, OF_ANY_TYPE, ...Object.values(BY_TYPE)));
  const elements = ["programme", "content", "object", "pack", "stream", "trackFormat", "trackUid"];
  const paths = [
    ...elements.flatMap((name) => pathsOf(SCHEMAS[`${name}Schema`], name)),
    ...pathsOf(model.channelSchema.def.options[0], "channel").filter((path) => !path.startsWith("channel.blocks")),
  ];
  expect(paths).toContain("object.alternativeValueSets.positionOffset.X");
  expect(paths.filter((path) => !isListed(path))).toEqual([]);
  for (const [index, name] of ["directSpeakers", "matrix", "objects", "hoa", "binaural"].entries()) {
    const isOfType = isIn({ ...OF_ANY_TYPE, ...BY_TYPE[TYPES[index]] });
    expect(pathsOf(SCHEMAS[`${name}BlockSchema`], "block").filter((path) => !isOfType(path))).toEqual([]);
  }
});
