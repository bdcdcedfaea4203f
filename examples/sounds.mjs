// The example's sounds. Each is a function from seconds to a sample, called once for each frame, in order.
export const RATE = 48000;
export const SECONDS = 10;

const TURN = 2 * Math.PI;
const hertz = (midiNote) => 440 * 2 ** ((midiNote - 69) / 12);
const smooth = (share) => Math.sin((Math.PI / 2) * Math.min(Math.max(share, 0), 1)) ** 2;
const swell = (time, start, end, fade) => smooth((time - start) / fade) * smooth((end - time) / fade);
const sum = (values, term) => values.reduce((total, value, index) => total + term(value, index), 0);

/** C, A minor, F and G, as MIDI notes. */
const CHORDS = [
  [48, 55, 64],
  [45, 57, 64],
  [41, 57, 65],
  [43, 59, 62],
];
const BAR = SECONDS / CHORDS.length;
const chordAt = (time) => CHORDS[Math.floor(time / BAR)];
const HARMONICS = [1, 2, 3, 4, 6, 8];

function mellowTone(note, time) {
  const phase = TURN * hertz(note) * time;
  return sum(HARMONICS, (harmonic) => Math.sin(harmonic * phase) / harmonic ** 1.3);
}

/** Strikes the note `noteOf(count, time)` every `step` seconds. A partial is a frequency ratio and a level. */
function struck(start, end, step, partials, noteOf) {
  return (time) => {
    if (time < start || time >= end) return 0;
    const count = Math.floor((time - start) / step);
    const age = time - start - count * step;
    const phase = TURN * hertz(noteOf(count, time - age + step / 2)) * age;
    const tone = sum(
      partials,
      ([ratio, level]) => level * Math.sin(ratio * phase) * Math.exp((-3 * ratio * age) / step),
    );
    return tone * swell(age, 0, step, 0.004);
  };
}

export const strings = (time) =>
  0.035 * swell(time % BAR, 0, BAR, 0.3) * sum(chordAt(time), (note) => mellowTone(note + 12, time));

/** Channels 0 to 5 of a 5.1 bed: L, R, C, LFE, Ls, Rs. It comes in with the second bar. */
export const bed = (channel) => (time) => {
  if (time < BAR) return 0;
  const chord = chordAt(time);
  const tone = channel === 3 ? Math.sin(TURN * hertz(chord[0] - 12) * time) : mellowTone(chord[channel % 3], time);
  return 0.022 * swell(time % BAR, 0, BAR, 0.4) * tone;
};

/** The first two formants of a, e, o and i, in hertz. */
const VOWELS = [
  [750, 1200],
  [450, 1900],
  [450, 850],
  [300, 2200],
];
const VOICE_HARMONICS = Array.from({ length: 18 }, (_, index) => index + 1);

/** Stands in for speech: sung syllables. */
export function voice(time) {
  const syllable = BAR / 6;
  if (time < BAR || time >= 3 * BAR) return 0;
  const count = Math.floor(time / syllable);
  if (count % 6 === 5) return 0;
  const pitch = hertz(chordAt(time)[1 + (count % 2)] - 12 * (count % 2));
  const phase = TURN * pitch * time + 0.3 * Math.sin(TURN * 5 * time);
  const resonance = (frequency) => sum(VOWELS[count % 4], (formant) => 1 / (1 + ((frequency - formant) / 110) ** 2));
  const tone = sum(VOICE_HARMONICS, (k) => ((0.3 + resonance(k * pitch)) / k) * Math.sin(k * phase));
  return 0.14 * swell(time % syllable, 0, syllable, 0.07) * tone;
}

const MARIMBA = [
  [1, 0.11],
  [4, 0.04],
];
export const marimba = struck(BAR, SECONDS, BAR / 8, MARIMBA, (count, time) => chordAt(time)[count % 3] + 24);

const BELL = [
  [1, 0.09],
  [2.76, 0.04],
  [5.4, 0.02],
];
export const bell = struck(2 * BAR, SECONDS, BAR / 2, BELL, (count) => [84, 81, 86, 79][count]);

/** Soft seeded noise that comes in gusts. */
export function createWind() {
  let [seed, level] = [1, 0];
  return (time) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    level += 0.06 * (seed / 2 ** 31 - level);
    return 0.1 * level * swell(time, BAR, SECONDS, 1.5) * (1 + 0.5 * Math.sin(1.7 * time));
  };
}
