// Collects text that arrives in millions of small pieces.

/** Joining strings leaves a node on the heap for every piece, which costs more than printing does. */
export class TextBuffer {
  private readonly units = new Array<number>(4096).fill(0);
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
    this.text += Reflect.apply(String.fromCharCode, undefined, this.units.slice(0, this.used));
    this.used = 0;
  }
}
