// Relative URLs let the built site lie in any folder of any server.
export default { base: "./", worker: { format: "es" }, build: { chunkSizeWarningLimit: 1000 } };
