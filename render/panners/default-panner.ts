// Kept apart from create-panner.ts, so that a render that names no panner need not load the others.
import { UsageError } from "../../findings/finding.js";
import { hasLoudspeakers, type Layout, loudspeakersOf } from "../../layouts/layout.js";
import type { Panner } from "./panner.js";
import { createPolarPanner } from "./polar-panner.js";
import { createRoomPanner } from "./room-panner.js";
import { createImaginaryVbap } from "./vbap-imaginary.js";

export function requireLoudspeakers(layout: Layout): void {
  if (hasLoudspeakers(layout)) return;
  throw new UsageError({
    code: "panner-needs-loudspeakers",
    message: `${layout.name} has no loudspeakers to pan or decode to`,
    remedy: "Choose a loudspeaker layout, or name no panner or decoder.",
  });
}

/** `bs2127` on the standard's layouts, `vbap-imaginary` on others; named layouts have the room panner too. */
export function createDefaultPanner(layout: Layout): Panner {
  requireLoudspeakers(layout);
  const { pan, mesh } = layout.kind === "bs2051" ? createPolarPanner(layout) : createImaginaryVbap(layout);
  if (layout.kind === "free") return { bands: [pan], mesh };
  return { bands: [pan], mesh, room: createRoomPanner(loudspeakersOf(layout).map(({ room }) => room)) };
}
