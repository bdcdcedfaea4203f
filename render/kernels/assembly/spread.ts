// From a source with a size to its gains, in doubles: the harmonics of an arc, and a decoder's matrix.

/** A pair of nodes: cos(m·φ) of both for m from 0 to 7, and then sin φ. */
const NODE_BYTES: usize = 144;

function accumulate(sum: usize, term: v128): void {
  v128.store(sum, f64x2.add(v128.load(sum), term));
}

/** One coordinate of centre·cos φ + along·sin φ, where `axis` addresses that of the centre. */
function coordinate(nodes: usize, axis: usize): v128 {
  const ahead = f64x2.mul(v128.load64_splat(axis), v128.load(nodes, 16));
  return f64x2.add(ahead, f64x2.mul(v128.load64_splat(axis, 24), v128.load(nodes, 128)));
}

/** Adds the N3D harmonics of two nodes, as `encodeN3d` finds them, with one weight for even orders and one for odd. */
function addHarmonics(nodes: usize, arc: usize, order: usize, steps: usize, even: v128, odd: v128, sums: usize): void {
  const left = f64x2.neg(coordinate(nodes, arc));
  const front = coordinate(nodes, arc + 8);
  const up = coordinate(nodes, arc + 16);
  let cosine = f64x2.splat(1);
  let sine = f64x2.splat(0);
  let sectoral = cosine;
  for (let m: usize = 0; m <= order; m++) {
    sectoral = f64x2.mul(sectoral, v128.load64_splat(steps + 16 * (m * m + 2 * m)));
    let before = f64x2.splat(0);
    let legendre = sectoral;
    for (let n = m; n <= order; n++) {
      const centre = 16 * (n * n + n);
      if (n > m) {
        const step = steps + centre + 16 * m;
        const fallen = f64x2.mul(v128.load64_splat(step, 8), before);
        before = legendre;
        legendre = f64x2.mul(v128.load64_splat(step), f64x2.sub(f64x2.mul(up, legendre), fallen));
      }
      const weighted = f64x2.mul(legendre, n & 1 ? odd : even);
      inline.always(accumulate(sums + centre - 16 * m, f64x2.mul(weighted, sine)));
      inline.always(accumulate(sums + centre + 16 * m, f64x2.mul(weighted, cosine)));
    }
    const turned = f64x2.sub(f64x2.mul(cosine, front), f64x2.mul(sine, left));
    sine = f64x2.add(f64x2.mul(sine, front), f64x2.mul(cosine, left));
    cosine = turned;
  }
}

/**
 * Writes the harmonics' mean over an arc to `out`. `arc` holds its centre, the direction in which it runs, and the
 * weight of each cos(m·φ). `steps` holds the recurrence's rise and fall by ACN. `sums` is zero, and is left so.
 */
export function encodeArc(arc: usize, order: usize, nodes: usize, steps: usize, sums: usize, out: usize): void {
  for (const end = nodes + NODE_BYTES * ((order + 2) >> 1); nodes < end; nodes += NODE_BYTES) {
    let even = f64x2.splat(0);
    let odd = even;
    for (let m: usize = 0; m <= order; m++) {
      const term = f64x2.mul(v128.load64_splat(arc + 8 * m, 48), v128.load(nodes + 16 * m));
      if (m & 1) odd = f64x2.add(odd, term);
      else even = f64x2.add(even, term);
    }
    addHarmonics(nodes, arc, order, steps, even, odd, sums);
  }
  for (const end = sums + 16 * (order + 1) * (order + 1); sums < end; sums += 16, out += 8) {
    store<f64>(out, load<f64>(sums) + load<f64>(sums, 8));
    v128.store(sums, f64x2.splat(0));
  }
}

/** out = matrix · vector. The matrix lies in `bands` of eight rows, each band column by column. */
export function multiplyMatrix(matrix: usize, bands: usize, columns: usize, vector: usize, out: usize): void {
  for (const end = out + 64 * bands; out < end; out += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let entry = vector; entry < vector + 8 * columns; entry += 8, matrix += 64) {
      const value = v128.load64_splat(entry);
      a = f64x2.add(a, f64x2.mul(value, v128.load(matrix)));
      b = f64x2.add(b, f64x2.mul(value, v128.load(matrix, 16)));
      c = f64x2.add(c, f64x2.mul(value, v128.load(matrix, 32)));
      d = f64x2.add(d, f64x2.mul(value, v128.load(matrix, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}
