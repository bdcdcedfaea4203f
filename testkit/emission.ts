// A document that meets the emission profile, and the parts to build larger ones from.
import { admXml, block, channel, pack, position, refs, timed, trackUid, uid } from "./master.js";

export const number = (index: number) => (0x1001 + index).toString(16);
export const times = (count: number, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

const LOUDNESS = "<loudnessMetadata><integratedLoudness>-23</integratedLoudness></loudnessMetadata>";
const named = (xml) => xml.replace(/<(\w+) /, '<$1 $1Name="Name" ');

export const programme = (index, inner) =>
  named(
    `<audioProgramme audioProgrammeID="APR_${number(index)}" audioProgrammeLanguage="eng">${inner}${LOUDNESS}</audioProgramme>\n`,
  );
export const content = (index) =>
  named(
    `<audioContent audioContentID="ACO_${number(index)}" audioContentLanguage="ger">${refs("audioObjectID", `AO_${number(index)}`)}${LOUDNESS}<dialogue>1</dialogue></audioContent>\n`,
  );
export const object = (index, inner = "") =>
  named(`<audioObject audioObjectID="AO_${number(index)}" interact="0">${inner}</audioObject>\n`);
export const ownPack = (id, channelIds, inner = "") => named(pack(id, channelIds, inner));
export const ownChannel = (id, blocks) => named(channel(id, blocks));
export const uidRef = (track) => `<audioTrackUIDRef>${uid(track)}</audioTrackUIDRef>`;
export const place = (azimuth) => position({ azimuth, elevation: 0, distance: 1 });

const INTERACTION = `<audioObjectInteraction onOffInteract="0" gainInteract="1" positionInteract="1">
<gainInteractionRange bound="min" gainUnit="dB">-6</gainInteractionRange><gainInteractionRange bound="max">4</gainInteractionRange>
<positionInteractionRange coordinate="azimuth" bound="min">-30</positionInteractionRange><positionInteractionRange coordinate="azimuth" bound="max">20</positionInteractionRange>
</audioObjectInteraction>`;
const VALUE_SET =
  '<alternativeValueSet alternativeValueSetID="AVS_1002_0001"><gain gainUnit="dB">12</gain><positionOffset coordinate="azimuth">10</positionOffset></alternativeValueSet>';

/** A stereo bed with a matrix to mono, and a voice that moves. */
export const EMISSION_XML = admXml(
  '<profileList><profile profileName="Advanced sound system: ADM and S-ADM profile for emission" profileVersion="1" profileLevel="0">ITU-R BS.2168</profile></profileList>\n',
  programme(
    0,
    `<audioProgrammeLabel language="eng">Main</audioProgrammeLabel>${refs("audioContentID", "ACO_1001", "ACO_1002")}`,
  ),
  content(0),
  content(1),
  object(0, refs("audioPackFormatID", "AP_00010002") + uidRef(1) + uidRef(2)),
  object(1, refs("audioPackFormatID", "AP_00031001") + uidRef(3) + INTERACTION + VALUE_SET),
  ownPack("AP_00031001", ["AC_00031001"]),
  ownChannel(
    "AC_00031001",
    block(place(0), timed(0, 0.005)) + block(`${place(10)}<gain>3.16228</gain>`, timed(0.005, 0.015)),
  ),
  ownPack(
    "AP_00021001",
    ["AC_00021001"],
    refs("inputPackFormatID", "AP_00010002") + refs("outputPackFormatID", "AP_00010001"),
  ),
  ownChannel(
    "AC_00021001",
    block(
      `${refs("outputChannelFormatID", "AC_00010003")}<matrix><coefficient gain="0.7">AC_00010001</coefficient></matrix>`,
    ),
  ),
  trackUid(1, "AC_00010001", "AP_00010002"),
  trackUid(2, "AC_00010002", "AP_00010002"),
  trackUid(3, "AC_00031001", "AP_00031001"),
).replace("<audioFormatExtended>", '<audioFormatExtended version="ITU-R_BS.2076-3">');

/** The same as a frame of Serial ADM, whose first block only initialises. */
export const EMISSION_FRAME = `<frame><frameHeader>
<frameFormat frameFormatID="FF_00000001" start="00:00:00.00000" duration="00:00:00.00960S48000" type="full" timeReference="local"></frameFormat>
<transportTrackFormat transportID="TP_0001" numTracks="3" numIDs="3">${times(3, (index) => `<audioTrack trackID="${index + 1}">${uidRef(index + 1)}</audioTrack>`)}</transportTrackFormat>
</frameHeader>${/<audioFormatExtended.*<\/audioFormatExtended>/s.exec(EMISSION_XML)[0]}</frame>`
  .replace(/rtime=(".*?") duration=/g, "lstart=$1 lduration=")
  .replace("<audioBlockFormat ", `${block(place(0), 'initializeBlock="1"')}$&`);
