import { readWaveFile } from "../../adm/bw64/wave-file.js";
import { type FileSource, withSource } from "../../adm/node/file-source.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { type NullTest, nullTest, type OpenWave } from "../null-test.js";

/** With two files, each message must say which one it means. */
async function openWave(source: FileSource, findings: Finding[]): Promise<OpenWave> {
  const log = new FindingLog();
  try {
    const file = await readWaveFile(source, log);
    findings.push(...log.findings.map((finding) => ({ ...finding, element: source.path, remedy: undefined })));
    return { ...file, source };
  } catch (error) {
    if (!(error instanceof PeriphonError)) throw error;
    const { code, message, remedy } = error;
    throw new PeriphonError({ code, message, remedy, element: source.path }, { cause: error });
  }
}

export function compareFiles(first: string, second: string): Promise<NullTest & { findings: Finding[] }> {
  const findings: Finding[] = [];
  return withSource(first, (one) =>
    withSource(second, async (other) => ({
      ...(await nullTest(await openWave(one, findings), await openWave(other, findings))),
      findings,
    })),
  );
}
