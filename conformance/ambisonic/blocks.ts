// Objects blocks from plain values, and the small masters that hold them.
import type { Layout } from "../../layouts/layout.js";
import { measureGains, objectProbe, probeMaster } from "../probe.js";

/** Coordinates, and any other elements of an Objects block, by their ADM names. */
export type BlockValues = Readonly<Record<string, number>>;

const COORDINATES = ["azimuth", "elevation", "distance", "X", "Y", "Z"];

/** A polar block is in front unless it says otherwise. */
export function blockXml(values: BlockValues): string {
  const all = "X" in values ? { cartesian: 1, ...values } : { azimuth: 0, elevation: 0, ...values };
  const element = ([name, value]: [string, number]) =>
    COORDINATES.includes(name) ? `<position coordinate="${name}">${value}</position>` : `<${name}>${value}</${name}>`;
  return Object.entries(all).map(element).join("");
}

export const describeBlock = (values: BlockValues): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} ${Number(value.toPrecision(8))}`)
    .join(", ");

export const masterOf = (blocks: readonly BlockValues[], sampleRate?: number) =>
  probeMaster(
    blocks.map((block) => objectProbe(blockXml(block))),
    sampleRate,
  );

/** For each block, the default method's gain on each channel. */
export const gainsOf = async (blocks: readonly BlockValues[], layout: Layout): Promise<number[][]> =>
  measureGains(await masterOf(blocks), layout, "ambisonic");
