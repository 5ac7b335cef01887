// A nanopore pileup of a very small bacterium, with three planted motifs.
import { writeBacterium } from '../bacterium.js';

export default function simulateBacterium(folder) {
  return writeBacterium(folder, { length: 60_000, copies: 500 });
}
