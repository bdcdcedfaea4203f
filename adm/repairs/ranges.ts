// Wraps angles and clamps other values into their ranges, and refuses gains that nothing could play.
import type { FindingLog } from "../../findings/log.js";
import { clamp, wrapAzimuth } from "../../layouts/geometry.js";
import { type BlockShape, type BlockTable, blockIdAt, COLUMN, ROW_LENGTH, shapeAt } from "../model/block-table.js";
import type { Zone } from "../model/blocks.js";
import type { AdmDocument, AudioObject, Channel } from "../model/document.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import {
  ANY,
  AZIMUTH,
  type ColumnLimits,
  CUBE,
  columnLimits,
  countSound,
  ELEVATION,
  POSITIVE,
  type Range,
  UNIT,
} from "./column-limits.js";
import { Tally } from "./tally.js";

type Ranges<Key extends string> = Readonly<Record<Key, Range>>;

const POSITION = { azimuth: AZIMUTH, elevation: ELEVATION, distance: POSITIVE, X: CUBE, Y: CUBE, Z: CUBE };
const OFFSET = { azimuth: ANY, elevation: ANY, distance: ANY, X: ANY, Y: ANY, Z: ANY };
const IMPORTANCE: Ranges<"importance"> = { importance: [0, 10] };
const POLAR_ZONE = { minAzimuth: AZIMUTH, maxAzimuth: AZIMUTH, minElevation: ELEVATION, maxElevation: ELEVATION };
const CARTESIAN_ZONE = { minX: CUBE, maxX: CUBE, minY: CUBE, maxY: CUBE, minZ: CUBE, maxZ: CUBE };

const OUT_OF_RANGE = { code: "value-out-of-range", message: "a value is out of range" };
const NO_FLAG = { code: "cartesian-flag-missing", message: "the position is X, Y and Z, but cartesian is not set" };
const WRONG_FLAG = { code: "cartesian-flag-wrong", message: "cartesian contradicts the coordinates, which decide" };
const OPEN_ZONE = { code: "zone-incomplete", message: "a zone lacks a bound, so it is open on that side" };

const keysOf = <Key extends string>(ranges: Ranges<Key>): Key[] =>
  Object.keys(ranges).filter((key): key is Key => key in ranges);

class RangeRepair {
  readonly tally = new Tally("Run periphon repair to write the values that are used.");
  /** Names the element in hand. */
  owner: () => string = () => "";
  readonly #where = () => ({ element: this.owner() });

  constructor(private readonly log: FindingLog) {}

  value(name: string, value: number, range: Range): number {
    if (!(value < range[0] || value > range[1])) return value;
    const fitted = range === AZIMUTH ? clamp(wrapAzimuth(value % 360), ...range) : clamp(value, ...range);
    const message = () => `${name} is ${value}, out of its range; it is taken as ${fitted}`;
    this.tally.add(OUT_OF_RANGE, () => ({ element: this.owner(), message: message() }));
    return fitted;
  }

  fields<Key extends string>(
    values: { [K in NoInfer<Key>]?: number | undefined } | undefined,
    ranges: Ranges<Key>,
    of = "",
  ): void {
    for (const key of keysOf(ranges)) {
      const value = values?.[key];
      if (values && value !== undefined) values[key] = this.value(of + key, value, ranges[key]);
    }
  }

  gain(gain = 1): void {
    if (Math.abs(gain) > LIMITS.gain) this.log.error(limitExceeded(`the gain, ${gain},`, LIMITS.gain, this.owner()));
  }

  zone(zone: Zone): void {
    const uses = (ranges: Partial<Ranges<keyof Zone>>) =>
      Object.entries(zone).some(([key, value]) => key in ranges && value !== undefined);
    if (uses(POLAR_ZONE) === uses(CARTESIAN_ZONE)) {
      const message = "a zone needs either polar or Cartesian bounds";
      this.log.error({ code: "value-invalid", element: this.owner(), message, remedy: "Give it one kind." });
      return;
    }
    const { minAzimuth = -180, maxAzimuth = 180 } = zone;
    // Wrapping the ends of a whole circle would leave only a sliver of it.
    if (maxAzimuth - minAzimuth >= 360) this.fields(zone, { minAzimuth: [-180, -180], maxAzimuth: [180, 180] });
    if (uses(POLAR_ZONE)) this.#bounds(zone, POLAR_ZONE);
    else this.#bounds(zone, CARTESIAN_ZONE);
  }

