// The geometry and the statistics of a shoebox room with the listener in its centre. Lengths are in metres.
import type { Position } from "../../adm/model/values.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import { roomToPolar } from "../../layouts/conversion.js";
import { scale, toVector, type Vector } from "../../layouts/geometry.js";

export interface Room {
  /** Metres from side to side (X), from front to back (Y), and from floor to ceiling (Z). */
  readonly size: readonly [width: number, depth: number, height: number];
  /** Seconds in which the reverberation falls by 60 dB, at 500 Hz and 1 kHz. Default 0.8. */
  readonly reverbTime?: number | undefined;
  /** The most reflections that an image source stands for, 0–6. Default 2. */
  readonly reflectionOrder?: number | undefined;
}

/** Metres per second. */
export const SPEED_OF_SOUND = 343;
/** Seconds. */
export const LONGEST_REVERB_TIME = 20;
/** What a distance of 1 stands for where the pack gives no absoluteDistance. */
const DEFAULT_METRES = 1;
/** A source that is brought inside stays this share of the way to the wall. */
const INSIDE_WALL = 0.99;

export const metresOf = (item: ObjectsItem): number => item.absoluteDistance || DEFAULT_METRES;

export function inMetres(position: Position, item: ObjectsItem): Vector {
  const { azimuth, elevation, distance } =
    "X" in position ? roomToPolar([position.X, position.Y, position.Z]) : position;
  return toVector(azimuth, elevation, distance * metresOf(item));
}

export class Shoebox {
  readonly size: Vector;
  readonly reverbTime: number;
  readonly reflectionOrder: number;
  /** How many times the room is mirrored along X, Y and Z for each image source. */
  readonly images: Vector[] = [];
  /** The share of amplitude that a wall reflects, by Eyring's formula. */
  readonly reflectance: number;
  /** The energy that arrives after the image sources, against that of the direct sound at one metre. */
  readonly lateEnergy: number;
  /** Seconds from the direct sound to the late reverberation. */
  readonly lateOnset: number;

  constructor({ size, reverbTime = 0.8, reflectionOrder = 2 }: Room) {
    this.size = size;
    this.reverbTime = reverbTime;
    this.reflectionOrder = reflectionOrder;
    const [x, y, z] = size;
    const surface = 2 * (x * y + y * z + z * x);
    const freePath = (4 * x * y * z) / surface;
    const reflected = 10 ** ((-6 * freePath) / (SPEED_OF_SOUND * reverbTime));
    this.reflectance = Math.sqrt(reflected);
    this.lateEnergy = (16 * Math.PI * reflected ** (reflectionOrder + 1)) / (surface * (1 - reflected));
    // It waits for the first reflections, but not for the far ends of a corridor: the gap would lengthen the decay.
    const firstReflections = Math.min(Math.max(...size), 3 * freePath);
    this.lateOnset = Math.max((reflectionOrder + 1) * freePath, firstReflections) / SPEED_OF_SOUND;
    const steps = Array.from({ length: 2 * reflectionOrder + 1 }, (_, index) => index - reflectionOrder);
    for (const image of steps.flatMap((i) => steps.flatMap((j) => steps.map((k): Vector => [i, j, k])))) {
      if (bouncesOf(image) > 0 && bouncesOf(image) <= reflectionOrder) this.images.push(image);
    }
  }

  /** The factor, at most 1, by which a position's distance must shrink for it to lie in the room. */
  shrinkToFit(metres: Vector): number {
    const fit = Math.min(...metres.map((coordinate, axis) => (this.size[axis] ?? 0) / 2 / Math.abs(coordinate)));
    return fit > 1 - 1e-9 ? 1 : fit * INSIDE_WALL;
  }

  inside(metres: Vector): Vector {
    return scale(metres, this.shrinkToFit(metres));
  }

  imageOf(source: Vector, image: Vector): Vector {
    const along = (axis: 0 | 1 | 2) =>
      image[axis] * this.size[axis] + (image[axis] % 2 === 0 ? source[axis] : -source[axis]);
    return [along(0), along(1), along(2)];
  }
}

export const bouncesOf = ([i, j, k]: Vector): number => Math.abs(i) + Math.abs(j) + Math.abs(k);
