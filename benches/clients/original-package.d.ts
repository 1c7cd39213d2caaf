// A UMD bundle without types. It has the API that FarFetch is a drop-in for.
declare module '@websitebeaver/far-fetch' {
  const exported: { default: typeof import('far-fetch-wasm').FarFetch };
  export default exported;
}
