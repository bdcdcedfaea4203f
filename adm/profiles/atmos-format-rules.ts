// The Atmos profile's rules on packs, channels, streams and tracks.
import { typeLabelOf } from "../model/ids.js";
import type { XmlElement } from "../model/xml-element.js";
import { BED_CHANNELS, BED_ORDER } from "./atmos-tables.js";
import * as ask from "./rule.js";
import { idOf, typeOf, typeOfId, type WrittenDocument } from "./written-document.js";

const { attributeOf, firstFound, notOnce, otherThan, referencesOf, stated, unlike } = ask;

const labelOf = (channel: XmlElement | undefined, document: WrittenDocument) =>
  ask.childText(channel && document.blocks.get(channel)?.first, "speakerLabel") ?? "";

const isBed = (element: XmlElement) => typeOf(element) === "DirectSpeakers";

/** The channel that a stream names, or that a UID reaches through its track format and stream. */
function channelOf(element: XmlElement, document: WrittenDocument): string | undefined {
  const next = (from: XmlElement | undefined, kind: string) => from && document.find(referencesOf(from, kind)[0]);
  const stream =
    element.name === "audioTrackUID" ? next(next(element, "audioTrackFormat"), "audioStreamFormat") : element;
  return stream && referencesOf(stream, "audioChannelFormat")[0];
}

function wrongPack(element: XmlElement, document: WrittenDocument): ask.Found {
  const [channel, pack] = [channelOf(element, document), document.find(referencesOf(element, "audioPackFormat")[0])];
  const holds = (other: XmlElement) => referencesOf(other, "audioChannelFormat").includes(channel ?? "");
  const holder = pack && !holds(pack) && document.all("audioPackFormat").find(holds);
  return pack && holder && `${idOf(pack)} in place of ${idOf(holder)}`;
}

