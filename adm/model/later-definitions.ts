// The common definitions that ITU-R BS.2094-2 adds, as Dolby's pmd_tool lists them. The reference renderer lacks them,
// so they are read and never written.
import { type CommonDefinitions, commonDefinitions } from "./common-definitions.js";
import type { Channel, Pack } from "./document.js";

/** The last digits of the ID, name, label, and then azimuth and elevation, or X, Y and Z. */
const LOUDSPEAKERS: readonly (readonly [string, string, string, number, number, number?])[] = [
  ["029", "BackLeft", "M+150", 150, 0],
  ["02a", "BackRight", "M-150", -150, 0],
  ["02b", "BottomFrontLeft", "B+030", 30, -30],
  ["02c", "BottomFrontRight", "B-030", -30, -30],
  ["801", "FrontLeft_Cart", "M_FL", -1, 1, 0],
  ["802", "FrontRight_Cart", "M_FR", 1, 1, 0],
  ["803", "FrontCentre_Cart", "M_FC", 0, 1, 0],
  ["804", "LowFrequencyEffects_Cart", "LFE", 0, 1, -1],
  ["805", "BackLeft_Cart", "M_BL", -1, -1, 0],
  ["806", "BackRight_Cart", "M_BR", 1, -1, 0],
  ["807", "FrontLeftCentreMid_Cart", "M_FL50", -0.5, 1, 0],
  ["808", "FrontRightCentreMid_Cart", "M_FR50", 0.5, 1, 0],
  ["809", "BackCentre_Cart", "M_BC", 0, -1, 0],
  ["80a", "SideLeft_Cart", "M_SL", -1, 0, 0],
  ["80b", "SideRight_Cart", "M_SR", 1, 0, 0],
  ["80c", "TopCentre_Cart", "U_TC", 0, 0, 1],
  ["80d", "TopFrontLeft_Cart", "U_FL", -1, 1, 1],
  ["80e", "TopFrontCentre_Cart", "U_FC", 0, 1, 1],
  ["80f", "TopFrontRight_Cart", "U_FR", 1, 1, 1],
  ["810", "TopBackLeft_Cart", "U_BL", -1, -1, 1],
  ["811", "TopBackCentre_Cart", "U_BC", 0, -1, 1],
  ["812", "TopBackRight_Cart", "U_BR", 1, -1, 1],
  ["813", "TopSideLeft_Cart", "U_SL", -1, 0, 1],
  ["814", "TopSideRight_Cart", "U_SR", 1, 0, 1],
  ["815", "BottomFrontCentre_Cart", "B_FC", 0, 1, -1],
  ["816", "BottomFrontLeft_Cart", "B_FL", -1, 1, -1],
  ["817", "BottomFrontRight_Cart", "B_FR", 1, 1, -1],
  ["818", "FrontSideLeftFar_Cart", "M_FSL67", -1, 0.667, 0],
  ["819", "FrontSideRightFar_Cart", "M_FSR67", 1, 0.667, 0],
  ["820", "LowFrequencyEffects1_Cart", "LFE1", -1, 1, -1],
  ["821", "LowFrequencyEffects2_Cart", "LFE2", 1, 1, -1],
  ["824", "FrontLeftScreen_Cart", "M_FLSc", -0.5, 1, 0],
  ["825", "FrontRightScreen_Cart", "M_FRSc", 0.5, 1, 0],
  ["828", "TopBackCentreFar_Cart", "U_BC67", 0, -0.667, 1],
  ["829", "BackLeftCentreMid_Cart", "M_BL50", -0.5, -1, 0],
  ["82a", "BackRightCentreMid_Cart", "M_BR50", 0.5, -1, 0],
];

