// Kept apart from create-panner.ts, so that a render that names no panner need not load the others.
import { UsageError } from "../../findings/finding.js";
import { hasLoudspeakers, type Layout, loudspeakersOf } from "../../layouts/layout.js";
import type { MeshPanner, Panner } from "./panner.js";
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

/** A named layout also has the room panner. */
function withRoomPanner(layout: Layout, { pan, mesh }: MeshPanner): Panner {
  if (layout.kind === "free") return { bands: [pan], mesh };
  return { bands: [pan], mesh, room: createRoomPanner(loudspeakersOf(layout).map(({ room }) => room)) };
}

export const createStandardPanner = (layout: Layout): Panner => withRoomPanner(layout, createPolarPanner(layout));

/** `bs2127` on BS.2051's layouts and on the named ones with no height, which are parts of those; else `vbap-imaginary`. */
export function createDefaultPanner(layout: Layout): Panner {
  requireLoudspeakers(layout);
  const isPart = layout.kind === "room" && loudspeakersOf(layout).every(({ nominal }) => nominal.elevation === 0);
  if (layout.kind === "bs2051" || isPart) return createStandardPanner(layout);
  return withRoomPanner(layout, createImaginaryVbap(layout));
}
