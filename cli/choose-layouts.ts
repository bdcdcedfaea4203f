import { type Finding, UsageError } from "../findings/finding.js";
import type { Layout } from "../layouts/layout.js";

/** The layouts that `-s` and `-l` name together, and any warnings about the file. */
export async function chooseLayouts(
  systems: readonly string[],
  file: string | undefined,
): Promise<{ layouts: (string | Layout)[]; findings: Finding[] }> {
  if (file === undefined) {
    if (systems.length > 0) return { layouts: [...systems], findings: [] };
    throw new UsageError({
      code: "usage",
      message: "no layout is given",
      remedy: "Name one with -s, such as -s 5.1, or give a layout file with -l. periphon layouts lists them.",
    });
  }
  const { readLayoutFile } = await import("../adm/node/read-layout-file.js");
  const read = await Promise.all(
    (systems.length > 0 ? systems : [undefined]).map((system) => readLayoutFile(file, system)),
  );
  return { layouts: read.map(({ layout }) => layout), findings: read.flatMap(({ findings }) => findings) };
}
