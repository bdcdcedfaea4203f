// `npm run fuzz` makes the long run. PROPERTY_SEED and PERIPHON_FUZZ_RUNS choose other inputs, or more.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { repairFile, summariseFile, validateFile } from "../../adm/node/master-files.js";
import { PeriphonError } from "../../findings/finding.js";
import { masterWithDamagedBytes, masterWithDamagedXml, SOUND_MASTER } from "../../testkit/fuzz.js";
import { damagedInputForms, NESTED_MASTER } from "../../testkit/fuzz-input.js";
import { damagedFlows, SOUND_FLOWS } from "../../testkit/fuzz-serial.js";
import { renderFile } from "./render-file.js";

const numRuns = Number(process.env.PERIPHON_FUZZ_RUNS ?? (import.meta.env.MODE === "long" ? 5000 : 40));
const folder = mkdtempSync(join(tmpdir(), "periphon-fuzz-"));
const [input, repaired, output] = ["input", "repaired", "output"].map((name) => join(folder, `${name}.wav`));
const frames = join(folder, "frames");
afterAll(() => rmSync(folder, { recursive: true }));

/** The result, or one of our errors; anything else is thrown. */
const outcome = (promise) => promise.catch((error) => (error instanceof PeriphonError ? error : Promise.reject(error)));

async function render(path, options) {
  await renderFile(path, output, { layout: "2+5+0", format: "f32", threads: 1, ...options });
  const bytes = readFileSync(output);
  const start = bytes.lastIndexOf("data") + 8;
  return new Float32Array(new Uint8Array(bytes.subarray(start, start + bytes.readUInt32LE(start - 4))).buffer);
}

/** Returns the options by which the input is read. `files` are frames of Serial ADM beside it. */
function writeInput({ bytes, files }) {
  writeFileSync(input, bytes);
  rmSync(frames, { recursive: true, force: true });
  if (!files) return {};
  mkdirSync(frames);
  for (const [index, file] of files.entries()) writeFileSync(join(frames, `frame${index}.xml`), file);
  return { adm: frames };
}

/** Says how the file ended up, having checked that validation, repair and rendering agree about it. */
async function tryFile(file, method) {
  const read = writeInput(file);
  const { findings, metadata } = await summariseFile(input, read);
  const samples = await outcome(render(input, { ...read, method }));
  const isValid = findings.every(
    ({ severity, code }) => severity !== "error" && code !== "adm-missing" && code !== "xml-not-adm",
  );
  if (samples instanceof PeriphonError) {
    expect(isValid, `valid, but refused with ${samples.code}`).toBe(false);
    return "refused";
  }
  expect(samples.every(Number.isFinite)).toBe(true);
  // A flow is written anew even if it has no fault.
  const isRewritten = metadata?.serialFlow || findings.some(({ severity }) => severity === "repair");
  if (!isValid || !isRewritten) return "rendered";
  const { code } = await outcome(repairFile(input, repaired, { ...read, force: true }));
  if (code === "id-invalid" || code === "repair-impossible") return "rendered";
  expect(code).toBeUndefined();
  expect(
    (await validateFile(repaired, { strict: true })).findings.filter(({ severity }) => severity === "error"),
  ).toEqual([]);
  const again = await render(repaired, { method, strict: true });
  expect(Buffer.from(again.buffer).equals(Buffer.from(samples.buffer))).toBe(true);
  return "repaired";
}

it("starts from masters and from flows that are sound and can be heard", async () => {
  for (const file of [{ bytes: SOUND_MASTER }, { bytes: NESTED_MASTER }, ...SOUND_FLOWS]) {
    const read = writeInput(file);
    expect(await validateFile(input, { ...read, strict: true })).toEqual({ valid: true, findings: [] });
    expect((await render(input, read)).some((sample) => Math.abs(sample) > 0.01)).toBe(true);
  }
}, 60_000);

it.each([
  ["bytes", masterWithDamagedBytes.map((bytes) => ({ bytes }))],
  ["XML", masterWithDamagedXml.map((bytes) => ({ bytes }))],
  ["header's channels, nested objects or later common beds", damagedInputForms.map((bytes) => ({ bytes }))],
  ["frames of a flow, or their carrier", damagedFlows],
])(
  "ends in finite samples or one of our errors, whatever is done to the %s",
  async (_, masters) => {
    const endings = new Set();
    const property = fc.asyncProperty(masters, fc.constantFrom("ambisonic", "bs2127"), async (file, method) => {
      endings.add(await tryFile(file, method));
    });
    await fc.assert(property, { numRuns, endOnFailure: true }).catch((error) => {
      const kept = join(tmpdir(), "periphon-fuzz-failure");
      rmSync(kept, { recursive: true, force: true });
      cpSync(folder, kept, { recursive: true });
      throw new Error(`The input that failed is in ${kept}`, { cause: error.cause ?? error });
    });
    expect([...endings]).toEqual(expect.arrayContaining(["refused", "repaired"]));
  },
  60_000 + 1000 * numRuns,
);
