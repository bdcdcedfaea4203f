// The listener's head, from a SOFA file.
import { withSource } from "../../adm/node/file-source.js";
import { invalidOption, PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import type { Head } from "../../render/binaural/head.js";
import { warnOfUnused } from "../../render/scene/headphone-routes.js";
import type { NamedLayout } from "../job/options.js";

/** The jobs of a batch mostly share one head, so the latest is kept. */
let latest: { digest: string; head: Promise<Head> } | undefined;

async function readHead(path: string): Promise<Head> {
  const [{ createHash }, { checkSofaSize, loadSofa }] = await Promise.all([
    import("node:crypto"),
    import("../../render/binaural/load-sofa.js"),
  ]);
  const bytes = await withSource(path, async (source) => {
    checkSofaSize(source.size);
    const whole = new Uint8Array(source.size);
    await source.read(whole, 0);
    return whole;
  });
  const digest = createHash("sha256").update(bytes).digest("hex");
  if (latest?.digest !== digest) latest = { digest, head: loadSofa(bytes) };
  return latest.head;
}

/** The head that a render's options ask for, if any. */
export async function chooseHead(
  { sofa, head }: { sofa?: string | undefined; head?: Head | undefined },
  layouts: readonly NamedLayout[],
  log: FindingLog,
): Promise<Head | undefined> {
  if (sofa === undefined) return head;
  if (head) throw invalidOption("both a SOFA file and a head are given", "Leave one out.");
  if (!layouts.some(({ layout }) => layout.kind === "binaural")) {
    warnOfUnused("the SOFA file", log);
    return undefined;
  }
  try {
    return await readHead(sofa);
  } catch (error) {
    if (!(error instanceof PeriphonError) || error.element !== undefined) throw error;
    const { code, message, remedy } = error;
    throw new PeriphonError({ code, element: sofa, message, remedy }, { cause: error });
  }
}
