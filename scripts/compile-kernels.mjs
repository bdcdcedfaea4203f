// Compiles the AssemblyScript kernels and embeds them, with their signatures, in a TypeScript module.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const FOLDER = "render/kernels/assembly";
const FLAGS = [
  "-O3",
  "--enable",
  "simd",
  "--runtime",
  "stub",
  "--noAssert",
  // Pages enough for most renders. Once any memory grows, V8 drops all optimised code that uses a typed array.
  "--initialMemory",
  "128",
  "--use",
  "abort=",
  "--outFile",
  "kernels.wasm",
];

function signatures(source) {
  return [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(([, name, parameters, result]) => ({
    name,
    text: `${name}(${parameters.replace(/: (\w+)/g, (_, type) => (type === "bool" ? ": boolean" : ": number")).replace(/\s+/g, " ")}): ${result === "void" ? "void" : "number"};`,
  }));
}

export async function compileKernels() {
  const entries = readdirSync(FOLDER)
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${FOLDER}/${name}`);
  let binary;
  const { error, stderr } = await asc.main([...entries, ...FLAGS], {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr}`);
  const functions = entries.flatMap((path) => signatures(readFileSync(path, "utf8")));
  writeFileSync(
    "render/kernels/binary.generated.ts",
    `export interface KernelFunctions {\n${functions.map(({ text }) => `  ${text}\n`).join("")}}\n` +
      `export const KERNEL_NAMES: readonly string[] = ${JSON.stringify(functions.map(({ name }) => name))};\n` +
      `export const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}
