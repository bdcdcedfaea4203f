export const SERIAL = {
  "sxml-invalid": "error: The `sxml` chunk holds no frame, or is in an unknown format",
  "frame-damaged": "error: No frame of the flow can be read, or none stands alone",
  "serial-unsupported": "error: The bursts are of a form that is not read",
  "transport-choice": "error: The flow describes several interfaces, and `--transport` names none of them",
  "flow-change-unsupported": "error: The flow changes in a way that one document cannot hold",
  "frames-lost": "warning: Frames are lost or damaged, so a state holds over them",
  "frames-out-of-order": "warning: A frame starts before the one that it follows",
  "frames-past-audio": "warning: The flow goes on after the audio",
  "blocks-before-frame": "warning: A frame's blocks are over before it starts",
  "programme-interrupted": "warning: A programme is missing from a part of the flow",
  "track-holds-data": "warning: A track that is not played holds SMPTE ST 337 data",
};
