// Collects text that arrives in millions of small pieces.

/** Joining strings leaves a node on the heap for every piece, which costs more than printing does. */
export class TextBuffer {
  private readonly units = new Uint16Array(8192);
  private used = 0;
  private text = "";

  write(piece: string): void {
    const { units } = this;
    const { length } = piece;
    if (this.used + length > units.length) {
      this.flush();
      if (length > units.length) {
        this.text += piece;
        return;
      }
    }
    const start = this.used;
    for (let index = 0; index < length; index++) units[start + index] = piece.charCodeAt(index);
    this.used = start + length;
  }

  toString(): string {
    this.flush();
    return this.text;
  }

  private flush(): void {
    this.text += Reflect.apply(String.fromCharCode, undefined, this.units.subarray(0, this.used));
    this.used = 0;
  }
}
