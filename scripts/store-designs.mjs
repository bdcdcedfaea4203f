// Designs the named layouts' decoders and diffusion networks with the project's own source, and embeds them in
// TypeScript modules. Designing them takes longer than rendering a short file.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const ORDER = 5;
const SAMPLE_RATE = 48_000;
const EXPORTS = `
  export * from "./layouts/named-layouts.ts";
  export * from "./render/panners/directions.ts";
  export * from "./render/panners/layout-decoders.ts";
  export * from "./render/pipeline/network-design.ts";
`;

function storeDecoders({ DECODER_USES, designDecoder, designKey }, layouts) {
  const entries = layouts.flatMap((layout) =>
    DECODER_USES.map((use) => {
      const bytes = Buffer.concat(designDecoder(use, layout, ORDER).map(({ buffer }) => Buffer.from(buffer)));
      return [designKey(use, layout), bytes.toString("base64")];
    }),
  );
  writeFileSync(
    "render/panners/decoders.generated.ts",
    `export const STORED_ORDER: number = ${ORDER};\n` +
      `export const STORED_DECODERS: ReadonlyMap<string, string> = new Map(${JSON.stringify(entries)});\n`,
  );
}

function storeNetworks({ choiceKey, chooseCandidates, directionsOf }, layouts) {
  const entries = layouts
    .map(directionsOf)
    .map((speakers) => [choiceKey(speakers, SAMPLE_RATE), chooseCandidates(speakers, SAMPLE_RATE)]);
  writeFileSync(
    "render/pipeline/networks.generated.ts",
    `export const STORED_CHOICES: ReadonlyMap<string, readonly number[]> = new Map(${JSON.stringify(entries)});\n`,
  );
}

/** `options` are esbuild's, as for the library. */
export async function storeDesigns(options) {
  const { outputFiles } = await build({ ...options, stdin: { contents: EXPORTS, resolveDir: "." }, write: false });
  const source = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  // Mono is folded from stereo.
  const names = source.listLayouts().flatMap(({ name }) => (name === "mono" ? [] : name));
  const layouts = names.map((name) => source.getLayout(name));
  storeDecoders(source, layouts);
  storeNetworks(source, layouts);
}
