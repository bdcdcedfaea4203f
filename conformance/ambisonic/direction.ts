// Size and diffuseness spread a source, and must not move it.
import { at } from "../../findings/expect.js";
import { angleBetween, azimuthOf, toVector, type Vector, wrapAzimuth } from "../../layouts/geometry.js";
import { type Layout, loudspeakerIndices, loudspeakersOf } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { directionsOf } from "../../render/panners/directions.js";
import { Renderer, type RendererInput } from "../../render/renderer.js";
import { type Fixture, type Outcome, Worst } from "../fixture.js";
import { measureGains, renderWhole } from "../probe.js";
import { type BlockValues, describeBlock, masterOf } from "./blocks.js";
import { innerProduct } from "./spectrum.js";

/** Where the horizontal part of the energy vector is shorter than this, a source has no clear azimuth to keep. */
const CLEAR_LENGTH = 0.7;
/** The one with the widest gaps, and the commonest. */
const SAMPLE = ["2+5+0", "4+7+0"];

/** The place with no size, and then with each size along all axes, across the floor, and along each axis alone. */
const growing = (place: BlockValues, sizes: readonly number[]): BlockValues[] => [
  place,
  ...sizes.flatMap((size): BlockValues[] => [
    { ...place, width: size, depth: size, height: size },
    { ...place, width: size, depth: size },
    ...["width", "depth", "height"].map((axis) => ({ ...place, [axis]: size })),
  ]),
];

/** A grid over the right half of the walls, from ear level up, and of the ceiling. The left is its mirror image. */
function wallsAndCeiling(): BlockValues[] {
  const across = [-1, -0.5, 0, 0.5, 1];
  const places = across.slice(2).flatMap((X) => across.flatMap((Y) => across.slice(2).map((Z) => ({ X, Y, Z }))));
  return places.filter(({ X, Y, Z }) => Math.max(Math.abs(X), Math.abs(Y), Z) === 1);
}

/** For each block, the energy in each loudspeaker. */
function energiesOn(layout: Layout, master: RendererInput): number[][] {
  const speakers = loudspeakerIndices(layout);
  return measureGains(master, layout, "ambisonic").map((gains) => speakers.map((channel) => at(gains, channel) ** 2));
}

function energyVector(energies: readonly number[], speakers: readonly Vector[]): Vector {
  const total = energies.reduce((sum, energy) => sum + energy, 0);
  const along = (axis: 0 | 1 | 2) => speakers.reduce((sum, to, index) => sum + at(energies, index) * to[axis], 0);
  return [along(0) / total, along(1) / total, along(2) / total];
}

async function checkAzimuth(layouts: readonly Layout[]): Promise<Outcome> {
  const worst = new Worst();
  for (const place of wallsAndCeiling()) {
    const blocks = growing(place, [0.1, 0.25, 0.4]);
    const master = await masterOf(blocks);
    for (const layout of layouts) {
      const vectors = energiesOn(layout, master).map((energies) => energyVector(energies, directionsOf(layout)));
      const point = at(vectors, 0);
      for (const [block, vector] of vectors.entries()) {
        if ([point, vector].every(([x, y]) => Math.hypot(x, y) <= CLEAR_LENGTH)) continue;
        worst.add(wrapAzimuth(azimuthOf(vector) - azimuthOf(point)), 15, () => ({
          place: { layout: layout.name, block: describeBlock(at(blocks, block)) },
        }));
      }
    }
  }
  return worst.outcome;
}

async function checkLoudest(layouts: readonly Layout[]): Promise<Outcome> {
  const worst = new Worst();
  for (const layout of layouts) {
    for (const [own, { name, room }] of loudspeakersOf(layout).entries()) {
      const blocks = growing({ X: room[0], Y: room[1], Z: room[2] }, [0.1, 0.25]);
      for (const [block, energies] of energiesOn(layout, await masterOf(blocks)).entries()) {
        worst.add(Math.max(...energies.with(own, 0)) / at(energies, own), 1, () => ({
          place: { layout: layout.name, channel: name, block: describeBlock(at(blocks, block)) },
        }));
      }
    }
  }
  return worst.outcome;
}

/** `count` directions on a spiral over the sphere. For white noise, the products of impulse responses give intensity. */
async function checkIntensity(count: number): Promise<Outcome> {
  const worst = new Worst();
  const impulse = new Float32Array(9600).with(0, 1);
  for (let index = 0; index < count; index++) {
    const source = { azimuth: wrapAzimuth(137.5 * index), elevation: 180 * ((index + 0.5) / count) - 90, diffuse: 1 };
    const output = renderWhole(new Renderer(await masterOf([source]), { layout: getLayout("ambix:3") }), [impulse]);
    const withPressure = (acn: number) => innerProduct(at(output, 0), at(output, acn));
    const intensity: Vector = [-withPressure(1), withPressure(3), withPressure(2)];
    worst.add(angleBetween(intensity, toVector(source.azimuth, source.elevation)), 8, () => ({
      place: { layout: "ambix:3", block: describeBlock(source) },
    }));
  }
  return worst.outcome;
}

export function directionFixtures(layouts: readonly Layout[] = SAMPLE.map(getLayout)): Fixture[] {
  const fixture = (name: string, shows: string, run: Fixture["run"]): Fixture => ({
    suite: "ambisonic",
    name: `direction/${name}`,
    shows,
    run,
  });
  return [
    fixture("size", "A Cartesian source keeps its azimuth up to size 0.4, in degrees", () => checkAzimuth(layouts)),
    fixture("loudest", "Up to size 0.25, energy of the loudest other loudspeaker over the source's own", () =>
      checkLoudest(layouts),
    ),
    fixture("ambix", "The intensity of a diffuse source points at it, in degrees", () =>
      checkIntensity(4 * layouts.length),
    ),
  ];
}