  #bounds<Key extends string>(zone: { [K in NoInfer<Key>]?: number | undefined }, ranges: Ranges<Key>): void {
    const missing = keysOf(ranges).filter((key) => zone[key] === undefined);
    if (missing.length > 0) this.tally.add(OPEN_ZONE, this.#where);
    for (const key of missing) zone[key] = ranges[key][key.startsWith("min") ? 0 : 1];
    this.fields(zone, ranges);
  }

  /** Shapes may share their parts, even between channels, so the parts are replaced and not changed. */
  shape(shape: BlockShape): void {
    const { channelLock, objectDivergence, zoneExclusion } = shape;
    shape.channelLock &&= channelLock && { ...channelLock };
    shape.objectDivergence &&= objectDivergence && { ...objectDivergence };
    shape.zoneExclusion &&= zoneExclusion && {
      ...zoneExclusion,
      zones: zoneExclusion.zones.map((zone) => ({ ...zone })),
    };
    this.fields(shape, IMPORTANCE);
    this.fields(shape.channelLock, { maxDistance: POSITIVE });
    this.fields(shape.objectDivergence, { value: UNIT, azimuthRange: [0, 180], positionRange: UNIT }, "divergence ");
    for (const zone of shape.zoneExclusion?.zones ?? []) this.zone(zone);
  }

  table(table: BlockTable, channelId: string, limits: Record<BlockShape["system"], ColumnLimits>): void {
    const { rows } = table;
    const seen = new Set<BlockShape>();
    let index = 0;
    this.owner = () => blockIdAt(table, index) ?? channelId;
    while (index < table.length) {
      const shape = shapeAt(table, index);
      if (!seen.has(shape)) this.shape(shape);
      seen.add(shape);
      const flagIsWrong = (shape.system === "polar") === (shape.cartesian ?? false);
      if (flagIsWrong) this.tally.add(shape.cartesian === undefined ? NO_FLAG : WRONG_FLAG, this.#where);
      const row = index * ROW_LENGTH;
      const { columns, lows, highs } = limits[shape.system];
      for (const [name, column, range] of columns)
        rows[row + column] = this.value(name, rows[row + column] ?? 0, range);
      this.gain(rows[row + COLUMN.gain]);
      index += 1 + (flagIsWrong ? 0 : countSound(rows, row, lows, highs));
    }
    for (const shape of seen)
      if (shape.cartesian || shape.system === "cartesian") shape.cartesian = shape.system === "cartesian";
  }

  channel(channel: Exclude<Channel, { type: "Objects" }>): void {
    for (const block of channel.blocks) {
      this.owner = () => block.id ?? channel.id;
      this.gain(block.gain);
      this.fields(block, IMPORTANCE);
    }
    for (const block of channel.type === "DirectSpeakers" ? channel.blocks : []) {
      this.owner = () => block.id ?? channel.id;
      for (const coordinates of [block.position, block.minimum, block.maximum]) this.fields(coordinates, POSITION);
      // A loudspeaker's Cartesian position needs no flag.
      if (!block.position || block.cartesian !== "azimuth" in block.position) continue;
      block.cartesian = !block.cartesian;
      this.tally.add(WRONG_FLAG, this.#where);
    }
  }
}

const valueSets = (object: AudioObject) => [object, ...object.alternativeValueSets];

export function repairRanges(document: AdmDocument, log: FindingLog): void {
  const repair = new RangeRepair(log);
  const sets = document.objects.flatMap(valueSets);
  for (const set of sets) {
    repair.owner = () => set.id;
    repair.gain(set.gain);
    repair.fields(set.positionOffset, OFFSET, "positionOffset ");
  }
  for (const element of [...document.objects, ...document.packs]) {
    repair.owner = () => element.id;
    repair.fields(element, IMPORTANCE);
    if ("absoluteDistance" in element) repair.fields(element, { absoluteDistance: ANY });
  }
  // An offset may bring a position back into the cube, and the renderer clamps the sum.
  const shifted = sets.some(({ positionOffset: offset }) => offset?.X || offset?.Y || offset?.Z);
  const cube = shifted ? ANY : CUBE;
  const limits = { polar: columnLimits(true, cube), cartesian: columnLimits(false, cube) };
  for (const channel of document.channels) {
    if (channel.type === "Objects") repair.table(channel.blocks, channel.id, limits);
    else repair.channel(channel);
  }
  repair.tally.report(log);
}