export const ATMOS_FORMAT_RULES: readonly ask.ElementRule[] = [
  {
    name: "format-type",
    on: [...ask.PACK, ...ask.CHANNEL],
    wants: "DirectSpeakers or Objects, as both typeLabel and typeDefinition",
    find(element) {
      const type = typeOf(element);
      if (type !== "DirectSpeakers" && type !== "Objects") return stated("type", type);
      return unlike(element, { typeLabel: typeLabelOf(type), typeDefinition: type });
    },
  },
  {
    name: "format-ids",
    on: [...ask.PACK, ...ask.CHANNEL],
    wants: "an ID of the type's label and a number from 1001",
    find(element) {
      const id = idOf(element);
      const isSound = /^A[PC]_[\da-f]{8}$/.test(id) && typeOfId(id) === typeOf(element) && ask.numberOfId(id) > 0x1000;
      return !isSound && stated("ID", id);
    },
  },
  {
    name: "defined-once",
    on: [...ask.OBJECT, ...ask.PACK, ...ask.CHANNEL, ...ask.STREAM, ...ask.TRACK_FORMAT],
    wants: "each ID on one element only",
    find: (element, document) => idOf(element) && document.find(idOf(element)) !== element && "this ID again",
  },
  {
    name: "own-formats",
    on: [...ask.OBJECT, ...ask.PACK, ...ask.STREAM, ...ask.UID],
    wants: "only packs, channels, track formats and UIDs that the file itself defines",
    find: (element, document) =>
      firstFound(
        ["audioPackFormat", "audioChannelFormat", "audioTrackFormat", "audioTrackUID"].flatMap((kind) =>
          referencesOf(element, kind),
        ),
        (id) => !document.find(id) && stated("a reference to", id),
      ),
  },
  {
    name: "pack-fields",
    on: ask.PACK,
    wants: "no nested pack and no absoluteDistance",
    find: (pack) => ask.anyOf(pack, ["audioPackFormatIDRef", "absoluteDistance"]),
  },
  {
    name: "coding",
    on: [...ask.STREAM, ...ask.TRACK_FORMAT],
    wants: "formatDefinition PCM and formatLabel 0001",
    find: (element) => unlike(element, { formatDefinition: "PCM", formatLabel: "0001" }),
  },
  {
    name: "stream-ids",
    on: ask.STREAM,
    wants: "the number of the stream's channel",
    find(stream) {
      const [channel] = referencesOf(stream, "audioChannelFormat");
      return channel && idOf(stream) !== `AS_${channel.slice(3)}` && `this ID on the stream of ${channel}`;
    },
  },
  {
    name: "track-format-ids",
    on: ask.TRACK_FORMAT,
    wants: "the number of the track format's channel, and then _01",
    find(trackFormat, document) {
      const stream = document.find(referencesOf(trackFormat, "audioStreamFormat")[0]);
      if (!stream) return "no stream that leads to a channel";
      const [channel = idOf(stream)] = referencesOf(stream, "audioChannelFormat");
      return idOf(trackFormat) !== `AT_${channel.slice(3)}_01` && `this ID on the track format of ${channel}`;
    },
  },
  {
    name: "stream-references",
    on: ask.STREAM,
    wants: "one channel, one pack and one track format",
    find: (stream) => notOnce(stream, ["audioChannelFormatIDRef", "audioPackFormatIDRef", "audioTrackFormatIDRef"]),
  },
  {
    name: "uid-references",
    on: ask.UID,
    wants: "one track format and one pack, and no other child",
    find(uid) {
      const references = ["audioTrackFormatIDRef", "audioPackFormatIDRef"];
      return notOnce(uid, references) || otherThan({ ...uid, attributes: {} }, references);
    },
  },
  { name: "pack-named", on: [...ask.STREAM, ...ask.UID], wants: "the pack that holds the channel", find: wrongPack },
  {
    name: "object-channels",
    on: ask.OBJECT,
    wants: "UIDs that carry the channels of the object's pack",
    find(object, document) {
      const pack = document.find(referencesOf(object, "audioPackFormat")[0]);
      return firstFound(referencesOf(object, "audioTrackUID"), (id) => {
        const uid = document.find(id);
        const channel = uid && channelOf(uid, document);
        const isStray = pack && channel && !referencesOf(pack, "audioChannelFormat").includes(channel);
        return isStray && `${channel} on ${id}, but not in ${idOf(pack)}`;
      });
    },
  },
  {
    name: "bed-order",
    on: ask.PACK,
    wants: "L R; L R C; L R C [LFE] Ls Rs; or L R C [LFE] Lss Rss Lrs Rrs [Lts Rts]",
    find(pack, document) {
      const labels = referencesOf(pack, "audioChannelFormat").map((id) => labelOf(document.find(id), document));
      const order = labels.map((label) => label.slice("RC_".length)).join(" ");
      const isKnown = isBed(pack) && labels.every((label) => BED_CHANNELS.has(label));
      return isKnown && !BED_ORDER.test(order) && stated("the channels", order);
    },
  },
  {
    name: "bed-blocks",
    on: ask.CHANNEL,
    wants: "one block in a bed's channel, without times",
    find(channel, document) {
      if (!isBed(channel)) return false;
      const { first, count = 0 } = document.blocks.get(channel) ?? {};
      return first && count === 1 ? ask.anyOf(first, ["rtime", "duration"]) : `${count} blocks`;
    },
  },
  {
    name: "bed-name",
    on: ask.CHANNEL,
    wants: "the name that goes with the label, such as RoomCentricLeftSideSurround for RC_Lss",
    find(channel, document) {
      const [label, name] = [labelOf(channel, document), attributeOf(channel, "audioChannelFormatName")];
      const wanted = BED_CHANNELS.get(label)?.name;
      return wanted && name !== wanted && `${stated("name", name)} in place of ${wanted}`;
    },
  },
  {
    name: "bed-frequency",
    on: ask.CHANNEL,
    isAdvice: true,
    wants: "no frequency, not even on the LFE",
    find: (channel) => ask.anyOf(channel, ["frequency"]),
  },
];
