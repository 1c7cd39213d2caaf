const MAX_ENTRIES = 1000;

/**
 * A map that forgets its oldest entry rather than grow without end.
 * @template Value
 * @extends {Map<string, Value>}
 */
export class RecentMap extends Map {
  /**
   * @param {string} key
   * @param {Value} value
   */
  set(key, value) {
    super.set(key, value);
    const [oldest] = this.keys();
    if (this.size > MAX_ENTRIES) this.delete(oldest);
    return this;
  }
}
