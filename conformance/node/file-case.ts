// A file case: a master, the flags to render it with, and what must come out on each layout.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import * as z from "zod/mini";
import { readBytes } from "../../adm/bw64/bytes.js";
import { withSource } from "../../adm/node/file-source.js";
import { readLayoutFile } from "../../adm/node/read-layout-file.js";
import { withFile } from "../../adm/node/system-error.js";
import type { RenderFileOptions } from "../../deliver/node/options.js";
import { renderFile } from "../../deliver/node/render-file.js";
import { PeriphonError } from "../../findings/finding.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { channelsByOutput, routingOf } from "../../render/scene/output-stage.js";
import { asTyped, dottedName, listOf, text } from "../../settings/kinds.js";
import { numberFromText } from "../../settings/schema.js";
import { parseSettings } from "../../settings/settings-file.js";
import { type Fixture, type Outcome, Worst } from "../fixture.js";
import { refuseOtherVersion, toleranceSchema } from "../format.js";
import { compareFiles } from "./compare-files.js";

/** What the flags of `periphon render` mean. The command line supplies it, as it owns their spelling. */
export type ParseFlags = (args: readonly string[]) => {
  options: Omit<RenderFileOptions, "layout">;
  layoutFile: string | undefined;
};

const caseSchema = z.object({
  about: z.optional(asTyped({ ...text, schema: z.string() })),
  args: z.optional(asTyped(listOf({ ...text, schema: z.string() }))),
  layouts: asTyped({ ...listOf(dottedName), schema: z.array(z.string()).check(z.minLength(1)) }),
  tolerance: asTyped({ read: numberFromText, schema: toleranceSchema }),
});
type Case = z.infer<typeof caseSchema>;

const MAX_BYTES = 2 ** 20;

async function readDescription(path: string): Promise<Case> {
  const content = await withSource(path, (source) => readBytes(source, 0, MAX_BYTES + 1));
  const options = { code: "fixture-invalid", fileName: "case.json", maxBytes: MAX_BYTES };
  const { version } = parseSettings(content, z.object({ version: z.optional(z.unknown()) }), options).value;
  refuseOtherVersion(numberFromText(version), "case.json");
  return parseSettings(content, caseSchema, options).value;
}

async function withTemporaryFolder<Result>(task: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = withFile("write", tmpdir(), () => mkdtempSync(join(tmpdir(), "periphon-conformance-")));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  process.once("exit", remove);
  try {
    return await task(folder);
  } finally {
    process.off("exit", remove);
    remove();
  }
}

async function runCase(
  folder: string,
  { args = [], tolerance }: Case,
  name: string,
  parse: ParseFlags,
): Promise<Outcome> {
  const { options, layoutFile } = parse(["--method", "bs2127", ...args]);
  const layout =
    layoutFile === undefined ? getLayout(name) : (await readLayoutFile(resolve(folder, layoutFile), name)).layout;
  const adm = options.adm && resolve(folder, options.adm);
  const { mismatches, channels } = await withTemporaryFolder(async (temporary) => {
    // Nothing from the case goes into this path, which is the only one written.
    const output = join(temporary, "render.wav");
    await renderFile(join(folder, "input.wav"), output, { ...options, adm, layout });
    return compareFiles(join(folder, `${name}.wav`), output);
  });
  if (mismatches.length > 0) {
    const message = `between the expected file and the render, ${mismatches.join("; ")}`;
    throw new PeriphonError({ code: "fixture-mismatch", element: `${name}.wav`, message });
  }
  const carried = channelsByOutput(routingOf(layout, options.channelOrder));
  const worst = new Worst();
  for (const { channel, worstDifference, frame, seconds } of channels) {
    const label = layout.channels[carried[channel - 1] ?? -1]?.name ?? "unused";
    worst.add(worstDifference, tolerance, () => ({
      place: { layout: name, channel: `${channel} (${label})`, frame, seconds },
    }));
  }
  return worst.outcome;
}

/** A fixture for each layout, and the names of the files that they expect. */
export async function readCase(
  folder: string,
  name: string,
  parse: ParseFlags,
): Promise<{ fixtures: Fixture[]; expectedFiles: string[] }> {
  const description = await readDescription(join(folder, "case.json"));
  const fixtures = description.layouts.map(
    (layout): Fixture => ({
      suite: "bs2127",
      name: `${name}/${layout}`,
      shows: description.about ?? "A rendered file",
      run: () => runCase(folder, description, layout, parse),
    }),
  );
  return { fixtures, expectedFiles: description.layouts.map((layout) => `${layout}.wav`) };
}
