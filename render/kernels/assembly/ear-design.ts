// The inner loops of designing ear filters. Both work on quads: four floats that are treated alike.

/** out = matrix · quads. The matrix is stored row by row, and `rows` is a multiple of 4. */
export function multiplyQuads(matrix: usize, rows: usize, columns: usize, quads: usize, out: usize): void {
  const row = 4 * columns;
  for (const end = out + 16 * rows; out < end; out += 64, matrix += 4 * row) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let entry = matrix, next = quads; entry < matrix + row; entry += 4, next += 16) {
      const quad = v128.load(next);
      first = f32x4.add(first, f32x4.mul(v128.load32_splat(entry), quad));
      second = f32x4.add(second, f32x4.mul(v128.load32_splat(entry + row), quad));
      third = f32x4.add(third, f32x4.mul(v128.load32_splat(entry + 2 * row), quad));
      fourth = f32x4.add(fourth, f32x4.mul(v128.load32_splat(entry + 3 * row), quad));
    }
    v128.store(out, first);
    v128.store(out, second, 16);
    v128.store(out, third, 32);
    v128.store(out, fourth, 48);
  }
}

/** The squared magnitude of each of a quad's two complex numbers, in both of its lanes. */
function squaredMagnitudes(quad: v128): v128 {
  const squares = f32x4.mul(quad, quad);
  return f32x4.add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
}

/** Each quad is two complex numbers. They keep their phases and take the magnitudes of those at `wanted`; 0 stays 0. */
export function imposeMagnitudes(quads: usize, count: usize, wanted: usize): void {
  const least = f32x4.splat(1e-24);
  for (const end = quads + 16 * count; quads < end; quads += 16, wanted += 16) {
    const quad = v128.load(quads);
    const own = f32x4.add(inline.always(squaredMagnitudes(quad)), least);
    const ratio = f32x4.div(inline.always(squaredMagnitudes(v128.load(wanted))), own);
    v128.store(quads, f32x4.mul(quad, f32x4.sqrt(ratio)));
  }
}
