// A signal's record, which ../../dsp/signal-bank.ts lays out: the frame from which it has been silent (f64), the
// address of its delay line (u32) and the line's mask (i32). With no line, those are its newest tile and 0.
export const SIGNAL_BYTES: usize = 16;
export const SIGNAL_ADDRESS: usize = 8;
export const SIGNAL_MASK: usize = 12;
