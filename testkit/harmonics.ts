const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const radians = (degrees) => (degrees * Math.PI) / 180;

/** An SN3D harmonic from the explicit sum for the associated Legendre function, with no recurrence. */
function harmonic(n, m, azimuth, elevation) {
  const size = Math.abs(m);
  let legendre = 0;
  for (let k = 0; 2 * k <= n - size; k++) {
    const divisor = 2 ** n * factorial(k) * factorial(n - k) * factorial(n - 2 * k - size);
    legendre += ((-1) ** k * factorial(2 * n - 2 * k) * Math.sin(elevation) ** (n - 2 * k - size)) / divisor;
  }
  const around = m === 0 ? 1 : Math.SQRT2 * (m > 0 ? Math.cos(m * azimuth) : Math.sin(size * azimuth));
  return Math.sqrt(factorial(n - size) / factorial(n + size)) * Math.cos(elevation) ** size * legendre * around;
}

/** [order, degree] in ACN order. */
export const harmonicsUpTo = (order) =>
  Array.from({ length: order + 1 }, (_, n) => Array.from({ length: 2 * n + 1 }, (_, index) => [n, index - n])).flat();

export const sn3d = (order, { azimuth, elevation }) =>
  harmonicsUpTo(order).map(([n, m]) => harmonic(n, m, radians(azimuth), radians(elevation)));

export const n3d = (order, direction) =>
  sn3d(order, direction).map((value, acn) => value * Math.sqrt(2 * Math.floor(Math.sqrt(acn)) + 1));
