// Designs the named layouts' decoders with the project's own source, and embeds them in a TypeScript module.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const ORDER = 5;
const EXPORTS = `
  export * from "./layouts/named-layouts.ts";
  export * from "./render/panners/layout-decoders.ts";
`;

/** `options` are esbuild's, as for the library. */
export async function storeDecoders(options) {
  const { outputFiles } = await build({ ...options, stdin: { contents: EXPORTS, resolveDir: "." }, write: false });
  const { DECODER_USES, designDecoder, designKey, getLayout, listLayouts } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  // Mono is folded from stereo.
  const panned = listLayouts().filter(({ name }) => name !== "mono");
  const entries = panned.flatMap(({ name }) =>
    DECODER_USES.map((use) => {
      const rows = designDecoder(use, getLayout(name), ORDER);
      const bytes = Buffer.concat(rows.map(({ buffer }) => Buffer.from(buffer)));
      return [designKey(use, getLayout(name)), bytes.toString("base64")];
    }),
  );
  writeFileSync(
    "render/panners/decoders.generated.ts",
    `export const STORED_ORDER: number = ${ORDER};\n` +
      `export const STORED_DECODERS: ReadonlyMap<string, string> = new Map(${JSON.stringify(entries)});\n`,
  );
}
