import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { FindingLog } from "../../findings/log.js";
import { admXml, block, channel, polar, position, timed } from "../../testkit/master.js";
import { blocksOf } from "../model/block-table.js";
import { BlockTemplates } from "./block-templates.js";
import { DocumentBuilder } from "./document-builder.js";
import { parseDocument } from "./parse-document.js";
import { respell } from "./spelling.js";

afterEach(() => vi.restoreAllMocks());

/** The first piece is long enough to settle the encoding, so that the rest reach the parser as they are cut. */
async function read(xml, pieceLength) {
  const bytes = async function* () {
    yield Buffer.from(" ".repeat(1 << 14));
    const all = Buffer.from(xml.replace(/<\?xml.*/, ""));
    for (let offset = 0; offset < all.length; offset += pieceLength) yield all.subarray(offset, offset + pieceLength);
  };
  const log = new FindingLog({ collectErrors: true });
  const { document } = await parseDocument(bytes, log, respell);
  const channels = document.channels.map((each) => ({ ...each, blocks: [...blocksOf(each.blocks)] }));
  return { channels, findings: log.findings };
}

const FORMS = [
  (a, b) => position({ azimuth: a, elevation: b }),
  (a, b) => `<cartesian>1</cartesian>${position({ X: a, Y: b, Z: a })}<gain>${b}</gain>`,
  (a, b) =>
    `${position({ X: a })}<importance>3.0</importance><jumpPosition interpolationLength="${b}">1</jumpPosition>`,
  (a, b) => `${polar(a)}<gain gainUnit="dB">${b}</gain><objectDivergence>${a}</objectDivergence>`,
  (a, b) => `${polar(1)}<v:width xmlns:v="v">${a}</v:width><diffuse>${b}</diffuse>`,
  (a, b) => `${polar(a)}<other><width>${b}</width></other><!-- <depth>${a}</depth> -->`,
  (a, b) => `\r\n ${position({ elevation: ` ${a}`, azimuth: b })}<width note="n">${a}</width>`,
  (a, b) => `${polar(a)}<position coordinate="distance" bound="max">${b}</position>`,
  (a, b) => `<position bound="min" coordinate="Z">${b}</position>${position({ X: a, Y: b })}`,
  (a, b) => `${polar(a)}<position coordinate="distance" screenEdgeLock="left">${b}</position>`,
  (a, b) => `<position coordinate="azimuth" screenEdgeLock="left">${a}</position>${position({ elevation: b })}`,
  (a, b) => `${polar(a)}<positionOffset coordinate="distance">${b}</positionOffset>`,
  (a, b) => `${polar(1)}<channelLock maxDistance="${a}" interpolationLength="${b}">1</channelLock>`,
  (a, b) => `${polar(1)}<zoneExclusion><zone minX="${a}"><gain>${b}</gain></zone></zoneExclusion>`,
  (a, b) => `${polar(a)}<width>${b}</width><width>${a}</width>`,
];
const number = fc.oneof(
  { weight: 9, arbitrary: fc.integer({ min: -2000, max: 2000 }).map((value) => String(value / 1000)) },
  // A template can take a value for another only where both are alike at first, as defaults are.
  { weight: 9, arbitrary: fc.constantFrom("0", "1") },
  fc.constantFrom("-0", "+1", "1.", ".5", "1e-3", "0.12345678901234567890", "1.2.3", "-", ""),
);
const time = fc.oneof(
  { weight: 9, arbitrary: fc.nat(5000).map((count) => timed(count / 100, 0.01)) },
  fc.constantFrom("", 'rtime="00:00:01.5"', 'rtime="00:00:01.00480S48000"', 'rtime="00:00:01.50000S48000"'),
);
const between = fc.oneof({ weight: 6, arbitrary: fc.constant("") }, fc.constant("<marker/>"));
/** A value that has a column, with an attribute that may change what it means. */
const LEAVES = ["distance", "azimuth", "Z"].map((name) => `position coordinate="${name}"`).concat("gain", "width");
const ODD_ATTRIBUTES = ["", 'bound="max"', 'screenEdgeLock="top"', 'gainUnit="dB"', 'coordinate="distance"', 'a="1"'];
const oddForm = fc.tuple(fc.constantFrom(...LEAVES), fc.constantFrom(...ODD_ATTRIBUTES)).map(([leaf, attribute]) => {
  const odd = leaf.includes("coordinate") && attribute.includes("coordinate") ? "" : attribute;
  return (a, b) => `${polar(a)}<${`${leaf} ${odd}`.trim()}>${b}</${leaf.split(" ")[0]}>`;
});
const run = fc
  .tuple(
    fc.oneof(fc.constantFrom(...FORMS), oddForm),
    between,
    fc.array(fc.tuple(number, number, time, fc.nat(255)), { minLength: 2, maxLength: 8 }),
  )
  .map(([form, sibling, blocks]) =>
    blocks
      .map(
        ([a, b, times, count]) =>
          sibling +
          block(form(a, b), `audioBlockFormatID="AB_00031001_${count.toString(16).padStart(8, "0")}" ${times}`),
      )
      .join(""),
  );

it("reads the same through templates as through the full parser, however the text is cut", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(run, { maxLength: 3 }), { minLength: 1, maxLength: 2 }),
      fc.integer({ min: 20, max: 3000 }),
      async (channels, pieceLength) => {
        const xml = admXml(...channels.map((runs, index) => channel(`AC_0003100${index}`, runs.join(""))));
        const learning = vi.spyOn(BlockTemplates.prototype, "learn").mockImplementation(() => {});
        const expected = await read(xml, 1 << 20);
        learning.mockRestore();
        expect(await read(xml, pieceLength)).toEqual(expected);
      },
    ),
    { numRuns: 150 },
  ));

it.each([0, 1, 2])("spares the full parser nearly all blocks of form %i, repaired ones too", async (form) => {
  const parsed = vi.spyOn(DocumentBuilder.prototype, "addBlock");
  const blocks = Array.from({ length: 500 }, (_, index) =>
    block(FORMS[form](index / 500, 0.25), timed(index / 100, 0.01)),
  );
  const { channels } = await read(admXml(channel("AC_00031001", blocks.join(""))), 5000);
  expect(channels[0].blocks).toHaveLength(500);
  expect(parsed.mock.calls.length).toBeLessThan(5);
});

it("does not take the count of a ramp in samples for seconds", async () => {
  const blocks = [0, 0, 240].map((samples, index) =>
    block(`${polar(0)}<jumpPosition interpolationLength="${samples}S48000">1</jumpPosition>`, timed(index, 1)),
  );
  const { channels } = await read(admXml(channel("AC_00031001", blocks.join(""))), 5000);
  expect(channels[0].blocks.map(({ jumpPosition }) => jumpPosition.interpolationLength)).toEqual([0, 0, 0.005]);
});
