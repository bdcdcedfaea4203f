/** The coefficients of z⁰, z⁻¹ and z⁻². */
export type Quadratic = readonly [number, number, number];

export interface Biquad {
  readonly b: Quadratic;
  readonly a: Quadratic;
}

/** ITU-R BS.1770-5, Annex 1, gives the filter at this rate only. */
const STANDARD_RATE = 48000;
const SHELF: Biquad = {
  b: [1.53512485958697, -2.69169618940638, 1.19839281085285],
  a: [1, -1.69065929318241, 0.73248077421585],
};
const HIGH_PASS: Biquad = { b: [1, -2, 1], a: [1, -1.99004745483398, 0.99007225036621] };
/** Meters are lined up with a tone of this frequency, so every rate gets the standard's gain there. */
const LINE_UP_HZ = 1000;

function power([c0, c1, c2]: Quadratic, hertz: number, sampleRate: number): number {
  const angle = (2 * Math.PI * hertz) / sampleRate;
  return ((c0 + c2) * Math.cos(angle) + c1) ** 2 + ((c0 - c2) * Math.sin(angle)) ** 2;
}

/** The pair of complex poles that rings at the same frequency, and for as long, at another rate. */
function movePoles([, a1, a2]: Quadratic, sampleRate: number): Quadratic {
  const ratio = STANDARD_RATE / sampleRate;
  const radius = Math.sqrt(a2) ** ratio;
  const angle = Math.acos(-a1 / (2 * Math.sqrt(a2))) * ratio;
  return [1, -2 * radius * Math.cos(angle), radius ** 2];
}

/** The power that a numerator over `poles` needs at one frequency to equal the standard's section. */
function wantedPower(standard: Biquad, poles: Quadratic, hertz: number, sampleRate: number): number {
  const within = Math.min(hertz, STANDARD_RATE / 2);
  const gain = power(standard.b, within, STANDARD_RATE) / power(standard.a, within, STANDARD_RATE);
  return gain * power(poles, hertz, sampleRate);
}

/** Matches the gain at 0 Hz, the line-up tone and half the rate. A bilinear transform would bend it at low rates. */
function shelfAt(sampleRate: number): Biquad {
  const a = movePoles(SHELF.a, sampleRate);
  const lowest = Math.sqrt(wantedPower(SHELF, a, 0, sampleRate));
  const highest = Math.sqrt(wantedPower(SHELF, a, sampleRate / 2, sampleRate));
  const outerSum = (lowest + highest) / 2;
  const b1 = (lowest - highest) / 2;
  const angle = (2 * Math.PI * LINE_UP_HZ) / sampleRate;
  const realPart = outerSum * Math.cos(angle) + b1;
  const outerDifference = Math.sqrt(wantedPower(SHELF, a, LINE_UP_HZ, sampleRate) - realPart ** 2) / Math.sin(angle);
  return { b: [(outerSum + outerDifference) / 2, b1, (outerSum - outerDifference) / 2], a };
}

function highPassAt(sampleRate: number): Biquad {
  const a = movePoles(HIGH_PASS.a, sampleRate);
  const gain = Math.sqrt(
    wantedPower(HIGH_PASS, a, LINE_UP_HZ, sampleRate) / power(HIGH_PASS.b, LINE_UP_HZ, sampleRate),
  );
  return { b: [gain, -2 * gain, gain], a };
}

/** The two sections of K-weighting, with the response that the standard's have at 48 kHz. */
export function kWeighting(sampleRate: number): { shelf: Biquad; highPass: Biquad } {
  return { shelf: shelfAt(sampleRate), highPass: highPassAt(sampleRate) };
}
