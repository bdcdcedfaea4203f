// What a flow has said so far: the elements that are there now, and the latest version of all that ever were.
import { PeriphonError } from "../../findings/finding.js";
import type { ChnaRow } from "../bw64/chna.js";
import { type AdmDocument, type AudioObject, type Content, emptyDocument, type Programme } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { canonicalId } from "../model/ids.js";
import { toSeconds } from "../model/time.js";
import { rowsByNumber } from "../repairs/track-list.js";
import { groupBy } from "../select/allocation.js";
import type { BlockRun } from "./frame-block.js";
import { buildsOnOthers, type Transport } from "./frame-header.js";
import type { Frame, FrameBody } from "./frame-reader.js";
import { type Formats, formatsOf } from "./object-formats.js";

const KINDS = [
  "programmes",
  "contents",
  "objects",
  "packs",
  "channels",
  "streams",
  "trackFormats",
  "trackUids",
] as const;
type Elements = { readonly [Kind in (typeof KINDS)[number]]: Map<string, AdmDocument[Kind][number]> };

/** Times in total time count from an object's start, so a channel is followed once for each. */
export interface ChannelUse {
  readonly channelId: string;
  readonly objectStart: number;
}

export const objectStartOf = ({ start }: AudioObject): number => (start ? toSeconds(start) : 0);
export const useKey = (channelId: string, objectStart: number): string => `${channelId} ${objectStart}`;

function chooseTransport(transports: readonly Transport[], wanted: string | undefined): readonly ChnaRow[] {
  const isWanted = ({ id, name }: Transport) => wanted === undefined || id === canonicalId(wanted) || name === wanted;
  const chosen = transports.filter(isWanted);
  if (new Set(chosen.map(({ id }) => id)).size === 1) return chosen.flatMap(({ rows }) => rows);
  const names = transports.map(({ id, name }) => (name ? `${id} (${name})` : id)).join(", ");
  throw new PeriphonError({
    code: "transport-choice",
    element: wanted,
    message: wanted === undefined ? "the flow describes several audio interfaces" : "the flow has no such interface",
    remedy: `Say with --transport which of them this audio is: ${names}.`,
  });
}

export class FlowState {
  readonly programmes = new Map<string, Programme>();
  readonly contents = new Map<string, Content>();
  readonly objects = new Map<string, AudioObject>();
  readonly ever: Elements = {
    programmes: new Map(),
    contents: new Map(),
    objects: new Map(),
    packs: new Map(),
    channels: new Map(),
    streams: new Map(),
    trackFormats: new Map(),
    trackUids: new Map(),
  };
  /** The latest rows of every UID that has had any. */
  readonly rowsEver = new Map<string, readonly ChnaRow[]>();
  /** The latest blocks of the channels that are there. */
  readonly runs = new Map<string, BlockRun>();
  /** These two are as of the last `settle`. */
  readonly formats = new Map<string, Formats>();
  readonly uses = new Map<string, ChannelUse>();
  hasTransport = false;
  /** The version, and what the model does not read, from the latest frame that has them. */
  root: Pick<AdmDocument, "version" | "extra"> = {};
  readonly #spellings = new Map<string, string>();
  readonly #partsSeen = new Set<number>();
  #transportRows = new Map<string, readonly ChnaRow[]>();
  #lastBody: FrameBody | undefined;
  #isComplete = false;
  #hasChanged = false;

  /** `ownRows` are the file's, for a flow that does not list its tracks. */
  constructor(
    private readonly ownRows: readonly ChnaRow[],
    private readonly transport: string | undefined,
  ) {}

  /** Returns whether enough has come to render from. */
  apply(parts: readonly Frame[]): boolean {
    for (const { format, body, runs } of parts) {
      const replaces = !buildsOnOthers(format.type);
      if (replaces) this.runs.clear();
      if (body !== this.#lastBody || replaces !== this.#lastReplaced) this.#take(body, replaces);
      [this.#lastBody, this.#lastReplaced] = [body, replaces];
      for (const [id, run] of runs) this.runs.set(id, run);
      for (const [id, status] of replaces ? [] : body.changes) if (status === "expired") this.#expire(id);
      if (format.type === "divided") this.#partsSeen.add(format.part ?? 1);
      this.#isComplete ||= replaces;
    }
    const { partCount, part = 1 } = parts.at(-1)?.format ?? {};
    this.#isComplete ||= this.#partsSeen.size >= (partCount ?? part);
    return this.#isComplete;
  }

  #lastReplaced = false;

  /** Works out what each object is made of. Returns false if no element has changed since the last time. */
  settle(): boolean {
    if (!this.#hasChanged) return false;
    this.#hasChanged = false;
    const index = this.index();
    const listed = this.ownRows.length > 0 ? this.ownRows : rowsByNumber(index.document);
    const rows = this.hasTransport ? this.#transportRows : groupBy(listed, ({ uid }) => uid);
    for (const [uid, own] of rows) this.rowsEver.set(uid, own);
    this.formats.clear();
    this.uses.clear();
    const unused = new Set(this.ever.channels.keys());
    const use = (channelId: string, objectStart: number) =>
      this.uses.set(useKey(channelId, objectStart), { channelId, objectStart });
    for (const object of this.objects.values()) {
      const formats = formatsOf(object, index, rows);
      this.formats.set(object.id, formats);
      for (const id of formats.ownChannelIds) use(id, objectStartOf(object));
      for (const id of formats.ownChannelIds) unused.delete(id);
    }
    for (const id of unused) use(id, 0);
    return true;
  }

  /** Of all elements that there have ever been. */
  index(): DocumentIndex {
    const lists = Object.fromEntries(KINDS.map((kind) => [kind, [...this.ever[kind].values()]]));
    return new DocumentIndex({ ...emptyDocument(), ...lists });
  }

  #take({ document, transports }: FrameBody, replaces: boolean): void {
    const present = [this.programmes, this.contents, this.objects];
    const presence = () => JSON.stringify([...present.map((each) => [...each.keys()]), [...this.#transportRows]]);
    const before = presence();
    if (replaces) for (const each of present) each.clear();
    for (const programme of document.programmes) this.programmes.set(programme.id, programme);
    for (const content of document.contents) this.contents.set(content.id, content);
    for (const object of document.objects) this.objects.set(object.id, object);
    for (const kind of KINDS) this.#remember(kind, document[kind], this.ever[kind]);
    this.root = { version: document.version ?? this.root.version, extra: document.extra ?? this.root.extra };
    if (transports.length > 0) {
      const rows = chooseTransport(transports, this.transport);
      this.hasTransport ||= rows.length > 0;
      this.#transportRows = new Map([...(replaces ? [] : this.#transportRows), ...groupBy(rows, ({ uid }) => uid)]);
    }
    this.#hasChanged ||= presence() !== before;
  }

  #remember(kind: string, elements: readonly { id: string }[], ever: Map<string, { id: string }>): void {
    for (const element of elements) {
      const spelling = JSON.stringify({ ...element, blocks: undefined });
      if (this.#spellings.get(kind + element.id) === spelling) continue;
      this.#spellings.set(kind + element.id, spelling);
      ever.set(element.id, element);
      this.#hasChanged = true;
    }
  }

  #expire(id: string): void {
    this.runs.delete(id);
    for (const each of [this.programmes, this.contents, this.objects]) if (each.delete(id)) this.#hasChanged = true;
  }
}
