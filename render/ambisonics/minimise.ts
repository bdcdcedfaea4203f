import { addScaled, innerProduct, lengthOf, scaleGains } from "../dsp/gain-vector.js";

/** Returns the cost at `point`, and overwrites `gradient`. */
export type Cost = (point: Float64Array, gradient: Float64Array) => number;

const MOST_STEPS = 400;
const REMEMBERED_STEPS = 8;

interface Step {
  readonly move: Float64Array;
  /** How the gradient changed over the move. */
  readonly change: Float64Array;
  readonly curvature: number;
}

/** The gradient times the inverse Hessian that the last steps suggest, newest first. */
function newtonStep(gradient: Float64Array, history: readonly Step[]): Float64Array {
  const step = gradient.slice();
  const shares = history.map(({ move, change, curvature }) => {
    const share = innerProduct(move, step) / curvature;
    addScaled(step, change, -share);
    return { move, change, curvature, share };
  });
  const [last] = history;
  scaleGains(step, last ? last.curvature / innerProduct(last.change, last.change) : 0.01 / lengthOf(gradient));
  for (const { move, change, curvature, share } of shares.reverse()) {
    addScaled(step, move, share - innerProduct(change, step) / curvature);
  }
  return step;
}

/** A local minimum near `start`, by limited-memory BFGS (Nocedal 1980) with backtracking. */
export function minimise(cost: Cost, start: Float64Array): Float64Array {
  let point = start;
  let gradient = new Float64Array(start.length);
  let value = cost(point, gradient);
  let history: Step[] = [];
  for (let round = 0; round < MOST_STEPS && lengthOf(gradient) > 1e-5; round++) {
    const move = newtonStep(gradient, history);
    const nextGradient = new Float64Array(start.length);
    let next = point;
    let nextValue = value;
    for (scaleGains(move, -1); lengthOf(move) > 1e-12; scaleGains(move, 0.5)) {
      next = point.map((coordinate, i) => coordinate + (move[i] ?? 0));
      nextValue = cost(next, nextGradient);
      if (nextValue <= value + 1e-4 * innerProduct(gradient, move)) break;
    }
    if (!(nextValue < value)) break;
    const change = nextGradient.map((slope, i) => slope - (gradient[i] ?? 0));
    const curvature = innerProduct(move, change);
    if (curvature > 0) history = [{ move, change, curvature }, ...history.slice(0, REMEMBERED_STEPS - 1)];
    [point, gradient, value] = [next, nextGradient, nextValue];
  }
  return point;
}
