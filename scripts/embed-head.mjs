// Embeds the built-in head in a TypeScript module, so that a renderer can be built with no file or network access.
import { readFileSync, writeFileSync } from "node:fs";

export const HEAD_NOTICE = `The built-in head of binaural output

Its filters are designed from "HRTF Measurements of a KEMAR Dummy-Head Microphone" by Bill Gardner and Keith Martin,
MIT Media Lab Machine Listening Group. The data is Copyright 1994 by the MIT Media Laboratory. It may be used without
restriction, provided that the authors are cited.
`;

export function embedHead() {
  const base64 = readFileSync("render/binaural/kemar.bin", "base64");
  writeFileSync("render/binaural/kemar.generated.ts", `export const KEMAR_BASE64: string = "${base64}";\n`);
}
