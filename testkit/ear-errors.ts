// Compares two sets of ear responses by the cues that a listener uses. It shares no code with the filters' design.
import { toCartesian } from "./sofa.js";

const POINTS_PER_BAND = 8;
/** Glasberg and Moore's ERB scale. */
const toErb = (hertz) => 21.4 * Math.log10(1 + 0.00437 * hertz);
const fromErb = (erb) => (10 ** (erb / 21.4) - 1) / 0.00437;
const BAND_COUNT = Math.floor(toErb(16000) - toErb(200));
const FREQUENCIES = Array.from({ length: BAND_COUNT * POINTS_PER_BAND }, (_, point) =>
  fromErb(toErb(200) + (point + 0.5) / POINTS_PER_BAND),
);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The spectrum of some taps at one frequency, by Goertzel's recurrence. */
function powerAndPhase(taps, angle) {
  const twiceCosine = 2 * Math.cos(angle);
  let last = 0;
  let before = 0;
  for (let tap = taps.length - 1; tap >= 0; tap--) {
    const next = taps[tap] - before + twiceCosine * last;
    before = last;
    last = next;
  }
  const [re, im] = [last - before * Math.cos(angle), -before * Math.sin(angle)];
  return { power: re * re + im * im, phase: Math.atan2(im, re) };
}

/** Leaves out the ends at which every response is below −120 dB. */
function audibleSpan(rows) {
  const isAudible = (_, tap) => rows.some(({ ears }) => ears.some((ear) => Math.abs(ear[tap]) > 1e-6));
  return [rows[0].ears[0].findIndex(isAudible), rows[0].ears[0].findLastIndex(isAudible) + 1];
}

/** Each position's share of the sphere. Gaps of more than 15° belong to none. */
export function solidAngles(positions) {
  const vectors = positions.map(([azimuth, elevation]) => toCartesian([azimuth, elevation, 1]));
  const areas = vectors.map(() => 0);
  for (let elevation = -89; elevation < 90; elevation += 2) {
    for (let azimuth = 0.9; azimuth < 360; azimuth += 2) {
      const [x, y, z] = toCartesian([azimuth, elevation, 1]);
      let [nearest, best] = [-1, Math.cos(Math.PI / 12)];
      for (let row = 0; row < vectors.length; row++) {
        const cosine = x * vectors[row][0] + y * vectors[row][1] + z * vectors[row][2];
        if (cosine > best) [nearest, best] = [row, cosine];
      }
      if (nearest >= 0) areas[nearest] += Math.cos((elevation * Math.PI) / 180);
    }
  }
  const total = sum(areas);
  return areas.map((area) => area / total);
}

/** For each row, the phase between the ears at each frequency, and each ear's band levels against the diffuse field. */
export function cuesOf({ rate, rows }, weights) {
  const span = audibleSpan(rows);
  const spectra = rows.map(({ ears, delays = [0, 0] }) =>
    ears.map((ear, side) => {
      const taps = new Float64Array(ear.slice(...span));
      return FREQUENCIES.map((hertz) => {
        const angle = (2 * Math.PI * hertz) / rate;
        const { power, phase } = powerAndPhase(taps, angle);
        return { power, phase: phase - angle * delays[side] };
      });
    }),
  );
  const means = FREQUENCIES.map((_, point) =>
    sum(spectra.map(([left, right], row) => weights[row] * (left[point].power + right[point].power))),
  );
  const bandLevels = (ear) => {
    const powers = ear.map(({ power }, point) => power / means[point]);
    return Array.from(
      { length: BAND_COUNT },
      (_, band) => 10 * Math.log10(sum(powers.slice(band * POINTS_PER_BAND, (band + 1) * POINTS_PER_BAND))),
    );
  };
  return spectra.map(([left, right]) => ({
    phases: left.map(({ phase }, point) => phase - right[point].phase),
    levels: [bandLevels(left), bandLevels(right)],
  }));
}

function errorsOf(actual, expected) {
  // The least-squares delay, with each point weighted by the hertz that it stands for.
  const low = FREQUENCIES.filter((hertz) => hertz <= 1500).map((hertz, point) => {
    const gap = actual.phases[point] - expected.phases[point];
    return { omega: 2 * Math.PI * hertz, width: 1 + 0.00437 * hertz, error: Math.atan2(Math.sin(gap), Math.cos(gap)) };
  });
  const delay =
    sum(low.map(({ omega, width, error }) => width * omega * error)) /
    sum(low.map(({ omega, width }) => width * omega ** 2));
  const [left, right] = actual.levels.map((levels, ear) =>
    levels.map((level, band) => level - expected.levels[ear][band]),
  );
  const high = left
    .map((error, band) => Math.abs(error - right[band]))
    .filter((_, band) => fromErb(toErb(200) + band + 0.5) > 1500);
  return {
    itd: Math.abs(delay) * 1e6,
    ild: sum(high) / high.length,
    spectrum: Math.sqrt(sum([...left, ...right].map((error) => error ** 2)) / (2 * BAND_COUNT)),
  };
}

/** Means and 95th percentiles over the sphere, in µs and dB. */
export function compareCues(actual, expected, weights) {
  const rows = actual.map((cues, row) => ({ ...errorsOf(cues, expected[row]), weight: weights[row] }));
  const mean = (name) => sum(rows.map((row) => row.weight * row[name]));
  const percentile = (name) => {
    let share = 0;
    return rows
      .toSorted((a, b) => a[name] - b[name])
      .find(({ weight }) => {
        share += weight;
        return share >= 0.95;
      })[name];
  };
  return {
    itd: mean("itd"),
    ild: mean("ild"),
    spectrum: mean("spectrum"),
    itd95: percentile("itd"),
    spectrum95: percentile("spectrum"),
  };
}
