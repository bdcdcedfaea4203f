import { quoted } from "../findings/describe.js";
import { UsageError } from "../findings/finding.js";
import { LAYOUT_DEFINITIONS, type LayoutDefinition } from "./definitions.js";
import { layoutTitle } from "./familiar-names.js";
import type { Vector } from "./geometry.js";
import { isLfeLabel, labelDirection, mirrorLabel, nominalRoomPosition } from "./labels.js";
import type { AngleRange, Layout, LayoutChannel } from "./layout.js";
import { DEFAULT_SCREEN } from "./screen.js";
import { layoutNameFor } from "./spellings.js";

const FRONT = { azimuth: 0, elevation: 0 };
const UNLIMITED = { azimuthRange: [-180, 180], elevationRange: [-90, 90] } as const;
/** Where Atmos and the Cartesian common definitions have them; in 22.2 they stand further back. */
const CINEMA_WIDES = new Map<string, Vector>([
  ["M+060", [-1, 0.667, 0]],
  ["M-060", [1, 0.667, 0]],
]);

function namedChannel(name: string, definition: LayoutDefinition): LayoutChannel {
  const nominal = labelDirection(name) ?? FRONT;
  const channel = { name, lfe: isLfeLabel(name), nominal, real: nominal, room: nominalRoomPosition(nominal) };
  if (definition.kind !== "bs2051") return { ...channel, room: CINEMA_WIDES.get(name) ?? channel.room, ...UNLIMITED };
  const mirrored = name.includes("-");
  const { azimuth, elevation } = nominal;
  const range = definition.ranges[mirrored ? mirrorLabel(name) : name];
  if (!range) return { ...channel, azimuthRange: [azimuth, azimuth], elevationRange: [elevation, elevation] };
  const azimuthRange: AngleRange = mirrored ? [-range[1], -range[0]] : [range[0], range[1]];
  return { ...channel, azimuthRange, elevationRange: [range[2], range[3]] };
}

function ambisonicLayout(order: number): Layout {
  const channels = Array.from({ length: (order + 1) ** 2 }, (_, acn): LayoutChannel => {
    return { name: `ACN${acn}`, lfe: false, nominal: FRONT, real: FRONT, room: [0, 0, 0], ...UNLIMITED };
  });
  return { name: `ambix:${order}`, kind: "ambisonic", channels, screen: DEFAULT_SCREEN };
}

function binauralLayout(): Layout {
  const ear = (name: string, side: number): LayoutChannel => {
    const direction = { azimuth: 90 * side, elevation: 0 };
    return { name, lfe: false, nominal: direction, real: direction, room: [-side, 0, 0], ...UNLIMITED };
  };
  return {
    name: "binaural",
    kind: "binaural",
    channels: [ear("LeftEar", 1), ear("RightEar", -1)],
    screen: DEFAULT_SCREEN,
  };
}

/** The names of the built-in loudspeaker layouts, each with the other names that it answers to. */
export function listLayouts(): { name: string; aliases: readonly string[] }[] {
  return LAYOUT_DEFINITIONS.map(({ name, aliases }) => ({ name, aliases }));
}

function unknownLayout(name: string): UsageError {
  const known = LAYOUT_DEFINITIONS.map((definition) => layoutTitle(definition.name)).join(", ");
  // To BS.775 and ffmpeg, 4.0 is L C R S, so it must not be taken for quad.
  const hint = /^4\D0$/.test(name) ? "If you mean L R Ls Rs, that is quad. " : "";
  return new UsageError({
    code: "layout-unknown",
    message: `unknown layout ${quoted(name)}`,
    remedy: `${hint}Choose from ${known}, binaural, or ambix:1 to ambix:7.`,
  });
}

/**
 * A layout by its BS.2051 name (`4+7+0`), letter (`J`) or familiar name (`7.1.4`, also as `7_1_4`), `ambix:1` to
 * `ambix:7`, or `binaural`.
 */
export function getLayout(name: string): Layout {
  const wanted = layoutNameFor(String(name));
  if (wanted?.startsWith("ambix:")) return ambisonicLayout(Number(wanted.at(-1)));
  if (wanted === "binaural") return binauralLayout();
  const definition = LAYOUT_DEFINITIONS.find((candidate) => candidate.name === wanted);
  if (!definition) throw unknownLayout(String(name));
  const channels = definition.channels.split(" ").map((label) => namedChannel(label, definition));
  return { name: definition.name, kind: definition.kind, channels, screen: DEFAULT_SCREEN };
}
