// Screen scaling and screen edge lock.
import type { Position, ScreenEdgeLock } from "../../adm/model/values.js";
import { polarToRoom, roomToPolar } from "../../layouts/conversion.js";
import { interpolate, type Polar } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import { type Screen, type ScreenEdges, screenEdges } from "../../layouts/screen.js";

export class ScreenPositioner {
  readonly #edges: ScreenEdges | undefined;
  readonly #compensates: boolean;

  constructor(layout: Layout) {
    this.#edges = layout.screen ? screenEdges(layout.screen) : undefined;
    this.#compensates = layout.channels.some(({ name }) => name === "U+045");
  }

  scale(position: Position, reference: Screen): Position {
    const to = this.#edges;
    if (!to) return position;
    const from = screenEdges(reference);
    return this.#inPolar(position, ({ azimuth, elevation, distance }) => ({
      azimuth: interpolate(azimuth, [-180, from.right, from.left, 180], [-180, to.right, to.left, 180]),
      elevation: interpolate(elevation, [-90, from.bottom, from.top, 90], [-90, to.bottom, to.top, 90]),
      distance,
    }));
  }

  lockToEdges(position: Position, lock: ScreenEdgeLock | undefined): Position {
    const edges = this.#edges;
    if (!edges || !(lock?.horizontal || lock?.vertical)) return position;
    return this.#inPolar(position, ({ azimuth, elevation, distance }) => ({
      azimuth: lock.horizontal ? edges[lock.horizontal] : azimuth,
      elevation: lock.vertical ? edges[lock.vertical] : elevation,
      distance,
    }));
  }

  #inPolar(position: Position, move: (polar: Polar) => Polar): Position {
    if ("azimuth" in position) return move(position);
    const moved = move(roomToPolar([position.X, position.Y, position.Z]));
    // U±045 stand in the room's corners, where the conversion expects ±30°.
    const corner = this.#compensates ? interpolate(moved.elevation, [0, 30, 90], [30, 20, 30]) : 30;
    const azimuth = interpolate(moved.azimuth, [-180, -30, 30, 180], [-180, -corner, corner, 180]);
    const [X, Y, Z] = polarToRoom({ ...moved, azimuth });
    return { X, Y, Z };
  }
}
