import type { ByteSource } from "../../adm/bw64/bytes.js";
import type { Master } from "../../adm/master/master.js";
import { byteSource } from "../../adm/master/options.js";
import { type Finding, invalidOption } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { PcmDecoder } from "../../render/dsp/pcm-decoder.js";
import type { Rotation } from "../../render/effects/rotation.js";
import { TILE, TILE_BYTES } from "../../render/kernels/workspace.js";
import { type RendererOptions, SingleMix } from "../../render/single-mix.js";
import { requireArgument } from "../../settings/arguments.js";
import { between } from "../../settings/kinds.js";
import { checkValue } from "../../settings/option.js";
import { TileReader } from "../job/tile-reader.js";
import { LiveControls, type LiveOptions } from "./live-controls.js";
import { TrackPeaks } from "./track-peaks.js";

const FRAME = between(0, Number.MAX_SAFE_INTEGER, true).schema;

/** Plays a master from any frame, with the samples of a file render. Seeks and reads run in the order of their calls. */
export class Player {
  readonly layout: Layout;
  readonly outputCount: number;
  readonly frameCount: number;
  /** Warnings from choosing the content. */
  readonly findings: readonly Finding[];
  /** The linear peak of each track of the master during the last read, to the nearest 256 frames. */
  readonly trackPeaks: Float32Array;
  readonly #mix: SingleMix;
  readonly #controls: LiveControls;
  readonly #reader: TileReader;
  readonly #decoder: PcmDecoder;
  readonly #peaks: TrackPeaks;
  #queue: Promise<unknown> = Promise.resolve();
  #position = 0;
  /** The tile from which the mix has run; undefined until it has been started for the position. */
  #firstTile: number | undefined;
  /** The next tile of input, and those that the reader holds. */
  #nextTile = 0;
  #heldFrom = 0;
  #heldTo = 0;
  /** The address of the latest tile of output. */
  #output = 0;

  constructor(source: ByteSource, master: Master, options: RendererOptions) {
    checkValue(byteSource.schema, source, "the source");
    const isRead = Number.isInteger(master?.frameCount) && Number.isInteger(master.dataOffset);
    requireArgument(isRead, "the player needs the master that readMaster gives for its source", master);
    this.frameCount = master.frameCount;
    const mix = new SingleMix(master, options, { leaveObjectGains: true });
    this.#mix = mix;
    this.#controls = new LiveControls(mix, options);
    this.#reader = new TileReader(mix.workspace, source, master);
    this.#decoder = new PcmDecoder(mix.workspace, master.format, mix.bank);
    this.#peaks = new TrackPeaks(mix, master.format.channelCount);
    this.layout = mix.layout;
    this.outputCount = mix.outputCount;
    this.findings = mix.findings;
    this.trackPeaks = new Float32Array(master.format.channelCount);
  }

  /** The frame that the next read starts with. */
  get position(): number {
    return this.#position;
  }

  /** Replaces the option `objectGains`, with a fade of 20 ms. */
  setObjectGains(objectGains: LiveOptions["objectGains"]): void {
    this.#controls.change({ objectGains });
  }

  /** Replaces the option `rotate`, with a fade of 20 ms. Angles that are left out are 0. */
  setRotation(rotation: Partial<Rotation> | undefined): void {
    const whole = typeof rotation === "object" ? { yaw: 0, pitch: 0, roll: 0, ...rotation } : rotation;
    // Since every angle may be left out, a list or a misspelt name would otherwise turn nothing.
    if (whole && Object.keys(whole).length !== 3)
      throw invalidOption("a rotation has only yaw, pitch and roll, as in { yaw: 30 }");
    this.#controls.change({ rotate: whole });
  }

  /** Goes to a frame, or to the end if it lies past that. */
  seek(frame: number): Promise<void> {
    return this.#inTurn(async () => {
      this.#position = Math.min(checkValue(FRAME, frame, "the frame to seek"), this.frameCount);
      this.#firstTile = undefined;
      await this.#reachPosition();
    });
  }

  /**
   * Fills one array for each output, and returns the number of frames: fewer than they hold only at the end, where
   * the rest is zeroed. The samples are not clipped.
   */
  read(channels: readonly Float32Array[]): Promise<number> {
    return this.#inTurn(async () => {
      const length = channels?.[0]?.length ?? 0;
      const fits = (channel: unknown) => channel instanceof Float32Array && channel.length === length;
      if (!Array.isArray(channels) || channels.length !== this.outputCount || !channels.every(fits)) {
        throw invalidOption(`the player needs ${this.outputCount} Float32Arrays of equal length to fill`);
      }
      const [start, frames] = [this.#position, Math.min(length, this.frameCount - this.#position)];
      this.trackPeaks.fill(0);
      try {
        for (let done = 0; done < frames; done = this.#position - start) {
          await this.#reachPosition();
          this.#copy(channels, done, frames - done);
        }
      } catch (error) {
        // The caller got nothing, so another try starts at the same frame.
        this.#position = start;
        this.#firstTile = undefined;
        throw error;
      }
      for (const channel of channels) channel.fill(0, frames);
      return frames;
    });
  }

  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(task);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  /** Renders until the latest tile of output holds the position. */
  async #reachPosition(): Promise<void> {
    const tile = Math.floor(this.#position / TILE);
    this.#firstTile ??= this.#startBefore(tile);
    while (this.#nextTile <= tile + this.#mix.latency) {
      if (this.#nextTile >= this.#heldTo) {
        await this.#reader.read(this.#nextTile, this.#reader.tilesPerRead);
        this.#heldFrom = this.#nextTile;
        this.#heldTo = this.#nextTile + this.#reader.tilesPerRead;
      }
      this.#decoder.decode(this.#reader.addressOf(this.#nextTile - this.#heldFrom), this.#nextTile);
      this.#peaks.measure(this.#nextTile);
      this.#output = this.#mix.advance(this.#nextTile++, this.#firstTile) ?? 0;
    }
  }

  /** Starts from silence, early enough for the filters to have forgotten that by `tile`. */
  #startBefore(tile: number): number {
    const { bank, graph } = this.#mix;
    bank.reset();
    graph.reset();
    this.#nextTile = Math.max(0, tile - Math.ceil((bank.longestDelay + graph.memory) / TILE));
    this.#heldTo = 0;
    return this.#nextTile;
  }

  #copy(channels: readonly Float32Array[], offset: number, most: number): void {
    const skipped = this.#position % TILE;
    const count = Math.min(TILE - skipped, most);
    const { f32 } = this.#mix.workspace;
    for (let output = 0; output < channels.length; output++) {
      const word = (this.#output + output * TILE_BYTES) / 4 + skipped;
      channels[output]?.set(f32.subarray(word, word + count), offset);
    }
    this.#peaks.raise(this.trackPeaks, Math.floor(this.#position / TILE));
    this.#position += count;
  }
}
