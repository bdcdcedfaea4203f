// How ITU-R BS.2127 folds the channels of the standard's own layouts into one another.
import { LAYOUT_PACKS } from "../../adm/master/describe-layout.js";
import { mirrorLabel } from "../../layouts/labels.js";
import type { Layout } from "../../layouts/layout.js";

/** Shares of power by label. */
type Shares = Readonly<Record<string, number>>;

const ONLY_FROM_22 = new WeakSet<Shares>();

/** Marks a rule that holds only for a 9+10+3 bed. */
function from22(shares: Shares): Shares {
  ONLY_FROM_22.add(shares);
  return shares;
}

/** Where a channel goes if the target lacks it, best first. The right-hand channels mirror the left-hand ones. */
const FALLBACKS = new Map<string, readonly Shares[]>([
  ["M+000", [{ "M+030": 1 / 2, "M-030": 1 / 2 }]],
  ["M+060", [{ "M+030": 2 / 3, "M+110": 1 / 3 }, { "M+030": 1 / 2, "M+090": 1 / 2 }, { "M+030": 1 }]],
  ["M+090", [from22({ "M+030": 1 / 3, "M+110": 2 / 3 }), { "M+030": 1 / 2, "M+110": 1 / 2 }, { "M+030": 1 / 2 }]],
  ["M+110", [{ "M+135": 1 }, { "M+030": 1 / 2 }]],
  ["M+135", [{ "M+110": 1 }, { "M+030": 1 / 2 }]],
  [
    "M+180",
    [
      { "M+135": 1 / 2, "M-135": 1 / 2 },
      { "M+110": 1 / 2, "M-110": 1 / 2 },
      { "M+030": 1 / 4, "M-030": 1 / 4 },
    ],
  ],
  [
    "U+000",
    [
      { "U+030": 1 / 2, "U-030": 1 / 2 },
      { "U+045": 1 / 2, "U-045": 1 / 2 },
      { "M+000": 1 },
      { "M+030": 1 / 2, "M-030": 1 / 2 },
    ],
  ],
  ["U+030", [{ "U+045": 1 }, { "M+030": 1 }]],
  ["U+045", [{ "U+030": 1 }, { "M+030": 1 }]],
  [
    "U+090",
    [
      from22({ "U+045": 2 / 3, "UH+180": 1 / 3 }),
      { "U+030": 1 / 2, "U+110": 1 / 2 },
      { "U+045": 1 / 2, "U+135": 1 / 2 },
      { "M+090": 1 },
      { "U+030": 1 / 2, "M+110": 1 / 2 },
      { "M+030": 1 / 2, "M+110": 1 / 2 },
      { "M+030": 1 / 2 },
    ],
  ],
  ["U+110", [{ "U+135": 1 }, { "U+045": 1 / 2, "UH+180": 1 / 2 }, { "M+110": 1 }, { "M+135": 1 }, { "M+030": 1 / 2 }]],
  [
    "U+135",
    [
      { "U+110": 1 },
      from22({ "U+045": 1 / 3, "UH+180": 2 / 3 }),
      { "U+045": 1 / 2, "UH+180": 1 / 2 },
      { "M+135": 1 },
      { "M+110": 1 },
      { "M+030": 1 / 2 },
    ],
  ],
  [
    "U+180",
    [
      { "UH+180": 1 },
      { "U+135": 1 / 2, "U-135": 1 / 2 },
      { "U+110": 1 / 2, "U-110": 1 / 2 },
      { "M+135": 1 / 2, "M-135": 1 / 2 },
      { "M+110": 1 / 2, "M-110": 1 / 2 },
      { "M+030": 1 / 4, "M-030": 1 / 4 },
    ],
  ],
  [
    "UH+180",
    [
      { "U+180": 1 },
      { "U+135": 1 / 2, "U-135": 1 / 2 },
      { "U+110": 1 / 2, "U-110": 1 / 2 },
      { "M+135": 1 / 2, "M-135": 1 / 2 },
      { "M+110": 1 / 2, "M-110": 1 / 2 },
      { "M+030": 1 / 4, "M-030": 1 / 4 },
    ],
  ],
  [
    "T+000",
    [
      { "U+045": 1 / 4, "U-045": 1 / 4, "U+135": 1 / 4, "U-135": 1 / 4 },
      { "U+030": 1 / 4, "U-030": 1 / 4, "U+110": 1 / 4, "U-110": 1 / 4 },
      { "U+045": 1 / 3, "U-045": 1 / 3, "UH+180": 1 / 3 },
      { "U+045": 1 / 4, "U-045": 1 / 4, "M+135": 1 / 4, "M-135": 1 / 4 },
      { "U+030": 1 / 4, "U-030": 1 / 4, "M+110": 1 / 4, "M-110": 1 / 4 },
      { "M+030": 1 / 4, "M-030": 1 / 4, "M+135": 1 / 4, "M-135": 1 / 4 },
      { "M+030": 1 / 4, "M-030": 1 / 4, "M+110": 1 / 4, "M-110": 1 / 4 },
      { "M+030": 1 / 4, "M-030": 1 / 4 },
    ],
  ],
  ["B+000", [{ "M+000": 1 }, { "M+030": 1 / 2, "M-030": 1 / 2 }]],
  ["B+045", [{ "M+030": 1 }]],
]);

