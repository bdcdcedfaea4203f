// The memory in which the kernels work, and the tile that is their unit of audio.
import { KERNEL_NAMES, type KernelFunctions } from "./binary.generated.js";
import { instantiateKernels } from "./instantiate.js";

/** Frames that the kernels work on at a time: small enough that every track's tile stays in cache. */
export const TILE = 256;
/** Bytes in one channel's tile of 32-bit floats. */
export const TILE_BYTES = TILE * 4;

const PAGE_BYTES = 65536;
const LEAST_GROWTH_BYTES = 1 << 21;
const CACHE_LINE_BYTES = 64;

function hasKernels(exports: WebAssembly.Exports): exports is WebAssembly.Exports & KernelFunctions {
  return KERNEL_NAMES.every((name) => typeof exports[name] === "function");
}

/**
 * An instance of the SIMD kernels and the memory that they work in. Addresses are in bytes.
 * `allocate` may replace the views, so read them from here at each use.
 */
export class Workspace {
  readonly kernels: KernelFunctions;
  u8 = new Uint8Array();
  i32 = new Int32Array();
  f32 = new Float32Array();
  f64 = new Float64Array();
  readonly #memory: WebAssembly.Memory;
  /** The first page is left to the kernels' own constants. */
  #top = PAGE_BYTES;

  constructor() {
    const exports = instantiateKernels();
    if (!(exports.memory instanceof WebAssembly.Memory && hasKernels(exports))) {
      throw new Error("The compiled kernels do not match their signatures; rebuild the package");
    }
    this.#memory = exports.memory;
    this.kernels = exports;
    this.#renewViews();
  }

  /** Reserves zeroed memory for the life of the workspace. A vector load may run past its end without harm. */
  allocate(bytes: number): number {
    const address = this.#top;
    this.#top += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    const missing = this.#top + CACHE_LINE_BYTES - this.#memory.buffer.byteLength;
    if (missing > 0) {
      // Each growth can set off a garbage collection, and spare pages cost nothing until they are touched.
      this.#memory.grow(Math.ceil((missing + Math.max(LEAST_GROWTH_BYTES, this.#top / 4)) / PAGE_BYTES));
      this.#renewViews();
    }
    return address;
  }

  /** Copies numbers into new memory as 32-bit floats. */
  storeFloats(values: ArrayLike<number>): number {
    const address = this.allocate(values.length * 4);
    this.f32.set(values, address / 4);
    return address;
  }

  /** Copies numbers into new memory as 32-bit integers. */
  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(values.length * 4);
    this.i32.set(values, address / 4);
    return address;
  }

  clear(address: number, bytes: number): void {
    this.u8.fill(0, address, address + bytes);
  }

  #renewViews(): void {
    const { buffer } = this.#memory;
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}
