// The built command line against every figure from the EBU ADM Renderer, and against two masters from real tools.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import wavefile from "wavefile";
import { readMasterFile } from "../adm/node/read-master-file.js";
import { selectItems } from "../adm/select/select-items.js";
import { readRowsFile } from "../conformance/node/rows-file.js";
import { getLayout } from "../layouts/named-layouts.js";
import { CLI } from "../testkit/cli.js";

const data = process.env.PERIPHON_TEST_DATA ?? "";
const folder = mkdtempSync(join(tmpdir(), "periphon-reference-"));
const output = join(folder, "out.wav");
afterAll(() => rmSync(folder, { recursive: true }));

const periphon = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8" });
const samplesOf = (path) => new wavefile.WaveFile(readFileSync(path)).getSamples(false);

describe.skipIf(!data)("the reference", () => {
  const reference = join(data, "reference");

  test("every fixture is found, and passes", () => {
    const { status, stdout } = periphon("conformance", reference, "--json");
    const { fixtures, ignored } = JSON.parse(stdout);
    const cases = readdirSync(join(reference, "files")).flatMap((name) => {
      const { layouts } = JSON.parse(readFileSync(join(reference, "files", name, "case.json"), "utf8"));
      return layouts.map((layout) => `files/${name}/${layout}`);
    });
    const gains = readdirSync(join(reference, "gains")).map((name) => `gains/${name}`);
    const tables = readdirSync(reference).filter((name) => name.endsWith(".json"));
    expect(fixtures.map(({ name }) => name).sort()).toEqual([...cases, ...gains, ...tables].sort());
    expect(fixtures.filter((fixture) => fixture.status !== "pass")).toEqual([]);
    expect({ status, ignored }).toEqual({ status: 0, ignored: [] });
  });

  test.each(["objects-polar-point", "objects-cartesian-point", "beds-common", "beds-custom", "hoa-decoders"])(
    "the default method gives every row of %s",
    async (name) => {
      const outcome = await (await readRowsFile(join(reference, "gains", `${name}.jsonl`), name, "ambisonic")).run();
      expect(outcome.error, JSON.stringify(outcome)).toBeLessThanOrEqual(outcome.tolerance);
    },
  );

  test.each([
    ["pro-tools", "4+7+0"],
    ["atmos-conversion-tool", "0+2+0"],
  ])("the master from %s renders to %s within 2e-6", (name, layout) => {
    const master = join(data, "real", name);
    expect(periphon("render", "-s", layout, "--method", "bs2127", `${master}.wav`, output).status).toBe(0);
    const { status, stdout } = periphon(
      "conformance",
      "--compare",
      `${master}.${layout}.wav`,
      output,
      "--tolerance",
      "2e-6",
    );
    expect(status, stdout).toBe(0);
  });

  test.each([
    ["pro-tools", "4+7+0", 1],
    ["pro-tools", "9+10+3", 1],
    ["atmos-conversion-tool", "4+7+0", 0],
  ])("the default method puts the LFE of %s in LFE1 of %s, and nowhere else", async (name, layout, lfeCount) => {
    const path = join(data, "real", `${name}.wav`);
    const master = await readMasterFile(path);
    const lfes = selectItems(master).filter(({ blocks }) => blocks?.[0]?.speakerLabels?.includes("RC_LFE"));
    expect(lfes).toHaveLength(lfeCount);
    const track = lfes[0]?.inputs[0].track;
    const lfe = samplesOf(path)[track];
    if (lfeCount > 0) expect(lfe.some((sample) => sample !== 0)).toBe(true);
    const render = (input) => {
      expect(periphon("render", "-s", layout, input, output).status).toBe(0);
      return samplesOf(output);
    };

    const bytes = readFileSync(path);
    const { channelCount } = master.format;
    for (let frame = 0; lfeCount > 0 && frame < master.frameCount; frame++)
      bytes.writeIntLE(0, master.dataOffset + 3 * (frame * channelCount + track), 3);
    writeFileSync(join(folder, "no-lfe.wav"), bytes);
    const [whole, withoutLfe] = [render(path), render(join(folder, "no-lfe.wav"))];
    for (const [index, channel] of getLayout(layout).channels.entries()) {
      const expected = channel.lfe ? (channel.name === "LFE1" ? lfe : undefined) : withoutLfe[index];
      const firstDifference = whole[index].findIndex((sample, frame) => sample !== (expected?.[frame] ?? 0));
      expect(firstDifference, channel.name).toBe(-1);
    }
  });
});
