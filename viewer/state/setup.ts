// Which layouts, methods and ways of listening go together.
import { familiarLayoutName, layoutTitle } from "../../layouts/familiar-names.js";
import { isNamed } from "../../layouts/layout.js";
import { getLayout, listLayouts } from "../../layouts/named-layouts.js";
import { HEADPHONES, type Monitor, type Setup } from "../engine/messages.js";

export const DEFAULT_SETUP: Setup = {
  programme: undefined,
  complementaryObjects: [],
  layout: "7.1.4",
  method: "ambisonic",
  monitor: "headphones",
  lfeGainDb: undefined,
};

/** Each layout by the name that a mixer knows, and by BS.2051's where that is another. Smallest first. */
export const LAYOUT_CHOICES: readonly { name: string; label: string }[] = listLayouts()
  .map(({ name }) => ({ name: familiarLayoutName(name), label: layoutTitle(name) }))
  .sort((a, b) => getLayout(a.name).channels.length - getLayout(b.name).channels.length)
  .concat({ name: HEADPHONES, label: "Binaural" });

export const hasStandardMethod = (layout: string): boolean => isNamed(getLayout(layout));

export function canMonitor(monitor: Monitor, { layout, method }: Setup, deviceChannels: number): boolean {
  if (layout === HEADPHONES) return monitor === "headphones";
  // BS.2127 has no binaural output, so on headphones it can be heard only through its loudspeakers.
  if (monitor === "headphones") return method !== "bs2127";
  return monitor === "virtual" || getLayout(layout).channels.length <= deviceChannels;
}

/** Makes the change, and moves whatever no longer goes with it to the nearest that does. */
export function reconcile(before: Setup, changes: Partial<Setup>, deviceChannels: number): Setup {
  const wanted = { ...before, ...changes };
  const setup = { ...wanted, method: hasStandardMethod(wanted.layout) ? wanted.method : "ambisonic" };
  const monitors: Monitor[] = [setup.monitor, "headphones", "virtual"];
  return { ...setup, monitor: monitors.find((monitor) => canMonitor(monitor, setup, deviceChannels)) ?? "headphones" };
}
