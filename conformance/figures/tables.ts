// The built-in tables of layouts, common definitions and bed mapping, against a fixture's copy of each.
import * as z from "zod/mini";
import { commonDefinitions } from "../../adm/model/common-definitions.js";
import type { Channel } from "../../adm/model/document.js";
import { at } from "../../findings/expect.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { mappedGains } from "../../render/bs2127/mapping-rules.js";
import { type Outcome, type Place, Worst } from "../fixture.js";
import { checkShape } from "../format.js";
import { standardLayouts } from "../standard-layouts.js";

const TOLERANCE = 1e-6;

const entries = z.array(z.record(z.string(), z.unknown()));
const identified = z.array(z.looseObject({ id: z.string() }));
const layoutList = z.nullable(z.array(z.string()));
const mappingSchema = z.object({
  packs: z.record(z.string(), z.string()),
  rules: z.array(
    z.object({ label: z.string(), from: layoutList, to: layoutList, gains: z.record(z.string(), z.number()) }),
  ),
});

const fieldsOf = (value: unknown) => (typeof value === "object" && value ? new Map(Object.entries(value)) : undefined);

/** Numbers must be near; anything else that differs, or is on one side only, counts as an error of 1. */
function compareValues(actual: unknown, expected: unknown, place: Place & { block: string }, worst: Worst): void {
  const [ours, theirs] = [fieldsOf(actual), fieldsOf(expected)];
  if (ours && theirs) {
    for (const key of new Set([...ours.keys(), ...theirs.keys()]))
      compareValues(ours.get(key), theirs.get(key), { ...place, block: `${place.block} ${key}`.trim() }, worst);
  } else if (typeof actual === "number" && typeof expected === "number") {
    worst.compare(actual, expected, TOLERANCE, place);
  } else {
    const show = (value: unknown) => JSON.stringify(value) ?? "nothing";
    worst.add(actual === expected ? 0 : 1, TOLERANCE, () => ({
      place,
      detail: `expected ${show(expected)}, got ${show(actual)}`,
    }));
  }
}

function checkLayouts(fields: unknown): Outcome {
  const worst = new Worst();
  for (const [layout, expected] of Object.entries(checkShape(z.record(z.string(), entries), fields))) {
    const channels = getLayout(layout).channels.map(({ nominal, real, ...rest }) => ({ ...rest, ...nominal }));
    for (let index = 0; index < Math.max(channels.length, expected.length); index++)
      compareValues(channels[index], expected[index], { layout, channel: channels[index]?.name, block: "" }, worst);
  }
  return worst.outcome;
}

function channelEntry(channel: Channel): object {
  const { id, name, type, lowPass } = channel;
  if (channel.type === "HOA") {
    const { order, degree, normalization } = at(channel.blocks, 0);
    return { id, name, type, order, degree, normalization };
  }
  if (channel.type !== "DirectSpeakers") return { id, name, type };
  const { speakerLabels, position, screenEdgeLock } = at(channel.blocks, 0);
  return { id, name, type, lowPass, labels: speakerLabels, ...position, screenEdgeLock: screenEdgeLock?.horizontal };
}

function checkCommonDefinitions(fields: unknown): Outcome {
  const expected = checkShape(z.object({ packs: identified, channels: identified }), fields);
  const { packs, channels } = commonDefinitions();
  const worst = new Worst();
  for (const entry of expected.packs) {
    const pack = packs.get(entry.id);
    const ours = pack && {
      id: pack.id,
      name: pack.name,
      type: pack.type,
      channels: pack.channelIds,
      packs: pack.packIds,
    };
    compareValues(ours, entry, { block: entry.id }, worst);
  }
  for (const entry of expected.channels) {
    const channel = channels.get(entry.id);
    compareValues(channel && channelEntry(channel), entry, { block: entry.id }, worst);
  }
  return worst.outcome;
}

/** Each label from each pack to each layout, wherever one of the rules applies. */
function checkBedMapping(fields: unknown): Outcome {
  const { packs, rules } = checkShape(mappingSchema, fields);
  const worst = new Worst();
  for (const layout of standardLayouts()) {
    const names = layout.channels.map(({ name }) => name);
    const possible = rules.filter(
      ({ to, gains }) =>
        (to?.includes(layout.name) ?? true) && Object.keys(gains).every((name) => names.includes(name)),
    );
    for (const [packId, source] of Object.entries(packs)) {
      const applicable = possible.filter(({ from }) => from?.includes(source) ?? true);
      for (const rule of applicable) {
        if (applicable.find(({ label }) => label === rule.label) !== rule) continue;
        const actual = mappedGains(layout, packId, rule.label);
        const block = `${rule.label} in ${packId}`;
        for (const [index, channel] of names.entries())
          worst.compare(actual?.[index] ?? 0, rule.gains[channel] ?? 0, TOLERANCE, {
            layout: layout.name,
            channel,
            block,
          });
      }
    }
  }
  return worst.outcome;
}

/** By file name. */
export const TABLES: ReadonlyMap<string, { shows: string; check(fields: unknown): Outcome }> = new Map([
  ["layouts.json", { shows: "Channel order, directions, ranges and room positions", check: checkLayouts }],
  ["common-definitions.json", { shows: "The common packs and channels of BS.2094", check: checkCommonDefinitions }],
  ["bed-mapping.json", { shows: "The rules that fold one layout's bed into another", check: checkBedMapping }],
]);
