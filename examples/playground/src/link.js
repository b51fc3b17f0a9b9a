// A program as the fragment of a URL, which no server ever sees.

const transform = (bytes, stream) => new Response(new Blob([bytes]).stream().pipeThrough(stream));

export async function fragmentOf({ source, lua }) {
  const packed = await transform(source, new CompressionStream("deflate-raw")).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const code = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ lua, code })}`;
}

/** Nothing for a fragment that holds no program. It rejects when the program is damaged. */
export async function programIn(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  if (!fields.has("code")) return undefined;
  const base64 = fields.get("code").replaceAll("-", "+").replaceAll("_", "/");
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return {
    lua: fields.get("lua"),
    source: await transform(packed, new DecompressionStream("deflate-raw")).text(),
  };
}
