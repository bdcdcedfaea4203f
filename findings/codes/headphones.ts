export const HEADPHONES = {
  "sofa-invalid": "error: The SOFA file is none, is damaged, or holds impossible values",
  "sofa-unusable": "error: The SOFA file has no impulse responses for two ears over half the sphere",
  "sofa-too-large": "error: The SOFA file is past a limit",
  "sofa-room-dropped": "warning: Only the direct sound of the SOFA file is used",
  "headphone-setting-ignored": "warning: A DRR, or an unreadable headphoneVirtualise, is not rendered",
  "headphone-option-unused": "warning: An option for binaural output is given without it",
};