/** The last digits of the ID, name, and the last digits of the channels' IDs. */
const BEDS = [
  ["01b", "7.0back_(0+7+0)", "001 002 003 00a 00b 01c 01d"],
  ["01c", "7.0top_(2+5+0)", "001 002 003 005 006 00d 00f"],
  ["01d", "7.0topside_5.0.2_(2+5+0)", "001 002 003 005 006 013 014"],
  ["020", "Auro-3D_8.0_(4+4+0)", "001 002 005 006 00d 00f 010 012"],
  ["016", "9.1_7.1.2_(2+7+0)", "001 002 003 004 00a 00b 01c 01d 013 014"],
  ["01e", "9.0_5.0.4_(4+5+0)", "001 002 003 005 006 00d 00f 010 012"],
  ["006", "urn:itu:bs:2051:0:pack:10.1_(4+5+1)", "001 002 003 004 005 006 00d 00f 010 012 015"],
  ["021", "Auro-3D_10.1_(5+5+0)", "001 002 003 004 005 006 00d 00f 010 012 00c"],
  ["01f", "11.0_7.0.4_(4+7+0)", "001 002 003 00a 00b 01c 01d 022 023 01e 01f"],
  ["022", "Auro-3D_11.1_(6+5+0)", "001 002 003 004 005 006 00d 00f 010 012 00c 00e"],
  ["023", "Auro-3D_11.1_(4+7+0)", "001 002 003 004 005 006 029 02a 00d 00f 010 012"],
  ["025", "360RA_13.0+(5+5+3)", "003 001 002 005 006 00e 00d 00f 010 012 015 02b 02c"],
  ["018", "13.1_9.1.4_(4+9+0)", "001 002 003 004 00a 00b 01c 01d 018 019 022 023 01e 01f"],
  ["024", "Auro-3D_13.1_(6+7+0)", "001 002 003 004 005 006 029 02a 00d 00f 010 012 00c 00e"],
  ["019", "15.1_9.1.6_(6+9+0)", "001 002 003 004 00a 00b 01c 01d 018 019 022 023 013 014 01e 01f"],
  ["010", "22.0_(9+10+3)", "018 019 003 01c 01d 001 002 009 00a 00b 022 023 00e 00c 01e 01f 013 014 011 015 016 017"],
  ["801", "mono_(0+1+0)", "803"],
  ["802", "stereo_(0+2+0)", "801 802"],
  ["80a", "3.0_(0+3+0)", "801 802 803"],
  ["80b", "4.0_(0+4+0)", "801 802 803 809"],
  ["80c", "5.0_(0+5+0)", "801 802 803 805 806"],
  ["803", "5.1_(0+5+0)", "801 802 803 804 805 806"],
  ["80d", "6.1_(0+6+0)", "801 802 803 804 805 806 809"],
  ["80e", "7.1front_(0+7+0)", "807 808 803 804 805 806 801 802"],
  ["81b", "7.0back_(0+7+0)", "801 802 803 80a 80b 805 806"],
  ["80f", "7.1back_(0+7+0)", "801 802 803 804 80a 80b 805 806"],
  ["81c", "7.0top_(2+5+0)", "801 802 803 805 806 80d 80f"],
  ["804", "7.1top_(2+5+0)", "801 802 803 804 805 806 80d 80f"],
  ["812", "7.1screen_5.1+sc_(0+7+0)", "801 802 803 804 805 806 824 825"],
  ["81d", "7.0topside_5.0.2_(2+5+0)", "801 802 803 805 806 813 814"],
  ["813", "7.0topside_5.1.2_(2+5+0)", "801 802 803 804 805 806 813 814"],
  ["820", "Auro-3D_8.0_(4+4+0)", "801 802 805 806 80d 80f 810 812"],
  ["814", "9.1screen_5.1.2+sc_(2+7+0)", "801 802 803 804 805 806 813 814 824 825"],
  ["816", "9.1topside_7.1.2_(2+7+0)", "801 802 803 804 80a 80b 805 806 813 814"],
  ["81e", "9.0_5.0.4+(4+5+0)", "801 802 803 805 806 80d 80f 810 812"],
  ["805", "9.1_5.1.4_(4+5+0)", "801 802 803 804 805 806 80d 80f 810 812"],
  ["806", "10.1_(4+5+1)", "801 802 803 804 805 806 80d 80f 810 812 815"],
  ["821", "Auro-3D_10.1_(5+5+0)", "801 802 803 804 805 806 80d 80f 810 812 80c"],
  ["807", "10.2_(3+7+0)", "803 801 802 80d 80f 80a 80b 805 806 828 820 821"],
  ["815", "11.1screen_5.1.4+sc_(4+7+0)", "801 802 803 804 805 806 80d 80f 810 812 824 825"],
  ["81f", "11.0_7.0.4_(4+7+0)", "801 802 803 80a 80b 805 806 80d 80f 810 812"],
  ["817", "11.1_7.1.4_(4+7+0)", "801 802 803 804 80a 80b 805 806 80d 80f 810 812"],
  ["822", "Auro-3D_11.1_(6+5+0)", "801 802 803 804 805 806 80d 80f 810 812 80c 80e"],
  ["823", "Auro-3D_11.1_(4+7+0)", "801 802 803 804 805 806 829 82a 80d 80f 810 812"],
  ["825", "360RA_13.0_(5+5+3)", "803 801 802 805 806 80e 80d 80f 810 812 815 816 817"],
  ["808", "13.1screen_7.1.4+sc_(4+9+0)", "801 802 803 804 80a 80b 805 806 80d 80f 810 812 824 825"],
  ["818", "13.1_9.1.4_(4+9+0)", "801 802 803 804 80a 80b 805 806 818 819 80d 80f 810 812"],
  ["824", "Auro-3D_13.1_(6+7+0)", "801 802 803 804 805 806 829 82a 80d 80f 810 812 80c 80e"],
  ["819", "15.1_9.1.6_(6+9+0)", "801 802 803 804 80a 80b 805 806 818 819 80d 80f 813 814 810 812"],
  ["810", "22.0_(9+10+3)", "801 802 803 805 806 807 808 809 80a 80b 80d 80f 80e 80c 810 812 813 814 811 815 816 817"],
  [
    "809",
    "22.2_(9+10+3)",
    "801 802 803 820 805 806 807 808 809 821 80a 80b 80d 80f 80e 80c 810 812 813 814 811 815 816 817",
  ],
] as const;

