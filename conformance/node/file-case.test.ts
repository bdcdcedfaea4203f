import { expect, it } from "vitest";
import { folderWith } from "../../testkit/folders.js";
import { readCase } from "./file-case.js";

const read = (content) => readCase(folderWith({ "case.json": content }).folder, "case", () => ({ options: {} }));
const PLAIN = '{"about": "Bär", "layouts": ["5.1", "2.0"], "tolerance": 2e-6, "unused": 1}';

it.each([
  ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
  ["Windows-1252", Buffer.from(PLAIN, "latin1")],
  ["a comment and trailing commas", '# Mine\r\n{"about": "Bär", "layouts": ["5.1", "2.0",], "tolerance": 0,}'],
  ["numbers and text for each other", '{"version": "1", "about": "Bär", "layouts": [5.1, 2.0], "tolerance": "2e-6"}'],
])("reads case.json with %s", async (_, content) => {
  expect((await read(content)).fixtures).toMatchObject([{ name: "case/5.1", shows: "Bär" }, { name: "case/2.0" }]);
});

it("gives the line of a mistake, and knows a later version by its own code", async () => {
  await expect(read('{"layouts": ["5.1"],\n"tolerance": -1}')).rejects.toMatchObject({
    code: "fixture-invalid",
    element: "case.json:2",
  });
  await expect(read('{"version": 2}')).rejects.toMatchObject({ code: "fixture-version" });
});
