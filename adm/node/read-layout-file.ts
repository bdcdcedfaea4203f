import type { Finding } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { MAX_LAYOUT_FILE_BYTES, parseLayoutFile } from "../../layouts/layout-file.js";
import { readBytes } from "../bw64/bytes.js";
import { withSource } from "./file-source.js";

/** With `system` the file moves and wires that named layout; without, its speakers are a free layout. */
export async function readLayoutFile(path: string, system?: string): Promise<{ layout: Layout; findings: Finding[] }> {
  // One byte more than allowed, so that the parser can tell a file that is too long.
  const content = await withSource(path, (source) => readBytes(source, 0, MAX_LAYOUT_FILE_BYTES + 1));
  return parseLayoutFile(content, { system, fileName: path });
}
