import { PeriphonError } from "../../findings/finding.js";
import { fromBase64 } from "./base64.js";
import { KERNEL_BASE64 } from "./binary.generated.js";

let compiled: WebAssembly.Module | undefined;

function unavailable(what: string, remedy: string, cause: unknown): PeriphonError {
  const message = `${what}: ${cause instanceof Error ? cause.message : String(cause)}`;
  return new PeriphonError({ code: "webassembly-unavailable", message, remedy }, { cause });
}

/** A new instance of the kernels, with its own memory. */
export function instantiateKernels(): WebAssembly.Exports {
  try {
    compiled ??= new WebAssembly.Module(fromBase64(KERNEL_BASE64));
  } catch (cause) {
    const remedy =
      "In a page, add 'wasm-unsafe-eval' to script-src in its Content-Security-Policy. Elsewhere, use an engine with WebAssembly SIMD turned on.";
    throw unavailable("WebAssembly cannot be compiled here", remedy, cause);
  }
  try {
    return new WebAssembly.Instance(compiled).exports;
  } catch (cause) {
    // V8 reserves about 10 GB of addresses round each memory, which spares it the bounds checks.
    const remedy =
      "If address space is limited, as by ulimit -v, lift the limit or set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later).";
    throw unavailable("WebAssembly cannot reserve its memory", remedy, cause);
  }
}
