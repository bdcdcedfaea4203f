export const CONFORMANCE = {
  "fixtures-missing": "error: The folder holds no fixtures",
  "fixture-invalid": "error: A fixture cannot be read, or holds nothing to compare",
  "fixture-version": "error: A fixture has a format version that this release does not read",
  "fixture-mismatch": "error: Two files differ in sample rate, channel count or length",
  "fixture-ignored": "warning: No fixture uses this file",
};
