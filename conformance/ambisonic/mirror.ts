// A mirrored input must give mirrored power, whatever the parameter, panner, decoder or effect.
import { at } from "../../findings/expect.js";
import { toVector } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { DEFAULT_SCREEN } from "../../layouts/screen.js";
import { encodeN3d, harmonicCount } from "../../render/ambisonics/harmonics.js";
import { decoderNames, pannerNames } from "../../render/panners/create-panner.js";
import { mirrorPartners } from "../../render/panners/directions.js";
import { type Fixture, Worst } from "../fixture.js";
import { hoaProbe, objectProbe, probeMaster } from "../probe.js";
import { type BlockValues, blockXml } from "./blocks.js";
import { energiesOf, loudspeakersHeard, oneByOne, type Setup } from "./listening.js";

/** A block's XML: as written for side 1, and its mirror image for side −1. */
type Sided = (side: number) => string;

/** Of a loudspeaker's amplitude, against that of all together. AllRAD's lattice is not itself symmetric. */
const TOLERANCE = 5e-3;
/** Each loudspeaker's diffuser and reverberation is another, so two of them add up a little differently. */
const DECORRELATED_TOLERANCE = 0.04;

function sided(values: BlockValues, more: Sided = () => ""): Sided {
  const axis = "X" in values ? "X" : "azimuth";
  return (side) => blockXml({ ...values, [axis]: side * (values[axis] ?? 0) }) + more(side);
}

const zone =
  (axis: "X" | "Azimuth", from: number, to: number, rest: string): Sided =>
  (side) => {
    const [min, max] = side > 0 ? [from, to] : [-to, -from];
    return `<zoneExclusion><zone min${axis}="${min}" max${axis}="${max}" ${rest}/></zoneExclusion>`;
  };

const lockedToEdge: Sided = (side) =>
  sided({ azimuth: 10 })(side).replace('"azimuth"', `"azimuth" screenEdgeLock="${side > 0 ? "left" : "right"}"`);

/** Those on the median plane are their own mirror images, and show how ties are broken. */
const DIRECTIONS = [0, 17, 75, 140, 180].flatMap((azimuth) =>
  [-50, 0, 20, 60, 90].map((elevation) => ({ azimuth, elevation })),
);
const POINTS = [...DIRECTIONS, { X: 0.6, Y: -0.3, Z: 0.4 }, { X: 0, Y: -1, Z: 1 }].map((values) => sided(values));
const mirrorable = (...blocks: BlockValues[]) => blocks.map((values) => sided(values));
const SIZED = mirrorable(
  { azimuth: 0, width: 50 },
  { azimuth: 65, elevation: 15, width: 100, height: 30 },
  { azimuth: 150, elevation: 40, height: 45, distance: 0.9, depth: 0.4 },
  { X: 1, Y: -1, Z: 0, width: 0.25, height: 0.25, depth: 0.25 },
  { X: 0.3, Y: 0.2, Z: 1, width: 0.4, height: 0.1 },
  { X: 0, Y: -0.4, Z: 0, width: 0.2, depth: 0.3 },
);
const PARAMETERS = [
  ...SIZED,
  sided({ azimuth: 40, distance: 0.5 }),
  sided({ azimuth: 100, distance: 1.8 }),
  sided({ azimuth: 20, width: 20 }, () => '<objectDivergence azimuthRange="50">0.6</objectDivergence>'),
  sided({ X: 0.4, Y: 1, Z: 0, width: 0.1 }, () => '<objectDivergence positionRange="0.8">0.5</objectDivergence>'),
  sided({ azimuth: 50, width: 70 }, zone("Azimuth", 20, 100, 'minElevation="-90" maxElevation="90"')),
  sided({ X: 0.7, Y: 0.2, Z: 0.5, width: 0.3 }, zone("X", 0.6, 1, 'minY="-1" maxY="1" minZ="-1" maxZ="1"')),
  sided({ azimuth: 52, elevation: 12, channelLock: 1 }),
  sided({ X: 0.7, Y: -0.6, Z: 0.2, channelLock: 1, width: 0.1 }),
  sided({ azimuth: 25, elevation: 5, screenRef: 1 }),
  sided({ X: 0.5, Y: 1, Z: 0.2, screenRef: 1 }),
  lockedToEdge,
];
const FEW = [sided({ azimuth: 0 }), sided({ azimuth: 70, elevation: 20 })];
const DIFFUSE = mirrorable(
  { azimuth: 0, diffuse: 1 },
  { azimuth: 70, elevation: 20, width: 40, diffuse: 0.5 },
  { X: 0, Y: 0, Z: 0, diffuse: 1 },
);

/** Wider than the reference screen, so that scaling does something. */
const SCREEN = { ...DEFAULT_SCREEN, widthAzimuth: 80 };

function compare(worst: Worst, setup: Setup, sides: number[][][], inputs: readonly string[], tolerance: number): void {
  const { layout, ...settings } = setup;
  const speakers = loudspeakersHeard(layout);
  const partners = mirrorPartners(speakers.map(({ direction }) => direction)) ?? [];
  at(sides, 0).forEach((energies, index) => {
    const total = energies.reduce((sum, energy) => sum + energy, 0) || 1;
    const mirrored = at(at(sides, 1), index);
    for (const [speaker, { name }] of speakers.entries()) {
      const error = Math.sqrt(at(energies, speaker) / total) - Math.sqrt(at(mirrored, at(partners, speaker)) / total);
      const place = { layout: layout.name, channel: name, block: at(inputs, index) };
      worst.add(error, tolerance, () => ({ place, detail: `with ${JSON.stringify(settings)}` }));
    }
  });
}

