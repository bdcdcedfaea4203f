import type { Fixture } from "../fixture.js";
import { measureFront, measureHoaColour, measureSizes, measureSphere } from "./measures.js";

const LISTENING = { sampleRate: 48_000 };

const fixture = (name: string, shows: string, run: Fixture["run"]): Fixture => ({
  suite: "binaural",
  name: `binaural/${name}`,
  shows,
  run,
});

/** The built-in head. Fixtures that look at the same renders share them. */
export function binauralFixtures(): Fixture[] {
  let sphere: ReturnType<typeof measureSphere> | undefined;
  const overSphere = (measure: keyof Awaited<ReturnType<typeof measureSphere>>) => async () => {
    sphere ??= measureSphere(LISTENING);
    return (await sphere)[measure];
  };
  const inFront = (measure: keyof Awaited<ReturnType<typeof measureFront>>) => async () =>
    (await measureFront(LISTENING))[measure];
  return [
    fixture("colour", "The mean spectrum of all directions is flat, in dB", overSphere("colour")),
    fixture("bass", "40 to 63 Hz is as strong as 315 to 1000 Hz, in dB", overSphere("bass")),
    fixture("mean-loudness", "The mean direction is as loud as in stereo, in LU", overSphere("meanLoudness")),
    fixture("loudness", "Every direction lies within -4 and +3 LU", overSphere("loudness")),
    fixture("front-loudness", "The front is as loud as in stereo, in LU", inFront("loudness")),
    fixture("front-timing", "The front's peak is on time, in ms", inFront("timing")),
    fixture("front-correlation", "The front reaches both ears alike above 1.5 kHz", inFront("correlation")),
    fixture("size-loudness", "Size, nearness and divergence keep the loudness, in LU", () => measureSizes(LISTENING)),
    fixture("hoa-colour", "HOA of each order has a flat mean spectrum, in dB", () => measureHoaColour(LISTENING)),
  ];
}
