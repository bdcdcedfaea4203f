// The four-step triangulation from Pulkki and Lokki's paper on auditory displays with VBAP, section 2.
import { at } from "../../findings/expect.js";
import { angleBetween, cross, DEGREE, dot, norm, scale, unit, type Vector } from "../../layouts/geometry.js";
import { dualBasis } from "./polar-regions.js";
import type { Polygon } from "./triangles.js";

/** The volume that a triangle spans, over the sum of its sides in radians, below which it is too narrow. */
const NARROW = 0.01;

type Arc = readonly [Vector, Vector];

/** Whether a direction lies on the arc, and is neither of its ends. */
function liesOn(point: Vector, [from, to]: Arc): boolean {
  const axis = unit(cross(from, to));
  return (
    Math.abs(dot(point, axis)) < 1e-9 && dot(cross(from, point), axis) > 1e-9 && dot(cross(point, to), axis) > 1e-9
  );
}

function crosses(first: Arc, second: Arc): boolean {
  const line = cross(cross(...first), cross(...second));
  if (norm(line) < 1e-9) return false;
  return [unit(line), scale(unit(line), -1)].some((point) => liesOn(point, first) && liesOn(point, second));
}

export function pulkkiTriangles(speakers: readonly Vector[]): Polygon[] {
  const count = speakers.length;
  const length = (i: number, j: number) => angleBetween(at(speakers, i), at(speakers, j)) * DEGREE;
  const cornersOf = (triangle: Polygon) =>
    [at(speakers, at(triangle, 0)), at(speakers, at(triangle, 1)), at(speakers, at(triangle, 2))] as const;
  const sideKeys = ([i = 0, j = 0, k = 0]: Polygon) => [i * count + j, j * count + k, i * count + k];
  const lengths = Array.from({ length: count * count }, (_, key) => length(Math.floor(key / count), key % count));

  // Steps 1 and 2: every triangle that is not too narrow.
  const candidates: Polygon[] = [];
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count; j++) {
      for (let k = j + 1; k < count; k++) {
        const volume = Math.abs(dot(at(speakers, i), cross(at(speakers, j), at(speakers, k))));
        const perimeter = sideKeys([i, j, k]).reduce((sum, key) => sum + at(lengths, key), 0);
        if (volume > NARROW * perimeter) candidates.push([i, j, k]);
      }
    }
  }

  // Step 3: of two sides that cross, the longer goes. So does one that runs through a loudspeaker.
  const kept = new Map<number, Arc>();
  for (const key of [...new Set(candidates.flatMap(sideKeys))].sort((a, b) => at(lengths, a) - at(lengths, b))) {
    const arc: Arc = [at(speakers, Math.floor(key / count)), at(speakers, key % count)];
    if ([...kept.values()].some((shorter) => crosses(arc, shorter))) continue;
    if (!speakers.some((speaker) => liesOn(speaker, arc))) kept.set(key, arc);
  }

  // Step 4: no triangle may hold a loudspeaker.
  return candidates.filter((triangle) => {
    if (!sideKeys(triangle).every((key) => kept.has(key))) return false;
    const inverse = dualBasis(...cornersOf(triangle));
    return !speakers.some((speaker) => inverse.every((row) => dot(row, speaker) > 1e-9));
  });
}
