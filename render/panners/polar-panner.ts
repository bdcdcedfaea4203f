// The point-source panner of ITU-R BS.2127 for polar positions.
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { type Direction, toVector, unitVector, type Vector } from "../../layouts/geometry.js";
import { hullFaces, orderAround } from "../../layouts/hull.js";
import { type Layout, type LayoutChannel, loudspeakersOf } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { normalise, type PanLaw } from "../dsp/gain-vector.js";
import type { PannerMesh } from "./panner.js";
import { type Corner, quadRegion, type Region, triangleRegion } from "./polar-regions.js";

interface Vertex extends Corner {
  readonly nominal: Vector;
}

export interface PolarPanner {
  readonly pan: PanLaw;
  readonly mesh: PannerMesh;
}

/** The screen loudspeakers stand either inside or outside M±030, and the hull must say which. */
function hullDirection({ name, nominal, real }: LayoutChannel): Direction {
  if (!name.endsWith("SC")) return nominal;
  return { azimuth: Math.sign(nominal.azimuth) * (Math.abs(real.azimuth) > 30 ? 45 : 15), elevation: 0 };
}

/** Copies of middle loudspeakers that complete the layer above (`side` 1) or below (−1). */
function standIns(speakers: readonly LayoutChannel[], side: 1 | -1): Vertex[] {
  const layer = speakers.filter(({ nominal }) => side * nominal.elevation >= 10 && side * nominal.elevation <= 70);
  const limit = layer.length > 0 ? Math.max(...layer.map(({ nominal }) => Math.abs(nominal.azimuth))) + 40 : 0;
  const elevation =
    layer.length > 0 ? layer.reduce((sum, { real }) => sum + real.elevation, 0) / layer.length : 30 * side;
  return speakers.flatMap((speaker, index) => {
    const { azimuth, elevation: height } = hullDirection(speaker);
    if (Math.abs(height) > 10 || Math.abs(azimuth) < limit - 1e-5) return [];
    const position = toVector(speaker.real.azimuth, elevation);
    return [{ nominal: toVector(azimuth, 30 * side), position, feeds: [index], feedGain: 1 }];
  });
}

function spherePanner(layout: Layout): PolarPanner {
  const speakers = loudspeakersOf(layout);
  const real = speakers.map((speaker, index): Vertex => {
    return {
      nominal: unitVector(hullDirection(speaker)),
      position: unitVector(speaker.real),
      feeds: [index],
      feedGain: 1,
    };
  });
  const vertices = [...real, ...standIns(speakers, -1), ...standIns(speakers, 1)];
  const poles: Vector[] = [[0, 0, -1]];
  if (!speakers.some(({ name }) => name === "T+000" || name === "UH+180")) poles.push([0, 0, 1]);
  const faces = hullFaces([...vertices.map(({ nominal }) => nominal), ...poles]).map(({ corners }) => corners);
  const positions = [...vertices.map(({ position }) => position), ...poles];

  const regions: Region[] = poles.flatMap((position, poleNumber) => {
    const pole = vertices.length + poleNumber;
    const touching = new Set(faces.filter((corners) => corners.includes(pole)).flat());
    touching.delete(pole);
    const rim = orderAround([...touching], positions, position).map((index) => at(vertices, index));
    const hub = { position, feeds: rim.flatMap(({ feeds }) => feeds), feedGain: 1 / Math.sqrt(rim.length) };
    return rim.map((corner, i) => triangleRegion(corner, at(rim, (i + 1) % rim.length), hub));
  });
  for (const face of faces.filter((corners) => corners.every((index) => index < vertices.length))) {
    const corners = face.map((index) => at(vertices, index));
    regions.push(
      face.length === 3 ? triangleRegion(at(corners, 0), at(corners, 1), at(corners, 2)) : quadRegion(corners),
    );
  }

  const pan: PanLaw = (direction, gains) => {
    gains.fill(0);
    for (let i = 0; i < regions.length; i++) {
      if (regions[i]?.(direction, gains)) return normalise(gains);
    }
    throw new PeriphonError({
      code: "layout-has-gap",
      element: layout.name,
      message: "the loudspeakers are moved so far that they leave a direction uncovered",
      remedy: "Keep them within the ranges of BS.2051, or use the layout file with no system, as a free layout.",
    });
  };
  const edges = faces.flatMap((corners) =>
    corners.flatMap((from, i): [Vector, Vector][] => {
      const to = at(corners, (i + 1) % corners.length);
      return from < to ? [[at(positions, from), at(positions, to)]] : [];
    }),
  );
  return { pan, mesh: { imaginary: positions.slice(speakers.length), edges } };
}

const NO_MESH: PannerMesh = { imaginary: [], edges: [] };

/** From the largest gains in front and behind: 1 in front, and 3 dB less at the back. */
const levelBehind = (front: number, back: number) => 0.5 ** ((0.5 * back) / (front + back));

/** Stereo folds 0+5+0 down, and fades by 3 dB towards the back. */
function stereoPanner(): PolarPanner {
  const surround = spherePanner(getLayout("0+5+0"));
  const five = new Float64Array(5);
  const pan: PanLaw = (direction, gains) => {
    surround.pan(direction, five);
    const left = five[0] ?? 0;
    const right = five[1] ?? 0;
    const centre = five[2] ?? 0;
    const rearLeft = five[3] ?? 0;
    const rearRight = five[4] ?? 0;
    gains[0] = left + centre / Math.sqrt(3) + rearLeft * Math.SQRT1_2;
    gains[1] = right + centre / Math.sqrt(3) + rearRight * Math.SQRT1_2;
    normalise(gains, levelBehind(Math.max(left, right, centre), Math.max(rearLeft, rearRight)));
  };
  return { pan, mesh: NO_MESH };
}

/** Any other layout with nothing behind gets surrounds, which fold into its front pair and fade as those of stereo do. */
function frontalPanner(layout: Layout): PolarPanner {
  const speakers = loudspeakersOf(layout);
  const surrounds = getLayout("0+5+0").channels.slice(-2);
  const whole = spherePanner({ ...layout, channels: [...speakers, ...surrounds] });
  const all = new Float64Array(speakers.length + 2);
  const pan: PanLaw = (direction, gains) => {
    whole.pan(direction, all);
    let front = 0;
    for (let speaker = 0; speaker < speakers.length; speaker++) {
      gains[speaker] = at(all, speaker);
      front = Math.max(front, at(all, speaker));
    }
    const rearLeft = at(all, speakers.length);
    const rearRight = at(all, speakers.length + 1);
    gains[0] = at(all, 0) + rearLeft * Math.SQRT1_2;
    gains[1] = at(all, 1) + rearRight * Math.SQRT1_2;
    normalise(gains, levelBehind(front, Math.max(rearLeft, rearRight)));
  };
  return { pan, mesh: NO_MESH };
}

/** For the named layouts but mono. The standard defines it for BS.2051's, and its construction holds for the others. */
export function createPolarPanner(layout: Layout): PolarPanner {
  if (layout.name === "0+2+0") return stereoPanner();
  const isFrontal = layout.channels.every(({ nominal }) => Math.abs(nominal.azimuth) < 90);
  return isFrontal ? frontalPanner(layout) : spherePanner(layout);
}