/** `frames` must hold a response on either side of its impulse. */
async function compareObjects(
  worst: Worst,
  setups: readonly Setup[],
  blocks: readonly Sided[],
  frames: number,
  tolerance = TOLERANCE,
): Promise<void> {
  const [own, opposite] = [1, -1].map((side) => blocks.map((block) => block(side)));
  const inputs = [...(own ?? []), ...(opposite ?? [])];
  const master = await probeMaster(inputs.map(objectProbe));
  const chords = oneByOne(master);
  const halves = (list: number[][]) => [list.slice(0, blocks.length), list.slice(blocks.length)];
  for (const setup of setups) {
    const { rotate } = setup;
    const [left = [], right = []] = halves(energiesOf(master, setup, chords, frames));
    const mirrored = rotate && { ...setup, rotate: { ...rotate, yaw: -rotate.yaw, roll: -rotate.roll } };
    const other = mirrored ? at(halves(energiesOf(master, mirrored, chords, frames)), 1) : right;
    compare(worst, setup, [left, other], inputs, tolerance);
  }
}

async function compareHoa(worst: Worst, setups: readonly Setup[], order: number): Promise<void> {
  const master = await probeMaster([hoaProbe(order, "N3D")]);
  const waves = [1, -1].flatMap((side) =>
    DIRECTIONS.map(({ azimuth, elevation }) => {
      const harmonics = new Float64Array(harmonicCount(order));
      encodeN3d(toVector(side * azimuth, elevation), order, harmonics);
      return harmonics;
    }),
  );
  const inputs = DIRECTIONS.map(({ azimuth, elevation }) => `a plane wave from ${azimuth}°, ${elevation}°`);
  for (const setup of setups) {
    const all = energiesOf(master, setup, waves, 512);
    compare(worst, setup, [all.slice(0, inputs.length), all.slice(inputs.length)], inputs, TOLERANCE);
  }
}

/** Plain `vbap` is left out: it is asymmetric by its paper. */
export const symmetricPanners = (layout: Layout): string[] =>
  pannerNames().filter((name) => name !== "vbap" && (name !== "bs2127" || layout.kind === "bs2051"));

export interface MirrorScope {
  /** Each must be symmetric. */
  readonly layouts: readonly Layout[];
  readonly panners: (layout: Layout) => readonly string[];
  readonly decoders: (layout: Layout) => readonly (string | undefined)[];
}

const SAMPLE: MirrorScope = {
  layouts: ["4+5+0", "ambix:1"].map(getLayout),
  panners: symmetricPanners,
  decoders: () => [undefined, ...decoderNames()],
};

export function mirrorFixtures({ layouts, panners, decoders }: MirrorScope = SAMPLE): Fixture[] {
  const loudspeakers = layouts.filter(({ kind }) => kind !== "ambisonic");
  const everywhere = (...settings: Omit<Setup, "layout">[]) =>
    layouts.flatMap((layout) => settings.map((setting) => ({ ...setting, layout: { ...layout, screen: SCREEN } })));
  const fixture = (name: string, what: string, run: (worst: Worst) => Promise<void>): Fixture => ({
    suite: "ambisonic",
    name: `mirror/${name}`,
    shows: `A mirrored input gives mirrored power: ${what}`,
    async run() {
      const worst = new Worst();
      await run(worst);
      return worst.outcome;
    },
  });
  return [
    fixture("parameters", "size, distance, divergence, zones, lock, screen", (worst) => {
      const setups = everywhere({}, { conversion: "to_polar" }, { conversion: "to_cartesian" });
      return compareObjects(worst, setups, PARAMETERS, 1);
    }),
    fixture("panners", "every panner but vbap", (worst) => {
      const setups = loudspeakers.flatMap((layout) => panners(layout).map((panner) => ({ layout, panner })));
      return compareObjects(worst, setups, [...POINTS, ...SIZED], 512);
    }),
    fixture("decoders", "every HOA decoder", (worst) => {
      const setups = loudspeakers.flatMap((layout) => decoders(layout).map((hoaDecoder) => ({ layout, hoaDecoder })));
      return compareHoa(worst, setups, 3);
    }),
    fixture("rotation", "yaw, pitch and roll", (worst) =>
      compareObjects(worst, everywhere({ rotate: { yaw: 37, pitch: 12, roll: -21 } }), PARAMETERS, 1),
    ),
    fixture("widening", "dispersive widening", (worst) =>
      compareObjects(worst, everywhere({ widening: "dispersive" }, { widening: "dispersive-causal" }), SIZED, 4096),
    ),
    fixture("diffusion", "diffuse objects", (worst) =>
      compareObjects(worst, everywhere({}), DIFFUSE, 12000, DECORRELATED_TOLERANCE),
    ),
    fixture("room", "reflections and reverberation", (worst) =>
      compareObjects(
        worst,
        everywhere({ room: { size: [6, 8, 3], reverbTime: 0.4 } }),
        FEW,
        24000,
        DECORRELATED_TOLERANCE,
      ),
    ),
  ];
}
