// The speakers that a layout file lists, and the rules that hold for them with a named system and without.
import { PeriphonError } from "../findings/finding.js";
import type { FindingLog } from "../findings/log.js";
import { angleBetween, type Direction, unitVector } from "./geometry.js";
import { isLabel, isLfeLabel } from "./labels.js";
import type { LayoutChannel, Wiring } from "./layout.js";
import type { SpeakerEntry } from "./layout-schema.js";

export interface Speaker {
  /** `file:line`, and the key such as `speakers[2]`, for messages. */
  readonly place: string;
  readonly key: string;
  readonly output: number;
  /** Labels are in their plain form. */
  readonly names: readonly string[] | undefined;
  readonly direction: Direction | undefined;
  readonly gain: number;
  readonly lfe: boolean;
}

/** A channel of the layout, and the speaker that takes it. */
export interface Feed {
  readonly channel: LayoutChannel;
  readonly speaker: Speaker | undefined;
}

/** Degrees. Closer loudspeakers leave the triangles between them too thin to pan in. */
const LEAST_SEPARATION = 0.1;

export function speakerError(speaker: Pick<Speaker, "place" | "key">, fault: string, remedy?: string): PeriphonError {
  const message = `${speaker.key} ${fault}`;
  return new PeriphonError({ code: "layout-file-invalid", element: speaker.place, message, remedy });
}

export function readSpeakers(entries: readonly SpeakerEntry[], placeOf: (index: number) => string): Speaker[] {
  const numbered = entries.some((entry) => entry.channel !== undefined);
  return entries.map((entry, index) => {
    const where = { place: placeOf(index), key: `speakers[${index}]` };
    if (numbered && entry.channel === undefined) {
      throw speakerError(where, "has no channel", "Give every speaker a channel, or none to number them in order.");
    }
    const names = entry.name === undefined ? entry.names : [entry.name];
    const lfe = entry.lfe ?? names?.some(isLfeLabel) ?? false;
    const contrary = names?.find((name) => isLabel(name) && isLfeLabel(name) !== lfe);
    if (contrary && entry.lfe !== undefined) throw speakerError(where, `has lfe: ${lfe}, but the label ${contrary}`);
    const direction = entry.position && { azimuth: entry.position.azimuth, elevation: entry.position.elevation };
    return { ...where, output: entry.channel ?? index, names, direction, gain: entry.gain_linear ?? 1, lfe };
  });
}

export function checkSeparation(feeds: readonly Feed[]): void {
  const loudspeakers = feeds.filter(({ channel }) => !channel.lfe);
  for (const [index, { channel, speaker }] of loudspeakers.entries()) {
    const twin = loudspeakers
      .slice(0, index)
      .find((other) => angleBetween(unitVector(other.channel.real), unitVector(channel.real)) < LEAST_SEPARATION);
    if (!twin) continue;
    const { azimuth, elevation } = channel.real;
    throw new PeriphonError({
      code: "layout-coincident",
      element: (speaker?.direction ? speaker : (twin.speaker ?? speaker))?.place,
      message: `the loudspeakers ${twin.channel.name} and ${channel.name} are in one place, at azimuth ${azimuth} and elevation ${elevation}`,
      remedy: "Move one of them, or take it out.",
    });
  }
}

/** No wiring where each channel goes to the output of its own number, at gain 1. */
export function wiringOf(feeds: readonly Feed[], speakers: readonly Speaker[], log: FindingLog): Wiring | undefined {
  const outputCount = Math.max(...speakers.map(({ output }) => output)) + 1;
  const firstOnOutput = new Map<number, string>();
  const routes = feeds.map(({ channel, speaker }) => {
    if (!speaker) return null;
    const { output, gain } = speaker;
    const first = firstOnOutput.get(output);
    if (first === undefined) firstOnOutput.set(output, channel.name);
    else {
      const message = `output channel ${output} is fed by both ${first} and ${channel.name}, which are summed`;
      log.warn({ code: "layout-output-shared", element: speaker.place, message });
    }
    return { output, gain };
  });
  const straight = routes.every((route, index) => route?.output === index && route.gain === 1);
  return straight && outputCount === routes.length ? undefined : { outputCount, routes };
}
