// Keeps the audio thread's queue full, and meters each chunk when it comes back, so that the meters keep time.
import { LoudnessMeter } from "../../deliver/loudness/loudness-meter.js";
import { type Chunk, type Controls, findingOf, type Reply } from "./messages.js";
import type { Players } from "./players.js";

const CHUNKS_PER_SECOND = 48;
/** A short queue answers the controls sooner. A master with many tracks starts with more, and an underrun doubles it. */
const FEWEST_CHUNKS = 8;
const TRACKS_PER_FURTHER_CHUNK = 8;
const MOST_CHUNKS = 96;
const CHUNKS_PER_LOUDNESS = 5;

/** What is kept of a chunk for the meters. */
interface Metered {
  readonly feeds: readonly Float32Array[];
  readonly tracks: Float32Array;
}

function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let frame = 0; frame < samples.length; frame++) peak = Math.max(peak, Math.abs(samples[frame] ?? 0));
  return peak;
}

export class Playback {
  loop: Controls["loop"];
  readonly #chunkFrames: number;
  #depth: number;
  #meter: LoudnessMeter;
  #meteredChunks = 0;
  /** The run that is being rendered, or 0; and where it starts, until it has. */
  #run = 0;
  #start: number | undefined;
  #filling = false;
  /** By run, what is on its way, oldest first. */
  readonly #sent = new Map<number, Metered[]>();
  readonly #spareMetered: Metered[] = [];
  readonly #spareSamples: Chunk["samples"][] = [];

  constructor(
    readonly players: Players,
    private readonly sampleRate: number,
    private readonly send: (chunk: Chunk) => void,
    private readonly reply: (reply: Reply) => void,
  ) {
    this.#chunkFrames = 256 * Math.ceil(sampleRate / CHUNKS_PER_SECOND / 256);
    this.#depth = FEWEST_CHUNKS + Math.floor(players.metered.trackPeaks.length / TRACKS_PER_FURTHER_CHUNK);
    this.#meter = new LoudnessMeter(sampleRate, players.metered.layout);
  }

  resetLoudness(): void {
    this.#meter = new LoudnessMeter(this.sampleRate, this.players.metered.layout);
  }

  play(run: number, frame: number): void {
    this.#run = run;
    this.#start = frame;
    this.#sent.clear();
    this.#sent.set(run, []);
    void this.#fill();
  }

  stop(): void {
    this.#run = 0;
  }

  takeBack(chunk: Chunk): void {
    const metered = this.#sent.get(chunk.run)?.shift();
    if (!metered) return;
    if (chunk.played > 0) this.#measure(metered, chunk);
    this.#spareMetered.push(metered);
    this.#spareSamples.push(chunk.samples);
    if (chunk.starved) this.#depth = Math.min(2 * this.#depth, MOST_CHUNKS);
    // The audio thread gives a chunk back unplayed once its run has been stopped.
    if (chunk.played < chunk.frames) this.stop();
    else void this.#fill();
  }

  async #fill(): Promise<void> {
    if (this.#filling) return;
    this.#filling = true;
    try {
      while ((this.#sent.get(this.#run)?.length ?? Infinity) < this.#depth) await this.#renderChunk(this.#run);
    } catch (error) {
      this.stop();
      this.reply({ type: "failed", finding: findingOf(error) });
    } finally {
      this.#filling = false;
    }
  }

  async #renderChunk(run: number): Promise<void> {
    const { players, loop } = this;
    const { metered: player, heard } = players;
    const atTurn = loop && (player.position === loop.to || player.position === player.frameCount);
    const start = this.#start ?? (atTurn ? loop.from : undefined);
    this.#start = undefined;
    if (start !== undefined) await players.seek(start);
    const [frame, stride] = [player.position, this.#chunkFrames];
    const frames = Math.min(stride, (loop && frame < loop.to ? loop.to : player.frameCount) - frame);
    const samples = this.#spareSamples.pop() ?? new Float32Array(heard.outputCount * stride);
    const metered = this.#spareMetered.pop() ?? {
      feeds: Array.from({ length: player.outputCount }, () => new Float32Array(stride)),
      tracks: new Float32Array(player.trackPeaks.length),
    };
    await players.read(
      metered.feeds.map((feed) => feed.subarray(0, frames)),
      Array.from({ length: heard.outputCount }, (_, output) =>
        samples.subarray(output * stride, output * stride + frames),
      ),
    );
    const sent = this.#sent.get(run);
    if (!sent || run !== this.#run) return;
    metered.tracks.set(player.trackPeaks);
    sent.push(metered);
    const last = !loop && player.position === player.frameCount;
    if (last) this.stop();
    const fills = last || sent.length >= this.#depth;
    this.send({ run, frame, frames, samples, stride, fills, last, played: 0, starved: false });
  }

  #measure({ feeds, tracks }: Metered, { played, last }: Chunk): void {
    const heard = feeds.map((feed) => feed.subarray(0, played));
    this.#meter.process(heard);
    const due = ++this.#meteredChunks % CHUNKS_PER_LOUDNESS === 0 || last;
    const loudness = due ? { ...this.#meter.result(), ...this.#meter.latest() } : undefined;
    this.reply({ type: "levels", levels: { feeds: Float32Array.from(heard, peakOf), tracks }, loudness });
  }
}
