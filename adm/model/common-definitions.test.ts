import { expect, it } from "vitest";
import { plainLabel } from "../../layouts/labels.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { LAYOUT_PACKS } from "../master/describe-layout.js";
import { slotsOf } from "../select/pack-slots.js";
import { emptyDocument } from "./document.js";
import { DocumentIndex } from "./document-index.js";

const index = new DocumentIndex(emptyDocument());
const blocksIn = (packId) => slotsOf(index, index.packs.get(packId, "")).map(({ channel }) => channel.blocks[0]);

it.each([...LAYOUT_PACKS])("gives %s the loudspeakers of BS.2051", (name, packId) => {
  expect(blocksIn(packId).map(({ speakerLabels }) => plainLabel(speakerLabels[0]))).toEqual(
    getLayout(name).channels.map((channel) => channel.name),
  );
});

it.each([1, 2, 3, 4, 5, 6])("reaches each harmonic up to order %i once", (order) => {
  const acns = blocksIn(`AP_0004000${order}`).map((block) => block.order * (block.order + 1) + block.degree);
  expect(acns.sort((a, b) => a - b)).toEqual([...new Array((order + 1) ** 2).keys()]);
});

it("leads a common track format through its stream to its channel, and knows no others", () => {
  expect(index.streamOf(index.trackFormats.get("AT_00010004_01", "")).channelId).toBe("AC_00010004");
  expect(["AT_00010004_02", "AT_00011001_01", "AS_00010004"].map((id) => index.trackFormats.find(id))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
