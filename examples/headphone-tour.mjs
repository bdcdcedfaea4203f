// A scene that makes direction and distance easy to hear: one sound at a time, with sharp onsets and plenty of treble.
import { RATE } from "./sounds.mjs";

const BEAT = 0.25;
const BLOCK = 0.05;
const lerp = (from, to, share) => from + (to - from) * share;

/** Each leg's position runs through the shares from 0 to 1. */
const LEGS = [
  {
    name: "once around the head, leftwards",
    seconds: 8,
    at: (share) => ({ azimuth: ((180 + 360 * share) % 360) - 180, elevation: 0 }),
  },
  {
    name: "from the left, overhead, to the right",
    seconds: 4,
    at: (share) => ({ azimuth: share < 0.5 ? 90 : -90, elevation: 90 - Math.abs(lerp(-90, 90, share)) }),
  },
  {
    name: "from far on the right into the head",
    seconds: 6,
    at: (share) => ({ azimuth: -60, elevation: 0, distance: lerp(2, 0.4, share) ** 2 }),
  },
];
const PAUSE = 1;

/** A shaker over a low knock, on every beat. */
function shaker(start, seconds) {
  let [seed, smoothed] = [1, 0];
  return (time) => {
    if (time < start || time >= start + seconds) return 0;
    const age = (time - start) % BEAT;
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    smoothed += 0.5 * (seed / 2 ** 31 - smoothed);
    const attack = Math.min(1, (age * RATE) / 48);
    return (
      attack *
      (0.25 * smoothed * Math.exp(-age / 0.035) + 0.1 * Math.sin(2 * Math.PI * 520 * age) * Math.exp(-age / 0.02))
    );
  };
}

/** The objects are as in example-scene.mjs. */
export function createTour() {
  let seconds = 0;
  const scene = LEGS.map((leg) => {
    const [start, count] = [seconds, Math.round(leg.seconds / BLOCK)];
    seconds += leg.seconds + PAUSE;
    const blocks = Array.from({ length: count }, (_, index) => ({
      rtime: start + index * BLOCK,
      duration: BLOCK,
      position: leg.at(index / (count - 1)),
    }));
    return { name: leg.name, content: "Effects", sounds: [shaker(start, leg.seconds)], blocks };
  });
  return { scene, seconds };
}
