// The gains of least sum that give the source's direction (Franck, Wang and Fazi 2017; Romanov 2018, section 4.1.4).
import { at } from "../../findings/expect.js";
import { add, dot, scale, type Vector } from "../../layouts/geometry.js";
import { normalise, type PanLaw } from "../dsp/gain-vector.js";
import { isFlat, mirrorPartners, onHorizon } from "./directions.js";
import type { MeshPanner } from "./panner.js";
import { dualBasis } from "./polar-regions.js";
import { createTriangleSearch, drawnEdges, NEGLIGIBLE, type Polygon } from "./triangles.js";
import { createEdgePanner, hullCoverage, splitIntoTriangles, vbap } from "./vbap.js";

/** Neighbouring corners of a face that sound together, while the others are silent. */
interface Run {
  readonly members: readonly number[];
  /** A member's gain is the product of its row and the direction. */
  readonly rows: readonly Vector[];
  /** The run is the solution where no product of these and the direction is negative. */
  readonly conditions: readonly Vector[];
}

function runOf(speakers: readonly Vector[], face: Polygon, start: number, length: number): Run {
  const cornerAt = (step: number) => at(face, (start + step + face.length) % face.length);
  const members = Array.from({ length }, (_, step) => cornerAt(step));
  const positions = members.map((member) => at(speakers, member));
  const gramColumn = (axis: 0 | 1 | 2) => positions.map((position) => scale(position, position[axis])).reduce(add);
  const [x, y, z] = dualBasis(gramColumn(0), gramColumn(1), gramColumn(2));
  const rowFor = (position: Vector): Vector => [dot(x, position), dot(y, position), dot(z, position)];
  // Three corners have an exact inverse, which is better conditioned than that of their Gram matrix.
  const rows = length === 3 ? dualBasis(at(positions, 0), at(positions, 1), at(positions, 2)) : positions.map(rowFor);
  const silent = length < face.length ? [cornerAt(-1), cornerAt(length)] : [];
  return { members, rows, conditions: [...silent.map((corner) => scale(rowFor(at(speakers, corner)), -1)), ...rows] };
}

/**
 * On one face every solution has the same sum. The one of least power is a linear function of the corners' positions,
 * cut off at zero, so the corners that sound are neighbours: this tries every such run.
 */
function facePanner(speakers: readonly Vector[], face: Polygon): PanLaw {
  const runs = [runOf(speakers, face, 0, face.length)];
  for (let length = face.length - 1; length >= 3; length--) {
    for (let start = 0; start < face.length; start++) runs.push(runOf(speakers, face, start, length));
  }
  return (direction, gains) => {
    let best = at(runs, 0);
    let bestMargin = -Infinity;
    for (const run of runs) {
      let margin = Infinity;
      for (const condition of run.conditions) {
        margin = Math.min(margin, dot(condition, direction));
        if (margin <= bestMargin) break;
      }
      if (margin <= bestMargin) continue;
      best = run;
      bestMargin = margin;
      if (margin >= 0) break;
    }
    gains.fill(0);
    for (let i = 0; i < best.members.length; i++) {
      const gain = dot(at(best.rows, i), direction);
      if (gain > NEGLIGIBLE) gains[at(best.members, i)] = gain;
    }
    normalise(gains);
  };
}

/** On the median plane, beyond the loudspeakers, left and right are equally near: they share the source. */
function sharingTies(pan: PanLaw, partners: readonly number[] | undefined): PanLaw {
  return (direction, gains) => {
    pan(direction, gains);
    if (!partners || Math.abs(direction[0]) > NEGLIGIBLE) return;
    gains.set(partners.map((partner, own) => Math.hypot(at(gains, own), at(gains, partner)) * Math.SQRT1_2));
  };
}

export function l1Panner(speakers: readonly Vector[]): MeshPanner {
  const { faces, arcs } = hullCoverage(speakers);
  const lawOfTriangle = faces.flatMap((face) => Array<PanLaw>(face.length - 2).fill(facePanner(speakers, face)));
  const search = createTriangleSearch(speakers, faces.flatMap(splitIntoTriangles));
  const panToEdge = sharingTies(createEdgePanner(speakers, arcs), mirrorPartners(speakers));
  const corners = new Float64Array(3);
  const pan: PanLaw = (direction, gains) => {
    const found = search(direction, corners);
    (found < 0 ? panToEdge : at(lawOfTriangle, found))(direction, gains);
  };
  return { pan, mesh: { imaginary: [], edges: drawnEdges(speakers, [...faces, ...arcs]) } };
}

/**
 * The VBAP that other panners build on. Any split of a four-cornered face into triangles favours one side, so unless a
 * triangulation is asked for, such a face is panned whole. Within a triangle or a pair the gains are plain VBAP's.
 */
export function symmetricVbap(speakers: readonly Vector[], triangulation?: "hull" | "pulkki"): MeshPanner {
  if (triangulation) return vbap(speakers, triangulation);
  return l1Panner(isFlat(speakers) ? speakers.map(onHorizon) : speakers);
}
