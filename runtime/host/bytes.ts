// Between a byte string and the array that the platform's encoders and decoders use.

export function byteArray(bytes: string): Uint8Array {
  const array = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) array[index] = bytes.charCodeAt(index);
  return array;
}

/** A call takes only so many arguments. */
const mostAtOnce = 8192;

export function byteString(codes: Uint8Array | number[]): string {
  if (codes.length <= mostAtOnce) return Reflect.apply(String.fromCharCode, undefined, codes);
  let bytes = "";
  for (let start = 0; start < codes.length; start += mostAtOnce)
    bytes += byteString(codes.slice(start, start + mostAtOnce));
  return bytes;
}

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}
