package org.hostbin.protocol.model.independent;

/** Where the model's decisions come from: packed bytes, or a byte that is being learnt. */
interface BitSource {
  /** Gives the next bit, which the model expects to be 1 with this probability in 65536ths. */
  int decode(int probability);
}
