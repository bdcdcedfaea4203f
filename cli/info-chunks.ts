// `info --axml` and `info --chna`: the metadata as it is in the file, however faulty.
import { once } from "node:events";
import { readChunks } from "../adm/bw64/chunks.js";
import { embeddedXml } from "../adm/bw64/xml-chunks.js";
import { readChna } from "../adm/master/metadata.js";
import { withSource } from "../adm/node/file-source.js";
import { decodeText } from "../adm/xml/decode-text.js";
import { printable } from "../findings/describe.js";
import { PeriphonError } from "../findings/finding.js";
import { FindingLog } from "../findings/log.js";
import { formatTable, printJson, printResult } from "./print.js";

const absent = (what: string) =>
  new PeriphonError({
    code: "chunk-missing",
    message: `the file has no ${what}`,
    remedy: "periphon info lists its chunks.",
  });

async function* forTerminal(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  for await (const text of decodeText(bytes, new FindingLog()))
    yield text.replace(/[\0\r]/g, "").replace(/[^\n\t]+/g, printable);
}

export function printAxml(input: string): Promise<void> {
  return withSource(input, async (source) => {
    const log = new FindingLog();
    const { value: xml } = await embeddedXml(source, (await readChunks(source, log)).chunks, log).next();
    if (!xml) throw absent("XML in an axml or bxml chunk");
    for await (const piece of process.stdout.isTTY ? forTerminal(xml.bytes()) : xml.bytes())
      if (!process.stdout.write(piece)) await once(process.stdout, "drain");
  });
}

export async function printChna(input: string, json = false): Promise<void> {
  const log = new FindingLog();
  const chna = await withSource(input, async (source) => readChna(source, (await readChunks(source, log)).chunks, log));
  if (chna.length === 0) throw absent("chna chunk with rows");
  const rows = chna.map(({ track, uid, formatId = null, packId = null }) => ({
    track,
    uid,
    format: formatId,
    pack: packId,
  }));
  const cells = rows.map(({ track, uid, format, pack }) => [String(track), uid, format ?? "", pack ?? ""]);
  if (json) printJson({ version: 1, input, chna: rows });
  else printResult(formatTable([["Track", "UID", "Format", "Pack"], ...cells]));
}
