// Takes the variables of a SOFA file (AES69) out of its HDF5 container. Sizes are checked before anything is unpacked.
import type { Dataset, File } from "h5wasm";
import { quoted } from "../../findings/describe.js";
import { PeriphonError } from "../../findings/finding.js";
import { checkSofaLimit, invalidSofa, unusableSofa } from "./sofa-errors.js";

export const SOFA_LIMITS = { bytes: 2 ** 27, measurements: 2 ** 15, samples: 2 ** 24 };

export interface SofaVariables {
  /** Measurements, and samples in each response. */
  readonly count: number;
  readonly length: number;
  /** By measurement, then receiver, then sample. */
  readonly responses: Float32Array;
  /** Three for each measurement. */
  readonly positions: Float64Array;
  /** As the file spells them; they may be missing. */
  readonly positionType: string;
  readonly positionUnits: string;
  /** One, or one for each measurement. */
  readonly sampleRates: Float64Array;
  /** Two, or two for each measurement. */
  readonly delays: Float64Array;
}

type Hdf5 = typeof import("h5wasm");

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
/** HDF5's classes of integers and of floats. */
const NUMBER_CLASSES = [0, 1];
/** In the library's file system in memory. Nothing is awaited while it exists, so one name serves all. */
const SCRATCH_NAME = "periphon.sofa";

/** It stands at byte 0, 512, 1024, 2048 and so on. */
function hasSignature(bytes: Uint8Array): boolean {
  for (let start = 0; start < bytes.length; start = Math.max(512, 2 * start)) {
    if (SIGNATURE.every((byte, index) => bytes[start + index] === byte)) return true;
  }
  return false;
}

function notHdf5(bytes: Uint8Array): PeriphonError {
  const isWave = /^(RIFF|RF64|BW64)/.test(String.fromCharCode(...bytes.subarray(0, 4)));
  const found = bytes.length === 0 ? "is empty" : isWave ? "is a WAV file" : "is not in the HDF5 format, as SOFA is";
  return invalidSofa(found, "Give a .sofa file of head-related impulse responses.");
}

function textAttribute(owner: Dataset | File, name: string): string {
  const value = owner.attrs[name]?.value;
  const text = Array.isArray(value) ? value[0] : value;
  return typeof text === "string" ? text.trim() : "";
}

const shapeOf = ({ shape }: Dataset) => `[${(shape ?? []).join(", ")}]`;
const productOf = (lengths: readonly number[] | null) => (lengths ?? []).reduce((all, length) => all * length, 1);

function numbersOf(dataset: Dataset): ArrayLike<number> {
  const name = dataset.path.slice(1);
  const { type, chunks } = dataset.metadata;
  if (!NUMBER_CLASSES.includes(type)) throw invalidSofa(`holds something other than numbers in ${name}`);
  // A chunk is unpacked whole, and may be larger than its variable.
  checkSofaLimit(`values in each chunk of ${name}`, productOf(chunks), SOFA_LIMITS.samples);
  const { value } = dataset;
  if (typeof value === "number" || typeof value === "bigint") return [Number(value)];
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) return Array.from(value, Number);
  if (ArrayBuffer.isView(value)) return value;
  throw invalidSofa(`holds no values in ${name}`);
}

function responseShape(file: File, responses: Dataset | undefined): { count: number; length: number } {
  const convention = textAttribute(file, "SOFAConventions");
  const stated = convention ? ` (its convention is ${quoted(convention)})` : "";
  if (!responses) {
    const names = file.keys().filter((name) => name.startsWith("Data."));
    if (names.length === 0 && !convention)
      throw invalidSofa(
        "is some other kind of HDF5 file: it has no Data.IR",
        "Give a .sofa file of head-related impulse responses.",
      );
    const found = names.includes("Data.Real")
      ? "transfer functions"
      : names.includes("Data.SOS")
        ? "filter sections"
        : "no Data.IR";
    throw unusableSofa(`has ${found}${stated}, and impulse responses are needed`);
  }
  const [count = 0, receivers, length = 0, ...more] = responses.shape ?? [];
  if (more.length > 0 || receivers !== 2 || count === 0 || length === 0) {
    const dimensions = responses.shape?.length ?? 0;
    throw unusableSofa(
      `has a Data.IR of ${dimensions} dimensions, ${shapeOf(responses)}${stated}, and [directions, 2 ears, samples] is needed`,
    );
  }
  checkSofaLimit("directions", count, SOFA_LIMITS.measurements);
  checkSofaLimit("samples", 2 * count * length, SOFA_LIMITS.samples);
  return { count, length };
}

function readVariables(hdf5: Hdf5, file: File): SofaVariables {
  const find = (name: string) => {
    const entity = file.get(name);
    return entity instanceof hdf5.Dataset ? entity : undefined;
  };
  const shaped = (name: string, shapes: readonly string[]) => {
    const dataset = find(name);
    if (!dataset) throw invalidSofa(`has no ${name}`);
    if (shapes.includes(shapeOf(dataset))) return dataset;
    throw unusableSofa(
      `has a ${name} of the shape ${shapeOf(dataset)}, and ${shapes.slice(0, 2).join(" or ")} is needed`,
    );
  };
  const { count, length } = responseShape(file, find("Data.IR"));
  const positions = shaped("SourcePosition", [`[${count}, 3]`]);
  const rates = shaped("Data.SamplingRate", ["[1]", `[${count}]`, "[]", "[1, 1]", `[${count}, 1]`]);
  const delays = find("Data.Delay") && shaped("Data.Delay", ["[1, 2]", `[${count}, 2]`, "[2]"]);
  return {
    count,
    length,
    responses: new Float32Array(numbersOf(shaped("Data.IR", [`[${count}, 2, ${length}]`]))),
    positions: new Float64Array(numbersOf(positions)),
    positionType: textAttribute(positions, "Type"),
    positionUnits: textAttribute(positions, "Units"),
    sampleRates: new Float64Array(numbersOf(rates)),
    delays: new Float64Array(delays ? numbersOf(delays) : [0, 0]),
  };
}

export const checkSofaSize = (bytes: number): void => checkSofaLimit("bytes", bytes, SOFA_LIMITS.bytes);

export async function readSofaVariables(bytes: Uint8Array): Promise<SofaVariables> {
  checkSofaSize(bytes.length);
  if (!hasSignature(bytes)) throw notHdf5(bytes);
  const hdf5 = await import("h5wasm");
  const library = await hdf5.ready;
  // Otherwise it prints its faults and carries on with whatever is in memory.
  library.activate_throwing_error_handler();
  library.FS.writeFile(SCRATCH_NAME, bytes);
  let file: File | undefined;
  try {
    file = new hdf5.File(SCRATCH_NAME, "r");
    return readVariables(hdf5, file);
  } catch (error) {
    if (error instanceof PeriphonError) throw error;
    const isCut = error instanceof Error && error.message.includes("truncated file");
    throw invalidSofa(
      isCut ? `is cut off after ${bytes.length} bytes` : "is damaged: its HDF5 container cannot be read",
      "Copy or download it again.",
    );
  } finally {
    file?.close();
    library.FS.unlink(SCRATCH_NAME);
  }
}
