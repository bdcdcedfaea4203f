import { SERIAL } from "./serial.js";

export const METADATA = {
  "adm-missing": "error; in `info`, a warning: There is no ADM, or `chna` needs XML that is not there",
  "xml-not-adm": "error; a warning in `info`, or if `chna` is enough: The XML has no `audioFormatExtended`",
  "serial-adm": "error: A frame of Serial ADM is given in the place of the audio",
  "metadata-given-twice": "usage: `--adm` or `--input-layout` comes with the other, or with an input that is XML",
  "metadata-not-given": "usage: `pack` has no `--adm`, no `--input-layout`, and no header that gives the channels",
  "input-layout-mismatch": "error: The input layout has another number of channels than the file",
  "id-invalid": "error: An ID does not fit a `chna` row",
  "chna-missing": "repair; with `--adm`, a warning: There is no `chna`, so UID n is track n",
  "chna-format-undefined": "repair: `chna` names a track format that is not defined, and the UID names its channel",
  "metadata-overridden": "warning: `--input-layout` overrides the file's own metadata",
  "channel-mask-ignored": "warning: The channel mask contradicts the input layout or order",
  "header-ignored": "warning: The B-format GUID or the names in `iXML` contradict what the tracks are taken as",
  "channels-from-header": "warning: With no ADM, the B-format GUID, the channel mask or `iXML` gives the channels",
  "input-order-ignored": "warning: `--input-order` comes without `--input-layout`, for a file that has ADM",
  "documents-ignored": "warning: Only one of several documents, frames or flows is read",
  "frame-partial": "warning: A Serial ADM frame builds on others, so its references are not checked",
  ...SERIAL,
};
