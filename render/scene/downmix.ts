// The downmixes that the mixer of an Atmos master chooses from, with the coefficients of Dolby's Renderer guide.
import type { Position } from "../../adm/model/values.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import type { FoldMatrix } from "../dsp/fold.js";
import type { SceneSettings } from "./settings.js";

export type DownmixSettings = Pick<SceneSettings, "downmix" | "stereoDownmix">;

/** How a layout is made from a render to another. */
export interface Downmix {
  readonly from: Layout;
  /** Absent where the two layouts are the same. */
  readonly matrix: FoldMatrix | undefined;
  readonly roomBalance: boolean;
}

/** The gains from a channel, by its label, to others. A channel that is not listed goes to its namesake, if any. */
type Sends = Readonly<Record<string, Readonly<Record<string, number>>>>;

const [A, B, C] = [10 ** (-1.2 / 20), 10 ** (-6.2 / 20), 10 ** (-3 / 20)];
const [L, R, CENTRE, LS, RS] = ["M+030", "M-030", "M+000", "M+110", "M-110"];

const SIDES_AND_TOPS: Sends = {
  "M+090": { [LS]: 1 },
  "M-090": { [RS]: 1 },
  "U+045": { "U+030": 1 },
  "U-045": { "U-030": 1 },
  "U+090": { "U+030": 1 },
  "U-090": { "U-030": 1 },
  "U+135": { "U+110": 1 },
  "U-135": { "U-110": 1 },
};

const FROM_SEVEN = {
  loro: { ...SIDES_AND_TOPS, "M+135": { [LS]: 1 }, "M-135": { [RS]: 1 } },
  "pro-logic-iix": { ...SIDES_AND_TOPS, "M+135": { [LS]: A, [RS]: B }, "M-135": { [LS]: B, [RS]: A } },
} satisfies Record<string, Sends>;

const SHARED_CENTRE: Sends = { [CENTRE]: { [L]: C, [R]: C } };

const FROM_FIVE = {
  loro: { ...SHARED_CENTRE, [LS]: { [L]: C }, [RS]: { [R]: C } },
  ltrt: { ...SHARED_CENTRE, [LS]: { [L]: -A, [R]: B }, [RS]: { [L]: -B, [R]: A } },
  "ltrt-pro-logic": { ...SHARED_CENTRE, [LS]: { [L]: -C, [R]: C }, [RS]: { [L]: -C, [R]: C } },
} satisfies Record<string, Sends>;

/** The layouts that the 5.1 mode governs: their usual names, and their counterparts with side and rear surrounds. */
const FIVE_ONE_LAYOUTS = new Map([
  ["0+5+0", { alias: "5.1", seven: "7.1" }],
  ["5.0", { alias: "5.1", seven: "7.1" }],
  ["2+5+0", { alias: "5.1.2", seven: "7.1.2" }],
  ["4+5+0", { alias: "5.1.4", seven: "7.1.4" }],
]);

/** Dolby's name for a layout that the downmixes govern. Mono follows stereo, and 5.0 follows 5.1. */
export const governedName = ({ name }: Layout): string | undefined =>
  name === "0+2+0" || name === "mono" ? "2.0" : FIVE_ONE_LAYOUTS.get(name)?.alias;

/** Doubles the distance from the front wall, so that the room's rear half lies on the surrounds (ETSI TS 103 420). */
export const balanceRoom = (position: Position): Position =>
  "X" in position ? { ...position, Y: Math.max(-1, 2 * position.Y - 1) } : position;

function matrixOf(sends: Sends, from: Layout, to: Layout): FoldMatrix {
  return to.channels.map((output) => from.channels.map(({ name }) => (sends[name] ?? { [name]: 1 })[output.name] ?? 0));
}

function product(second: FoldMatrix, first: FoldMatrix): FoldMatrix {
  return second.map((weights) =>
    (first[0] ?? []).map((_, input) =>
      first.reduce((sum, row, via) => sum + (weights[via] ?? 0) * (row[input] ?? 0), 0),
    ),
  );
}

function fiveOneDownmix(layout: Layout, mode: DownmixSettings["downmix"]): Downmix {
  const seven = FIVE_ONE_LAYOUTS.get(layout.name)?.seven;
  if (!seven || (mode !== "loro" && mode !== "pro-logic-iix"))
    return { from: layout, matrix: undefined, roomBalance: seven !== undefined && mode === "room-balance" };
  const named = getLayout(seven);
  // A layout file may have moved the loudspeakers that the two layouts share.
  const channels = named.channels.map(
    (channel) => layout.channels.find(({ name }) => name === channel.name) ?? channel,
  );
  const from = { ...named, channels, screen: layout.screen };
  return { from, matrix: matrixOf(FROM_SEVEN[mode], from, layout), roomBalance: false };
}

/**
 * Both sides of stereo at −3 dB, which gives the mono downmix of ITU-R BS.775 and keeps the level of the centre. At
 * unity, a stereo pair of objects would gain 3 dB on the dialogue. Lt/Rt gives way to Lo/Ro: its surrounds would cancel.
 */
function monoDownmix({ screen }: Layout, { downmix, stereoDownmix }: DownmixSettings): Downmix {
  const modes = { downmix, stereoDownmix: stereoDownmix?.startsWith("ltrt") ? "loro" : stereoDownmix } as const;
  const stereo = downmixFor({ ...getLayout("stereo"), screen }, modes);
  const sum = [[Math.SQRT1_2, Math.SQRT1_2]];
  return { ...stereo, matrix: stereo.matrix ? product(sum, stereo.matrix) : sum };
}

/** `master` must have been replaced by the master's own modes. */
export function downmixFor(layout: Layout, { downmix, stereoDownmix }: DownmixSettings): Downmix {
  if (layout.name === "mono") return monoDownmix(layout, { downmix, stereoDownmix });
  const stereo = stereoDownmix ?? (downmix ? "loro" : "direct");
  if (governedName(layout) !== "2.0" || stereo === "direct") return fiveOneDownmix(layout, downmix);
  const five = { ...getLayout("5.1"), screen: layout.screen };
  const first = fiveOneDownmix(five, downmix);
  const second = matrixOf(FROM_FIVE[stereo], five, layout);
  return { ...first, matrix: first.matrix ? product(second, first.matrix) : second };
}
