// One object's image sources, as a voice whose gains and delays glide from update to update.
import { type BlockSpans, firstSpanEndingAfter } from "../../adm/select/block-spans.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import { add, norm, scale, toPolar, type Vector } from "../../layouts/geometry.js";
import type { Placer } from "../bs2127/placement.js";
import type { GainList } from "../dsp/gain-list.js";
import type { Taps, Voice } from "../dsp/mixer.js";
import type { SignalBank } from "../dsp/signal-bank.js";
import { PeriodicTimeline } from "../dsp/timeline.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Method } from "../pipeline/method.js";
import { bouncesOf, inMetres, metresOf, type Shoebox, SPEED_OF_SOUND } from "./shoebox.js";

const UPDATES_PER_SECOND = 20;
/** The interpolator reads this many frames to either side. */
const INTERPOLATION_REACH = 2;

/** What all the objects in a room share. */
export interface RoomContext {
  readonly workspace: Workspace;
  readonly sampleRate: number;
  readonly room: Shoebox;
  readonly bank: SignalBank;
  readonly placer: Placer;
  readonly method: Method;
  readonly speakers: readonly number[];
  /** The mixer's output that feeds the late reverberation. */
  readonly lateOutput: number;
}

/** The image sources of one position. */
class Images {
  source: Vector | undefined;
  update = -1;
  /** Whole frames after the direct sound, so that a source at rest needs no interpolation. */
  readonly delays: Int32Array;
  /** The gain that the source would have at one metre. */
  strength = 0;

  constructor(count: number) {
    this.delays = new Int32Array(count);
  }
}

/** The last tap is the undelayed signal, which feeds the late reverberation. */
export class Reflections implements Voice, Taps {
  readonly count: number;
  readonly taps = this;
  readonly timeline: PeriodicTimeline;
  readonly #period: number;
  readonly #images: readonly Images[];
  readonly #glided: number;
  readonly #gains: Float64Array;

  constructor(
    private readonly context: RoomContext,
    private readonly item: ObjectsItem,
    private readonly spans: BlockSpans,
    private readonly signal: number,
  ) {
    const { room, sampleRate, workspace, bank, speakers } = context;
    this.count = room.images.length + 1;
    this.#period = TILE * Math.max(1, Math.floor(sampleRate / UPDATES_PER_SECOND / TILE));
    this.timeline = new PeriodicTimeline(this.#period);
    this.#images = [new Images(this.count), new Images(this.count)];
    this.#glided = workspace.allocate(this.count * TILE_BYTES);
    this.#gains = new Float64Array(speakers.length);
    const longestPath = room.reflectionOrder * Math.max(...room.size);
    bank.reserve({ signal, delay: Math.ceil((longestPath / SPEED_OF_SOUND) * sampleRate) + 2 * INTERPOLATION_REACH });
  }

  locate(frame: number, table: Int32Array, first: number): boolean {
    const { bank, workspace } = this.context;
    const line = bank.lineOf(this.signal);
    if (!line || !bank.addressOf(this.signal, frame - bank.longestDelay)) return false;
    const update = this.timeline.firstEndingAfter(frame);
    const before = this.#imagesAt(update - 1).delays;
    const after = this.#imagesAt(update).delays;
    for (let tap = 0; tap < this.count; tap++) {
      const slope = ((after[tap] ?? 0) - (before[tap] ?? 0)) / this.#period;
      const position = frame - (before[tap] ?? 0) - slope * (frame % this.#period);
      if (slope === 0) table[first + tap] = bank.addressOf(this.signal, position);
      else {
        table[first + tap] = this.#glided + tap * TILE_BYTES;
        const inRing = (position % (line.mask + 1)) + 2 * (line.mask + 1);
        workspace.kernels.readGliding(line.address, line.mask, inRing, 1 - slope, this.#glided + tap * TILE_BYTES);
      }
    }
    return true;
  }

  gains(update: number, list: GainList): void {
    const { room, method, speakers, lateOutput } = this.context;
    const { source = [0, 0, 0], strength } = this.#imagesAt(update);
    const key = String(source);
    if (list.key === key) return;
    list.clear(key);
    room.images.forEach((image, tap) => {
      const { azimuth, elevation, distance } = toPolar(room.imageOf(source, image));
      method.pan(
        { position: { azimuth, elevation, distance: 1 }, width: 0, height: 0, depth: 0 },
        method.bandCount - 1,
        this.#gains,
      );
      list.addVector(tap, this.#gains, speakers, 0, (strength * room.reflectance ** bouncesOf(image)) / distance);
    });
    list.add(this.count - 1, lateOutput, strength);
  }

  reset(): void {
    for (const images of this.#images) images.update = -1;
  }

  #imagesAt(update: number): Images {
    const images = at(this.#images, update % 2);
    if (images.update === update) return images;
    images.update = update;
    const { room, sampleRate, method } = this.context;
    const source = this.#sourceAt(update * this.#period);
    if (images.source?.every((coordinate, axis) => coordinate === source[axis])) return images;
    const distance = norm(source);
    images.source = source;
    // The direct sound falls only beyond distance 1, if at all, and the reflections keep their ratio to it.
    images.strength = method.keepsLevel ? distance : Math.min(distance, metresOf(this.item));
    room.images.forEach((image, tap) => {
      const seconds = (norm(room.imageOf(source, image)) - distance) / SPEED_OF_SOUND;
      images.delays[tap] = Math.max(INTERPOLATION_REACH, Math.round(seconds * sampleRate));
    });
    return images;
  }

  /** In a gap the object is silent, but its echoes ring on from where it was. */
  #sourceAt(frame: number): Vector {
    const { starts, rampEnds } = this.spans;
    const next = Math.min(firstSpanEndingAfter(this.spans, frame), starts.length - 1);
    const block = next > 0 && at(starts, next) > frame + this.#period ? next - 1 : next;
    const [start, rampEnd] = [at(starts, block), at(rampEnds, block)];
    const target = this.#positionOf(block);
    if (frame >= rampEnd || frame < start) return target;
    const progress = (frame - start) / (rampEnd - start);
    const origin = this.#positionOf(block - 1);
    return add(origin, scale(add(target, scale(origin, -1)), progress));
  }

  #positionOf(block: number): Vector {
    const { room, placer } = this.context;
    return room.inside(inMetres(placer.place(this.item, block).centre.position, this.item));
  }
}