/** For the cinema layouts with one pair overhead, where the standard's rules would bring height down to the floor. */
function overheadPair(label: string, target: Layout): Shares[] {
  const pair = target.channels.filter(({ name }) => name.startsWith("U")).map(({ name }) => name);
  if (target.kind !== "room" || pair.length !== 2 || !/^[UT]/.test(label)) return [];
  const nearest =
    mirrorLabel(label) === label ? pair : pair.filter((name) => name.includes("-") === label.includes("-"));
  return [Object.fromEntries(nearest.map((name) => [name, 1 / nearest.length]))];
}

const TWO_LFE_LAYOUTS = ["9+10+3", "3+7+0"];

/** The layout of each common pack that the rules cover. */
const PACK_LAYOUTS = new Map([
  ["AP_00010001", "0+1+0"],
  ["AP_0001000c", "0+5+0"],
  ...[...LAYOUT_PACKS].map(([layout, pack]) => [pack, layout] as const),
]);

function candidates(label: string, source: string, target: string): readonly Shares[] {
  if (label === "LFE1" || label === "LFE2") {
    return TWO_LFE_LAYOUTS.includes(source) && !TWO_LFE_LAYOUTS.includes(target) ? [{ LFE1: 1 / 2 }] : [{ [label]: 1 }];
  }
  const mirrored = label.includes("-");
  const fallbacks = (FALLBACKS.get(mirrored ? mirrorLabel(label) : label) ?? [])
    .filter((shares) => source === "9+10+3" || !ONLY_FROM_22.has(shares))
    .map((shares) =>
      Object.fromEntries(Object.entries(shares).map(([name, share]) => [mirrored ? mirrorLabel(name) : name, share])),
    );
  return [{ [label]: 1 }, ...fallbacks];
}

/** A gain per channel of the layout, or `undefined` if no rule applies. `label` is in its plain form. */
export function mappedGains(
  layout: Layout,
  packId: string | undefined,
  label: string | undefined,
): Float64Array | undefined {
  const source = PACK_LAYOUTS.get(packId ?? "");
  if (!source || !label) return undefined;
  const names = layout.channels.map(({ name }) => name);
  const shares = [...overheadPair(label, layout), ...candidates(label, source, layout.name)].find((rule) =>
    Object.keys(rule).every((name) => names.includes(name)),
  );
  return shares && Float64Array.from(names, (name) => Math.sqrt(Object.hasOwn(shares, name) ? (shares[name] ?? 0) : 0));
}
