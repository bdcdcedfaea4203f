import { readBytes } from "../../adm/bw64/bytes.js";
import { withSource } from "../../adm/node/file-source.js";
import { invalidFixture } from "../fixture.js";

const LARGEST_MEBIBYTES = 256;

export function readText(path: string): Promise<string> {
  return withSource(path, async (source) => {
    if (source.size > LARGEST_MEBIBYTES << 20) throw invalidFixture(`it is larger than ${LARGEST_MEBIBYTES} MiB`, path);
    return new TextDecoder().decode(await readBytes(source, 0, source.size));
  });
}