const SCREEN_EDGES = new Map<string, "left" | "right">([
  ["M_FLSc", "left"],
  ["M_FRSc", "right"],
]);

function speakerChannel([number, name, label, first, second, Z]: (typeof LOUDSPEAKERS)[number]): Channel {
  const horizontal = SCREEN_EDGES.get(label);
  const placement =
    Z === undefined
      ? { position: { azimuth: first, elevation: second, distance: 1 } }
      : { position: { X: first, Y: second, Z }, cartesian: true };
  const block = { gain: 1, speakerLabels: [label], ...placement, screenEdgeLock: horizontal && { horizontal } };
  const lowPass = label.startsWith("LFE") ? 120 : undefined;
  return { id: `AC_00010${number}`, name, type: "DirectSpeakers", lowPass, blocks: [block] };
}

function bedPack([number, name, channels]: (typeof BEDS)[number]): Pack {
  const channelIds = channels.split(" ").map((channel) => `AC_00010${channel}`);
  const none = { packIds: [], encodePackIds: [], decodePackIds: [] };
  return { id: `AP_00010${number}`, name, type: "DirectSpeakers", channelIds, ...none };
}

const byId = <Element extends { id: string }>(elements: Element[]) => new Map(elements.map((each) => [each.id, each]));
let definitions: CommonDefinitions | undefined;

/** AP_00010010 and AP_00010016 are among the first definitions too, with other channels. */
export function laterDefinitions(): CommonDefinitions {
  definitions ??= { channels: byId(LOUDSPEAKERS.map(speakerChannel)), packs: byId(BEDS.map(bedPack)) };
  return definitions;
}

export const commonChannel = (id: string): Channel | undefined =>
  commonDefinitions().channels.get(id) ?? laterDefinitions().channels.get(id);

/** Of a pack that tools define in two ways, this is the reference renderer's form. */
export const commonPack = (id: string): Pack | undefined =>
  commonDefinitions().packs.get(id) ?? laterDefinitions().packs.get(id);

export const hasTwoForms = (id: string): boolean =>
  commonDefinitions().packs.has(id) && laterDefinitions().packs.has(id);
