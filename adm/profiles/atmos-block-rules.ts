// The Atmos profile's rules on blocks.
import { hex } from "../model/ids.js";
import { childrenNamed, textOf, type XmlElement } from "../model/xml-element.js";
import { BED_CHANNELS, RAMP, ZONE_BOUNDS, zoneName } from "./atmos-tables.js";
import * as ask from "./rule.js";
import { idOf } from "./written-document.js";

const { attributeOf, childOf, childText, coordinateOf, firstFound, notOnce, numberIn, otherThan, stated } = ask;

const BEDS = ["DirectSpeakers"] as const;
const OBJECTS = ["Objects"] as const;
const SIZES = ["width", "depth", "height"];
const COMMON_FIELDS = ["audioBlockFormatID", "rtime", "duration", "cartesian", "position"];
const OBJECT_FIELDS = [
  ...COMMON_FIELDS,
  ...SIZES,
  ...["diffuse", "gain", "importance", "jumpPosition", "channelLock", "zoneExclusion"],
];

function isSilent(block: XmlElement): boolean {
  const isDecibels = attributeOf(childOf(block, "gain"), "gainUnit") === "dB";
  return isDecibels ? /^-inf/i.test(childText(block, "gain") ?? "") : numberIn(childText(block, "gain")) === 0;
}

function strangeZone(zone: XmlElement): ask.Found {
  const bounds = ZONE_BOUNDS.map((bound) => [bound, numberIn(attributeOf(zone, bound))]);
  const name = zoneName(Object.fromEntries(bounds));
  if (name === undefined) return `${stated("the zone", textOf(zone))} with bounds of its own`;
  return name !== textOf(zone) && `${stated("the zone", textOf(zone))} with the bounds of ${name}`;
}

export const ATMOS_BLOCK_RULES: readonly ask.BlockRule[] = [
  {
    name: "bed-label",
    onBlocksOf: BEDS,
    wants: `one of the labels ${[...BED_CHANNELS.keys()].join(", ")}`,
    find(block) {
      const label = childText(block, "speakerLabel") ?? "";
      return notOnce(block, ["speakerLabel"]) || (!BED_CHANNELS.has(label) && stated("speakerLabel", label));
    },
  },
  {
    name: "bed-position",
    onBlocksOf: BEDS,
    wants: "the position that goes with the label",
    find(block) {
      const label = childText(block, "speakerLabel") ?? "";
      const place = ["X", "Y", "Z"].map((axis) => numberIn(coordinateOf(block, axis) ?? "0"));
      const fits = (position: readonly number[]) =>
        position.every((value, axis) => Math.abs(value - Number(place[axis])) < 1e-5);
      const positions = BED_CHANNELS.get(label)?.positions;
      return (
        positions &&
        !positions.some(fits) &&
        `${label} at (${place.join(", ")}) in place of (${positions[0]?.join(", ")})`
      );
    },
  },
  {
    name: "bed-block-fields",
    onBlocksOf: BEDS,
    wants: "only a label and a position in a bed's block",
    find: (block) => otherThan(block, [...COMMON_FIELDS, "speakerLabel"]),
  },
  {
    name: "cartesian",
    onBlocksOf: [...BEDS, ...OBJECTS],
    wants: "cartesian 1, with X and Y",
    find(block) {
      const flag = childText(block, "cartesian");
      if (coordinateOf(block, "azimuth") !== undefined) return "a polar position";
      return flag === "1"
        ? firstFound(["X", "Y"], (axis) => !coordinateOf(block, axis) && `no ${axis}`)
        : stated("cartesian", flag);
    },
  },
  {
    name: "position-attributes",
    onBlocksOf: [...BEDS, ...OBJECTS],
    wants: "no bound or screenEdgeLock",
    find: (block) =>
      firstFound(childrenNamed(block, "position"), (position) => ask.anyOf(position, ["bound", "screenEdgeLock"])),
  },
  {
    name: "block-ids",
    onBlocksOf: [...BEDS, ...OBJECTS],
    wants: "IDs that carry the channel's number, and count from 1 without gaps",
    find(block, { channel, index }) {
      const wanted = `AB_${idOf(channel).slice(3)}_${hex(index + 1, 8)}`;
      return idOf(block) !== wanted && `${idOf(block) ? "this" : "no"} ID in place of ${wanted}`;
    },
  },
  {
    name: "block-times",
    onBlocksOf: OBJECTS,
    wants: "an rtime and a duration",
    find: (block) => firstFound(["rtime", "duration"], (name) => !attributeOf(block, name) && `no ${name}`),
  },
  {
    name: "jump",
    onBlocksOf: OBJECTS,
    wants: "jumpPosition 1",
    find: (block) =>
      childText(block, "jumpPosition") !== "1" && stated("jumpPosition", childText(block, "jumpPosition")),
  },
  {
    name: "ramp",
    onBlocksOf: OBJECTS,
    wants: `an interpolationLength of 0 in the first block, and ${RAMP.seconds} after`,
    find(block, { document, index }) {
      const jump = childOf(block, "jumpPosition");
      const seconds = document.seconds(jump, "interpolationLength");
      const fits = index === 0 ? seconds === 0 : seconds >= RAMP.least && seconds <= RAMP.most;
      return (
        jump && textOf(jump) === "1" && !fits && stated("interpolationLength", attributeOf(jump, "interpolationLength"))
      );
    },
  },
  {
    name: "size",
    onBlocksOf: OBJECTS,
    wants: "width, depth and height all absent or all equal",
    find(block) {
      const sizes = SIZES.map((name) => childText(block, name));
      return new Set(sizes.map(numberIn)).size > 1 && SIZES.map((name, index) => stated(name, sizes[index])).join(", ");
    },
  },
  {
    name: "diffuse",
    onBlocksOf: OBJECTS,
    wants: "diffuse 0 or 1",
    find: (block) =>
      ![0, 1].includes(numberIn(childText(block, "diffuse") ?? "0")) && stated("diffuse", childText(block, "diffuse")),
  },
  {
    name: "importance",
    onBlocksOf: OBJECTS,
    wants: "gain 0 with importance 0",
    find: (block) =>
      numberIn(childText(block, "importance")) === 0 &&
      !isSilent(block) &&
      `importance 0 and ${stated("gain", childText(block, "gain"))}`,
  },
  {
    name: "block-fields",
    onBlocksOf: OBJECTS,
    wants: "only position, size, diffuse, gain, importance, jumpPosition, channelLock and zoneExclusion",
    find: (block) => otherThan(block, OBJECT_FIELDS),
  },
  {
    name: "zones",
    onBlocksOf: OBJECTS,
    wants: "only Dolby's zones, ZM1 to ZM5, ZB and ZT, each with its own bounds",
    find: (block) =>
      firstFound(
        childrenNamed(block, "zoneExclusion").flatMap((exclusion) => childrenNamed(exclusion, "zone")),
        strangeZone,
      ),
  },
];
