// A layout with its settings, and the panners and effects that are designed for it.
import type { Position } from "../../adm/model/values.js";
import { toPolar } from "../../layouts/geometry.js";
import { type Layout, loudspeakerIndices } from "../../layouts/layout.js";
import { createBs2127Method } from "../bs2127/bs2127-method.js";
import { type Move, Placer } from "../bs2127/placement.js";
import { PlacementPanner } from "../bs2127/placement-panner.js";
import { DispersiveWidening } from "../effects/dispersive.js";
import { createRotator, type Rotation, type Rotator, rotatePosition } from "../effects/rotation.js";
import { inMetres, Shoebox } from "../effects/shoebox.js";
import { gainsOnly, type Widening } from "../effects/widening-modes.js";
import { createPanner } from "../panners/create-panner.js";
import { createDefaultPanner } from "../panners/default-panner.js";
import type { Panner } from "../panners/panner.js";
import { createAmbixMethod } from "../pipeline/ambix-method.js";
import { createLoudspeakerMethod } from "../pipeline/loudspeaker-method.js";
import type { Method } from "../pipeline/method.js";
import { BedPanner, directionOf, type PointLaw } from "./bed-panner.js";
import { balanceRoom, type Downmix } from "./downmix.js";
import { HoaDecoder } from "./hoa-decoder.js";
import type { SceneSettings } from "./settings.js";

function createMethod(layout: Layout, { method, panner }: SceneSettings): Method {
  if (method === "bs2127") return createBs2127Method(layout);
  return layout.kind === "ambisonic"
    ? createAmbixMethod(layout)
    : createLoudspeakerMethod(layout, createPanner(layout, panner));
}

/** Beds are panned by the layout's default panner, whatever the objects use, and their distance means nothing. */
function bedLaw(layout: Layout, method: Method): PointLaw {
  if (layout.kind === "ambisonic") {
    return (position, gains) =>
      method.pan({ position: toPolar(directionOf(position)), width: 0, height: 0, depth: 0 }, 0, gains);
  }
  let panner: Panner | undefined;
  return (position, gains) => {
    panner ??= createDefaultPanner(layout);
    if (panner.room && "X" in position) panner.room([position.X, position.Y, position.Z], gains);
    else panner.bands[0](directionOf(position), gains);
  };
}

/** A far source comes as near as the wall, but never within distance 1, where it would start to spread. */
export function bringInside(room: Shoebox): Move {
  return (position, item): Position => {
    if ("X" in position || position.distance <= 1) return position;
    return { ...position, distance: Math.max(1, position.distance * room.shrinkToFit(inMetres(position, item))) };
  };
}

/** Undefined where nothing turns, so that beds keep their own loudspeakers. */
export function rotatorFor(rotate: Rotation | undefined): Rotator | undefined {
  const turns = rotate && [rotate.yaw, rotate.pitch, rotate.roll].some((angle) => angle % 360 !== 0);
  return turns ? createRotator(rotate) : undefined;
}

/** Everything that is designed once for a layout and its settings, and shared by all mixes to it. */
export class Target {
  /** The layout's channel for each loudspeaker. */
  readonly speakers: readonly number[];
  readonly method: Method;
  readonly placer: Placer;
  readonly panner: PlacementPanner;
  readonly widening: Widening;
  readonly beds: BedPanner;
  readonly hoa: HoaDecoder;
  readonly room: Shoebox | undefined;
  /** From the layout's channels to those of a downmix. */
  readonly matrix: Downmix["matrix"];
  #rotator: Rotator | undefined;

  constructor(
    readonly layout: Layout,
    settings: SceneSettings & Partial<Omit<Downmix, "from">>,
    readonly sampleRate: number,
    method = createMethod(layout, settings),
  ) {
    const { rotate, roomBalance, widening = "order" } = settings;
    const rotator = rotatorFor(rotate);
    this.#rotator = rotator;
    this.room = settings.room && new Shoebox(settings.room);
    const moves: Move[] = [(position) => (this.#rotator ? rotatePosition(position, this.#rotator) : position)];
    if (this.room) moves.push(bringInside(this.room));
    if (roomBalance) moves.push(balanceRoom);
    this.matrix = settings.matrix;
    this.speakers = loudspeakerIndices(layout);
    this.method = method;
    this.placer = new Placer(layout, settings.conversion, moves);
    this.panner = new PlacementPanner(layout, this.method);
    this.widening =
      widening === "order"
        ? gainsOnly(this.panner)
        : new DispersiveWidening(this.panner, sampleRate, widening === "dispersive-causal");
    const law = bedLaw(layout, this.method);
    const balanced: PointLaw = (position, gains) => law(balanceRoom(position), gains);
    this.beds = new BedPanner(layout, roomBalance ? balanced : law, rotator);
    this.hoa = new HoaDecoder(layout, settings.hoaDecoder, rotator);
  }

  /** Changes the rotation for the gains that are computed from now on. */
  turn(rotator: Rotator | undefined): void {
    this.#rotator = rotator;
    this.beds.rotate = rotator;
    this.hoa.rotate = rotator;
  }
}
