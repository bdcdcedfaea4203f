// A named layout, with its loudspeakers where a layout file puts them.

import { quoted } from "../findings/describe.js";
import { PeriphonError } from "../findings/finding.js";
import type { FindingLog } from "../findings/log.js";
import { channelTitle, layoutTitle } from "./familiar-names.js";
import { azimuthWithin, type Direction } from "./geometry.js";
import { isLabel, screenSpeakerRoomPosition } from "./labels.js";
import type { AngleRange, Layout, LayoutChannel } from "./layout.js";
import { type Feed, type Speaker, speakerError } from "./speakers.js";

/** Degrees; covers the rounding of an azimuth that was wrapped. */
const TOLERANCE = 1e-9;

function withinRanges({ azimuthRange, elevationRange }: LayoutChannel, { azimuth, elevation }: Direction): boolean {
  if (elevation < elevationRange[0] || elevation > elevationRange[1]) return false;
  return Math.abs(elevation) === 90 || azimuthWithin(azimuth, ...azimuthRange, TOLERANCE);
}

function moved(channel: LayoutChannel, real: Direction, element: string, log: FindingLog): LayoutChannel {
  const { name, azimuthRange, elevationRange } = channel;
  const besideScreen = name === "M+SC" || name === "M-SC";
  const side = Math.abs(real.azimuth);
  if (besideScreen && !((side >= 5 && side <= 25) || (side >= 35 && side <= 60))) {
    const message = `${name} is at azimuth ${real.azimuth}, and must be 5° to 25° or 35° to 60° from the front`;
    throw new PeriphonError({ code: "layout-screen-speaker", element, message });
  }
  if (!withinRanges(channel, real)) {
    const span = ([from, to]: AngleRange) => (from === to ? `${from}` : `${from} to ${to}`);
    const allowed = `azimuth ${span(azimuthRange)} and elevation ${span(elevationRange)}`;
    log.warn({
      code: "layout-position-range",
      element,
      message: `${channelTitle(name)} is at azimuth ${real.azimuth} and elevation ${real.elevation}, where BS.2051 allows ${allowed}`,
    });
  }
  return { ...channel, real, room: besideScreen ? screenSpeakerRoomPosition(real.azimuth) : channel.room };
}

function checkNames(layout: Layout, speakers: readonly Speaker[], log: FindingLog): void {
  const listed = new Map<string, Speaker>();
  for (const speaker of speakers) {
    if (!speaker.names) {
      throw speakerError(speaker, "has no names", `Give it a label of ${layoutTitle(layout.name)}, or name no system.`);
    }
    for (const name of speaker.names) {
      const first = listed.get(name) ?? speaker;
      listed.set(name, first);
      if (!isLabel(name)) {
        const message = `${quoted(name)} is no loudspeaker label, and takes no channel`;
        const remedy = "Labels look like M+030, U-045 or LFE1.";
        log.warn({ code: "layout-label-unknown", element: speaker.place, message, remedy });
      } else if (first !== speaker && layout.channels.some((channel) => channel.name === name)) {
        const message = `${channelTitle(name)} is listed again, and goes only to output channel ${first.output}`;
        log.warn({ code: "layout-label-repeated", element: speaker.place, message });
      }
    }
  }
}

/** Each channel goes to the first speaker that lists its name. */
export function movedFeeds(layout: Layout, speakers: readonly Speaker[], fileName: string, log: FindingLog): Feed[] {
  checkNames(layout, speakers, log);
  const feeds = layout.channels.map((channel): Feed => {
    const speaker = speakers.find(({ names }) => names?.includes(channel.name));
    return { speaker, channel: speaker?.direction ? moved(channel, speaker.direction, speaker.place, log) : channel };
  });
  const dropped = feeds.filter(({ speaker }) => !speaker).map(({ channel }) => channel.name);
  if (dropped.length === feeds.length) {
    throw new PeriphonError({
      code: "layout-too-few",
      element: fileName,
      message: `no speaker takes any channel of ${layoutTitle(layout.name)}, so the output would be silent`,
      remedy: `Use the labels ${dropped.join(", ")}, or name no system.`,
    });
  }
  if (dropped.length > 0) {
    const message = `no speaker takes ${dropped.map(channelTitle).join(", ")}, so that sound is left out`;
    log.warn({ code: "layout-channel-dropped", element: fileName, message });
  }
  return feeds;
}
