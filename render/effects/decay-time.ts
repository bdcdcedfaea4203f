// Whether a room's response will measure as the reverberation time that was asked for. Where the walls absorb much, it
// is a direct sound and a few echoes, whose times the geometry fixes.
import type { Problem } from "../../findings/finding.js";
import { norm } from "../../layouts/geometry.js";
import { bouncesOf, LONGEST_REVERB_TIME, Shoebox, SPEED_OF_SOUND } from "./shoebox.js";

const TOLERANCE = 0.1;
const CURVE_POINTS = 500;
/** T20 and T30 (ISO 3382-1) are fitted from −5 dB down to these levels. */
const FIT_FROM_DB = -5;
const FIT_TO_DB = [-25, -35];

interface Point {
  readonly seconds: number;
  readonly decibels: number;
}

/** Schroeder's curve for a source one metre in front: the share of the energy that is still to come. */
function decayCurve(room: Shoebox): Point[] {
  const source = room.inside([0, 1, 0]);
  const echoes = room.images.map((image) => {
    const metres = norm(room.imageOf(source, image));
    return {
      delay: (metres - norm(source)) / SPEED_OF_SOUND,
      energy: (room.reflectance ** bouncesOf(image) / metres) ** 2,
    };
  });
  const after = (seconds: number) =>
    echoes.reduce(
      (sum, { delay, energy }) => (delay >= seconds ? sum + energy : sum),
      room.lateEnergy * 10 ** ((-6 * Math.max(0, seconds - room.lateOnset)) / room.reverbTime),
    );
  const whole = 1 / norm(source) ** 2 + after(0);
  const end = Math.max(room.lateOnset + room.reverbTime, ...echoes.map(({ delay }) => delay));
  return Array.from({ length: CURVE_POINTS }, (_, index) => {
    const seconds = (end * index) / CURVE_POINTS;
    return { seconds, decibels: 10 * Math.log10(after(seconds) / whole) };
  });
}

/** Seconds for 60 dB along the least-squares line. It is not finite where the points show no decay. */
function fittedTime(points: readonly Point[]): number {
  const sum = (term: (point: Point) => number) => points.reduce((total, point) => total + term(point), 0);
  const middle = sum(({ seconds }) => seconds) / points.length;
  return (
    (-60 * sum(({ seconds }) => (seconds - middle) ** 2)) /
    sum(({ seconds, decibels }) => (seconds - middle) * decibels)
  );
}

function decaysAsAsked(room: Shoebox): boolean {
  const curve = decayCurve(room);
  return FIT_TO_DB.every((lowest) => {
    const time = fittedTime(curve.filter(({ decibels }) => decibels <= FIT_FROM_DB && decibels >= lowest));
    return Math.abs(time / room.reverbTime - 1) <= TOLERANCE;
  });
}

function nextTimeMet({ size, reverbTime, reflectionOrder }: Shoebox): number | undefined {
  for (let tenths = Math.floor(10 * reverbTime) + 1; tenths <= 10 * LONGEST_REVERB_TIME; tenths++) {
    if (decaysAsAsked(new Shoebox({ size, reverbTime: tenths / 10, reflectionOrder }))) return tenths / 10;
  }
  return undefined;
}

export function decayProblem(room: Shoebox): Problem | undefined {
  if (decaysAsAsked(room)) return undefined;
  const longer = nextTimeMet(room);
  return {
    code: "reverb-time-not-met",
    message: `a room of ${room.size.join("x")} m has too few reflections in ${room.reverbTime} s to decay evenly, so its measured time may be off by more than ${100 * TOLERANCE} %`,
    remedy: longer === undefined ? "Choose a smaller room." : `Choose a smaller room, or a time such as ${longer} s.`,
  };
}
