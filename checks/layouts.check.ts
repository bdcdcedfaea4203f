// The named layouts, layout files and coordinate conversion against figures from the EBU ADM Renderer.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { extentToPolar, extentToRoom, polarToRoom, roomToPolar } from "../layouts/conversion.js";
import { wrapAzimuth } from "../layouts/geometry.js";
import { getLayout, listLayouts, parseLayoutFile } from "../layouts/index.js";

const data = process.env.PERIPHON_TEST_DATA;
if (!data) throw new Error("Set PERIPHON_TEST_DATA to the folder that holds reference/");
const reference = join(data, "reference");
const read = (path) => readFileSync(join(reference, path), "utf8");
const layouts = JSON.parse(read("layouts.json"));
const near = (values) => values.map((value) => expect.closeTo(value, 6));

test("the standard layouts are the reference's ten", () => {
  const standard = listLayouts().filter(({ name }) => getLayout(name).kind === "bs2051");
  expect(standard.map(({ name }) => name).sort()).toEqual(Object.keys(layouts).sort());
});

test.each(Object.keys(layouts))("%s has the reference's order, directions, ranges and room positions", (name) => {
  const expected = layouts[name].map(({ azimuth, elevation, room, ...rest }) => ({
    ...rest,
    nominal: { azimuth, elevation },
    real: { azimuth, elevation },
    room: near(room),
  }));
  expect(getLayout(name).channels).toEqual(expected);
});

test.each(readdirSync(join(reference, "moved")))("moved/%s puts each loudspeaker where it says", (file) => {
  const text = read(`moved/${file}`);
  const { layout } = parseLayoutFile(text, { system: file.replace(".yaml", "") });
  expect(layout.channels.map(({ name, real }) => [name, real.azimuth, real.elevation])).toEqual(
    parse(text).speakers.map(({ names, position }) => [names, position.az, position.el]),
  );
  expect(layout.wiring).toBeUndefined();
});

function conversionErrors({ direction, polar, cartesian }) {
  if (direction === "toCartesian") {
    const [azimuth, elevation, distance, width, height, depth] = polar;
    const position = { azimuth, elevation, distance };
    const actual = [...polarToRoom(position), ...extentToRoom(position, { width, height, depth })];
    return actual.map((value, index) => value - cartesian[index]);
  }
  const position = roomToPolar(cartesian.slice(0, 3));
  const { width, height, depth } = extentToPolar(position, cartesian.slice(3));
  const actual = [position.azimuth, position.elevation, position.distance, width, height, depth];
  return actual.map((value, index) => (index === 0 ? wrapAzimuth(value - polar[0]) : value - polar[index]));
}

test.each(["toCartesian", "toPolar"])("conversion %s is within 1e-5 of the reference", (direction) => {
  const rows = read("gains/conversion.jsonl")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter((row) => row.direction === direction);
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.filter((row) => !conversionErrors(row).every((error) => Math.abs(error) <= 1e-5))).toEqual([]);
});
