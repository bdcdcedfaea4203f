// ITU-R BS.2168, the emission profile, as MediaInfoLib and the EBU ADM Toolbox give it: from the document to objects.
import { SILENT_TRACK_UID } from "../model/ids.js";
import { childElements, childrenNamed, textOf, type XmlElement } from "../model/xml-element.js";
import { isLanguageCode } from "./languages.js";
import * as ask from "./rule.js";
import { idOf, type WrittenDocument } from "./written-document.js";

const { anyOf, attributeOf, firstFound, notOnce, referencesOf, stated, unlike } = ask;

const PROFILE_NAME = "Advanced sound system: ADM and S-ADM profile for emission";
/** As Dolby's equipment writes it. */
const MISSPELT_NAME = PROFILE_NAME.replace("S-ADM", "SADM");
const LABELLED = [...ask.PROGRAMME, ...ask.CONTENT, ...ask.OBJECT];

export const declarationOf = (document: WrittenDocument): XmlElement | undefined =>
  document
    .all("profileList")
    .flatMap((list) => childrenNamed(list, "profile"))
    .find((profile) => textOf(profile) === "ITU-R BS.2168");

export const labelsOf = (element: XmlElement): XmlElement[] =>
  childElements(element).filter(({ name, foreign }) => !foreign && name.endsWith("Label"));

export const EMISSION_RULES: readonly ask.ElementRule[] = [
  {
    name: "version",
    on: ask.DOCUMENT,
    wants: "the version ITU-R_BS.2076-3",
    find: (root) => unlike(root, { version: "ITU-R_BS.2076-3" }),
  },
  {
    name: "declaration",
    on: ask.DOCUMENT,
    wants: `a profileList with ITU-R BS.2168, version 1, a level from 0 to 2, and the name "${PROFILE_NAME}"`,
    find(_, document) {
      const profile = declarationOf(document);
      if (!profile) return "no such profile";
      const level = attributeOf(profile, "profileLevel");
      if (!/^[012]$/.test(level ?? "")) return stated("profileLevel", level);
      const profileName = attributeOf(profile, "profileName") === MISSPELT_NAME ? MISSPELT_NAME : PROFILE_NAME;
      return unlike(profile, { profileVersion: "1", profileName });
    },
  },
  {
    name: "declaration-spelling",
    on: ask.DOCUMENT,
    isAdvice: true,
    wants: "S-ADM in the profile's name",
    find: (_, document) => attributeOf(declarationOf(document), "profileName") === MISSPELT_NAME && "SADM",
  },
  {
    name: "elements-needed",
    on: ask.DOCUMENT,
    wants: "a programme, a content, an object and a UID",
    find: (_, document) =>
      firstFound([...LABELLED, ...ask.UID], (name) => document.all(name).length === 0 && `no ${name}`),
  },
  {
    name: "elements-barred",
    on: [...ask.STREAM, ...ask.TRACK_FORMAT, "tagList"],
    wants: "no stream, track format or tagList",
    find: ({ name }) => name,
  },
  {
    name: "names",
    on: [...LABELLED, ...ask.PACK, ...ask.CHANNEL],
    wants: "names and labels of 1 to 64 characters",
    find(element) {
      const misfit = (what: string, text: string | undefined) => (!text || [...text].length > 64) && stated(what, text);
      return (
        misfit("name", attributeOf(element, `${element.name}Name`)) ||
        firstFound(labelsOf(element), (label) => misfit("label", textOf(label)))
      );
    },
  },
  {
    name: "languages",
    on: LABELLED,
    wants: "language codes of ISO 639-2",
    find(element) {
      const own = attributeOf(element, `${element.name}Language`) ?? "und";
      const codes = [own, ...labelsOf(element).map((label) => attributeOf(label, "language"))];
      return firstFound(codes, (code) => !isLanguageCode(code ?? "") && stated("language", code));
    },
  },
  {
    name: "label-languages",
    on: LABELLED,
    wants: "each of an element's labels in another language",
    find(element) {
      const codes = labelsOf(element).flatMap((label) => attributeOf(label, "language") ?? []);
      return firstFound(codes, (code, index) => codes.indexOf(code) < index && stated("a second label in", code));
    },
  },
  {
    name: "programme-needs",
    on: ask.PROGRAMME,
    wants: "a language and one loudnessMetadata",
    find: (programme) => notOnce(programme, ["audioProgrammeLanguage", "loudnessMetadata"]),
  },
  {
    name: "programme-fields",
    on: ask.PROGRAMME,
    wants: "no start, end, maxDuckingDepth, screen or authoringInformation",
    find: (programme) =>
      anyOf(programme, ["start", "end", "maxDuckingDepth", "audioProgrammeReferenceScreen", "authoringInformation"]),
  },
  {
    name: "content-needs",
    on: ask.CONTENT,
    wants: "a language, one loudnessMetadata and dialogue",
    find: (content) => notOnce(content, ["audioContentLanguage", "loudnessMetadata", "dialogue"]),
  },
  {
    name: "content-object",
    on: ask.CONTENT,
    wants: "one object, with the content's own number",
    find(content) {
      const [object] = referencesOf(content, "audioObject");
      return (
        notOnce(content, ["audioObjectIDRef"]) ||
        (object !== idOf(content).replace("ACO_", "AO_") && stated("the object", object))
      );
    },
  },
  {
    name: "loudness",
    on: [...ask.PROGRAMME, ...ask.CONTENT],
    wants: "integratedLoudness, dialogueLoudness or both, and nothing else",
    find: (element) =>
      firstFound(childrenNamed(element, "loudnessMetadata"), (loudness) =>
        childElements(loudness).length === 0
          ? "an empty loudnessMetadata"
          : ask.otherThan({ ...loudness, attributes: {} }, ["integratedLoudness", "dialogueLoudness"]),
      ),
  },
  {
    name: "object-interact",
    on: ask.OBJECT,
    wants: "interact on every object",
    find: (object) => notOnce(object, ["interact"]),
  },
  {
    name: "object-fields",
    on: ask.OBJECT,
    wants: "no start, duration, dialogue, importance, disableDucking, mute, headLocked or audioObjectLabel",
    find: (object) =>
      anyOf(object, [
        "start",
        "duration",
        "dialogue",
        "importance",
        "disableDucking",
        "mute",
        "headLocked",
        "audioObjectLabel",
      ]),
  },
  {
    name: "object-tracks",
    on: ask.OBJECT,
    wants: "at most one pack, and no silent UID",
    find(object) {
      const { length } = referencesOf(object, "audioPackFormat");
      return length > 1
        ? `${length} packs`
        : referencesOf(object, "audioTrackUID").find((uid) => uid === SILENT_TRACK_UID);
    },
  },
  {
    name: "nested-object",
    on: ask.OBJECT,
    wants: "offsets and value sets only on top-level objects",
    find: (object, document) =>
      firstFound(referencesOf(object, "audioObject"), (id) => {
        const child = document.find(id);
        const field = child && anyOf(child, ["positionOffset", "alternativeValueSet"]);
        return field && `${field} in its child ${id}`;
      }),
  },
];
