// A layout made of nothing but the speakers of a layout file.
import { quoted } from "../findings/describe.js";
import { PeriphonError } from "../findings/finding.js";
import { polarToRoom } from "./conversion.js";
import type { Direction, Vector } from "./geometry.js";
import { isLabel, isLfeLabel, labelDirection } from "./labels.js";
import { type Feed, type Speaker, speakerError } from "./speakers.js";

const MAX_FREE_SPEAKERS = 128;

/** Rounded, because rows and planes in the room are found by equal coordinates. */
function roomPosition(direction: Direction): Vector {
  const [x, y, z] = polarToRoom({ ...direction, distance: 1 });
  const round = (value: number) => Math.round(value * 1e12) / 1e12 + 0;
  return [round(x), round(y), round(z)];
}

/** A label comes before any other name, so that beds find the speaker. */
function givenName({ names = [], lfe }: Speaker): string | undefined {
  return names.find((name) => (lfe ? isLfeLabel(name) : isLabel(name))) ?? names[0];
}

/** Names are unique whatever their case, since they can become file names. */
function takenNames(speakers: readonly Speaker[]): Set<string> {
  const taken = new Set<string>();
  for (const speaker of speakers) {
    const name = givenName(speaker);
    if (name === undefined) continue;
    if (taken.has(name.toUpperCase())) {
      throw speakerError(speaker, `repeats the name ${quoted(name)}`, "Give each speaker a name of its own.");
    }
    taken.add(name.toUpperCase());
  }
  return taken;
}

function inventName({ lfe, output }: Speaker, taken: Set<string>): string {
  for (let attempt = 1; ; attempt++) {
    const name = lfe ? `LFE${attempt}` : `S${output}${attempt > 1 ? `_${attempt}` : ""}`;
    if (taken.has(name)) continue;
    taken.add(name);
    return name;
  }
}

function directionOf(speaker: Speaker, name: string): Direction {
  const direction = speaker.direction ?? labelDirection(name) ?? (speaker.lfe ? labelDirection("LFE1") : undefined);
  if (direction) return direction;
  const fault = givenName(speaker) ? `has no position, and ${quoted(name)} is no BS.2051 label` : "has no position";
  throw speakerError(speaker, fault, "Add one, such as position: { az: 30, el: 0 }.");
}

/** The channels, in the order of their outputs. */
export function freeFeeds(speakers: readonly Speaker[], fileName: string): Feed[] {
  if (speakers.length > MAX_FREE_SPEAKERS) {
    const message = `the file lists ${speakers.length} speakers, and a free layout can have ${MAX_FREE_SPEAKERS}`;
    throw new PeriphonError({ code: "layout-too-many", element: fileName, message });
  }
  const taken = takenNames(speakers);
  const feeds = [...speakers]
    .sort((a, b) => a.output - b.output)
    .map((speaker): Feed => {
      const name = givenName(speaker) ?? inventName(speaker, taken);
      const real = directionOf(speaker, name);
      const ranges = { azimuthRange: [-180, 180], elevationRange: [-90, 90] } as const;
      return { speaker, channel: { name, lfe: speaker.lfe, nominal: real, real, room: roomPosition(real), ...ranges } };
    });
  const [first, second] = feeds.filter(({ channel }) => !channel.lfe);
  if (!second) {
    throw new PeriphonError({
      code: "layout-too-few",
      element: fileName,
      message: `a layout needs two loudspeakers besides any LFE, and this has ${first ? `only ${first.channel.name}` : "none"}`,
      remedy: "List more speakers, or name the system that the file adjusts.",
    });
  }
  return feeds;
}
