import { expect, test } from "vitest";
import { UsageError } from "../findings/finding.js";
import { refusal } from "../testkit/layouts.js";
import { channelFileLabel, layoutForMask, orderChannels } from "./channel-order.js";
import { parseLayoutFile } from "./layout-file.js";
import { getLayout, listLayouts } from "./named-layouts.js";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const labels = (layout, indices = upTo(layout.channels.length)) =>
  indices.map((index) => channelFileLabel(layout, index)).join(" ");
const freeLayout = (...names) =>
  parseLayoutFile(JSON.stringify(names.map((name, index) => ({ name, position: { az: index * 20, el: 0 } })))).layout;

test.each([
  ["0+2+0", 0x3],
  ["0+5+0", 0x3f],
  ["2+5+0", 0x503f],
  ["4+5+0", 0x2d03f],
  ["4+5+1", 0x2d03f],
  ["3.1.2", 0x500f],
  ["9+10+3", 0],
  ["mono", 0x4],
  ["3.0", 0x7],
  ["quad", 0x33],
  ["5.0", 0x37],
])("%s is in WAVE order already, with mask %d", (name, mask) => {
  const layout = getLayout(name);
  const expected = { indices: upTo(layout.channels.length), mask };
  expect(orderChannels(layout, "bs2051")).toEqual(expected);
  expect(orderChannels(layout, "wave")).toEqual(expected);
});

test.each([
  ["3+7+0", 0x1563f, "2 3 1 11 8 9 6 7 4 5 10 12"],
  ["4+9+0", 0x2d6ff, "1 2 3 4 7 8 13 14 5 6 9 10 11 12"],
  ["0+7+0", 0x63f, "1 2 3 4 7 8 5 6"],
  ["4+7+0", 0x2d63f, "1 2 3 4 7 8 5 6 9 10 11 12"],
  ["7.1.2", 0x63f, "1 2 3 4 7 8 5 6 9 10"],
  ["7.0", 0x637, "1 2 3 6 7 4 5"],
  ["7.1.6", 0x2d63f, "1 2 3 4 7 8 5 6 9 10 13 14 11 12"],
  ["9.1.4", 0x2d63f, "1 2 3 4 7 8 5 6 11 12 13 14 9 10"],
  ["9.1.6", 0x2d63f, "1 2 3 4 7 8 5 6 11 12 15 16 9 10 13 14"],
])("%s has mask %d only in WAVE order", (name, mask, numbers) => {
  const layout = getLayout(name);
  expect(orderChannels(layout, "wave")).toEqual({ indices: numbers.split(" ").map((n) => n - 1), mask });
  expect(orderChannels(layout, "bs2051")).toEqual({ indices: upTo(layout.channels.length), mask: 0 });
});

test.each([
  ["stereo", "L R", 3],
  ["5.1", "L C R Ls Rs LFE", 0],
  ["5.1.4", "L C R Ls Rs LFE Ltf Rtf Ltr Rtr", 0],
  ["3.0", "L C R", 0],
  ["7.0", "L C R Lss Rss Lsr Rsr", 0],
  ["7.1.2", "L C R Lss Rss Lsr Rsr LFE Lts Rts", 0],
  ["9.1.6", "L C R Lss Rss Lsr Rsr LFE Lw Rw Ltf Rtf Lts Rts Ltr Rtr", 0],
  ["4+9+0", "L C R Lss Rss Lsr Rsr LFE M+SC M-SC Ltf Rtf Ltr Rtr", 0],
  ["3+7+0", "L C R Lss Rss Lsr Rsr LFE LFE2 Ltf Rtf UH+180", 0],
])("film order of %s is %s", (name, expected, mask) => {
  const film = orderChannels(getLayout(name), "film");
  expect([labels(getLayout(name), film.indices), film.mask]).toEqual([expected, mask]);
});

const withOwnMask = listLayouts().filter(({ name }) => !["9+10+3", "quad", "7.0", "7.1.6", "9.1.4"].includes(name));

test("the mask that 7.1.6 and 9.1.4 share leads to neither", () => {
  expect(layoutForMask(0x2d63f, 14)).toBeUndefined();
});

test.each(withOwnMask)("the mask of $name leads back to it", ({ name }) => {
  const layout = getLayout(name);
  const { indices, mask } = orderChannels(layout, "wave");
  expect(layoutForMask(mask, indices.length)).toEqual({ layout, indices });
});

test("surrounds marked as sides are the surrounds, and an unknown mask has no layout", () => {
  expect(layoutForMask(0x60f, 6)).toEqual({ layout: getLayout("5.1"), indices: upTo(6) });
  expect(layoutForMask(0x2d60f, 10)).toEqual({ layout: getLayout("5.1.4"), indices: upTo(10) });
  expect([layoutForMask(0, 24), layoutForMask(0x3f, 8), layoutForMask(0x707, 6)]).toEqual(Array(3).fill(undefined));
});

test.each([
  ["ambix", getLayout("ambix:1")],
  ["free", freeLayout("M+030", "M-030")],
  ["wired", parseLayoutFile("[{ name: M-030 }, { name: M+030 }]", { system: "stereo" }).layout],
])("the %s layout keeps its order, with no mask", (_, layout) => {
  expect(orderChannels(layout, "bs2051")).toEqual({ indices: upTo(layout.channels.length), mask: 0 });
  for (const order of ["wave", "film"]) expect(refusal(() => orderChannels(layout, order))).toBeInstanceOf(UsageError);
});

test("an unknown order is refused", () => {
  expect(refusal(() => orderChannels(getLayout("5.1"), "smpte")).code).toBe("channel-order-invalid");
});

test.each(listLayouts())("the file labels of $name are unique", ({ name }) => {
  const layout = getLayout(name);
  expect(new Set(labels(layout).toLowerCase().split(" ")).size).toBe(layout.channels.length);
});

test("names from a file give safe, unique labels", () => {
  expect(labels(freeLayout("M+030", "l", "U+030", "U+045", "../a", "..:A"))).toBe("M+030 l Ltf U+045 ___a ___A_2");
});
