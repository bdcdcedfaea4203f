import { PeriphonError, type Problem } from "../../findings/finding.js";
import { commonDefinitions } from "./common-definitions.js";
import type {
  AdmDocument,
  AudioObject,
  Channel,
  Content,
  Pack,
  Programme,
  Stream,
  TrackFormat,
  TrackUid,
} from "./document.js";
import { commonChannel, commonPack, laterDefinitions } from "./later-definitions.js";

export function danglingReference(id: string, from: string): PeriphonError {
  return new PeriphonError({
    code: "reference-missing",
    element: from,
    message: `it refers to ${id}, which is neither in the document nor a common definition`,
    remedy: "Add that element, or remove the reference.",
  });
}

/** The elements of one kind by ID. The document's own definition wins over a common one. */
export class Lookup<Element extends { id: string }> {
  readonly #own: ReadonlyMap<string, Element>;

  constructor(
    elements: readonly Element[],
    private readonly faults: ReadonlyMap<string, Problem> | undefined,
    private readonly common: (id: string) => Element | undefined = () => undefined,
  ) {
    this.#own = new Map(elements.map((element) => [element.id, element]));
  }

  find(id: string): Element | undefined {
    return this.#own.get(id) ?? this.common(id);
  }

  /** Whether the document itself defines it. */
  isOwn(id: string): boolean {
    return this.#own.has(id);
  }

  isFaulty(id: string): boolean {
    return this.faults?.has(id) ?? false;
  }

  /** Throws what is wrong with an element that could not be read whole. */
  refuseIfFaulty(id: string): void {
    const fault = this.faults?.get(id);
    if (fault) throw new PeriphonError(fault);
  }

  /** `from` is the ID of the element that holds the reference. */
  get(id: string, from: string): Element {
    this.refuseIfFaulty(id);
    const element = this.find(id);
    if (!element) throw danglingReference(id, from);
    return element;
  }
}

/** Each common channel AC_x has a stream AS_x and a track format AT_x_01. */
function commonStream(id: string): Stream | undefined {
  const number = id.slice("AS_".length);
  if (!id.startsWith("AS_") || !commonChannel(`AC_${number}`)) return undefined;
  return {
    id,
    formatLabel: "0001",
    formatDefinition: "PCM",
    channelId: `AC_${number}`,
    trackFormatIds: [`AT_${number}_01`],
  };
}

function commonTrackFormat(id: string): TrackFormat | undefined {
  const streamId = commonStream(id.replace(/^AT_(.{8})_01$/, "AS_$1"))?.id;
  return streamId && id.startsWith("AT_") ? { id, formatLabel: "0001", formatDefinition: "PCM", streamId } : undefined;
}

/** Follows a document's references. Build a new one after adding elements. */
export class DocumentIndex {
  readonly programmes: Lookup<Programme>;
  readonly contents: Lookup<Content>;
  readonly objects: Lookup<AudioObject>;
  readonly packs: Lookup<Pack>;
  readonly channels: Lookup<Channel>;
  readonly streams: Lookup<Stream>;
  readonly trackFormats: Lookup<TrackFormat>;
  readonly trackUids: Lookup<TrackUid>;
  readonly #streamsByTrackFormat = new Map<string, Stream>();
  readonly #encoders = new Map<string, Pack[]>();
  #later: DocumentIndex | undefined;

  constructor(
    readonly document: AdmDocument,
    packOf = commonPack,
  ) {
    const { faults } = document;
    this.programmes = new Lookup(document.programmes, faults);
    this.contents = new Lookup(document.contents, faults);
    this.objects = new Lookup(document.objects, faults);
    this.packs = new Lookup(document.packs, faults, packOf);
    this.channels = new Lookup(document.channels, faults, commonChannel);
    this.streams = new Lookup(document.streams, faults, commonStream);
    this.trackFormats = new Lookup(document.trackFormats, faults, commonTrackFormat);
    this.trackUids = new Lookup(document.trackUids, faults);
    for (const stream of document.streams) {
      for (const id of stream.trackFormatIds) this.#streamsByTrackFormat.set(id, stream);
    }
    for (const pack of document.packs) {
      for (const id of pack.decodePackIds) {
        if (!this.#encoders.get(id)?.push(pack)) this.#encoders.set(id, [pack]);
      }
    }
  }

  /** The same, but for the two common packs that BS.2094-2 gives other channels than the reference renderer does. */
  get withLaterForms(): DocumentIndex {
    this.#later ??= new DocumentIndex(this.document, (id) => laterDefinitions().packs.get(id) ?? commonPack(id));
    return this.#later;
  }

  /** The Matrix packs that name this one as their decode pack. */
  encodersOf(packId: string): readonly Pack[] {
    return this.#encoders.get(packId) ?? [];
  }

  /** The link between a track format and its stream may be written on either. */
  streamOf(trackFormat: TrackFormat): Stream | undefined {
    const { id, streamId } = trackFormat;
    const linked = streamId ?? this.#streamsByTrackFormat.get(id)?.id ?? commonTrackFormat(id)?.streamId;
    return linked ? this.streams.get(linked, id) : undefined;
  }

  /** The document's packs, and the reference renderer's common ones that it does not redefine. */
  allPacks(): Pack[] {
    const common = [...commonDefinitions().packs.values()].filter((pack) => this.packs.find(pack.id) === pack);
    return [...this.document.packs, ...common];
  }
}
