// VBAP with imaginary loudspeakers and their downmix (Romanov 2018, chapter 3).
import type { Vector } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import { normalise, type PanLaw } from "../dsp/gain-vector.js";
import { directionsOf } from "./directions.js";
import { imaginaryMesh } from "./imaginary-mesh.js";
import type { MeshPanner } from "./panner.js";
import { createTriangleSearch, drawnEdges } from "./triangles.js";

export interface ImaginaryOptions {
  /** Which imaginary loudspeakers' signals are dropped, so that a source fades as it nears them. */
  readonly dispose?: "none" | "below" | "all" | undefined;
  /** Whether to restore unit power after the downmix. By default it is, unless signals are dropped. */
  readonly normalise?: boolean | undefined;
}

export function imaginaryVbap(speakers: readonly Vector[], options: ImaginaryOptions = {}): MeshPanner {
  const { dispose = "none" } = options;
  const unitPower = options.normalise ?? dispose === "none";
  const { points, triangles } = imaginaryMesh(speakers);
  const feeds = points.map((point, index) => {
    if (index < speakers.length) return [index];
    if (dispose === "all" || (dispose === "below" && point[2] < -1e-9)) return [];
    const around = new Set(triangles.filter((corners) => corners.includes(index)).flat());
    const real = [...around].filter((corner) => corner < speakers.length);
    return real.length > 0 ? real : [...speakers.keys()];
  });
  const cornerFeeds = triangles.flat().map((corner) => feeds[corner] ?? []);
  const search = createTriangleSearch(points, triangles);
  const corners = new Float64Array(3);

  const pan: PanLaw = (direction, gains) => {
    gains.fill(0);
    const triangle = search(direction, corners);
    if (!unitPower) normalise(corners);
    for (let corner = 0; corner < 3; corner++) {
      const targets = cornerFeeds[3 * triangle + corner];
      if (!targets) continue;
      const gain = (corners[corner] ?? 0) / Math.sqrt(targets.length);
      for (let i = 0; i < targets.length; i++) {
        const speaker = targets[i] ?? 0;
        gains[speaker] = (gains[speaker] ?? 0) + gain;
      }
    }
    if (unitPower) normalise(gains);
  };
  return { pan, mesh: { imaginary: points.slice(speakers.length), edges: drawnEdges(points, triangles) } };
}

/** For any layout of two or more loudspeakers: continuous, at unit power, and as symmetric as the layout. */
export const createImaginaryVbap = (layout: Layout): MeshPanner => imaginaryVbap(directionsOf(layout));
