import type { Vector } from "../../layouts/geometry.js";
import { DEGREE } from "../../layouts/geometry.js";
import { Workspace } from "../kernels/workspace.js";
import { encodeN3d, harmonicCount, recurrenceSteps } from "./harmonics.js";

/** The kernel's table has room for so many cosines at each node, which is enough for seventh order. */
const COSINES = 8;

/**
 * Encodes the mean over an arc of a great circle. There each harmonic is a short Fourier series of its order's parity,
 * so the nodes φₖ = πk/(order + 1), on half the circle, give the exact mean.
 */
class ArcEncoder {
  readonly #workspace = new Workspace();
  readonly #arc = this.#workspace.allocate(8 * (6 + COSINES));
  readonly #nodes: number;
  readonly #steps: number;
  readonly #sums: number;
  readonly #mean: Float64Array;

  constructor(private readonly order: number) {
    const [workspace, count] = [this.#workspace, harmonicCount(order)];
    this.#nodes = workspace.allocate(8 * (COSINES + 1) * (order + 2));
    this.#steps = workspace.allocate(16 * count);
    this.#sums = workspace.allocate(16 * count);
    const mean = workspace.allocate(8 * count) / 8;
    const { f64 } = workspace;
    this.#mean = f64.subarray(mean, mean + count);
    f64.set(recurrenceSteps(order), this.#steps / 8);
    for (let k = 0; k <= order; k++) {
      const node = this.#nodes / 8 + (k - (k % 2)) * (COSINES + 1) + (k % 2);
      const angle = (Math.PI * k) / (order + 1);
      for (let m = 0; m < COSINES; m++) f64[node + 2 * m] = Math.cos(m * angle);
      f64[node + 2 * COSINES] = Math.sin(angle);
    }
  }

  encode(centre: Vector, along: Vector, degrees: number): Float64Array {
    const { order } = this;
    const { f64, kernels } = this.#workspace;
    const arc = this.#arc >>> 3;
    for (let axis = 0; axis < 3; axis++) {
      f64[arc + axis] = centre[axis] ?? 0;
      f64[arc + 3 + axis] = along[axis] ?? 0;
    }
    const half = (degrees / 2) * DEGREE;
    f64[arc + 6] = 1 / (order + 1);
    for (let m = 1; m <= order; m++) f64[arc + 6 + m] = ((2 / (order + 1)) * Math.sin(m * half)) / (m * half);
    kernels.encodeArc(this.#arc, order, this.#nodes, this.#steps, this.#sums, this.#mean.byteOffset);
    return this.#mean;
  }
}

const encoders: ArcEncoder[] = [];

/** Fills `out` with the N3D harmonics of an arc of `degrees`, centred on `centre` and running towards `along`. */
export function encodeArc(centre: Vector, along: Vector, degrees: number, order: number, out: Float64Array): void {
  if (degrees < 1e-9) {
    encodeN3d(centre, order, out);
    return;
  }
  encoders[order] ??= new ArcEncoder(order);
  out.set(encoders[order].encode(centre, along, degrees));
}
