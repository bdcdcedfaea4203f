import { readAudio } from "../../adm/bw64/audio-data.js";
import { frameBytes } from "../../adm/bw64/audio-format.js";
import type { ByteSource } from "../../adm/bw64/bytes.js";
import { TILE, type Workspace } from "../../render/kernels/workspace.js";
import type { RenderPlan } from "./plan.js";

/** Few enough that what is read is still in cache when it is decoded. */
const BYTES_PER_READ = 1 << 18;

/** Reads interleaved PCM into the workspace, several tiles at a time. Past the end of the audio there is silence. */
export class TileReader {
  readonly tilesPerRead: number;
  readonly #tileBytes: number;
  readonly #buffer: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly source: Pick<ByteSource, "read">,
    private readonly input: RenderPlan["input"],
  ) {
    this.#tileBytes = TILE * frameBytes(input.format);
    this.tilesPerRead = Math.min(64, Math.ceil(BYTES_PER_READ / this.#tileBytes));
    this.#buffer = workspace.allocate(this.tilesPerRead * this.#tileBytes);
  }

  read(firstTile: number, count: number): void | Promise<void> {
    const { format, frameCount } = this.input;
    const present = Math.max(0, Math.min(count * TILE, frameCount - firstTile * TILE)) * frameBytes(format);
    this.workspace.clear(this.#buffer + present, count * this.#tileBytes - present);
    // Even an empty read goes to the source, which is where a render pauses for signals and timers.
    const target = this.workspace.u8.subarray(this.#buffer, this.#buffer + present);
    return readAudio(this.source, this.input, target, firstTile * this.#tileBytes);
  }

  /** The address of the nth tile of the last read. */
  addressOf(nth: number): number {
    return this.#buffer + nth * this.#tileBytes;
  }
}
