// Between a byte string and the array that the platform's encoders and decoders use.

export function byteArray(bytes: string): Uint8Array {
  const array = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) array[index] = bytes.charCodeAt(index);
  return array;
}

export function byteString(array: Uint8Array): string {
  let bytes = "";
  for (let start = 0; start < array.length; start += 8192)
    bytes += Reflect.apply(String.fromCharCode, undefined, array.subarray(start, start + 8192));
  return bytes;
}
